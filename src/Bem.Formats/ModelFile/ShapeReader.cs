namespace Bem.Formats;

/// <summary>
/// Reads the shapes of bodies, holes and cracks. Mesh files are looked for from <paramref name="folder"/>.
/// </summary>
internal sealed class ShapeReader(Scope scope, int dimension, string folder)
{
    /// <summary>The shape of a body, or null for an infinite one.</summary>
    public Shape? Body(Entry entry) => Solid(entry, ["material", "holes", "thickness"]);

    public Shape Hole(Entry entry) =>
        Solid(entry, []) ?? throw entry.Refuse($"A hole needs a shape, one of: {Wording.List(Solids(dimension))}.");

    public Crack Crack(Entry entry) =>
        Flaw(entry) is var crack && entry["electric"]?.Choice(["impermeable", "permeable"]) == "permeable" ? crack.Permeable() : crack;

    private Crack Flaw(Entry entry)
    {
        var shape = Select(
            entry,
            Cracks,
            ["group", "electric"],
            new Unavailable("Crack faces are free of contact and cohesion: leave it out.", "friction", "cohesive")
        );
        return shape?.Key switch
        {
            null => throw entry.Refuse($"A crack needs a shape, one of: {Wording.List(Cracks(dimension))}."),
            "line" => Bem.Crack.Line(Point(shape.Allow(["from", "to"]), "from"), Point(shape, "to")),
            "polyline" => Bem.Crack.Polyline(Points(shape)),
            "polygon" => Bem.Crack.Polygon(Points(shape)),
            "arc" => Bem.Crack.Arc(
                Center(shape, "radius", "from", "to"),
                Length(shape, "radius"),
                Angle(shape, "from"),
                Angle(shape, "to")
            ),
            "circle" => Bem.Crack.Circle(
                Center(shape, "normal", "radius"),
                Point(shape, "normal"),
                Length(shape, "radius")
            ),
            "ellipse" => Bem.Crack.Ellipse(
                Center(shape, "normal", "axis", "a", "b"),
                Point(shape, "normal"),
                Point(shape, "axis"),
                Length(shape, "a"),
                Length(shape, "b")
            ),
            "annulus" => Bem.Crack.Annulus(
                Center(shape, "normal", "inner", "outer"),
                Point(shape, "normal"),
                Length(shape, "inner"),
                Length(shape, "outer")
            ),
            "cad" => Bem.Crack.FromMesh(shape.Within(() => CadFile.ReadCrack(Locate(shape), dimension, scope.Units))),
            _ => Bem.Crack.FromMesh(Mesh(entry, isCrack: true)),
        };
    }

    private static string[] Solids(int dimension) =>
        dimension == 2
            ? ["rectangle", "circle", "polygon", "mesh", "cad"]
            : ["box", "sphere", "cylinder", "half-space", "mesh", "cad"];

    private static string[] Cracks(int dimension) =>
        dimension == 2
            ? ["line", "polyline", "arc", "mesh", "cad"]
            : ["circle", "ellipse", "polygon", "annulus", "mesh", "cad"];

    private Shape? Solid(Entry entry, string[] others)
    {
        var shape = Select(
            entry,
            Solids,
            others
        );
        return shape?.Key switch
        {
            null => null,
            "rectangle" => Shape.Rectangle(Point(shape.Allow(["min", "max"]), "min"), Point(shape, "max")),
            "box" => Shape.Box(Point(shape.Allow(["min", "max"]), "min"), Point(shape, "max")),
            "circle" => Shape.Circle(Center(shape, "radius"), Length(shape, "radius")),
            "sphere" => Shape.Sphere(Center(shape, "radius"), Length(shape, "radius")),
            "polygon" => Shape.Polygon(Points(shape)),
            "cylinder" => Shape.Cylinder(
                Point(shape.Allow(["from", "to", "radius"]), "from"),
                Point(shape, "to"),
                Length(shape, "radius")
            ),
            "half-space" => Shape.HalfSpace(
                shape.Allow(["center", "normal", "radius"])["center"] is null ? default : Point(shape, "center"),
                shape["normal"] is null ? (0, 0, 1) : Point(shape, "normal"),
                Length(shape, "radius")
            ),
            "cad" => Shape.FromMesh(shape.Within(() => CadFile.ReadBody(Locate(shape), dimension, scope.Units))),
            _ => Shape.FromMesh(Mesh(entry, isCrack: false)),
        };
    }

    /// <summary>Checks the keys of an entry and finds its one shape, if it has any.</summary>
    private Entry? Select(Entry entry, Func<int, string[]> shapesIn, string[] others, params Unavailable[] unavailable)
    {
        var shapes = shapesIn(dimension);
        var otherDimension = dimension == 2 ? 3 : 2;
        if (
            entry.Members.FirstOrDefault(member => shapesIn(otherDimension).Except(shapes).Contains(member.Key)) is
            { } foreign
        )
        {
            throw foreign.Refuse(
                $"\"{foreign.Key}\" here is a {otherDimension}D shape, but the model is {dimension}D. "
                    + $"Change its space, or use one of: {Wording.List(shapes)}."
            );
        }

        entry.Allow([.. shapes, .. others, "scale"], unavailable);
        if (entry["mesh"] is null && (entry["scale"] ?? entry["group"]) is { } stray)
        {
            throw stray.Refuse($"\"{stray.Key}\" goes only with \"mesh\". Leave it out.");
        }

        var given = entry.Members.Where(member => shapes.Contains(member.Key)).ToArray();
        return given.Length < 2
            ? given.FirstOrDefault()
            : throw given[1].Refuse($"There are two shapes here, \"{given[0].Key}\" and \"{given[1].Key}\". Keep one.");
    }

    /// <summary>
    /// The options of a mesh stand beside the key <c>mesh</c>, or with <c>file</c> in a map under it.
    /// </summary>
    private Mesh Mesh(Entry owner, bool isCrack)
    {
        var mesh = owner.Required("mesh");
        var file = mesh.IsMap
            ? mesh.Allow(isCrack ? ["file", "group", "scale"] : ["file", "scale"]).Required("file")
            : mesh;

        Entry? Option(string key) =>
            mesh[key] is { } inner && owner[key] is not null
                ? throw inner.Refuse($"\"{key}\" is given twice. Keep one.")
                : mesh[key] ?? owner[key];

        var path = Locate(file);
        var scale = Option("scale") is { } factor ? scope.Positive(factor, Dimension.Length) : 1;
        var group = Option("group")?.Text("the name of a group");
        return file.Within(() =>
            isCrack ? MeshFile.ReadCrack(path, dimension, group, scale) : MeshFile.ReadBody(path, dimension, scale)
        );
    }

    private string Locate(Entry file) => Path.Combine(folder, file.Text("the name of a file").Replace('\\', '/'));

    /// <summary>The centre of a shape, after checking that it has no keys but that and the others.</summary>
    private Vector3D Center(Entry shape, params string[] others) => Point(shape.Allow(["center", .. others]), "center");

    private Vector3D Point(Entry shape, string key) => scope.Point(shape.Required(key), dimension);

    private Vector3D[] Points(Entry shape) =>
        [.. shape.Items("a list of points").Select(item => scope.Point(item, dimension))];

    private double Length(Entry shape, string key) => scope.Positive(shape.Required(key), Dimension.Length);

    private double Angle(Entry shape, string key) => scope.Number(shape.Required(key), Dimension.Angle);
}

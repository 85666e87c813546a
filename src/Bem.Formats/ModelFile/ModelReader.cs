namespace Bem.Formats;

/// <summary>Builds a model from the top-level entries of its file, all but the conditions.</summary>
internal static class ModelReader
{
    private const string Keys =
        "format title units space parameters materials bodies cracks conditions probes accuracy analysis method sweep nominal";

    /// <summary>Checks the top-level keys and the kind of analysis, and evaluates the parameters.</summary>
    public static Scope Open(Entry root, IReadOnlyDictionary<string, string> overrides)
    {
        if (!root.IsMap)
        {
            throw root.Expected("a model, with keys such as \"space\", \"materials\" and \"cracks\"");
        }

        root["format"]?.Choice(["1"]);
        root.Allow(Keys.Split(' '));
        AnalysisReader.Choose(root["analysis"]);
        var units = root["units"]?.Choice([.. UnitSystem.All.Select(system => system.Name)]);
        return new Scope(root, UnitSystem.All.FirstOrDefault(system => system.Name == units), overrides);
    }

    public static Model Read(Entry root, Scope scope, string folder)
    {
        var space = ReadSpace(root);
        var bodies = Bodies(root["bodies"]);
        var materials = Materials(root.Required("materials"), scope, space);
        var shapes = new ShapeReader(scope, space == Space.Solid ? 3 : 2, folder);
        var shaped = bodies.Select(own => (Entry: own, Shape: shapes.Body(own))).OrderBy(own => own.Shape is not null).ToArray();
        var (body, outline) = shaped.FirstOrDefault();
        var name = Choose(root.Required("materials"), materials, body);
        var first = body?.Key ?? "body";
        var model = Create(space, materials[name], body, root, scope).WithNames(name, first);

        model = outline is null ? model : model.WithBody(first, outline);
        foreach (var (other, shape) in shaped.Skip(1))
        {
            var own = Choose(root.Required("materials"), materials, other);
            _ = Create(space, materials[own], other, root, scope);
            model = model.WithBondedBody(
                other.Key,
                shape ?? throw other.Refuse($"Bodies \"{first}\" and \"{other.Key}\" overlap: both are infinite. Give one a shape."),
                materials[own],
                own);
        }

        model = bodies.Aggregate(
            model, (sofar, own) => Add(sofar, own["holes"], (to, hole) => to.WithHole(own.Key, hole.Key, shapes.Hole(hole))));
        model = Add(model, root["cracks"], (to, crack) => to.WithCrack(crack.Key, shapes.Crack(crack)));
        model = Add(model, root["probes"], (to, probe) => to.WithProbe(probe.Key, scope.Point(probe, to.Dimension)));
        model = scope.Units is { } units ? model.WithUnits(units) : model;
        model = root["title"] is { IsBlank: false } title ? model.WithTitle(title.Text("a text")) : model;
        model = root["accuracy"] is { } accuracy ? model.WithAccuracy(scope.Number(accuracy, Dimension.None)) : model;
        model = AnalysisReader.Choose(root["analysis"]) is { } analysis
            ? new AnalysisReader(scope, folder).Read(model, analysis)
            : model;
        return root["method"] is { } method ? MethodReader.Read(model, method, scope) : model;
    }

    private static Model Add(Model model, Entry? map, Func<Model, Entry, Model> add) =>
        (map?.Members ?? []).Aggregate(model, add);

    private static Space ReadSpace(Entry root)
    {
        string[] known = ["3d", "plane-strain", "plane-stress", "antiplane", "axisymmetric", "plate"];
        var entry = root["space"]
            ?? throw root.Refuse($"The key \"space\" is missing. Add it, as one of: {Wording.List(known)}.");
        return Enum.GetValues<Space>()[Array.IndexOf(known, entry.Choice(known))];
    }

    private static Model Create(Space space, Material material, Entry? body, Entry root, Scope scope) =>
        (space, body?["thickness"]) switch
        {
            (Space.Plate, { } thickness) => Model.Plate(material, scope.Positive(thickness, Dimension.Length)),
            (Space.Plate, null) => throw (body ?? root.Required("space")).Refuse(
                $"A plate needs its \"thickness\", as in \"bodies: {{ {body?.Key ?? "plate"}: {{ thickness: 10 }} }}\"."
            ),
            (_, { } stray) => throw stray.Refuse(
                "\"thickness\" belongs to \"space: plate\", in bending. Here leave it out: loads are per area."),
            _ => Model.Create(space, material),
        };

    private static Entry[] Bodies(Entry? bodies) =>
        [
            .. (bodies?.Members ?? []).Select(body =>
                body.IsMap || body.IsNull
                    ? body
                    : throw (bodies?["material"] is { IsMap: false } unnamed && bodies.Members.Count > 1
                        ? unnamed.Refuse("The body needs a name, as in \"bodies: { plate: { material: steel, box: ... } }\".")
                        : body.Expected("a named body, as in \"plate: { material: steel, box: ... }\""))),
        ];

    /// <summary>Reads every material, so that an impossible one is refused even if no body is made of it.</summary>
    private static Dictionary<string, Material> Materials(Entry entry, Scope scope, Space space) =>
        entry["young"] is { IsMap: false } || entry["poisson"] is { IsMap: false } || entry.Members.Count == 0
            ? throw entry.Refuse("Give a material with a name, as in \"steel: { young: 210e3, poisson: 0.3 }\".")
            : entry.Members.ToDictionary(member => member.Key, member => MaterialReader.Read(member, scope, space));

    private static string Choose(Entry entry, Dictionary<string, Material> materials, Entry? body)
    {
        if (body?["material"] is { } choice)
        {
            var name = choice.Text("the name of a material");
            return materials.ContainsKey(name) ? name : throw choice.Refuse(Wording.Unknown("material", name, materials.Keys));
        }

        return materials.Count == 1
            ? materials.Keys.First()
            : throw (body ?? entry).Refuse(
                "There are several materials, so say which the body is made of: \"bodies: "
                    + $"{{ {body?.Key ?? "body"}: {{ material: {materials.Keys.First()} }} }}\"."
            );
    }
}

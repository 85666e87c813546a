using System.Collections.Immutable;

namespace Bem;

/// <summary>
/// A body, or several that are bonded, with cracks, loads and supports, in any consistent units. It is immutable: each <c>With</c> method
/// returns a new model. The body is infinite until it is given a shape. <see cref="Solver"/> checks the model as a
/// whole.
/// </summary>
public sealed partial class Model
{
    private readonly Parts parts;

    private Model(Parts parts) => this.parts = parts;

    /// <summary>The kind of problem.</summary>
    public Space Space => parts.Space;

    /// <summary>The number of coordinates of a point: 2 or 3.</summary>
    public int Dimension => Space == Space.Solid ? 3 : 2;

    /// <summary>The title, if it has one.</summary>
    public string? Title => parts.Title;

    /// <summary>The units of its numbers, if they are stated.</summary>
    public UnitSystem? Units => parts.Units;

    /// <summary>The wanted relative error.</summary>
    public double Accuracy => parts.Accuracy;

    /// <summary>An infinite solid in three dimensions.</summary>
    public static Model Solid(Material material) => Create(Space.Solid, material);

    /// <summary>An infinite plane in plane strain.</summary>
    public static Model PlaneStrain(Material material) => Create(Space.PlaneStrain, material);

    /// <summary>An infinite plane in plane stress.</summary>
    public static Model PlaneStress(Material material) => Create(Space.PlaneStress, material);

    /// <summary>An infinite plane in antiplane shear.</summary>
    public static Model Antiplane(Material material) => Create(Space.Antiplane, material);

    /// <summary>An infinite body of revolution, without torsion. x is the radius and y the axis.</summary>
    public static Model Axisymmetric(Material material) => Create(Space.Axisymmetric, material);

    /// <summary>Gives the model a title.</summary>
    public Model WithTitle(string title) => new(parts with { Title = title });

    /// <summary>States the units of the model's numbers. Only a growth law is converted to them.</summary>
    public Model WithUnits(UnitSystem units) => new(parts with { Units = units });

    /// <summary>Makes the body finite.</summary>
    /// <exception cref="InvalidModelException">It is finite already.</exception>
    public Model WithBody(string name, Shape shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        return parts.Outline is null
            ? new(parts with { BodyName = Name(name), Outline = shape.Solid })
            : throw new InvalidModelException("The first body has its shape already. Add others by WithBondedBody.", "bodies", name);
    }

    /// <summary>
    /// Adds a further body, which is bonded to those that it touches. If the first body has no shape, that fills the space round it.
    /// </summary>
    public Model WithBondedBody(string name, Shape shape, Material material) => WithBondedBody(name, shape, material, name);

    /// <summary>Cuts a hole in the first body. Its face bears its name.</summary>
    public Model WithHole(string name, Shape shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        return new(parts with { Holes = parts.Holes.Add(new(Name(name), shape.Solid)) });
    }

    /// <summary>Cuts a hole in the body of this name.</summary>
    /// <exception cref="InvalidModelException">There is no such body.</exception>
    public Model WithHole(string body, string name, Shape shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        return parts.Others.Find(own => own.Name == body) is { } other
                ? new(
                    parts with { Others = parts.Others.Replace(other, other with { Holes = other.Holes.Add(new(Name(name), shape.Solid)) }) })
            : body == parts.BodyName ? WithHole(name, shape)
            : throw new InvalidModelException(
                Wording.Unknown("body", body, [parts.BodyName, .. parts.Others.Select(own => own.Name)]), "bodies");
    }

    /// <summary>Adds a crack.</summary>
    public Model WithCrack(string name, Crack crack)
    {
        ArgumentNullException.ThrowIfNull(crack);
        var permeable = crack.IsPermeable ? parts.Permeable.Add(name) : parts.Permeable;
        return new(parts with { Cracks = parts.Cracks.Add(new(Name(name), crack.Flaw)), Permeable = permeable });
    }

    /// <summary>Asks for the displacement and the stress at a point inside, on the boundary or on a crack.</summary>
    public Model WithProbe(string name, Vector3D position) =>
        new(parts with { Probes = parts.Probes.Add(new(Name(name), position.ToCore())) });

    /// <summary>
    /// Sets the wanted relative error, 0.01 by default: of K against the largest K on its front, or without cracks, of
    /// the probes.
    /// </summary>
    public Model WithAccuracy(double accuracy) => new(parts with { Accuracy = accuracy });

    internal static Model Create(Space space, Material material)
    {
        ArgumentNullException.ThrowIfNull(material);
        return new(new Parts(space, material));
    }

    /// <summary>Names the material and the body, finite or not, as a model file does.</summary>
    internal Model WithNames(string material, string body) =>
        new(parts with { MaterialName = material, BodyName = body });

    internal Model WithBondedBody(string name, Shape shape, Material material, string materialName)
    {
        ArgumentNullException.ThrowIfNull(shape);
        ArgumentNullException.ThrowIfNull(material);
        return new(parts with { Others = parts.Others.Add(new(Name(name), shape.Solid, material, materialName, [])) });
    }

    internal Core.Problem ToCore() =>
        new(
            Space switch
            {
                Space.PlaneStrain => Core.Setting.PlaneStrain,
                Space.PlaneStress => Core.Setting.PlaneStress,
                Space.Antiplane => Core.Setting.Antiplane,
                Space.Axisymmetric => Core.Setting.Axisymmetric,
                Space.Plate when Thickness is { } thickness => Core.Setting.NewPlate(thickness),
                _ => Core.Setting.Solid3D,
            },
            parts.MaterialName,
            parts.Material.Elasticity,
            new Core.Part(parts.BodyName, Optional.Of(parts.Outline), [.. parts.Holes], [.. parts.Cracks]),
            [.. parts.Others.Select(body => body.ToCore())],
            [.. parts.Permeable],
            [.. parts.Conditions],
            [.. parts.Probes],
            parts.Accuracy,
            parts.Method.ToCore(),
            parts.Analysis(parts.Units),
            [.. parts.Steady],
            parts.Material.Inertia,
            [.. parts.Histories]
        );

    private static string Name(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return name;
    }

    private sealed record Body(string Name, Core.Solid Outline, Material Material, string MaterialName, ImmutableList<Core.Hole> Holes)
    {
        public Core.Body ToCore() => new(MaterialName, Material.Elasticity, Material.Inertia, new(Name, Outline, [.. Holes], []));
    }

    private sealed record Parts(Space Space, Material Material)
    {
        public string? Title { get; init; }
        public UnitSystem? Units { get; init; }
        public string MaterialName { get; init; } = "material";
        public string BodyName { get; init; } = "body";
        public Core.Solid? Outline { get; init; }
        public ImmutableList<Core.Hole> Holes { get; init; } = [];
        public ImmutableList<Body> Others { get; init; } = [];
        public ImmutableList<string> Permeable { get; init; } = [];
        public ImmutableList<Core.Crack> Cracks { get; init; } = [];
        public ImmutableList<Core.Condition> Conditions { get; init; } = [];
        public ImmutableList<Core.Probe> Probes { get; init; } = [];
        public double Accuracy { get; init; } = 0.01;
        public double? Thickness { get; init; }
        public Method Method { get; init; } = new();
        public ImmutableSortedSet<int> Steady { get; init; } = [];
        public ImmutableList<Tuple<int, Core.Signal>> Histories { get; init; } = [];
        public Motion Motion { get; init; }

        /// <summary>It waits for the units, which may be stated after it.</summary>
        public Func<UnitSystem?, Core.Analysis> Analysis { get; init; } = _ => Core.Analysis.Static;
    }
}

namespace Bem;

/// <summary>
/// The shape of a crack. Whatever lies outside the body is cut off, which makes edge, surface and through cracks.
/// </summary>
public sealed class Crack
{
    private Crack(Core.Flaw flaw) => Flaw = flaw;

    internal Core.Flaw Flaw { get; }

    internal bool IsPermeable { get; private init; }

    /// <summary>In 2D, a straight crack.</summary>
    public static Crack Line(Vector3D from, Vector3D to) => Polyline(from, to);

    /// <summary>In 2D, a crack of straight pieces, kinked at the inner points.</summary>
    public static Crack Polyline(params IEnumerable<Vector3D> points) =>
        new(Core.Flaw.NewPolyline(Vector3D.ToCore(points)));

    /// <summary>
    /// In 2D, a circular arc between two angles, in degrees from the x axis: counter-clockwise if the second is the
    /// greater.
    /// </summary>
    public static Crack Arc(Vector3D center, double radius, double from, double to) =>
        new(Core.Flaw.NewArc(center.ToCore(), radius, double.DegreesToRadians(from), double.DegreesToRadians(to)));

    /// <summary>In 3D, a penny-shaped crack.</summary>
    public static Crack Circle(Vector3D center, Vector3D normal, double radius)
    {
        var axis = Core.Vec3Module.perpendicular(Core.Vec3Module.unit(normal.ToCore()));
        return Ellipse(center, normal, Vector3D.From(axis), radius, radius);
    }

    /// <summary>
    /// In 3D, an elliptical crack whose half-axis <paramref name="a"/> lies along <paramref name="axis"/>.
    /// </summary>
    public static Crack Ellipse(Vector3D center, Vector3D normal, Vector3D axis, double a, double b) =>
        new(Core.Flaw.NewEllipse(center.ToCore(), normal.ToCore(), axis.ToCore(), a, b));

    /// <summary>In 3D, a flat polygon. Its normal follows the points by the right-hand rule.</summary>
    public static Crack Polygon(params IEnumerable<Vector3D> points) =>
        new(Core.Flaw.NewPolygon(Vector3D.ToCore(points)));

    /// <summary>In 3D, a flat ring between two radii. It has two fronts.</summary>
    public static Crack Annulus(Vector3D center, Vector3D normal, double inner, double outer) =>
        new(Core.Flaw.NewAnnulus(center.ToCore(), normal.ToCore(), inner, outer));

    /// <summary>A crack of any shape, from a mesh of one of its faces.</summary>
    public static Crack FromMesh(Mesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        return new(Core.Flaw.NewMesh(mesh.ToCore()));
    }

    /// <summary>In a piezoelectric solid, the same crack with one potential on both faces. Otherwise no flux crosses them.</summary>
    public Crack Permeable() => new(Flaw) { IsPermeable = true };
}

using System.Numerics;

namespace Bem;

/// <summary>A face of an open wedge.</summary>
public enum WedgeFace
{
    /// <summary>No traction.</summary>
    Free,

    /// <summary>No displacement.</summary>
    Clamped,

    /// <summary>No normal displacement and no shear, as a plane of symmetry.</summary>
    Sliding,
}

/// <summary>The singular fields of sectors that are bonded in turn round the z axis, counter-clockwise from x.</summary>
public static class Wedge
{
    /// <summary>The modes of a wedge with two faces, the most singular first. They are scaled on the ray that halves it.</summary>
    /// <param name="space">Plane strain, plane stress, antiplane, or for an edge of a solid the modes of the first and the last.</param>
    /// <param name="sectors">Their angles, which add up to at most 360 degrees, and their materials.</param>
    /// <param name="first">The face along x.</param>
    /// <param name="last">The other face.</param>
    /// <exception cref="InvalidModelException">The angles cannot be, or a material does not go with the space.</exception>
    public static IReadOnlyList<WedgeMode> Open(
        Space space,
        IReadOnlyList<(double Degrees, Material Material)> sectors,
        WedgeFace first = WedgeFace.Free,
        WedgeFace last = WedgeFace.Free) =>
        Modes(space, sectors, Tuple.Create(Face(first), Face(last)));

    /// <summary>The same for sectors that fill the whole circle. They are scaled on the ray that halves the first.</summary>
    /// <exception cref="InvalidModelException">
    /// The angles do not add up to 360 degrees, or a material does not go with the space.
    /// </exception>
    public static IReadOnlyList<WedgeMode> Closed(Space space, IReadOnlyList<(double Degrees, Material Material)> sectors) =>
        Modes(space, sectors, null);

    private static Core.Flank Face(WedgeFace face) =>
        face switch
        {
            WedgeFace.Free => Core.Flank.Free,
            WedgeFace.Clamped => Core.Flank.Clamped,
            WedgeFace.Sliding => Core.Flank.Sliding,
            _ => throw new ArgumentOutOfRangeException(nameof(face), face, "There is no such face."),
        };

    private static WedgeMode[] Modes(
        Space space, IReadOnlyList<(double Degrees, Material Material)> sectors, Tuple<Core.Flank, Core.Flank>? faces)
    {
        ArgumentNullException.ThrowIfNull(sectors);
        var result = Core.Eigenfields.solve(
            [.. sectors.Select(sector =>
                Tuple.Create(double.DegreesToRadians(sector.Degrees), Model.Create(space, sector.Material).ToCore()))],
            Optional.Of(faces));
        return result.IsOk
            ? [.. result.ResultValue.Select(mode => new WedgeMode(mode, sectors.Sum(sector => sector.Degrees)))]
            : throw BemException.From(result.ErrorValue);
    }
}

/// <summary>
/// A field of a wedge whose displacement goes as r^order. On the ray of its wedge, the first of the hoop stress, the shear in
/// the plane and the shear along z that is not small beside the others is (2 pi r)^(Re order - 1) r^(i Im order).
/// </summary>
public sealed class WedgeMode
{
    private readonly Core.WedgeMode mode;
    private readonly double span;

    internal WedgeMode(Core.WedgeMode mode, double span) => (this.mode, this.span) = (mode, span);

    /// <summary>Its real part lies between 0 and 1. Of a complex pair it is the one whose imaginary part is positive.</summary>
    public Complex Order => mode.Order;

    /// <summary>The components x, y and z of the displacement at an angle, over r^order.</summary>
    public IReadOnlyList<Complex> Displacement(double degrees) => Profile(degrees).Item1;

    /// <summary>Those of the traction on the ray at an angle, whose normal points counter-clockwise, over r^(order - 1).</summary>
    public IReadOnlyList<Complex> Traction(double degrees) => Profile(degrees).Item2;

    private Tuple<Complex[], Complex[]> Profile(double degrees) =>
        degrees >= 0 && degrees <= span + 1e-9
            ? mode.Profile.Invoke(double.DegreesToRadians(degrees))
            : throw new ArgumentOutOfRangeException(nameof(degrees), degrees, $"The wedge spans 0 to {Wording.Number(span)} degrees.");
}

using System.Collections;

namespace Bem;

/// <summary>
/// Crack fronts, in order. A crack may have several: the two tips of a 2D crack, the two rims of an annulus.
/// </summary>
public sealed class FrontList : IReadOnlyList<Front>
{
    private readonly IReadOnlyList<Front> fronts;

    internal FrontList(IReadOnlyList<Front> fronts)
    {
        this.fronts = fronts;
        Points = [.. fronts.SelectMany(front => front.Points)];
    }

    /// <summary>The points of all these fronts, one front after the other.</summary>
    public IReadOnlyList<FrontPoint> Points { get; }

    /// <inheritdoc/>
    public int Count => fronts.Count;

    /// <inheritdoc/>
    public Front this[int index] => fronts[index];

    /// <summary>All the fronts of one crack.</summary>
    /// <exception cref="KeyNotFoundException">No crack of this name has a front.</exception>
    public FrontList this[string crack] =>
        fronts.Any(front => front.Crack == crack)
            ? new([.. fronts.Where(front => front.Crack == crack)])
            : throw new KeyNotFoundException(
                Wording.Unknown("crack with a front", crack, [.. fronts.Select(front => front.Crack).Distinct()]));

    /// <inheritdoc/>
    public IEnumerator<Front> GetEnumerator() => fronts.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>One front of a 3D crack, or one tip of a 2D crack.</summary>
public sealed class Front
{
    internal Front(Core.Front front)
    {
        (Crack, IsClosed, Scale) = (front.Crack, front.IsClosed, front.Scale);
        ReferenceLength = front.Reference?.Value;
        Points = [.. front.Points.Select(point => new FrontPoint(point))];
    }

    /// <summary>The name of its crack.</summary>
    public string Crack { get; }

    /// <summary>Its points, in order along it. A tip has one.</summary>
    public IReadOnlyList<FrontPoint> Points { get; }

    /// <summary>
    /// On an interface, the length l in: stress 22 + i stress 12 = (K_I + i K_II) (r / l)^(i epsilon) / sqrt(2 pi r). Null elsewhere.
    /// </summary>
    public double? ReferenceLength { get; }

    /// <summary>Whether its last point leads on to its first.</summary>
    internal bool IsClosed { get; }

    /// <summary>The K that the errors of its points are relative to.</summary>
    internal double Scale { get; }
}

/// <summary>
/// A point of a front. K_I, K_II and K_III are the limits of sqrt(2 pi r) times the stresses 22, 12 and 23 ahead of it,
/// in the frame <see cref="E1"/>, <see cref="E2"/>, <see cref="E3"/>.
/// </summary>
public sealed class FrontPoint
{
    private readonly Core.FrontPoint point;

    internal FrontPoint(Core.FrontPoint point) => this.point = point;

    /// <summary>Where it is.</summary>
    public Vector3D Position => Vector3D.From(point.Position);

    /// <summary>The unit vector that points ahead of the front, in the crack's surface.</summary>
    public Vector3D E1 => Vector3D.From(point.Frame.E1);

    /// <summary>The unit normal of the crack. In 2D it is <see cref="E1"/> turned counter-clockwise.</summary>
    public Vector3D E2 => Vector3D.From(point.Frame.E2);

    /// <summary>The unit vector along the front, e1 x e2.</summary>
    public Vector3D E3 => Vector3D.From(point.Frame.E3);

    /// <summary>The stress intensity factor of opening.</summary>
    public double KI => point.Intensity.I;

    /// <summary>The stress intensity factor of sliding.</summary>
    public double KII => point.Intensity.II;

    /// <summary>The stress intensity factor of tearing.</summary>
    public double KIII => point.Intensity.III;

    /// <summary>In a piezoelectric solid, the intensity factor of the electric displacement along e2. Null elsewhere.</summary>
    public double? KIV => point.Electric?.Value;

    /// <summary>On an interface, the index of oscillation, with the material on the side of e2 as the first. Null elsewhere.</summary>
    public double? Epsilon => point.Oscillation?.Value;

    /// <summary>The energy release rate.</summary>
    public double G => point.Intensity.G;

    /// <summary>
    /// The T-stress: the constant term of the stress 11. Null at a flagged point and in antiplane shear.
    /// <see cref="Error"/> does not cover it.
    /// </summary>
    public double? T => point.T?.Value;

    /// <summary>The estimated error of K, over the largest K of the front. Null if there was only one solve.</summary>
    public double? Error => point.Error?.Value;

    /// <summary>Why K has no strict meaning here, <c>corner</c> or <c>surface</c>. Null at an ordinary point.</summary>
    public string? Flag => point.Flag?.Value;
}

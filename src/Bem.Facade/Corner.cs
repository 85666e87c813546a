using System.Numerics;

namespace Bem;

/// <summary>A point at which materials, faces or conditions meet so that the stress is infinite.</summary>
public sealed class Corner
{
    private readonly Core.Corner corner;

    internal Corner(Core.Corner corner)
    {
        this.corner = corner;
        Orders = [.. corner.Terms.Select(term => new Complex(term.Order, term.Oscillation))];
        Intensities = [.. corner.Terms.Select(term => new Complex(term.Real, term.Imaginary))];
    }

    /// <summary>Where it is.</summary>
    public Vector3D Position => Vector3D.From(corner.Position);

    /// <summary>The ray on which the terms are scaled, as those of a <see cref="Wedge"/> are.</summary>
    public Vector3D Direction => Vector3D.From(corner.Direction);

    /// <summary>The order of each singular term, the most singular first.</summary>
    public IReadOnlyList<Complex> Orders { get; }

    /// <summary>
    /// The factor K of each. Its leading stress on the ray is the real part of K (2 pi r)^(Re order - 1) (r / l)^(i Im
    /// order).
    /// </summary>
    public IReadOnlyList<Complex> Intensities { get; }

    /// <summary>The length l.</summary>
    public double ReferenceLength => corner.Reference;

    /// <summary>The estimated error of those stresses at that length, over the largest. Null if there was only one solve.</summary>
    public double? Error => corner.Error?.Value;
}

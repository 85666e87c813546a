using System.Collections;

namespace Bem;

/// <summary>The probes, in the order in which they were added.</summary>
public sealed class ProbeList : IReadOnlyList<Probe>
{
    private readonly IReadOnlyList<Probe> probes;

    internal ProbeList(IReadOnlyList<Probe> probes) => this.probes = probes;

    /// <inheritdoc/>
    public int Count => probes.Count;

    /// <inheritdoc/>
    public Probe this[int index] => probes[index];

    /// <summary>The probe of this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Probe this[string name] =>
        probes.FirstOrDefault(probe => probe.Name == name)
        ?? throw new KeyNotFoundException(Wording.Unknown("probe", name, [.. probes.Select(probe => probe.Name)]));

    /// <inheritdoc/>
    public IEnumerator<Probe> GetEnumerator() => probes.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>The values at a point.</summary>
public sealed class Probe
{
    private readonly Core.Reading reading;

    internal Probe(Core.Reading reading, double? thickness, Tuple<Core.Vec3, Core.Sym3>? incident = null)
    {
        this.reading = reading;
        Bending = thickness is { } h ? Bem.Bending.From(Displacement, Stress, h) : null;
        if (incident is var (moved, stress))
        {
            ScatteredDisplacement = Vector3D.From(reading.Displacement - moved);
            ScatteredStress = Stress.From(Core.Sym3Module.add(reading.Stress, Core.Sym3Module.scale(-1, stress)));
        }
    }

    /// <summary>Its name.</summary>
    public string Name => reading.Name;

    /// <summary>Where it is.</summary>
    public Vector3D Position => Vector3D.From(reading.Position);

    /// <summary>The displacement. On a crack, the mean of the two faces.</summary>
    public Vector3D Displacement => Vector3D.From(reading.Displacement);

    /// <summary>The stress. On a crack, the mean of the two faces.</summary>
    public Stress Stress => Stress.From(reading.Stress);

    /// <summary>On the boundary, the stress times the outward normal. Null elsewhere.</summary>
    public Vector3D? Traction => reading.Traction is { } traction ? Vector3D.From(traction.Value) : null;

    /// <summary>
    /// On a crack, the displacement of the side that its normal points to, minus the other. Null elsewhere.
    /// </summary>
    public Vector3D? Jump => reading.Jump is { } jump ? Vector3D.From(jump.Value) : null;

    /// <summary>In a piezoelectric solid, the electric potential. On a crack, the mean of the two faces. Null in other solids.</summary>
    public double? Potential => reading.Electric?.Value.Potential;

    /// <summary>In a piezoelectric solid, the electric displacement. Null in other solids.</summary>
    public Vector3D? ElectricDisplacement => reading.Electric is { } own ? Vector3D.From(own.Value.Flux) : null;

    /// <summary>On a crack in a piezoelectric solid, the jump of the potential. Null elsewhere.</summary>
    public double? PotentialJump => reading.Electric?.Value.Jump?.Value;

    /// <summary>In a plate, the deflection, the rotation, the moments and the shear forces. Null elsewhere.</summary>
    public Bending? Bending { get; }

    /// <summary>The displacement less that of the incident waves. Null without any.</summary>
    public Vector3D? ScatteredDisplacement { get; }

    /// <summary>The stress less that of the incident waves. Null without any.</summary>
    public Stress? ScatteredStress { get; }

    /// <summary>The estimated relative error. Null if there was only one solve.</summary>
    public double? Error => reading.Error?.Value;
}

namespace Bem;

/// <summary>The kind of a plane wave.</summary>
public enum WaveKind
{
    /// <summary>A pressure wave.</summary>
    P,

    /// <summary>A shear wave in the plane of the model, or in 3D in the plane of its direction and z.</summary>
    SV,

    /// <summary>A shear wave along z in antiplane shear, or in 3D across z.</summary>
    SH,
}

/// <summary>How a transient comes from solves in the Laplace domain.</summary>
public enum TimeMethod
{
    /// <summary>Convolution quadrature, one frequency at a time.</summary>
    Convolution,

    /// <summary>The same quadrature, step by step. It takes much more memory.</summary>
    Marching,

    /// <summary>A Fourier series with an exponential window.</summary>
    Fourier,

    /// <summary>Durbin's series.</summary>
    Durbin,
}

/// <summary>The method that a convolution quadrature is built on.</summary>
public enum TimeScheme
{
    /// <summary>Radau IIA of order 3: one solve a step.</summary>
    Radau3,

    /// <summary>Radau IIA of order 5: three solves in two steps.</summary>
    Radau5,

    /// <summary>Backward differences of order 2: one solve in two steps.</summary>
    Bdf2,
}

// Waves and impact. The material needs a density.
public sealed partial class Model
{
    internal bool IsTransient => parts.Motion == Motion.Transient;

    internal bool IsHarmonic => parts.Motion == Motion.Harmonic;

    /// <summary>Follows the body from rest, with inertia. A load with no history is a step at t = 0.</summary>
    /// <param name="end">The last time.</param>
    /// <param name="steps">Results come at t = 0 and after each of so many equal steps.</param>
    /// <exception cref="InvalidModelException">The time or the number of steps is out of range.</exception>
    public Model WithTransient(double end, int steps)
    {
        Require.That(steps, steps is > 0 and <= 100_000, "steps", "a number from 1 to 100000");
        var analysis = Core.Analysis.NewTransient(new(Require.Positive(end, "end"), steps));
        return new(parts with { Analysis = _ => analysis, Motion = Motion.Transient });
    }

    /// <summary>Finds the steady response to loads that go as cos(2 pi f t), at each frequency f.</summary>
    /// <exception cref="InvalidModelException">There is none, or one is not positive.</exception>
    public Model WithHarmonic(params IEnumerable<double> frequencies)
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        double[] all = [.. frequencies.Select(frequency => Require.Positive(frequency, "frequencies"))];
        var analysis = all.Length > 0
            ? Core.Analysis.NewHarmonic(all)
            : throw new InvalidModelException("Give at least one frequency.", "frequencies");
        return new(parts with { Analysis = _ => analysis, Motion = Motion.Harmonic });
    }

    /// <summary>Adds conditions that follow a history.</summary>
    /// <param name="history">The factor on them.</param>
    /// <param name="add">Adds them, as in <c>model => model.WithPressure("top", 5)</c>.</param>
    public Model WithHistory(History history, Func<Model, Model> add)
    {
        ArgumentNullException.ThrowIfNull(history);
        var (after, added) = Adding(add);
        return new(after with { Histories = after.Histories.AddRange(added.Select(index => Tuple.Create(index, history.Signal))) });
    }

    /// <summary>Sends a plane wave through an infinite body.</summary>
    /// <param name="kind">Its kind.</param>
    /// <param name="direction">Where it travels.</param>
    /// <param name="stress">Its traction on the plane across its way: for a P wave, positive in tension.</param>
    /// <param name="origin">
    /// A point that its front passes at t = 0. By default that is the first point of any crack or hole, and for a harmonic
    /// wave the origin of the coordinates.
    /// </param>
    /// <param name="polarization">For a shear wave in 3D, the direction of that traction, in place of that of its kind.</param>
    public Model WithWave(WaveKind kind, Vector3D direction, double stress, Vector3D? origin = null, Vector3D? polarization = null) =>
        With(
            Core.Condition.NewWave(
                new(
                    Method.Pick(Known(kind, nameof(kind)), Core.WaveKind.P, Core.WaveKind.SV, Core.WaveKind.SH),
                    direction.ToCore(),
                    Require.Finite(stress, "stress"),
                    Optional.Of(origin?.ToCore()),
                    Optional.Of(polarization?.ToCore())
                )
            )
        );

    /// <summary>Chooses how a transient is integrated. A scheme goes with convolution and marching.</summary>
    public Model WithTimeMethod(TimeMethod method, TimeScheme? scheme = null) =>
        With(parts.Method with { Time = Known(method, nameof(method)), Scheme = scheme is { } own ? Known(own, nameof(scheme)) : null });

    /// <summary>A density in other units than the model's is the usual cause of a speed that no solid has.</summary>
    internal IEnumerable<string> SpeedWarnings()
    {
        if (parts.Motion != Motion.None && Units is { } units && parts.Material.Density is { } density
            && units.Metres * Math.Sqrt(parts.Material.Elasticity.Mean.Shear / density) is (< 1 or > 30_000) and var speed)
        {
            yield return $"Shear waves travel at {speed.ToString("G3", System.Globalization.CultureInfo.InvariantCulture)} m/s in this material. "
                + $"Check the density: in {units} it is in {units.Stress} s^2/{units.Length}^2, unless it has a unit, as in \"7850 kg/m^3\".";
        }
    }

    private enum Motion
    {
        None,
        Transient,
        Harmonic,
    }
}

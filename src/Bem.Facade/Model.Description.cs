namespace Bem;

/// <summary>The file that a model was read from, and the overrides of its parameters as name=value.</summary>
internal sealed record ModelSource(string Name, string Text, IReadOnlyList<string> Settings);

// What a report tells of a model.
public sealed partial class Model
{
    /// <summary>It is no part of a model that is derived from this one, which the file would not describe.</summary>
    internal ModelSource? Source { get; private init; }

    internal bool IsFinite => parts.Outline is not null;

    internal bool Collocates => Core.ProblemModule.collocates(ToCore());

    internal string BodyName => parts.BodyName;

    internal bool IsIsotropic => parts.Material.Elasticity.IsIsotropic;

    internal bool IsPiezoelectric => parts.Material.Elasticity.Law.IsPiezoelectric;

    /// <summary>Whether plane strain comes with a displacement along z.</summary>
    internal bool Warps => Core.ProblemModule.warps(ToCore());

    internal int BodyCount => 1 + parts.Others.Count;

    internal double Poisson => parts.Material.Elasticity.Mean.Poisson;

    internal double Young => 2 * parts.Material.Elasticity.Mean.Shear * (1 + Poisson);

    internal Model WithSource(ModelSource source) => new(parts) { Source = source };

    /// <summary>Its geometry alone, which may be drawn though the rest is wrong.</summary>
    internal Model Bare(bool withCracks) =>
        new(
            parts with
            {
                Cracks = withCracks ? parts.Cracks : [],
                Conditions = [],
                Probes = [],
                Method = new() { Order = parts.Method.Order, Size = parts.Method.Size },
                Steady = [],
                Histories = [],
                Motion = Motion.None,
                Material = Material.Isotropic(1, 0),
                Others = [.. parts.Others.Select(body => body with { Material = Material.Isotropic(1, 0) })],
                Permeable = [],
                Analysis = _ => Core.Analysis.Static,
            }
        );
}

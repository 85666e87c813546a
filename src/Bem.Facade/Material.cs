namespace Bem;

/// <summary>What a body is made of.</summary>
public sealed partial class Material
{
    private Material(double shear, double poisson) => Elasticity = Core.Elasticity.NewIsotropic(new(shear, poisson));

    private Material(Core.Anisotropy law) => Elasticity = Core.Elasticity.NewAnisotropic(new(law));

    private Material(Material other) => (Elasticity, Density, Damping) = (other.Elasticity, other.Density, other.Damping);

    internal Core.Elasticity Elasticity { get; }

    internal bool IsIsotropic => Elasticity.IsIsotropic;

    internal double? Density { get; private init; }

    internal Core.Inertia Inertia => new(Optional.Of(Density), Damping);

    private double Damping { get; init; }

    /// <summary>A linear elastic, isotropic material.</summary>
    /// <param name="young">Young's modulus.</param>
    /// <param name="poisson">Poisson's ratio, between -1 and 0.5, both excluded.</param>
    /// <exception cref="InvalidModelException">No material has these constants.</exception>
    public static Material Isotropic(double young, double poisson) =>
        new(Modulus(young, "young", "Young's modulus") / (2 * (1 + poisson)), Ratio(poisson));

    /// <summary>A linear elastic, isotropic material, given by its shear modulus.</summary>
    /// <param name="shear">The shear modulus.</param>
    /// <param name="poisson">Poisson's ratio, between -1 and 0.5, both excluded.</param>
    /// <exception cref="InvalidModelException">No material has these constants.</exception>
    public static Material IsotropicFromShear(double shear, double poisson) =>
        new(Modulus(shear, "shear", "The shear modulus"), Ratio(poisson));

    /// <summary>Gives the mass of a unit of volume, which a dynamic analysis needs: in mm and MPa, 7.85e-9 for steel.</summary>
    /// <exception cref="InvalidModelException">It is not positive.</exception>
    public Material WithDensity(double density) => new(this) { Density = Require.Positive(density, "density") };

    /// <summary>Gives the ratio to critical damping, which is the same at every frequency.</summary>
    /// <exception cref="InvalidModelException">It is negative, or 1 or more.</exception>
    public Material WithDamping(double ratio) =>
        new(this) { Damping = Require.That(ratio, ratio is >= 0 and < 1, "damping", "a ratio from 0 to below 1, such as 0.02") };

    private static double Modulus(double value, string key, string name) =>
        double.IsFinite(value) && value > 0
            ? value
            : throw new InvalidModelException(
                $"{name} must be a positive number, but it is {Wording.Number(value)}.",
                key
            );

    private static double Ratio(double poisson) =>
        poisson is > -1 and < 0.5
            ? poisson
            : throw new InvalidModelException(
                $"Poisson's ratio must lie between -1 and 0.5, both excluded, but it is {Wording.Number(poisson)}.",
                "poisson"
            );
}

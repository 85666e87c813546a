namespace Bem;

// Anisotropic and piezoelectric materials.
public sealed partial class Material
{
    /// <summary>
    /// An orthotropic material with its axes 1, 2 and 3 along x, y and z. Under a stress along i, the strain along j is
    /// -nu_ij times that along i. Plane stress needs the first four constants, plane strain the next three too, and 3D all.
    /// </summary>
    /// <exception cref="InvalidModelException">The stiffness is not positive definite.</exception>
    public static Material Orthotropic(
        double e1, double e2, double g12, double nu12,
        double? e3 = null, double? nu13 = null, double? nu23 = null, double? g13 = null, double? g23 = null)
    {
        double Stiff(double? value, string key) => Modulus(value ?? g12, key, key);
        double Lateral(double? value, string key) => Require.Finite(e3 is null ? 0 : value ?? 0, key);
        (string Name, double? Value)[] optional = [("E3", e3), ("nu13", nu13), ("nu23", nu23), ("G13", g13), ("G23", g23)];
        var (young, inPlane) = (new[] { Stiff(e1, "E1"), Stiff(e2, "E2") }, Stiff(g12, "G12"));
        var law = Core.AnisotropyModule.orthotropic(
            [.. young, Stiff(e3, "E3")],
            [Lateral(nu23, "nu23"), Lateral(nu13, "nu13"), Require.Finite(nu12, "nu12")],
            [Stiff(g23, "G23"), Stiff(g13, "G13"), inPlane]);
        return Definite(new(law.Matrix, null, [.. optional.Where(own => own.Value is null).Select(own => own.Name)]));
    }

    /// <summary>A material that is isotropic in the planes across an axis, by its stiffness with that axis as 3.</summary>
    /// <exception cref="InvalidModelException">The stiffness is not positive definite, or the axis is no direction.</exception>
    public static Material TransverselyIsotropic(double c11, double c12, double c13, double c33, double c44, Vector3D axis) =>
        Definite(Core.AnisotropyModule.transverse(c11, c12, c13, c33, c44, Direction(axis)));

    /// <summary>Any elastic material.</summary>
    /// <param name="stiffness">Six rows of six, in the order xx, yy, zz, yz, xz, xy, for engineering shear strains.</param>
    /// <exception cref="InvalidModelException">It is of another size, not symmetric or not positive definite.</exception>
    public static Material Anisotropic(IReadOnlyList<IReadOnlyList<double>> stiffness)
    {
        ArgumentNullException.ThrowIfNull(stiffness);
        if (stiffness.Count != 6 || stiffness.Any(row => row?.Count != 6))
        {
            throw new InvalidModelException("Expected six rows of six numbers, in the order xx, yy, zz, yz, xz, xy.");
        }

        var noise = 1e-6 * stiffness.Max(row => row.Max(Math.Abs));
        double Entry(int i, int j) =>
            Math.Abs(stiffness[i][j] - stiffness[j][i]) > noise
                ? throw new InvalidModelException(
                    $"The stiffness must be symmetric, but its entries {i + 1}{j + 1} and {j + 1}{i + 1} differ.")
                : 0.5 * (stiffness[i][j] + stiffness[j][i]);
        return Definite(Core.AnisotropyModule.ofStiffness([.. stiffness.Select((row, i) => row.Select((_, j) => Entry(i, j)).ToArray())]));
    }

    /// <summary>An anisotropic material for antiplane shear alone, by three entries of its stiffness.</summary>
    /// <param name="c44">The stress yz of a unit slope along y.</param>
    /// <param name="c45">The stress yz of a unit slope along x.</param>
    /// <param name="c55">The stress xz of a unit slope along x.</param>
    /// <exception cref="InvalidModelException">The stiffness is not positive definite.</exception>
    public static Material AntiplaneAnisotropic(double c44, double c45, double c55)
    {
        var matrix = Core.Small.identity(6).Select(row => Core.Vectors.scaled(Math.Abs(c44) + Math.Abs(c55), row)).ToArray();
        (matrix[3][3], matrix[3][4], matrix[4][3], matrix[4][4]) = (c44, c45, c45, c55);
        return Definite(new(matrix, null, ["E1", "E2", "G12", "nu12", "E3", "nu13", "nu23"]));
    }

    /// <summary>Turns the material counter-clockwise about z, or about another axis.</summary>
    /// <exception cref="InvalidModelException">
    /// The axis is no direction, or the material lacks constants that the turn would bring in.
    /// </exception>
    public Material Rotated(double degrees, Vector3D? axis = null)
    {
        var (about, angle) = (Direction(axis ?? (0, 0, 1)), double.DegreesToRadians(Require.Finite(degrees, "angle")));
        return Elasticity.IsIsotropic ? this
            : Elasticity.Law.Lacks is [_, ..] lacks && (about.X, about.Y) != (0, 0)
                ? throw new InvalidModelException($"To turn about any axis but z, the material also needs {Wording.List(lacks)}.")
            : With(Core.AnisotropyModule.turn(about, angle, Elasticity.Law));
    }

    /// <summary>
    /// Makes the material piezoelectric, as a ceramic that is poled along an axis, its axis 3. The constants are those of the
    /// stress and the electric displacement at a given strain, in units that go with the model's.
    /// </summary>
    /// <exception cref="InvalidModelException">A permittivity is not positive, or the axis is no direction.</exception>
    public Material WithPiezoelectricity(double e15, double e31, double e33, double k11, double k33, Vector3D axis) =>
        With(
            Core.AnisotropyModule.poled(
                Require.Finite(e15, "e15"), Require.Finite(e31, "e31"), Require.Finite(e33, "e33"),
                Require.Positive(k11, "k11"), Require.Positive(k33, "k33"), Direction(axis), Elasticity.Law));

    private static Core.Vec3 Direction(Vector3D axis) =>
        Core.Vec3Module.norm(axis.ToCore()) is > 0 and < double.PositiveInfinity
            ? axis.ToCore()
            : throw new InvalidModelException(
                $"The axis must be a direction, but it is {Core.Vec3Module.describe(3, axis.ToCore())}.", "axis");

    private static Material Definite(Core.Anisotropy law) =>
        Core.AnisotropyModule.leastEigenvalue(law) switch
        {
            var least when least > 1e-12 * law.Matrix.Max(row => row.Max()) => new(law),
            var least when double.IsFinite(least) =>
                throw new InvalidModelException(
                    $"The stiffness must be positive definite, but it has the eigenvalue {Wording.Number(least)}."),
            _ => throw new InvalidModelException("The stiffness must be positive definite, but these constants give no finite one."),
        };

    private Material With(Core.Anisotropy law) => new(law) { Density = Density, Damping = Damping };
}

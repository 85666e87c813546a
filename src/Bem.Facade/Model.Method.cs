namespace Bem;

// How a model is solved. The solver refuses a combination that does not exist, and names the nearest that does.
public sealed partial class Model
{
    /// <summary>Fixes the degree of the basis, which refinement would otherwise raise.</summary>
    public Model WithOrder(int order) => With(parts.Method with { Order = order });

    /// <summary>Fixes the element size. This turns refinement off: one solve, with no estimate of the error.</summary>
    public Model WithElementSize(double size) => With(parts.Method with { Size = size });

    /// <summary>Chooses how the equations are solved, which Bem otherwise does by their number.</summary>
    public Model WithSolver(SolverKind solver) => With(parts.Method with { Solver = Known(solver, nameof(solver)) });

    /// <summary>Chooses the formulation. Otherwise it is Galerkin wherever that exists.</summary>
    public Model WithFormulation(Formulation formulation) =>
        With(parts.Method with { Formulation = Known(formulation, nameof(formulation)) });

    /// <summary>Solves by collocation, with some of its choices. Those left out are Bem's.</summary>
    /// <param name="equation">The equation on the faces. Cracks take the traction equation.</param>
    /// <param name="elements">The elements of the faces.</param>
    /// <param name="cracks">The unknowns of the cracks.</param>
    public Model WithCollocation(BoundaryEquation? equation = null, Continuity? elements = null, CrackForm? cracks = null) =>
        With(
            parts.Method with
            {
                Equation = equation is { } onFaces ? Known(onFaces, nameof(equation)) : null,
                Elements = elements is { } continuity ? Known(continuity, nameof(elements)) : null,
                Cracks = cracks is { } form ? Known(form, nameof(cracks)) : CrackForm.Jump,
            }
        );

    /// <summary>Chooses the functions that describe the jump across the cracks.</summary>
    public Model WithBasis(BasisKind basis) => With(parts.Method with { Basis = Known(basis, nameof(basis)) });

    /// <summary>Chooses elements of variable order, and their displacement.</summary>
    public Model WithVariableOrder(SingularDisplacement displacement) =>
        With(parts.Method with { Basis = BasisKind.VariableOrder, Displacement = Known(displacement, nameof(displacement)) });

    /// <summary>Chooses how K is found.</summary>
    public Model WithSif(SifKind sif) => With(parts.Method with { Sif = Known(sif, nameof(sif)), Fits = null });

    /// <summary>
    /// Finds K by the closure integral on plain linear elements, which does not converge. It needs a fixed element size.
    /// </summary>
    /// <param name="stress">The fit of the stress ahead of the tip: 1 is linear and 2 quadratic.</param>
    /// <param name="opening">The fit of the opening behind it, from 1 to 5.</param>
    public Model WithClosureFits(int stress, int opening) => With(parts.Method with { Fits = (stress, opening) });

    private static T Known<T>(T value, string name) where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(name, value, $"There is no such {typeof(T).Name}.");

    private Model With(Method method) => new(parts with { Method = method });

    private sealed record Method
    {
        public int? Order { get; init; }
        public double? Size { get; init; }
        public SolverKind Solver { get; init; }
        public Formulation? Formulation { get; init; }
        public BasisKind Basis { get; init; }
        public SingularDisplacement Displacement { get; init; }
        public SifKind Sif { get; init; }
        public (int Stress, int Opening)? Fits { get; init; }
        public BoundaryEquation? Equation { get; init; }
        public Continuity? Elements { get; init; }
        public CrackForm? Cracks { get; init; }
        public TimeMethod? Time { get; init; }
        public TimeScheme? Scheme { get; init; }

        public Core.Method ToCore() =>
            new(
                Optional.Of(Order),
                Optional.Of(Size),
                Pick(Solver, Core.SolverKind.Auto, Core.SolverKind.Dense, Core.SolverKind.Compressed),
                Maybe(Formulation, Core.Formulation.Galerkin, Core.Formulation.Collocation, Core.Formulation.StressFunction),
                Pick(Basis, Core.BasisKind.Lagrange, Core.BasisKind.LinearPatch, Core.BasisKind.SmoothDisc, Core.BasisKind.Chebyshev,
                    Core.BasisKind.NewVariableOrder(Pick(Displacement, Core.Profile.Singular, Core.Profile.Coupled, Core.Profile.Plain))),
                Fits is var (stress, opening) ? Core.Sif.NewFitted(stress, opening)
                    : Pick(Sif, Core.Sif.Opening, Core.Sif.Opening, Core.Sif.Closure),
                Maybe(Equation, Core.Equation.Displacement, Core.Equation.Traction),
                Maybe(Elements, Core.Elements.Continuous, Core.Elements.Discontinuous),
                Maybe(Cracks, Core.CrackForm.Jump, Core.CrackForm.Dual),
                Maybe(Time, Core.Integrator.Convolution, Core.Integrator.Marching, Core.Integrator.Fourier, Core.Integrator.Durbin),
                Maybe(Scheme, Core.Stepper.NewRadau(2), Core.Stepper.NewRadau(3), Core.Stepper.Bdf2)
            );

        /// <summary>The cases are in the order of the members of the enumeration.</summary>
        public static T Pick<T>(Enum choice, params T[] cases) => cases[(int)(object)choice];

        private static Microsoft.FSharp.Core.FSharpOption<T>? Maybe<T>(Enum? choice, params T[] cases) =>
            choice is null ? null : new(Pick(choice, cases));
    }
}

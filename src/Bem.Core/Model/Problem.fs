namespace Bem.Core

open System

/// A value that may vary from point to point.
type internal Field = Func<Vec3, float>

/// A part of the boundary.
[<NoEquality; NoComparison>]
type internal Selection =
    {
        /// Names of faces, plain or as body.face. Empty for the whole boundary.
        Faces: string[]
        /// Keeps only the points at which it holds.
        Where: Func<Vec3, bool> option
    }

[<RequireQualifiedAccess>]
type internal WaveKind =
    | P
    | SV
    | SH

/// An incident plane wave. `Stress` is its traction on the plane across its way.
[<NoEquality; NoComparison>]
type internal Wave =
    {
        Kind: WaveKind
        Direction: Vec3
        Stress: float
        Origin: Vec3 option
        Polarisation: Vec3 option
    }

/// A condition on a piezoelectric solid.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Electric =
    | Potential of on: Selection * potential: Field
    /// The free charge on a unit of the surface, which is minus the electric displacement along the outward normal.
    | Charge of on: Selection * charge: Field
    /// The electric displacement at infinity.
    | Remote of flux: Vec3
    /// That of the uncracked body, where the crack lies.
    | OnCrack of crack: string * x: Field * y: Field

/// A load or a support. Vectors have one entry for each component: three in 3D, two in the plane, one in antiplane.
/// A stress has six, in the order xx, yy, zz, yz, xz, xy.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Condition =
    | Traction of on: Selection * components: Field[]
    /// Positive pushes on the material.
    | Pressure of on: Selection * pressure: Field
    /// None leaves a component free.
    | Displacement of on: Selection * components: Field option[]
    /// No normal displacement and no shear.
    | Symmetry of on: Selection
    /// Positive opens.
    | CrackPressure of crack: string * pressure: Field
    /// What the uncracked body carries where the crack lies.
    | CrackStress of crack: string * stress: Field[]
    /// The same, from scattered points.
    | CrackCloud of crack: string * stress: StressCloud
    | Remote of stress: Sym3
    | Wave of Wave
    /// On a plate, a force along z on each unit of its surface.
    | Load of load: Field
    /// On a plate, no deflection and no rotation along the edge.
    | Hinge of on: Selection
    | Electric of Electric

[<NoEquality; NoComparison>]
type internal Probe = { Name: string; Position: Vec3 }

[<RequireQualifiedAccess>]
type internal SolverKind =
    | Auto
    | Dense
    | Compressed

[<RequireQualifiedAccess>]
type internal Formulation =
    | Galerkin
    | Collocation
    | StressFunction

/// How the displacement goes on an element of variable order, beside a polynomial.
[<RequireQualifiedAccess>]
type internal Profile =
    /// With singular terms of its own, in place of its highest power.
    | Singular
    /// With the singular terms of the traction's intensities.
    | Coupled
    | Plain

[<RequireQualifiedAccess>]
type internal BasisKind =
    | Lagrange
    | LinearPatch
    | SmoothDisc
    | Chebyshev
    | VariableOrder of Profile

    /// Whether it lives on the elements of the mesh, which refinement may then shrink.
    member basis.IsLocal: bool = basis.IsLagrange || basis.IsVariableOrder

/// The elements of the faces, under collocation.
[<RequireQualifiedAccess>]
type internal Elements =
    /// Wherever they can be.
    | Continuous
    | Discontinuous

/// The unknowns of a crack, under collocation.
[<RequireQualifiedAccess>]
type internal CrackForm =
    | Jump
    /// The jump and the mean of the two faces.
    | Dual

[<RequireQualifiedAccess>]
type internal Integrator =
    | Convolution
    | Marching
    | Fourier
    | Durbin

/// What only a dynamic analysis asks of a material.
type internal Inertia =
    {
        Density: float option
        /// The ratio to critical damping.
        Damping: float
    }

module internal Inertia =
    let none: Inertia = { Density = None; Damping = 0.0 }

/// What is None is left to Bem.
[<NoEquality; NoComparison>]
type internal Method =
    {
        /// The degree of the basis. None lets refinement raise it.
        Order: int option
        /// A fixed element size, which turns refinement off.
        Size: float option
        Solver: SolverKind
        Formulation: Formulation option
        Basis: BasisKind
        Sif: Sif
        /// On the faces, under collocation.
        Equation: Equation option
        Elements: Elements option
        CrackForm: CrackForm option
        Time: Integrator option
        Stepper: Stepper option
    }

module internal Method =
    let standard: Method =
        {
            Order = None
            Size = None
            Solver = SolverKind.Auto
            Formulation = None
            Basis = BasisKind.Lagrange
            Sif = Sif.Opening
            Equation = None
            Elements = None
            CrackForm = None
            Time = None
            Stepper = None
        }

/// A body with its material. Its part has no cracks.
[<NoEquality; NoComparison>]
type internal Body = { MaterialName: string; Material: Elasticity; Inertia: Inertia; Part: Part }

/// A problem, in any consistent units.
///
/// Failures point into it with the keys of a model file: ["materials"; MaterialName; "poisson"], ["bodies"; name],
/// ["bodies"; name; "holes"; name], ["cracks"; name], ["conditions"; index; "face"], ["probes"; name], ["accuracy"],
/// ["method"; "order"]. The index counts the entries of Conditions.
[<NoEquality; NoComparison>]
type internal Problem =
    {
        Setting: Setting
        MaterialName: string
        Material: Elasticity
        /// The first body, with the cracks of all. No other can be infinite.
        Part: Part
        /// The bodies that are bonded to it, or to each other.
        Others: Body[]
        /// The cracks whose faces have one potential.
        Permeable: string[]
        Conditions: Condition[]
        Probes: Probe[]
        Accuracy: float
        Method: Method
        Analysis: Analysis
        /// The places in Conditions of those that stay out of the fatigue cycle.
        Steady: int[]
        Inertia: Inertia
        /// Factors in time, each with the place of its condition.
        Histories: (int * Signal)[]
    }

module internal Problem =
    let bodies (problem: Problem) : Body[] =
        let first: Body =
            {
                MaterialName = problem.MaterialName
                Material = problem.Material
                Inertia = problem.Inertia
                Part = { problem.Part with Cracks = [||] }
            }

        Array.append [| first |] problem.Others

    let withBodies (bodies: Body[]) (problem: Problem) : Problem =
        { problem with
            MaterialName = bodies[0].MaterialName
            Material = bodies[0].Material
            Inertia = bodies[0].Inertia
            Part = { bodies[0].Part with Cracks = problem.Part.Cracks }
            Others = bodies[1..]
        }

    let private hasLaw (test: Anisotropy -> bool) (problem: Problem) : bool =
        bodies problem |> Array.exists (fun body -> body.Material.IsAnisotropic && test body.Material.Law)

    let isPiezoelectric (problem: Problem) : bool = hasLaw _.IsPiezoelectric problem

    /// Whether plane strain comes with a displacement along z.
    let warps (problem: Problem) : bool = problem.Setting.IsPlaneStrain && hasLaw Anisotropy.warps problem

    /// The first thing in a problem that collocation alone can do, in the words of a model file.
    let needsCollocation (problem: Problem) : string option =
        let own = problem.Method

        [
            problem.Setting.IsAxisymmetric, "space: axisymmetric"
            problem.Setting.IsPlate, "space: plate"
            own.Basis.IsLinearPatch, "basis: linear-patch"
            own.Basis.IsSmoothDisc, "basis: smooth-disc"
            own.Sif.IsFitted, "fits"
            own.Equation.IsSome, "equation"
            own.Elements.IsSome, "elements"
            own.CrackForm.IsSome, "cracks"
        ]
        |> List.tryFind fst
        |> Option.map (fun (_, words) -> $"\"{words}\"")

    let usesStressFunction (problem: Problem) : bool = problem.Method.Formulation = Some Formulation.StressFunction

    let collocates (problem: Problem) : bool =
        problem.Method.Formulation = Some Formulation.Collocation
        || usesStressFunction problem
        || (needsCollocation problem).IsSome

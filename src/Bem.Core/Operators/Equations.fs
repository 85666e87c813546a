namespace Bem.Core

/// A problem on a space.
[<NoEquality; NoComparison>]
type internal Equations =
    {
        Medium: Medium
        /// The relative error of the integrals.
        Tolerance: float
        Sif: Sif
        Space: Space
        Data: BoundaryData
        Unknowns: Unknowns
    }

/// Equations that are ready to be solved.
[<NoEquality; NoComparison>]
type internal Prepared =
    {
        Load: float[]
        /// Solves for a right-hand side, with the number of iterations if it takes any. It keeps the matrix alive.
        Respond: float[] -> float[] * int option
        /// Solves to a few digits.
        Sketch: float[] -> float[]
        Patches: Patch[]
        Loose: LooseShell[]
    }

/// What the solvers share.
module internal Equations =
    /// An infinite plane cannot carry a net force, so its supports take up all of it; in exchange it is free to translate
    /// far away, in these directions.
    let drifts (equations: Equations) : float[][] =
        let mesh = equations.Space.Mesh

        if mesh.Dimension = 2 && not (Mesh.isFinite mesh) && Setting.isCartesian equations.Medium.Setting then
            Small.extend 1e-6 [||] (Array.concat equations.Data.Held)
        else
            [||]

    /// The factor on each unknown in the net force along a direction, and last that of the given tractions.
    let resultant (space: Space) (unknowns: Unknowns) (direction: float[]) : float[] =
        let weights = Array.zeroCreate (unknowns.Count + 1)

        for index in 0 .. space.Elements.Length - 1 do
            let element = space.Elements[index]

            for s in Element.rule element 0 do
                let functions = Basis.evaluate element.Traction s.U s.V

                for slot in unknowns.TractionSlots[index] do
                    weights[slot.Unknown] <-
                        weights[slot.Unknown]
                        + s.Weight * slot.Factor * functions[3 * slot.Function] * direction[slot.Component]

        weights

    /// The unknowns with no net force on an infinite plane, and the translation that comes with them.
    let withoutNetForce
        (components: int)
        (directions: float[][], resultants: float[][])
        (respond: float[] -> float[])
        (values: float[])
        : float[] * float[] =
        let responses = resultants |> Array.map (fun weights -> respond weights[.. values.Length - 1])

        let amounts =
            Small.solve
                (resultants
                 |> Array.map (fun weights -> responses |> Array.map (fun response -> Small.dot response weights)))
                (resultants |> Array.map (fun weights -> -(Small.dot values weights) - Array.last weights))

        Array.fold2 Small.addScaled values amounts responses,
        Array.fold2 Small.addScaled (Array.zeroCreate components) amounts directions

    /// For each of `order` columns, the factor that puts an unknown traction in units of the displacement that it causes.
    /// Pivots can then be compared.
    let scales (equations: Equations) (order: int) : float[] =
        let found, modulus = Array.create order 1.0, Medium.stiffness equations.Medium

        for element, slots in Array.zip equations.Space.Elements equations.Unknowns.TractionSlots do
            for slot in slots |> Array.filter (fun slot -> slot.Unknown < equations.Unknowns.Tractions) do
                found[slot.Unknown] <-
                    if element.Cell.Shape.IsSegment then modulus else modulus * Vec3.extent element.Offsets

        found

    /// Refuses a solve that needs more bytes than there is room for.
    let requireRoom (path: string list) (room: int64) (unknowns: int) (bytes: int64) : unit =
        let gigabytes (count: int64) = Fail.number (float count / 1e9) + " GB"

        if bytes > room then
            Fail.stop
                TooLarge
                path
                ($"The problem is too large: {unknowns} unknowns need about {gigabytes bytes} of memory, and "
                 + $"{gigabytes room} can be used. Use larger elements, a lower order or a coarser mesh file.")

    let requireRegular (factors: 'Factors option) : 'Factors =
        factors
        |> Option.defaultWith (fun () ->
            Fail.stop
                SolveFailed
                []
                "The equations are singular: a part of the body may be cut loose, or be too slender for its mesh. Try a smaller method.size.")

    let requireFinite (values: float[]) : float[] =
        if not (Array.forall System.Double.IsFinite values) then
            Fail.stop
                SolveFailed
                []
                "The solution is not finite. Check the sizes of the loads and of the elastic constants."

        values

    /// The field of the values of the unknowns and of a drift, with the motions of its loose cavities put right.
    let field
        (machine: Machine)
        (equations: Equations)
        (patches: Patch[], loose: LooseShell[])
        (values: float[], drift: float[])
        : Potential =
        let space, unknowns = equations.Space, equations.Unknowns

        // Fields near an element are more singular than the Galerkin integrals, and have no second integral to smooth them.
        let potential: Potential =
            {
                Medium = equations.Medium
                Space = space
                Densities = Unknowns.densities space unknowns 1.0 values
                Means = Map.empty
                Sif = equations.Sif
                Drift = drift
                Tolerance = Regular.tolerance (1e-3 * equations.Tolerance)
                Patches = patches
            }

        let cavities = loose |> Array.filter (fun shell -> shell.Shell > 0)
        let corrected = RigidMotion.recover machine potential unknowns cavities values |> requireFinite
        { potential with Densities = Unknowns.densities space unknowns 1.0 corrected }

    /// The field of the load, and the iterations that it took.
    let solve (machine: Machine) (equations: Equations) (prepared: Prepared) : Potential * int option =
        let plain, iterations = prepared.Respond prepared.Load
        let directions = drifts equations
        let resultants = Array.map (resultant equations.Space equations.Unknowns) directions

        withoutNetForce equations.Unknowns.Components (directions, resultants) (prepared.Respond >> fst) plain
        |> field machine equations (prepared.Patches, prepared.Loose),
        iterations

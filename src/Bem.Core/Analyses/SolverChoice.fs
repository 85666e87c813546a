namespace Bem.Core

/// What the time and the memory of a solve depend on.
type internal Effort =
    {
        Unknowns: int
        /// The highest of any element.
        Order: int
        /// As Refinement.stoutness gives it.
        Stoutness: float
        /// As in `Fidelity`.
        Detail: float
        /// The extent of the model over that.
        Spread: float
    }

/// Chooses between the dense and the compressed solver, and tells what they need.
module internal SolverChoice =
    /// The length over which results are read: the extent of the smallest crack, or the size of what lies at a probe.
    let private smallestFeature (problem: Problem) (mesh: Mesh) : float =
        let cracks =
            mesh.Cells
            |> Array.filter _.Owner.IsOnCrack
            |> Array.groupBy _.Owner
            |> Array.map (snd >> Array.collect Cell.corners >> Vec3.extent)

        let cells = lazy (mesh.Cells |> Array.map (fun cell -> Cell.centre cell, Cell.size cell))

        let around (probe: Probe) =
            cells.Value
            |> Array.fold
                (fun least (centre, size) -> min least (max size (Vec3.distance centre probe.Position)))
                infinity

        Array.append cracks (Array.map around problem.Probes) |> Array.fold min infinity

    let effort (problem: Problem) (mesh: Mesh) (order: int) (unknowns: int) : Effort =
        let detail = 2.0 * smallestFeature problem mesh

        {
            Unknowns = unknowns
            Order = order
            Stoutness = Refinement.stoutness mesh
            Detail = detail
            Spread = Mesh.extent mesh / detail
        }

    let private isSlender (effort: Effort) : bool = effort.Stoutness < 0.01

    /// The memory of a dense solve: the matrix, and a generous allowance for the rest.
    let denseBytes (unknowns: int) : int64 = Matrix.bytes unknowns + 20_000L * int64 unknowns

    let private denseRoom (machine: Machine) : int64 = min machine.Memory (denseBytes Matrix.largestOrder)

    let private compressedBytes (problem: Problem) (effort: Effort) : int64 =
        let functions = if problem.Setting = Solid3D then (effort.Order + 1) * (effort.Order + 2) / 2 else 2
        IterativeSolver.bytes (isSlender effort) functions effort.Unknowns

    /// Compares the times for an unknown, beyond the near pairs that both solvers integrate. A dense solve has its factors
    /// and its far pairs. A compressed one takes longer on a slender body and with a small flaw, and twice as long with the
    /// weight functions of adaptive orders. Growth reuses half of a dense solve. The constants are fitted to measured runs.
    let private isFaster (problem: Problem) (effort: Effort) : bool =
        let n = float effort.Unknowns
        let pairs, iteration = if problem.Setting = Solid3D then 8e3, 9e7 else 2e3, 2e7
        let hasFaces = problem.Part.Outline.IsSome || problem.Part.Holes.Length > 0
        let twice (holds: bool) = if holds then 2.0 else 1.0
        let shape = effort.Stoutness ** -0.4 * max 1.0 (0.2 * effort.Spread) ** 0.2

        iteration * shape * twice (Orders.adapts problem && hasFaces) <
            n * (n + pairs) / twice problem.Analysis.IsGrowth

    let compresses (machine: Machine) (problem: Problem) (effort: Effort) : bool =
        let dense, compressed = denseBytes effort.Unknowns, compressedBytes problem effort

        match problem.Method.Solver with
        | _ when
            Problem.collocates problem
            || problem.Analysis.IsDynamic
            || problem.Setting.IsPiezoelectric
            || problem.Method.Basis.IsVariableOrder
            ->
            false
        | SolverKind.Dense -> false
        | SolverKind.Compressed -> true
        | SolverKind.Auto when max dense compressed <= denseRoom machine -> isFaster problem effort
        | SolverKind.Auto -> compressed < dense || effort.Unknowns > Matrix.largestOrder

    /// About the memory of a solve.
    let bytes (machine: Machine) (problem: Problem) (effort: Effort) : int64 =
        if compresses machine problem effort then compressedBytes problem effort
        elif problem.Analysis.IsDynamic then Spectral.bytes effort.Unknowns effort.Unknowns
        else denseBytes effort.Unknowns

    let requireRoom (machine: Machine) (problem: Problem) (effort: Effort) : unit =
        Equations.requireRoom
            (if problem.Method.Size.IsSome then [ "method"; "size" ] else [])
            (if compresses machine problem effort then machine.Memory else denseRoom machine)
            effort.Unknowns
            (bytes machine problem effort)

    /// The relative error of K that compression is allowed. It tightens with the order, so that the change between solves
    /// shows it too. In 2D it costs little to match the integrals.
    let allowance (problem: Problem) (level: Level) : float =
        let share = 0.05 * problem.Accuracy / pown 2.0 (max 0 (level.Order - 2))
        max 1e-12 (if problem.Setting = Solid3D then share else min share level.Tolerance)

    /// Equations that turn to the dense solver, for good, when the compressed one fails.
    let withFallback (compress: unit -> Prepared) (dense: Lazy<Prepared>) : Prepared =
        let attempt (first: unit -> 'Result) (second: Prepared -> 'Result) =
            match (if dense.IsValueCreated then None else Some(Fail.catch first)) with
            | Some(Ok result) -> result
            | Some(Error failure) when failure.Kind <> SolveFailed -> raise (RefusalException failure)
            | _ -> second dense.Value

        let prepared = attempt compress id

        { prepared with
            Respond = fun load -> attempt (fun () -> prepared.Respond load) (fun other -> other.Respond load)
            Sketch = fun load -> attempt (fun () -> prepared.Sketch load) (fun other -> other.Sketch load)
        }

    let prepare (machine: Machine) (problem: Problem) (level: Level) (equations: Equations) : Prepared =
        let own = effort problem equations.Space.Mesh level.Order equations.Unknowns.Count

        let compress () =
            let fidelity = { Tolerance = max 1e-12 (own.Stoutness * allowance problem level); Detail = own.Detail }

            IterativeSolver.prepare machine { Fidelity = fidelity; IsSlender = isSlender own } equations

        if not (compresses machine problem own) then
            DirectSolver.factorise machine equations
        elif
            problem.Method.Solver.IsAuto
            && denseBytes own.Unknowns + compressedBytes problem own <= denseRoom machine
        then
            withFallback compress (lazy (DirectSolver.factorise machine equations))
        else
            compress ()

namespace Bem.Core

/// How the equations of a level come about.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Technique =
    | Galerkin
    | Collocation
    /// Collocation on the triangles that the cracks are cut into.
    | Patches of LinearPatch.Triangulation * Equations
    | OneElement of Disc
    /// Galerkin, restricted to a series of Chebyshev.
    | Series

/// A problem at one level, ready to be assembled.
[<NoEquality; NoComparison>]
type internal Discrete =
    {
        Level: Level
        Technique: Technique
        /// The space that results are read on. For Galerkin and collocation, it is solved on as well.
        Equations: Equations
        /// The elements that are no finer than in the solve before.
        Kept: bool[]
        Loading: Loading
        Places: Place[]
        Effort: Effort
    }

    member discrete.Medium: Medium = discrete.Equations.Medium
    member discrete.Space: Space = discrete.Equations.Space
    member discrete.Data: BoundaryData = discrete.Equations.Data
    member discrete.Unknowns: Unknowns = discrete.Equations.Unknowns

module internal Discrete =
    /// Whether an element of a face keeps its continuity under collocation.
    let private isContinuous (problem: Problem) (loading: Loading) (index: int) : bool =
        Setting.isCartesian problem.Setting
        && problem.Method.Elements <> Some Elements.Discontinuous
        && problem.Method.Equation <> Some Equation.Traction
        && loading.Cells[index].Holds.Length = 0

    let private pose (problem: Problem) (level: Level) (loading: Loading) (space: Space) : Equations =
        let medium =
            Media.createFor level.Tolerance problem.Setting problem.Material (10.0 * Mesh.extent space.Mesh)

        let data = Projection.boundaryData medium space loading

        {
            Medium = medium
            Tolerance = Media.sharpen problem.Setting problem.Material level.Tolerance
            Sif = problem.Method.Sif
            Space = space
            Data = data
            Unknowns = Unknowns.number medium.Axes space data
        }

    let private patches (problem: Problem) (level: Level) (mesh: Mesh) : Technique =
        let cracks = mesh.Cells |> Array.filter _.Owner.IsOnCrack
        let largest = cracks |> Array.map Cell.size |> Array.max

        let cuts =
            problem.Method.Size
            |> Option.fold (fun _ size -> max 3.0 (ceil (largest / size))) (round (1.0 / level.Density.Scale))

        Density.limit level.Density (float cracks.Length * cuts * cuts)
        let cut = LinearPatch.triangulate (int cuts) mesh
        let loading = Loading.resolve problem cut.Mesh

        Technique.Patches(
            cut,
            LinearPatch.space level.Order (isContinuous problem loading) cut |> pose problem level loading
        )

    /// Puts the functions and the conditions of a problem on a mesh, with the orders that `choose` gives. `disc` is the
    /// shape of a crack that is to be one element.
    let createBy
        (choose: Mesh -> Loading -> Orders)
        (disc: Disc option)
        (problem: Problem)
        (level: Level)
        (mesh: Mesh)
        : Discrete =
        let loading = Loading.resolve problem mesh
        let orders = choose mesh loading
        let continuous = Space.graded orders.OfCells mesh

        let technique =
            match disc with
            | Some own -> Technique.OneElement own
            | None when problem.Method.Basis.IsLinearPatch -> patches problem level mesh
            | None when problem.Method.Basis.IsChebyshev -> Technique.Series
            | None -> if Problem.collocates problem then Technique.Collocation else Technique.Galerkin

        // Displacements need to agree only once their histories are applied, which an `Excitation` does.
        let posed = if problem.Analysis.IsDynamic then Excitation.supports problem mesh else loading

        let equations =
            if technique.IsGalerkin || technique.IsOneElement || technique.IsSeries then
                pose problem level posed continuous
            else
                Projection.requireUntorn (Media.create problem.Setting problem.Material 1.0) continuous posed

                Sites.create
                    problem.Method.Sif.IsFitted
                    (Sites.sharing (isContinuous problem loading, Problem.usesStressFunction problem) continuous)
                    continuous
                |> pose problem level posed

        let count =
            match technique with
            | Technique.Patches(_, fine) -> fine.Unknowns.Count
            | Technique.Series -> level.Order
            | Technique.OneElement _ -> 3 * SmoothDisc.count level.Order
            | _ -> Collocation.count (problem.Method.CrackForm = Some CrackForm.Dual) equations.Space equations.Unknowns

        let locator = lazy (Locator.create mesh.Cells)

        {
            Level = level
            Technique = technique
            Equations = equations
            Kept = orders.Kept
            Loading = loading
            Places =
                problem.Probes
                |> Array.map (fun probe -> Probes.locate problem level.Order mesh locator.Value probe)
            Effort = SolverChoice.effort problem mesh level.Order count
        }

    /// The same with the order of the level on every element.
    let create (problem: Problem) (level: Level) (mesh: Mesh) : Discrete =
        createBy (fun _ _ -> Orders.uniform level.Order mesh) None problem level mesh

    /// The fronts and probes of a solved level, as a direct solve leaves them. `field` is as for `Probes.readBy`.
    let readBy
        (field: Vec3 -> Motion)
        (machine: Machine)
        (problem: Problem)
        (discrete: Discrete)
        (potential: Potential)
        : Outcome =
        let space = discrete.Space
        let solved = { Potential = potential; Loading = discrete.Loading }

        let point (front: CrackFront) (station: Station, flag: string option) =
            let frame, intensity = CrackFront.evaluate potential front station

            {
                Position = CrackFront.position space front station
                Frame = frame
                Intensity = intensity
                T = None
                Error = None
                Flag = flag
                Electric = None
                Oscillation = None
            }

        {
            Solved = solved
            Fronts =
                CrackFront.all space
                |> Array.map (fun front ->
                    front,
                    {
                        Crack = problem.Part.Cracks[front.Crack].Name
                        Points = CrackFront.stations space front |> Array.map (point front)
                        IsClosed = front.IsClosed
                        Scale = 0.0
                        Reference = None
                    })
            Iterations = None
            Tolerance = discrete.Level.Tolerance
            Shares = [||]
            Unrefined = 0.0
            Readings =
                Array.zip problem.Probes discrete.Places
                |> Machine.map machine (fun (probe, place) -> Probes.readBy field solved probe place)
            Corners = [||]
            Places = discrete.Places
            FrontChanges = [||]
            ProbeChanges = [||]
        }

    let read (machine: Machine) (problem: Problem) (discrete: Discrete) (potential: Potential) : Outcome =
        readBy (Potential.at potential) machine problem discrete potential

    /// Its size, with no results.
    let pass (discrete: Discrete) : Pass =
        {
            Order = if discrete.Technique.IsPatches then 1 else discrete.Level.Order
            Elements =
                match discrete.Technique with
                | Technique.Patches(cut, _) -> cut.Mesh.Cells.Length
                | Technique.OneElement _
                | Technique.Series -> 1
                | _ -> Mesh.originals discrete.Space.Mesh
            Unknowns = discrete.Effort.Unknowns
            Iterations = None
            Error = None
        }

    /// Solves the prepared Galerkin equations of a level, and evaluates its fronts and probes.
    let evaluate
        (machine: Machine)
        (problem: Problem)
        (discrete: Discrete)
        (equations: Equations)
        (prepared: Prepared)
        : Outcome =
        let potential, iterations = Equations.solve machine equations prepared
        let outcome = read machine problem discrete potential

        let shares =
            if Orders.adapts problem && discrete.Space.Mesh.Faces.Length > 0 then
                let scale = Estimate.frontScale outcome.Solved

                let fronts = outcome.Fronts |> Array.map (fun both -> fst both, scale both)

                Sensitivity.parts
                |> Machine.map machine (Sensitivity.frontLoad potential discrete.Unknowns fronts >> prepared.Sketch)
                |> Sensitivity.shares machine potential discrete.Unknowns
            else
                [||]

        { outcome with
            Iterations = iterations
            Tolerance =
                outcome.Tolerance
                + (if iterations.IsSome then SolverChoice.allowance problem discrete.Level else 0.0)
            Shares = shares
            Unrefined = shares |> Array.mapi (fun i share -> if discrete.Kept[i] then share else 0.0) |> Array.sum
        }

    let scheme (problem: Problem) : Scheme =
        {
            Equation = defaultArg problem.Method.Equation Equation.Displacement
            IsDual = problem.Method.CrackForm = Some CrackForm.Dual
            Patch = fun _ -> [||]
            Cracks = None
        }

    let solve (machine: Machine) (problem: Problem) (discrete: Discrete) : Outcome =
        let own, read = discrete.Equations, read machine problem discrete

        match discrete.Technique with
        | Technique.Series
        | Technique.Galerkin ->
            SolverChoice.prepare machine problem discrete.Level own |> evaluate machine problem discrete own
        | Technique.Collocation when Problem.usesStressFunction problem ->
            let cracks =
                StressFunction.constants own.Space,
                StressFunction.rows machine (Loading.disturbance discrete.Loading) own

            Collocation.solve machine { scheme problem with Cracks = Some cracks } own |> read
        | Technique.Collocation -> Collocation.solve machine (scheme problem) own |> read
        | Technique.Patches(cut, fine) ->
            Collocation.solve machine { scheme problem with Patch = LinearPatch.patches fine.Medium fine.Space } fine
            |> LinearPatch.correlate cut own.Space
            |> read
        | Technique.OneElement disc ->
            SmoothDisc.solve machine disc discrete.Level.Order (Loading.disturbance discrete.Loading 0) own
            |> read

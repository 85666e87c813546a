namespace Bem.Core

/// A checked problem with its levels. A level is discretised in view of the solve before.
[<NoEquality; NoComparison>]
type internal Study =
    {
        Levels: Level list
        Discretise: Outcome option -> Level -> Discrete
        Warnings: string list
    }

module internal Study =
    /// Finishes the meshes of a part for its problem.
    let finishing (problem: Problem) (ofPart: Density -> Mesh) : Density -> Mesh =
        // Waves leave through the open ends of the infinite elements.
        let opened (mesh: Mesh) =
            if problem.Analysis.IsDynamic then
                { mesh with Cells = mesh.Cells |> Array.filter (HalfSpace.isClosing problem.Part >> not) }
            else
                mesh

        fun density ->
            if problem.Setting = Solid3D then
                opened (ofPart density)
            else
                ofPart density |> Following.conditions problem density.Layers

    let private mesher (machine: Machine) (problem: Problem) : Density -> Mesh =
        let symmetry = Picking.symmetry problem

        match problem.Setting with
        | Axisymmetric -> Meshing.prepareRevolved symmetry problem.Part
        | setting -> Meshing.prepareMirrored machine (Setting.dimension setting) symmetry (Pacing.part problem)
        |> finishing problem

    let density (problem: Problem) : Density =
        { Density.coarsest with
            Size =
                // Linear patches cut the cells of the cracks to size themselves.
                if
                    problem.Method.Basis.IsLinearPatch && problem.Part.Outline.IsNone && problem.Part.Holes.Length = 0
                then
                    None
                else
                    problem.Method.Size
            Focus =
                if (problem.Part.Cracks.Length = 0 && not problem.Analysis.IsDynamic) || problem.Setting <> Solid3D then
                    problem.Probes |> Array.map _.Position
                else
                    [||]
            Zones = Picking.zones problem
            Regime = Picking.regime problem
            IsLocal = problem.Analysis.IsGrowth
            IsDeep = problem.Method.Basis.IsVariableOrder
            IsEven = problem.Method.Sif.IsFitted
            Layer =
                match problem.Setting with
                | Plate h -> 0.5 * h
                | _ -> infinity
        }

    /// The shape of a crack that is to be one element, with a mesh of exactly that shape to read results on.
    let private asDisc (machine: Machine) (problem: Problem) (given: Mesh) : Disc * Mesh =
        match problem.Part.Cracks[0] with
        | { Shape = Flaw.Ellipse(centre, normal, axis, a, b) } -> Disc.ofEllipse centre normal axis a b, given
        | crack ->
            let disc, miss = Disc.fit given.Cells

            if not (miss <= 0.01) then
                Fail.refuse
                    [ "method"; "basis" ]
                    ($"\"basis: smooth-disc\" does not go with crack \"{crack.Name}\", whose mesh is no circle and no spherical cap. "
                     + "The nearest is \"basis: lagrange\".")

            let flat =
                { problem with
                    Part = { problem.Part with Cracks = [| { crack with Shape = Disc.flat disc } |] }
                }

            let notes =
                [
                    if miss > 0.1 * problem.Accuracy then
                        $"Crack \"{crack.Name}\" is solved as a circle or a spherical cap, from which its mesh departs by "
                        + $"{Fail.number (100.0 * miss)}%% of its radius. The error estimate does not cover that."
                ]

            disc, { Disc.lift disc (mesher machine flat (density flat)) with Notes = notes }

    /// Whether a level is on the coarsest mesh.
    let isCoarsest (problem: Problem) (level: Level) : bool =
        not problem.Analysis.IsDynamic
        && (not problem.Method.Basis.IsLocal || (level.Density.Scale = 1.0 && level.Density.Layers = 0))

    /// The levels of a problem whose bodies have these problems and these coarsest meshes.
    let levels (problem: Problem) (bodies: (Problem * Mesh)[]) : Level list =
        let meshes = Array.map snd bodies

        (if problem.Analysis.IsDynamic then
             Pacing.levels problem (density problem) bodies
         else
             Refinement.levels problem (density problem) (Array.sumBy Mesh.originals meshes))
        |> List.map (Refinement.forSlenderness (Array.minBy Refinement.stoutness meshes))

    /// Puts a problem on a mesh, if it fits in memory. `adapts` is as `Orders.adapts`.
    let discretise
        (machine: Machine)
        (problem: Problem, adapts: bool, disc: Disc option)
        (previous: Outcome option)
        (level: Level)
        (mesh: Mesh)
        : Discrete =
        let choose (mesh: Mesh) (loading: Loading) =
            let orders = Orders.choose (problem, adapts) previous level.Order mesh loading
            // Every cell brings at least this many nodes, which spares building the space of a hopeless mesh.
            let nodes =
                Array.sumBy (fun order -> pown order (mesh.Dimension - 1)) orders.OfCells[.. Mesh.originals mesh - 1]

            (Setting.axes problem.Setting).Length * nodes / (mesh.Dimension - 1)
            |> SolverChoice.effort problem mesh level.Order
            |> SolverChoice.requireRoom machine problem

            orders

        let discrete = Discrete.createBy choose disc problem level mesh
        SolverChoice.requireRoom machine problem discrete.Effort
        discrete

    let plan (machine: Machine) (problem: Problem) : Study =
        Validation.check problem
        let mesher, density = mesher machine problem, density problem
        let given = mesher density
        Combinations.checkMesh problem given

        let disc, coarsest =
            if problem.Method.Basis.IsSmoothDisc then
                let own, mesh = asDisc machine problem given
                Some own, mesh
            else
                None, given

        let medium = Media.create problem.Setting problem.Material 1.0

        if Problem.usesStressFunction problem && problem.Part.Cracks.Length > 0 then
            Balance.requireClosed problem medium coarsest (Loading.resolve problem coarsest)

        let discretise (previous: Outcome option) (level: Level) =
            machine.Progress.Invoke("meshing", 0.0)

            (if isCoarsest problem level then coarsest else mesher level.Density)
            |> discretise machine (problem, Orders.adapts problem, disc) previous level

        {
            Levels = levels problem [| problem, coarsest |]
            Warnings =
                coarsest.Notes
                @ (if problem.Analysis.IsDynamic then
                       []
                   else
                       Balance.check medium [| coarsest, Loading.resolve problem coarsest |])
                @ Coverage.warnings problem coarsest
            Discretise = discretise
        }

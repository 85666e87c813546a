namespace Bem.Core

/// All the bodies of a problem at one level.
[<NoEquality; NoComparison>]
type internal Stack =
    {
        Bodies: Discrete[]
        /// The fronts on interfaces, with the taps of each of their posts.
        Gauges: (InterfaceFront * Tap[][])[]
        /// As `Gauge.finder`.
        Find: int -> Vec3 -> Foot
    }

/// A checked problem of one body or of several, with its levels.
[<NoEquality; NoComparison>]
type internal Composite =
    {
        /// The problem of each body.
        Members: Problem[]
        Levels: Level list
        Discretise: Outcome[] option -> Level -> Stack
        /// As `Orders.adapts`, for the whole.
        Adapts: bool
        /// All the cracks, as the model gives them.
        Cracks: Crack[]
        Debonds: Debond[]
        /// As in a `Layup`.
        Probes: (int * int)[][]
        Warnings: string list
    }

module internal Stack =
    let pass (stack: Stack) : Pass =
        let all = Array.map Discrete.pass stack.Bodies

        { all[0] with
            Elements = all |> Array.sumBy _.Elements
            Unknowns = all |> Array.sumBy _.Unknowns
        }

    /// About the memory of a solve. Bonded bodies are assembled one by one, beside the matrix of the whole.
    let bytes (machine: Machine) (problem: Problem) (stack: Stack) : int64 =
        let sizes = stack.Bodies |> Array.map _.Effort.Unknowns

        SolverChoice.bytes machine problem { stack.Bodies[0].Effort with Unknowns = Array.sum sizes }
        + (if sizes.Length > 1 then Matrix.bytes (Array.max sizes) else 0L)

    /// The displacement of a face, with that of the ambient field.
    let displacement (solved: Solved) (foot: Foot) : float[] =
        let potential = solved.Potential

        let ambient, _ =
            Loading.ambient solved.Loading (potential.Space.Mesh.Cells[foot.Index].Map foot.U foot.V)

        Small.addScaled
            (Potential.density potential foot.Index foot.U foot.V)
            1.0
            (Medium.toComponents potential.Medium ambient)

    /// Adds the fronts on interfaces to the outcome of the first body.
    let gauge (stack: Stack) (outcomes: Outcome[]) : Outcome[] =
        let point (post: Post) (taps: Tap[]) =
            let intensity, oscillation =
                taps
                |> Array.map (fun tap -> Small.apply tap.Weight (displacement outcomes[tap.Body].Solved tap.Foot))
                |> Array.reduce (Array.map2 (+))
                |> Gauge.intensity outcomes[0].Solved.Potential.Medium post

            {
                Position = post.Position
                Frame = post.Frame
                Intensity = intensity
                T = None
                Error = None
                Flag = post.Flag
                Electric = None
                Oscillation = Some oscillation
            }

        let front (own: InterfaceFront, taps: Tap[][]) : CrackFront * Front =
            { Crack = -1; Elements = [||]; IsClosed = own.IsClosed },
            {
                Crack = own.Crack
                Points = Array.map2 point own.Posts taps
                IsClosed = own.IsClosed
                Scale = 0.0
                Reference = Some own.Reference
            }

        Array.updateAt
            0
            { outcomes[0] with
                Fronts = Array.append outcomes[0].Fronts (Array.map front stack.Gauges)
            }
            outcomes

module internal Composite =
    let private single (machine: Machine) (problem: Problem) : Composite =
        let study = Study.plan machine problem

        {
            Members = [| problem |]
            Levels = study.Levels
            Discretise =
                fun previous level ->
                    let own = study.Discretise (Option.map Array.head previous) level
                    { Bodies = [| own |]; Gauges = [||]; Find = Gauge.finder [| own.Space.Mesh |] }
            Adapts = Orders.adapts problem
            Cracks = problem.Part.Cracks
            Debonds = [||]
            Probes = problem.Probes |> Array.mapi (fun i _ -> [| 0, i |])
            Warnings = study.Warnings
        }

    let private bonded (machine: Machine) (problem: Problem) : Composite =
        Validation.check problem
        let layup, adapts = Layup.create machine problem, Orders.adapts problem
        let bodies = Array.zip layup.Members layup.Coarsest

        let fronts =
            Gauge.fronts
                (layup.Members |> Array.map (fun own -> Moduli.create own.Setting own.Material.Law))
                layup.Debonds
                (Study.density problem, layup.Coarsest)

        let discretise (previous: Outcome[] option) (level: Level) =
            machine.Progress.Invoke("meshing", 0.0)
            let meshes = if Study.isCoarsest problem level then layup.Coarsest else layup.Mesh level.Density
            let find = Gauge.finder meshes

            let stack =
                {
                    Bodies =
                        layup.Members
                        |> Array.mapi (fun i own ->
                            Study.discretise
                                machine
                                (own, adapts, None)
                                (Option.map (Array.item i) previous)
                                level
                                meshes[i])
                    Gauges =
                        fronts
                        |> Array.map (fun front ->
                            front,
                            front.Posts
                            |> Array.map (Gauge.taps (meshes, find) (level.Density, level.Order) front.Reference))
                    Find = find
                }

            let unknowns = (Stack.pass stack).Unknowns

            Equations.requireRoom
                (if problem.Method.Size.IsSome then [ "method"; "size" ] else [])
                (if unknowns > Matrix.largestOrder then 0L else machine.Memory)
                unknowns
                (Stack.bytes machine layup.Members[0] stack)

            stack

        {
            Members = layup.Members
            Levels = Study.levels problem bodies
            Discretise = discretise
            Adapts = adapts
            Cracks = problem.Part.Cracks
            Debonds = layup.Debonds
            Probes = layup.Probes
            Warnings =
                [
                    yield! layup.Notes

                    for own, mesh in bodies do
                        yield! mesh.Notes @ Coverage.warnings own mesh

                    if not problem.Analysis.IsDynamic then
                        yield!
                            bodies
                            |> Array.map (fun (own, mesh) -> mesh, Loading.resolve own mesh)
                            |> Balance.check (Media.create problem.Setting problem.Material 1.0)
                ]
        }

    let plan (machine: Machine) (problem: Problem) : Composite =
        if problem.Others.Length = 0 then single machine problem else bonded machine problem

namespace Bem.Core

/// The results at one time, or at one frequency.
[<NoEquality; NoComparison>]
type internal Moment =
    {
        /// The time, or the frequency in hertz.
        At: float
        /// The results, and for a frequency their imaginary parts after them. All share their passes and warnings.
        Parts: Solution[]
        /// For each part, the incident waves at each probe.
        Incident: (Vec3 * Sym3)[][]
    }

/// Transient and harmonic analysis: solves a problem at rising levels, each at all its frequencies, until the estimated
/// error of the mesh meets its accuracy.
module internal Dynamic =
    /// A solved level. Its changes and errors are None unless there was one before.
    [<NoEquality; NoComparison>]
    type private Rung =
        {
            Stack: Stack
            /// Of each body, as are the errors.
            States: State[][]
            Change: float option
            Errors: Changes[] option
            Passes: Pass list
        }

    /// A transient has surfaces at no more than so many of its steps.
    let private mostFrames: int = 100

    /// Adds the fronts on interfaces to the states of the first body.
    let private gauged (stack: Stack) (states: State[][]) : State[][] =
        let add (n: int) (state: State) =
            { state with
                Stressed = (Stack.gauge stack (states |> Array.map (fun own -> own[n].Stressed)))[0]
            }

        if stack.Gauges.Length = 0 then
            states
        else
            Array.updateAt 0 (Array.mapi add states[0]) states

    let private solve
        (crew: Crew, machine: Machine)
        (composite: Composite)
        (before: Rung option)
        (stack: Stack)
        : Rung =
        let problems, level = composite.Members, stack.Bodies[0].Level
        let ensemble = Ensemble.create machine problems stack.Bodies

        let states =
            match problems[0].Analysis with
            | Analysis.Transient clock -> States.transient (crew, machine) problems ensemble clock
            | Analysis.Harmonic frequencies -> States.harmonic (crew, machine) problems ensemble frequencies
            | _ -> [||]
            |> gauged stack

        let changes =
            before |> Option.map (fun old -> Array.map3 (Changes.between machine) problems old.States states)

        let isTransient = problems[0].Analysis.IsTransient
        let change = Option.bind (Changes.join >> Changes.worst isTransient) changes

        let factor =
            (before, change)
            ||> Option.map2 (fun old ->
                Estimate.remaining 1.0 (level.Order > old.Stack.Bodies[0].Level.Order) old.Change)
            |> Option.defaultValue 1.0

        let pass =
            { Stack.pass stack with
                Error = change |> Option.map (fun own -> factor * own + level.Tolerance)
            }

        {
            Stack = stack
            States = states
            Change = change
            Errors = changes |> Option.map (Array.map (Changes.errors isTransient (factor, level.Tolerance)))
            Passes = pass :: (before |> Option.fold (fun _ old -> old.Passes) [])
        }

    /// Returns the last rung, and why it stops short, if it does.
    let rec private climb
        (next: Rung -> Level -> Rung)
        (problem: Problem)
        (levels: Level list)
        (rung: Rung)
        : Rung * string option =
        match levels, rung.Passes |> List.map _.Error with
        | _, Some error :: _ when error <= problem.Accuracy -> rung, None
        | _, None :: _ :: _
        | [], [ None ] -> rung, None
        | [], _ -> rung, Some "the finest discretisation has been used"
        | _, Some error :: _ :: _ :: Some earlier :: _ when error > 0.8 * earlier ->
            rung, Some "refinement no longer helps"
        | level :: finer, _ ->
            match Fail.catch (fun () -> next rung level) with
            | Ok own -> climb next problem finer own
            | Error { Kind = TooLarge } -> rung, Some "a finer mesh would not fit in memory"
            | Error failure -> raise (RefusalException failure)

    let private warnings (rung: Rung, hasFronts: bool) (body: int, problem: Problem, scales: float[]) : string list =
        let states, discrete = rung.States[body], rung.Stack.Bodies[body]
        let mesh, last = discrete.Space.Mesh, (Array.last states).Stressed

        [
            yield! Pacing.warnings problem discrete.Level mesh

            if problem.Analysis.IsTransient then
                for number, scale in Array.indexed scales do
                    let overlaps (state: State) =
                        (snd state.Stressed.Fronts[number]).Points
                        |> Array.exists (fun point -> point.Flag.IsNone && point.Intensity.I < -0.05 * scale)

                    for n in states |> Array.tryFindIndex overlaps |> Option.toList do
                        $"The faces of crack \"{(snd last.Fronts[number]).Crack}\" overlap at t = {Fail.number ((Analysis.clock problem.Analysis).Value.Time n)}: K_I is negative. "
                        + "Contact between them is not modelled, so from then on its K holds only as a share of a load that opens it."

                if states.Length < 4 || Changes.unevenness states > 0.08 then
                    "The results change too fast for the time step, whose error the estimate does not cover. Use more steps."

            for probe, error in rung.Errors |> Option.fold (fun _ own -> Array.zip problem.Probes own[body].Probes) [||] do
                if error > problem.Accuracy && hasFronts then
                    Cautions.blurred probe.Name error

            yield! Cautions.ofConditions problem last
        ]

    let private solution
        (machine: Machine)
        (rung: Rung, common: Solution)
        (hasSheets: bool, n: int)
        (body: int, problem: Problem, scales: float[])
        : Solution =
        let states, discrete, errors =
            rung.States[body], rung.Stack.Bodies[body], Option.map (Array.item body) rung.Errors

        let state, mesh = states[n], discrete.Space.Mesh

        let front (number: int) (own: CrackFront, found: Front) =
            let error = errors |> Option.map (fun changes -> changes.Fronts[number][n])

            { found with
                Scale = scales[number]
                Points = found.Points |> Array.map (fun point -> { point with Error = error })
            }
            |> Rollers.pass problem state.Stressed.Solved scales[number] own
            |> Emergence.continueToSurface scales[number] own.IsClosed

        let reading (i: int) (own: Reading) =
            { own with
                Displacement = state.Moved.Readings[i].Displacement
                Jump = state.Moved.Readings[i].Jump
                Error = errors |> Option.map (fun changes -> changes.Probes[i])
            }

        let sheets (outcome: Outcome) =
            Sheets.create
                { machine with Workers = 1 }
                problem.Part
                mesh
                (min 4 discrete.Space.Order)
                (Some outcome.Solved)

        { common with
            Fronts = Array.mapi front state.Stressed.Fronts
            Readings = Array.mapi reading state.Stressed.Readings
            Sheets =
                if not hasSheets then
                    [||]
                elif obj.ReferenceEquals(state.Stressed, state.Moved) then
                    sheets state.Stressed
                else
                    Array.map2
                        (fun (own: Sheet) (moved: Sheet) -> { own with Displacements = moved.Displacements })
                        (sheets state.Stressed)
                        (sheets state.Moved)
        }

    let private moments
        (machine: Machine)
        (problem: Problem)
        (composite: Composite)
        (rung: Rung, shortfall: string option)
        : Moment[] =
        let bodies = composite.Members |> Array.mapi (fun i own -> i, own, Changes.scales rung.States[i])
        let whole = rung.States |> Array.map (Array.last >> _.Stressed) |> Merger.outcome

        let common =
            {
                Fronts = [||]
                Readings = [||]
                Corners = [||]
                Sheets = [||]
                Mirrors = rung.Stack.Bodies[0].Space.Mesh.Mirrors
                Passes = Array.ofList (List.rev rung.Passes)
                Accurate = shortfall.IsNone
                Warnings =
                    Option.toList (Option.map (Cautions.shortfall problem rung.Passes.Head.Error) shortfall)
                    @ composite.Warnings
                    @ List.collect (warnings (rung, whole.Fronts.Length > 0)) (List.ofArray bodies)
                    @ Cautions.ofGaps problem whole
                    |> List.distinct
                    |> Array.ofList
            }

        let part (hasSheets: bool) (n: int) =
            Array.map (solution machine (rung, common) (hasSheets, n)) bodies
            |> Merger.solution composite rung.Stack (Some(rung.States |> Array.map (fun own -> own[n].Moved.Solved)))

        // No wave is incident within another body than the first.
        let incident (n: int) =
            let known = rung.States[0].[n].Incident

            if problem.Conditions |> Array.exists _.IsWave then
                composite.Probes
                |> Array.map (fun places ->
                    match places[0] with
                    | 0, i -> known[i]
                    | _ -> Vec3.Zero, Sym3.zero)
            else
                [||]

        let moment (at: float, hasSheets: bool, states: int[]) =
            {
                At = at
                Parts = Array.map (part hasSheets) states
                Incident = Array.map incident states
            }

        match problem.Analysis with
        | Analysis.Transient clock ->
            let stride = (clock.Steps + mostFrames - 1) / mostFrames
            Array.init (clock.Steps + 1) (fun n -> clock.Time n, n % stride = 0 || n = clock.Steps, [| n |])
        | Analysis.Harmonic frequencies -> frequencies |> Array.mapi (fun i f -> f, true, [| 2 * i; 2 * i + 1 |])
        | _ -> [||]
        |> Machine.map machine moment

    let run (crew: Crew) (given: Machine) (problem: Problem) : Result<Moment[], Failure> =
        Fail.catch (fun () ->
            // All the processes must come to the same decisions.
            let machine = { given with Memory = int64 (Crew.least crew (min 1e18 (float given.Memory))) }
            let composite = Composite.plan machine problem

            // Two solves on much the same mesh would agree whatever their error.
            let next (rung: Rung) (level: Level) =
                let stack, last = composite.Discretise None level, rung.Passes.Head

                if level.Order = last.Order && float (Stack.pass stack).Unknowns < 1.2 * float last.Unknowns then
                    rung
                else
                    solve (crew, machine) composite (Some rung) stack

            composite.Discretise None composite.Levels.Head
            |> solve (crew, machine) composite None
            |> climb next problem composite.Levels.Tail
            |> moments machine problem composite)

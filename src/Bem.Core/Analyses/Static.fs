/// Static analysis: meshes and solves a problem at rising levels until the estimated error meets its accuracy.
module internal Bem.Core.Static

/// Solves a level, and hands something on to the next.
type Solver<'State> = 'State -> Discrete -> Outcome * 'State

/// Gives values to the points of an outcome's fronts at which the elements give no K.
let continued (problem: Problem) (outcome: Outcome) (fronts: Front[]) : Front[] =
    let scale = Estimate.frontScale outcome.Solved

    fronts
    |> Array.map2 (fun both -> Rollers.pass problem outcome.Solved (scale both) (fst both)) outcome.Fronts
    |> Array.map2 (fun both -> Emergence.continueToSurface (scale both) (fst both).IsClosed) outcome.Fronts

/// The results of a last solve, with no passes.
let private results (machine: Machine) (problem: Problem) (outcome: Outcome) : Solution =
    let space = outcome.Solved.Potential.Space

    {
        Fronts = TStress.add machine problem outcome.Solved (Estimate.scaled outcome) |> continued problem outcome
        Readings = outcome.Readings
        Corners = outcome.Corners
        Sheets = Sheets.create machine problem.Part space.Mesh space.Order (Some outcome.Solved)
        Mirrors = space.Mesh.Mirrors
        Passes = [||]
        Accurate = true
        Warnings = [||]
    }

let private conclude
    (passes: Pass[], shortfall: string option)
    (warnings: string list)
    (solution: Solution)
    : Solution =
    { solution with
        Passes = passes
        Accurate = shortfall.IsNone
        Warnings = Array.ofList (List.distinct (Option.toList shortfall @ warnings))
    }

/// Solves one body to the accuracy. The function that comes back adds what a trial of growth has no use for: T and the sheets.
let climb
    (machine: Machine)
    (problem: Problem)
    (solver: Solver<'State>)
    (state: 'State)
    : Outcome * (unit -> Solution) * 'State =
    let study = Study.plan machine problem

    let (outcome, after), passes, shortfall =
        Ladder.climb
            problem
            {
                Levels = study.Levels
                Discretise = Option.map fst >> study.Discretise
                Solve = Option.fold (fun _ -> snd) state >> solver
                Size = Discrete.pass
                Against = fun (earlier, _) (own, kept) -> Estimate.against earlier own, kept
                Verdict = fun (own, _) -> own.Iterations, Estimate.error own
                Doubt = fst >> Estimate.loadDoubt
            }

    let finish () =
        results machine problem outcome
        |> conclude (passes, shortfall) (study.Warnings @ Cautions.ofOutcome problem outcome)

    outcome, finish, after

/// The same for bodies that are solved together.
let private climbTogether (machine: Machine) (problem: Problem) : Solution =
    let composite = Composite.plan machine problem

    let (stack, outcomes), passes, shortfall =
        Ladder.climb
            problem
            {
                Levels = composite.Levels
                Discretise = Option.map snd >> composite.Discretise
                Solve = fun _ stack -> stack, Together.solve machine composite stack
                Size = Stack.pass
                Against = fun (_, earlier) (stack, own) -> stack, Array.map2 Estimate.against earlier own
                Verdict = fun (_, own) -> None, Estimate.error (Merger.outcome own)
                Doubt = snd >> Array.map Estimate.loadDoubt >> Array.max
            }

    Array.map2 (results machine) composite.Members outcomes
    |> Merger.solution composite stack (Some(outcomes |> Array.map _.Solved))
    |> conclude
        (passes, shortfall)
        (composite.Warnings
         @ Cautions.ofBodies problem (Array.zip composite.Members outcomes) (Merger.outcome outcomes))

/// Solves the cracks as they stand, whatever the analysis.
let run (machine: Machine) (given: Problem) : Result<Solution, Failure> =
    Fail.catch (fun () ->
        let problem, present = Widening.apply given

        if problem.Others.Length > 0 || (problem.Method.Basis.IsVariableOrder && not problem.Setting.IsSolid3D) then
            present (climbTogether machine problem)
        else
            let _, finish, () =
                climb machine problem (fun () discrete -> Discrete.solve machine problem discrete, ()) ()

            present (finish ()))

/// Validates and meshes, and solves nothing.
let check (machine: Machine) (given: Problem) : Result<Preview, Failure> =
    Fail.catch (fun () ->
        let composite = Composite.plan machine (fst (Widening.apply given))
        let first = composite.Discretise None composite.Levels.Head

        let stack, warnings =
            match
                composite.Levels
                |> List.tryItem 1
                |> Option.map (fun level -> Fail.catch (fun () -> composite.Discretise None level))
            with
            | Some(Ok second) -> second, []
            | Some(Error { Kind = TooLarge }) ->
                first, [ "Only the coarsest solve fits in memory, so a run will give no estimate of its error." ]
            | Some(Error failure) -> raise (RefusalException failure)
            | None -> first, []

        let bodies =
            Array.map2
                (fun (own: Problem) (discrete: Discrete) -> own.Part, discrete.Space.Mesh)
                composite.Members
                stack.Bodies

        let sheets (pick: Mesh -> Mesh) =
            bodies
            |> Array.map (fun (part, mesh) ->
                // Few cells are large, and would not look as round as they are.
                let steps = max stack.Bodies[0].Level.Order (if mesh.Cells.Length < 1200 then 4 else 1)
                Sheets.create machine part (pick mesh) steps None)

        {
            Faces =
                if bodies.Length = 1 then
                    Picking.faceNames (snd bodies[0]).Faces
                else
                    Allotment.faceNames bodies
            Sheets = sheets id |> Merger.sheets composite stack None
            MirrorSheets = sheets (fun mesh -> { mesh with Cells = mesh.Replaced; Images = [||] }) |> Array.concat
            Pass = Stack.pass stack
            Bytes = Stack.bytes machine composite.Members[0] stack
            Warnings = Array.ofList (warnings @ composite.Warnings)
        })

namespace Bem.Core

open System.Text.RegularExpressions
open System.Threading

/// A run of growth, so far.
[<NoEquality; NoComparison>]
type internal History =
    {
        /// From the initial cracks on.
        Stages: Stage[]
        /// None while the run goes on.
        Ending: Ending option
        Warnings: string[]
    }

/// Crack growth as a lazy sequence of ever longer histories.
module internal Growth =
    /// No run is meant to take more steps, or to grow a crack by a greater factor.
    let private mostSteps: int = 2000
    let private mostGrowth: float = 1e8

    /// Each warning once, whatever its numbers, with the steps that gave it unless all did.
    let private warnings (stages: Stage[]) : string[] =
        let kind (text: string) = Regex.Replace(text, "(\"[^\"]*\")|-?[0-9][0-9.E+-]*", "$1")

        stages
        |> Array.mapi (fun step stage -> stage.Solution.Warnings |> Array.map (fun text -> step, text))
        |> Array.concat
        |> Array.groupBy (snd >> kind)
        |> Array.map (fun (_, all) ->
            let step, text = all[0]

            match all |> Array.distinctBy fst |> Array.length with
            | count when count = stages.Length && all |> Array.forall (snd >> (=) text) -> text
            | 1 -> $"Step {step}: {text}"
            | count -> $"Step {step} and {count - 1} more: {text}")

    let private history (stages: Stage[]) (ending: Ending option) (notes: string list) : History =
        {
            Stages = stages
            Ending = ending
            Warnings = Array.append (Array.ofList notes) (warnings stages)
        }

    /// Adds the doubts about the law at the fastest point of a stage.
    let private doubted (regimen: Regimen) (problem: Problem) (stage: Stage) : Stage =
        let points =
            stage.Rims |> Array.collect (fun rim -> rim.Sites |> Array.map (fun site -> site.Drive, rim.Size))

        match problem.Analysis with
        | Analysis.Fatigue { Law = law; Duty = duty } when points.Length > 0 ->
            let drive, size = points |> Array.maxBy (fun (drive, size) -> regimen.Rate drive size)
            let young = 2.0 * problem.Material.Mean.Shear * (1.0 + problem.Material.Mean.Poisson)

            let doubts =
                [|
                    yield! stage.Solution.Warnings
                    if stage.Increment.Moves.Length = 0 then
                        yield! RateWarnings.units law duty young drive.Cyclic drive.Steady size |> Option.toList
                    yield! RateWarnings.table law duty drive.Cyclic drive.Steady
                    if stage.Ending.IsSome then
                        yield! RateWarnings.passes duty stage.Cycles |> Option.toList
                |]

            { stage with Solution = { stage.Solution with Warnings = doubts } }
        | _ -> stage

    let private first (machine: Machine) (regimen: Regimen) (problem: Problem) (store: Store) : Stage * Store =
        let trial = Reuse.converge machine store [||] problem
        let rims = Driving.rims problem regimen trial

        if rims.Length = 0 then
            Fail.refuse [ "cracks" ] "No crack has a front in the material, so there is nothing to grow."

        // The first step has no trend to go by.
        let stride = Stepping.longest regimen * (if regimen.IsSolid then 0.5 else 0.2)

        {
            Increment = Increment.none
            Solution = trial.Finish()
            Rims = rims
            Cycles = 0.0
            Cracks = Tally.ofRims regimen rims
            Taken = stride
            Stride = stride
            Ending = Stepping.ending regimen rims
        }
        |> doubted regimen problem,
        trial.Store

    let private standing (regimen: Regimen) (stages: Stage[]) : History =
        let last = Array.last stages
        let size (stage: Stage) = stage.Rims |> Array.map _.Size |> Array.max

        match last.Ending, regimen.Path with
        | Some Ending.Toughness, _ when stages.Length = 1 ->
            history
                stages
                last.Ending
                [ "K is beyond the toughness from the start, so the critical size is less than that given." ]
        | Some ending, _ -> history stages (Some ending) []
        | None, Some path -> history stages (if stages.Length > path.Steps then Some Ending.Steps else None) []
        | None, None when stages.Length > mostSteps || size last > mostGrowth * size stages[0] ->
            history
                stages
                (Some Ending.Failure)
                [
                    $"No stop was reached in {stages.Length - 1} steps, at a size of {Fail.number (size last)}. Give a stop in advance, or a toughness."
                ]
        | None, None -> history stages None []

    let private onward
        (machine: Machine)
        (regimen: Regimen)
        (problem: Problem)
        (stages: Stage[], initial: Store)
        : History seq =
        let boundary = if regimen.IsSolid then [||] else (Planar.body problem.Part).Cells

        let step (current: Problem, sofar: History, store: Store) =
            let stages = sofar.Stages

            match
                Stepping.next
                    {
                        Machine = machine
                        Regimen = regimen
                        Problem = current
                        Boundary = boundary
                        Stage = Array.last stages
                        Initial = stages[0].Rims
                        Store = store
                    }
            with
            | Ok(grown, stage, kept) ->
                grown, standing regimen (Array.append stages [| doubted regimen problem stage |]), kept
            | Error { Kind = Severed } -> current, history stages (Some Ending.Separation) [], Store.closed
            | Error failure ->
                let note =
                    $"Growth ended before any stop: step {stages.Length} could not be taken. "
                    + $"The steps before it hold. {failure.Message}"

                current, history stages (Some Ending.Failure) [ note ], Store.closed

        // A step that is crowded out gives no history: it comes again, once the sequence has let go of the store.
        let advance (current: Problem, sofar: History, store: Store) =
            try
                let _, later, _ as next = step (current, sofar, store)
                Some later, next
            with CrowdedException ->
                None, (current, sofar, Store.closed)

        let start = stages |> Array.map _.Increment |> Array.fold Increment.apply problem
        let opening = standing regimen stages
        // The sequence holds its seed for good, so the first store is passed round that.
        let waiting = ref initial

        (start, opening, None)
        |> Seq.unfold (fun (current, sofar, store) ->
            if sofar.Ending.IsSome then
                None
            else
                let own = store |> Option.defaultWith (fun () -> Interlocked.Exchange(&waiting.contents, Store.closed))
                let later, (grown, reached, kept) = advance (current, sofar, own)
                Some(later, (grown, reached, Some kept)))
        |> Seq.choose id
        |> Seq.append [ opening ]

    /// The history after each step, from the last of some stages that an earlier run of the same problem has saved.
    /// Only the initial solve gives a failure: a later one ends the history.
    let run (machine: Machine) (given: Problem) (saved: Stage[]) : Result<History seq, Failure> =
        Fail.catch (fun () ->
            let problem, _ = Widening.apply given
            let regimen = (Regimen.ofProblem problem).Value

            let opening (store: Store) =
                let stage, kept = first machine regimen problem store
                [| stage |], kept

            let unhindered =
                try
                    Some(if saved.Length > 0 then saved, Store.empty machine else opening (Store.empty machine))
                with CrowdedException ->
                    None

            unhindered |> Option.defaultWith (fun () -> opening Store.closed) |> onward machine regimen problem)

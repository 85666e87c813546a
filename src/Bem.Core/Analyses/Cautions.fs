/// What a user should know about the results of a solve.
module internal Bem.Core.Cautions

/// Why refinement stopped short of the accuracy, with the error that it came to.
let shortfall (problem: Problem) (error: float option) (reason: string) : string =
    $"The accuracy of {Fail.number problem.Accuracy} was not reached: {reason}. "
    + (error
       |> Option.fold (fun _ own -> $"The estimated error is {Fail.number own}.") "There is no estimate of the error.")

let blurred (probe: string) (error: float) : string =
    $"The values at probe \"{probe}\" have an estimated error of {Fail.number error}. With cracks, the accuracy applies to K alone; a smaller one sharpens the probes too."

/// What the conditions do to one body.
let ofConditions (problem: Problem) (outcome: Outcome) : string list =
    let potential = outcome.Solved.Potential

    Picking.warnings problem potential.Space.Mesh
    @ Loading.warnings potential.Medium potential.Space.Mesh outcome.Solved.Loading

/// What a model lacks, given the results of all its bodies.
let ofGaps (problem: Problem) (outcome: Outcome) : string list =
    [
        if Array.isEmpty problem.Conditions then
            "The model has no conditions, so every result is zero."

        if
            outcome.Fronts.Length + outcome.Readings.Length + outcome.Corners.Length = 0
            && problem.Method.Size.IsNone
            && not problem.Analysis.IsGrowth
        then
            let front = if problem.Part.Cracks.Length = 0 then "crack" else "crack tip"
            $"The model has no {front} and no probe, so its accuracy was not checked."
    ]

/// On an interface the phase of the opening turns as the front nears, and the faces always overlap in the end. That counts if
/// it begins beyond a thousandth of the reference length (Rice 1988).
let private hasContactZone (point: FrontPoint) : bool =
    point.Flag.IsNone
    && point.Oscillation
       |> Option.exists (fun e ->
           abs (atan2 point.Intensity.II point.Intensity.I - atan (2.0 * e) + e * log 1e-3) >
               0.5 * System.Math.PI + 1e-3)

let private ofFronts (problem: Problem) (outcome: Outcome) : string list =
    let scale = Estimate.frontScale outcome.Solved

    [
        for _, front as both in outcome.Fronts do
            let limit = scale both

            let overlaps (point: FrontPoint) =
                point.Flag.IsNone && point.Intensity.I < -limit * max 1e-3 (defaultArg point.Error 0.01)

            if problem.Setting.IsPlate then
                $"In bending the faces of crack \"{front.Crack}\" overlap on the compressed side of the plate. Contact between them is not modelled, so its K holds only as a share of a load that keeps it open."
            elif Array.exists overlaps front.Points then
                $"The faces of crack \"{front.Crack}\" overlap: K_I is negative. Contact between them is not modelled, so its K holds only as a share of a load that opens it."
            elif Array.exists hasContactZone front.Points then
                $"The faces of interface crack \"{front.Crack}\" overlap over more than a thousandth of its length. Contact between them is not modelled."
    ]

/// `whole` has the results of all the bodies.
let ofBodies (problem: Problem) (bodies: (Problem * Outcome)[]) (whole: Outcome) : string list =
    [
        for own, outcome in bodies do
            yield! ofFronts own outcome

        for reading in whole.Readings do
            match reading.Error with
            | Some error when error > problem.Accuracy && whole.Fronts.Length > 0 -> blurred reading.Name error
            | _ -> ()

        for corner in
            whole.Corners
            |> Array.filter (fun own -> whole.Fronts.Length > 0 && own.Error > Some problem.Accuracy) do
            $"The intensities of the corner at {Vec3.describe 2 corner.Position} have an estimated error of {Fail.number corner.Error.Value}. With cracks, the accuracy applies to their K alone."

        if problem.Analysis.IsGrowth && problem.Material.IsAnisotropic then
            "Growth takes the same law in every direction of the anisotropic material. A crack may in truth follow its fibres or layers."

        for own, outcome in bodies do
            yield! ofConditions own outcome

        yield! ofGaps problem whole
    ]
    |> List.distinct

let ofOutcome (problem: Problem) (outcome: Outcome) : string list = ofBodies problem [| problem, outcome |] outcome

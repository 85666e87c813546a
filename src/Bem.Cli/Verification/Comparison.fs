namespace Bem.Cli

open Bem
open Bem.Formats

/// A computed value beside its reference.
type internal Comparison =
    {
        /// Such as "KI" or "stress xx".
        Quantity: string
        /// The crack or the probe.
        Owner: string
        Position: Vector3D
        /// Such as "at (1, 0, 0)" or "at the end".
        Place: string
        Value: float
        Reference: float
        /// The difference, over the largest reference value of its group.
        Error: float
        /// In place of that of the case.
        Tolerance: float option
    }

module internal Comparison =
    let private create
        (quantity: string)
        (owner: string)
        (position: Vector3D)
        (value: float)
        (formula: Formula)
        : Comparison =
        {
            Quantity = quantity
            Owner = owner
            Position = position
            Place = $"""at ({Summary.vector position |> List.map (Table.number 6) |> String.concat ", "})"""
            Value = value
            Reference = formula position
            Error = 0.0
            Tolerance = None
        }

    /// Measures a group against its largest reference value, which it puts first. What is not a number is infinitely wrong.
    let private measure (group: Comparison list) : Comparison list =
        let sorted = group |> List.sortByDescending (fun one -> abs one.Reference)

        [
            for one in sorted do
                let error =
                    if one.Value = one.Reference then
                        0.0
                    else
                        abs ((one.Value - one.Reference) / sorted.Head.Reference)

                { one with Error = if System.Double.IsNaN error then infinity else error }
        ]

    /// The modes of K form one group, and each other quantity one of its own.
    let private alongFront (where: Formula) (references: (string * Formula) list) (front: Front) : Comparison list =
        [
            for point in front.Points do
                let values =
                    dict
                        [
                            "KI", point.KI
                            "KII", point.KII
                            "KIII", point.KIII
                            "KIV", point.KIV.GetValueOrDefault nan
                            "modulus", System.Double.Hypot(point.KI, point.KII)
                            "phase", System.Double.RadiansToDegrees(atan2 point.KII point.KI)
                            "G", point.G
                            "T", point.T.GetValueOrDefault nan
                            "x", point.Position.X
                            "y", point.Position.Y
                            "z", point.Position.Z
                        ]

                if isNull point.Flag && where point.Position <> 0.0 then
                    for name, formula in references do
                        create name front.Crack point.Position values[name] formula
        ]
        |> List.groupBy (fun one -> if one.Quantity = "KIV" then 'D' else one.Quantity[0])
        |> List.collect (snd >> measure)

    let private atProbe (probe: Probe) (reference: ProbeReference) : string * Comparison =
        let parts (vector: System.Nullable<Vector3D>) =
            List.zip [ "x"; "y"; "z" ] (if vector.HasValue then Summary.vector vector.Value else [ nan; nan; nan ])

        let values =
            match reference.Quantity with
            | "stress" -> Summary.stress probe.Stress
            | "bending" ->
                Seq.zip
                    ResultText.BendingNames
                    (Seq.append (ResultText.Components probe.Bending) (Seq.initInfinite (fun _ -> nan)))
                |> List.ofSeq
            | "potential" ->
                [
                    "value", probe.Potential.GetValueOrDefault nan
                    "jump", probe.PotentialJump.GetValueOrDefault nan
                ]
            | "jump" -> parts probe.Jump
            | "traction" -> parts probe.Traction
            | _ -> parts (System.Nullable probe.Displacement)
            |> dict

        let quantity = reference.Quantity + " " + reference.Component
        let group = if reference.Quantity = "bending" then reference.Component[..0] else reference.Quantity
        group, create quantity probe.Name probe.Position values[reference.Component] reference.Formula

    /// Each measure is a group of its own. The error of a point on the way is its distance, as a length.
    let private atMilestone (solution: Solution) (milestone: Milestone) : Comparison list =
        let crack, last = milestone.Crack, Seq.last solution.Steps

        [
            for name, wanted in milestone.Measures do
                let value, place =
                    match milestone.At with
                    | Some(clock, time) ->
                        Course.between crack name (clock, time) solution.Steps, $"at {clock} {Table.number 6 time}"
                    | None -> Course.measure crack name last, "at the end"

                yield! measure [ { create name crack (Vector3D()) value (fun _ -> wanted) with Place = place } ]
            yield!
                milestone.Through
                |> List.map (fun point ->
                    let one = create "distance" crack point (Course.distance crack point last) (fun _ -> 0.0)
                    { one with Error = one.Value })
                |> List.sortByDescending _.Error
        ]
        |> List.map (fun one -> { one with Tolerance = milestone.Tolerance })

    /// The largest reference value stands for a trace, with the error of the whole.
    let private along (solution: Solution) (curves: Curve seq) (trace: Trace) : Comparison =
        let own =
            curves
            |> Seq.filter (fun curve -> curve.Owner = trace.Owner && curve.Name = trace.Result)
            |> List.ofSeq

        let curve =
            match trace.Near with
            | _ when own.IsEmpty ->
                raise (
                    System.Collections.Generic.KeyNotFoundException $"There is no {trace.Result} of \"{trace.Owner}\"."
                )
            | Some point ->
                own[solution.Fronts[trace.Owner]
                    |> Seq.indexed
                    |> Seq.minBy (fun (_, front) -> ResultText.Distance(front.Points[0].Position, point))
                    |> fst]
            | None -> List.last own

        let times = solution.Steps |> Seq.map (Curve.At >> _.Value) |> Array.ofSeq

        let points =
            match trace.Formula with
            | None -> [| times[curve.PeakStep], curve.Peak, trace.Peak |]
            | Some formula ->
                Array.zip times curve.Values
                |> Array.filter (fun (t, _) -> t >= trace.From * (1.0 - 1e-9) && t <= trace.To * (1.0 + 1e-9))
                |> Array.map (fun (t, value) -> t, value, formula t)

        let time, value, reference =
            if points.Length > 0 then
                points |> Array.maxBy (fun (_, found, wanted) -> abs wanted, abs found)
            else
                trace.From, nan, nan

        let errors =
            points
            |> Array.map (fun (_, found, wanted) -> abs ((found - wanted) / defaultArg trace.Scale reference))

        { create trace.Result trace.Owner (Vector3D()) value (fun _ -> reference) with
            Place = $"at {Table.number 6 time}"
            Error =
                if points.Length = 0 then infinity
                elif trace.IsMean then sqrt (Array.averageBy (fun e -> e * e) errors)
                else Array.max errors
            Tolerance = trace.Tolerance
        }

    /// Every value that a case has a reference for. The first is the largest of its kind, and stands for the case.
    let all (case: Case) (solution: Solution) : Comparison list =
        let fronts =
            [
                for crack, references in case.Fronts do
                    for front in solution.Fronts[crack] do
                        yield! alongFront case.Where references front
            ]

        // Each quantity forms one group over all probes.
        let probes =
            [
                for probe in solution.Probes do
                    yield! List.map (atProbe probe) case.Field
                for name, references in case.Probes do
                    yield! List.map (atProbe solution.Probes[name]) references
            ]
            |> List.groupBy fst
            |> List.collect (snd >> List.map snd >> measure)

        let life =
            case.Cycles
            |> Option.map (create "cycles" case.Name (Vector3D()) (solution.Cycles.GetValueOrDefault nan))
            |> Option.map (fun one -> { one with Place = "at the end" })
            |> Option.toList

        let curves = lazy (Curve.All solution)

        [ for trace in case.Traces -> along solution curves.Value trace ]
        @ measure life
        @ List.collect (atMilestone solution) case.Milestones
        @ fronts
        @ probes

    /// For each front point with a reference for K: its estimated error over its true one.
    let overestimates (solution: Solution) (comparisons: Comparison list) : float list =
        let ofK =
            comparisons
            |> List.filter (fun one -> one.Quantity.StartsWith("KI", System.StringComparison.Ordinal))
            |> List.groupBy (fun one -> one.Owner, one.Position)
            |> dict

        [
            for front in solution.Fronts do
                for point in front.Points do
                    match ofK.TryGetValue((front.Crack, point.Position)) with
                    | true, modes when point.Error.HasValue -> point.Error.Value / List.max (List.map _.Error modes)
                    | _ -> ()
        ]

    let describe (one: Comparison) : string =
        $"{one.Quantity} of \"{one.Owner}\" {one.Place} is {Table.number 9 one.Value}, and the reference {Table.number 9 one.Reference}"

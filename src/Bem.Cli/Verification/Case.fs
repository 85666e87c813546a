namespace Bem.Cli

open System.IO
open System.Text.RegularExpressions
open Bem
open Bem.Formats

/// A reference value as a function of the position.
type internal Formula = Vector3D -> float

/// One component of `stress`, `displacement`, `jump`, `traction` or `bending`.
[<NoEquality; NoComparison>]
type internal ProbeReference = { Quantity: string; Component: string; Formula: Formula }

/// What a convergence study varies, and what its rate means.
type internal Refined =
    /// The error falls as the size to the power of the rate.
    | Size
    /// Each order divides the error by the rate.
    | Order

/// Solves with each value of a parameter of the model, from coarse to fine.
type internal Convergence = { Parameter: string; Refined: Refined; Values: float list; LeastRate: float }

/// What is expected of a crack that grows, at one time.
[<NoEquality; NoComparison>]
type internal Milestone =
    {
        Crack: string
        /// The measure and its value that tell the time. None is the end.
        At: (string * float) option
        Measures: (string * float) list
        /// Points that the crack passes.
        Through: Vector3D list
        /// In place of that of the case.
        Tolerance: float option
    }

/// What is expected of one result of a dynamic run, over a span of its times or frequencies.
[<NoEquality; NoComparison>]
type internal Trace =
    {
        /// The crack or the probe, and the name of a `Curve`.
        Owner: string
        Result: string
        /// Of the tips of a crack, the one nearest to this.
        Near: Vector3D option
        From: float
        To: float
        /// Takes the time or the frequency. None for a peak.
        Formula: (float -> float) option
        Peak: float
        /// What the error is relative to, in place of the largest reference value.
        Scale: float option
        /// The error is the root mean square, and not the largest.
        IsMean: bool
        Tolerance: float option
    }

/// A model file NAME.yaml with what NAME.reference.yaml expects of it.
[<NoEquality; NoComparison>]
type internal Case =
    {
        Name: string
        ModelPath: string
        Source: string
        Tolerance: float
        MostUnknowns: int option
        /// The reference has no error of its own, so it can show that of the estimate.
        IsExact: bool
        /// Runs only with --full.
        IsSlow: bool
        Convergence: Convergence option
        /// For each crack, some of KI to KIV, the modulus and phase of K, G, T and the coordinates, at the last step.
        Fronts: (string * (string * Formula) list) list
        /// The life, and the most steps that it may take.
        Cycles: Formula option
        MostSteps: int option
        Stop: string option
        Milestones: Milestone list
        Traces: Trace list
        /// Zero at the points of a front for which there is no reference.
        Where: Formula
        /// Holds at every probe.
        Field: ProbeReference list
        Probes: (string * ProbeReference list) list
    }

module internal Case =
    let private suffix: string = ".reference.yaml"

    /// An expression of the model file's language, in which x, y, z, t and the definitions are replaced by their values.
    let private formulaAt (scope: Scope) (definitions: Entry list) (time: float) (entry: Entry) : Formula =
        let evaluate (known: Map<string, float>) (entry: Entry) =
            let substitute (word: Match) =
                known.TryFind word.Value
                |> Option.fold (fun _ value -> "(" + Table.number 17 value + ")") word.Value

            let text = Regex.Replace(entry.Text "an expression", @"\b[A-Za-z_]\w*", substitute)
            entry.Within(fun () -> Expression.Parse(text, scope).Value)

        fun point ->
            let known =
                (Map [ "x", point.X; "y", point.Y; "z", point.Z; "t", time ], definitions)
                ||> List.fold (fun known definition -> known.Add(definition.Key, evaluate known definition))

            evaluate known entry

    let private members (entry: Entry) : Entry list = if isNull entry then [] else List.ofSeq entry.Members

    let private atProbe (read: Entry -> Formula) (entry: Entry) : ProbeReference list =
        [
            for quantity in
                entry.Allow([| "stress"; "displacement"; "jump"; "traction"; "bending"; "potential" |]).Members do
                let parts =
                    if quantity.Key = "potential" then
                        members (quantity.Allow [| "value"; "jump" |]) |> List.map (fun part -> part.Key, part)
                    elif quantity.Key = "stress" || quantity.Key = "bending" then
                        members (
                            quantity.Allow(
                                if quantity.Key = "stress" then ResultText.StressNames else ResultText.BendingNames
                            )
                        )
                        |> List.map (fun part -> part.Key, part)
                    else
                        match List.ofSeq (quantity.Items "three components") with
                        | [ x; y; z ] -> [ "x", x; "y", y; "z", z ]
                        | _ -> raise (quantity.Expected "three components")

                for name, part in parts do
                    { Quantity = quantity.Key; Component = name; Formula = read part }
        ]

    let private convergence (positive: Entry -> float) (entry: Entry) : Convergence =
        let refined, key = if isNull entry["orders"] then Size, "sizes" else Order, "orders"
        let list = entry.Allow([| "parameter"; key; "rate" |]).Required key
        let values = list.Items "a list" |> Seq.map positive |> Seq.distinct |> Seq.sort |> List.ofSeq

        if values.Length < 2 then
            raise (list.Expected "two values or more")

        {
            Parameter = entry.Required("parameter").Text "a name"
            Refined = refined
            Values = if refined = Size then List.rev values else values
            LeastRate = positive (entry.Required "rate")
        }

    let private milestone (number: Entry -> float) (crack: string) (entry: Entry) : Milestone =
        entry.Allow(Array.append Course.measures [| "at"; "through"; "tolerance" |]) |> ignore
        let named (measure: Entry) = measure.Key, number measure

        let point (item: Entry) =
            match item.Items "a point" |> Seq.map number |> List.ofSeq with
            | [ x; y ] -> Vector3D(x, y, 0.0)
            | [ x; y; z ] -> Vector3D(x, y, z)
            | _ -> raise (item.Expected "a point")

        if not (isNull entry["at"] || isNull entry["through"]) then
            raise (entry.Refuse "\"through\" is about the crack at the end. Give it an entry with no \"at\".")

        {
            Crack = crack
            At = entry["at"] |> Option.ofObj |> Option.map (fun at -> named (at.One("measure", Course.measures)))
            Measures =
                members entry |> List.filter (fun own -> Array.contains own.Key Course.measures) |> List.map named
            Through =
                if isNull entry["through"] then
                    []
                else
                    [ for item in entry["through"].Items "a list" -> point item ]
            Tolerance = entry["tolerance"] |> Option.ofObj |> Option.map number
        }

    let private trace (formula: float -> Entry -> Formula) (entry: Entry) : Trace =
        entry.Allow [| "of"; "result"; "near"; "from"; "to"; "value"; "peak"; "scale"; "mean"; "tolerance" |]
        |> ignore

        let number (own: Entry) = formula 0.0 own (Vector3D())
        let optional (key: string) = entry[key] |> Option.ofObj |> Option.map number

        let point (own: Entry) =
            own.Items "a point" |> Seq.map number |> fun x -> Vector3D(Seq.head x, Seq.last x, 0.0)

        {
            Owner = entry.Required("of").Text "a crack or a probe"
            Result = entry.Required("result").Text "such as KI or ux"
            Near = entry["near"] |> Option.ofObj |> Option.map point
            From = defaultArg (optional "from") 0.0
            To = defaultArg (optional "to") infinity
            Formula =
                if isNull entry["peak"] then
                    Some(fun t -> formula t (entry.Required "value") (Vector3D()))
                else
                    None
            Peak = defaultArg (optional "peak") nan
            Scale = optional "scale"
            IsMean = entry["mean"] |> Option.ofObj |> Option.exists _.Flag()
            Tolerance = optional "tolerance"
        }

    let private keys: string[] =
        Array.concat
            [
                [| "source"; "tolerance"; "unknowns"; "exact"; "full"; "convergence"; "let"; "where" |]
                [| "cycles"; "steps"; "stop"; "growth"; "fronts"; "field"; "probes"; "curves" |]
            ]

    let private stops: string[] = System.Enum.GetValues<StopReason>() |> Array.map ResultText.Word

    let private read (folder: string) (name: string) : Case =
        let file = name + suffix
        let top = Entry(YamlTree.Parse(file, ModelText.Read(Path.Combine(folder, file))), [||]).Allow keys
        let scope = Scope(top, null, readOnlyDict [])
        let inTime = formulaAt scope (members top["let"])
        let formula = inTime 0.0
        let positive (entry: Entry) = scope.Positive(entry, System.Nullable())

        let atFront (crack: Entry) =
            members (crack.Allow [| "KI"; "KII"; "KIII"; "KIV"; "modulus"; "phase"; "G"; "T"; "x"; "y"; "z" |])
            |> List.map (fun mode -> mode.Key, formula mode)

        {
            Name = name
            ModelPath = Path.Combine(folder, name + ".yaml")
            Source = top.Required("source").Text "where the reference comes from"
            Tolerance = positive (top.Required "tolerance")
            MostUnknowns = top["unknowns"] |> Option.ofObj |> Option.map scope.Whole
            IsExact = top["exact"] |> Option.ofObj |> Option.exists _.Flag()
            IsSlow = top["full"] |> Option.ofObj |> Option.exists _.Flag()
            Convergence = top["convergence"] |> Option.ofObj |> Option.map (convergence positive)
            Fronts = members top["fronts"] |> List.map (fun crack -> crack.Key, atFront crack)
            Cycles = top["cycles"] |> Option.ofObj |> Option.map formula
            MostSteps = top["steps"] |> Option.ofObj |> Option.map scope.Whole
            Stop = top["stop"] |> Option.ofObj |> Option.map _.Choice(stops)
            Milestones =
                [
                    for crack in members top["growth"] do
                        for entry in crack.Items "a list" ->
                            milestone (fun own -> formula own (Vector3D())) crack.Key entry
                ]
            Traces =
                if isNull top["curves"] then
                    []
                else
                    [ for entry in top["curves"].Items "a list" -> trace inTime entry ]
            Where = top["where"] |> Option.ofObj |> Option.fold (fun _ -> formula) (fun _ -> 1.0)
            Field = top["field"] |> Option.ofObj |> Option.toList |> List.collect (atProbe formula)
            Probes = members top["probes"] |> List.map (fun probe -> probe.Key, atProbe formula probe)
        }

    /// The cases of a folder whose names contain the filter.
    let find (folder: string) (filter: string) : Case list =
        let names =
            Directory.GetFiles(folder, "*" + suffix)
            |> Array.map (fun path -> Path.GetFileName(path).Replace(suffix, ""))
            |> Array.sort

        match names |> Array.filter _.Contains(filter, System.StringComparison.OrdinalIgnoreCase) with
        | _ when Array.isEmpty names -> Terminal.refuse $"{folder} has no case. Each needs a file NAME{suffix}."
        | [||] -> Terminal.refuse $"""No case has "{filter}" in its name. There are: {String.concat ", " names}."""
        | chosen ->
            [
                for name in chosen do
                    try
                        read folder name
                    with :? InvalidModelException as failure ->
                        Terminal.refuse $"{name}{suffix}: {failure.Message}"
            ]

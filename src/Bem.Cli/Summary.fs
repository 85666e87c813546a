/// The answer of a run or of a check, short enough to read at a glance.
module internal Bem.Cli.Summary

open Bem
open Bem.Formats

/// With more fronts than this, only those of largest G are listed.
let private mostFronts: int = 12

let vector (v: Vector3D) : float list = [ v.X; v.Y; v.Z ]

let stress (s: Stress) : (string * float) list =
    [ "xx", s.XX; "yy", s.YY; "zz", s.ZZ; "yz", s.YZ; "xz", s.XZ; "xy", s.XY ]

let private largest (values: float seq) : float = values |> Seq.fold (fun most value -> max most (abs value)) 0.0

/// A digit beyond those that the estimated error vouches for.
let private digits (error: System.Nullable<float>) : int =
    if error.HasValue then
        min 9 (max 4 (int (ceil -(log10 (max 1e-12 error.Value))) + 1))
    else
        6

let private errorCell (error: System.Nullable<float>) : string = if error.HasValue then Table.error error.Value else "-"

let private unitOf (model: Model) (symbol: UnitSystem -> string) : string =
    model.Units |> Option.ofObj |> Option.fold (fun _ units -> symbol units) ""

/// The components of displacement, of stress and of K that a space has, by their places.
let private parts (model: Model) : int list * int list * int list =
    match (if Notation(model).Modes.Length = 3 then Space.Solid else model.Space) with
    | Space.Antiplane -> [ 2 ], [ 3; 4 ], [ 2 ]
    | Space.PlaneStress -> [ 0; 1 ], [ 0; 1; 5 ], [ 0; 1 ]
    | Space.Axisymmetric
    | Space.PlaneStrain -> [ 0; 1 ], [ 0; 1; 2; 5 ], [ 0; 1 ]
    | _ -> [ 0..2 ], [ 0..5 ], [ 0..2 ]

let private pick (places: int list) (items: 'Item list) : 'Item list = places |> List.map (fun place -> items[place])

let private modes (point: FrontPoint) : float list = [ point.KI; point.KII; point.KIII ]

/// The points that count: those with no flag, unless there are no others.
let private ordinary (front: Front) : FrontPoint list =
    match front.Points |> Seq.filter (_.Flag >> isNull) |> List.ofSeq with
    | [] -> List.ofSeq front.Points
    | points -> points

/// A tip, or the points of a front at which a mode is extreme. Differences below the error are not worth a row.
let private extremes (points: FrontPoint list) : (string * FrontPoint) list =
    let noise =
        largest (List.collect modes points)
        * max 1e-4 (largest (points |> List.map _.Error.GetValueOrDefault()))

    let highest, lowest = points |> List.maxBy _.KI, points |> List.minBy _.KI

    [
        (if points.Length = 1 then "tip" else "max KI"), highest
        if highest.KI - lowest.KI > 2.0 * noise then
            "min KI", lowest
        for name, mode in [ "max |KII|", 1; "max |KIII|", 2 ] do
            let size (point: FrontPoint) = abs (List.item mode (modes point))
            let point = List.maxBy size points

            if points.Length > 1 && size point > noise then
                name, point
    ]

/// Antiplane shear has no column for T.
let private withT (model: Model) (cell: string) : string list = if model.Space = Space.Antiplane then [] else [ cell ]

let private frontRows (model: Model) (front: Front) : string list list =
    let points = ordinary front
    let _, _, shown = parts model
    let scale = largest (List.collect modes points)
    let places = points |> List.map (_.Position >> vector)

    let extent =
        places |> List.transpose |> List.map (fun along -> List.max along - List.min along) |> largest

    let reach = largest (List.concat places)
    // A small crack far from the origin needs more digits to tell its points apart.
    let placeDigits = if extent > 0.0 then min 12 (4 + max 0 (int (log10 (reach / extent)))) else 6

    // T is less accurate than K.
    let tCell (point: FrontPoint) =
        if point.T.HasValue then
            Table.beside (digits point.Error - 1) (largest (points |> List.map _.T.GetValueOrDefault())) point.T.Value
        else
            "-"

    [
        for name, point in extremes points do
            [ front.Crack; (if isNull point.Flag then name else name + " (" + point.Flag + ")") ]
            @ (vector point.Position |> List.take model.Dimension |> List.map (Table.beside placeDigits reach))
            @ (modes point |> pick shown |> List.map (Table.beside (digits point.Error) scale))
            @ [ Table.number (digits point.Error) point.G ]
            @ withT model (tCell point)
            @ [ errorCell point.Error ]
    ]

let private fronts (solution: Solution) : string list =
    let model = solution.Model
    let _, _, shown = parts model
    let axes = List.take model.Dimension [ "x"; "y"; "z" ]
    let all = List.ofSeq solution.Fronts

    let hottest =
        all |> List.sortByDescending (ordinary >> List.map _.G >> largest) |> List.truncate mostFronts

    let units =
        [ ""; "" ]
        @ List.replicate axes.Length (unitOf model _.Length)
        @ List.replicate shown.Length (unitOf model (fun units -> units.Stress + " " + units.Length + "^0.5"))
        @ [ unitOf model (fun units -> units.Stress + " " + units.Length) ]
        @ withT model (unitOf model _.Stress)
        @ [ "" ]

    [
        yield!
            ([ "crack"; "point" ]
             @ axes
             @ pick shown [ "KI"; "KII"; "KIII" ]
             @ [ "G" ]
             @ withT model "T"
             @ [ "error" ])
            :: units
            :: List.collect (frontRows model) (if all.Length > mostFronts then hottest else all)
            |> Table.lines
        if all.Length > mostFronts then
            $"These are the {mostFronts} fronts of largest G. fronts.csv has all {all.Length}."
    ]

let private probes (solution: Solution) : string list =
    let model = solution.Model
    let moves, stresses, _ = parts model
    let all = List.ofSeq solution.Probes
    let stressOf (probe: Probe) = stress probe.Stress |> List.map snd

    let motions (probe: Probe) =
        [
            probe.Name, vector probe.Displacement
            if probe.Jump.HasValue then
                "  jump", vector probe.Jump.Value
        ]

    let moveScale = all |> List.collect motions |> List.collect snd |> largest
    let stressScale = all |> List.collect stressOf |> largest

    let rows (probe: Probe) =
        let cells (scale: float) (places: int list) = pick places >> List.map (Table.beside (digits probe.Error) scale)
        let rest = cells stressScale stresses (stressOf probe) @ [ errorCell probe.Error ]

        motions probe
        |> List.mapi (fun i (name, motion) ->
            name :: cells moveScale moves motion @ (if i = 0 then rest else List.replicate rest.Length ""))

    let header =
        "probe" :: pick moves [ "ux"; "uy"; "uz" ]
        @ pick stresses [ "sxx"; "syy"; "szz"; "syz"; "sxz"; "sxy" ]
        @ [ "error" ]

    let units =
        "" :: List.replicate moves.Length (unitOf model _.Length)
        @ List.replicate stresses.Length (unitOf model _.Stress)
        @ [ "" ]

    Table.lines (header :: units :: List.collect rows all)

let private bending (solution: Solution) : string list =
    let scales = ResultText.BendingScales solution.Probes

    let row (probe: Probe) =
        let cells = ResultText.Components probe.Bending |> Array.map2 (Table.beside (digits probe.Error)) scales
        [ probe.Name; yield! cells; errorCell probe.Error ]

    Table.lines
        [
            [ "probe"; yield! ResultText.BendingNames; "error" ]
            [ ""; yield! Notation(solution.Model).Bending(" ", "^2"); "" ]
            yield! Seq.map row solution.Probes
        ]

let private supplement (table: Supplement) : string list =
    let row (own: SupplementRow) =
        own.Values
        |> Array.mapi (fun i value ->
            if value.HasValue then
                Table.beside (digits own.Error) (table.Scale i) value.Value
            else
                "-")
        |> List.ofArray
        |> List.append [ own.Name ]

    [ ""; table.Title + ":" ]
    @ Table.lines (List.ofArray table.Header :: [ for own in table.Rows -> row own ])

let private size (unknowns: int) (elements: int) (order: int) : string =
    $"{unknowns} unknowns on {elements} elements of order {order}"

let ofSolution (solution: Solution) : string list =
    let last, isDynamic = Seq.last solution.Passes, not (isNull (Curve.Axis solution))

    let solver =
        if last.Iterations.HasValue then
            $", compressed ({last.Iterations.Value} iterations)"
        else
            ""

    let estimate =
        if last.Error.HasValue then
            $"estimated error {Table.error last.Error.Value} (asked for {Table.error solution.Model.Accuracy})"
        else
            "no estimate of the error"

    [
        yield! solution.Model.Title |> Option.ofObj |> Option.toList
        if solution.Steps[0].Cracks.Count > 0 then
            yield! GrowthSummary.lines solution @ [ ""; "At the last step:" ]
        size last.Unknowns last.Elements last.Order + solver + ", " + estimate
        if isDynamic then
            yield! DynamicSummary.lines solution
        if solution.Fronts.Count > 0 && not isDynamic then
            yield! "" :: fronts solution
        if solution.Probes.Count > 0 && not isDynamic then
            yield! "" :: (if solution.Model.Space = Space.Plate then bending else probes) solution
        if not isDynamic then
            yield! Seq.collect supplement (Supplement.Of solution)
    ]

let ofPreview (model: Model) (preview: Preview) : string list =
    let names (items: string seq) = if Seq.isEmpty items then "none" else String.concat ", " items

    let memory =
        if preview.Memory < 1_000_000_000L then
            Table.number 3 (ceil (float preview.Memory / 1e6)) + " MB"
        else
            Table.number 3 (float preview.Memory / 1e9) + " GB"

    [
        yield! model.Title |> Option.ofObj |> Option.toList
        "faces:     " + names preview.Faces
        "cracks:    " + names (preview.Surfaces |> Seq.filter _.IsCrack |> Seq.map _.Name)
        $"unknowns:  {preview.Unknowns}, on {preview.Elements} elements of order {preview.Order}"
        "memory:    about " + memory
    ]

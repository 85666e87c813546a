/// Cuts off whatever of a 2D crack lies outside the material, and joins the rest to the boundary at its mouths.
module internal Bem.Core.Clipping

open System

/// A place at which a crack meets the boundary. Along the crack, cell i runs from i to i + 1.
[<Struct>]
type private Meeting = { Along: float; Side: int; At: float; Point: Vec3 }

/// A stretch of a crack, with the mouth at each end that has one.
type private Stretch = { Start: float; Finish: float; Entry: Meeting option; Exit: Meeting option }

let private point (crack: Cell[]) (along: float) : Vec3 =
    let index = min (int along) (crack.Length - 1)
    Curve.at crack[index] (along - float index)

/// In order along the crack. One within `snap` of a vertex of either curve is moved onto it. The crack does not meet
/// the sides in a mirror that it lies in.
let private meetings (snap: float) (liesIn: Mirror option) (boundary: Cell[]) (crack: Cell[]) : Meeting[] =
    let snapped (cell: Cell) (t: float) =
        if Vec3.distance (Curve.at cell t) (Curve.at cell (round t)) <= snap then round t else t

    let counts (_, j: int) = not (Unfolding.isReplaced (Option.toArray liesIn) boundary[j])

    [|
        for i, j in Curve.near (fun _ -> snap) crack boundary |> Array.filter counts do
            for approach in Curve.approaches crack[i] boundary[j] do
                if approach.Gap <= snap then
                    let t = snapped boundary[j] approach.Second

                    {
                        Along = float i + snapped crack[i] approach.First
                        Side = j
                        At = t
                        Point = Curve.at boundary[j] t
                    }
    |]
    |> Array.sortBy _.Along

/// The distance from the boundary: positive in the material, and negative outside it.
let depth (body: Mesh) (locator: Locator) (point: Vec3) : float =
    let foot = (Locator.nearest locator 0.0 point)[0]
    let cell = locator.Cells[foot.Index]

    let isInside =
        if foot.Distance < 4.0 * locator.Sag[foot.Index] then
            Vec3.dot (point - Curve.at cell foot.U) (Cell.normal cell foot.U 0.0) < 0.0
        else
            Locator.winding locator (fun _ -> true) point = (if Mesh.isFinite body then 1 else 0)

    if isInside then foot.Distance else -foot.Distance

let private lying (body: Mesh) (given: Crack) : Mirror option =
    body.Mirrors |> Array.tryFind (MirrorChoice.holdsCrack (Mesh.extent body) given)

/// The stretches of a crack that lie in the material.
let private stretches (body: Mesh) (depth: Vec3 -> float) (snap: float) (given: Crack) (crack: Cell[]) : Stretch[] =
    let found = meetings snap (lying body given) body.Cells crack
    let stops = Array.concat [ [| None |]; Array.map Some found; [| None |] ]

    // The same crossing is found more than once. A vertex of the boundary, if it is among them, stands for all.
    let mouth (meeting: Meeting) =
        found
        |> Array.tryFind (fun other ->
            other.At = round other.At && Vec3.distance other.Point meeting.Point <= 2.0 * snap)
        |> Option.defaultValue meeting

    [|
        for entry, exit in Array.pairwise stops do
            let start = entry |> Option.fold (fun _ meeting -> meeting.Along) 0.0
            let finish = exit |> Option.fold (fun _ meeting -> meeting.Along) (float crack.Length)
            let middle = point crack (0.5 * (start + finish))

            if finish > start then
                let inside = depth middle

                if inside > snap then
                    {
                        Start = start
                        Finish = finish
                        Entry = Option.map mouth entry
                        Exit = Option.map mouth exit
                    }
                elif inside >= -snap && Vec3.distance middle (point crack start) > 100.0 * snap then
                    Fail.refuse
                        (Part.crackPath given)
                        ($"Crack \"{given.Name}\" lies along the boundary near {Vec3.describe 2 middle}. Move it into the "
                         + "material. Only a straight crack can lie on a face, and only on one with \"symmetry\".")
    |]

/// The cells of a stretch. Its ends move onto their mouths, whose vertices `vertex` gives.
let private cells (vertex: Meeting -> int) (crack: Cell[]) (stretch: Stretch) : Cell[] =
    let first, last = int stretch.Start, int (ceil stretch.Finish) - 1

    [|
        for i in first..last do
            let close (side: int) (t: float) (mouth: Meeting option) =
                match mouth with
                | Some meeting -> (t, vertex meeting), meeting.Point - Curve.at crack[i] t
                | None -> (float side, crack[i].Vertices[side]), Vec3.Zero

            let start, early = close 0 (stretch.Start - float i) (if i = first then stretch.Entry else None)
            let finish, late = close 1 (stretch.Finish - float i) (if i = last then stretch.Exit else None)
            let part = Curve.part crack[i] start finish
            { part with Map = fun t v -> part.Map t v + Vec3.lerp early late t }
    |]

/// Refuses a stretch that closes a cycle of loops and cracks.
let private requireWhole (part: Part) (body: Mesh) (all: Stretch[][]) : unit =
    let shell (meeting: Meeting) = (Mesh.shell body body.Cells[meeting.Side]).Value
    let mutable joined = Array.init (body.Faces.Length + 2) id

    for crack, own in Array.zip part.Cracks all do
        for stretch in (if (lying body crack).IsSome then [||] else own) do
            match stretch.Entry, stretch.Exit with
            // A neighbour holds both sides of a mouth on an interface.
            | Some entry, Some exit when
                [ entry; exit ] |> List.forall (fun own -> (Mesh.bond body body.Cells[own.Side]).IsExposed)
                ->
                let a, b = joined[shell entry], joined[shell exit]

                if a = b then
                    Fail.stop
                        Severed
                        (Part.crackPath crack)
                        ($"Crack \"{crack.Name}\" cuts a piece of the body loose: it runs through from {Vec3.describe 2 entry.Point} "
                         + $"to {Vec3.describe 2 exit.Point}. Shorten it, so that it ends in the material.")

                joined <- joined |> Array.map (fun group -> if group = a then b else group)
            | _ -> ()

/// Refuses cracks that leave nothing of a mirror to hold the part to its image.
let private requireLigament (part: Part) (body: Mesh) (cracks: Cell[][]) : unit =
    for mirror in body.Mirrors do
        let within (cells: Cell[]) = cells |> Array.filter (Unfolding.liesIn mirror) |> Array.sumBy Cell.size

        if Array.sumBy within cracks > max 0.0 (within body.Cells - mirror.Slack) then
            let crack = part.Cracks[cracks |> Array.findIndexBack (fun cells -> within cells > 0.0)]

            Fail.stop
                Severed
                (Part.crackPath crack)
                $"Crack \"{crack.Name}\" cuts the body in two along its plane of symmetry. Shorten it, so that it ends in the material."

/// How near the boundary a crack counts as on it: coordinates written with six or seven digits must do.
let private snapping (body: Mesh) (crack: Cell[]) : float =
    let extent (cells: Cell[]) = cells |> Array.collect Cell.corners |> Vec3.extent
    let smallest = body.Cells |> Array.groupBy (Mesh.shell body) |> Array.map (snd >> extent) |> Array.min
    max (1e-6 * min smallest (10.0 * Array.sumBy Cell.size crack)) (0.01 * Curve.resolution crack[0])

/// Adds cracks, each a chain of cells, to the boundary of a part.
let insert (numbering: Numbering) (part: Part) (body: Mesh) (drawn: Cell[][]) : Mesh =
    if body.Cells.Length = 0 then
        { body with Cells = Array.concat drawn }
    else
        let locator = Locator.create body.Cells

        let onto (cell: Cell) (mirror: Mirror) = { cell with Map = fun u v -> Mirror.project mirror (cell.Map u v) }

        let cracks =
            (part.Cracks, drawn)
            ||> Array.map2 (fun given -> Array.map (fun cell -> Option.fold onto cell (lying body given)))

        let inside (given: Crack) (crack: Cell[]) =
            let material =
                lying body given
                |> Option.fold (fun _ mirror -> Locator.create (Unfolding.doubled mirror body.Cells)) locator

            match stretches body (depth body material) (snapping body crack) given crack with
            | [||] ->
                Fail.refuse
                    (Part.crackPath given)
                    ($"Nothing of crack \"{given.Name}\" lies in the material: from {Vec3.describe 2 (point crack 0.0)} to "
                     + $"{Vec3.describe 2 (point crack (float crack.Length))} it is outside the body, or inside a hole. Check its position and units.")
            | found -> found

        let all = Array.map2 inside part.Cracks cracks
        requireWhole part body all
        let cuts = body.Cells |> Array.map (fun _ -> Collections.Generic.Dictionary<float, int>())

        let vertex (mouth: Meeting) =
            if mouth.At = round mouth.At then
                body.Cells[mouth.Side].Vertices[int mouth.At]
            else
                cuts[mouth.Side].TryAdd(mouth.At, numbering.Take 1) |> ignore
                cuts[mouth.Side][mouth.At]

        let clipped = Array.map2 (fun crack -> Array.collect (cells vertex crack)) cracks all
        requireLigament part body clipped

        let boundary =
            body.Cells
            |> Array.mapi (fun i cell ->
                [| for cut in cuts[i] -> cut.Key, cut.Value |] |> Array.sort |> Curve.split cell)

        { body with Cells = Array.concat (Array.append boundary clipped) }

/// Meshes a 3D crack: a ring of quadrilaterals along each front, with sides normal to it, and triangles within.
module internal Bem.Core.CrackSurface

/// The way from the vertex between two spans to the inner edge of the ring. At a corner it bisects the angle.
let private inset (before: Span) (span: Span) : Vec3 =
    let sideways = abs (tan (0.5 * span.Turn))
    let width = min span.Room (min span.Length before.Length * min span.Aspect (0.6 / sideways))
    let bisector = Outline.inward before.Curve 1.0 + Outline.inward span.Curve 0.0 |> Vec3.unit
    (width / cos (0.5 * span.Turn)) * bisector

/// The angle between the front and the side of the ring, where a front meets the boundary at the start (t = 0) or the
/// end (1) of a span. The ring keeps clear of the mouth, which leaves along `mouth`, so that the faces need no square root.
let private angleAtEnd (span: Span) (t: float) (mouth: Vec3) : float =
    let along, inward = (1.0 - 2.0 * t) * Outline.tangent span.Curve t, Outline.inward span.Curve t
    let opening = atan2 -(Vec3.dot mouth inward) -(Vec3.dot mouth along) + System.Math.PI
    min (0.5 * opening) 1.1

/// That side, given the inset at the other end of the span.
let private insetAtEnd (span: Span) (t: float) (mouth: Vec3) (neighbour: Vec3) : Vec3 =
    let along, inward = (1.0 - 2.0 * t) * Outline.tangent span.Curve t, Outline.inward span.Curve t
    let angle = angleAtEnd span t mouth

    min (0.4 * span.Length / cos angle) (0.8 * Vec3.norm neighbour / sin angle)
    * (cos angle * along + sin angle * inward)

/// How an open front ends.
[<NoEquality; NoComparison>]
type private Ending =
    /// On the boundary, or obliquely on a mirror. The mouth leaves in this direction.
    | Emerges of mouth: Vec3
    /// Squarely on a mirror, so that the side of the ring lies along this line.
    | Continues of Midline

/// The inner edge of the ring along a span. The insets at its ends turn with the front in between.
let private innerEdge (span: Span) (first: Vec3) (last: Vec3) : Stroke =
    let local (t: float) (inset: Vec3) =
        Vec3.create (Vec3.dot inset (Outline.tangent span.Curve t)) (Vec3.dot inset (Outline.inward span.Curve t)) 0.0

    let start, finish = local 0.0 first, local 1.0 last

    fun t ->
        let inset, tangent = Vec3.lerp start finish t, Outline.tangent span.Curve t
        span.Curve t + inset.X * tangent + inset.Y * Vec3.cross (Vec3.axis 2) tangent

/// The ring along one front, in the plane: its cells, its inner border, and its corners. `Taken` is for Midline.borders.
[<NoEquality; NoComparison>]
type private Ring =
    {
        Cells: Cell list
        Borders: Border list
        Corners: (int * float) list
        Taken: (int * (int * Vec3)) list
    }

/// `ends` are the vertices at which an open front starts and ends. `layered` splits the ring into layers.
let private ring
    (numbering: Numbering)
    (owner: Owner)
    (layered: Cell list -> Cell list list)
    (ends: ((int * Ending) * (int * Ending)) option)
    (spans: Span[])
    : Ring =
    let n = spans.Length
    let onFront, within = numbering.Take n, numbering.Take(n + 1)

    // Next to an end, the ring is narrow enough for its last cell to be convex.
    let widest (i: int) =
        [
            match ends with
            | Some((_, Emerges mouth), _) when i = 1 -> 0.8 * spans[0].Length * tan (angleAtEnd spans[0] 0.0 mouth)
            | _ -> infinity

            match ends with
            | Some(_, (_, Emerges mouth)) when i = n - 1 -> 0.8 * spans[i].Length * tan (angleAtEnd spans[i] 1.0 mouth)
            | _ -> infinity
        ]
        |> List.min

    let between (i: int) =
        let free = inset spans[(i + n - 1) % n] spans[i % n]
        min 1.0 (widest i / Vec3.norm free) * free

    let atEnd (ending: Ending) (span: Span) (t: float) (room: float) (neighbour: int) =
        match ending with
        | Emerges mouth -> insetAtEnd span t mouth (between neighbour)
        | Continues line ->
            line.Snap(span.Curve t + min room (span.Aspect * span.Length) * Outline.inward span.Curve t)
            - span.Curve t

    let lastRoom, lastReach = spans[n - 1].Closing.Value

    let joints =
        Array.init (n + 1) (fun i ->
            match ends with
            | Some((first, ending), _) when i = 0 -> first, within, atEnd ending spans[0] 0.0 spans[0].Room 1
            | Some(_, (last, ending)) when i = n -> last, within + n, atEnd ending spans[n - 1] 1.0 lastRoom (n - 1)
            | _ -> onFront + i % n, within + i % n, between i)

    let piece (i: int) (span: Span) =
        let (front, inner, first), (nextFront, nextInner, last) = joints[i], joints[i + 1]
        let edge = innerEdge span first last
        // The front runs with the crack on its left, so v runs against it to give the normal of the crack.
        let ruled (u: float) (v: float) = Vec3.lerp (span.Curve(1.0 - v)) (edge (1.0 - v)) u

        // The midline of a curved crack is curved too, and the side at v = `side` must follow it.
        let bent (side: float) (line: Midline) (u: float) (v: float) =
            ruled u v + (1.0 - abs (v - side)) * (line.Snap(ruled u side) - ruled u side)

        let map =
            match ends with
            | Some((_, Continues line), _) when i = 0 -> bent 1.0 line
            | Some(_, (_, Continues line)) when i = n - 1 -> bent 0.0 line
            | _ -> ruled

        { Cell.create Quadrilateral owner [| nextFront; nextInner; inner; front |] map with
            AtFront = true
        },
        { From = inner; To = nextInner; Curve = edge }

    let cells, borders = spans |> Array.mapi piece |> List.ofArray |> List.unzip

    let corners =
        [
            for cell, span in Seq.zip cells spans do
                if span.Reach > 0.0 then
                    cell.Vertices[3], span.Reach
        ]

    let layers = layered cells
    let closed = { Cells = List.concat layers; Borders = borders; Corners = corners; Taken = [] }

    match ends with
    | None -> closed
    | Some((first, start), (last, finish)) ->
        let opening, closing = List.head cells, List.last cells

        { closed with
            Borders =
                [
                    for layer in layers do
                        let head, tail = List.head layer, List.last layer

                        if start.IsEmerges then
                            { From = head.Vertices[3]; To = head.Vertices[2]; Curve = fun t -> head.Map t 1.0 }

                        if finish.IsEmerges then
                            {
                                From = tail.Vertices[1]
                                To = tail.Vertices[0]
                                Curve = fun t -> tail.Map (1.0 - t) 0.0
                            }
                    yield! borders
                ]
            Corners = if finish.IsEmerges then (last, lastReach) :: corners else corners
            Taken =
                [
                    if start.IsContinues then
                        first, (opening.Vertices[2], opening.Map 1.0 1.0)
                    if finish.IsContinues then
                        last, (closing.Vertices[1], closing.Map 1.0 0.0)
                ]
        }

/// The borders as closed loops. None if they do not close, or branch.
let private loops (borders: Border list) : Border[][] option =
    let leaving = borders |> List.map (fun border -> border.From, border) |> Map.ofList
    let seen = System.Collections.Generic.HashSet<int>()

    let follow (border: Border) =
        border.From
        |> Array.unfold (fun vertex -> if seen.Add vertex then Some(leaving[vertex], leaving[vertex].To) else None)

    if List.sort (List.map _.To borders) = List.ofSeq leaving.Keys then
        borders |> List.map follow |> List.filter (Array.isEmpty >> not) |> Array.ofList |> Some
    else
        None

/// The triangles within closed borders, in the plane.
let private fill (numbering: Numbering) (owner: Owner) (size: Vec3 -> float) (closed: Border[][]) : Cell[] option =
    let borders = Array.concat closed

    Delaunay.fill size (closed |> Array.map (Array.map (fun border -> border.Curve 0.0)))
    |> Option.map (fun (points, triangles) ->
        let within = numbering.Take points.Length
        let vertex (i: int) = if i < borders.Length then borders[i].From else within + i

        let curve (corners: int[]) (side: int) =
            Array.tryItem corners[side] borders
            |> Option.filter (fun border -> border.To = vertex corners[(side + 1) % 3])
            |> Option.map _.Curve

        triangles
        |> Array.map (fun corners ->
            Cell.create
                Triangle
                owner
                (Array.map vertex corners)
                (Cell.blend (Array.map (Array.get points) corners) (curve corners))))

/// Whether no part of a cell in the plane is folded over, or nearly so.
let isUpright (cell: Cell) : bool =
    let areas =
        fst (Chip.lattice cell.Shape 2)
        |> Array.map (fun (u, v) -> (Cell.tangents cell u v ||> Vec3.cross).Z)

    Array.min areas > 0.02 * Array.max areas

/// The triangles on the left of some borders, in the plane. None if the borders do not close, or cross.
let patch (numbering: Numbering) (owner: Owner) (size: Vec3 -> float) (borders: Border list) : Cell[] option =
    loops borders |> Option.bind (fill numbering owner size)

/// The cells of a crack and the corners of its fronts, or None if it has a part too narrow for these spans.
/// The open fronts of `chains` end on the mouth, of which the midlines replace some edges.
/// `size` is the largest triangle allowed at a point in space, and `layered` splits a ring into layers.
let meshBy
    (layered: Cell list -> Cell list list)
    (numbering: Numbering)
    (density: Density)
    (size: Vec3 -> float)
    (index: int, outline: Outline)
    (closed: Span[][], chains: Span[][])
    (mouth: Mouth, midlines: Midline[])
    : (Cell[] * (int * float)[]) option =
    let owner = OnCrack index

    let leaving (vertex: int) =
        mouth.Edges
        |> Array.tryPick (fun edge ->
            if edge.From = vertex then Some(Outline.tangent edge.Curve 0.0)
            elif edge.To = vertex then Some(-(Outline.tangent edge.Curve 1.0))
            else None)
        |> Option.defaultValue (Vec3.axis 0)

    // The end of a front that goes on as its own image rules over no distance.
    let ending (vertex: int) (reach: float) =
        match midlines |> Array.tryFind (Midline.endsAt vertex) with
        | Some line when reach = 0.0 -> vertex, Continues line
        | _ -> vertex, Emerges(leaving vertex)

    let ends (i: int) (spans: Span[]) =
        ending mouth.Ends[2 * i] spans[0].Reach, ending mouth.Ends[2 * i + 1] (snd (Array.last spans).Closing.Value)

    let rings =
        [ for spans in closed -> ring numbering owner layered None spans ]
        @ [ for i, spans in Array.indexed chains -> ring numbering owner layered (Some(ends i spans)) spans ]

    let replaced =
        set
            [
                for line in midlines do
                    for edge in line.Edges -> edge.From, edge.To
            ]

    let firm =
        List.collect _.Borders rings
        @ [
            for edge in mouth.Edges do
                if not (replaced.Contains(edge.From, edge.To)) then
                    edge
        ]

    let taken = Map(List.collect _.Taken rings)

    let borders =
        firm
        @ List.collect (Midline.borders numbering density (outline.Embed >> size) firm taken) (List.ofArray midlines)

    for largest in Option.toList density.Size do
        let area =
            borders |> List.sumBy (fun border -> 0.5 * (Vec3.cross (border.Curve 0.0) (border.Curve 1.0)).Z)

        Density.limit density (2.0 * area / (largest * largest))

    patch numbering owner (outline.Embed >> size) borders
    |> Option.map (Array.append (rings |> List.collect _.Cells |> Array.ofList))
    |> Option.filter (Array.forall isUpright)
    |> Option.map (fun cells ->
        cells |> Array.map (fun cell -> { cell with Map = fun u v -> outline.Embed(cell.Map u v) }),
        rings |> List.collect _.Corners |> Array.ofList)

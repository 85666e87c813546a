namespace Bem.Core

/// A flat crack on the interface of two solids.
[<NoEquality; NoComparison>]
type internal Parting =
    {
        Crack: Crack
        Outline: Outline
        Normal: Vec3
        /// The bodies behind its normal and in front of it.
        Between: int * int
        /// What of it lies on the interface.
        Breach: Breach
        /// The distance from a point of the interface to all else.
        Clearance: Vec3 -> float
    }

/// Lays such a crack into the triangles of a face: rings of ever thinner quadrilaterals on both sides of each front, and new
/// triangles round them. Both bodies get the same rings.
module internal Parting =
    /// The width of each layer of a ring over that of the one before.
    let private growth: float = 5.0

    /// The fractions of the width of a ring at which its layers meet.
    let fractions (density: Density) : float list =
        [ for i in (if density.IsDeep then 3 else 2) + density.Layers / 2 .. -1 .. 1 -> pown growth -i ]

    let parts (body: int) (own: Parting) : bool = fst own.Between = body || snd own.Between = body

    let spans (density: Density) (own: Parting) : Span[][] * Span[][] =
        let clear = own.Outline.Embed >> own.Clearance
        let size = own.Outline.Loops |> Array.concat |> Array.map (fun stroke -> stroke 0.0) |> Vec3.extent

        FrontSpacing.spans
            density
            {
                Longest = fun point -> Density.cap density (max (size / 40.0) (2.0 * clear point))
                Widest = fun point -> 0.4 * clear point
                Continues = fun _ -> false
                ToMirror = fun _ _ -> infinity
            }
            (own.Breach.Loops, own.Breach.Chains)

    /// The same front, with the ligament on its left.
    let private reversed (spans: Span[]) : Span[] =
        let last = spans.Length - 1

        spans
        |> Array.mapi (fun i span ->
            let next = spans[(i + 1) % spans.Length]
            let room, reach = defaultArg span.Closing (next.Room, next.Reach)

            { span with
                Curve = fun t -> span.Curve(1.0 - t)
                Turn = if span.Closing.IsSome then 0.0 else -next.Turn
                Room = room
                Reach = reach
                Closing =
                    spans[last].Closing
                    |> Option.filter (fun _ -> i = 0)
                    |> Option.map (fun _ -> span.Room, span.Reach)
            })
        |> Array.rev

    /// Gives the faces a vertex where each front ends on an edge.
    let notch (own: Parting) (skin: Mesh) : Mesh =
        let numbering = Numbering.after skin.Cells
        let places = Reference.corners Triangle |> Array.map (fun (u, v) -> Vec3.create u v 0.0)

        let insert (cells: Cell[]) (point: Vec3) =
            let vertex = numbering.Take 1

            let split (cell: Cell) =
                [ 0..2 ]
                |> List.tryPick (fun side ->
                    let next = (side + 1) % 3
                    let edge = Cell.within cell [| places[side]; places[next] |]
                    let t = Curve.nearest edge point
                    let ends = min t (1.0 - t) * Cell.size edge

                    if
                        Vec3.distance (Curve.at edge t) point < 10.0 * own.Breach.Rounding
                        && ends > 10.0 * own.Breach.Rounding
                    then
                        Some
                            [|
                                for corner in [ side; next ] ->
                                    { Cell.within
                                          cell
                                          (Array.updateAt corner (Vec3.lerp places[side] places[next] t) places) with
                                        Vertices = Array.updateAt corner vertex cell.Vertices
                                    }
                            |]
                    else
                        None)
                |> Option.defaultValue [| cell |]

            cells
            |> Array.collect (fun cell ->
                if Vec3.distance (Cell.centre cell) point < Cell.size cell then split cell else [| cell |])

        { skin with
            Cells = Breach.ends own.Breach |> Array.map own.Outline.Embed |> Array.fold insert skin.Cells
        }

    /// The rim of some triangles whose normal is that of the crack, in its plane.
    let private rim (flatten: Vec3 -> Vec3) (cells: Cell[]) : Border[] =
        let places = Reference.corners Triangle |> Array.map (fun (u, v) -> Vec3.create u v 0.0)

        let edges =
            [|
                for cell in cells do
                    for i in 0..2 ->
                        let edge = Cell.within cell [| places[i]; places[(i + 1) % 3] |]

                        {
                            From = cell.Vertices[i]
                            To = cell.Vertices[(i + 1) % 3]
                            Curve = Curve.at edge >> flatten
                        }
            |]

        let all = set [ for edge in edges -> edge.From, edge.To ]
        edges |> Array.filter (fun edge -> not (all.Contains(edge.To, edge.From)))

    /// The mesh of one of the two bodies, with the crack in it.
    let embed (own: Parting) (body: int) (density: Density) (whole: Mesh) : Mesh =
        let mesh, isBehind = Mesh.part whole, body = fst own.Between
        let other, origin = (if isBehind then snd own.Between else fst own.Between), own.Outline.Embed Vec3.Zero

        let axes =
            Array.init 2 (fun axis -> Vec3.unit (own.Outline.Embed(Mesh.extent mesh * Vec3.axis axis) - origin))

        let flatten (point: Vec3) =
            Vec3.create (Vec3.dot (point - origin) axes[0]) (Vec3.dot (point - origin) axes[1]) 0.0

        let upright: Cell -> Cell = if isBehind then id else Skin.flip
        let plane = { Point = origin; Normal = own.Normal; Slack = 100.0 * own.Breach.Rounding }
        let mouths = set (mesh.Cells |> Array.filter _.Owner.IsOnCrack |> Array.collect _.Vertices)

        let old, kept =
            mesh.Cells
            |> Array.partition (fun cell ->
                Mesh.bond mesh cell = Bond.Bonded other
                && cell.Shape.IsTriangle
                && not (HalfSpace.isFar mesh cell || Array.exists mouths.Contains cell.Vertices)
                && Unfolding.liesIn plane cell)

        let refuse () : 'Never =
            Fail.refuse
                (Part.crackPath own.Crack)
                ($"Crack \"{own.Crack.Name}\" cannot be laid into its interface: it comes too near another crack or an edge, or "
                 + "reaches an edge that the two bodies do not share.")

        if old.Length = 0 then
            refuse ()

        let borders, (closed, chains) = rim flatten (Array.map upright old), spans density own
        let inside, outside = borders |> Array.partition (fun edge -> own.Breach.Covers(edge.Curve 0.5))

        let ends =
            Breach.ends own.Breach
            |> Array.map (fun point ->
                let edge = borders |> Array.minBy (fun edge -> Vec3.distance (edge.Curve 0.0) point)
                if Vec3.distance (edge.Curve 0.0) point > plane.Slack then refuse () else edge.From)

        let numbering, locator = Numbering.after whole.Cells, Locator.create old

        let fronts =
            Array.append closed chains
            |> Array.concat
            |> Array.map (fun span -> own.Outline.Embed(span.Curve 0.5), span.Length)

        let size (point: Vec3) =
            fronts
            |> Array.fold
                (fun least (place, length) ->
                    min least (1.3 * length + 1.8 * density.Scale * Vec3.distance place point))
                (Cell.size old[(Locator.nearest locator 0.0 point).[0].Index])

        let side (rings: Span[][] * Span[][]) (mouth: Mouth) =
            CrackSurface.meshBy
                (Layering.splitAt numbering (fractions density))
                numbering
                density
                size
                (0, own.Outline)
                rings
                (mouth, [||])
            |> Option.defaultWith refuse

        let crack, corners = side (closed, chains) { Edges = inside; Ends = ends }

        let ligament, _ =
            side
                (Array.map reversed closed, Array.map reversed chains)
                { Edges = outside; Ends = ends |> Array.mapi (fun i _ -> ends[i ^^^ 1]) }

        let onFront (cells: Cell[]) =
            cells |> Array.filter _.AtFront |> Array.map (fun cell -> cell.Vertices[0], cell.Map 0.0 0.0)

        let twins =
            let known = onFront crack

            onFront ligament
            |> Array.filter (fun (vertex, _) -> not (Array.contains vertex ends))
            |> Array.map (fun (vertex, place) -> vertex, known |> Array.minBy (snd >> Vec3.distance place) |> fst)
            |> Map

        let placed (owner: Owner) (cell: Cell) =
            upright
                { cell with
                    Owner = owner
                    AtFront = false
                    Vertices = cell.Vertices |> Array.map (fun own -> defaultArg (twins.TryFind own) own)
                }

        Unfolding.whole
            { mesh with
                Cells =
                    Array.concat
                        [
                            kept
                            Array.map (placed old[0].Owner) ligament
                            Array.map (placed (OnFace mesh.Faces.Length)) crack
                        ]
                Faces =
                    Array.append
                        mesh.Faces
                        [| { mesh.Faces[Owner.index old[0].Owner] with Bond = Bond.Parted(other, own.Crack.Name) } |]
                Corners = Array.foldBack ((<||) Map.add) corners mesh.Corners
            }

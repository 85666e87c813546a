/// A box less the boxes that reach its faces, as the seat of an inclusion or a layer may.
module internal Bem.Core.Carving

let private holds (low: Vec3, high: Vec3) (point: Vec3) : bool =
    List.forall (fun axis -> point[axis] > low[axis] && point[axis] < high[axis]) [ 0; 1; 2 ]

/// The planes of a grid along an axis: those of the boxes, and enough between them for cells of a fair shape.
let private planes (slack: float) (low: Vec3, high: Vec3) (seats: (Vec3 * Vec3)[]) (axis: int) : float[] =
    let thickness = List.min [ for own in 0..2 -> high[own] - low[own] ]

    seats
    |> Array.collect (fun (a, b) -> [| a[axis]; b[axis] |])
    |> Array.filter (fun place -> place < high[axis] - slack)
    |> Array.sort
    |> Array.fold
        (fun (kept: float list) place -> if place > kept.Head + slack then place :: kept else kept)
        [ low[axis] ]
    |> List.append [ high[axis] ]
    |> List.rev
    |> List.pairwise
    |> List.collect (fun (a, b) ->
        let count = min 12 (int (ceil ((b - a) / (2.5 * thickness))))
        [ for i in 1..count -> a + (b - a) * float i / float count ])
    |> List.append [ low[axis] ]
    |> Array.ofList

/// The faces of a part, and the part without the holes that have become a piece of its outline.
let apply (part: Part) : Part * Mesh =
    match part.Outline with
    | Some(Solid.Box(low, high)) ->
        let slack = 1e-6 * Vec3.distance low high
        let margin = Vec3.create slack slack slack

        let seat (hole: Hole) =
            match hole.Shape with
            | Solid.Box(a, b) when not (List.forall (holds (low + margin, high - margin)) [ a; b ]) ->
                Some(hole, (a, b))
            | _ -> None

        let holes, seats = part.Holes |> Array.choose seat |> Array.unzip
        let rest = { part with Holes = part.Holes |> Array.filter (seat >> Option.isNone) }
        let whole, grid = Spatial.body rest, Array.init 3 (planes slack (low, high) seats)
        let numbering = Numbering.after whole.Cells
        let vertex = Solids.vertices numbering

        /// The first of the six faces that a brick gives to its neighbour. None if it is material.
        let emptiness (at: int[]) =
            if Array.exists2 (fun i (own: float[]) -> i < 0 || i >= own.Length - 1) at grid then
                Some 0
            else
                let centre = Vec3.init (fun axis -> 0.5 * (grid[axis][at[axis]] + grid[axis][at[axis] + 1]))

                seats
                |> Array.tryFindIndex (fun own -> holds own centre)
                |> Option.map (fun i -> whole.Faces.Length + 6 * i)

        let side (at: int[]) (axis: int, upper: int) =
            let first, second = (axis + 2 - upper) % 3, (axis + 1 + upper) % 3

            let step (k: int) (i: float) (j: float) =
                if k = first then i
                elif k = second then j
                else float upper

            [
                for start in emptiness (Array.updateAt axis (at[axis] + 2 * upper - 1) at) |> Option.toList do
                    yield!
                        Solids.grid
                            (start + 2 * axis + (if start = 0 then upper else 1 - upper))
                            1
                            1
                            (fun i j ->
                                let own (k: int) = at[k] + int (step k (float i) (float j)) in
                                vertex (own 0, own 1, own 2))
                            (fun i j ->
                                Vec3.init (fun k ->
                                    grid[k][at[k]] + step k i j * (grid[k][at[k] + 1] - grid[k][at[k]])))
            ]

        let bricks =
            [
                for i in 0 .. grid[0].Length - 2 do
                    for j in 0 .. grid[1].Length - 2 do
                        for k in 0 .. grid[2].Length - 2 -> [| i; j; k |]
            ]

        for i, hole in Array.indexed holes do
            if not (bricks |> List.exists (fun at -> emptiness at = Some(whole.Faces.Length + 6 * i))) then
                Fail.refuse
                    (Part.holePath part hole)
                    $"Nothing of hole \"{hole.Name}\" lies in the material. Check its position and units."

        let cells =
            bricks
            |> List.filter (emptiness >> Option.isNone)
            |> List.collect (fun at -> List.allPairs [ 0..2 ] [ 0; 1 ] |> List.collect (side at))

        let pieces = Partition(numbering.Take 0)
        cells |> List.iter (_.Vertices >> pieces.Join)

        if (cells |> List.distinctBy (fun cell -> pieces.Root cell.Vertices[0])).Length <> 1 then
            Fail.refuse
                (Part.bodyPath part)
                $"The holes of body \"{part.Name}\" leave nothing of it, or cut it into pieces. Give each piece as a body."

        let named (hole: Hole) (face: Face) = { face with Names = [| hole.Name; $"{hole.Name}.{face.Names[0]}" |] }

        if holes.Length = 0 then
            part, whole
        else
            rest,
            { whole with
                Cells =
                    Array.append
                        (Array.ofList cells)
                        (whole.Cells |> Array.filter (fun cell -> Mesh.shell whole cell <> Some 0))
                Faces =
                    Array.append
                        whole.Faces
                        (holes |> Array.collect (fun hole -> Array.map (named hole) whole.Faces[..5]))
            }
    | _ -> part, Spatial.body part

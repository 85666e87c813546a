namespace Bem.Core

open System
open System.Collections.Generic

/// The closed surface of a shape, with normals that point out of it. The owners of its cells count its own faces.
[<NoEquality; NoComparison>]
type internal Skin = { Names: string[][]; Cells: Cell[] }

/// The coarsest triangles of the built-in solids, on their exact surfaces.
module internal Solids =
    /// Gives equal keys the same vertex.
    let vertices (numbering: Numbering) : int * int * int -> int =
        let known = Dictionary<int * int * int, int>(HashIdentity.Structural)

        fun key ->
            if not (known.ContainsKey key) then
                known[key] <- numbering.Take 1

            known[key]

    /// Triangles on a grid, whose diagonals alternate. `place` takes fractional grid coordinates.
    let grid
        (face: int)
        (columns: int)
        (rows: int)
        (vertex: int -> int -> int)
        (place: float -> float -> Vec3)
        : Cell list =
        [
            for i in 0 .. columns - 1 do
                for j in 0 .. rows - 1 do
                    let square = [| i, j; i + 1, j; i + 1, j + 1; i, j + 1 |]

                    for first in [ (i + j) % 2; (i + j) % 2 + 2 ] do
                        let corners = Array.init 3 (fun k -> square[(first + k) % 4])

                        let plane =
                            Cell.blend
                                (corners |> Array.map (fun (a, b) -> Vec3.create (float a) (float b) 0.0))
                                (fun _ -> None)

                        Cell.create Triangle (OnFace face) (corners |> Array.map (fun (a, b) -> vertex a b)) (fun u v ->
                            let p = plane u v
                            place p.X p.Y)
        ]

    /// Cells along a length: at least two. Up to four they are a few times as long as the thickness, and up to twelve
    /// eight times, as polynomials of a high order follow the bending of a thin part.
    let private divisions (length: float) (thickness: float) : int =
        let count (aspect: float) (most: int) = min most (int (ceil (length / (aspect * thickness) - 1e-6)))
        List.max [ (if length > 0.4 * thickness then 2 else 1); count 2.5 4; count 8.0 12 ]

    let box (numbering: Numbering) (low: Vec3) (high: Vec3) : Skin =
        let sides = Array.init 3 (fun axis -> high[axis] - low[axis])

        let counts =
            sides
            |> Array.map (fun side ->
                if side < 0.4 * Array.max sides && side < 2.0 * Array.min sides then
                    1
                else
                    divisions side (Array.min sides))

        let vertex = vertices numbering

        let face (axis: int) (upper: int) =
            let first, second = (axis + 2 - upper) % 3, (axis + 1 + upper) % 3

            let lattice (i: float) (j: float) =
                Vec3.init (fun k ->
                    if k = first then i
                    elif k = second then j
                    else float (upper * counts[axis]))

            grid
                (2 * axis + upper)
                counts[first]
                counts[second]
                (fun i j ->
                    let p = lattice (float i) (float j)
                    vertex (int p.X, int p.Y, int p.Z))
                (fun i j ->
                    let p = lattice i j
                    Vec3.init (fun k -> low[k] + sides[k] * p[k] / float counts[k]))

        {
            Names =
                [|
                    for axis in "xyz" do
                        for side in [ "min"; "max" ] -> [| $"{axis}{side}" |]
                |]
            Cells =
                [|
                    for axis in 0..2 do
                        for upper in 0..1 do
                            yield! face axis upper
                |]
        }

    /// An octahedron whose faces are cut in nine, blown up so that its triangles are nearly equal.
    let sphere (numbering: Numbering) (centre: Vec3) (radius: float) : Skin =
        let steps = 3
        let places, triangles = Chip.lattice Triangle steps
        let vertex = vertices numbering

        let cells =
            [|
                for octant in 0..7 do
                    let sign (axis: int) = if (octant >>> axis) &&& 1 = 0 then 1.0 else -1.0

                    let points =
                        places
                        |> Array.map (fun (u, v) -> Vec3.create (sign 0 * u) (sign 1 * v) (sign 2 * (1.0 - u - v)))

                    for triangle in triangles do
                        let corners =
                            Array.map
                                (Array.get points)
                                (if sign 0 * sign 1 * sign 2 > 0.0 then triangle else Array.rev triangle)

                        let key (p: Vec3) =
                            int (round (float steps * p.X)),
                            int (round (float steps * p.Y)),
                            int (round (float steps * p.Z))

                        let spread (p: Vec3) = Vec3.unit (Vec3.init (fun axis -> sin (0.5 * Math.PI * p[axis])))
                        let flat = Cell.blend (Array.map spread corners) (fun _ -> None)

                        Cell.create Triangle (OnFace 0) (Array.map (key >> vertex) corners) (fun u v ->
                            centre + radius * Vec3.unit (flat u v))
            |]

        { Names = [| [| "surface" |] |]; Cells = cells }

    let cylinder (numbering: Numbering) (start: Vec3) (finish: Vec3) (radius: float) : Skin =
        let around = 12
        let height = Vec3.distance start finish
        let rows = Math.Clamp(int (ceil (height / radius - 1e-6)), 1, 24)
        let axis = Vec3.unit (finish - start)
        let first = Vec3.perpendicular axis
        let second = Vec3.cross axis first
        let vertex = vertices numbering

        let place (reach: float) (step: float) (row: float) =
            let angle = 2.0 * Math.PI * step / float around

            Vec3.lerp start finish (row / float rows)
            + (reach * radius) * (cos angle * first + sin angle * second)

        // An end has its centre (circle 0), six points halfway out (circle 1) and the rim (circle 2).
        let cap (face: int) (row: int) =
            [
                for k in 0..2 .. around - 1 do
                    for triangle in
                        [
                            [| 0, 0; 1, k; 1, k + 2 |]
                            [| 1, k; 2, k; 2, k + 1 |]
                            [| 1, k; 2, k + 1; 1, k + 2 |]
                            [| 1, k + 2; 2, k + 1; 2, k + 2 |]
                        ] do
                        let corners = if row = 0 then Array.rev triangle else triangle

                        let rim (side: int) =
                            match corners[side], corners[(side + 1) % 3] with
                            | (2, a), (2, b) ->
                                Some(fun (t: float) -> place 1.0 (float a + t * float (b - a)) (float row))
                            | _ -> None

                        Cell.blend
                            (corners
                             |> Array.map (fun (circle, step) -> place (0.5 * float circle) (float step) (float row)))
                            rim
                        |> Cell.create
                            Triangle
                            (OnFace face)
                            (corners |> Array.map (fun (circle, step) -> vertex (circle, step % around, row)))
            ]

        {
            Names = [| [| "base" |]; [| "top" |]; [| "side" |] |]
            Cells =
                Array.ofList (
                    cap 0 0
                    @ cap 1 rows
                    @ grid 2 around rows (fun step row -> vertex (2, step % around, row)) (place 1.0)
                )
        }

module internal Skin =
    /// The same cell with the opposite normal.
    let flip (cell: Cell) : Cell =
        if cell.Shape = Segment then
            { cell with Vertices = Array.rev cell.Vertices; Map = fun u v -> cell.Map (1.0 - u) v }
        else
            { cell with
                Vertices = Array.append [| cell.Vertices[0] |] (Array.rev cell.Vertices[1..])
                Map = fun u v -> cell.Map v u
            }

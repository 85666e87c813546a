namespace Bem.Core

/// A function by its values at some unknowns.
type internal Shape = { Rows: int[]; Values: float[] }

/// Some unknowns, and the few functions that take their place.
[<NoEquality; NoComparison>]
type internal Restriction =
    {
        Replaced: int[]
        Shapes: Shape[]
        /// More functions, whose amounts are results.
        Measured: Shape[]
    }

module internal Restriction =
    /// Orthonormal functions that span some candidates on the same unknowns.
    let spanning (rows: int[]) (candidates: float[][]) : Shape[] =
        candidates
        |> Array.filter (fun own -> Vectors.norm own > 0.0)
        |> Array.map (fun own -> Vectors.scaled (1.0 / Vectors.norm own) own)
        |> Small.extend 1e-7 [||]
        |> Array.map (fun own -> { Rows = rows; Values = own })

    let join (all: Restriction[]) : Restriction =
        {
            Replaced = all |> Array.collect _.Replaced
            Shapes = all |> Array.collect _.Shapes
            Measured = all |> Array.collect _.Measured
        }

    /// Solves a symmetric matrix, whose first `negative` unknowns are tractions, within the restriction. The values come with
    /// the measured amounts after them. A function may hold both traction and displacement, so the tests take the traction
    /// with the opposite sign: that makes the form definite.
    let responder (machine: Machine) (negative: int) (matrix: Matrix) (own: Restriction) : float[] -> float[] =
        let n, a, stride = matrix.Order, (DirectSolver.complete machine matrix).Entries, matrix.Stride
        let kept, shapes = Array.except own.Replaced [| 0 .. n - 1 |], Array.append own.Shapes own.Measured
        let signs = Array.init n (fun i -> if i < negative then -1.0 else 1.0)

        let test (vector: float[]) =
            let signed = Vectors.times signs vector

            shapes
            |> Array.map (fun shape -> Small.dot shape.Values (Vectors.gather signed shape.Rows))
            |> Array.append (Vectors.gather signed kept)

        let reduced = Matrix.zero (kept.Length + shapes.Length)

        // A row of the transpose is the tests of the image of one function.
        Machine.forEach machine reduced.Order (fun _ r ->
            let shape =
                if r < kept.Length then
                    { Rows = [| kept[r] |]; Values = [| 1.0 |] }
                else
                    shapes[r - kept.Length]

            let image = Array.zeroCreate n

            Array.iter2
                (fun row (value: float) -> Vectors.add (image, 0, value, a, row * stride, n))
                shape.Rows
                shape.Values

            test image |> Array.iteri (fun i value -> reduced.Entries[i * reduced.Stride + r] <- value))

        let solve = DirectSolver.general machine reduced

        fun load ->
            let amounts, values = solve (test load), Array.zeroCreate n
            Vectors.scatter values kept amounts[.. kept.Length - 1]

            shapes
            |> Array.iteri (fun s shape ->
                Vectors.scatter values shape.Rows (Vectors.scaled amounts[kept.Length + s] shape.Values))

            Array.append values amounts[amounts.Length - own.Measured.Length ..]

namespace Bem.Core

#nowarn "9"

open System
open System.Numerics
open Microsoft.FSharp.NativeInterop

/// A square of a face of the cube, or in 2D a stretch of a side of the square: its polynomials, or else its parts.
[<Sealed; AllowNullLiteral>]
type internal Pane(u: float, v: float, half: float, coefficients: float[], parts: Pane[]) =
    member _.U: float = u
    member _.V: float = v
    member _.Half: float = half
    member val Scale: float = 1.0 / half
    /// Of the powers of u within those of v, both falling, each for all the functions.
    member _.Coefficients: float[] = coefficients
    member _.Parts: Pane[] = parts

/// An offset as a point of the cube: it is `Along` times the point with 1 on `Axis`, and u and v on the next two.
[<Struct>]
type internal Bearing = { Axis: int; Along: float; U: float; V: float }

module internal Bearing =
    let inline create (dimension: int) (x: float) (y: float) (z: float) : Bearing =
        let inline on (axis: int) (along: float) (u: float) (v: float) =
            let inverse = 1.0 / along
            { Axis = axis; Along = along; U = u * inverse; V = v * inverse }

        if dimension = 2 then (if abs x >= abs y then on 0 x y 0.0 else on 1 y x 0.0)
        elif abs x >= abs y && abs x >= abs z then on 0 x y z
        elif abs y >= abs z then on 1 y z x
        else on 2 z x y

/// Even functions of a direction, as polynomials on the faces of a cube. A piece is fitted when it is first asked for, and
/// halved until it meets the tolerance, so a flat crack pays for its own plane alone. Racing threads make equal copies.
[<Sealed>]
type internal DirectionTable(dimension: int, count: int, degree: int, tolerance: float, sample: Vec3 -> float[]) =
    /// The pieces along a side, at first. An odd number keeps the planes of the axes off their edges.
    [<Literal>]
    let Side = 5

    /// The side of a grid that remembers, for each of its squares, the piece that was last found there.
    [<Literal>]
    let Fine = 80

    let stride = if count <= 8 then 8 else 24 * ((count + 23) / 24)
    let across = if dimension = 2 then 0 else degree

    let powers =
        [|
            for j in across .. -1 .. 0 do
                for i in degree - j .. -1 .. 0 -> i, j
        |]

    let termCount = powers.Length
    let nodes = Array.init (degree + 2) (fun i -> cos (Math.PI * (float i + 0.5) / float (degree + 2)))
    let roots: Pane[] = Array.zeroCreate (3 * Side * Side)
    let shortcuts: Pane[] = Array.zeroCreate (3 * Fine * Fine)

    /// Row i gives the coefficient of the Chebyshev polynomial i from the values at the nodes.
    let analysis =
        Array.init nodes.Length (fun i ->
            nodes
            |> Array.map (fun t -> (if i = 0 then 1.0 else 2.0) * cos (float i * acos t) / float nodes.Length))

    /// Row i is that polynomial in powers.
    let expansion =
        let rows = Small.identity nodes.Length

        for i in 2 .. rows.Length - 1 do
            rows[i] <-
                Array.init rows.Length (fun k -> (if k > 0 then 2.0 * rows[i - 1][k - 1] else 0.0) - rows[i - 2][k])

        rows

    let combine (weights: float[]) (values: float[][]) =
        let sum = Array.zeroCreate count

        for i in 0 .. values.Length - 1 do
            Vectors.add (sum, 0, weights[i], values[i], 0, count)

        sum

    let fit (axis: int) (u: float) (v: float) (half: float) =
        let point (s: float) (t: float) =
            Vec3.axis axis
            + (u + half * s) * Vec3.axis ((axis + 1) % dimension)
            + (if dimension = 2 then 0.0 else v + half * t) * Vec3.axis ((axis + 2) % 3)

        let along (t: float) =
            let values = nodes |> Array.map (fun s -> sample (point s t))
            analysis |> Array.map (fun row -> combine row values)

        let series =
            if dimension = 2 then
                along 0.0 |> Array.map Array.singleton
            else
                Array.map along nodes
                |> Array.transpose
                |> Array.map (fun own -> analysis |> Array.map (fun row -> combine row own))

        let dropped, coefficients = Array.zeroCreate<float> count, Array.zeroCreate (stride * powers.Length)

        for i in 0 .. series.Length - 1 do
            for j in 0 .. series[i].Length - 1 do
                let own = series[i][j]

                if i + j > degree then
                    for k in 0 .. count - 1 do
                        dropped[k] <- dropped[k] + abs own[k]
                else
                    for term in 0 .. powers.Length - 1 do
                        let factor = expansion[i][fst powers[term]] * expansion[j][snd powers[term]]

                        if factor <> 0.0 then
                            Vectors.add (coefficients, term * stride, factor, own, 0, count)

        if Array.max dropped <= tolerance * Array.max (Array.map abs series.[0].[0]) || half < 1e-4 then
            Pane(u, v, half, coefficients, null)
        else
            Pane(u, v, half, null, Array.zeroCreate 4)

    member _.Count: int = count

    member private _.Fill(pieces: Pane[], index: int, axis: int, u: float, v: float, half: float) : Pane =
        pieces[index] <- fit axis u v half
        pieces[index]

    member private this.Descend(at: Bearing) : Pane =
        Jit.optimiseAtOnce ()
        let inline step (t: float) = Math.Clamp(int (0.5 * float Side * (t + 1.0)), 0, Side - 1)
        let inline middle (i: int) = float (2 * i + 1 - Side) / float Side
        let i, j = step at.U, step at.V
        let index = (at.Axis * Side + i) * Side + j
        let mutable piece = roots[index]

        if isNull piece then
            piece <- this.Fill(roots, index, at.Axis, middle i, middle j, 1.0 / float Side)

        while isNull piece.Coefficients do
            let part = (if at.U > piece.U then 1 else 0) + (if at.V > piece.V then 2 else 0)
            let next = piece.Parts[part]

            if isNull next then
                let half = 0.5 * piece.Half
                let v = if dimension = 2 then 0.0 else piece.V + half * float ((part &&& 2) - 1)
                piece <- this.Fill(piece.Parts, part, at.Axis, piece.U + half * float (2 * (part &&& 1) - 1), v, half)
            else
                piece <- next

        piece

    member private this.Find(at: Bearing) : Pane =
        let inline step (t: float) =
            Math.Min(Double.ConvertToIntegerNative<int>(0.5 * float Fine * (t + 1.0)), Fine - 1)

        let index = (at.Axis * Fine + Math.Max(0, step at.U)) * Fine + Math.Max(0, step at.V)
        let known = shortcuts[index]

        // A point on the edge of a square belongs to the piece that the descent finds, whatever came before.
        if
            not (isNull known)
            && abs (at.U - known.U) < known.Half * 0.999999
            && abs (at.V - known.V) < known.Half * 0.999999
        then
            known
        else
            let piece = this.Descend at
            shortcuts[index] <- piece
            piece

    /// Writes the first `wanted` functions times a factor, and rubbish up to the next multiple of 24. The lanes run
    /// across the functions. `scratch` has room for the powers.
    member this.Values<'V when Lanes<'V>>
        (at: Bearing, factor: float, wanted: int, scratch: nativeptr<float>, out: nativeptr<'V>)
        : unit =
        Jit.optimiseAtOnce ()
        let piece = this.Find at
        let s, t = (at.U - piece.U) * piece.Scale, (at.V - piece.V) * piece.Scale
        let terms, step = termCount, stride / 'V.Width
        let mutable next = terms
        let mutable row = factor

        for j in 0..across do
            let mutable power = row

            for _ in 0 .. degree - j do
                next <- next - 1
                write scratch next power
                power <- power * s

            row <- row * t

        use pinned = fixed piece.Coefficients
        let mutable first = 0

        while first * 'V.Width < wanted do
            let mutable source: nativeptr<'V> = advance (recast pinned) first
            let mutable a = 'V.Of 0.0
            let mutable b = a
            let mutable c = a

            if stride = 8 then
                for term in 0 .. terms - 1 do
                    a <- 'V.MulAdd('V.Of(read scratch term), read source (term * step), a)

                write out first a
                first <- first + 1
            else
                for term in 0 .. terms - 1 do
                    let power = 'V.Of(read scratch term)
                    a <- 'V.MulAdd(power, read source 0, a)
                    b <- 'V.MulAdd(power, read source 1, b)
                    c <- 'V.MulAdd(power, read source 2, c)
                    source <- advance source step

                write out first a
                write out (first + 1) b
                write out (first + 2) c
                first <- first + 3

    /// For a table of up to eight functions, writes six rows of eight: the values, and their derivatives in u, v, uu, uv and vv.
    member this.Jets(at: Bearing, out: nativeptr<float>) : unit =
        Jit.optimiseAtOnce ()
        let piece = this.Find at
        let s, t = Vector((at.U - piece.U) * piece.Scale), Vector((at.V - piece.V) * piece.Scale)
        let width, square = Vector<float>.Count, piece.Scale * piece.Scale

        for first in 0..width .. count - 1 do
            let mutable f = Vector<float>.Zero
            let mutable fu = f
            let mutable fv = f
            let mutable fuu = f
            let mutable fuv = f
            let mutable fvv = f
            let mutable next = first

            for j in across .. -1 .. 0 do
                let mutable g = Vector<float>.Zero
                let mutable gu = g
                let mutable guu = g

                for _ in 0 .. degree - j do
                    guu <- Vector.MultiplyAddEstimate(guu, s, gu)
                    gu <- Vector.MultiplyAddEstimate(gu, s, g)
                    g <- Vector.MultiplyAddEstimate(g, s, Vector(piece.Coefficients, next))
                    next <- next + 8

                fvv <- Vector.MultiplyAddEstimate(fvv, t, fv)
                fuv <- Vector.MultiplyAddEstimate(fuv, t, fu)
                fuu <- Vector.MultiplyAddEstimate(fuu, t, guu)
                fv <- Vector.MultiplyAddEstimate(fv, t, f)
                fu <- Vector.MultiplyAddEstimate(fu, t, gu)
                f <- Vector.MultiplyAddEstimate(f, t, g)

            let inline put (row: int) (value: Vector<float>) =
                NativePtr.write (recast (advance out (8 * row + first))) value

            put 0 f
            put 1 (piece.Scale * fu)
            put 2 (piece.Scale * fv)
            put 3 (2.0 * square * fuu)
            put 4 (square * fuv)
            put 5 (2.0 * square * fvv)

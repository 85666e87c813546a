/// Small square matrices that are power series in one number, and the numbers at which they are singular.
module internal Bem.Core.MatrixSeries

open System.Numerics

let product (a: float[][][]) (b: float[][][]) (terms: int) : float[][][] =
    let n = a[0].Length

    Array.init terms (fun k ->
        let sum = Array.init n (fun _ -> Array.zeroCreate n)
        // The F# 10.0 compiler loses the index of Array.init if a range within it starts with a call of `max`.
        let first = max 0 (k - b.Length + 1)

        for i in first .. min k (a.Length - 1) do
            for row in 0 .. n - 1 do
                for inner in 0 .. n - 1 do
                    Vectors.add (sum[row], 0, a[i].[row].[inner], b[k - i].[inner], 0, n)

        sum)

/// The matrix and its derivative.
let private jet (series: float[][][]) (z: Complex) : Complex[][] * Complex[][] =
    Jit.optimiseAtOnce ()
    let blank () = series[0] |> Array.map (fun row -> Array.create row.Length Complex.Zero)
    let value, slope = blank (), blank ()

    for k in series.Length - 1 .. -1 .. 0 do
        for i in 0 .. value.Length - 1 do
            for j in 0 .. value[i].Length - 1 do
                slope[i][j] <- slope[i][j] * z + value[i][j]
                value[i][j] <- value[i][j] * z + series[k].[i].[j]

    value, slope

let apply (series: float[][][]) (z: Complex) (vector: Complex[]) : Complex[] =
    fst (jet series z) |> Array.map (Array.fold2 (fun sum a b -> sum + a * b) Complex.Zero vector)

/// The derivative of the logarithm of the determinant. It stays accurate at a multiple root, which the determinant does not.
let private growth (series: float[][][]) (z: Complex) : Complex =
    let rows = jet series z ||> Array.map2 Array.append
    let n = rows.Length

    for k in 0 .. n - 1 do
        let best = [| k .. n - 1 |] |> Array.maxBy (fun i -> rows[i].[k].Magnitude)
        let pivot = rows[best] |> Array.map (fun own -> own / rows[best][k])
        rows[best] <- rows[k]

        for i in 0 .. n - 1 do
            let factor = rows[i][k]

            rows[i] <-
                if i = k then
                    pivot
                else
                    Array.map2 (fun (own: Complex) (other: Complex) -> own - factor * other) rows[i] pivot

    Seq.fold (fun sum k -> sum + rows[k][n + k]) Complex.Zero (seq { 0 .. n - 1 })

/// A basis of the vectors that the matrix takes to zero.
let private kernel (series: float[][][]) (z: Complex) : Complex[][] =
    let columns = Array.transpose (fst (jet series z))
    let n = columns.Length
    let flat (own: Complex[]) = Array.append (own |> Array.map _.Real) (own |> Array.map _.Imaginary)
    let turned (own: Complex[]) = own |> Array.map ((*) Complex.ImaginaryOne)

    Array.append (Array.map flat columns) (if z.Imaginary = 0.0 then [||] else Array.map (turned >> flat) columns)
    |> Small.nullSpace 1e-8
    |> Array.map (fun own -> Array.init n (fun i -> Complex(own[i], (if own.Length > n then own[n + i] else 0.0))))
    |> Array.fold
        (fun (kept: Complex[][]) own ->
            let known =
                kept
                |> Array.collect (fun vector -> [| flat vector; flat (turned vector) |])
                |> Small.extend 1e-9 [||]

            if (Small.extend 1e-6 known [| flat own |]).Length > 0 then
                Array.append kept [| own |]
            else
                kept)
        [||]

/// The roots with a real part between 0 and 1 and no negative imaginary part, each with its null vectors. Newton's method
/// starts all over that strip, and each root is divided out once it is found.
let roots (given: float[][][]) : (Complex * Complex[][])[] =
    let sizes =
        fst (jet given (Complex(0.61, 0.37)))
        |> Array.map (Array.fold (fun most own -> max most own.Magnitude) 1e-300)

    let series = given |> Array.map (Array.map2 (fun (size: float) -> Vectors.scaled (1.0 / size)) sizes)

    let rec newton (known: Complex list) (left: int) (z: Complex) =
        let step =
            Complex.One
            / List.fold (fun (sum: Complex) root -> sum - Complex.One / (z - root)) (growth series z) known

        if not (Complex.IsFinite step) || step.Magnitude < 1e-14 || (left = 0 && step.Magnitude < 1e-6) then
            Some z
        elif left = 0 || z.Magnitude > 2.0 then
            None
        else
            newton known (left - 1) (z - min 1.0 (0.2 / step.Magnitude) * step)

    let rec search (known: Complex list) (start: Complex) =
        match (if known.Length < 80 then newton known 200 start else None) with
        | Some found ->
            let z = Complex(found.Real, (if abs found.Imaginary < 1e-9 then 0.0 else abs found.Imaginary))
            let copies = List.replicate (max 1 (kernel series z).Length) z
            search (copies @ (if z.Imaginary > 0.0 then List.map Complex.Conjugate copies else []) @ known) start
        | None -> known

    let atZero = List.replicate (int (round (1e-4 * growth series (Complex(1e-4, 0.0))).Real)) Complex.Zero

    [
        for real in 0.08..0.21..0.93 do
            for imaginary in [ 0.02; 0.3 ] -> Complex(real, imaginary)
    ]
    |> List.fold search atZero
    |> List.filter (fun z -> z.Real > 1e-4 && z.Real < 1.0 - 1e-6 && z.Imaginary >= 0.0)
    |> List.fold
        (fun (kept: Complex list) z ->
            if kept |> List.exists (fun own -> (own - z).Magnitude < 1e-6) then kept else z :: kept)
        []
    |> List.sortBy (fun z -> round (1e9 * z.Real), -z.Imaginary)
    |> List.map (fun z -> z, kernel series z)
    |> Array.ofList

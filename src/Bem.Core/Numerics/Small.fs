/// Dense algebra on a handful of unknowns. Matrices are arrays of rows.
module internal Bem.Core.Small

let dot (a: float[]) (b: float[]) : float =
    let mutable sum = 0.0

    for i in 0 .. a.Length - 1 do
        sum <- sum + a[i] * b[i]

    sum

/// a + factor b
let addScaled (a: float[]) (factor: float) (b: float[]) : float[] =
    let sum = Array.copy a

    for i in 0 .. a.Length - 1 do
        sum[i] <- sum[i] + factor * b[i]

    sum

/// Gaussian elimination with partial pivoting.
let solve (matrix: float[][]) (load: float[]) : float[] =
    let n = load.Length
    let rows = Array.init n (fun i -> Array.append matrix[i] [| load[i] |])

    for k in 0 .. n - 1 do
        let mutable best = k

        for i in k + 1 .. n - 1 do
            if abs (rows[i][k]) > abs (rows[best][k]) then
                best <- i

        let pivot = rows[best]
        rows[best] <- rows[k]
        rows[k] <- pivot

        for i in 0 .. n - 1 do
            if i <> k then
                rows[i] <- addScaled rows[i] (-rows[i][k] / pivot[k]) pivot

    Array.init n (fun i -> rows[i][n] / rows[i][i])

/// The weights of the columns whose sum is nearest to the target.
let fit (columns: float[][]) (target: float[]) : float[] =
    solve (columns |> Array.map (fun a -> columns |> Array.map (dot a))) (columns |> Array.map (dot target))

/// A basis of the weights under which the columns sum to a vector shorter than `tolerance`,
/// by Gram-Schmidt with the longest remaining column as the pivot.
let nullSpace (tolerance: float) (columns: float[][]) : float[][] =
    let rec reduce (rest: (float[] * float[]) list) =
        match List.sortBy (fun (column, _) -> -(dot column column)) rest with
        | (pivot, weights) :: others when dot pivot pivot > tolerance * tolerance ->
            others
            |> List.map (fun (column, own) ->
                let factor = -(dot column pivot) / dot pivot pivot
                addScaled column factor pivot, addScaled own factor weights)
            |> reduce
        | _ -> rest |> List.map snd |> Array.ofList

    reduce [ for i in 0 .. columns.Length - 1 -> columns[i], Array.init columns.Length (Sym3.delta i) ]

/// The part of a vector at right angles to orthonormal directions.
let reject (directions: float[][]) (vector: float[]) : float[] =
    directions
    |> Array.fold (fun rest direction -> addScaled rest -(dot rest direction) direction) vector

/// Orthonormal directions that, with `known`, span the candidates too. What is shorter than `tolerance`
/// once the others are taken off counts as spanned.
let extend (tolerance: float) (known: float[][]) (candidates: float[][]) : float[][] =
    (known, candidates)
    ||> Array.fold (fun found candidate ->
        let rest = reject found candidate
        let length = sqrt (dot rest rest)

        if length > tolerance then
            Array.append found [| rest |> Array.map (fun x -> x / length) |]
        else
            found)
    |> Array.skip known.Length

let identity (size: int) : float[][] = Array.init size (fun i -> Array.init size (Sym3.delta i))

/// The weights that give, from values at distinct nodes, the value of the polynomial through them at a place.
let lagrange (nodes: float[]) (place: float) : float[] =
    nodes
    |> Array.map (fun own ->
        nodes
        |> Array.fold (fun weight node -> if node = own then weight else weight * (place - node) / (own - node)) 1.0)

let apply (matrix: float[][]) (vector: float[]) : float[] = matrix |> Array.map (dot vector)

let product (a: float[][]) (b: float[][]) : float[][] = Array.map (apply (Array.transpose b)) a

let inverse (matrix: float[][]) : float[][] = identity matrix.Length |> Array.map (solve matrix) |> Array.transpose

/// The sum of some matrices, each times its factor.
let blend (parts: (float * float[][]) list) : float[][] =
    (snd parts.Head)
    |> Array.mapi (fun i -> Array.mapi (fun j _ -> parts |> List.sumBy (fun (factor, own) -> factor * own[i][j])))

/// The entries of a matrix in some rows and columns.
let block (rows: int[]) (columns: int[]) (matrix: float[][]) : float[][] =
    rows |> Array.map (fun i -> columns |> Array.map (Array.get matrix[i]))

/// The eigenvalues of a symmetric matrix in rising order, by Jacobi's rotations.
let eigenvalues (matrix: float[][]) : float[] =
    let n = matrix.Length

    let rotate (a: float[][]) (p: int, q: int) =
        let angle = 0.5 * atan (2.0 * a[p][q] / (a[p][p] - a[q][q] + System.Double.Epsilon))

        let turn (rows: float[][]) =
            rows
            |> Array.updateAt p (Array.map2 (fun x y -> cos angle * x + sin angle * y) rows[p] rows[q])
            |> Array.updateAt q (Array.map2 (fun x y -> cos angle * y - sin angle * x) rows[p] rows[q])

        if abs (a[p][q]) > 1e-17 * abs (a[p][p]) then turn (Array.transpose (turn a)) else a

    [
        for _ in 1..12 do
            for p in 0 .. n - 1 do
                for q in p + 1 .. n - 1 -> p, q
    ]
    |> List.fold rotate matrix
    |> Array.mapi (fun i row -> row[i])
    |> Array.sort

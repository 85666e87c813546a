/// Stroh's formalism in the integral form of Barnett and Lothe (1973): every kernel of an anisotropic material is a mean
/// over a circle of wave normals n. It takes no root and no eigenvector, so repeated roots, as of isotropy, are no special case.
module internal Bem.Core.Stroh

open System
open System.Numerics

/// The place of an entry of a symmetric matrix among those of its lower triangle.
let inline packed (i: int) (j: int) : int = if i >= j then i * (i + 1) / 2 + j else j * (j + 1) / 2 + i

/// The rows of a curl.
let rows (moduli: Moduli) : int = if moduli.Setting.IsSolid3D then 3 else 1

/// Where the symbols of each operator start, and where they end. With R rows and c components:
/// D is packed in R k + t and R j + m; V is packed in k and j; and K, on the curl of the displacement, is at (c k + j) R + m.
let starts (moduli: Moduli) : int * int * int =
    let c, r = moduli.Components, rows moduli
    let single = packed (c * r) 0
    single, single + packed c 0, single + packed c 0 + c * c * r

/// The acoustic tensor (nn) of up to three components, as its adjugate and its determinant.
let private acoustic (moduli: Moduli) (n: Vec3) : struct (Sym3 * float) =
    let g =
        Sym3.init (fun k j ->
            if j < moduli.Components then
                Vec3.dot (Moduli.onNormal moduli n k j) n
            else
                Sym3.delta k j)

    let adjugate =
        {
            XX = g.YY * g.ZZ - g.YZ * g.YZ
            YY = g.XX * g.ZZ - g.XZ * g.XZ
            ZZ = g.XX * g.YY - g.XY * g.XY
            YZ = g.XY * g.XZ - g.XX * g.YZ
            XZ = g.XY * g.YZ - g.YY * g.XZ
            XY = g.XZ * g.YZ - g.ZZ * g.XY
        }

    struct (adjugate, g.XX * adjugate.XX + g.XY * adjugate.XY + g.XZ * adjugate.XZ)

/// Adds the symbols at n, times a weight. Without `isWhole` it adds those of V alone.
let private addSymbols (moduli: Moduli) (isWhole: bool) (n: Vec3) (weight: float) (sums: float[]) : unit =
    Jit.optimiseAtOnce ()
    let c, r = moduli.Components, rows moduli
    let single, double, _ = starts moduli
    let struct (adjugate, determinant) = acoustic moduli n
    let compliance = Sym3.scale (weight / determinant) adjugate

    let inline turned (k: int) (j: int) =
        Vec3.cross (Vec3.init (fun a -> Vec3.dot moduli.Entries[(3 * k + a) * c + j] n)) n

    for k in 0 .. c - 1 do
        for j in 0..k do
            sums[single + packed k j] <- sums[single + packed k j] + Sym3.get compliance k j

    if isWhole then
        // The traction on the plane n of each row of a dislocation density.
        let pulls: Vec3[] = Array.zeroCreate (c * r)

        for k in 0 .. c - 1 do
            let inline part (j: int) = if j < c then turned k j else Vec3.Zero
            let x, y, z = part 0, part 1, part 2

            for t in 0 .. r - 1 do
                pulls[r * k + t] <- Vec3.create x[t + 3 - r] y[t + 3 - r] z[t + 3 - r]

        for j in 0 .. c - 1 do
            for k in j .. c - 1 do
                let inline column (a: int) = Vec3.cross moduli.Entries[(3 * k + a) * c + j] n
                let x, y, z = column 0, column 1, column 2

                for m in 0 .. r - 1 do
                    let whole = weight * Vec3.cross (Vec3.create x[m + 3 - r] y[m + 3 - r] z[m + 3 - r]) n
                    let moved = Sym3.apply compliance pulls[r * j + m]

                    for t in (if k = j then m else 0) .. r - 1 do
                        let place = packed (r * k + t) (r * j + m)
                        sums[place] <- sums[place] + whole[t + 3 - r] - Vec3.dot pulls[r * k + t] moved

            for m in 0 .. r - 1 do
                let moved = Sym3.apply compliance pulls[r * j + m]

                for k in 0 .. c - 1 do
                    sums[double + (c * k + j) * r + m] <- sums[double + (c * k + j) * r + m] - moved[k]

/// Each symbol is a polynomial of degree 8 in n over the determinant. So this many normals on a half circle give its mean
/// exactly, with weights from the first five harmonics of the reciprocal of the determinant.
let private count: int = 9

let private turns: Complex[] =
    Array.init count (fun j -> Complex.FromPolarCoordinates(1.0, Math.Tau * float j / float count))

/// Those harmonics by the trapezoidal rule, which converges geometrically.
let private summed (determinants: float[]) : Complex[] =
    Jit.optimiseAtOnce ()

    let series =
        Array.init 4 (fun k ->
            let mutable sum = Complex.Zero

            for j in 0 .. count - 1 do
                sum <- sum + determinants[j] * Complex.Conjugate turns[k * j % count]

            sum * ((if k = 0 then 1.0 else 2.0) / float count))

    let mean (points: int) (shift: float) =
        let sums, step = Array.create 5 Complex.Zero, Complex.FromPolarCoordinates(1.0, Math.Tau / float points)
        let mutable z = Complex.FromPolarCoordinates(1.0, shift * Math.Tau / float points)

        for _ in 1..points do
            let mutable term =
                Complex(
                    1.0 / (float points * (series[0] + z * (series[1] + z * (series[2] + z * series[3]))).Real),
                    0.0
                )

            for k in 0..4 do
                sums[k] <- sums[k] + term
                term <- term * Complex.Conjugate z

            z <- z * step

        sums

    let rec refine (points: int) (coarse: Complex[]) =
        let fine = Array.map2 (fun a b -> 0.5 * (a + b: Complex)) coarse (mean points 0.5)

        if
            points > 20_000
            || Array.forall2 (fun a b -> (a - b: Complex).Magnitude < 1e-8 * fine[0].Magnitude) coarse fine
        then
            fine
        else
            refine (2 * points) fine

    refine 16 (mean 16 0.0)

/// The same in closed form for transverse isotropy, on a circle that starts at right angles to the axis and rises to the
/// height `sine` along it. The determinant has three factors 1 + (b^2 - 1) sin^2. The sum and the product of two of the b are
/// the h and g of Tavara, Ortiz, Mantic and Paris (2008), which stay real where the b are complex or equal.
let private closed (moduli: Moduli) (axis: Vec3) (sine: float) (first: float) : Complex[] =
    let across = Vec3.perpendicular axis

    let modulus (a: Vec3) (b: Vec3) (p: Vec3) (q: Vec3) =
        Moduli.flux moduli (Array.init 3 (fun j -> p[j] * q))
        |> fun rows -> Vec3.dot a (Vec3.init (fun k -> Vec3.dot rows[k] b))

    let side = Vec3.cross axis across

    let c11, c33, c13 =
        modulus across across across across, modulus axis axis axis axis, modulus across across axis axis

    let c44, c66 = modulus across axis across axis, modulus across side across side
    let s2 = sine * sine
    let c2, middle = 1.0 - s2, (c11 * c33 - c13 * c13 - 2.0 * c13 * c44) / (c11 * c44)
    let g = sqrt (c2 * c2 + middle * c2 * s2 + c33 / c11 * s2 * s2)
    let h, b = sqrt (2.0 * c2 + middle * s2 + 2.0 * g), sqrt (c2 + c44 / c66 * s2)

    // The determinant is the squared modulus of a cubic in exp(2 i angle), which the equations of Yule and Walker invert.
    let pair = [| 0.25 * (g + h + 1.0); 0.5 * (1.0 - g); 0.25 * (g - h + 1.0) |]
    let at (i: int) = if i >= 0 && i < 3 then pair[i] else 0.0
    let cubic = Array.init 4 (fun i -> 0.5 * ((1.0 + b) * at i + (1.0 - b) * at (i - 1)))

    let equation (k: int) =
        let row = Array.zeroCreate 5
        cubic |> Array.iteri (fun i own -> row[abs (k - i)] <- row[abs (k - i)] + own)
        row

    Small.solve (Array.init 5 equation) (Array.init 5 (fun k -> Sym3.delta k 0 / (first * cubic[0])))
    |> Array.map (fun own -> Complex(own, 0.0))

/// The means of the symbols over the normals at right angles to a unit direction.
let means (moduli: Moduli) (isWhole: bool) (direction: Vec3) : float[] =
    let level =
        moduli.Axis |> Option.map (Vec3.cross direction) |> Option.filter (fun own -> Vec3.norm own > 1e-7)

    let first = level |> Option.fold (fun _ own -> Vec3.unit own) (Vec3.perpendicular direction)
    let second = Vec3.cross direction first

    let normals =
        Array.init count (fun j ->
            let struct (sine, cosine) = Double.SinCosPi(float j / float count)
            cosine * first + sine * second)

    let determinants = normals |> Array.map (fun n -> let struct (_, own) = acoustic moduli n in own)

    let harmonics =
        match moduli.Axis with
        | Some axis -> closed moduli axis (Vec3.dot second axis) determinants[0]
        | None -> summed determinants

    let _, _, length = starts moduli
    let sums = Array.zeroCreate length

    for j in 0 .. count - 1 do
        let mutable weight = harmonics[0].Real

        for k in 1..4 do
            weight <- weight + 2.0 * (harmonics[k] * turns[k * j % count]).Real

        addSymbols moduli isWhole normals[j] (weight * determinants[j] / float count) sums

    sums

/// In 2D, the harmonics of the symbols in twice the angle of n, as far as they count.
let harmonics (moduli: Moduli) : Complex[][] =
    let _, _, length = starts moduli

    let rec analyse (points: int) =
        let symbols (j: int) =
            let sums, struct (sine, cosine) = Array.zeroCreate length, Double.SinCosPi(float j / float points)
            addSymbols moduli true (Vec3.create cosine sine 0.0) (1.0 / float points) sums
            sums |> Array.map (fun own -> Complex(own, 0.0))

        let lines =
            Array.init points symbols
            |> Array.transpose
            |> Array.map (Fourier.transform -1.0 points)
            |> Array.transpose

        let sizes =
            lines[.. points / 2 - 1] |> Array.map (Array.fold (fun most own -> max most own.Magnitude) 0.0)

        let last = sizes |> Array.findIndexBack (fun size -> size > 1e-14 * sizes[0])
        if 5 * last < 2 * points || points > 20_000 then lines[..last] else analyse (2 * points)

    analyse 32

/// The tensors L and S of Barnett and Lothe for a front along a unit tangent. L has the units of a modulus.
let tensors (moduli: Moduli) (tangent: Vec3) : float[][] * float[][] =
    let c, r = moduli.Components, rows moduli
    let mean, (_, double, _) = means moduli true tangent, starts moduli
    let along (entry: int -> float) = List.sumBy (fun t -> tangent[t + 3 - r] * entry t) [ 0 .. r - 1 ]
    let matrix (entry: int -> int -> float) = Array.init c (entry >> Array.init c)

    matrix (fun k j -> moduli.Modulus * along (fun t -> along (fun m -> mean[packed (r * k + t) (r * j + m)]))),
    matrix (fun k j -> along (fun m -> mean[double + (c * k + j) * r + m]))

/// The largest determinant of the acoustic tensor over its least, roughly. The larger it is, the sharper are the kernels.
let contrast (moduli: Moduli) : float =
    let sizes =
        Array.init 200 (fun i ->
            let height, angle = (if moduli.Setting.IsSolid3D then (float i + 0.5) / 200.0 else 0.0), 2.4 * float i

            let struct (_, own) =
                acoustic
                    moduli
                    (sqrt (1.0 - height * height) * Vec3.create (cos angle) (sin angle) 0.0 + height * Vec3.axis 2)

            abs own)

    Array.max sizes / Array.min sizes

/// The part of the field that is known beforehand, as its displacement and stress at a point: that of a remote stress,
/// or one that carries the load on a plate. The elements solve for the rest, the disturbance.
module internal Bem.Core.Ambient

let remoteStress (problem: Problem) : Sym3 =
    let sum =
        (Sym3.zero, problem.Conditions)
        ||> Array.fold (fun sum condition ->
            match condition with
            | Condition.Remote stress -> Sym3.add sum stress
            | _ -> sum)

    if problem.Setting.IsAxisymmetric then { sum with ZZ = sum.XX } else sum

let remote (medium: Medium) (stress: Sym3) : Vec3 -> Vec3 * Sym3 =
    let gradient = medium.Gradient stress

    let whole =
        if medium.Setting.IsPlaneStrain || medium.Setting.IsGeneralised || medium.Setting.IsPiezoelectric then
            { stress with ZZ = (medium.Stress gradient).ZZ }
        else
            stress

    fun point ->
        let moved = Medium.toVector medium (gradient |> Array.map (Vec3.dot point))

        match medium.Setting with
        | Plate h -> { moved with Z = -(Vec3.dot moved point) / h }, whole
        | _ -> moved, whole

/// The load as a polynomial in the offset from a centre, over a length.
let private fit (problem: Problem) (index: int, load: Field) (centre: Vec3, half: Vec3, length: float) : Polynomial =
    let value (x: float) (y: float) = load.Invoke(centre + length * Vec3.create x y 0.0)
    let steps = if Constant.isThroughout problem.Conditions[index] then 1 else 100

    let grid =
        [|
            for i in -steps .. steps do
                for j in -steps .. steps -> half.X * float i / float steps, half.Y * float j / float steps
        |]

    let values = grid |> Array.map (fun (x, y) -> value x y)
    let allowed = min 1e-4 (0.01 * problem.Accuracy) * (values |> Array.map abs |> Array.max)

    seq {
        0
        1
        2
        4
        8
        12
    }
    |> Seq.map (fun degree -> Polynomial.interpolate degree (half.X, half.Y) value)
    |> Seq.tryFind (fun terms ->
        Array.forall2 (fun (x, y) own -> abs (Polynomial.at terms x y - own) <= allowed) grid values)
    |> Option.defaultWith (fun () ->
        Fail.refuse
            [ "conditions"; string index; "load" ]
            ("The load on a plate must be finite and smooth over the rectangle round it, and no polynomial of degree 12 follows "
             + "this one. Loads with a step or a narrow peak are not available."))

/// With rotations -grad F and D Laplacian^2 F = q + c Laplacian q, where c q is Reissner's moment from the load itself.
let private carrying (problem: Problem) (h: float) (mesh: Mesh) (loads: (int * Field)[]) : Vec3 -> Vec3 * Sym3 =
    let low, high = mesh.Cells |> Array.collect Unfolding.samples |> Vec3.bounds
    // Mirrors go with a uniform load alone, whose field is the same all round this centre.
    let centre, length =
        Array.foldBack Mirror.project mesh.Mirrors (Vec3.lerp low high 0.5), 0.5 * Vec3.distance low high

    let q =
        Polynomial.sum [ for load in loads -> 1.0, fit problem load (centre, (high - low) / (2.0 * length), length) ]

    let nu, plate = problem.Material.Mean.Poisson, PlateStiffness.create problem.Material.Mean h
    let c, square = nu / ((1.0 - nu) * plate.Decay), length * length

    /// The sum of the two moments over 1 + nu, as a thin plate has it. Its gradient is the shear force.
    let moment = Polynomial.sum [ -square, Polynomial.poisson q ]

    let f =
        Polynomial.poisson (Polynomial.sum [ c * square / plate.Bending, q; -square / plate.Bending, moment ])

    let fx, fy = Polynomial.alongX f, Polynomial.alongY f
    let fxx, fxy, fyy = Polynomial.alongX fx, Polynomial.alongY fx, Polynomial.alongY fy
    let qx, qy = Polynomial.alongX moment, Polynomial.alongY moment

    fun point ->
        let at (terms: Polynomial) =
            Polynomial.at terms ((point.X - centre.X) / length) ((point.Y - centre.Y) / length)

        let bending, shearing = -6.0 * plate.Bending / (square * h * h), 1.5 / (h * length)
        let own, xx, yy = 6.0 * c * at q / (h * h), at fxx, at fyy

        Vec3.create (-0.5 * h * at fx / length) (-0.5 * h * at fy / length) (at f + at moment / plate.Shearing),
        {
            XX = bending * (xx + nu * yy) + own
            YY = bending * (yy + nu * xx) + own
            ZZ = 0.0
            YZ = shearing * at qy
            XZ = shearing * at qx
            XY = bending * (1.0 - nu) * at fxy
        }

/// None if there is no such field.
let create (problem: Problem) (mesh: Mesh) : (Vec3 -> Vec3 * Sym3) option =
    let loads =
        [|
            for index, condition in Array.indexed problem.Conditions do
                match condition with
                | Condition.Load field -> index, field
                | _ -> ()
        |]

    match problem.Setting, remoteStress problem with
    | Plate h, _ when loads.Length > 0 -> Some(carrying problem h mesh loads)
    | _, stress when Sym3.largest stress > 0.0 ->
        let setting = if problem.Setting.IsAxisymmetric then Solid3D else problem.Setting
        Some(remote (Media.create setting problem.Material 1.0) stress)
    | _ -> None

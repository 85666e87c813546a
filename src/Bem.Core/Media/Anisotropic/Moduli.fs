namespace Bem.Core

/// Hooke's law between the components of one kind of problem, over a typical modulus.
[<NoEquality; NoComparison>]
type internal Moduli =
    {
        Setting: Setting
        Components: int
        Modulus: float
        /// Entry (3 k + a) c + j takes the gradient of component j to the flux of component k along the axis a.
        Entries: Vec3[]
        /// For each component, the same for the stress zz of a plane problem.
        Lateral: Vec3[]
        /// In 3D, that of a transversely isotropic material.
        Axis: Vec3 option
    }

module internal Moduli =
    /// The law of a sheet, whose surfaces are free of traction and of charge.
    let private thin (matrix: float[][]) : float[][] =
        let all, across = [| 0 .. matrix.Length - 1 |], [| 2; 3; 4; 8 |] |> Array.filter ((>) matrix.Length)

        let relief =
            Small.product (Small.inverse (Small.block across across matrix)) (Small.block across all matrix)

        Small.blend [ 1.0, matrix; -1.0, Small.product (Small.block all across matrix) relief ]
        |> Array.mapi (fun i row -> if Array.contains i across then Array.zeroCreate row.Length else row)

    let create (setting: Setting) (law: Anisotropy) : Moduli =
        let matrix = if Setting.isThin setting then thin law.Matrix else law.Matrix
        let fields = if setting.IsPiezoelectric then [| 0; 1; 3 |] else Setting.axes setting
        let d, first = Setting.dimension setting, Anisotropy.place fields[0] 1
        let modulus = matrix[first][first]

        let row (place: int) (j: int) =
            Vec3.init (fun b -> if b < d then matrix[place][Anisotropy.place j b] / modulus else 0.0)

        {
            Setting = setting
            Components = fields.Length
            Modulus = modulus
            Entries =
                [|
                    for k in fields do
                        for a in 0..2 do
                            for j in fields -> if a < d then row (Anisotropy.place k a) j else Vec3.Zero
                |]
            Lateral = fields |> Array.map (row 2)
            Axis = law.Axis |> Option.filter (fun _ -> d = 3)
        }

    /// Takes the gradient of component j to the traction of component k on a normal.
    let inline onNormal (moduli: Moduli) (normal: Vec3) (k: int) (j: int) : Vec3 =
        let c, own = moduli.Components, moduli.Entries

        normal.X * own[3 * k * c + j]
        + normal.Y * own[(3 * k + 1) * c + j]
        + normal.Z * own[(3 * k + 2) * c + j]

    /// The matrix (ab) of Barnett and Lothe.
    let between (moduli: Moduli) (a: Vec3) (b: Vec3) : float[][] =
        Array.init moduli.Components (fun k ->
            Array.init moduli.Components (fun j -> Vec3.dot (onNormal moduli a k j) b))

    let flux (moduli: Moduli) (gradient: Vec3[]) : Vec3[] =
        let c = moduli.Components

        Array.init c (fun k ->
            Vec3.init (fun a ->
                let mutable sum = 0.0

                for j in 0 .. c - 1 do
                    sum <- sum + Vec3.dot moduli.Entries[(3 * k + a) * c + j] gradient[j]

                moduli.Modulus * sum))

    let stress (moduli: Moduli) (gradient: Vec3[]) : Sym3 =
        let rows = flux moduli gradient

        if moduli.Components = 1 then
            { Sym3.zero with XZ = rows[0].X; YZ = rows[0].Y }
        else
            let third = if moduli.Components = 3 then rows[2] else Vec3.Zero
            let lateral = moduli.Modulus * Array.sum (Array.map2 Vec3.dot moduli.Lateral gradient)

            {
                XX = rows[0].X
                YY = rows[1].Y
                ZZ = lateral
                YZ = third.Y
                XZ = third.X
                XY = rows[0].Y
            }

    /// The gradient of a uniform stress, with no rotation.
    let gradient (moduli: Moduli) : Sym3 -> Vec3[] =
        let axes, d = Setting.axes moduli.Setting, Setting.dimension moduli.Setting

        let places =
            [|
                for i in axes do
                    for a in 0 .. min i (d - 1) -> i, a
            |]

        let unit (i: int, a: int) =
            axes
            |> Array.map (fun k ->
                Sym3.delta k i * Vec3.axis a + (if i < d then Sym3.delta k a * Vec3.axis i else Vec3.Zero))

        let values (own: Sym3) = places |> Array.map (fun (i, a) -> Sym3.get own i a)
        let units = Array.map unit places
        let compliance = units |> Array.map (stress moduli >> values) |> Array.transpose |> Small.inverse

        fun given ->
            let amounts = Small.apply compliance (values given)

            Array.init axes.Length (fun k ->
                Array.map2 (fun (amount: float) (own: Vec3[]) -> amount * own[k]) amounts units |> Array.sum)

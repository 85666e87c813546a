namespace Bem.Core

/// Hooke's law in full, in the axes of the model.
[<NoEquality; NoComparison>]
type internal Anisotropy =
    {
        /// From the strains xx, yy, zz, yz, xz and xy, with engineering shears, to the stresses. A piezoelectric material has
        /// three more rows and columns, from the gradient of the potential to the electric displacement.
        Matrix: float[][]
        /// Of a transversely isotropic material.
        Axis: Vec3 option
        /// The engineering constants that were not given. Stand-ins fill their places, and act on no other entry.
        Lacks: string[]
    }

    member law.IsPiezoelectric: bool = law.Matrix.Length > 6

module internal Anisotropy =
    /// The place in the matrix of the derivative along `a` of the component `i`. Component 3 is the potential.
    let place (i: int) (a: int) : int =
        if i = 3 then 6 + a
        elif i = a then i
        else 6 - i - a

    let private pairs: (int * int)[] = [| 0, 0; 1, 1; 2, 2; 1, 2; 0, 2; 0, 1; 3, 0; 3, 1; 3, 2 |]

    /// The matrix that takes stresses to their images under an orthogonal map (Bond 1943).
    let private bond (size: int) (map: Vec3 -> Vec3) : float[][] =
        let q (i: int) (k: int) = if i = 3 || k = 3 then Sym3.delta i k else (map (Vec3.axis k))[i]

        pairs[.. size - 1]
        |> Array.map (fun (i, a) ->
            pairs[.. size - 1]
            |> Array.map (fun (k, b) -> q i k * q a b + (if k = b || k = 3 then 0.0 else q i b * q a k)))

    /// The material as an orthogonal map carries it.
    let carry (map: Vec3 -> Vec3) (law: Anisotropy) : Anisotropy =
        let m = bond law.Matrix.Length map

        { law with
            Matrix = Small.product m (Small.product law.Matrix (Array.transpose m))
            Axis = Option.map map law.Axis
        }

    /// A rotation that takes z to a direction.
    let private towards (direction: Vec3) (a: Vec3) : Vec3 =
        let third = Vec3.unit direction
        let first = Vec3.perpendicular third
        a.X * first + a.Y * Vec3.cross third first + a.Z * third

    /// Turns the material by an angle about an axis, by the right-hand rule.
    let turn (axis: Vec3) (angle: float) (law: Anisotropy) : Anisotropy =
        let n = Vec3.unit axis
        law |> carry (fun a -> Vec3.dot a n * n + cos angle * Vec3.reject n a + sin angle * Vec3.cross n a)

    let private symmetric (size: int) (entries: (int * int * float) list) : float[][] =
        Array.init size (fun i ->
            Array.init size (fun j ->
                entries
                |> List.sumBy (fun (a, b, value) -> if (a, b) = (i, j) || (b, a) = (i, j) then value else 0.0)))

    let ofStiffness (matrix: float[][]) : Anisotropy = { Matrix = matrix; Axis = None; Lacks = [||] }

    let transverse (c11: float, c12: float, c13: float, c33: float, c44: float) (axis: Vec3) : Anisotropy =
        let normal = [ 0, 0, c11; 1, 1, c11; 2, 2, c33; 0, 1, c12; 0, 2, c13; 1, 2, c13 ]

        { ofStiffness (symmetric 6 (normal @ [ 3, 3, c44; 4, 4, c44; 5, 5, 0.5 * (c11 - c12) ])) with
            Axis = Some(Vec3.axis 2)
        }
        |> carry (towards axis)

    let ofIsotropic (own: Isotropic) : Anisotropy =
        let lame = 2.0 * own.Shear * own.Poisson / (1.0 - 2.0 * own.Poisson)
        transverse (lame + 2.0 * own.Shear, lame, lame, lame + 2.0 * own.Shear, own.Shear) (Vec3.axis 2)

    /// From E1, E2, E3; nu23, nu13, nu12; and G23, G13, G12. The strain along j is -nu_ij times that along i, under a
    /// stress along i.
    let orthotropic (young: float[]) (poisson: float[]) (shear: float[]) : Anisotropy =
        [
            for i in 0..2 do
                i, i, 1.0 / young[i]
                3 + i, 3 + i, 1.0 / shear[i]

                for j in i + 1 .. 2 do
                    i, j, -poisson[3 - i - j] / young[i]
        ]
        |> symmetric 6
        |> Small.inverse
        |> ofStiffness

    /// Adds the constants of a ceramic that is poled along an axis.
    let poled (e15: float, e31: float, e33: float, k11: float, k33: float) (axis: Vec3) (law: Anisotropy) : Anisotropy =
        let electric =
            [ 6, 4, e15; 7, 3, e15; 8, 0, e31; 8, 1, e31; 8, 2, e33; 6, 6, -k11; 7, 7, -k11; 8, 8, -k33 ]
            |> symmetric 9
            |> ofStiffness
            |> carry (towards axis)

        { law with
            Matrix =
                electric.Matrix
                |> Array.mapi (fun i -> Array.mapi (fun j own -> if max i j < 6 then law.Matrix[i][j] else own))
        }

    let leastEigenvalue (law: Anisotropy) : float =
        (Small.eigenvalues (Small.block [| 0..5 |] [| 0..5 |] law.Matrix))[0]

    /// The isotropic material with the same mean stiffness (Voigt 1889).
    let mean (law: Anisotropy) : Isotropic =
        let sum (entry: int -> float) = entry 0 + entry 1 + entry 2
        let normal, lateral = sum (fun i -> law.Matrix[i][i]), sum (fun i -> law.Matrix[i][(i + 1) % 3])
        let bulk = (normal + 2.0 * lateral) / 9.0
        let shear = (normal - lateral + 3.0 * sum (fun i -> law.Matrix[3 + i][3 + i])) / 15.0
        { Shear = shear; Poisson = (3.0 * bulk - 2.0 * shear) / (6.0 * bulk + 2.0 * shear) }

    /// Whether an entry is more than rounding beside the diagonal.
    let private counts (share: float) (law: Anisotropy) (i: int, j: int) (value: float) : bool =
        abs value > share * sqrt (abs (law.Matrix[i][i] * law.Matrix[j][j]))

    /// Whether what happens in the plane z = 0 causes shear across it.
    let warps (law: Anisotropy) : bool =
        List.allPairs [ 3; 4 ] (if law.IsPiezoelectric then [ 0; 1; 5; 6; 7 ] else [ 0; 1; 5 ])
        |> List.exists (fun (i, j) -> counts 1e-9 law (i, j) (law.Matrix[i][j]))

    /// Whether the material is its own image in a plane with this unit normal.
    let isSymmetric (normal: Vec3) (law: Anisotropy) : bool =
        let image = law |> carry (fun a -> a - 2.0 * Vec3.dot a normal * normal)
        let places = [ 0 .. law.Matrix.Length - 1 ]

        List.allPairs places places
        |> List.forall (fun (i, j) -> not (counts 1e-6 law (i, j) (image.Matrix[i][j] - law.Matrix[i][j])))

    /// The law for a potential that is measured in units of `unit`, and an electric displacement that is multiplied by it.
    let rescale (unit: float) (law: Anisotropy) : Anisotropy =
        let factor (i: int) = if i < 6 then 1.0 else unit

        { law with
            Matrix = law.Matrix |> Array.mapi (fun i -> Array.mapi (fun j own -> factor i * factor j * own))
        }

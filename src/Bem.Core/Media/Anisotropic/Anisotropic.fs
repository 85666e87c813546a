/// Static elasticity of any anisotropy, in 2D with piezoelectricity too.
module internal Bem.Core.Anisotropic

open System
open System.Numerics

/// In 3D, the kernels from `first` to before `last`.
let private inSpace (moduli: Moduli) (isWhole: bool) (degree: int, tolerance: float) (first: int, last: int) : Radiant =
    let sample (point: Vec3) =
        (Stroh.means moduli isWhole (Vec3.unit point))[first .. last - 1]
        |> Vectors.scaled (0.25 / (Math.PI * Vec3.norm point))

    { Table = DirectionTable(3, last - first, degree, tolerance, sample); Logarithms = [||] }

/// In 2D a kernel is the mean of its symbol times -ln |n . x|, whose harmonics are known.
let private inPlane (harmonics: Complex[][]) (degree: int) (first: int, last: int) : Radiant =
    let logarithms = Array.init (last - first) (fun e -> harmonics[0].[first + e].Real / Math.Tau)

    let sample (point: Vec3) =
        let z = Complex(point.X, point.Y)
        let sums, turn = Vectors.scaled -(log z.Magnitude) logarithms, -z / Complex.Conjugate z
        let mutable power = Complex(1.0 / Math.Tau, 0.0)

        for k in 1 .. harmonics.Length - 1 do
            power <- power * turn

            for e in 0 .. sums.Length - 1 do
                sums[e] <- sums[e] + (harmonics[k][first + e] * power).Real / float k

        // A constant keeps the values clear of zero, for the tolerance of the table.
        Small.addScaled sums 2.0 logarithms

    {
        Table = DirectionTable(2, last - first, degree, 1e-13, sample)
        Logarithms = logarithms
    }

/// As `Kelvin.forms`, after Rungamornrat and Mear (2008).
let private forms (moduli: Moduli) : Form[] =
    let c, r = moduli.Components, Stroh.rows moduli
    let single, double, solidAngle = Stroh.starts moduli
    let curls, tractions = (Table.Curls, r), (Table.Tractions, 1)

    let bySolidAngle =
        Form.create c tractions (Table.Values, 1) (fun k j _ _ -> [ solidAngle, Sym3.delta k j ])

    let byCurl = Form.create c tractions curls (fun k j _ m -> [ double + (c * k + j) * r + m, 1.0 ])

    [|
        Form.create c curls curls (fun k j t m -> [ Stroh.packed (r * k + t) (r * j + m), moduli.Modulus ])
        Form.create c tractions tractions (fun k j _ _ -> [ single + Stroh.packed k j, -1.0 / moduli.Modulus ])
        bySolidAngle
        byCurl
        Form.transpose ((+) 1) bySolidAngle
        Form.transpose id byCurl
    |]

/// K is sqrt(pi / 8) L times the jump over the square root of the distance (Barnett and Asaro 1972).
let private intensity (moduli: Moduli) : FrontFrame -> Vec3 -> Intensity =
    let axes = Setting.axes moduli.Setting
    let plane = lazy (fst (Stroh.tensors moduli (Vec3.axis 2)))

    fun frame jump ->
        let stiffness = if moduli.Setting.IsSolid3D then fst (Stroh.tensors moduli frame.E3) else plane.Value

        let k =
            Small.apply stiffness (axes |> Array.map (fun axis -> sqrt (Math.PI / 8.0) * jump[axis]))
            |> Array.map2 (fun axis (own: float) -> own * Vec3.axis axis) axes
            |> Array.sum

        {
            I = Vec3.dot k frame.E2
            II = Vec3.dot k frame.E1
            III = Vec3.dot k frame.E3
            G = sqrt (Math.PI / 32.0) * Vec3.dot k jump
        }

/// In 3D, integrals that must be better than this take the fine tables. The errors of the coarse ones swing about zero, and
/// cancel in an integral to far less than their bound.
let coarsest: float = 2e-6

/// The medium at any `reach`, as for `Kelvin.medium`. All of them share their tables.
let medium (moduli: Moduli) (isFine: bool) : float -> Medium =
    let d, (single, double, last) = Setting.dimension moduli.Setting, Stroh.starts moduli

    let parts, solution =
        if d = 2 then
            let harmonics = Stroh.harmonics moduli
            [| inPlane harmonics 8 (0, last) |], inPlane harmonics 11 (single, double)
        else
            let fidelity = if isFine then 6, 1e-7 else 4, 1e-4

            Array.map (inSpace moduli true fidelity) [| 0, single; single, last |],
            inSpace moduli false (if isFine then 8, 1e-9 else 6, 1e-6) (single, double)

    let own, gradient, intensity = forms moduli, Moduli.gradient moduli, intensity moduli

    fun reach ->
        let influences = StrohInfluences(moduli, solution, reach)

        {
            Setting = moduli.Setting
            Axes = Setting.axes moduli.Setting
            Weak =
                Some
                    {
                        Kernels = StrohKernels(d, parts, reach)
                        Forms = own
                        Fundamental = fun offset values gradients -> influences.Fundamental(offset, values, gradients)
                    }
            Influences = influences
            Straight = None
            Ripple = null
            Flux = Moduli.flux moduli
            Stress = Moduli.stress moduli
            Gradient = gradient
            Intensity = intensity
        }

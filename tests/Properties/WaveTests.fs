/// The kernels of elastic waves, and whole dynamic runs.
module Properties.WaveTests

open System
open System.Numerics
open Bem.Core
open Expecto
open FsCheck.FSharp
open Properties.Plane

let private frequency =
    Gen.map2
        (fun size angle -> Complex.FromPolarCoordinates(size, angle))
        (Generate.magnitude 1e-2 30.0)
        (Generate.between 0.0 (0.5 * Math.PI))

/// The blocks of the influences at s, for a source at zero, through the tables.
let private influences (waves: WaveMedium) (s: Complex) =
    let grid = Spectral.grid waves [| s |] 4.0

    let media =
        Spectral.sample (RadialGrid.samples grid) (waves.Pointwise s)
        |> Array.map (RadialTable.create grid >> waves.OfTable)

    fun equation (normal: Vec3) (point: Vec3, area: Vec3) ->
        let parts =
            media
            |> Array.map (fun own ->
                Influences.at (own.Influences, own.Axes.Length) equation (Vec3.Zero, normal) [| point, area |])

        Array.map2 (fun a b -> Complex(a, b)) parts[0] parts[1]

let private flat (values: Complex[]) = values |> Array.collect (fun z -> [| z.Real; z.Imaginary |])

let private kernels =
    [
        for setting in [ Solid3D; PlaneStrain; PlaneStress; Antiplane ] do
            let direction =
                if setting = Solid3D then
                    Generate.direction
                else
                    Generate.between -3.0 3.0 |> Gen.map (polar 1.0)

            let skew = if setting = Antiplane then { XX = 2.0; XY = 1.0; YY = 1.0 } else Elastodynamic.isotropic

            law
                $"the kernels satisfy the equation of motion and Hooke's law, in {setting}"
                12
                (Gen.zip3 Generate.material frequency (Gen.arrayOfLength 3 direction))
                (fun (material, s, unit) ->
                    let waves = Elastodynamic.medium setting (material, material.Shear, skew) 1.0
                    let at, still, step = influences waves s, waves.Still, 1e-3 / max 1.0 (0.5 * s.Magnitude)

                    let c, point, axes =
                        still.Axes.Length, 0.3 * unit[0], Array.init (Setting.dimension setting) Vec3.axis

                    /// The derivative as the source moves along an axis.
                    let slope (field: Vec3 -> Complex[]) (axis: Vec3) =
                        [ 1.0, 8.0; -1.0, -8.0; 2.0, -1.0; -2.0, 1.0 ]
                        |> List.map (fun (k, weight) ->
                            flat (field (point - k * step * axis)) |> Vectors.scaled (weight / (12.0 * step)))
                        |> List.reduce (Array.map2 (+))

                    let divergence =
                        axes
                        |> Array.map (fun axis -> slope (fun p -> at Equation.Traction axis (p, unit[1])) axis)
                        |> Array.reduce (Array.map2 (+))

                    let moved, pulled =
                        at Equation.Displacement unit[2] (point, unit[1]),
                        flat (at Equation.Traction unit[2] (point, unit[1]))

                    let slopes =
                        Array.init 3 (fun k ->
                            slope
                                (fun p -> at Equation.Displacement unit[2] (p, unit[1]))
                                (if k < axes.Length then axes[k] else Vec3.Zero))

                    let traction (entry: int) =
                        let block, k, j = entry / (2 * c * c), entry / (2 * c) % c, entry % (2 * c)

                        let gradient =
                            Array.init c (fun row ->
                                let i = 2 * c * (block * c + row) + j in
                                Vec3.create slopes[0].[i] slopes[1].[i] slopes[2].[i])

                        Vec3.dot (still.Flux gradient).[k] unit[2]

                    let blocks = Array.splitInto 2

                    for block in 0..1 do
                        let own, inertia =
                            (blocks pulled)[block],
                            (blocks (flat (moved |> Array.map (fun u -> material.Shear * s * s * u))))[block]

                        expectAllClose 1e-5 "Hooke's law" own (blocks (Array.init pulled.Length traction)).[block]
                        let scale = Vectors.norm own / 0.3 + Vectors.norm inertia

                        Array.iter2
                            (expectWithin (1e-4 * scale) "the equation of motion")
                            inertia
                            (blocks divergence).[block])

        law
            "in space the functions are Kelvin's at a small s r"
            10
            (Gen.zip (Generate.between 0.1 0.7) frequency)
            (fun (ratio, s) ->
                WaveFunctions.pointwise 3 ratio s 1e-12
                |> Array.map _.Real
                |> expectAllClose 1e-10 "the functions" (WaveFunctions.atRest 3 ratio 1.0 1e-12))

        test "the Bessel functions are right on each branch" {
            for z, k0, k1 in
                [
                    Complex(1e-06, 1e-06),
                    Complex(13.584868483343106, -0.7853981633901559),
                    Complex(499999.9999925649, -500000.00000664976)
                    Complex(0.0, 1.99),
                    Complex(-0.7999706297182921, -0.3607509443061786),
                    Complex(-0.9068984645256236, -0.17699954244699828)
                    Complex(0.0, 2.01),
                    Complex(-0.8033332583204326, -0.34263280971409016),
                    Complex(-0.9048730748848628, -0.1592844371210764)
                    Complex(3.0, 4.0),
                    Complex(-0.007239051213570155, 0.026510418350267677),
                    Complex(-0.005673420401323307, 0.028666936579007818)
                    Complex(0.0, 17.9),
                    Complex(0.2918492659134075, 0.05043741818941701),
                    Complex(0.2933703554618143, 0.04231108433910569)
                    Complex(5.0, 17.5),
                    Complex(0.0014983467820162497, 0.0012873647586504364),
                    Complex(0.0015438445775625793, 0.001258210824382731)
                    Complex(0.0, 300.0),
                    Complex(0.05000141546282953, 0.05230524768727924),
                    Complex(0.050088660078701254, 0.05222198487123706)
                ] do
                let found = WaveFunctions.weak 2 1.0 z 1.0
                expectWithin 1e-12 "K0" 0.0 (Math.Tau * found[0] / k0 - 1.0).Magnitude
                expectWithin 1e-11 "K1" 0.0 (-Math.Tau * found[3] / (z * k1) - 1.0).Magnitude
        }
    ]

let private moving (analysis: Analysis) (method: Method) (problem: Problem) =
    { problem with
        Analysis = analysis
        Method = method
        Inertia = { Inertia.none with Density = Some problem.Material.Mean.Shear }
    }

let private runOn machine (problem: Problem) =
    Dynamic.run Crew.alone machine problem |> Result.defaultWith (_.Message >> failtest)

let private run = runOn Bodies.machine
let private sized order size = { Method.standard with Order = Some order; Size = Some size }
let private collocated (method: Method) = { method with Formulation = Some Formulation.Collocation }

let private modes (moments: Moment[]) =
    [|
        for part in Array.collect _.Parts moments do
            for point in part.Fronts |> Array.collect _.Points do
                yield! [ point.Intensity.I; point.Intensity.II; point.Intensity.III ]
    |]

let private readings (pick: Reading -> Vec3) (moments: Moment[]) =
    moments
    |> Array.collect _.Parts
    |> Array.collect _.Readings
    |> Array.collect (pick >> fun v -> [| v.X; v.Y; v.Z |])

let private wave kind direction =
    Condition.Wave { Kind = kind; Direction = direction; Stress = 1.0; Origin = None; Polarisation = None }

let private cracked =
    part (rectangle 0.0 0.0 3.0 2.0) [ Solid.Circle(xy 2.2 1.2, 0.3) ] [ line [ xy -1.0 0.5; xy 1.0 1.0 ] ]
    |> problem (clamp (face "ymin") :: tension [ "ymax" ])

let private slit = part None [] [ line [ xy -1.0 0.0; xy 1.0 0.0 ] ]
let private brief = Analysis.Transient { End = 3.0; Steps = 15 }

let private runs =
    [
        law
            "Galerkin and collocation agree in the plane"
            3
            (Gen.zip Generate.material (Generate.between 0.05 0.6))
            (fun (material, f) ->
                let solve method =
                    { cracked with Material = Elasticity.Isotropic material }
                    |> probed [ xy 1.5 0.5 ]
                    |> moving (Analysis.Harmonic [| f |]) method
                    |> run

                let first, second = solve (sized 6 0.5), solve (collocated (sized 6 0.5))
                expectAllClose 5e-3 "K" (modes first) (modes second)
                expectAllClose 5e-3 "the displacement" (readings _.Displacement first) (readings _.Displacement second))

        law
            "and in space, for a wave on a tilted crack"
            1
            (Gen.zip3 Generate.material Generate.direction Generate.direction)
            (fun (material, normal, direction) ->
                let flaw = Flaw.Ellipse(Vec3.Zero, normal, Vec3.perpendicular normal, 1.0, 1.0)

                let solve method =
                    Bodies.problem Solid3D material [] [ flaw ] [ wave WaveKind.SV direction ]
                    |> moving (Analysis.Harmonic [| 0.2 |]) method
                    |> run
                    |> modes

                expectAllClose 1e-2 "K" (solve (sized 3 2.0)) (solve (collocated (sized 3 2.0))))

        test "a slow load gives the static K, in a half of a body too" {
            let half =
                part (rectangle 0.0 -2.0 2.0 2.0) [] [ line [ xy -1.0 0.0; xy 1.0 0.0 ] ]
                |> problem (Condition.Symmetry(face "xmin") :: tension [ "ymin"; "ymax" ])

            for given in [ cracked; half ] do
                let found = given |> moving (Analysis.Harmonic [| 1e-3 |]) (sized 6 1.0) |> run
                expectAllClose 2e-3 "K" (factors (solveTo 1e-4 given)) (factors found[0].Parts[0])
        }

        law
            "a run turns and scales with its model"
            3
            (Gen.zip Generate.planeRotation Generate.scale)
            (fun (turn, size) ->
                let solve (place: Vec3 -> Vec3) (scale: float) =
                    part None [] [ line [ for p in [ xy 1.0 0.0; xy 2.0 0.0; xy 3.0 0.6 ] -> scale * place p ] ]
                    |> problem [ wave WaveKind.P (place (xy 1.0 2.0)) ]
                    |> moving (Analysis.Transient { End = 3.0 * scale; Steps = 10 }) (sized 4 (0.9 * scale))
                    |> run
                    |> modes
                    |> Vectors.scaled (1.0 / sqrt scale)

                expectAllClose 1e-3 "K" (solve id 1.0) (solve turn.Apply size))

        test "marching, sharing work and threads change nothing" {
            let given = cracked |> moving (Analysis.Transient { End = 30.0; Steps = 60 }) (sized 2 1.5)
            let plain = modes (run given)
            Expect.equal (modes (runOn { Bodies.machine with Workers = 3 } given)) plain "the bits"

            expectAllClose
                1e-4
                "marching"
                plain
                (modes (run { given with Method = { given.Method with Time = Some Integrator.Marching } }))

            expectAllClose 1e-8 "lanes" plain (modes (runOn (Machine.create Bits128 1) given))

            let band = Analysis.Harmonic(Array.init 60 (fun i -> 0.003 * float (i + 1)))
            let all = run { given with Analysis = band }

            expectAllClose
                1e-4
                "sharing"
                (modes (run { given with Analysis = Analysis.Harmonic [| 0.18 |] }))
                (modes [| Array.last all |])
        }

        test "a load that changes its shape is the sum of its parts" {
            let timed (value: Vec3 -> float -> float) =
                Condition.CrackPressure(
                    "c1",
                    Delegate.CreateDelegate(typeof<Field>, Timed(Func<_, _, _> value), "At") :?> Field
                )

            let solve conditions = problem conditions slit |> moving brief (sized 4 1.0) |> run |> modes
            let first (p: Vec3) t = p.X * sin t
            let second (_: Vec3) t = t * exp -t

            expectAllClose
                1e-4
                "K"
                (solve [ timed first; timed second ])
                (solve [ timed (fun p t -> first p t + second p t) ])
        }

        test "a crack shields what lies behind it, until the waves of its tips arrive" {
            let found =
                { problem [ wave WaveKind.SH (xy 0.0 1.0) ] slit with Setting = Antiplane }
                |> probed [ xy 0.0 0.2; xy 0.0 -0.2 ]
                |> moving (Analysis.Transient { End = 0.7; Steps = 35 }) (sized 6 0.3)
                |> run

            let last = Array.last found
            let behind, before = last.Parts[0].Readings[0], last.Parts[0].Readings[1]
            expectWithin 1e-9 "the incident displacement" (-0.5 / 3.0) (fst last.Incident[0].[0]).Z
            expectWithin 1e-3 "the displacement behind" 0.0 behind.Displacement.Z
            expectWithin 1e-3 "the doubled one before" (-1.4 / 3.0) before.Displacement.Z
            expectWithin 2e-2 "the stress behind" 0.0 behind.Stress.YZ
        }

        law
            "a damped bar has its complex modulus"
            4
            (Gen.zip (Generate.between 0.005 0.2) (Generate.between 0.05 0.6))
            (fun (damping, f) ->
                let held = Condition.Displacement(face "xmin", [| Some(uniform 1.0) |])

                let bar =
                    { problem [ held ] (part (rectangle 0.0 0.0 1.0 0.5) [] []) with Setting = Antiplane }
                    |> probed [ xy 0.6 0.2 ]
                    |> moving (Analysis.Harmonic [| f |]) (sized 6 0.5)

                let found =
                    (run { bar with Inertia = { bar.Inertia with Damping = damping } }).[0].Parts
                    |> Array.map (_.Readings >> Array.head)

                let modulus = Complex(1.0, 2.0 * damping)
                let k = Math.Tau * f / Complex.Sqrt modulus

                expectAllClose
                    1e-4
                    "the displacement"
                    (flat [| Complex.Cos(0.4 * k) / Complex.Cos k |])
                    (found |> Array.map _.Displacement.Z)

                expectAllClose
                    1e-4
                    "the stress"
                    (flat [| 3.0 * modulus * k * Complex.Sin(0.4 * k) / Complex.Cos k |])
                    (found |> Array.map _.Stress.XZ))

        test "with damping a transient settles to the harmonic response" {
            let pull (at: float -> float) =
                Delegate.CreateDelegate(typeof<Field>, Timed(Func<_, _, _>(fun _ t -> at t)), "At") :?> Field

            let w = Math.PI / sqrt 1.25

            let bar (analysis: Analysis) (load: Field) =
                let own =
                    problem
                        [
                            Condition.Displacement(face "xmin", [| Some(uniform 0.0) |])
                            Condition.Traction(face "xmax", [| load |])
                        ]
                        (part (rectangle 0.0 0.0 1.0 0.5) [] [])
                    |> probed [ xy 1.0 0.2 ]
                    |> moving analysis (sized 4 0.5)

                run { own with Setting = Antiplane; Inertia = { own.Inertia with Damping = 0.2 } }

            let steady =
                (bar (Analysis.Harmonic [| w / Math.Tau |]) (uniform 1.0)).[0].Parts
                |> Array.map (fun own -> own.Readings[0].Displacement.Z)

            let last = (bar (Analysis.Transient { End = 25.0; Steps = 200 }) (pull (fun t -> cos (w * t))))[190..]

            last
            |> Array.map (fun own -> own.Parts[0].Readings[0].Displacement.Z)
            |> expectAllClose
                1e-2
                "the displacement"
                (last |> Array.map (fun own -> steady[0] * cos (w * own.At) - steady[1] * sin (w * own.At)))
        }
    ]

[<Tests>]
let tests = testList "waves" (kernels @ runs)

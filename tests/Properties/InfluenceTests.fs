/// The kernels of collocation, their closed forms, and the rules and the factorisation that go with them.
module Properties.InfluenceTests

open System
open System.Numerics
open Bem.Core
open Expecto
open FsCheck.FSharp
open Properties.Plane

let private blocks (medium: Medium) equation (source: Vec3, normal) (point: Vec3, area) =
    Influences.at (medium.Influences, medium.Axes.Length) equation (source, normal) [| point - source, area |]

let private weighted (parts: (float * float[]) seq) =
    parts
    |> Seq.map (fun (weight, values) -> Vectors.scaled weight values)
    |> Seq.reduce (Array.map2 (+))

/// Each block by itself, since the two have different units.
let private expectSameBlocks tolerance (expected: float[]) (actual: float[]) =
    Array.iter2 (expectAllClose tolerance "a block") (Array.splitInto 2 expected) (Array.splitInto 2 actual)

let private equations = Gen.elements [ Equation.Displacement; Equation.Traction ]
let private inPlane = Generate.between -Math.PI Math.PI |> Gen.map (polar 1.0)

let private kernels =
    [
        for setting in [ Solid3D; PlaneStrain; PlaneStress; Antiplane; Axisymmetric; Plate 0.2; Plate 3.0 ] do
            let direction = if setting = Solid3D then Generate.direction else inPlane

            law
                $"the traction equation is Hooke's law on the displacement equation, in {setting}"
                20
                (Gen.zip3 Generate.material (Gen.arrayOfLength 3 direction) (Generate.magnitude 0.02 1.5))
                (fun (material, unit, distance) ->
                    let medium, source, step =
                        Media.create setting (Elasticity.Isotropic material) 7.0, xy 2.0 0.3, 1e-4 * distance

                    let c, other = medium.Axes.Length, (source + distance * unit[0], unit[1])
                    let moved (by: Vec3) = blocks medium Equation.Displacement (source + by, unit[2]) other

                    let slopes =
                        Array.init 3 (fun axis ->
                            let by = (if axis < Setting.dimension setting then step else 0.0) * Vec3.axis axis
                            Array.map2 (fun a b -> (a - b) / (2.0 * step)) (moved by) (moved -by))

                    let traction (entry: int) =
                        let own = Array.init c (fun k -> entry / (c * c) * c * c + k * c + entry % c)

                        own
                        |> Array.map (fun i -> Vec3.create slopes[0].[i] slopes[1].[i] slopes[2].[i])
                        |> Setting.across setting source.X (own |> Array.map (Array.get (moved Vec3.Zero)))
                        |> medium.Flux
                        |> Array.item (entry / c % c)
                        |> Vec3.dot unit[2]

                    blocks medium Equation.Traction (source, unit[2]) other
                    |> expectSameBlocks 1e-5 (Array.init (2 * c * c) traction))

        law
            "a ring's kernels are Kelvin's, summed round it"
            60
            (Gen.zip3
                (Gen.zip Generate.material equations)
                (Gen.arrayOfLength 3 inPlane)
                (Gen.zip (Gen.oneof [ Generate.magnitude 1e-6 10.0; Gen.constant 0.0 ]) (Generate.magnitude 1e-2 10.0)))
            (fun ((material, equation), unit, (radius, distance)) ->
                let source, normal = xy radius 0.0, unit[1]
                let point = source + distance * { unit[0] with X = abs unit[0].X + 0.1 }

                let solid, count =
                    Media.create Solid3D (Elasticity.Isotropic material) 1.0, 40 + int (60.0 * radius / distance)

                let at (i: int) =
                    let turn = { Generate.Axis = Vec3.axis 1; Generate.Angle = Math.Tau * float i / float count }
                    let own = blocks solid equation (source, unit[2]) (turn.Apply point, turn.Apply normal)

                    Math.Tau * point.X / float count,
                    [|
                        for first in [ 0; 3; 9; 12 ] do
                            for j in 0..1 ->
                                Vec3.dot
                                    (Vec3.create own[first] own[first + 1] own[first + 2])
                                    (turn.Apply(Vec3.axis j))
                    |]

                blocks
                    (Media.create Axisymmetric (Elasticity.Isotropic material) 1.0)
                    equation
                    (source, unit[2])
                    (point, normal)
                |> expectSameBlocks 1e-9 (weighted (Seq.init count at)))

        test "the Bessel function K1 is right on both branches" {
            for z, exact in [ 0.5, 1.656441120003301; 2.0, 0.13986588181652243; 10.0, 1.8648773453825585e-5 ] do
                for side in [ 1.0 - 1e-15; 1.0 + 1e-15 ] do
                    let struct (own, _) = Bessel.radial (side * z)
                    expectWithin 1e-13 "K1" 1.0 (-z * own.F1 / exact)
        }
    ]

/// Entry 3 e + k of the closed forms, for an element from one point to another.
let private closed (medium: Medium) equation (source: Vec3, normal) (start: Vec3, finish: Vec3) =
    let half, tangent = 0.5 * Vec3.distance start finish, Vec3.unit (finish - start)
    let from = (source - Vec3.lerp start finish 0.5) / half
    let left = (Vec3.cross tangent from).Z
    let seen = Complex(Vec3.dot from tangent, (if abs left < 1e-14 then 0.0 else left))
    medium.Straight.Value equation normal { Tangent = tangent; HalfLength = half; Source = seen }

let private closedForms =
    [
        law
            "closed forms equal quadrature, from touching distance to 1,000 lengths"
            300
            (Gen.zip3
                (Gen.zip Generate.material equations)
                (Gen.zip inPlane inPlane)
                (Gen.zip
                    (Generate.magnitude 1e-4 2000.0)
                    (Gen.oneof [ Generate.between -3.0 3.0; Generate.magnitude 1e-12 1e-2; Gen.constant 0.0 ])))
            (fun ((material, equation), (tangent, normal), (distance, angle)) ->
                // The source is seen from the end t = 1 of an element of length 2, which is at zero.
                let medium, outward =
                    Media.create PlaneStrain (Elasticity.Isotropic material) 1e4, xy tangent.Y -tangent.X

                let source = distance * (cos angle * tangent + sin angle * outward)
                let foot = Math.Clamp(Vec3.dot source tangent, -2.0, 0.0)

                let rule =
                    [
                        for i in -24 .. 1 do
                            for side in [ -1.0; 1.0 ] -> Math.Clamp(foot + side * pown 2.0 i, -2.0, 0.0)
                    ]
                    |> List.distinct
                    |> List.sort
                    |> List.pairwise
                    |> List.map (fun (a, b) -> Gauss.legendre 16 |> Gauss.onto a b)
                    |> Gauss.join

                let at (s: float) =
                    blocks medium equation (source, normal) (s * tangent, outward)
                    |> Array.collect (fun value -> Array.init 3 (fun k -> value * pown (1.0 + s) k))

                closed medium equation (source, normal) (-2.0 * tangent, Vec3.Zero)
                |> expectSameBlocks 1e-10 (weighted (Seq.zip rule.Weights (Seq.map at rule.Points))))

        test "the matrix of the patch test has the entries of Zhang and Zhang" {
            let medium = Media.create PlaneStress (Elasticity.Isotropic { Shear = 211e9 / 2.6; Poisson = 0.3 }) 1.0
            let first, second = (xy 0.0 0.0, xy 3.0 0.0), (xy 3.0 0.0, xy 6.0 4.0)
            // The functions of the nodes at t = -1/2 and 0, in powers of t.
            let outer, middle = [| 0.0; -1.0; 2.0 |], [| 1.0; 0.0; -4.0 |]

            for equation, side, entry, shape, value in
                [
                    Equation.Traction, first, 0, outer, 3.58433e9
                    Equation.Traction, first, 1, outer, -1.68523e7
                    Equation.Traction, second, 0, outer, -1.318084e10
                    Equation.Traction, second, 0, middle, -2.421610e10
                    Equation.Traction, first, 4, outer, -0.0748444
                    Equation.Traction, first, 5, outer, 0.0149369
                    Equation.Traction, second, 5, outer, 0.161620
                    Equation.Displacement, first, 0, outer, -0.0581926
                    Equation.Displacement, first, 1, outer, 0.0101387
                    Equation.Displacement, first, 4, outer, -1.86342e-12
                    Equation.Displacement, first, 5, outer, 3.91421e-13
                ] do
                let powers = closed medium equation (xy 3.75 1.0, xy 0.8 -0.6) side
                expectWithin 5e-6 $"{value}" 1.0 (Small.dot shape (Array.sub powers (3 * entry) 3) / value)
        }
    ]

let private numerics =
    [
        law
            "the rule on a curve gives finite parts, principal values and logarithms"
            20
            (Generate.between 0.01 1.0)
            (fun h ->
                let rule = FinitePart.paired h
                let integrand (t: float) = (1.0 + 3.0 * t + t * t) / (t * t) + (2.0 + t + t * t) * log (abs t)
                let exact = -2.0 / h + 2.0 * h + 4.0 * h * (log h - 1.0) + 2.0 * pown h 3 * (log h / 3.0 - 1.0 / 9.0)

                expectWithin
                    (1e-10 / h)
                    "the integral"
                    exact
                    (Small.dot rule.Weights (Array.map integrand rule.Points)))

        test "the finite part over a disc is -4 E(k) / (1 - k^2)" {
            SmoothDisc.rule 4 1.0 (0.36, 0.48)
            |> Array.sumBy (fun s -> s.Weight / pown (Vec3.distance (xy s.U s.V) (xy 0.36 0.48)) 3)
            |> expectWithin 1e-6 "the integral" -8.863021
        }

        law "LU solves a system that needs pivots, with the same bits on any threads" 8 (Gen.choose (1, 500)) (fun n ->
            let entry (i: int) (j: int) =
                if i = j && n > 1 then
                    0.0
                else
                    pown 10.0 (i % 9) * sin (float (1 + i * i + 7 * j * (i + j)))

            let exact = Array.init n (fun j -> cos (float j))

            let solveOn (threads: int) =
                let matrix = Matrix.zero n

                for i in 0 .. n - 1 do
                    (Array.init n (entry i)).CopyTo(matrix.Entries, i * matrix.Stride)

                Array.init n (fun i -> Small.dot (Array.init n (entry i)) exact)
                |> Lu.solve (Lu.factor (Machine.create (LaneWidth.widest ()) threads) matrix).Value

            expectAllClose 1e-9 "the solution" exact (solveOn 1)
            Expect.equal (solveOn 3) (solveOn 1) "the bits")

        test "LU tells a singular matrix" {
            let matrix = Matrix.zero 3

            for i in 0..2 do
                [| 1.0; 2.0; float i |].CopyTo(matrix.Entries, i * matrix.Stride)

            Expect.isTrue (Lu.factor Bodies.machine matrix).IsNone "no factors"
        }
    ]

[<Tests>]
let tests = testList "influences" (kernels @ closedForms @ numerics)

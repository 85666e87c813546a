/// Collocation against Galerkin, and its choices against each other.
module Properties.CollocationTests

open Bem.Core
open Expecto
open FsCheck.FSharp
open Properties.Plane

let private collocation = { Method.standard with Formulation = Some Formulation.Collocation }

let private choices =
    [
        collocation
        { collocation with Equation = Some Equation.Traction }
        { collocation with Elements = Some Elements.Discontinuous; Sif = Sif.Closure }
        { collocation with CrackForm = Some CrackForm.Dual }
    ]

let private by (method: Method) (problem: Problem) = { problem with Method = method }
let private components (v: Vec3) = [| v.X; v.Y; v.Z |]

let private modes (points: FrontPoint[]) =
    points
    |> Array.collect (fun point -> [| point.Intensity.I; point.Intensity.II; point.Intensity.III |])

let private allModes (solution: Solution) = solution.Fronts |> Array.collect (_.Points >> modes)

let private pressed (setting: Setting) (part: Part) =
    let stress =
        Array.init 6 (fun i ->
            Field(fun p ->
                if (i = 3 || i = 4) = setting.IsAntiplane && i <> 2 then
                    3.0 + cos (p.X + float i)
                else
                    0.0))

    { problem [ for crack in part.Cracks -> Condition.CrackStress(crack.Name, stress) ] part with
        Setting = setting
    }

let private ellipse =
    Gen.map3
        (fun (turn: Generate.Rotation) size ratio ->
            Flaw.Ellipse(size * xy 3.0 1.0, turn.Apply(Vec3.axis 2), turn.Apply(Vec3.axis 0), size, ratio * size))
        Generate.rotation
        Generate.scale
        (Generate.between 0.5 1.0)

let private againstGalerkin =
    [
        law
            "in the plane every choice gives the K of Galerkin"
            24
            (Gen.zip3 (Gen.elements [ PlaneStrain; PlaneStress; Antiplane ]) anyPart (Gen.elements choices)
             |> Gen.filter (fun (setting, part, _) -> Static.check Bodies.machine (pressed setting part) |> Result.isOk))
            (fun (setting, part, method) ->
                let given = pressed setting part
                let factors (method: Method) = given |> by method |> solveTo 1e-3 |> allModes
                expectAllClose 1e-3 "K" (factors Method.standard) (factors method))

        law
            "in space it gives the K of Galerkin, and so does one smooth element"
            2
            (Gen.zip3 ellipse Generate.material Generate.stress)
            (fun (flaw, material, stress) ->
                let given = Bodies.problem Solid3D material [] [ flaw ] [ Condition.Remote stress ]
                let factors (method: Method) = given |> by method |> solveTo 5e-3 |> allModes
                let reference = factors Method.standard

                for method in [ collocation; { Method.standard with Basis = BasisKind.SmoothDisc } ] do
                    expectAllClose 5e-3 "K" reference (factors method))

        law
            "the dual form gives the displacement of the jump form"
            4
            (Gen.zip Generate.material (Generate.between 0.1 0.9))
            (fun (material, x) ->
                let given =
                    part (rectangle 0.0 -1.0 2.0 1.0) [] [ line [ xy -1.0 -0.3; xy 1.0 0.3 ] ]
                    |> problem (clamp (face "ymin") :: tension [ "ymax" ])
                    |> probed [ xy x (0.3 * x) ]

                let mean (method: Method) =
                    components
                        (solveTo 1e-5 { given with Material = Elasticity.Isotropic material; Method = method })
                            .Readings[0].Displacement

                expectAllClose 1e-4 "the mean of the faces" (mean Method.standard) (mean choices[3]))
    ]

/// A box or a polygon that is held on one face and loaded on the others, all by one uniform stress.
let private uniformly (setting: Setting) (material: Isotropic) (size: float) (given: Sym3) =
    let isSolid = setting = Solid3D
    let stress = if isSolid then given else { given with ZZ = 0.0; XZ = 0.0; YZ = 0.0 }
    let gradient = (Media.create setting (Elasticity.Isotropic material) 1.0).Gradient stress
    let outline = Solid.Box(Vec3.Zero, size * Vec3.create 1.0 0.8 1.3)

    let conditions =
        Condition.Displacement(face "xmin", [| for row in gradient -> Some(Field(Vec3.dot row)) |])
        :: [
            for axis in 0 .. gradient.Length - 1 do
                for name, sign in [ "min", -1.0; "max", 1.0 ] do
                    let force = components (sign * Sym3.row stress axis) |> Array.take gradient.Length
                    Condition.Traction(face ("xyz"[axis..axis] + name), Array.map uniform force)
        ]

    let body = part (if isSolid then Some outline else rectangle 0.0 0.0 size (0.8 * size)) [] []

    stress,
    { problem conditions body with
        Setting = setting
        Material = Elasticity.Isotropic material
    }
    |> probed [ size * Vec3.create 0.6 0.5 (if isSolid then 0.4 else 0.0) ]

let private exactness =
    [
        for setting, order, tolerance in [ PlaneStress, 2, 1e-10; PlaneStress, 3, 1e-8; Solid3D, 1, 1e-4 ] do
            for index, method in List.indexed choices[..2] do
                law
                    $"choice {index} keeps a uniform stress in {setting} at order {order}"
                    2
                    (Gen.zip3 Generate.material Generate.scale Generate.stress)
                    (fun (material, size, given) ->
                        let stress, problem = uniformly setting material size given

                        let found =
                            (solveTo 1e-4 (by { method with Order = Some order; Size = Some(2.0 * size) } problem))
                                .Readings[0].Stress

                        for axis in 0..2 do
                            expectWithin
                                tolerance
                                "the stress"
                                0.0
                                (Vec3.distance (Sym3.row stress axis) (Sym3.row found axis)))

        for name, given in
            [
                "a curved crack and a hole",
                pressed PlaneStrain (part None [ unitHole ] [ Flaw.Arc(xy 0.5 0.0, 2.0, 0.0, 1.0) ])
                "a plate", pressed (Plate 0.5) (part None [ unitHole ] [ line [ xy 2.0 0.0; xy 3.0 1.0 ] ])
                "a penny crack",
                pressed Solid3D (part None [] [ Flaw.Ellipse(Vec3.Zero, Vec3.axis 2, Vec3.axis 0, 1.0, 1.0) ])
            ] do
            test $"lanes change only the rounding, and threads nothing, for {name}" {
                let problem = by collocation given
                let discrete = Bodies.discretise 2 1e-5 problem (Bodies.mesh 1.0 problem)

                let on (lanes: LaneWidth) (threads: int) =
                    Discrete.solve (Machine.create lanes threads) problem discrete |> Bodies.frontPoints |> modes

                expectAllClose 1e-9 "K" (on Scalar 1) (on Bits256 1)
                Expect.equal (on Bits256 3) (on Bits256 1) "the bits"
            }

        law
            "the error of linear patches falls with their size"
            1
            (Gen.zip Generate.rotation Generate.scale)
            (fun (turn, a) ->
                let flaw = Flaw.Ellipse(Vec3.Zero, turn.Apply(Vec3.axis 2), turn.Apply(Vec3.axis 0), a, a)
                let given = problem [ Condition.CrackPressure("c1", uniform 1.0) ] (part None [] [ flaw ])

                let error (size: float) =
                    { given with Setting = Solid3D }
                    |> by { Method.standard with Basis = BasisKind.LinearPatch; Size = Some(size * a) }
                    |> solve
                    |> _.Fronts[0].Points
                    |> Array.map (fun point -> abs (point.Intensity.I / (2.0 * sqrt (a / System.Math.PI)) - 1.0))
                    |> Array.max

                let coarse, fine = error 0.16, error 0.08
                Expect.isLessThan fine (min 0.03 (0.8 * coarse)) "the error")
    ]

[<Tests>]
let tests = testList "collocation" (againstGalerkin @ exactness)

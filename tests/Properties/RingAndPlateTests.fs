/// Bodies of revolution, and plates in bending.
module Properties.RingAndPlateTests

open System
open Bem.Core
open Expecto
open FsCheck.FSharp
open Properties.Plane

let private within (setting: Setting) (material: Isotropic) (problem: Problem) =
    { problem with Setting = setting; Material = Elasticity.Isotropic material }

let private rings =
    [
        law
            "a tube under pressure has the stresses of Lame"
            4
            (Gen.zip3 Generate.material Generate.scale (Generate.between 1.05 5.0))
            (fun (material, a, ratio) ->
                let slides (name: string) = Condition.Displacement(face name, [| None; Some(uniform 0.0) |])

                let solution =
                    part (rectangle a 0.0 (ratio * a) a) [] []
                    |> problem [ Condition.Pressure(face "xmin", uniform 1.0); slides "ymin"; slides "ymax" ]
                    |> probed [ xy a (0.5 * a); xy (0.5 * (1.0 + ratio) * a) (0.3 * a) ]
                    |> within Axisymmetric material
                    |> solveTo 1e-6

                for { Position = p; Stress = s } in solution.Readings do
                    let mean, part = 1.0 / (ratio * ratio - 1.0), pown (ratio * a / p.X) 2

                    expectAllClose
                        1e-6
                        "the stress"
                        [| mean * (1.0 - part); 2.0 * material.Poisson * mean; mean * (1.0 + part) |]
                        [| s.XX; s.YY; s.ZZ |])

        law
            "an annular crack has the K that it has in space"
            1
            (Gen.zip3 Generate.material Generate.scale (Generate.between 0.3 0.6))
            (fun (material, a, ratio) ->
                let factors (setting: Setting) (flaw: Flaw) (accuracy: float) =
                    part None [] [ flaw ]
                    |> problem [ Condition.CrackPressure("c1", Field(fun p -> 1.0 + Vec3.norm p / a)) ]
                    |> within setting material
                    |> solveTo accuracy
                    |> _.Fronts
                    |> Array.map (_.Points >> Array.head)
                    |> Array.sortBy (_.Position >> Vec3.norm)
                    |> Array.map _.Intensity.I

                factors Axisymmetric (line [ xy (ratio * a) 0.0; xy a 0.0 ]) 1e-5
                |> expectAllClose 2e-3 "K" (factors Solid3D (Flaw.Annulus(Vec3.Zero, Vec3.axis 1, ratio * a, a)) 2e-3))

        law
            "far from the axis a crack is in plane strain"
            4
            (Gen.zip Generate.material (Generate.between -1.5 1.5))
            (fun (material, angle) ->
                let factors (setting: Setting) =
                    part None [] [ line [ xy 1e5 0.0; xy 1e5 0.0 + polar 1.0 angle; xy (1e5 + 2.0) 0.0 ] ]
                    |> problem remoteTension
                    |> within setting material
                    |> solveTo 1e-4
                    |> factors

                expectAllClose 2e-4 "K" (factors PlaneStrain) (factors Axisymmetric))
    ]

let private plates =
    [
        law
            "a clamped disc has Reissner's deflection, however thin and by either equation"
            6
            (Gen.zip3
                (Gen.zip Generate.material Generate.scale)
                (Generate.magnitude 2e-3 1.0)
                (Gen.elements [ Equation.Displacement; Equation.Traction ]))
            (fun ((material, a), ratio, equation) ->
                let centre, plate = xy (3.0 * a) -a, PlateStiffness.create material (ratio * a)

                let given =
                    part (Some(Solid.Circle(centre, a))) [] []
                    |> problem
                        [
                            Condition.Load(uniform 1.0)
                            Condition.Displacement(face "rim", Array.create 3 (Some(uniform 0.0)))
                        ]
                    |> probed [ centre ]
                    |> within (Plate(ratio * a)) material

                let found = solveTo 1e-4 { given with Method = { Method.standard with Equation = Some equation } }
                let exact = pown a 4 / (64.0 * plate.Bending) + a * a / (4.0 * plate.Shearing)
                expectWithin 1e-4 "the deflection" 1.0 (found.Readings[0].Displacement.Z / exact))

        law
            "K of a cracked plate turns with the plate, and scales with it"
            4
            (Gen.zip3 Generate.planeRotation Generate.scale Generate.stress)
            (fun (turn, size, s) ->
                let stress = { s with ZZ = 0.0; XZ = 0.0; YZ = 0.0 }

                let factors (place: Vec3 -> Vec3) (scale: float) (remote: Sym3) =
                    part
                        None
                        [ Solid.Circle(Vec3.Zero, scale) ]
                        [ line [ for p in [ xy 0.5 0.0; xy 2.0 0.0; xy 3.0 0.5 ] -> scale * place p ] ]
                    |> problem [ Condition.Remote remote ]
                    |> within (Plate(0.4 * scale)) { Shear = 1.0 / scale; Poisson = 0.3 }
                    |> solveTo 1e-4
                    |> tips
                    |> Array.collect (fun { Intensity = k } ->
                        [| k.I; k.II; k.III |] |> Vectors.scaled (1.0 / sqrt scale))

                expectAllClose 1e-4 "K" (factors id 1.0 stress) (factors turn.Apply size (turn.Apply stress)))

        law
            "a short crack in a thick plate has the plane K, and a long one the G of a thin plate"
            3
            Generate.material
            (fun material ->
                let factor (h: float) =
                    part None [] [ line [ xy -1.0 0.0; xy 1.0 0.0 ] ]
                    |> problem remoteTension
                    |> within (Plate h) material
                    |> solveTo 1e-4

                let k (h: float) = (factors (factor h))[0] / sqrt Math.PI
                expectWithin 1e-3 "a short crack" 1.0 (k 300.0)
                expectWithin 5e-3 "a long crack" (sqrt ((1.0 + material.Poisson) / (3.0 + material.Poisson))) (k 2e-3))
    ]

[<Tests>]
let tests = testList "rings and plates" (rings @ plates)

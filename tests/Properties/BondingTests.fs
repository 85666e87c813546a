module Properties.BondingTests

open Bem.Core
open Expecto
open FsCheck.FSharp
open Properties.Plane

let private material =
    Gen.oneof
        [
            Generate.material |> Gen.map Elasticity.Isotropic
            Generate.anisotropy 1.0 |> Gen.map (snd >> Crystal >> Elasticity.Anisotropic)
        ]

let private body (own: Elasticity) (shape: Solid option) : Body =
    {
        MaterialName = "other"
        Material = own
        Inertia = Inertia.none
        Part = { part shape [] [] with Name = "other" }
    }

let private stresses (solution: Solution) =
    solution.Readings
    |> Array.collect (fun probe -> [| probe.Stress.XX; probe.Stress.YY; probe.Stress.XY |])

/// A square that is held below and pulled aslant above.
let private square (own: Elasticity) (top: float) (crack: Vec3 list) (held: string, pulled: string) =
    { problem
          [ clamp (face held); traction (face pulled) (xy 0.2 1.0) ]
          (part (rectangle -2.0 -2.0 2.0 top) [] [ line crack ]) with
        Setting = PlaneStress
        Material = own
    }

[<Tests>]
let tests =
    testList
        "bonded bodies"
        [
            law
                "two of one material are one, with a crack near, across or on their interface"
                6
                (Gen.zip3 material (Generate.between -0.5 0.5) (Gen.elements [ 0.2, 0.6; -0.4, 0.5; 0.0, 0.0 ]))
                (fun (own, cut, (left, right)) ->
                    let crack = [ xy -0.7 (cut + left); xy 0.8 (cut + right) ]

                    { square own cut crack ("plate.ymin", "other.ymax") with
                        Others = [| body own (rectangle -2.0 cut 2.0 2.0) |]
                    }
                    |> solveTo 1e-3
                    |> factors
                    |> expectAllClose 1e-3 "K" (factors (solveTo 1e-4 (square own 2.0 crack ("ymin", "ymax")))))

            law
                "a round inclusion has a uniform stress, whatever the two materials"
                4
                (Gen.zip material (Generate.anisotropy 1.0))
                (fun (outer, (mean, inner)) ->
                    let stiffer = inner.Matrix |> Array.map (Array.map ((*) (3.0 * outer.Mean.Shear / mean.Shear)))

                    let found =
                        { problem remoteTension (part None [] []) with
                            Setting = PlaneStress
                            Material = outer
                            Others =
                                [|
                                    body
                                        (Elasticity.Anisotropic(Crystal(Anisotropy.ofStiffness stiffer)))
                                        (Some unitHole)
                                |]
                        }
                        |> probed [ xy 0.0 0.0; xy 0.5 -0.7 ]
                        |> solveTo 1e-5
                        |> stresses

                    expectAllClose 1e-5 "stress" found[..2] found[3..])
        ]

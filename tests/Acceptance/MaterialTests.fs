/// Anisotropic and piezoelectric materials, from a model file.
module Acceptance.MaterialTests

open System
open System.IO
open Expecto
open Bem
open Acceptance.Checkout
open Acceptance.ModelTexts

let private ply = "orthotropic: { E1: 144.8, E2: 11.7, G12: 9.66, nu12: 0.21 }"
let private crystal = "transversely-isotropic: { C11: 126, C12: 79.5, C13: 84.1, C33: 117, C44: 23 }"

let private ceramic =
    crystal + ", piezoelectric: { e15: 17, e31: -6.5, e33: 23.3, k11: 15.04, k33: 13 }"

let private cracked (space: string) (material: string) (rest: string) =
    $"space: {space}\nmaterials: {{ m: {{ {material} }} }}\ncracks: {{ c: {{ line: {{ from: [-1, 0], to: [1, 0] }} }} }}\n{rest}"

let private refusals =
    [
        cracked "plane-strain" (crystal.Replace("79.5", "130") + ", axis: [0, 1]") "",
        "materials.m.transversely-isotropic",
        "eigenvalue -4"
        cracked "plane-strain" ply "", "materials.m", "E3"
        cracked "plane-strain" crystal "", "materials.m.transversely-isotropic", "axis"
        cracked "plane-strain" (crystal + ", axis: [0, 0]") "", "materials.m.axis", "zero"
        cracked "plane-stress" (ply + ", young: 1") "", "materials.m", "one of"
        cracked "plane-stress" "young: 1, poisson: 0, angle: 5" "", "materials.m.angle", "isotropic"
        cracked "plane-stress" ply "conditions: [{ remote: { Dy: 1 } }]", "conditions[0]", "piezoelectric"
        cracked "plane-strain" (ceramic + ", axis: [0, 1, 1]") "", "materials.m", "in the plane"
        cracked "plane-stress" (ply + ", density: 1") "analysis: { transient: { end: 1, steps: 4 } }",
        "materials.m",
        "antiplane"
    ]

let private tips (text: string) = Array.ofSeq (Solver.Run(load(text).Model).Fronts.Points)

[<Tests>]
let tests =
    testList
        "materials"
        [
            yield! refusalTests refusals

            test "the cantilever has its K at every angle of the fibres, by three formulations" {
                let text = File.ReadAllText(Path.Combine(root, "verification", "ply-cantilever.yaml"))

                for angle, opening, sliding in
                    [
                        -90, 8.871, 1.029
                        -60, 11.243, -1.288
                        -30, 10.368, -2.526
                        0, 8.825, 1.345
                        30, 9.854, 5.069
                        60, 9.645, 3.407
                    ] do
                    for formulation in [ Formulation.Galerkin; Formulation.Collocation; Formulation.StressFunction ] do
                        let model = (loadWith [ "fibres", string angle ] text).Model.WithFormulation formulation
                        let tip = Solver.Run(model).Fronts.Points[0]
                        expectNear 0.005 tip.KI opening
                        expectNear 0.005 tip.KII sliding
            }

            test "fibres out of the plane leave K of a straight crack as it is, and shear its faces along z" {
                let loaded = "conditions: [{ remote: { yy: 1 } }]\nprobes: { p: [0, 0] }\naccuracy: 1.0e-6"
                let solution = Solver.Run(load(cracked "plane-strain" (crystal + ", axis: [1, 2, 2]") loaded).Model)
                let tip, jump = solution.Fronts.Points[1], solution.Probes["p"].Jump.Value
                expectNear 1e-6 tip.KI (sqrt Math.PI)
                Expect.isLessThan (abs tip.KII + abs tip.KIII) 1e-6 "the other modes"
                Expect.isGreaterThan (abs jump.Z) (1e-3 * jump.Y) "the jump along z"
            }

            for electric in [ "impermeable"; "permeable" ] do
                test $"half of a ceramic plate whose crack is {electric} is the whole" {
                    let plate (left: int) (more: string) =
                        $"""bodies: {{ b: {{ rectangle: {{ min: [{left}, -3], max: [2, 3] }} }} }}
accuracy: 1.0e-4
conditions: [{{ face: ymin, pressure: -1, potential: 0.3 }}, {{ face: ymax, pressure: -1, potential: 0 }}{more}]"""
                        |> cracked "plane-strain" (ceramic + ", axis: [0, 1]")
                        |> _.Replace("[1, 0] }", $"[1, 0] }}, electric: {electric}")
                        |> tips
                        |> Array.last

                    let whole, half = plate -2 "", plate 0 ", { face: xmin, symmetry: true }"
                    expectNear 2e-4 half.KI whole.KI
                    expectNear 2e-4 half.KIV.Value whole.KIV.Value
                }

            test "run from C#" {
                use output = new StringWriter()
                Acceptance.CSharp.Snippets.Materials output

                let values =
                    output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries) |> Array.map Double.Parse

                expectNear
                    1e-6
                    values[0]
                    (tips (File.ReadAllText(Path.Combine(root, "examples", "composite.yaml")))).[0].KII

                expectNear 1e-6 values[1] (0.01 * sqrt (Math.PI * 1e-3))
            }

            test "the compressed solver gives what the dense one gives" {
                let solve (solver: string) =
                    $"bodies: {{ b: {{ circle: {{ center: [0, 0], radius: 3 }} }} }}\nconditions: [{{ face: rim, pressure: -1 }}]\nmethod: {{ solver: {solver}, order: 3, size: 0.1 }}"
                    |> cracked "plane-stress" (ply + ", angle: 20")
                    |> tips

                expectNear 1e-4 (solve "compressed").[0].KI (solve "dense").[0].KI
            }
        ]

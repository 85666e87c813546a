/// Bonded bodies and wedges, from a model file and from the facade.
module Acceptance.BondedTests

open System
open System.IO
open Expecto
open Bem
open Acceptance.Checkout
open Acceptance.ModelTexts

let private layers (lowerTop: string) (rest: string) =
    $"""space: plane-strain
materials: {{ soft: {{ young: 1, poisson: 0.3, density: 1 }}, stiff: {{ young: 10, poisson: 0.3, density: 2 }} }}
bodies:
  upper: {{ material: soft, rectangle: {{ min: [-2, 0], max: [2, 2] }} }}
  lower: {{ material: stiff, rectangle: {{ min: [-2, -2], max: [2, {lowerTop}] }} }}
cracks: {{ c: {{ line: {{ from: [-1, 1], to: [1, 1] }} }} }}
{rest}"""

let private refusals =
    [
        layers "0.5" "", "bodies.lower", "overlap"
        layers "-0.1" "", "bodies.lower", "not bonded"
        layers "0" "conditions: [{ face: xmin, pressure: 1 }]", "conditions[0].face", "upper.xmin"
        layers "0" "conditions: [{ face: upper.ymin, pressure: 1 }]", "conditions[0].face", "bonded"
        layers "0" "analysis: { path: { step: 0.1, steps: 2 } }", "analysis", "growth"
        layers "0" "method: { solver: compressed }", "method.solver", "dense"
    ]

let private soft = Material.Isotropic(1.0, 0.3)
let private stiff = Material.Isotropic(10.0, 0.3)

let private expectOrders (expected: float list) (modes: WedgeMode seq) =
    Expect.equal (Seq.length modes) expected.Length "the number of modes"

    for order, mode in Seq.zip expected modes do
        Expect.isLessThan (abs (mode.Order.Real - order)) 1e-6 $"{mode.Order} should be {order}"

[<Tests>]
let tests =
    testList
        "bonded bodies"
        [
            yield! refusalTests refusals

            test "a square inclusion has the published orders, and its fields are continuous" {
                let modes = Wedge.Closed(Space.Solid, [| struct (90.0, stiff); struct (270.0, soft) |])
                expectOrders [ 0.731692; 0.785655; 0.798111 ] modes

                for mode in modes do
                    for profile in [ mode.Displacement; mode.Traction ] do
                        for a, b in
                            Seq.append
                                (Seq.zip (profile 0.0) (profile 360.0))
                                (Seq.zip (profile (90.0 - 1e-7)) (profile (90.0 + 1e-7))) do
                            Expect.isLessThan (a - b).Magnitude 1e-6 "the jump across an interface"
            }

            test "a notch of 90 degrees has Williams's orders, and an interface crack oscillates" {
                Wedge.Open(Space.PlaneStrain, [| struct (270.0, soft) |]) |> expectOrders [ 0.544484; 0.908529 ]
                let crack = Wedge.Open(Space.PlaneStrain, [| struct (180.0, stiff); struct (180.0, soft) |])
                expectOrders [ 0.5 ] crack
                expectNear 1e-6 crack[0].Order.Imaginary 0.0758118
                Expect.isLessThan (crack[0].Traction(0.0).[1].Magnitude) 1e-8 "the traction on a free face"
            }

            test "the intensity of a notch gives the stress near it" {
                let notched = (load (List.item 1 (blocks "bonded.md" "yaml"))).Model
                let corner, r = Seq.exactlyOne (Solver.Run notched).Corners, 1e-4
                let ahead = Vector3D(corner.Position.X + r, 0, 0)
                let plain = Solver.Run(notched.WithBasis(BasisKind.Lagrange).WithProbe("p", ahead))
                expectNear 1e-9 corner.Direction.X 1.0

                expectNear
                    0.002
                    (corner.Intensities[0].Real * (Math.Tau * r) ** (corner.Orders[0].Real - 1.0))
                    plain.Probes["p"].Stress.YY
            }

            for analysis in
                [
                    "analysis: { transient: { end: 6, steps: 12 } }\nmethod: { order: 4, size: 1 }"
                    "analysis: { transient: { end: 6, steps: 12 } }\nmethod: { order: 4, size: 1, time: marching }"
                    "analysis: { harmonic: { frequencies: 0.07 } }\nmethod: { order: 4, size: 1 }"
                ] do
                test $"two layers of one material move as one body, with {analysis.ReplaceLineEndings String.Empty}" {
                    let factors (text: string) =
                        [ for step in Solver.Run(load(text).Model).Steps -> step.Fronts.Points[0].KI ]

                    let two =
                        layers "0" (analysis + "\nconditions: [{ face: upper.ymax, pressure: -1 }]")
                        |> _.Replace("material: stiff", "material: soft")

                    let one = factors (two.Replace("  lower:", "#").Replace("[-2, 0]", "[-2, -2]"))

                    for a, b in List.zip one (factors two) do
                        Expect.isLessThan (abs (a - b)) (0.002 * List.max (List.map abs one)) $"{b} should be {a}"
                }

            test "run from C#" {
                use output = new StringWriter()
                Acceptance.CSharp.Snippets.Bonded output

                let tip =
                    Solver
                        .Run(load(File.ReadAllText(Path.Combine(root, "examples", "debond.yaml"))).Model)
                        .Fronts.Points[0]

                Expect.stringStarts (output.ToString()) $"K = {tip.KI} + {tip.KII} i" "as from the model file"
                Expect.stringContains (output.ToString()) "order <0" "a singular free edge"
            }

            test "under impact, K falls as a stiff inclusion comes near" {
                let peak (gap: string) =
                    let file =
                        loadWith
                            [ "gap", gap ]
                            (File.ReadAllText(Path.Combine(root, "examples", "inclusion-impact.yaml")))

                    Solver.Run(file.Model.WithOrder(3).WithElementSize 5.0).Steps
                    |> Seq.map _.Fronts.Points[1].KI
                    |> Seq.max

                Expect.isLessThan (peak "0.5") (0.9 * peak "6") "K at the tip that faces it"
            }
        ]

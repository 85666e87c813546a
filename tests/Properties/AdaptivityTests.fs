module Properties.AdaptivityTests

open System
open Bem.Core
open Expecto

let private at = Vec3.create

let private pulled body (centre: Vec3) radius ends =
    let normal = Vec3.unit (at 0.2 0.1 1.0)

    let problem =
        Bodies.problem
            Solid3D
            { Shear = 80e3; Poisson = 0.3 }
            []
            [ Flaw.Ellipse(centre, normal, Vec3.perpendicular normal, radius, radius) ]
            [ Condition.Pressure({ Faces = ends; Where = None }, Field(fun _ -> -1.0)) ]

    { problem with Part = { problem.Part with Outline = Some body } }

let private nearFace =
    pulled (Solid.Box(at -3.0 -1.0 -6.0, at 3.0 1.0 6.0)) (at 0.5 0.6 0.0) 0.25 [| "zmin"; "zmax" |]

let private solveBy choose order problem mesh =
    Discrete.createBy choose None problem { Order = order; Density = Density.coarsest; Tolerance = 5e-5 } mesh
    |> Discrete.solve Bodies.machine problem

[<Tests>]
let tests =
    testList
        "orders that differ from element to element"
        [
            test "curved elements of any orders leave no gap" {
                let mesh = pulled (Solid.Sphere(Vec3.Zero, 1.0)) Vec3.Zero 0.2 [||] |> Bodies.mesh 1.0
                let random = Random 3
                let orders = mesh.Cells |> Array.map (fun cell -> if cell.AtFront then 3 else random.Next(1, 6))
                let faces = (Space.graded orders mesh).Elements |> Array.filter _.Cell.Owner.IsOnFace

                let net =
                    faces
                    |> Array.sumBy (fun element ->
                        Element.rule element 10 |> Array.sumBy (fun s -> s.Weight * (Element.at element s.U s.V).Area))

                Expect.isLessThan (Vec3.norm net) 1e-12 "a closed surface has no net area"
            }

            test "what is left coarse changes K by less than is owned up to, and saves unknowns" {
                let mesh = Bodies.mesh 1.0 nearFace

                let adapted =
                    (None, [ 1; 2; 3 ])
                    ||> List.fold (fun previous order ->
                        Some(solveBy (Orders.choose (nearFace, true) previous order) order nearFace mesh))
                    |> Option.get

                let uniform = solveBy (fun _ _ -> Orders.uniform 3 mesh) 3 nearFace mesh
                let k outcome = Bodies.frontPoints outcome |> Array.map _.Intensity.I
                expectAllClose adapted.Unrefined "K" (k uniform) (k adapted)
                Expect.isLessThan adapted.Unrefined (0.5 * nearFace.Accuracy) "the share of the accuracy"
                let nodes (outcome: Outcome) = outcome.Solved.Potential.Space.Nodes.Length
                Expect.isLessThan (3 * nodes adapted) (2 * nodes uniform) "nodes"
            }

            test "the shares of the error do not depend on the units" {
                let shares length modulus =
                    let body = Solid.Box(length * at -1.0 -1.0 -2.0, length * at 1.0 1.0 2.0)

                    let problem =
                        { pulled body (length * at 0.1 0.2 0.0) (0.5 * length) [| "zmin"; "zmax" |] with
                            Material = Elasticity.Isotropic { Shear = modulus; Poisson = 0.3 }
                        }

                    (Bodies.mesh 1.0 problem |> solveBy (Orders.choose (problem, true) None 2) 2 problem).Shares
                    |> Array.sum

                expectAllClose 1e-3 "sum" [| shares 1.0 1.0 |] [| shares 1e-4 8e10 |]
            }
        ]

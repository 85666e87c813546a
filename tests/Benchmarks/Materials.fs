/// What a solve costs in an anisotropic material, over the same in an isotropic one. Each makes its tables afresh.
module internal Benchmarks.Materials

open Bem.Core
open Benchmarks.Workloads

let private tilted = Anisotropy.turn (Vec3.create 1.0 2.0 3.0) 0.7
let private inPlane = Anisotropy.turn (Vec3.axis 2) 0.5

let private nickel =
    Anisotropy.orthotropic (Array.create 3 136.0) (Array.create 3 0.37) (Array.create 3 125.0)

let private graphite = Anisotropy.transverse (5.37, 1.34, 3.35, 251.168, 5.0) (Vec3.axis 0)

/// A plate with an edge crack and a hole, held at one end and sheared at the other.
let private plate: Problem =
    let xy (x: float) (y: float) = Vec3.create x y 0.0
    let face (name: string) = { Faces = [| name |]; Where = None }
    let zero, one = Field(fun _ -> 0.0), Field(fun _ -> 1.0)

    { embeddedPenny with
        Setting = PlaneStrain
        Part =
            {
                Name = "plate"
                Outline = Some(Solid.Rectangle(xy 0.0 -1.0, xy 1.0 1.0))
                Holes = [| { Name = "hole"; Shape = Solid.Circle(xy 0.6 0.5, 0.2) } |]
                Cracks = [| { Name = "edge"; Shape = Flaw.Polyline [| xy -0.1 0.0; xy 0.5 0.0 |] } |]
            }
        Conditions =
            [|
                Condition.Displacement(face "ymin", [| Some zero; Some zero |])
                Condition.Traction(face "ymax", [| one; zero |])
            |]
        Accuracy = 1e-4
    }

let run () : unit =
    Quick.header [ "Model"; "Material"; "ms"; "Over isotropic"; "Aim" ]

    for model, problem, turn, order, aim in
        [
            "Plate, 2D", plate, inPlane, 8, 3
            "Penny crack", { embeddedPenny with Accuracy = 0.01 }, tilted, 4, 5
            "Cylinder with a penny crack", { crackedCylinder with Accuracy = 0.01 }, tilted, 3, 5
        ] do
        let materials =
            [
                "Isotropic", fun () -> problem.Material
                "Nickel crystal", fun () -> Elasticity.Anisotropic(Crystal(turn nickel))
                "Graphite fibre", fun () -> Elasticity.Anisotropic(Crystal(turn graphite))
            ]

        let fixedOne = { problem with Method = { Method.standard with Order = Some order; Size = Some 10.0 } }

        let times =
            Quick.best
                3
                [
                    for _, material in materials ->
                        fun () -> solve { fixedOne with Material = material () } (machine widest 1) ()
                ]

        for (name, _), time in List.zip materials times do
            Quick.row [ model; name; $"%.0f{time}"; $"%.2f{time / times.Head}"; $"at most {aim}" ]

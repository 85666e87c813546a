/// Short ways to write and to solve 2D problems.
module internal Properties.Plane

open System
open Bem.Core
open Expecto
open FsCheck
open FsCheck.FSharp

let xy (x: float) (y: float) = Vec3.create x y 0.0
let polar (radius: float) (angle: float) = xy (radius * cos angle) (radius * sin angle)
let line (points: Vec3 list) = Flaw.Polyline(Array.ofList points)
let rectangle x0 y0 x1 y1 = Some(Solid.Rectangle(xy x0 y0, xy x1 y1))
let unitHole = Solid.Circle(Vec3.Zero, 1.0)

let uniform (value: float) = Field(fun _ -> value)
let face (name: string) = { Faces = [| name |]; Where = None }
let zone (name: string) (test: Vec3 -> bool) = { Faces = [| name |]; Where = Some(Func<_, _> test) }
let traction on (force: Vec3) = Condition.Traction(on, [| uniform force.X; uniform force.Y |])
let clamp on = Condition.Displacement(on, [| Some(uniform 0.0); Some(uniform 0.0) |])
let tension (names: string list) = [ for name in names -> Condition.Pressure(face name, uniform -1.0) ]
let remoteTension = [ Condition.Remote { Sym3.zero with YY = 1.0 } ]

/// Holes are named h1, h2... and cracks c1, c2...
let part (outline: Solid option) (holes: Solid list) (cracks: Flaw list) =
    {
        Name = "plate"
        Outline = outline
        Holes = [| for i, shape in List.indexed holes -> ({ Name = $"h{i + 1}"; Shape = shape }: Hole) |]
        Cracks = [| for i, shape in List.indexed cracks -> { Name = $"c{i + 1}"; Shape = shape } |]
    }

let problem (conditions: Condition list) (part: Part) =
    {
        Setting = PlaneStrain
        MaterialName = "steel"
        Material = Elasticity.Isotropic { Shear = 3.0; Poisson = 0.3 }
        Part = part
        Conditions = Array.ofList conditions
        Probes = [||]
        Accuracy = 0.01
        Analysis = Analysis.Static
        Steady = [||]
        Inertia = Inertia.none
        Others = [||]
        Permeable = [||]
        Histories = [||]
        Method = Method.standard
    }

let probed (points: Vec3 list) (problem: Problem) =
    { problem with
        Probes = [| for i, point in List.indexed points -> { Name = $"p{i + 1}"; Position = point } |]
    }

let solveTo (accuracy: float) (problem: Problem) =
    match Static.run (Machine.create Bits256 1) { problem with Accuracy = accuracy } with
    | Ok solution ->
        Expect.isTrue solution.Accurate "the accuracy is reached"
        solution
    | Error failure -> failtest failure.Message

let solve (problem: Problem) = solveTo problem.Accuracy problem
let tips (solution: Solution) = solution.Fronts |> Array.map (fun front -> Array.exactlyOne front.Points)

/// K_I and K_II of one tip after the other.
let factors (solution: Solution) =
    tips solution |> Array.collect (fun tip -> [| tip.Intensity.I; tip.Intensity.II |])

/// Chains of points as the lines of a mesh file, each with nodes of its own.
let imported (chains: (string list * Vec3 list) list) =
    let lines =
        [|
            for groups, points in chains do
                for a, b in List.pairwise points -> Array.ofList groups, a, b
        |]

    {
        Points = lines |> Array.collect (fun (_, a, b) -> [| a; b |])
        Facets =
            lines
            |> Array.mapi (fun i (groups, _, _) -> { Kind = Line2; Nodes = [| 2 * i; 2 * i + 1 |]; Groups = groups })
    }

/// A body, holes and cracks thrown anywhere. A third lie on a coarse grid, so that they meet at corners and ends.
let anyPart =
    gen {
        let! onGrid = Gen.elements [ true; false; false ]

        let place (p: Vec3) =
            if onGrid then xy (round (4.0 * p.X) / 4.0) (round (4.0 * p.Y) / 4.0) else xy p.X p.Y

        let point (reach: float) = Generate.point |> Gen.map (fun p -> place (reach * p))
        let upTo (most: int) (item: Gen<'Item>) = Gen.choose (1, most) |> Gen.bind (fun n -> Gen.listOfLength n item)

        let star (size: float) (centre: Vec3) =
            Gen.choose (3, 8)
            |> Gen.bind (fun n -> Gen.arrayOfLength n (Generate.between (0.6 * size) size))
            |> Gen.map (fun radii ->
                radii
                |> Array.mapi (fun i r -> place (centre + polar r (2.0 * Math.PI * float i / float radii.Length)))
                |> Solid.Polygon)

        let circle =
            Gen.map2 (fun centre radius -> Solid.Circle(centre, radius)) (point 1.5) (Generate.between 0.1 0.8)

        let polyline =
            Gen.map2 (fun start steps -> line (List.scan (+) start steps)) (point 2.5) (upTo 3 (point 1.5))

        let arc =
            Gen.map2
                (fun centre (p: Vec3) -> Flaw.Arc(centre, 1.2 + p.X, 3.0 * p.Y, 3.0 * p.Y + 4.0 * p.Z))
                (point 2.0)
                Generate.point

        let! outline =
            Gen.oneof
                [
                    Gen.elements [ None; rectangle -3.0 -2.0 3.0 2.5; Some(Solid.Circle(Vec3.Zero, 3.0)) ]
                    star 5.0 Vec3.Zero |> Gen.map Some
                ]

        let! holes = upTo 3 (Gen.oneof [ circle; point 1.5 |> Gen.bind (star 0.8) ])
        let! cracks = upTo 2 (Gen.oneof [ polyline; polyline; arc ])
        return part outline (List.tail holes) cracks
    }

/// Bodies and cracks in 3D that are given as meshes.
module Properties.ImportedMeshTests

open System
open Bem.Core
open Expecto

/// An element as its kind, the positions of its nodes and its groups.
type private Piece = FacetKind * Vec3[] * string[]

let private assemble (pieces: Piece[]) =
    let key (p: Vec3) = round (1e9 * p.X) + 0.0, round (1e9 * p.Y) + 0.0, round (1e9 * p.Z) + 0.0
    let points = pieces |> Array.collect (fun (_, nodes, _) -> nodes) |> Array.distinctBy key
    let number = points |> Array.mapi (fun i p -> key p, i) |> dict

    {
        Points = points
        Facets =
            [|
                for kind, nodes, groups in pieces ->
                    { Kind = kind; Nodes = [| for p in nodes -> number[key p] |]; Groups = groups }
            |]
    }

let private piece kind (place: float -> float -> Vec3) (corners: (float * float)[]) : Piece =
    let middles =
        corners
        |> Array.mapi (fun i (u, v) -> let a, b = corners[(i + 1) % corners.Length] in 0.5 * (u + a), 0.5 * (v + b))

    let nodes = if kind = Triangle3 || kind = Quadrangle4 then corners else Array.append corners middles
    kind, [| for u, v in nodes -> place u v |], [||]

/// Triangles in rings. `place` takes a radius up to 1 and an angle.
let private disc kind rings (place: float -> float -> Vec3) =
    let places, triangles = Chip.lattice Triangle rings

    [|
        for sector in 0..5 do
            let polar u v = place (u + v) (Math.PI / 3.0 * (float sector + v / (u + v + 1e-300)))
            for triangle in triangles -> piece kind polar (Array.map (Array.get places) triangle)
    |]

/// Quadrangles over the unit square.
let private grid kind columns rows place =
    [|
        for i in 0 .. columns - 1 do
            for j in 0 .. rows - 1 do
                piece
                    kind
                    place
                    [|
                        for u, v in Reference.corners Quadrilateral ->
                            (float i + u) / float columns, (float j + v) / float rows
                    |]
    |]

let private oval a b r angle = Vec3.create (a * r * cos angle) (b * r * sin angle) 0.0

/// A spherical cap with a front of radius 1.
let private cap degrees r angle =
    let half = Double.DegreesToRadians degrees
    (oval 1.0 1.0 (sin (r * half)) angle + cos (r * half) * Vec3.axis 2) / sin half

/// The cube from -1 to 1, with opposite faces facing the same way, moved by `place`.
let private cube kind steps (place: Vec3 -> Vec3) =
    [|
        for axis in 0..2 do
            for side in [ -1.0; 1.0 ] do
                yield!
                    grid kind steps steps (fun u v ->
                        place (
                            side * Vec3.axis axis
                            + (2.0 * u - 1.0) * Vec3.axis ((axis + 1) % 3)
                            + (2.0 * v - 1.0) * Vec3.axis ((axis + 2) % 3)
                        ))
    |]

let private flip ((kind, nodes, groups): Piece) : Piece = kind, Array.rev nodes, groups

/// Linear elements in another order, a third of them flipped, and so with other numbers for their nodes.
let private scramble (pieces: Piece[]) =
    pieces
    |> Array.randomShuffleWith (Random 7)
    |> Array.mapi (fun i one -> if i % 3 = 0 then flip one else one)

let private part (body: Piece[]) (crack: Piece[]) =
    {
        Name = "part"
        Outline = if body.Length = 0 then None else Some(Solid.Mesh(assemble body))
        Holes = [||]
        Cracks =
            if crack.Length = 0 then
                [||]
            else
                [| { Name = "flaw"; Shape = Flaw.Mesh(assemble crack) } |]
    }

let private meshOf part = Meshing.prepare 3 part Density.coarsest

let private solve order probes condition part =
    let problem =
        {
            Setting = Solid3D
            MaterialName = "material"
            Material = Elasticity.Isotropic { Shear = 1.0; Poisson = 0.3 }
            Part = part
            Conditions = [| condition |]
            Probes = probes
            Accuracy = 0.01
            Analysis = Analysis.Static
            Steady = [||]
            Inertia = Inertia.none
            Others = [||]
            Permeable = [||]
            Histories = [||]
            Method = { Method.standard with Order = Some order; Size = Some 100.0 }
        }

    match Static.run (Machine.create Bits256 1) problem with
    | Ok solution -> solution
    | Error failure -> failtest failure.Message

let private pressure = Condition.CrackPressure("flaw", Field(fun _ -> 1.0))
let private tension = Condition.Remote { Sym3.zero with ZZ = 1.0 }
let private front order condition part = (solve order [||] condition part).Fronts |> Array.collect _.Points
let private penny = 2.0 / sqrt Math.PI

let private refuses name (words: string) body crack =
    test $"{name} is refused" {
        match Fail.catch (fun () -> meshOf (part body crack)) with
        | Ok _ -> failtest "it was meshed"
        | Error failure ->
            Expect.stringContains failure.Message words "the cause"
            Expect.isMatch failure.Message @"\(.+, .+, .+\)" "the place"
    }

let private cracks =
    [
        for kind, rings in [ Triangle3, 2; Triangle3, 12; Triangle6, 1 ] do
            test $"a tilted disc of {rings} rings of {kind} is a penny crack" {
                let turn: Generate.Rotation = { Axis = Vec3.unit (Vec3.create 1.0 2.0 3.0); Angle = 1.0 }
                let crack = disc kind rings (fun r angle -> turn.Apply(oval 4.0 4.0 r angle) + 9.0 * Vec3.axis 0)

                for point in front 3 pressure (part [||] crack) do
                    expectWithin 2e-3 "K" 1.0 (point.Intensity.I / (2.0 * penny))
                    expectWithin 1e-6 "the normal" 1.0 (Vec3.dot point.Frame.E2 (turn.Apply(Vec3.axis 2)))
            }

        test "an ellipse has Irwin's K" {
            // The elliptic integral of the second kind for axes of 2 to 1.
            let largest = sqrt Math.PI / 1.2110560276

            for point in front 3 pressure (part [||] (disc Triangle3 5 (oval 2.0 1.0))) do
                let shape = (pown point.Position.Y 2 + pown (point.Position.X / 4.0) 2) ** 0.25
                expectWithin 2e-3 "K" shape (point.Intensity.I / largest)
        }

        for turn, corners in [ 90.0, 4; 20.0, 18 ] do
            test $"a polygon keeps its corners of {turn} degrees" {
                let corner (k: int) = oval 1.0 1.0 1.0 (Double.DegreesToRadians(turn * float k))
                let places, triangles = Chip.lattice Triangle 2

                let crack =
                    [|
                        for k in 1..corners do
                            for triangle in triangles ->
                                piece
                                    Triangle3
                                    (fun u v -> u * corner k + v * corner (k + 1))
                                    (Array.map (Array.get places) triangle)
                    |]

                let mesh = meshOf (part [||] crack)
                Expect.equal mesh.Corners.Count corners "the corners"

                let onFront = mesh.Cells |> Array.filter _.AtFront
                let length = onFront |> Array.sumBy (fun cell -> Vec3.distance (cell.Map 0.0 0.0) (cell.Map 0.0 1.0))
                expectWithin 1e-9 "the perimeter" (float corners * Vec3.distance (corner 0) (corner 1)) length
            }

        test "the tight ends of a quadratic ellipse are no corners, but those of a lens are" {
            let corners (place: float -> Vec3) =
                let fine = Array.init 3001 (fun i -> place (Math.Tau * float i / 3000.0))
                let lengths = Array.pairwise fine |> Array.scan (fun s (a, b) -> s + Vec3.distance a b) 0.0

                Array.init 60 (fun i ->
                    fine[lengths |> Array.findIndex (fun s -> s >= lengths[3000] * float i / 60.0 - 1e-9)])
                |> FrontCurve.corners true
                |> Array.filter id
                |> Array.length

            Expect.equal (corners (oval 5.0 1.0 1.0)) 0 "the ellipse"
            Expect.equal (corners (fun t -> Vec3.create (cos t) (0.3 * sin t * abs (sin t)) 0.0)) 2 "the lens"
        }

        test "a shallow cap tends to the penny crack" {
            for point in front 3 tension (part [||] (disc Triangle3 4 (cap 1.0))) do
                expectWithin 2e-3 "K" 1.0 (point.Intensity.I / penny)
        }

        // The references come from axisymmetric finite elements, graded to 1e-6 at the front.
        for degrees, kind, rings, opening, sliding in
            [ 45.0, Triangle3, 4, 0.5932, 0.7092; 90.0, Triangle6, 4, -0.2358, 0.5996 ] do
            test $"a cap of {degrees} degrees agrees with finite elements" {
                for point in front 4 tension (part [||] (disc kind rings (cap degrees))) do
                    expectWithin 3e-3 "K_I" opening point.Intensity.I
                    expectWithin 3e-3 "K_II" sliding (abs point.Intensity.II)
            }

        for name, sweep in [ "a tube", 1.0; "a strip of a cylinder", 0.75 ] do
            test $"{name} is meshed on its cylinder" {
                let crack = grid Quadrangle8 16 3 (fun u v -> oval 1.0 1.0 1.0 (Math.Tau * sweep * u) + v * Vec3.axis 2)

                for cell in (meshOf (part [||] crack)).Cells do
                    let centre = Cell.centre cell
                    expectWithin 3e-4 "the radius" 1.0 (Vec3.norm { centre with Z = 0.0 })

                    expectWithin
                        1e-4
                        "the normal"
                        1.0
                        (Vec3.dot (Cell.normal cell 0.3 0.3) { cell.Map 0.3 0.3 with Z = 0.0 }
                         / Vec3.norm { cell.Map 0.3 0.3 with Z = 0.0 })
            }

        test "a wavy crack is meshed on its surface, and noted if its mesh is coarse" {
            let height x y = 0.15 * sin (3.0 * x) * cos (2.0 * y)
            let lift (p: Vec3) = { p with Z = height p.X p.Y }

            let wavy kind rings =
                meshOf (part [||] (disc kind rings (fun r angle -> lift (oval 1.0 1.0 r angle))))

            let fine = wavy Triangle6 5
            Expect.isEmpty fine.Notes "the notes on a fine mesh"
            Expect.exists (wavy Triangle3 4).Notes (fun note -> note.Contains "coarse for its curvature") "the note"

            for point in Array.map Cell.centre fine.Cells do
                expectWithin 1e-4 "the height" (height point.X point.Y) point.Z
        }

        test "the normal is that of most elements" {
            let mesh = meshOf (part [||] (disc Triangle3 3 (oval 1.0 1.0) |> scramble |> Array.map flip))
            Expect.all mesh.Cells (fun cell -> (Cell.normal cell 0.3 0.3).Z < 0.0) "it points down"
            Expect.exists mesh.Notes (fun note -> note.Contains "were turned") "the note"
        }

        refuses
            "a crease"
            "crease of 11 degrees"
            [||]
            (grid Quadrangle4 4 4 (fun u v -> Vec3.create u v (0.1 * abs (u - 0.5))))
        refuses "a closed crack" "has no front" [||] (cube Quadrangle4 4 Vec3.unit)
        refuses
            "a crack in two pieces"
            "2 separate pieces"
            [||]
            [|
                for z in [ 0.0; 1.0 ] do
                    yield! grid Quadrangle4 2 2 (fun u v -> Vec3.create u v z)
            |]
        refuses
            "a branched crack"
            "branches"
            [||]
            [|
                for k in 0..2 do
                    yield! grid Quadrangle4 2 2 (fun u v -> oval 1.0 1.0 u (2.0 * float k) + v * Vec3.axis 2)
            |]
    ]

let private bodies =
    let block = cube Quadrangle4 2 id

    [
        test "renumbering and flipping change no K" {
            let crack = disc Triangle3 3 (oval 0.4 0.3)
            let intensities body crack = front 1 pressure (part body crack) |> Array.map _.Intensity.I
            expectAllClose 1e-9 "K" (intensities block crack) (intensities (scramble block) (scramble crack))
        }

        test "a quadratic sphere concentrates stress as a spherical cavity does" {
            let ball =
                cube Quadrangle8 3 (fun p ->
                    Vec3.unit (
                        Vec3.create
                            (tan (0.25 * Math.PI * p.X))
                            (tan (0.25 * Math.PI * p.Y))
                            (tan (0.25 * Math.PI * p.Z))
                    ))

            let holed = { part [||] [||] with Holes = [| { Name = "pore"; Shape = Solid.Mesh(assemble ball) } |] }
            let reading = (solve 2 [| { Name = "near"; Position = 1.5 * Vec3.axis 0 } |] tension holed).Readings[0]
            // Southwell and Gough (1926), on the equator.
            expectWithin 2e-3 "the stress" (1.0 + 2.5 / 11.0 / pown 1.5 3 + 9.0 / 11.0 / pown 1.5 5) reading.Stress.ZZ
        }

        test "unnamed faces are numbered by position, and face out of the material" {
            let mesh =
                meshOf (
                    part
                        (scramble (Array.append (cube Quadrangle4 1 (fun p -> 0.2 * p + 0.6 * Vec3.axis 0)) block))
                        [||]
                )

            let named name = mesh.Faces |> Array.findIndex (fun face -> face.Names = [| name |]) |> OnFace

            for name, normal in
                [
                    "face1", -Vec3.axis 0
                    "face2", -Vec3.axis 1
                    "face4", Vec3.axis 2
                    "face6", Vec3.axis 0
                    "face12", Vec3.axis 0
                ] do
                for cell in mesh.Cells |> Array.filter (fun cell -> cell.Owner = named name) do
                    expectWithin 1e-9 name 1.0 (Vec3.dot normal (Cell.normal cell 0.3 0.3))

            Expect.equal (mesh.Faces |> Array.countBy _.Shell) [| 0, 6; 1, 6 |] "the faces of each shell"
        }

        test "loose elements are welded, and repeated ones join their groups" {
            let copies =
                Array.append
                    (block |> Array.map (fun (k, nodes, _) -> k, nodes, [| "all" |]))
                    [| for k, nodes, _ in block[..3] -> k, nodes, [| "left" |] |]

            let loose =
                {
                    Points = copies |> Array.collect (fun (_, nodes, _) -> nodes)
                    Facets =
                        copies
                        |> Array.mapi (fun i (k, _, groups) ->
                            { Kind = k; Nodes = [| 4 * i .. 4 * i + 3 |]; Groups = groups })
                }

            let mesh = meshOf { part [||] [||] with Outline = Some(Solid.Mesh loose) }
            Expect.equal (mesh.Faces |> Array.map _.Names) [| [| "all" |]; [| "all"; "left" |] |] "the faces"
            Expect.exists mesh.Notes (fun note -> note.Contains "86 duplicate nodes") "the note"
        }

        test "the sheet of a crack in the mesh of a body is left out" {
            let mesh = meshOf (part (Array.append block (disc Triangle3 2 (oval 0.5 0.5))) [||])
            Expect.equal mesh.Cells.Length 48 "the cells"
            Expect.exists mesh.Notes (fun note -> note.Contains "left out") "the note"
        }

        refuses "an open body" "not closed" block[1..] [||]
        refuses
            "an open body with a closed cavity"
            "not closed"
            (Array.append block[1..] (cube Quadrangle4 1 (fun p -> 0.2 * p)))
            [||]
        refuses "an open cavity" "not closed" (Array.append block (cube Quadrangle4 2 (fun p -> 0.2 * p)).[1..]) [||]
        refuses
            "a pair of bodies"
            "separate bodies"
            (Array.append block (cube Quadrangle4 1 ((+) (5.0 * Vec3.axis 0))))
            [||]
        refuses
            "an inner wall"
            "branches"
            (Array.append block (grid Quadrangle4 2 2 (fun u v -> Vec3.create (2.0 * u - 1.0) (2.0 * v - 1.0) 0.0)))
            [||]
        refuses
            "a flat element"
            "has no area"
            (Array.append block [| Triangle3, [| for x in -1.0 .. 1.0 -> Vec3.create x 1.0 1.0 |], [||] |])
            [||]
    ]

[<Tests>]
let tests = testList "imported meshes" (cracks @ bodies)

module Properties.PlaneStaticTests

open System
open Bem.Core
open Expecto
open FsCheck.FSharp
open Properties.Plane

let private root (a: float) = sqrt (Math.PI * a)
let private griffith = part None [] [ line [ xy -1.0 0.0; xy 1.0 0.0 ] ]
let private pulled (part: Part) = problem (tension [ "ymin"; "ymax" ]) part

/// Each tip's K_I and K_II must be within its own estimate of the error.
let private expectEstimated (exact: (float * float) list) (solution: Solution) =
    for (opening, sliding), tip in Array.zip (Array.ofList exact) (tips solution) do
        let allowed = tip.Error.Value * max (abs opening) (abs sliding)
        expectWithin allowed "K_I" opening tip.Intensity.I
        expectWithin allowed "K_II" sliding tip.Intensity.II

let private closedForms =
    [
        law
            "an inclined crack has its K to 1e-6"
            8
            (Gen.zip3 (Generate.between -1.4 1.4) Generate.scale Generate.material)
            (fun (angle, a, material) ->
                let given = part None [] [ line [ polar -a angle; polar a angle ] ] |> problem remoteTension
                let exact = root a * cos angle * cos angle, root a * cos angle * sin angle

                solveTo 1e-6 { given with Material = Elasticity.Isotropic material }
                |> expectEstimated [ exact; exact ])

        law
            "a pressurised arc has the K of Muskhelishvili to 1e-5"
            6
            (Gen.zip (Generate.between 0.1 2.8) (Generate.between -3.0 3.0))
            (fun (half, middle) ->
                let k = root (sin half) / (1.0 + pown (sin (0.5 * half)) 2)

                part None [] [ Flaw.Arc(xy 2.0 1.0, 1.0, middle - half, middle + half) ]
                |> problem [ Condition.CrackPressure("c1", uniform 1.0) ]
                |> solveTo 1e-5
                |> expectEstimated [ for side in [ -1.0; 1.0 ] -> k * cos (0.5 * half), side * k * sin (0.5 * half) ])

        law "close collinear cracks have the K of Westergaard's solution" 3 (Generate.magnitude 1e-4 0.5) (fun gap ->
            // E / K for the modulus sqrt(1 - gap^2), by the arithmetic-geometric mean.
            let step (a: float, b: float, sum: float) (n: int) =
                0.5 * (a + b), sqrt (a * b), sum - pown 2.0 (n - 1) * (a * a - b * b)

            let _, _, ratio = List.fold step (1.0, gap, 1.0) [ 0..9 ]
            let k (x: float) = sqrt (Math.PI / x) * abs (ratio - x * x) / sqrt (1.0 - gap * gap), 0.0

            part None [] [ line [ xy -1.0 0.0; xy -gap 0.0 ]; line [ xy gap 0.0; xy 1.0 0.0 ] ]
            |> problem remoteTension
            |> solve
            |> expectEstimated [ k 1.0; k gap; k gap; k 1.0 ])

        law
            "an edge crack in a sheared strip has K_III = sqrt(2 tan(pi a / 2))"
            3
            (Generate.between 0.05 0.95)
            (fun a ->
                let loads =
                    [
                        Condition.Traction(face "ymax", [| uniform 1.0 |])
                        Condition.Displacement(face "ymin", [| Some(uniform 0.0) |])
                    ]

                let given = part (rectangle 0.0 -5.0 1.0 5.0) [] [ line [ xy -1.0 0.0; xy a 0.0 ] ] |> problem loads
                let tip = solve { given with Setting = Antiplane } |> tips |> Array.exactlyOne
                expectWithin tip.Error.Value "K_III" 1.0 (tip.Intensity.III / sqrt (2.0 * tan (0.5 * Math.PI * a))))

        test "strips have their handbook values within 0.02%" {
            for left, height, expected in [ 0.0, 4.0, 2.8246; -1.0, 6.0, 1.1867; -1.0, 1.0, 1.3337 ] do
                let solution =
                    part (rectangle left -height 1.0 height) [] [ line [ xy -0.5 0.0; xy 0.5 0.0 ] ]
                    |> pulled
                    |> solveTo 2e-4

                expectWithin 2e-4 "K" 1.0 ((factors solution)[0] / root 0.5 / expected)
                Expect.isLessThan (Array.last solution.Passes).Unknowns 500 "unknowns"
        }

        test "a hole has the field of Kirsch, on its rim and however near" {
            let radii = [ 1.0; 1.0 + 1e-9; 1.0 + 1e-6; 1.001; 2.0 ]

            let solution =
                part None [ unitHole ] []
                |> problem remoteTension
                |> probed [ for r in radii -> xy r 0.0 ]
                |> solveTo 1e-6

            for r, reading in Seq.zip radii solution.Readings do
                expectWithin 3e-6 "hoop stress" (1.0 + 0.5 / pown r 2 + 1.5 / pown r 4) reading.Stress.YY

            expectWithin 1e-7 "displacement" (-0.7 / 6.0) solution.Readings[0].Displacement.X
        }

        test "a fixed hole under biaxial tension carries 2 (1 - nu) times the stress" {
            let loads = [ clamp (face "h1"); Condition.Remote { Sym3.zero with XX = 1.0; YY = 1.0 } ]
            let solution = part None [ unitHole ] [] |> problem loads |> probed [ xy 1.0 0.0 ] |> solve
            expectWithin 1e-6 "radial stress" 1.4 solution.Readings[0].Stress.XX
        }

        test "a slender cantilever has the stress of beam theory" {
            let loads = [ clamp (face "xmin"); traction (face "xmax") (xy 0.0 1.0) ]

            let solution =
                part (rectangle 0.0 0.0 100.0 1.0) [] [] |> problem loads |> probed [ xy 50.0 0.0 ] |> solve

            expectWithin 1e-3 "bending stress" 300.0 solution.Readings[0].Stress.XX
        }

        test "the jump is the left of a crack minus the right" {
            for way in [ 1.0; -1.0 ] do
                let solution =
                    part None [] [ line [ xy -way 0.0; xy way 0.0 ] ]
                    |> problem remoteTension
                    |> probed [ xy 0.6 0.0 ]
                    |> solve

                expectWithin 1e-6 "opening" (way * 0.8 * 1.4 / 3.0) solution.Readings[0].Jump.Value.Y
        }

        test "a probe at a mouth reads its opening" {
            let plate = part (rectangle 0.0 -2.0 1.0 2.0) [] [ line [ xy -1.0 0.0; xy 0.5 0.0 ] ]
            let readings = (pulled plate |> probed [ Vec3.Zero; xy 0.0 1e-5; xy 0.0 -1e-5 ] |> solve).Readings
            let apart = readings[1].Displacement - readings[2].Displacement
            expectWithin 1e-6 "opening" apart.Y readings[0].Jump.Value.Y
        }

        test "a probe on a re-entrant corner ends the run early, and says why" {
            let window = Solid.Polygon [| xy 1.0 0.0; xy 0.0 1.0; xy -1.0 0.0 |]
            let given = part None [ window ] [] |> problem remoteTension |> probed [ xy 1.0 0.0 ]

            match Static.run (Machine.create Bits256 1) given with
            | Error failure -> failtest failure.Message
            | Ok solution ->
                Expect.isFalse solution.Accurate "accurate"
                Expect.hasLength solution.Passes 3 "solves"
                Expect.exists solution.Warnings _.Contains("corner at (1, 0)") "warning"
        }

        test "a hole of quadratic lines concentrates the stress three times" {
            let rim =
                {
                    Points = Array.init 64 (fun i -> polar 1.0 (float i * Math.PI / 32.0))
                    Facets =
                        Array.init 32 (fun i ->
                            { Kind = Line3; Nodes = [| 2 * i; (2 * i + 2) % 64; 2 * i + 1 |]; Groups = [||] })
                }

            let solution =
                part None [ Solid.Mesh rim ] [] |> problem remoteTension |> probed [ xy 1.0 0.0 ] |> solve

            expectWithin 6e-3 "hoop stress" 3.0 solution.Readings[0].Stress.YY
        }
    ]

/// A clamped plate with a hole, a kinked crack from the hole and an embedded one, after a change of frame.
let private bracket (place: float -> float -> Vec3) (order: Vec3 list -> Vec3 list) =
    let corners = [| place -2.0 -2.0; place 2.0 -2.0; place 2.0 2.0; place -2.0 2.0 |]
    let hole = Solid.Circle(place 0.0 0.0, Vec3.distance (place 0.0 0.0) (place 0.5 0.0))
    let cracks = [ [ place 0.0 0.1; place 1.0 0.2; place 1.3 0.6 ]; [ place -1.5 0.5; place -0.8 1.0 ] ]

    part (Some(Solid.Polygon corners)) [ hole ] (List.map (order >> line) cracks)
    |> problem (clamp (face "side1") :: tension [ "side3" ])

let private invariants =
    let original = lazy (bracket xy id |> solve |> factors)

    [
        law
            "K is unchanged by rotation, translation and units"
            3
            (Gen.zip3 Generate.planeRotation Generate.point (Generate.magnitude 1e-6 1e6))
            (fun (turn, shift, scale) ->
                let moved = bracket (fun x y -> scale * turn.Apply(xy (x + 1e3 * shift.X) (y + 1e3 * shift.Y))) id

                solve { moved with Material = Elasticity.Isotropic { moved.Material.Mean with Shear = 8e10 } }
                |> factors
                |> Array.map (fun k -> k / sqrt scale)
                |> expectAllClose 1e-5 "K" original.Value)

        test "reversing a crack swaps its tips and keeps their K" {
            let k = bracket xy List.rev |> solve |> factors
            expectAllClose 1e-5 "K" original.Value (Array.concat [ k[0..1]; k[4..5]; k[2..3] ])
        }

        law
            "half a plate with an inclined face of symmetry has the K of the whole"
            2
            Generate.planeRotation
            (fun turn ->
                let place x y = turn.Apply(xy x y)
                let half = Solid.Polygon [| place 0.0 -1.0; place 0.0 1.0; place 1.0 1.0; place 1.0 -1.0 |]

                part (Some half) [] [ line [ place 0.0 0.0; place 0.5 0.0 ] ]
                |> problem (Condition.Symmetry(face "side1") :: tension [ "side2"; "side4" ])
                |> solve
                |> factors
                |> expectAllClose 1e-4 "K" [| 1.3337 * root 0.5; 0.0 |])

        law
            "two loads do the same work on each other's displacements (Betti)"
            2
            (Gen.two Generate.direction)
            (fun (f, g) ->
                // The hole is cut open to the outline, so that no tip is left and the probes drive the refinement.
                let ring = part (rectangle -3.0 -3.0 3.0 3.0) [ unitHole ] [ line [ Vec3.Zero; xy 4.0 1.0 ] ]
                let rule = Gauss.legendre 6
                let onTop = zone "ymax" (fun p -> abs p.X < 0.5), fun (t: float) -> xy (t - 0.5) 3.0
                let inHole = zone "h1" (fun p -> p.X < -(cos 0.5)), fun (t: float) -> polar -1.0 (t - 0.5)

                let work (loaded: Selection, _) (load: Vec3) (_, along: float -> Vec3) (other: Vec3) =
                    let solution =
                        problem [ clamp (face "ymin"); traction loaded load ] ring
                        |> probed [ for t in rule.Points -> along t ]
                        |> solveTo 1e-6

                    Array.fold2
                        (fun sum w (reading: Reading) -> sum + w * Vec3.dot other reading.Displacement)
                        0.0
                        rule.Weights
                        solution.Readings

                expectWithin 1e-6 "work" (work onTop f inHole g) (work inHole g onTop f))
    ]

let private convergence =
    let error (method: Method) =
        abs ((solve { problem remoteTension griffith with Method = method } |> factors)[0] / root 1.0 - 1.0)

    [
        test "K converges exponentially in the order" {
            for coarse, fine in
                List.pairwise
                    [ for order in 2..2..10 -> error { Method.standard with Order = Some order; Size = Some 10.0 } ] do
                Expect.isLessThan fine (0.1 * coarse) "two more orders gain a digit"
        }

        test "K converges at least in proportion to the size of linear elements" {
            for coarse, fine in
                List.pairwise
                    [
                        for size in [ 0.2; 0.1; 0.05; 0.025 ] ->
                            error { Method.standard with Order = Some 1; Size = Some size }
                    ] do
                expectWithin 0.1 "rate" 1.0 (Math.Log2(coarse / fine))
        }

        test "the estimate bounds the error at a fixed order" {
            for order, accuracy in [ 1, 0.03; 2, 1e-3; 3, 1e-5 ] do
                solveTo
                    accuracy
                    { problem remoteTension griffith with
                        Method = { Method.standard with Order = Some order; Size = None }
                    }
                |> expectEstimated [ root 1.0, 0.0; root 1.0, 0.0 ]
        }
    ]

[<Tests>]
let tests = testList "2D statics" (closedForms @ invariants @ convergence)

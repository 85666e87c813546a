namespace Bem.Core

open System

/// A point at or near which the field is singular. Elements may be `Growth` times as long as their distance from it,
/// so that each is exp(Growth) times the one before; within `Core` of it they shrink no further.
[<Struct>]
type internal Attractor = { Centre: Vec3; Core: float; Growth: float }

/// A vertex of the curves of a 2D model.
[<NoEquality; NoComparison>]
type internal Joint =
    {
        Vertex: int
        Place: Vec3
        /// The curves that end here, each with the parameter of that end.
        Ends: (Cell * float)[]
        /// The distance to whatever else is nearest.
        Clearance: float
    }

/// The sizes of 2D elements. With a geometric mesh towards every singular point, the error falls exponentially as
/// the order and the number of layers rise together (Guo and Babuska 1986).
module internal Spacing =
    let joints (cells: Cell[]) : Joint[] =
        let locator = Locator.create cells

        Curve.junctions cells
        |> Array.map (fun ends ->
            let cell, t = ends[0]
            let place, vertex = Curve.at cell t, cell.Vertices[int t]
            let shortest = ends |> Array.map (fst >> Cell.size) |> Array.min
            let isApart (other: Cell) = other.Vertices[0] <> vertex && other.Vertices[1] <> vertex

            {
                Vertex = vertex
                Place = place
                Ends = ends
                Clearance = Locator.distance locator isApart shortest place
            })

    /// Bends, and the necks between a bend and another curve. Across a gap d beside a radius R the field varies
    /// over sqrt(d R); between straight curves it varies only near their ends.
    let bends (cells: Cell[]) : Attractor[] =
        let curvature (cell: Cell) = Curve.turn cell / Cell.size cell

        [|
            for cell in cells do
                if Curve.turn cell > 1e-3 then
                    for t in [ 0.25; 0.75 ] do
                        { Centre = Curve.at cell t; Core = 1.0 / curvature cell; Growth = 0.9 }

            for first, second, approach in Curve.gaps (fun cell -> Curve.turn cell * Cell.size cell) cells do
                {
                    Centre = Vec3.lerp (Curve.at first approach.First) (Curve.at second approach.Second) 0.5
                    Core = max approach.Gap (sqrt (approach.Gap / (curvature first + curvature second)))
                    Growth = 1.0
                }
        |]

    /// The widest wedge of material at a joint. Material lies on the left of a face, and on both sides of a crack.
    let private wedge (joint: Joint) : float =
        let faces, cracks = joint.Ends |> Array.partition (fun (cell, _) -> cell.Owner.IsOnFace)

        let rays =
            if faces.Length = 0 then
                Array.append cracks [| cracks[0] |]
            else
                Array.concat [ [| Array.minBy snd faces |]; cracks; [| Array.maxBy snd faces |] ]

        rays
        |> Array.map Curve.leaving
        |> Array.pairwise
        |> Array.map (fun (a, b) -> Curve.sweep a b)
        |> Array.max

    /// The displacement at a joint goes as r^exponent, with a share `strength` of the field around. Both are low
    /// bounds in the manner of Williams (1952), for any Poisson's ratio: they set only the depth of the grading.
    let private singularity (faces: Face[]) (density: Density) (joint: Joint) : float * float =
        let regimes =
            [|
                for cell, t in joint.Ends do
                    match cell.Owner with
                    | OnFace face -> density.Regime faces[face] (Curve.at cell (0.5 + 0.49 * (t - 0.5)))
                    | OnCrack _ -> ()
            |]

        let angle = wedge joint
        let bend = 2.0 * (angle - Math.PI) / Math.PI
        let isMouth = joint.Ends.Length > 2
        let changes = isMouth || (regimes.Length = 2 && regimes[0] <> regimes[1])

        let bonds =
            joint.Ends
            |> Array.filter (fst >> _.Owner.IsOnFace)
            |> Array.map (fun (cell, _) -> faces[Owner.index cell.Owner].Bond)
            |> Array.distinct

        let isHeld = changes && regimes |> Array.exists _.Held
        let isJoined = bonds |> Array.exists _.IsBonded
        let isStraight = not isMouth && bonds.Length = 1 && abs bend < 1e-3

        // K on an interface is read close to the tip, and must not feel the innermost element.
        if
            (isJoined && bonds |> Array.exists _.IsParted)
            || (density.IsDeep
                && (isHeld
                    || bend > 0.01
                    || (abs bend > 0.01 && regimes |> Array.exists _.Held)
                    || (isJoined && not isStraight)))
        then
            1.0 / 3.0, 1.0
        elif isJoined && not isStraight then
            0.5, (if isMouth || bonds.Length > 1 then 1.0 else min 1.0 (2.0 * abs bend))
        elif isHeld then
            Math.Clamp(0.5 * Math.PI / angle, 0.25, 0.6), 1.0
        else
            Math.Clamp(1.0 - bend, 0.5, (if changes then 1.0 else 1.5)), (if changes then 1.0 else min 1.0 (abs bend))

    /// The kinks and re-entrant corners, of more than a degree, on which a probe lies.
    let probedCorners (density: Density) (joints: Joint[]) : Joint[] =
        joints
        |> Array.filter (fun joint ->
            joint.Ends.Length = 2
            && density.Focus
               |> Array.exists (fun probe -> Vec3.distance probe joint.Place < 1e-6 * joint.Clearance)
            && wedge joint > 181.0 * Math.PI / 180.0)

    let private resolution (joint: Joint) : float = joint.Ends |> Array.map (fst >> Curve.resolution) |> Array.max

    /// The square root is in the basis, so a tip needs no layers: only one element that stays well clear of all else.
    let tipLength (density: Density) (tip: Joint) : float =
        min (density.Scale * min density.Layer (0.25 * tip.Clearance)) (defaultArg density.Size infinity)
        |> max (resolution tip)

    let private atJoint (faces: Face[]) (density: Density) (joint: Joint) : Attractor =
        if joint.Ends.Length = 1 then
            // Behind the element at the tip, polynomials follow the square root with an error that depends on the ratio of
            // their length to its own, and not on the size. So that ratio must fall too, for K to converge.
            let length = tipLength density joint
            let growth = sqrt (min 1.0 (defaultArg density.Size infinity / (0.25 * joint.Clearance)))

            {
                Centre = joint.Place
                Core = length
                Growth = (if density.IsEven then infinity else growth)
            }
        else
            // At the order p, the innermost element misses a share strength^2 (depth / p^2)^(2 exponent) of the energy.
            let exponent, strength = singularity faces density joint
            let allowed = 0.002 * pown 0.2 density.Layers
            let depth = min 1.0 (16.0 * (allowed / (strength * strength)) ** (0.5 / exponent))

            let reach =
                density.Focus
                |> Array.map (Vec3.distance joint.Place)
                |> Array.filter (fun away -> exponent <= 1.0 && strength > 1e-6 && away > 1e-6 * joint.Clearance)
                |> Array.fold min joint.Clearance
                |> min (if strength > 1e-6 then 2.0 * density.Layer else infinity)

            { Centre = joint.Place; Core = max (resolution joint) (depth * reach); Growth = 1.6 }

    /// What joints and probes ask for. The element at a probe keeps clear of the nearest corner, however near that is.
    let attractors (faces: Face[]) (density: Density) (joints: Joint[]) : Attractor[] =
        let atProbe (probe: Vec3) =
            let joint = joints |> Array.minBy (fun joint -> Vec3.distance joint.Place probe)
            let away = Vec3.distance joint.Place probe
            let isSmooth = joint.Ends.Length = 1 || snd (singularity faces density joint) < 1e-6

            let core =
                if isSmooth || away < 1e-6 * joint.Clearance then
                    max away (0.5 * joint.Clearance)
                else
                    away

            { Centre = probe; Core = 0.6 * density.Scale * core; Growth = 0.8 }

        let atMark (place: Vec3, size: float) = { Centre = place; Core = size / density.Scale; Growth = 1.8 }

        Array.concat
            [
                Array.map (atJoint faces density) joints
                Array.map atProbe density.Focus
                Array.map atMark density.Marks
            ]

    /// The parameters that cut a curve into elements, each an equal share of the integral of 1 / size.
    let private evenly (density: Density) (attractors: Attractor[]) (cell: Cell) : float[] =
        let length, centre = Cell.size cell, Cell.centre cell

        let asks (distance: float) (attractor: Attractor) =
            density.Scale * attractor.Growth * max attractor.Core distance

        let near =
            attractors |> Array.filter (fun a -> asks (Vec3.distance a.Centre centre - length) a < 2.0 * length)

        let size (point: Vec3) =
            near
            |> Array.fold
                (fun least a -> min least (asks (Vec3.distance a.Centre point) a))
                (min (2.0 * length) (defaultArg density.Size infinity))

        let marks = ResizeArray [ 0.0, 0.0 ]

        let rec measure (low: float) (high: float) =
            let middle = 0.5 * (low + high)
            let share = Vec3.distance (Curve.at cell low) (Curve.at cell high) / size (Curve.at cell middle)

            if share > 0.1 && high - low > 1e-13 then
                measure low middle
                measure middle high
            else
                marks.Add((high, snd marks[marks.Count - 1] + share))

        measure 0.0 1.0
        let places, sums = marks.ToArray() |> Array.unzip
        let count = max 1 (int (ceil (Array.last sums - (if density.Size.IsSome then 1e-9 else 0.1))))

        Array.init (count - 1) (fun i ->
            let wanted = Array.last sums * float (i + 1) / float count
            let found = Array.BinarySearch(sums, wanted)
            let k = if found >= 0 then found else ~~~found
            places[k] - (places[k] - places[k - 1]) * (sums[k] - wanted) / (sums[k] - sums[k - 1]))

    /// The parameters that cut a curve into elements. Equal shares all shift when one size changes, so in a local mesh
    /// they reach over no more than a dozen elements.
    let rec cuts (density: Density) (attractors: Attractor[]) (cell: Cell) : float[] =
        let half (start: float) =
            cuts density attractors (Curve.part cell (start, 0) (start + 0.5, 0))
            |> Array.map (fun t -> start + 0.5 * t)

        match evenly density attractors cell with
        | all when density.IsLocal && all.Length >= 12 -> Array.concat [ half 0.0; [| 0.5 |]; half 0.5 ]
        | all -> all

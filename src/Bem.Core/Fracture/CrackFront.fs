namespace Bem.Core

/// A front of a solved crack: its elements in order. A 2D tip has one, and a front on an interface none.
[<NoEquality; NoComparison>]
type internal CrackFront = { Crack: int; Elements: int[]; IsClosed: bool }

/// A place on a front: an entry of its elements, and v within it.
[<Struct>]
type internal Station = { Along: int; V: float }

/// Stress intensity factors from the square-root term of the jump, or from the work of closing it.
module internal CrackFront =
    /// Cells with a front at u = 0, by their places, in order along each front and with whether that is closed.
    let chains (ring: Cell[]) : (int[] * bool)[] =
        // Going against v keeps the crack on the left, seen from its normal.
        let following =
            dict
                [
                    for index, cell in Array.indexed ring do
                        if not cell.Shape.IsSegment then
                            cell.Vertices[3], index
                ]

        let seen = System.Collections.Generic.HashSet<int>()

        let chain (first: int) =
            first
            |> Array.unfold (fun index ->
                if index >= 0 && seen.Add index then
                    match following.TryGetValue(ring[index].Vertices[0]) with
                    | true, next -> Some(index, next)
                    | _ -> Some(index, -1)
                else
                    None)

        Array.init ring.Length chain
        |> Array.filter (Array.isEmpty >> not)
        |> Array.map (fun own -> own, following.ContainsKey(ring[Array.last own].Vertices[0]))

    /// The fronts within the user's part.
    let all (space: Space) : CrackFront[] =
        let cell (index: int) = space.Elements[index].Cell
        let ring = [| 0 .. Mesh.originals space.Mesh - 1 |] |> Array.filter (fun index -> (cell index).AtFront)

        chains (Array.map cell ring)
        |> Array.map (fun (own, isClosed) ->
            {
                Crack = Owner.index (cell ring[own[0]]).Owner
                Elements = Array.map (Array.get ring) own
                IsClosed = isClosed
            })

    let private cellAt (space: Space) (front: CrackFront) (along: int) : Cell =
        space.Elements[front.Elements[along]].Cell

    let position (space: Space) (front: CrackFront) (station: Station) : Vec3 =
        (cellAt space front station.Along).Map 0.0 station.V

    /// The frame at a place on the front of an element, and the slope in u of its functions where the jump is sqrt(distance).
    let frame (element: Element) (v: float) : FrontFrame * float =
        let inward, alongV = Cell.tangents element.Cell 0.0 v
        let normal = Vec3.unit (Cell.areaVector element.Cell.Shape inward alongV)
        let tangent = if element.Cell.Shape.IsSegment then Vec3.axis 2 else Vec3.unit alongV
        let ahead = Vec3.cross normal tangent
        { E1 = ahead; E2 = normal; E3 = tangent }, -sqrt(-(Vec3.dot inward ahead))

    /// The angle from e1 towards e2 at which the polynomial surface of a 3D element arrives at the front.
    let private tilt (element: Element) (v: float) (frame: FrontFrame) : float =
        if element.Cell.Shape.IsSegment then
            0.0
        else
            let normal = (Element.at element 1e-4 v).Area
            atan2 -(Vec3.dot normal frame.E1) (Vec3.dot normal frame.E2)

    /// The frame, and the limit of jump / sqrt(distance), from one element. A bend just behind the front, which the
    /// element does not follow, turns the jump by half its angle (Cotterell and Rice 1980).
    let private oneSided (potential: Potential) (index: int) (v: float) : FrontFrame * Vec3 =
        let element = potential.Space.Elements[index]
        let own, stretch = frame element v
        let functions = Basis.evaluate element.Displacement 0.0 v

        let slope =
            Densities.combine potential.Medium.Axes.Length potential.Densities.Displacements[index] functions 1

        let jump = Medium.toVector potential.Medium slope / stretch

        match potential.Sif with
        | Sif.Opening -> own, jump + (0.5 * tilt element v own) * Vec3.cross jump own.E3
        | Sif.Fitted(stress, opening) -> own, Closure.fitted (stress, opening) potential index own
        | Sif.Closure ->
            // The plane ahead is that of the element, whose modes then turn as its jump does.
            let angle = tilt element v own
            let turned (a: Vec3) = a + angle * Vec3.cross own.E3 a
            let found = Closure.limit potential index v { own with E1 = turned own.E1; E2 = turned own.E2 } stretch
            own, found + (0.5 * angle) * Vec3.cross found own.E3

    /// At a vertex, the mean of the two elements that meet there.
    let evaluate (potential: Potential) (front: CrackFront) (station: Station) : FrontFrame * Intensity =
        let count = front.Elements.Length
        let frame, jump = oneSided potential front.Elements[station.Along] station.V

        if station.V = 1.0 && (front.IsClosed || station.Along > 0) then
            let other, otherJump = oneSided potential front.Elements[(station.Along + count - 1) % count] 0.0
            let normal = Vec3.unit (frame.E2 + other.E2)
            let tangent = Vec3.unit (Vec3.reject normal (frame.E3 + other.E3))
            let mean = { E1 = Vec3.cross normal tangent; E2 = normal; E3 = tangent }
            mean, potential.Medium.Intensity mean (Vec3.lerp jump otherJump 0.5)
        else
            frame, potential.Medium.Intensity frame jump

    /// The places at which K is reported, each with its flag. Towards a corner or the boundary K tends to zero or to
    /// infinity, which no polynomial follows: points near there are flagged, and an element there gives only that
    /// end and its middle.
    let stations (space: Space) (front: CrackFront) : (Station * string option)[] =
        let corners = space.Mesh.Corners
        let count = front.Elements.Length
        let cells = Array.init count (cellAt space front)
        let isAtCorner (along: int) = cells[(along + count) % count].Vertices |> Array.exists corners.ContainsKey

        let isEnd (along: int) (v: float) =
            not front.IsClosed && (along, v) = (if v = 1.0 then 0, 1.0 else count - 1, 0.0)

        let emerges (vertex: int) =
            space.Mesh.Cells
            |> Array.exists (fun cell -> cell.Owner.IsOnFace && Array.contains vertex cell.Vertices)

        let zones =
            [|
                for along, cell in Array.indexed cells do
                    for corner, v in (if cell.Shape = Segment then [] else [ 3, 1.0; 0, 0.0 ]) do
                        for reach in corners.TryFind cell.Vertices[corner] |> Option.toList do
                            cell.Map 0.0 v,
                            reach,
                            (if isEnd along v && emerges cell.Vertices[corner] then "surface" else "corner")
            |]

        let places (along: int) (cell: Cell) =
            [
                if cell.Shape = Quadrilateral then
                    if
                        isEnd along 1.0
                        || corners.ContainsKey cell.Vertices[3]
                        || not (isAtCorner along || isAtCorner (along - 1))
                    then
                        1.0

                    yield! (if isAtCorner along then [ 0.5 ] else [ 0.75; 0.5; 0.25 ])
                if isEnd along 0.0 then
                    0.0
            ]

        [|
            for along, cell in Array.indexed cells do
                for v in places along cell do
                    let flag (corner: Vec3, reach: float, name: string) =
                        if Vec3.distance corner (cell.Map 0.0 v) <= reach then Some name else None

                    { Along = along; V = v }, Array.tryPick flag zones
        |]

    /// The place on a front that is nearest to a point.
    let nearest (space: Space) (front: CrackFront) (point: Vec3) : Station =
        if space.Mesh.Dimension = 2 then
            { Along = 0; V = 0.0 }
        else
            let away (along: int) =
                let at (v: float) = position space front { Along = along; V = v }

                min
                    (Vec3.distance point (Chip.onSegment (at 0.0) (at 0.5) point))
                    (Vec3.distance point (Chip.onSegment (at 0.5) (at 1.0) point))

            let count = front.Elements.Length
            let along = Array.minBy away [| 0 .. count - 1 |]
            let cell = cellAt space front along
            let v, _ = Cell.nearest { cell with Shape = Segment; Map = fun v _ -> cell.Map 0.0 v } point

            if v < 1e-6 && (front.IsClosed || along + 1 < count) then
                { Along = (along + 1) % count; V = 1.0 }
            else
                { Along = along; V = (if v > 1.0 - 1e-6 then 1.0 else v) }

namespace Bem.Core

/// Where an element of one body lies on an element of another: a rule on the first, and the places of its points on the second.
[<NoEquality; NoComparison>]
type internal Touch = { Own: int; Other: int; Rule: Sample[]; Places: (float * float)[] }

/// Integrates across an interface whose two sides are meshed apart.
module internal Mortar =
    let private points (own: Element) (other: Element) : int = (own.Traction.Degree + other.Displacement.Degree) / 2 + 1

    /// A curve is cut at the vertices of the other side.
    let private onCurve (other: Space) (near: int[]) (index: int, element: Element) : Touch[] =
        let cell = element.Cell
        let gap (own: Cell) (point: Vec3) = Vec3.distance point (Curve.at own (Curve.nearest own point))

        let cuts =
            near
            |> Array.collect (fun i -> Cell.corners other.Elements[i].Cell)
            |> Array.filter (fun point -> gap cell point < 0.05 * Cell.size cell)
            |> Array.map (Curve.nearest cell)
            |> Array.filter (fun t -> t > 1e-9 && t < 1.0 - 1e-9)

        Array.append [| 0.0; 1.0 |] cuts
        |> Array.sort
        |> Array.pairwise
        |> Array.filter (fun (low, high) -> high - low > 1e-13)
        |> Array.map (fun (low, high) ->
            let opposite =
                near |> Array.minBy (fun i -> gap other.Elements[i].Cell (Curve.at cell (0.5 * (low + high))))

            let rule =
                Reference.rule
                    Segment
                    { Reference.whole with U0 = low; U1 = high }
                    (points element other.Elements[opposite] + 2)
                    1

            {
                Own = index
                Other = opposite
                Rule = rule
                Places = rule |> Array.map (fun s -> Cell.nearest other.Elements[opposite].Cell (Curve.at cell s.U))
            })

    /// A flat piece of an element: its corners in the reference domain and in space.
    [<NoEquality; NoComparison>]
    type private Shard = { Element: int; Places: Vec3[]; Points: Vec3[]; Sag: float }

    let private shards (space: Space) (index: int) : Shard[] =
        let element = space.Elements[index]
        let bulge = Element.bulge element

        let places, pieces =
            Chip.lattice element.Cell.Shape (if bulge < 1e-9 && element.Cell.Shape.IsTriangle then 1 else 4)

        let points = places |> Array.map (fun (u, v) -> (Element.at element u v).Position)

        pieces
        |> Array.map (fun corners ->
            {
                Element = index
                Places = corners |> Array.map (fun i -> Vec3.create (fst places[i]) (snd places[i]) 0.0)
                Points = Array.map (Array.get points) corners
                Sag = bulge * Cell.size element.Cell
            })

    /// The coordinates of a point along the two sides of a triangle that leave its first corner, and its height over it.
    let private local (corners: Vec3[]) (point: Vec3) : Vec3 =
        let a, b, r = corners[1] - corners[0], corners[2] - corners[0], point - corners[0]
        let n = Vec3.cross a b

        Vec3.create
            (Vec3.dot (Vec3.cross r b) n / Vec3.dot n n)
            (Vec3.dot (Vec3.cross a r) n / Vec3.dot n n)
            (Vec3.dot r n / Vec3.norm n)

    let private within (corners: Vec3[]) (at: Vec3) : Vec3 =
        corners[0] + at.X * (corners[1] - corners[0]) + at.Y * (corners[2] - corners[0])

    /// What of a polygon lies in the unit triangle (Sutherland and Hodgman 1974).
    let private clip (polygon: Vec3[]) : Vec3[] =
        let keep (corners: Vec3[]) (height: Vec3 -> float) =
            [|
                for i, a in Array.indexed corners do
                    let b = corners[(i + 1) % corners.Length]

                    if height a >= 0.0 then
                        a

                    if height a * height b < 0.0 then
                        Vec3.lerp a b (height a / (height a - height b))
            |]

        List.fold keep polygon [ _.X; _.Y; fun p -> 1.0 - p.X - p.Y ]

    /// The place of a point on an element, or just beyond its edge, from a good guess.
    let private locate (element: Element) (point: Vec3) (guess: Vec3) : float * float =
        let step (at: Vec3) =
            let y = Element.at element at.X at.Y
            at + { local [| Vec3.Zero; y.AlongU; y.AlongV |] (point - y.Position) with Z = 0.0 }

        let found = step (step (step guess))
        if Vec3.distance found guess < 0.2 then found.X, found.Y else guess.X, guess.Y

    /// The pieces of a shard that lie on those of the other side. They are scaled to its whole area, so that slivers at a
    /// curved edge of the interface are not lost.
    let private overlay (own: Element) (other: Space) (opposite: Shard[]) (shard: Shard) : Touch[] =
        let size = Vec3.extent shard.Points

        let pieces =
            opposite
            |> Array.collect (fun far ->
                let seen = Array.map (local shard.Points) far.Points
                let polygon = if (Outline.areaVector seen).Z < 0.0 then clip seen else [||]
                let reach = 2.0 * (shard.Sag + far.Sag) + 0.02 * max size (Vec3.extent far.Points)

                [|
                    for i in 2 .. polygon.Length - 1 do
                        let corners = [| polygon[0]; polygon[i]; polygon[i - 1] |]
                        let area = (Outline.areaVector corners).Z

                        if area > 1e-12 && abs (Vec3.mean corners).Z < reach then
                            far, corners, area
                |])

        let scale = (Outline.areaVector shard.Places).Z / (pieces |> Array.sumBy (fun (_, _, area) -> area))

        pieces
        |> Array.groupBy (fun (far, _, _) -> far.Element)
        |> Array.map (fun (index, parts) ->
            let element = other.Elements[index]

            let n =
                points own element
                + (if shard.Sag + (let far, _, _ = parts[0] in far.Sag) > 1e-9 * size then 1 else 0)

            let rule, places =
                Array.allPairs parts (Reference.rule Triangle Reference.whole n n)
                |> Array.map (fun ((far, corners, area), s) ->
                    let at = within shard.Places (within corners (Vec3.create s.U s.V 0.0))
                    let point = (Element.at own at.X at.Y).Position
                    let guess = within far.Places (local far.Points point)

                    { U = at.X; V = at.Y; Weight = s.Weight * area * scale },
                    if far.Sag > 1e-9 * size then locate element point guess else guess.X, guess.Y)
                |> Array.unzip

            { Own = shard.Element; Other = index; Rule = rule; Places = places })

    /// The rule for two elements that are the same but for the order of their corners.
    let private twin (index: int, own: Element) (opposite: int, other: Element) : Touch option =
        let ours, theirs, slack = Cell.corners own.Cell, Cell.corners other.Cell, 1e-7 * Cell.size own.Cell
        let places = Reference.corners other.Cell.Shape |> Array.map (fun (u, v) -> Vec3.create u v 0.0)

        let matched =
            ours
            |> Array.choose (fun point -> theirs |> Array.tryFindIndex (fun own -> Vec3.distance own point <= slack))

        if ours.Length = theirs.Length && matched.Length = ours.Length then
            let frame = [| places[matched[0]]; places[matched[1]]; places[Array.last matched] |]
            let across (u: float) (v: float) = let at = within frame (Vec3.create u v 0.0) in at.X, at.Y
            let rule = Reference.rule own.Cell.Shape Reference.whole (points own other) (points own other)

            Some
                {
                    Own = index
                    Other = opposite
                    Rule = rule
                    Places = rule |> Array.map (fun s -> across s.U s.V)
                }
            |> Option.filter (fun _ ->
                Vec3.distance (own.Cell.Map 0.21 0.33) (across 0.21 0.33 ||> other.Cell.Map) <= 10.0 * slack)
        else
            None

    /// The rules for every element of one space that is bonded to the other. Each space comes with the number of its body.
    let touches (machine: Machine) (body: int, own: Space) (neighbour: int, other: Space) : Touch[] =
        let bonded (space: Space) (opposite: int) =
            [| 0 .. Mesh.originals space.Mesh - 1 |]
            |> Array.filter (fun i -> Mesh.bond space.Mesh space.Elements[i].Cell = Bond.Bonded opposite)
            |> Array.map (fun i -> i, Cell.centre space.Elements[i].Cell, Cell.size space.Elements[i].Cell)

        let theirs = bonded other body
        let pieces = other.Elements |> Array.mapi (fun i _ -> lazy (shards other i))

        let ofElement (index: int, centre: Vec3, size: float) =
            let element = own.Elements[index]

            let gaps =
                theirs
                |> Array.map (fun (i, middle, extent) -> i, Vec3.distance middle centre - 0.7 * (size + extent))

            let least = gaps |> Array.fold (fun sofar (_, gap) -> min sofar gap) infinity
            let near = gaps |> Array.filter (fun (_, gap) -> gap <= max 0.0 least) |> Array.map fst

            let found =
                if element.Cell.Shape.IsSegment then
                    if near.Length > 0 then onCurve other near (index, element) else [||]
                else
                    match near |> Array.tryPick (fun i -> twin (index, element) (i, other.Elements[i])) with
                    | Some touch -> [| touch |]
                    | None ->
                        shards own index
                        |> Array.collect (overlay element other (near |> Array.collect (fun i -> pieces[i].Value)))

            if found.Length = 0 then
                Fail.stop
                    SolveFailed
                    []
                    $"The two sides of an interface do not meet near {Vec3.describe own.Mesh.Dimension centre}. Give them the same shape."

            found

        bonded own neighbour |> Machine.map machine ofElement |> Array.concat

/// The singular element of Zhou, Lim, Lee and Tay (2005). On each side of a singular point one element has a few functions:
/// the singular fields of the wedge, whose intensities are unknowns, and polynomials. The layers of the mesh within it carry no
/// unknowns of their own, and serve as its quadrature.
module internal Bem.Core.VariableOrder

open System.Numerics

/// The cells of one element, on one body.
[<NoEquality; NoComparison>]
type Side =
    {
        Body: Discrete
        /// The row of each unknown of that body.
        Rows: int[]
        Cells: int[]
        /// From the singular point or edge.
        Distance: Vec3 -> float
        Length: float
    }

/// A displacement as values of the unknowns of some nodes.
let ofDisplacement (side: Side) (nodes: int[]) (field: Vec3 * float -> float[]) : Shape =
    let unknowns = side.Body.Unknowns

    let rows, values =
        nodes
        |> Array.collect (fun node ->
            let x = side.Body.Space.Nodes[node]
            let value = field (x, side.Distance x)

            unknowns.Free[node]
            |> Array.mapi (fun d direction -> side.Rows[unknowns.OfNode[node] + d], Small.dot direction value))
        |> Array.unzip

    { Rows = rows; Values = values }

/// Projects tractions, given by a point and its distance, onto the unknowns of the cells. The rule
/// crowds towards the end of a cell that is at the singularity.
let ofTraction (side: Side) : (Vec3 * float -> float[]) -> Shape =
    let unknowns = side.Body.Unknowns

    let prepare (index: int) =
        let element = side.Body.Space.Elements[index]
        let basis, corners = element.Traction, Reference.corners element.Cell.Shape
        let points = basis.Degree + (if element.Cell.Shape.IsSegment then 12 else 6)
        let plain = Reference.rule element.Cell.Shape Reference.whole points points

        let touches (u: float, v: float) =
            side.Distance(element.Cell.Map u v) < 1e-3 * Array.max (Array.map side.Distance (Cell.corners element.Cell))

        let crowded (s: Sample) =
            let inward (t: float) = pown t 4, 4.0 * pown t 3

            match corners |> Array.filter touches with
            | [| u, _ |]
            | [| (0.0 as u), 0.0; 0.0, 1.0 |] ->
                let t, slope = inward s.U in { s with U = abs (u - t); Weight = s.Weight * slope }
            | [| _; _ |] -> let t, slope = inward s.V in { s with V = t; Weight = s.Weight * slope }
            | _ -> s

        let rule = Array.map crowded plain

        let values =
            rule
            |> Array.map (fun s ->
                let own = Basis.evaluate basis s.U s.V in Array.init basis.Count (fun a -> own[3 * a]))

        let weighted = Array.map2 (fun (s: Sample) -> Vectors.scaled s.Weight) rule values |> Array.transpose
        let projection = Small.product (Small.inverse (Small.product weighted values)) weighted

        // Next to a singular point, the distance would drown in the rounding of the coordinates.
        let sighted (s: Sample) =
            let x, area = element.Cell.Map s.U s.V, Vec3.norm (Element.at element s.U s.V).Area

            match corners |> Array.filter touches with
            | [| u, _ |] -> (x, abs (s.U - u) * area), area
            | _ -> (x, side.Distance x), area

        index, Array.map sighted rule, projection

    let prepared =
        side.Cells |> Array.filter (fun index -> side.Body.Data.Held[index].Length > 0) |> Array.map prepare

    fun field ->
        let rows, values =
            prepared
            |> Array.collect (fun (index, points, projection) ->
                let forces = points |> Array.map (fun (place, area) -> field place |> Vectors.scaled area)
                let coefficients = Small.product projection forces

                unknowns.TractionSlots[index]
                |> Array.filter (fun slot -> slot.Unknown < unknowns.Count)
                |> Array.groupBy _.Unknown
                |> Array.map (fun (unknown, slots) ->
                    side.Rows[unknown],
                    slots |> Array.sumBy (fun slot -> slot.Factor * coefficients[slot.Function][slot.Component])))
            |> Array.unzip

        { Rows = rows; Values = values }

/// The real and the imaginary part of some powers.
let powers (orders: Complex list) : (float -> float) list =
    [
        for order in List.distinct orders do
            fun (s: float) -> Complex.Pow(s, order).Real

            if order.Imaginary <> 0.0 then
                fun (s: float) -> Complex.Pow(s, order).Imaginary
    ]

/// The functions of the distance, over the length of the element, that a displacement has for itself.
let displacements (profile: Profile) (orders: Complex list) : (float -> float) list =
    [ (fun _ -> 1.0); id ] @ (if profile.IsSingular then powers orders else [ fun s -> s * s ])

/// The span of some functions of the distance in each component, on the unknowns that `project` reaches.
let spanned
    (side: Side)
    (functions: (float -> float) list)
    (project: (Vec3 * float -> float[]) -> Shape[])
    : Restriction =
    let shapes =
        List.allPairs functions (List.ofArray (Small.identity side.Body.Unknowns.Components))
        |> List.map (fun (own, direction) -> project (fun (_, r) -> Vectors.scaled (own (r / side.Length)) direction))
        |> Array.concat

    {
        Replaced = shapes[0].Rows
        Shapes = shapes |> Array.map _.Values |> Restriction.spanning shapes[0].Rows
        Measured = [||]
    }

/// The nodes of a side that lie strictly within it.
let inner (side: Side) : int[] =
    let space = side.Body.Space

    let nodes =
        side.Cells
        |> Array.collect (fun index -> space.Elements[index].Links)
        |> Array.map _.Node
        |> Array.distinct

    let least =
        side.Cells
        |> Array.map (fun index -> space.Mesh.Cells[index] |> Cell.corners |> Array.map side.Distance |> Array.max)
        |> Array.min

    nodes
    |> Array.filter (fun node -> let r = side.Distance space.Nodes[node] in r > 1e-3 * least && r < 0.999 * side.Length)

let sum (shapes: Shape[]) : Shape =
    { Rows = shapes |> Array.collect _.Rows; Values = shapes |> Array.collect _.Values }

/// The cells of a ray as far as a length.
let private along (stack: Stack, rows: int[][]) (apex: Apex) (length: float) (ray: Ray) : Side =
    let own = stack.Bodies[ray.Body]
    let cells, (first, t) = (Mesh.part own.Space.Mesh).Cells, ray.Start.Value
    let away (index: int) = Vec3.distance apex.Position (Curve.at cells[index] (1.0 - t))

    let chain =
        Some first
        |> Array.unfold (
            Option.filter (fun index -> index = first || away index <= length)
            >> Option.map (fun index ->
                index,
                cells
                |> Array.tryFindIndex (fun cell ->
                    cell.Owner = cells[first].Owner && cell.Vertices[int t] = cells[index].Vertices[1 - int t]))
        )

    let origin = Curve.at cells[first] t

    {
        Body = own
        Rows = rows[ray.Body]
        Cells = chain
        Distance = Vec3.distance origin
        Length = away (Array.last chain)
    }

/// The elements round a point. A mode that oscillates has two amounts: the real and the imaginary part of its intensity.
let private around (stack: Stack, rows: int[][]) (wanted: Profile) (apex: Apex, reference: float) : Restriction =
    let innermost (ray: Ray, _) = Cell.size stack.Bodies[ray.Body].Space.Mesh.Cells[fst ray.Start.Value]
    // The element shrinks with the level, but more slowly than its innermost layer.
    let length =
        Array.max (Array.map innermost apex.Sides)
        * min 2e3 (30.0 * pown 2.0 stack.Bodies[0].Level.Density.Layers)

    let sides =
        apex.Sides |> Array.map (fun (ray, angle) -> along (stack, rows) apex length ray, ray, angle)

    // Where no side has an unknown traction, the displacement alone can carry the intensities.
    let profile =
        if apex.Sides |> Array.exists (fun (ray, _) -> ray.IsBonded || ray.Held.Length > 0) then
            wanted
        else
            Profile.Coupled

    let ofSide (side: Side, ray: Ray, angle: float) =
        let nodes, project = inner side, ofTraction side
        let outward = if snd ray.Start.Value = 0.0 then -1.0 else 1.0

        let singular (mode: WedgeMode) =
            let moved, pulled = mode.Profile angle

            [|
                for part in
                    (if mode.Order.Imaginary = 0.0 then
                         [ Complex.One ]
                     else
                         [ Complex.One; Complex.ImaginaryOne ]) do
                    let field (power: float) (values: Complex[]) (factor: float) (_: Vec3, r: float) =
                        let scale =
                            part
                            * Complex.FromPolarCoordinates(
                                r ** (mode.Order.Real + power),
                                mode.Order.Imaginary * log (r / reference)
                            )

                        values |> Array.map (fun own -> factor * (scale * own).Real)

                    sum
                        [|
                            project (field -1.0 pulled outward)
                            ofDisplacement side (if profile.IsCoupled then nodes else [||]) (field 0.0 moved 1.0)
                        |]
            |]

        Restriction.join
            [|
                spanned
                    side
                    (displacements profile [ for mode in apex.Modes -> mode.Order ])
                    (ofDisplacement side nodes >> Array.singleton)
                spanned side [ (fun _ -> 1.0); id ] (project >> Array.singleton)
            |],
        Array.collect singular apex.Modes

    let own, measured = Array.map ofSide sides |> Array.unzip
    { Restriction.join own with Measured = Array.transpose measured |> Array.map sum }

/// The reference length of a point: that of its crack, or else the power of ten next below its shortest face.
let private reference (stack: Stack) (apex: Apex) : float * (int * Post) option =
    let ofFace (ray: Ray, _) =
        let cells = stack.Bodies[ray.Body].Space.Mesh.Cells
        let first = cells[fst ray.Start.Value]
        cells |> Array.filter (fun cell -> cell.Owner = first.Owner) |> Array.sumBy Cell.size, Cell.size first

    let lengths, sizes = Array.map ofFace apex.Sides |> Array.unzip

    let isHere (front: InterfaceFront, _) =
        front.Posts[0].Flag.IsNone
        && Vec3.distance front.Posts[0].Position apex.Position < 0.5 * Array.min sizes

    match Array.tryFindIndex isHere stack.Gauges with
    | Some number -> (fst stack.Gauges[number]).Reference, Some(number, (fst stack.Gauges[number]).Posts[0])
    | None -> 10.0 ** floor (log10 (1.01 * Array.min lengths)), None

/// The outcome with K at one point of one of its fronts on interfaces, from the components of the traction ahead.
let withIntensity (stack: Stack) (number: int, i: int) (k: float[]) (outcome: Outcome) : Outcome =
    let place = outcome.Fronts.Length - stack.Gauges.Length + number
    let own, front = outcome.Fronts[place]
    let intensity, _ = Gauge.intensity outcome.Solved.Potential.Medium (fst stack.Gauges[number]).Posts[i] k
    let points = Array.updateAt i { front.Points[i] with Intensity = intensity } front.Points

    { outcome with
        Fronts = Array.updateAt place (own, { front with Points = points }) outcome.Fronts
    }

/// The elements of plane bodies, and the way to put their measured amounts into the outcome of the first.
let inPlane
    (members: Problem[])
    (stack: Stack, rows: int[][])
    (profile: Profile)
    : Restriction * (float[] -> Outcome -> Outcome) =
    let apexes =
        Junctions.find (members |> Array.map (fun own -> Moduli.create own.Setting own.Material.Law)) stack.Bodies
        |> Array.sortBy (fun apex -> apex.Position.X + 0.618 * apex.Position.Y)
        |> Array.map (fun apex -> apex, reference stack apex)

    let parts = apexes |> Array.map (fun (apex, (length, _)) -> around (stack, rows) profile (apex, length))
    let starts = parts |> Array.scan (fun start own -> start + own.Measured.Length) 0

    let record
        (amounts: float[])
        (outcome: Outcome)
        (start: int)
        (apex: Apex, (length: float, tip: (int * Post) option))
        =
        let angle = Wedge.ray apex.Wedge

        let terms, _ =
            (start, apex.Modes)
            ||> Array.mapFold (fun next mode ->
                let isPair = mode.Order.Imaginary <> 0.0

                {
                    Order = mode.Order.Real
                    Oscillation = mode.Order.Imaginary
                    Real = amounts[next]
                    Imaginary = if isPair then amounts[next + 1] else 0.0
                },
                next + (if isPair then 2 else 1))

        match tip with
        | Some(number, _) ->
            let traction (mode: WedgeMode) (term: CornerTerm) =
                snd (mode.Profile angle)
                |> Array.map (fun own -> sqrt System.Math.Tau * (Complex(term.Real, term.Imaginary) * own).Real)

            withIntensity
                stack
                (number, 0)
                (Array.map2 traction apex.Modes terms |> Array.reduce (Array.map2 (+)))
                outcome
        | None ->
            let corner =
                {
                    Position = apex.Position
                    Direction = Vec3.create (cos angle) (sin angle) 0.0
                    Reference = length
                    Terms = terms
                    Error = None
                }

            { outcome with Corners = Array.append outcome.Corners [| corner |] }

    Restriction.join parts,
    fun amounts outcome -> Array.fold2 (record amounts) outcome starts[.. apexes.Length - 1] apexes

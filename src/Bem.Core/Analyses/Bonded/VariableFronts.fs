/// Elements of variable order along the fronts of 3D cracks on interfaces. Each is made of the inner layers of a ring, and
/// K along it is linear, with its coefficients as unknowns.
module internal Bem.Core.VariableFronts

open System.Collections.Generic
open System.Numerics
open Bem.Core.VariableOrder

let private sides (cell: Cell) : (int * int)[] = Array.init 4 (fun i -> cell.Vertices[i], cell.Vertices[(i + 1) % 4])

/// For each edge of a front on a body: its curve, and the layers of the rings that run from it into the crack and into the
/// ligament, but for the outermost.
let private strips (mesh: Mesh) : (Cell * int[] * int[])[] =
    let cells = mesh.Cells

    let rings =
        [| 0 .. Mesh.originals mesh - 1 |]
        |> Array.filter (fun i -> cells[i].Shape.IsQuadrilateral && cells[i].Owner.IsOnFace)

    let leftOf =
        Map
            [
                for i in rings do
                    for side, edge in Array.indexed (sides cells[i]) -> edge, (i, side)
            ]

    let beyond (i: int, side: int) = let a, b = (sides cells[i])[side] in leftOf.TryFind(b, a)

    let layers (first: int * int) =
        let all = Some first |> Array.unfold (Option.map (fun (i, side) -> i, beyond (i, (side + 2) % 4)))
        all[.. all.Length - 2]

    [|
        for i, side in leftOf.Values do
            for other in beyond (i, side) |> Option.toList do
                if (Mesh.bond mesh cells[i]).IsParted && (Mesh.bond mesh cells[fst other]).IsBonded then
                    let corners = Reference.corners Quadrilateral |> Array.map (fun (u, v) -> Vec3.create u v 0.0)
                    Cell.within cells[i] [| corners[side]; corners[(side + 1) % 4] |], layers (i, side), layers other
    |]

let private axesOf (frame: FrontFrame) : Vec3[] = [| frame.E1; frame.E2; frame.E3 |]

/// The frame of a post, carried to a place along an edge.
let private axesAt (edge: Cell) (post: Post) (t: float) : Vec3[] =
    let tangent = Vec3.unit (Curve.tangent edge t)
    let along = if Vec3.dot tangent post.Frame.E3 > 0.0 then tangent else -tangent
    [| Vec3.cross post.Frame.E2 along; post.Frame.E2; along |]

/// The elements on one edge of a front, and the powers of the place along it that K has. `seen` holds the rows that are taken.
let private onEdge
    (stack: Stack, rows: int[][])
    (profile: Profile)
    (seen: HashSet<int>)
    (post: Post, reference: float)
    (edge: Cell)
    (parts: (int * int[] * int[])[])
    : Restriction =
    let known = Dictionary<Vec3, float * float>()

    /// The place of a point along the edge, and its distance from that.
    let foot (x: Vec3) =
        if not (known.ContainsKey x) then
            let t, _ = Cell.nearest edge x
            known[x] <- t, Vec3.distance x (Curve.at edge t)

        known[x]

    let side (body: int) (cells: int[]) =
        let own = stack.Bodies[body]
        let outer = Cell.corners own.Space.Mesh.Cells[Array.last cells] |> Array.map (foot >> snd) |> Array.sort

        {
            Body = own
            Rows = rows[body]
            Cells = cells
            Distance = foot >> snd
            Length = outer[2]
        }

    let moving (own: Side) =
        let space = own.Body.Space

        inner { own with Length = infinity }
        |> Array.groupBy (fun node -> round (float space.Order * fst (foot space.Nodes[node])))
        |> Array.map (
            snd >> Array.sortBy (Array.get space.Nodes >> own.Distance) >> fun line -> line[.. line.Length - 2]
        )
        |> Array.filter (fun line -> seen.Add own.Rows[own.Body.Unknowns.OfNode[line[0]]])
        |> Array.map (fun line ->
            spanned
                own
                (displacements profile [ Complex(0.5, post.Law.Oscillation) ])
                (ofDisplacement own line >> Array.singleton))

    let ofBody (body: int, crack: int[], ligament: int[]) =
        let ahead = side body ligament
        let project, degree = ofTraction ahead, stack.Bodies[body].Space.Elements[ligament[0]].Traction.Degree
        let along (n: int) (x: Vec3) = pown (2.0 * fst (foot x) - 1.0) n
        let outward = if body = fst post.Sides then -1.0 else 1.0

        let smooth (field: Vec3 * float -> float[]) =
            Array.init (degree + 1) (fun n -> project (fun (x, r) -> Vectors.scaled (along n x) (field (x, r))))

        let singular (n: int, k: int) =
            project (fun (x, r) ->
                let axes = axesAt edge post (fst (foot x))

                let turned =
                    Small.apply
                        (Bimaterial.ahead post.Law reference r)
                        (Medium.toComponents ahead.Body.Medium (axesOf post.Frame).[k])

                let local = axesOf post.Frame |> Array.map (Vec3.dot (Medium.toVector ahead.Body.Medium turned))

                Array.map2 (fun (own: float) axis -> (outward * along n x * own) * axis) local axes
                |> Array.sum
                |> Medium.toComponents ahead.Body.Medium)

        Restriction.join (
            Array.concat [ moving (side body crack); moving ahead; [| spanned ahead [ (fun _ -> 1.0); id ] smooth |] ]
        ),
        Array.allPairs [| 0 .. min 1 degree |] [| 0..2 |] |> Array.map singular

    let own, measured = Array.map ofBody parts |> Array.unzip
    { Restriction.join own with Measured = Array.transpose measured |> Array.map sum }

/// The elements, and the way to put their measured amounts into the outcome of the first body. Edges with a flagged point keep
/// their layers. How far K then is from that of the jump counts as an error.
let create (stack: Stack, rows: int[][]) (profile: Profile) : Restriction * (float[] -> Outcome -> Outcome) =
    let all = stack.Bodies |> Array.map (_.Space.Mesh >> strips)

    let posts =
        [|
            for number, (front, _) in Array.indexed stack.Gauges do
                for i, post in Array.indexed front.Posts -> (number, i), post, front.Reference
        |]

    let nearest (body: int) (point: Vec3) =
        all[body]
        |> Array.minBy (fun (edge, _, _) -> Vec3.distance point (Curve.at edge (Curve.nearest edge point)))

    let seen = HashSet<int>()

    let edges =
        [|
            for body, own in Array.indexed all do
                for edge, crack, ligament in own do
                    let near =
                        posts
                        |> Array.sortBy (fun (_, post, _) -> Vec3.distance post.Position (Cell.centre edge))
                        |> Array.truncate 3

                    let _, post, reference = near[0]

                    if body = fst post.Sides && near |> Array.forall (fun (_, own, _) -> own.Flag.IsNone) then
                        let _, behind, ahead = nearest (snd post.Sides) (Cell.centre edge)

                        edge,
                        onEdge
                            (stack, rows)
                            profile
                            seen
                            (post, reference)
                            edge
                            [| body, crack, ligament; snd post.Sides, behind, ahead |]
        |]

    let starts = edges |> Array.scan (fun start (_, own) -> start + own.Measured.Length) 0

    let record (amounts: float[]) (outcome: Outcome) (place: int * int, post: Post, _) =
        let edge, _, _ = nearest (fst post.Sides) post.Position

        match edges |> Array.tryFindIndex (fun (own, _) -> obj.ReferenceEquals(own, edge)) with
        | Some e ->
            let t = 2.0 * Curve.nearest edge post.Position - 1.0

            Array.chunkBySize 3 amounts[starts[e] .. starts[e + 1] - 1]
            |> Array.mapi (fun n -> Vectors.scaled (pown t n))
            |> Array.reduce (Array.map2 (+))
            |> Array.map2 (fun (axis: Vec3) (own: float) -> own * axis) (axesOf post.Frame)
            |> Array.sum
            |> fun k -> withIntensity stack place [| k.X; k.Y; k.Z |] outcome
        | None -> outcome

    let recordAll (amounts: float[]) (outcome: Outcome) =
        let measured = Array.fold (record amounts) outcome posts

        let apart =
            (Estimate.scaled outcome, measured.Fronts)
            ||> Array.map2 (fun (_, jump) (_, own) ->
                Array.map2
                    (fun (a: FrontPoint) (b: FrontPoint) ->
                        Estimate.difference a.Intensity b.Intensity / (jump.Scale + 1e-300))
                    jump.Points
                    own.Points)

        { measured with
            Tolerance = measured.Tolerance + (Array.concat apart |> Array.fold max 0.0)
        }

    Restriction.join (Array.map snd edges), recordAll

namespace Bem.Core

/// One of several bodies, as the others meet it.
[<NoEquality; NoComparison>]
type internal Bulk =
    {
        Part: Part
        /// Its faces, as coarse as they can be.
        Skin: Mesh
        /// The distance of a point from them, negative outside the material. Far from them it is a lower bound in size.
        Depth: Vec3 -> float
    }

/// Bodies that do not overlap.
[<NoEquality; NoComparison>]
type internal Bulks =
    {
        Bodies: Bulk[]
        /// Faces that are no farther apart than this touch.
        Gap: float
    }

module internal Bulks =
    let private within (dimension: int) (part: Part) (solid: Solid) : Vec3 -> float =
        match solid with
        | Solid.Rectangle(low, high)
        | Solid.Box(low, high) ->
            fun x ->
                let along (axis: int) = min (x[axis] - low[axis]) (high[axis] - x[axis])
                min (along 0) (min (along 1) (along (dimension - 1)))
        | Solid.Circle(centre, radius)
        | Solid.Sphere(centre, radius) -> fun x -> radius - Vec3.distance x centre
        | Solid.Cylinder(start, finish, radius) ->
            let axis = Vec3.unit (finish - start)

            fun x ->
                min
                    (radius - Vec3.norm (Vec3.reject axis (x - start)))
                    (min (Vec3.dot (x - start) axis) (Vec3.dot (finish - x) axis))
        | Solid.HalfSpace(centre, normal, _, _) -> fun x -> Vec3.dot (centre - x) (Vec3.unit normal)
        | Solid.Polygon _
        | Solid.Mesh _ ->
            let alone = { part with Outline = Some solid; Holes = [||] }

            if dimension = 2 then
                let skin = Planar.body alone
                Clipping.depth skin (Locator.create skin.Cells)
            else
                Locator.depth (Locator.create (Spatial.body alone).Cells) true

    let private bulk (dimension: int) (given: Part) : Bulk =
        let part, skin = if dimension = 2 then given, Planar.body given else Carving.apply given
        let outline = given.Outline |> Option.fold (fun _ -> within dimension given) (fun _ -> infinity)
        let holes = given.Holes |> Array.map (_.Shape >> within dimension given)

        {
            Part = part
            Skin = skin
            Depth = fun x -> holes |> Array.fold (fun least hole -> min least -(hole x)) (outline x)
        }

    /// That of its faces, or of the disc of a half-space.
    let extent (own: Bulk) : float =
        own.Skin.Cells
        |> Array.filter (HalfSpace.isFar own.Skin >> not)
        |> Array.collect Cell.corners
        |> Vec3.extent

    /// Coordinates that are written with seven digits must do. Curved faces from files are less exact.
    let private gap (dimension: int) (bodies: Bulk[]) : float =
        let share (solid: Solid) =
            match solid with
            | Solid.Mesh _ when dimension = 3 -> 1e-3
            | Solid.Mesh mesh when mesh.Facets |> Array.exists _.Kind.IsLine3 -> 3e-4
            | _ -> 1e-6

        let solids =
            bodies
            |> Array.collect (fun own ->
                Array.append (Option.toArray own.Part.Outline) (own.Part.Holes |> Array.map _.Shape))

        Array.max (Array.map share solids) * Array.min (Array.map extent bodies)

    /// An infinite body with a hole for each other body that lies in its material. Those within others need none.
    let private seated (dimension: int) (matrix: Part) (others: Bulk[]) : Bulk =
        let slack = gap dimension others

        (bulk dimension matrix, others |> Array.sortByDescending extent)
        ||> Array.fold (fun sofar own ->
            let outline = own.Skin.Cells |> Array.filter (fun cell -> Mesh.shell own.Skin cell = Some 0)

            if
                not own.Part.Outline.Value.IsHalfSpace
                && outline |> Array.forall (fun cell -> sofar.Depth(Cell.centre cell) > slack)
            then
                bulk
                    dimension
                    { sofar.Part with
                        Holes =
                            Array.append
                                sofar.Part.Holes
                                [| { Name = own.Part.Name; Shape = own.Part.Outline.Value } |]
                    }
            else
                sofar)

    /// A point of the material of one body that is in that of another, if its faces show one. Along their edges it steps as
    /// far as the other body is sure to be clear.
    let private intrusion (slack: float) (own: Bulk) (other: Bulk) : Vec3 option =
        let onCell (cell: Cell) =
            let corners = Reference.corners cell.Shape |> Array.map (fun (u, v) -> Vec3.create u v 0.0)
            let middle = Vec3.mean corners

            let along (first: Vec3, last: Vec3) =
                0.0
                |> Seq.unfold (fun t ->
                    let place = Vec3.lerp first last t
                    let point = cell.Map place.X place.Y
                    let depth = other.Depth point

                    if t > 1.0 then
                        None
                    else
                        Some((point, depth), t + max 0.02 (0.5 * abs depth / Cell.size cell)))

            let beneath = Cell.centre cell - (4.0 * slack) * Cell.normal cell middle.X middle.Y

            Array.append
                (Array.pairwise (Array.append corners [| corners[0] |]))
                (corners |> Array.map (fun corner -> middle, corner))
            |> Seq.collect along
            |> Seq.append [ beneath, other.Depth beneath ]
            |> Seq.tryFind (fun (point, depth) -> depth > 2.0 * slack && own.Depth point > -slack)

        own.Skin.Cells |> Array.tryPick onCell |> Option.map fst

    /// Refuses bodies that overlap. Only the first may be infinite.
    let create (dimension: int) (parts: Part[]) : Bulks =
        let others = parts[1..] |> Array.map (bulk dimension)

        let first =
            if parts[0].Outline.IsNone then
                seated dimension parts[0] others
            else
                bulk dimension parts[0]

        let bodies = Array.append [| first |] others
        let slack = gap dimension (bodies |> Array.filter (fun own -> own.Skin.Cells.Length > 0))

        for j, later in Array.indexed bodies do
            for earlier in bodies[.. j - 1] do
                for place in
                    intrusion slack later earlier
                    |> Option.orElseWith (fun () -> intrusion slack earlier later)
                    |> Option.toList do
                    Fail.refuse
                        (Part.bodyPath later.Part)
                        ($"Bodies \"{earlier.Part.Name}\" and \"{later.Part.Name}\" overlap at {Vec3.describe dimension place}. "
                         + "Bonded bodies only touch: for an inclusion, give the body round it a hole of the same shape.")

                match earlier.Part.Outline, later.Part.Outline with
                | Some(Solid.HalfSpace(a, _, r, _)), Some(Solid.HalfSpace(b, _, s, _)) when
                    Vec3.distance a b + abs (r - s) > slack
                    ->
                    Fail.refuse (Part.bodyPath later.Part) "Two half-spaces must have the same center and radius."
                | _ -> ()

        { Bodies = bodies; Gap = slack }

    /// The bodies on whose boundary a point lies.
    let touching (all: Bulks) (point: Vec3) : int[] =
        [| 0 .. all.Bodies.Length - 1 |]
        |> Array.filter (fun i -> abs (all.Bodies[i].Depth point) <= all.Gap)

    /// The other body that some points of a body all touch.
    let neighbour (all: Bulks) (own: int) (points: Vec3[]) : int option =
        [ 0 .. all.Bodies.Length - 1 ]
        |> List.tryFind (fun i ->
            i <> own && points |> Array.forall (fun point -> abs (all.Bodies[i].Depth point) <= all.Gap))

    /// Moves cells to faces of their own, which differ from theirs in the bond alone. Images go with their originals.
    let relabel (bond: Cell -> Bond option) (mesh: Mesh) : Mesh =
        let wanted =
            (Mesh.part mesh).Cells |> Array.map (fun cell -> if cell.Owner.IsOnFace then bond cell else None)

        let keys =
            mesh.Cells
            |> Array.mapi (fun i cell ->
                wanted[(Mesh.image mesh i).Original] |> Option.map (fun own -> Owner.index cell.Owner, own))

        let fresh = keys |> Array.choose id |> Array.distinct

        let moved (cell: Cell) (key: (int * Bond) option) =
            key
            |> Option.fold
                (fun _ own -> { cell with Owner = OnFace(mesh.Faces.Length + Array.findIndex ((=) own) fresh) })
                cell

        { mesh with
            Cells = Array.map2 moved mesh.Cells keys
            Faces =
                Array.append mesh.Faces (fresh |> Array.map (fun (face, own) -> { mesh.Faces[face] with Bond = own }))
        }

/// Finds the interfaces of solids, and deals the cracks out to them.
module internal Bem.Core.SolidJoints

/// Points of a cell, clear of its edges.
let private inner (steps: int) (cell: Cell) : Vec3[] =
    let middleU, middleV = Reference.centre cell.Shape

    fst (Chip.lattice cell.Shape steps)
    |> Array.map (fun (u, v) -> cell.Map (u + 0.03 * (middleU - u)) (v + 0.03 * (middleV - v)))

/// Points along the outline of a crack, and points that are spread evenly over it.
let private samples (outline: Outline) : Vec3[] * Vec3[] =
    let rim = Array.concat outline.Loops |> Array.collect (fun stroke -> Array.map stroke (Curve.steps 64))
    let (low, high), size = Vec3.bounds rim, Vec3.extent rim
    let covers = (Breach.create size (fun _ -> size) None outline).Covers

    Array.map outline.Embed rim,
    Array.allPairs (Curve.steps 31) (Curve.steps 37)
    |> Array.map (fun (s, t) -> Vec3.create (low.X + s * (high.X - low.X)) (low.Y + t * (high.Y - low.Y)) 0.0)
    |> Array.filter covers
    |> Array.map outline.Embed

/// Where a crack lies.
[<NoEquality; NoComparison>]
type private Lodging =
    | Within of bodies: int[]
    | OnInterface of first: int * second: int

let private lodging (all: Bulks) (crack: Crack) (drawing: Drawing) (rim: Vec3[], spread: Vec3[]) : Lodging =
    let numbers = [| 0 .. all.Bodies.Length - 1 |]

    let present =
        spread
        |> Array.filter (fun point -> all.Bodies |> Array.exists (fun body -> body.Depth point >= -all.Gap))

    let isEntered (body: int) =
        Array.append rim spread |> Array.exists (fun point -> all.Bodies[body].Depth point > all.Gap)

    // A crack that only passes through a face has few of its points there.
    let lying =
        present
        |> Array.countBy (Bulks.touching all)
        |> Array.filter (fun (_, count) -> 10 * count > present.Length)
        |> Array.map fst

    match lying |> Array.filter (fun bodies -> bodies.Length > 1) with
    | [||] -> Within(numbers |> Array.filter (fun body -> isEntered body || Array.contains [| body |] lying))
    | [| [| first; second |] |] when drawing.IsFlat && not (Array.exists isEntered numbers) ->
        OnInterface(first, second)
    | _ ->
        Fail.refuse
            (Part.crackPath crack)
            $"Crack \"{crack.Name}\" lies on an interface. In 3D it must then be flat, between two bodies, and enter neither."

let private parting
    (all: Bulks)
    (crack: Crack, outline: Outline)
    (first: int, second: int)
    (own: Vec3[])
    (others: Vec3[])
    : Parting =
    let isShared (point: Vec3) =
        Bulks.touching all point |> fun found -> Array.contains first found && Array.contains second found

    let shared = Array.filter isShared own
    let step, origin = Vec3.extent shared, outline.Embed Vec3.Zero

    let normal =
        Vec3.unit (Vec3.cross (outline.Embed(step * Vec3.axis 0) - origin) (outline.Embed(step * Vec3.axis 1) - origin))

    let plane = { Point = origin; Normal = normal; Slack = 2.0 * all.Gap }
    let place = shared[shared.Length / 2] + (4.0 * all.Gap) * normal

    let obstacles =
        [| first; second |]
        |> Array.collect (fun index ->
            let skin = all.Bodies[index].Skin

            skin.Cells
            |> Array.filter (fun cell -> HalfSpace.isFar skin cell || not (Unfolding.liesIn plane cell)))
        |> Locator.create

    let toEdge (point: Vec3) = (Locator.nearest obstacles 0.0 point).[0].Distance

    {
        Crack = crack
        Outline = outline
        Normal = normal
        Between =
            if all.Bodies[first].Depth place > all.Bodies[second].Depth place then
                second, first
            else
                first, second
        Breach = Breach.create step (fun point -> if isShared point then toEdge point else -(toEdge point)) None outline
        Clearance =
            fun point -> others |> Array.fold (fun least other -> min least (Vec3.distance point other)) (toEdge point)
    }

/// A face that another body covers is marked at once. One that it covers in part gets a zone, and is marked once meshed.
let private joined (all: Bulks) (partings: Parting[]) (index: int) (cracks: Crack[]) : Joined =
    let body = all.Bodies[index]

    let foreign =
        all.Bodies |> Array.removeAt index |> Array.collect _.Skin.Cells |> Array.collect (inner 1)

    let locator = Locator.create body.Skin.Cells

    let met =
        foreign
        |> Array.filter (fun point -> abs (body.Depth point) <= all.Gap)
        |> Array.map (fun point -> body.Skin.Cells[(Locator.nearest locator 0.0 point).[0].Index].Owner)
        |> set

    let faces =
        body.Skin.Cells
        |> Array.groupBy _.Owner
        |> Array.map (fun (owner, cells) ->
            let points = Array.collect (inner (if cells.Length > 100 then 1 else 4)) cells

            let isTouched =
                met.Contains owner
                || points |> Array.exists (fun point -> (Bulks.neighbour all index [| point |]).IsSome)

            owner, (Bulks.neighbour all index points, isTouched))
        |> Map

    let partly =
        faces
        |> Map.filter (fun _ (whole, isTouched) -> whole.IsNone && isTouched)
        |> Map.keys
        |> Seq.toArray

    let isPartly (face: Face) =
        face.Bond.IsExposed
        && partly |> Array.exists (fun owner -> body.Skin.Faces[Owner.index owner].Names = face.Names)

    let own = partings |> Array.filter (Parting.parts index)

    let zone (other: int) =
        {
            Covers = isPartly
            Contains = fun point -> abs (all.Bodies[other].Depth point) <= all.Gap
            IsSupport = true
        }

    let mark (mesh: Mesh) =
        let bond (cell: Cell) =
            if isPartly mesh.Faces[Owner.index cell.Owner] then
                Bulks.neighbour all index [| Cell.centre cell |] |> Option.map Bond.Bonded
            else
                None

        Bulks.relabel bond mesh

    {
        Part = { body.Part with Cracks = cracks }
        Skin =
            Bulks.relabel (fun cell -> fst faces[cell.Owner] |> Option.map Bond.Bonded) body.Skin
            |> Array.foldBack Parting.notch own
        Zones =
            if partly.Length = 0 then
                [||]
            else
                Array.init all.Bodies.Length zone |> Array.removeAt index
        Mark = mark
    }

let create (all: Bulks) (cracks: Crack[]) : Joined[] * Parting[] =
    let drawings = Array.map Spatial.draw cracks
    let points = drawings |> Array.map (_.Outline >> samples)
    let lodgings = Array.map3 (lodging all) cracks drawings points

    let partings =
        [|
            for i, own in Array.indexed lodgings do
                match own with
                | OnInterface(first, second) ->
                    let others = Array.removeAt i points |> Array.collect fst
                    parting all (cracks[i], drawings[i].Outline) (first, second) (snd points[i]) others
                | Within _ -> ()
        |]

    for own in partings |> Array.filter (fun own -> own.Breach.Loops.Length + own.Breach.Chains.Length = 0) do
        Fail.refuse
            (Part.crackPath own.Crack)
            $"Crack \"{own.Crack.Name}\" covers the whole interface, and so has no front."

    let share (index: int) =
        Array.zip cracks lodgings
        |> Array.filter (fun (_, own) ->
            match own with
            | Within bodies -> Array.contains index bodies
            | OnInterface _ -> false)
        |> Array.map fst

    Array.init all.Bodies.Length (fun index -> joined all partings index (share index)), partings

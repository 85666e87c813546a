/// Meshes a part in three dimensions.
module internal Bem.Core.Spatial

open Bem.Core.FaceRefinement

let private skins (numbering: Numbering) (path: string list) (solid: Solid) : Skin[] =
    match solid with
    | Solid.Box(low, high) -> [| Solids.box numbering low high |]
    | Solid.Sphere(centre, radius) -> [| Solids.sphere numbering centre radius |]
    | Solid.Cylinder(start, finish, radius) -> [| Solids.cylinder numbering start finish radius |]
    | Solid.HalfSpace(centre, normal, radius, reach) -> [| HalfSpace.skin numbering (centre, normal) radius reach |]
    | Solid.Mesh mesh -> ImportedSolid.skins numbering path mesh
    | _ -> Fail.refuse path "This is a plane shape. In 3D use a box, a sphere, a cylinder or a mesh."

let draw (crack: Crack) : Drawing =
    match crack.Shape with
    | Flaw.Ellipse(centre, normal, axis, a, b) -> Drawing.flat (Outline.ellipse centre normal axis a b)
    | Flaw.Annulus(centre, normal, inner, outer) -> Drawing.flat (Outline.annulus centre normal inner outer)
    | Flaw.Polygon points -> Drawing.flat (Outline.polygon points)
    | Flaw.Mesh mesh -> ImportedCrack.draw crack mesh
    | Flaw.Grown grown ->
        {
            Outline = { Loops = grown.Loops; Embed = grown.Embed }
            Size = grown.Size
            IsFlat = grown.IsFlat
            Notes = []
        }
    | _ ->
        Fail.refuse
            (Part.crackPath crack)
            "This is a 2D crack. In 3D use a circle, an ellipse, a polygon, an annulus or a mesh."

/// A crack, with what is known of it before its surroundings are meshed.
[<NoEquality; NoComparison>]
type private Sketch =
    {
        Index: int
        Crack: Crack
        Drawing: Drawing
        /// The whole crack, meshed as if it were alone.
        Alone: Cell[]
        /// None if it is embedded.
        Breach: Breach option
        /// The ends of its fronts that meet a mirror squarely, in the plane, each with that mirror.
        Crossings: (Vec3 * Mirror)[]
    }

let private anySize (_: Vec3) : float = infinity

/// How far a mirror that the fronts go through is from a point of the plane, in a direction that heads for it.
let private toMirror (sketch: Sketch) (point: Vec3) (direction: Vec3) : float =
    let embed = sketch.Drawing.Outline.Embed

    (infinity, sketch.Crossings)
    ||> Array.fold (fun least (_, mirror) ->
        let height = Mirror.height mirror (embed point)
        let rate = (height - Mirror.height mirror (embed (point + 1e-3 * height * direction))) / (1e-3 * height)
        if height > mirror.Slack && rate > 0.05 then min least (height / rate) else least)

let private spans
    (density: Density)
    (size: Vec3 -> float)
    (room: Vec3 -> float)
    (sketch: Sketch)
    : Span[][] * Span[][] =
    let outline = sketch.Drawing.Outline

    sketch.Breach
    |> Option.fold (fun _ breach -> breach.Loops, breach.Chains) (outline.Loops, [||])
    |> FrontSpacing.spans
        density
        {
            Longest = outline.Embed >> sketch.Drawing.Size density.Scale size
            Widest = outline.Embed >> room
            Continues = fun point -> sketch.Crossings |> Array.exists (fst >> (=) point)
            ToMirror = toMirror sketch
        }

let private surface
    (numbering: Numbering)
    (density: Density)
    (size: Vec3 -> float)
    (sketch: Sketch)
    (fronts: Span[][] * Span[][])
    (mouth: Mouth * Midline[])
    : (Cell[] * (int * float)[]) option =
    CrackSurface.meshBy
        (Layering.split numbering density sketch.Drawing.Outline.Embed)
        numbering
        density
        (sketch.Drawing.Size density.Scale size)
        (sketch.Index, sketch.Drawing.Outline)
        fronts
        mouth

let private tooNarrow (crack: Crack) : 'Never =
    Fail.refuse
        (Part.crackPath crack)
        $"Crack \"{crack.Name}\" crosses itself, grazes the boundary, or has a part too narrow to mesh."

/// The angle within which a front counts as square to a plane. The fit of an imported front is less exact.
let squareness (crack: Crack) : float =
    match crack.Shape with
    | Flaw.Mesh _
    | Flaw.Grown { IsFlat = false } -> 0.02
    | _ -> 1e-3

/// The ends of fronts that meet a mirror squarely, and no other face there.
let private crossings
    (body: Mesh)
    (locator: Locator)
    (crack: Crack)
    (outline: Outline)
    (breach: Breach)
    : (Vec3 * Mirror)[] =
    [|
        for chain in breach.Chains do
            for stroke, t in [ chain[0], 0.0; Array.last chain, 1.0 ] do
                let place, tangent = outline.Embed(stroke t), Outline.tangent (stroke >> outline.Embed) t

                for mirror in body.Mirrors do
                    if
                        Mirror.holds mirror place
                        && Vec3.norm (Vec3.cross tangent mirror.Normal) < squareness crack
                        && Locator.distance locator (Unfolding.isReplaced body.Mirrors >> not) infinity place >
                            100.0 * breach.Rounding
                    then
                        stroke t, mirror
    |]

/// `body` holds the faces, which `locator` searches if there are any.
let private sketch (numbering: Numbering) (body: Mesh) (locator: Lazy<Locator>) (index: int) (crack: Crack) : Sketch =
    let drawn = draw crack

    let liesIn =
        body.Mirrors
        |> Array.tryFind (fun mirror -> MirrorChoice.holdsCrack (Mesh.extent body) crack mirror)

    let embed =
        liesIn |> Option.fold (fun embed mirror -> embed >> Mirror.project mirror) drawn.Outline.Embed

    let outline = { drawn.Outline with Embed = embed }

    let whole =
        {
            Index = index
            Crack = crack
            Drawing = { drawn with Outline = outline }
            Alone = [||]
            Breach = None
            Crossings = [||]
        }

    let alone =
        if crack.Shape.IsGrown then
            Draft.cells numbering (OnCrack index) outline
        else
            surface
                numbering
                Density.coarsest
                anySize
                whole
                (spans Density.coarsest anySize anySize whole)
                (Mouth.none, [||])
            |> Option.map fst
        |> Option.defaultWith (fun () -> tooNarrow crack)

    let corners = Array.collect Cell.corners alone
    let reach = Vec3.extent corners

    if
        body.Cells.Length = 0
        || Locator.distance locator.Value (fun _ -> true) infinity (Vec3.mean corners) > reach
    then
        { whole with Alone = alone }
    else
        let material =
            liesIn
            |> Option.fold (fun _ mirror -> Locator.create (Unfolding.doubled mirror body.Cells)) locator.Value

        let breach =
            Breach.create (Mesh.extent body) (Locator.depth material (Mesh.isFinite body)) liesIn outline

        let reaches =
            liesIn.IsSome
            || breach.Chains.Length > 0
            || (Locator.collision (Locator.create (Array.append body.Cells alone)) breach.Rounding).IsSome

        if reaches && breach.Loops.Length + breach.Chains.Length = 0 then
            Fail.refuse
                (Part.crackPath crack)
                $"No front of crack \"{crack.Name}\" lies in the material: it cuts right through the body, or only touches it. It may lie in a face only if that has \"symmetry\"."

        { whole with
            Alone = alone
            Breach = (if reaches then Some breach else None)
            Crossings = crossings body locator.Value crack outline breach
        }

/// Whether a cell is in a crack's way. A mirror that the crack lies in or goes through is not.
let private obstructs (cells: Cell[]) (sketch: Sketch) : Cell -> bool =
    let passed =
        sketch.Breach
        |> Option.bind _.LiesIn
        |> Option.toArray
        |> Array.append (Array.map snd sketch.Crossings)

    let inMirrors = if passed.Length = 0 then [||] else Array.filter (Unfolding.isReplaced passed) cells
    let replaced = System.Collections.Generic.HashSet(inMirrors, HashIdentity.Reference)
    fun cell -> cell.Owner <> OnCrack sketch.Index && not (replaced.Contains cell)

/// Points along the fronts of a crack, as it would be meshed alone.
let private frontSources (sketch: Sketch) : Source[] =
    [|
        for span in spans Density.coarsest anySize anySize sketch ||> Array.append |> Array.concat do
            for t in 0.0..0.125..0.9 do
                {
                    Point = sketch.Drawing.Outline.Embed(span.Curve t)
                    Least = (if span.Reach > 0.0 then 2.0 else 0.08) * span.Length
                    Group = OnCrack sketch.Index
                }
    |]

/// The faces follow a front down to the size of its elements where it emerges.
let private endSources (density: Density) (sketch: Sketch) (chains: Span[][]) : Source[] =
    [|
        for chain in chains do
            for span, t, reach in
                [ chain[0], 0.0, chain[0].Reach; Array.last chain, 1.0, snd (Array.last chain).Closing.Value ] do
                if reach > 0.0 then
                    {
                        Point = sketch.Drawing.Outline.Embed(span.Curve t)
                        Least = 2.0 * span.Length / density.Scale
                        Group = OnCrack sketch.Index
                    }
    |]

/// The faces of a part, as coarse as they can be.
let body (part: Part) : Mesh =
    { (Boundary.assemble (skins (Numbering())) part ||> Mesh.create 3) with
        Notes = ImportedSolid.notes part
    }

/// Meshes the part once to learn what lies near what, and checks it. The function that comes back meshes it at a density,
/// with its images in the mirrors of `body`.
let prepare (machine: Machine) (part: Part) (body: Mesh) : Density -> Mesh =
    let skin, mirrors = body.Cells, body.Mirrors
    let draftNumbers = Numbering.after skin
    let firstFree = draftNumbers.Take 0
    let onFaces = lazy (Locator.create skin)
    let sketches = part.Cracks |> Array.mapi (sketch draftNumbers body onFaces)
    let embedded = sketches |> Array.filter _.Breach.IsNone |> Array.collect _.Alone
    let everything = Array.append skin (sketches |> Array.collect _.Alone)

    let (), (locator, fronts) =
        Machine.both machine (fun () -> Boundary.check part { body with Cells = Array.append skin embedded }) (fun () ->
            Locator.create everything, Array.map frontSources sketches)

    let obstacles = sketches |> Array.map (obstructs everything)
    let extents = fronts |> Array.map (Array.map _.Point >> Vec3.extent)

    let sources =
        [|
            for cell in skin do
                for shell in Mesh.shell body cell |> Option.filter (fun shell -> shell > 0) |> Option.toList do
                    { Point = Cell.centre cell; Least = Cell.size cell; Group = OnFace shell }
            yield! Array.concat fronts
        |]

    let frontsOf (density: Density) (sketch: Sketch) =
        let extent = extents[sketch.Index]
        let ligament = Locator.distance locator obstacles[sketch.Index] extent

        let room (point: Vec3) =
            if sketch.Breach.IsSome then
                let foot = (Locator.nearest onFaces.Value 0.0 point)[0]

                if obstacles[sketch.Index](skin[foot.Index]) then
                    0.55 * foot.Distance
                else
                    0.55 * Locator.distance onFaces.Value obstacles[sketch.Index] infinity point
            else
                // Beyond the width of a ligament the jump is no longer a square root.
                max (extent / 400.0) (ligament point)

        spans density (fun point -> Density.cap density (max (extent / 40.0) (2.0 * ligament point))) room sketch

    // The faces in the mirrors stay coarse, unless they must follow the mouth of a crack that may be curved.
    let isCurved (sketch: Sketch) =
        (sketch.Crack.Shape.IsMesh || not sketch.Drawing.IsFlat)
        && sketch.Breach |> Option.exists _.LiesIn.IsNone

    let refinable = if Array.exists isCurved sketches then { body with Mirrors = [||] } else body

    let build (extra: Source[]) (ofFaces: Density) (density: Density) =
        let numbering = Numbering()
        numbering.Take firstFree |> ignore
        let divided = sketches |> Machine.map machine (frontsOf density)
        let ends = Array.map2 (endSources ofFaces) sketches (Array.map snd divided) |> Array.concat

        let marks =
            ofFaces.Marks
            |> Array.map (fun (point, size) -> { Point = point; Least = 3.0 * size / ofFaces.Scale; Group = OnFace -1 })

        let refined =
            FaceRefinement.apply ofFaces (Array.concat [ sources; ends; extra; marks ]) numbering refinable

        let mouths, (cut, _) =
            ((refined, [||]), sketches)
            ||> Array.mapFold (fun (cells, earlier) sketch ->
                match sketch.Breach with
                | None -> Mouth.none, (cells, earlier)
                | Some breach ->
                    let cut, mouth =
                        Mouth.cut numbering density.Zones (sketch.Crack, sketch.Drawing.Outline, breach) earlier cells

                    mouth, (cut, Array.append earlier mouth.Edges))

        let placed =
            cut
            |> Array.map (fun cell -> cell, mirrors |> Array.filter (fun mirror -> Unfolding.liesIn mirror cell))

        let kept = placed |> Array.filter (snd >> Array.isEmpty) |> Array.map fst

        let cracks =
            sketches
            |> Array.map (fun sketch ->
                let nearby = nearSources sources (OnCrack sketch.Index) (Array.collect Cell.corners sketch.Alone)
                let size (point: Vec3) = Density.cap density (min extents[sketch.Index] (nearby point))
                let crossed = mirrors |> Array.except (sketch.Breach |> Option.bind _.LiesIn |> Option.toArray)
                let midlines = Midline.find crossed placed sketch.Drawing.Outline mouths[sketch.Index]
                surface numbering density size sketch divided[sketch.Index] (mouths[sketch.Index], midlines))

        match Array.tryFindIndex Option.isNone cracks with
        | Some failed -> Error(failed, mouths[failed])
        | None ->
            let cells, corners = Array.choose id cracks |> Array.unzip

            Ok
                { body with
                    Cells = Array.append (Locator.byPlace kept) (Array.concat cells)
                    Corners = Map.ofArray (Array.concat corners)
                    Notes = body.Notes @ (List.ofArray sketches |> List.collect _.Drawing.Notes)
                }

    // A curved mouth can fold a triangle of the crack over. Smaller elements there cure that, or else on the whole crack.
    let rec attempt (left: int) (extra: Source[]) (ofFaces: Density) (ofCracks: Density) =
        match build extra ofFaces ofCracks with
        | Ok mesh -> mesh
        | Error(failed, _) when left = 0 -> tooNarrow part.Cracks[failed]
        | Error(failed, mouth) ->
            let along (least: float) (share: float) =
                Mouth.bends least sketches[failed].Drawing.Outline mouth
                |> Array.map (fun (point, length) -> { Point = point; Least = share * length; Group = OnCrack failed })

            match along 0.3 0.4 with
            | [||] ->
                attempt
                    (left - 1)
                    (Array.append extra (along 0.0 0.8))
                    ofFaces
                    { ofCracks with Scale = 0.8 * ofCracks.Scale }
            | bends -> attempt (left - 1) (Array.append extra bends) ofFaces ofCracks

    fun density ->
        let mesh = attempt 5 [||] density density
        let whole = Unfolding.whole mesh

        if sketches |> Array.exists _.Breach.IsSome && Unfolding.isSound whole then
            Boundary.check part { mesh with Cells = mesh.Cells |> Array.filter _.Owner.IsOnCrack; Faces = [||] }
            Boundary.checkWhole part whole

        whole

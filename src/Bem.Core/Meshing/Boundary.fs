/// Puts the skins of a body and of its holes together, and checks that all its surfaces lie as they should.
module internal Bem.Core.Boundary

/// The faces and cells of a body, with normals that point out of the material. `skins` gives the closed surfaces of a
/// shape at a place in the model: the outer one first, then any cavities of its own, each facing out of what it encloses.
let assemble (skins: string list -> Solid -> Skin[]) (part: Part) : Face[] * Cell[] =
    let own = part.Outline |> Option.map (skins (Part.bodyPath part)) |> Option.defaultValue [||]

    let holes =
        part.Holes
        |> Array.map (fun hole ->
            match skins (Part.holePath part hole) hole.Shape with
            | [| skin |] ->
                { skin with
                    Names =
                        skin.Names
                        |> Array.map (fun names ->
                            Array.append [| hole.Name |] (names |> Array.map (fun name -> $"{hole.Name}.{name}")))
                }
            | _ ->
                Fail.refuse (Part.holePath part hole) $"The mesh of hole \"{hole.Name}\" must be one closed surface.")

    let shells = Array.append own holes
    let firstShell = if own.Length > 0 then 0 else 1
    let starts = shells |> Array.scan (fun start skin -> start + skin.Names.Length) 0

    let cells (index: int) (skin: Skin) =
        skin.Cells
        |> Array.map (fun cell ->
            match cell.Owner with
            | OnFace face ->
                { (if firstShell + index = 0 then cell else Skin.flip cell) with
                    Owner = OnFace(starts[index] + face)
                }
            | OnCrack _ -> cell)

    shells
    |> Array.mapi (fun index skin ->
        skin.Names
        |> Array.map (fun names -> { Names = names; Shell = firstShell + index; Bond = Bond.Exposed }))
    |> Array.concat,
    shells |> Array.mapi cells |> Array.concat

/// What a cell belongs to: in words, and as a place in the model.
let describe (part: Part) (mesh: Mesh) (cell: Cell) : string * string list =
    match cell.Owner with
    | OnCrack index -> $"crack \"{part.Cracks[index].Name}\"", Part.crackPath part.Cracks[index]
    | OnFace face ->
        let lastShell = mesh.Faces |> Array.map _.Shell |> Array.max

        match Array.tryItem (mesh.Faces[face].Shell - lastShell + part.Holes.Length - 1) part.Holes with
        | Some hole -> $"hole \"{hole.Name}\"", Part.holePath part hole
        | None -> $"the boundary of body \"{part.Name}\"", Part.bodyPath part

/// Refuses two cells that touch at a place, and blames the second.
let refuseContact (part: Part) (mesh: Mesh) (first: Cell) (second: Cell) (place: Vec3) : unit =
    let (earlier, _), (later, path) = describe part mesh first, describe part mesh second
    let blur = 1e-5 * min (Cell.size first) (Cell.size second)

    let near =
        Vec3.init (fun axis -> if abs place[axis] < blur then 0.0 else place[axis])
        |> Vec3.describe mesh.Dimension

    if earlier = later then
        Fail.refuse path $"Surfaces intersect: {later} touches or crosses itself near {near}."
    elif second.Owner.IsOnFace then
        Fail.refuse
            path
            ($"Surfaces intersect: {later} touches or crosses {earlier} near {near}. "
             + "Move them apart, or give the part as one polygon or mesh. Only a cylinder may pass through flat faces.")
    else
        Fail.refuse path $"Surfaces intersect: {later} touches or crosses {earlier} near {near}. Move them apart."

/// Refuses surfaces that touch or cross, and cracks and holes that are not in the material.
let check (part: Part) (mesh: Mesh) : unit =
    let locator = Locator.create mesh.Cells
    let smallest = mesh.Cells |> Array.map Cell.size |> Array.min

    match Locator.collision locator (min (1e-3 * smallest) (1e-7 * Mesh.extent mesh)) with
    | Some(first, second, place) -> refuseContact part mesh first second place
    | None -> ()

    let group (cell: Cell) = Mesh.shell mesh cell |> Option.map OnFace |> Option.defaultValue cell.Owner
    let hasFaces = mesh.Cells |> Array.exists _.Owner.IsOnFace

    for key, cells in mesh.Cells |> Array.groupBy group do
        if key <> OnFace 0 then
            let others (cell: Cell) = cell.Owner.IsOnFace && group cell <> key
            let place = Cell.centre (Array.maxBy Cell.size cells)
            let winding = if hasFaces then Locator.winding locator others place else 0

            if winding <> (if Mesh.isFinite mesh then 1 else 0) then
                let name, path = describe part mesh cells[0]

                Fail.refuse
                    path
                    $"Nothing of {name} lies in the material: it is outside the body, or inside a hole. Check its position and units."

/// Refuses 3D cracks that cut a piece of the body loose. Faces hang together across their edges, and across a mouth
/// only if the crack behind it has a front.
let checkWhole (part: Part) (mesh: Mesh) : unit =
    let pieces = Partition mesh.Cells.Length
    let root, join = pieces.Root, pieces.Join
    let isCrack (i: int) = mesh.Cells[i].Owner.IsOnCrack

    let mouths, others =
        [|
            for i, cell in Array.indexed mesh.Cells do
                for a, b in Array.pairwise (Array.append cell.Vertices [| cell.Vertices[0] |]) -> (min a b, max a b), i
        |]
        |> Array.groupBy fst
        |> Array.map (snd >> Array.map snd)
        |> Array.partition (fun cells -> cells.Length > 2)

    Array.iter join others

    let fronted =
        set
            [
                for i, cell in Array.indexed mesh.Cells do
                    if cell.AtFront then
                        root i
            ]

    let held, loose =
        mouths |> Array.partition (Array.exists (fun i -> isCrack i && fronted.Contains(root i)))

    Array.iter join held

    for cells in loose do
        let sides = cells |> Array.filter (isCrack >> not)

        if root sides[0] <> root sides[1] then
            let crack = mesh.Cells[Array.find isCrack cells]
            let name, path = describe part mesh crack

            Fail.stop
                Severed
                path
                $"A piece of the body is cut loose by {name} near {Vec3.describe 3 (Cell.centre crack)}: the crack has no front there."

/// Deals the conditions of a problem out to its bodies. Each keeps its place in the list, and does nothing in the other bodies.
module internal Bem.Core.Allotment

let private nothing: Condition = Condition.Remote Sym3.zero

let private reselect (on: Selection) (condition: Condition) : Condition =
    match condition with
    | Condition.Traction(_, own) -> Condition.Traction(on, own)
    | Condition.Pressure(_, own) -> Condition.Pressure(on, own)
    | Condition.Displacement(_, own) -> Condition.Displacement(on, own)
    | Condition.Symmetry _ -> Condition.Symmetry on
    | _ -> condition

/// The names that conditions can use: as body.face where the name alone is ambiguous. An interface has none.
let faceNames (bodies: (Part * Mesh)[]) : string[] =
    let isShared (name: string) =
        (bodies
         |> Array.filter (fun (part, skin) -> skin.Faces |> Array.exists (fun face -> Picking.isNamed part face name)))
            .Length
            >
            1

    bodies
    |> Array.collect (fun (part, skin) ->
        Array.append skin.Cells skin.Replaced
        |> Array.filter _.Owner.IsOnFace
        |> Array.map (_.Owner >> Owner.index)
        |> Array.distinct
        |> Array.sort
        |> Array.map (Array.get skin.Faces)
        |> Array.filter _.Bond.IsExposed
        |> Picking.faceNames
        |> Array.map (fun name -> if isShared name then $"{part.Name}.{name}" else name))

/// The body that has a face.
let private owner (bodies: (Part * Mesh)[]) (index: int) (name: string) : int =
    let refuse: string -> int = Fail.refuse (Picking.path index [ "face" ])
    let has (part: Part, skin: Mesh) = skin.Faces |> Array.exists (fun face -> Picking.isNamed part face name)

    let isExposed (part: Part, skin: Mesh) =
        skin.Cells
        |> Array.exists (fun cell ->
            Picking.covers part { Faces = [| name |]; Where = None } skin.Faces[Owner.index cell.Owner])

    match [| 0 .. bodies.Length - 1 |] |> Array.filter (Array.get bodies >> has) with
    | [||] ->
        let known = faceNames bodies
        refuse $"No face is named \"{name}\". The bodies have: {Names.list known}.{Names.suggestion known name}"
    | [| only |] when isExposed bodies[only] -> only
    | [| _ |] -> refuse $"Face \"{name}\" is bonded to another body, so nothing can load or hold it."
    | several ->
        let choices = several |> Array.map (fun i -> $"{(fst bodies[i]).Name}.{name}")
        refuse $"More than one body has a face \"{name}\". Write one of: {Names.list choices}."

/// For each body, the conditions that may act on it. Only the first can be infinite, and so have a remote load.
let byName (bodies: (Part * Mesh)[]) (conditions: Condition[]) : Condition[][] =
    let allot (index: int) (condition: Condition) =
        let owners =
            Picking.selection condition
            |> Option.fold (fun _ on -> Array.map (owner bodies index) on.Faces) [||]

        Array.init bodies.Length (fun body ->
            match Picking.selection condition with
            | Some on when on.Faces.Length > 0 ->
                match Array.zip on.Faces owners |> Array.filter (snd >> (=) body) with
                | [||] -> nothing
                | own -> reselect { on with Faces = Array.map fst own } condition
            | _ -> if body > 0 && (condition.IsRemote || condition.IsWave) then nothing else condition)

    let all = Array.mapi allot conditions
    Array.init bodies.Length (fun body -> all |> Array.map (Array.item body))

/// Takes each condition off the bodies in whose meshes it picks nothing, and refuses one that is then left on none.
let byPlace (members: Problem[]) (meshes: Mesh[]) : Problem[] =
    let tries =
        (members, meshes)
        ||> Array.map2 (fun own mesh ->
            own.Conditions
            |> Array.mapi (fun index ->
                Picking.selection
                >> Option.map (fun on -> Fail.catch (fun () -> Picking.picked own.Part (Mesh.part mesh) index on))))

    for attempts in Array.transpose tries |> Array.map (Array.choose id) do
        match Array.tryHead attempts with
        | Some(Error failure) when Array.forall Result.isError attempts -> raise (RefusalException failure)
        | _ -> ()

    (members, tries)
    ||> Array.map2 (fun own attempts ->
        { own with
            Conditions =
                Array.map2
                    (fun condition attempt -> if Option.exists Result.isError attempt then nothing else condition)
                    own.Conditions
                    attempts
        })

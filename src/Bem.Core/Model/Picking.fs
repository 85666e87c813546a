/// Finds the parts of the boundary that conditions name.
module internal Bem.Core.Picking

open System

let path (index: int) (keys: string list) : string list = "conditions" :: string index :: keys

let selection (condition: Condition) : Selection option =
    match condition with
    | Condition.Traction(on, _)
    | Condition.Pressure(on, _)
    | Condition.Displacement(on, _)
    | Condition.Electric(Electric.Potential(on, _) | Electric.Charge(on, _))
    | Condition.Hinge on
    | Condition.Symmetry on -> Some on
    | _ -> None

let private isSupport (condition: Condition) : bool =
    condition.IsDisplacement || condition.IsSymmetry || condition.IsHinge

let isNamed (part: Part) (face: Face) (name: string) : bool =
    face.Names |> Array.exists (fun own -> own = name || $"{part.Name}.{own}" = name)

let covers (part: Part) (on: Selection) (face: Face) : bool =
    face.Bond.IsExposed
    && face.Names.Length > 0
    && (on.Faces.Length = 0 || on.Faces |> Array.exists (isNamed part face))

/// The parts of the boundary that `where` picks.
let zones (problem: Problem) : Zone[] =
    problem.Conditions
    |> Array.choose (fun condition ->
        match selection condition with
        | Some({ Where = Some test } as on) ->
            Some
                {
                    Covers = covers problem.Part on
                    Contains = test.Invoke
                    IsSupport = isSupport condition
                }
        | _ -> None)

let regime (problem: Problem) (face: Face) (point: Vec3) : Regime =
    let acts (on: Selection) =
        covers problem.Part on face && on.Where |> Option.forall (fun test -> test.Invoke point)

    let acting =
        [ 0 .. problem.Conditions.Length - 1 ]
        |> List.filter (fun i -> selection problem.Conditions[i] |> Option.exists acts)

    {
        Acting = acting
        Held = acting |> List.exists (fun i -> isSupport problem.Conditions[i])
    }

/// The names that a user is told of. A hole with a single face goes by its own name alone.
let faceNames (faces: Face[]) : string[] =
    let isAlone (face: Face) =
        faces |> Array.filter (fun other -> other.Shell = face.Shell) |> Array.length = 1

    faces
    |> Array.collect (fun face ->
        face.Names
        |> Array.filter (fun name ->
            not (isAlone face && name.StartsWith(face.Names[0] + ".", StringComparison.Ordinal))))
    |> Array.distinct

/// The cells that a selection picks.
let picked (part: Part) (mesh: Mesh) (index: int) (on: Selection) : bool[] =
    for name in on.Faces do
        if not (mesh.Faces |> Array.exists (fun face -> isNamed part face name)) then
            let known = faceNames mesh.Faces

            Fail.refuse
                (path index [ "face" ])
                (if known.Length = 0 then
                     $"No face is named \"{name}\": an infinite body without holes has no faces. Load it with \"remote\" or on a crack."
                 else
                     $"No face is named \"{name}\". Body \"{part.Name}\" has: {Names.list known}.{Names.suggestion known name}")

    let faces = mesh.Faces |> Array.map (covers part on)

    let picks (cell: Cell) =
        match cell.Owner with
        | OnFace face -> faces[face] && on.Where |> Option.forall (fun test -> test.Invoke(Cell.centre cell))
        | OnCrack _ -> false

    let chosen = Array.map picks mesh.Cells

    if not (Array.contains true chosen || Array.exists picks mesh.Replaced) then
        Fail.refuse
            (path index [ "where" ])
            "This condition picks no part of the boundary. It must hold on a part of some extent, not on a point or an edge alone."

    chosen

/// Whether a test changes within a cell, as seen from a lattice just inside its edges.
let isDivided (spacing: float) (test: Func<Vec3, bool>) (cell: Cell) : bool =
    let own = test.Invoke(Cell.centre cell)
    let middleU, middleV = Reference.centre cell.Shape

    fst (Chip.lattice cell.Shape (max 8 (int (Cell.size cell / spacing))))
    |> Array.exists (fun (u, v) -> test.Invoke(cell.Map (u + 1e-5 * (middleU - u)) (v + 1e-5 * (middleV - v))) <> own)

/// Whether the material is its own image in the plane of a cell.
let private isMirrored (problem: Problem) (cell: Cell) : bool =
    problem.Material.IsIsotropic
    || Anisotropy.isSymmetric (Reference.centre cell.Shape ||> Cell.normal cell) problem.Material.Law

/// What the conditions on a cell of a face have to do with symmetry.
let symmetry (problem: Problem) (face: Face) (cell: Cell) : Symmetry =
    let spacing = Cell.size cell / (if cell.Shape.IsSegment then 2e4 else 60.0)

    let acting (conditions: Condition[]) =
        [
            for on in conditions |> Array.choose selection |> Array.filter (fun on -> covers problem.Part on face) do
                match on.Where with
                | Some test when isDivided spacing test cell -> Symmetry.Mixed
                | Some test when not (test.Invoke(Cell.centre cell)) -> ()
                | _ -> Symmetry.Alone
        ]

    let own, others = problem.Conditions |> Array.partition _.IsSymmetry

    // The image of a load that varies has a kink, and linear patches and stress functions have no images.
    let varies (condition: Condition) = condition.IsLoad && not (Constant.isThroughout condition)

    match acting own with
    | [] -> Symmetry.Absent
    | _ when not (isMirrored problem cell) -> Symmetry.Mixed
    | _ when
        Array.exists varies others
        || problem.Method.Basis.IsLinearPatch
        || Problem.usesStressFunction problem
        ->
        Symmetry.Mixed
    | found when List.contains Symmetry.Alone found && (acting others).IsEmpty -> Symmetry.Alone
    | _ -> Symmetry.Mixed

/// Whether a condition names a face that lies on the axis of a body of revolution, and asks more of it than the axis gives.
let private isOnAxis (problem: Problem) (mesh: Mesh) (condition: Condition) : bool =
    let isMeshed (name: string) =
        mesh.Cells
        |> Array.exists (fun cell ->
            cell.Owner.IsOnFace && isNamed problem.Part mesh.Faces[Owner.index cell.Owner] name)

    match condition with
    | Condition.Symmetry _
    | Condition.Displacement(_, [| _; None |]) -> false
    | _ ->
        problem.Setting.IsAxisymmetric
        && selection condition |> Option.exists (_.Faces >> Array.exists (isMeshed >> not))

/// Warns where the cells miss the outline of a support, which unlike a load cannot end within a cell, and of conditions on an axis.
let warnings (problem: Problem) (mesh: Mesh) : string list =
    [
        for index, condition in Array.indexed problem.Conditions do
            if isOnAxis problem mesh condition then
                $"Condition {index + 1} names a face on the axis. That has no area, so nothing can load or hold it, and the condition has no effect there."

            match condition with
            | Condition.Symmetry on when
                problem.Material.IsAnisotropic
                && (Mesh.part mesh).Cells
                   |> Array.exists (fun cell ->
                       cell.Owner.IsOnFace
                       && covers problem.Part on mesh.Faces[Owner.index cell.Owner]
                       && on.Where |> Option.forall (fun test -> test.Invoke(Cell.centre cell))
                       && not (isMirrored problem cell))
                ->
                $"Material \"{problem.MaterialName}\" is not symmetric about the plane of condition {index + 1}. That face slides on rollers, "
                + "as if its mirror image were bonded to it, and the results are not those of a whole body of one material."
            | _ -> ()

            match condition with
            | Condition.Displacement({ Where = Some test } as on, _)
            | Condition.Symmetry({ Where = Some test } as on) when mesh.Dimension = 3 ->
                let contains = Mirror.beyondSlivers mesh.Mirrors test.Invoke

                let cells =
                    (Mesh.part mesh).Cells
                    |> Array.filter (fun cell ->
                        cell.Owner.IsOnFace && covers problem.Part on mesh.Faces[Owner.index cell.Owner])

                let area (cell: Cell) = Reference.centre cell.Shape ||> Cell.tangents cell ||> Vec3.cross |> Vec3.norm

                let held = cells |> Array.filter (Cell.centre >> contains) |> Array.sumBy area
                let missed = cells |> Array.sumBy (fun cell -> area cell * Zoning.stray contains cell)

                if missed > problem.Accuracy * held then
                    $"The support of condition {index + 1} follows its \"where\" only to {Fail.number (100.0 * missed / held)}%% of its area. The error estimate does not cover that."
            | _ -> ()
    ]

namespace Bem.Core

open System
open Bem.Core.Picking

/// A given displacement in one direction. Directions are unit vectors of components.
[<NoEquality; NoComparison>]
type internal Hold =
    {
        Direction: float[]
        /// The direction is the tangent of the cell, and turns with it.
        Turns: bool
        Value: Vec3 -> float
        Condition: int
    }

/// The conditions on one cell, for the total field.
[<NoEquality; NoComparison>]
type internal CellLoading =
    {
        Holds: Hold[]
        /// Stress times normal, at a point with its unit normal. None where nothing acts.
        Traction: (Vec3 -> Vec3 -> Vec3) option
    }

/// The conditions of a problem, cell by cell.
[<NoEquality; NoComparison>]
type internal Loading =
    {
        Cells: CellLoading[]
        /// For each cell, whether it is on a crack whose faces have one potential.
        Permeable: bool[]
        /// The displacement and the stress that the solved field does not hold, if there are any.
        Ambient: (Vec3 -> Vec3 * Sym3) option
        /// For each cell whose traction has a step, a kink or a peak, what was seen of it.
        Rough: Survey option[]
        /// A point at which a given displacement has one.
        RoughHold: Vec3 option
        /// Whether the traction or a given displacement is rough on a part of a cell.
        IsRough: Cell -> CellLoading -> bool
    }

module internal Loading =
    /// The field, refusing where it has no finite value.
    let private finite (dimension: int) (place: string list) (field: Field) (point: Vec3) : float =
        let value = field.Invoke point

        if not (Double.IsFinite value) then
            Fail.refuse
                place
                $"The {List.last place} is not a finite number at {Vec3.describe dimension point}: it is {Fail.number value}."

        value

    let private crackStress (problem: Problem) (index: int) (fields: Field[]) (point: Vec3) : Sym3 =
        let place = path index [ "stress" ]
        let s = fields |> Array.map (fun field -> finite (Setting.dimension problem.Setting) place field point)
        Validation.stress problem.Setting place { XX = s[0]; YY = s[1]; ZZ = s[2]; YZ = s[3]; XZ = s[4]; XY = s[5] }

    let private cloudStress (problem: Problem) (index: int) (cloud: StressCloud) (point: Vec3) : Sym3 =
        let place = path index [ "stress" ]
        StressCloud.at problem.Setting place cloud point |> Validation.stress problem.Setting place

    /// The sum of the stresses that are given on a crack, at a point of it.
    let uncracked (problem: Problem) (crack: string) (point: Vec3) : Sym3 =
        problem.Conditions
        |> Array.mapi (fun index condition ->
            match condition with
            | Condition.CrackStress(name, fields) when name = crack -> crackStress problem index fields point
            | Condition.CrackCloud(name, cloud) when name = crack -> cloudStress problem index cloud point
            | _ -> Sym3.zero)
        |> Array.fold Sym3.add Sym3.zero

    /// The crack that a cell is on, or is a face of.
    let crackOf (problem: Problem) (mesh: Mesh) (cell: Cell) : string option =
        match cell.Owner, Mesh.bond mesh cell with
        | OnCrack index, _ -> Some problem.Part.Cracks[index].Name
        | _, Bond.Parted(_, name) -> Some name
        | _ -> None

    /// The one normal of the plane that a face of symmetry lies in.
    let private mirror (mesh: Mesh) (index: int) (chosen: bool[]) (cell: Cell) : Vec3 =
        let normal (cell: Cell) = Reference.centre cell.Shape ||> Cell.normal cell
        let own = normal cell

        if
            Reference.corners cell.Shape
            |> Array.exists (fun (u, v) -> Vec3.angle own (Cell.normal cell u v) > 1e-3)
        then
            Fail.refuse
                (path index [ "symmetry" ])
                $"A plane of symmetry must be flat, but this face is curved at {Vec3.describe mesh.Dimension (Cell.centre cell)}."

        // The largest cell of the same plane gives its normal with the least rounding.
        let isCoplanar (i: int) = chosen[i] && mesh.Cells[i].Owner = cell.Owner

        let largest =
            [| 0 .. chosen.Length - 1 |]
            |> Array.filter isCoplanar
            |> Array.maxBy (fun i -> Cell.size mesh.Cells[i])

        let best =
            if Vec3.angle own (normal mesh.Cells[largest]) < 1e-3 then
                normal mesh.Cells[largest]
            else
                own

        Vec3.unit (Vec3.init (fun axis -> if abs best[axis] < 1e-9 then 0.0 else best[axis]))

    /// What one condition adds to each cell.
    let apply (problem: Problem) (mesh: Mesh) (index: int) (condition: Condition) : Cell -> int -> CellLoading option =
        let axes = Setting.axes problem.Setting
        let value (key: string) = finite mesh.Dimension (path index [ key ])
        let chosen = selection condition |> Option.map (picked problem.Part mesh index)
        let pushing (traction: Vec3 -> Vec3 -> Vec3) = { Holds = [||]; Traction = Some traction }
        let holding (holds: Hold[]) = { Holds = holds; Traction = None }

        let onFaces (loading: Cell -> CellLoading) (cell: Cell) (i: int) =
            if chosen.Value[i] then Some(loading cell) else None

        let spacing =
            lazy
                (mesh.Cells
                 |> Array.filter (fun cell ->
                     cell.Owner.IsOnFace
                     && covers problem.Part (selection condition).Value mesh.Faces[Owner.index cell.Owner])
                 |> Roughness.spacing)

        // Where the outline of `where` runs through a cell, a load stops at it exactly.
        let loadFaces (on: Selection) (traction: Vec3 -> Vec3 -> Vec3) (cell: Cell) (i: int) =
            match on.Where, cell.Owner with
            | Some test, OnFace face when
                covers problem.Part on mesh.Faces[face] && isDivided (0.4 * spacing.Value) test cell
                ->
                Some(pushing (fun x n -> if test.Invoke x then traction x n else Vec3.Zero))
            | _ -> onFaces (fun _ -> pushing traction) cell i

        let onCrack (name: string) (loading: CellLoading) =
            fun (cell: Cell) (_: int) -> if crackOf problem mesh cell = Some name then Some loading else None

        match condition with
        | Condition.Traction(on, fields) ->
            loadFaces on (fun x _ ->
                Array.fold2
                    (fun sum axis field -> sum + value "traction" field x * Vec3.axis axis)
                    Vec3.Zero
                    axes
                    fields)
        | Condition.Pressure(on, field) -> loadFaces on (fun x n -> -(value "pressure" field x) * n)
        | Condition.CrackPressure(name, field) -> onCrack name (pushing (fun x n -> -(value "pressure" field x) * n))
        | Condition.CrackStress(name, fields) ->
            let stress = crackStress problem index fields
            onCrack name (pushing (fun x n -> -(Sym3.apply (stress x) n)))
        | Condition.CrackCloud(name, cloud) ->
            onCrack name (pushing (fun x n -> -(Sym3.apply (cloudStress problem index cloud x) n)))
        | Condition.Displacement(_, fields) ->
            let hold (direction: float[]) (field: Field) =
                {
                    Direction = direction
                    Turns = false
                    Value = value "displacement" field
                    Condition = index
                }

            onFaces (fun _ ->
                holding (Array.map2 (hold >> Option.map) (Small.identity axes.Length) fields |> Array.choose id))
        | Condition.Symmetry on ->
            let normals = Collections.Generic.Dictionary<Owner, Vec3>()

            let isSliver (cell: Cell) =
                on.Where
                |> Option.exists (fun test -> not (Mirror.beyondSlivers mesh.Mirrors test.Invoke (Cell.centre cell)))

            onFaces (fun cell ->
                let own = Reference.centre cell.Shape ||> Cell.normal cell

                if not (normals.ContainsKey cell.Owner) || Vec3.angle own normals[cell.Owner] > 1e-3 then
                    normals[cell.Owner] <- mirror mesh index chosen.Value cell

                let direction = axes |> Array.map (fun axis -> normals[cell.Owner][axis])

                holding
                    [|
                        if problem.Setting <> Antiplane && not (isSliver cell) then
                            { Direction = direction; Turns = false; Value = (fun _ -> 0.0); Condition = index }
                    |])
        | Condition.Hinge _ ->
            onFaces (fun cell ->
                let hold (turns: bool) (direction: Vec3) =
                    {
                        Direction = [| direction.X; direction.Y; direction.Z |]
                        Turns = turns
                        Value = (fun _ -> 0.0)
                        Condition = index
                    }

                holding [| hold false (Vec3.axis 2); hold true (Vec3.unit (Curve.tangent cell 0.5)) |])
        | Condition.Load _
        | Condition.Electric _
        | Condition.Wave _
        | Condition.Remote _ -> fun _ _ -> None

    /// The traction with the normal of the cell's centre, which leaves only what the user's formula does.
    let private byPosition (cell: Cell) (own: CellLoading) : (Vec3 -> Vec3) option =
        own.Traction
        |> Option.map (fun traction ->
            let normal = Reference.centre cell.Shape ||> Cell.normal cell
            fun x -> traction x normal)

    /// The conditions on the image of a cell.
    let private reflect (axes: int[]) (mirrors: Mirror[]) (own: CellLoading) : CellLoading =
        let point, vector = Mirror.point mirrors, Mirror.vector mirrors

        {
            Holds =
                own.Holds
                |> Array.map (fun hold ->
                    { hold with
                        Direction = Mirror.components axes mirrors hold.Direction
                        Value = point >> hold.Value
                    })
            Traction = own.Traction |> Option.map (fun traction -> fun x n -> vector (traction (point x) (vector n)))
        }

    /// Loads on the same place add up. Conditions are read on the user's part alone, and mirrored with it.
    let resolve (problem: Problem) (whole: Mesh) : Loading =
        let mesh = Mesh.part whole

        let withImages (reflect: Mirror[] -> 'Item -> 'Item) (items: 'Item[]) =
            whole.Images
            |> Array.map (fun image -> reflect (Mirror.among whole.Mirrors image.Reflection) items[image.Original])
            |> Array.append items

        let conditions = problem.Conditions |> Array.mapi (apply problem mesh)

        let still (direction: float[]) = { Direction = direction; Turns = false; Value = (fun _ -> 0.0); Condition = 0 }

        let combine (index: int) (cell: Cell) =
            let parts = conditions |> Array.choose (fun condition -> condition cell index)
            let tractions = parts |> Array.choose _.Traction

            {
                Holds =
                    if HalfSpace.isClosing problem.Part cell then
                        Array.map still (Small.identity 3)
                    else
                        parts |> Array.collect _.Holds
                Traction =
                    if tractions.Length = 0 then
                        None
                    else
                        Some(fun x n -> tractions |> Array.sumBy (fun traction -> traction x n))
            }

        let cells = Array.mapi combine mesh.Cells
        // A feature counts from this share of the largest value.
        let share = if mesh.Dimension = 2 then min 1e-3 (0.01 * problem.Accuracy) else 1e-3

        let isConstant = Array.forall Constant.isThroughout problem.Conditions

        let watch (fields: Cell -> CellLoading -> (Vec3 -> Vec3) list) =
            let acting =
                Array.zip mesh.Cells cells
                |> Array.filter (fun (cell, own) -> not (fields cell own).IsEmpty)
                |> Array.map fst

            let spacing = Roughness.spacing acting

            let surveys (cell: Cell) (own: CellLoading) =
                if isConstant then [] else fields cell own |> List.map (Roughness.survey spacing cell)

            let all = Array.map2 surveys mesh.Cells cells
            let limit = share * (all |> Array.fold (List.fold (fun most survey -> max most survey.Largest)) 0.0)
            let rough (found: Survey list) = found |> List.tryFind (fun survey -> survey.Worst > limit)
            Array.map rough all, fun cell own -> (rough (surveys cell own)).IsSome

        let tractions, isPushedRoughly = watch (fun cell own -> Option.toList (byPosition cell own))

        let holds, isHeldRoughly =
            watch (fun _ own -> [ for hold in own.Holds -> fun x -> Vec3.create (hold.Value x) 0.0 0.0 ])

        {
            Cells = withImages (reflect (Setting.axes problem.Setting)) cells
            Permeable =
                whole.Cells
                |> Array.map (fun cell ->
                    crackOf problem whole cell |> Option.exists (fun name -> Array.contains name problem.Permeable))
            Rough = withImages (Roughness.reflect >> Option.map) tractions
            RoughHold =
                holds
                |> Array.tryPick id
                |> Option.map (fun survey -> (Array.maxBy _.Excess survey.Blemishes).Place)
            IsRough = fun cell own -> isPushedRoughly cell own || isHeldRoughly cell own
            Ambient = Ambient.create problem whole
        }

    /// The orthonormal directions in which a cell is held.
    let held (cell: CellLoading) : float[][] = Small.extend 1e-3 [||] (cell.Holds |> Array.map _.Direction)

    /// The conditions at a place along a cell, with the directions that they have there.
    let turned (cell: Cell) (u: float) (own: CellLoading) : CellLoading =
        let turn (hold: Hold) =
            if hold.Turns then
                let tangent = Vec3.unit (Curve.tangent cell u)
                { hold with Direction = [| tangent.X; tangent.Y; 0.0 |] }
            else
                hold

        if Array.exists _.Turns own.Holds then
            { own with Holds = Array.map turn own.Holds }
        else
            own

    let ambient (loading: Loading) (point: Vec3) : Vec3 * Sym3 =
        match loading.Ambient with
        | Some field -> field point
        | None -> Vec3.Zero, Sym3.zero

    /// A rule of n points a panel for the traction on a cell, if that has a step, a kink or a peak there.
    let roughRule
        (loading: Loading)
        (index: int)
        (cell: Cell)
        (n: int)
        (position: float -> float -> Vec3)
        : Sample[] option =
        (loading.Rough[index], byPosition cell loading.Cells[index])
        ||> Option.map2 (fun survey traction ->
            let allowed = (if cell.Shape.IsSegment then 1e-10 else 1e-5) * survey.Largest
            Adaptive.rule allowed (1 + survey.Steps / 8) cell.Shape n (fun u v -> traction (position u v)))

    /// The given traction at a point, less that of the ambient stress, which the solved field does not hold.
    let disturbance (loading: Loading) (index: int) (point: Vec3) (normal: Vec3) : Vec3 =
        let own =
            loading.Cells[index].Traction |> Option.fold (fun _ traction -> traction point normal) Vec3.Zero

        own - Sym3.apply (snd (ambient loading point)) normal

    /// Warns of tractions in a direction that is held, where the support takes them and the body feels nothing.
    let warnings (medium: Medium) (mesh: Mesh) (loading: Loading) : string list =
        let isLost (cell: Cell, own: CellLoading) =
            match own.Traction with
            | Some traction when own.Holds.Length > 0 ->
                let force =
                    traction (Cell.centre cell) (Reference.centre cell.Shape ||> Cell.normal cell)
                    |> Medium.toComponents medium

                own.Holds
                |> Array.exists (fun hold -> pown (Small.dot hold.Direction force) 2 > 1e-12 * Small.dot force force)
            | _ -> false

        // The two faces of a crack in a mirror are images of each other, so they cannot slide.
        let shears =
            [|
                for cell, own in Array.zip mesh.Cells loading.Cells |> Array.take (Mesh.originals mesh) do
                    for traction in Option.toList own.Traction do
                        for mirror in mesh.Mirrors |> Array.filter (fun mirror -> Unfolding.liesIn mirror cell) do
                            let force = traction (Cell.centre cell) mirror.Normal
                            Cell.centre cell, Vec3.norm (Vec3.reject mirror.Normal force), Vec3.norm force
            |]

        let largest = shears |> Array.fold (fun most (_, _, force) -> max most force) 0.0

        [
            for place, _, _ in shears |> Array.tryFind (fun (_, shear, _) -> shear > 0.01 * largest) |> Option.toList do
                $"The load on a crack in a plane of symmetry has shear at {Vec3.describe mesh.Dimension place}. Symmetry allows "
                + "the faces only to open, so the shear has no effect. Model the whole body to have it."

            if
                medium.Axes.Length = 1
                && mesh.Cells
                   |> Array.exists (fun cell ->
                       mesh.Mirrors |> Array.exists (fun mirror -> Unfolding.liesIn mirror cell))
            then
                "In antiplane shear a crack in a plane of symmetry has no jump, so its K is zero. For mode III, model the whole body."

            for cell, _ in Array.zip mesh.Cells loading.Cells |> Array.tryFind isLost |> Option.toList do
                $"A load at {Vec3.describe mesh.Dimension (Cell.centre cell)} acts in a direction in which the face is held. The support takes that part, and it has no effect."

            for place in loading.RoughHold |> Option.filter (fun _ -> mesh.Dimension = 3) |> Option.toList do
                $"A given displacement has a step or a narrow peak near {Vec3.describe 3 place}, which the elements may miss. "
                + "The error estimate does not cover that. Mark it with \"where\", or set method.size."
        ]

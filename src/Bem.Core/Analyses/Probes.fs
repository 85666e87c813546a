namespace Bem.Core

/// A solved mesh with its conditions.
[<NoEquality; NoComparison>]
type internal Solved = { Potential: Potential; Loading: Loading }

/// Where a probe lies.
[<NoEquality; NoComparison>]
type internal Place =
    /// In the material. The foot is the nearest point of the mesh.
    | Inside of Foot
    /// In the material, but so near a face that the kinks between elements would show. The field is interpolated
    /// between the face and two points at one and two times this offset from it.
    | Beneath of Foot[] * offset: Vec3
    /// On the boundary, at this point of each cell that touches it.
    | OnBoundary of Foot[]
    | Between of Foot
    /// Where a 2D crack meets the boundary.
    | AtMouth of faces: Foot[] * crack: Foot

/// The total field at points of the body.
module internal Probes =
    let private elementU (cell: Cell) (u: float) : float = if cell.AtFront then sqrt u else u

    /// The most that the points beneath a face may lie from it. Continuous curves need none.
    let private deepest (problem: Problem) : float =
        match problem.Setting with
        | Solid3D -> infinity
        | Plate h -> 0.01 * h
        | _ -> if Problem.collocates problem then infinity else 0.0

    /// Finds a probe, or refuses it. One that lies a little outside counts as on the boundary: by rounding,
    /// or by as much as a true surface may stand off the flat facets of an imported one.
    let locate (problem: Problem) (order: int) (mesh: Mesh) (locator: Locator) (probe: Probe) : Place =
        let part = problem.Part
        let point = Mirror.fold mesh.Mirrors probe.Position
        let rounding = 1e-11 * (Mesh.extent mesh + Vec3.norm point)

        let feet =
            Locator.nearest locator rounding point
            |> Array.partition (fun foot -> foot.Index < Mesh.originals mesh)
            ||> Array.append

        let foot = feet[0]
        let cell = mesh.Cells[foot.Index]
        let path = [ "probes"; probe.Name ]
        let touching = rounding + 1e-7 * Cell.size cell
        let onFaces, onCracks = feet |> Array.partition (fun foot -> mesh.Cells[foot.Index].Owner.IsOnFace)
        let isOnFront (foot: Foot) = mesh.Cells[foot.Index].AtFront && foot.U < 1e-7

        let beyond = 0.5 * Vec3.distance point probe.Position

        match cell.Owner with
        | _ when beyond > 1e-4 * Mesh.extent mesh ->
            Fail.refuse
                path
                $"Probe \"{probe.Name}\" is not in the material: it lies {Fail.number beyond} beyond a plane of symmetry. Give its mirror image, {Vec3.describe mesh.Dimension point}."
        | _ when foot.Distance <= touching && Array.exists isOnFront onCracks ->
            let crack = Owner.index mesh.Cells[onCracks[0].Index].Owner

            Fail.refuse
                path
                $"Probe \"{probe.Name}\" lies on the front of crack \"{part.Cracks[crack].Name}\", where the stress is infinite."
        | _ when onFaces.Length > 0 && onCracks.Length > 0 && foot.Distance <= touching -> AtMouth(onFaces, onCracks[0])
        | OnCrack _ -> if foot.Distance <= touching then Between foot else Inside foot
        | OnFace _ ->
            let surface = cell.Map foot.U foot.V

            let isOutside = Locator.isOutside locator (Mesh.isFinite mesh) onFaces point

            let isImported =
                Option.exists (fun (solid: Solid) -> solid.IsMesh) part.Outline
                || part.Holes |> Array.exists _.Shape.IsMesh

            if foot.Distance <= touching then
                OnBoundary onFaces
            elif not isOutside then
                let isClear (depth: float) =
                    let beyond = surface + (3.0 * depth / foot.Distance) * (point - surface)

                    Locator.distance locator (fun _ -> true) infinity beyond >
                        2.7 * depth - 2.0 * locator.Sag[foot.Index]

                [
                    for halvings in 0..3 ->
                        min (deepest problem) (0.6 * Cell.size cell / float (order * order)) / float (1 <<< halvings)
                ]
                |> List.tryFind (fun depth -> depth > foot.Distance && isClear depth)
                |> Option.fold
                    (fun _ depth -> Beneath(onFaces, (depth / foot.Distance) * (point - surface)))
                    (Inside foot)
            elif
                foot.Distance <= max ((if isImported then 0.1 else 0.0) * Cell.size cell) (1e-4 * Mesh.extent mesh)
            then
                OnBoundary onFaces
            else
                Fail.refuse
                    path
                    ($"Probe \"{probe.Name}\" is not in the material: it lies {Fail.number foot.Distance} outside. "
                     + $"The nearest point of the boundary is {Vec3.describe mesh.Dimension surface}.")

    /// Adds the ambient field to a disturbance.
    let private total (solved: Solved) (point: Vec3) (motion: Motion) : Vec3 * Sym3 =
        let medium, (displacement, stress) = solved.Potential.Medium, Loading.ambient solved.Loading point
        displacement + Medium.toVector medium motion.Displacement, Sym3.add stress (medium.Stress motion.Gradient)

    /// The displacement, stress and traction at a point of a face.
    let onFace (solved: Solved) (index: int) (u: float) (v: float) : Vec3 * Sym3 * Vec3 =
        let potential = solved.Potential
        let medium = potential.Medium
        let cell = potential.Space.Elements[index].Cell
        let point, normal = cell.Map u v, Cell.normal cell u v

        let held =
            if (Mesh.bond potential.Space.Mesh cell).IsBonded then
                Small.identity medium.Axes.Length
            else
                Loading.held (Loading.turned cell u solved.Loading.Cells[index])

        // Where the traction is given, it is known better than its projection.
        let found = Potential.traction potential index u v
        let given = Loading.disturbance solved.Loading index point normal |> Medium.toComponents medium
        let traction = Small.addScaled found 1.0 (Small.reject held (Small.addScaled given -1.0 found))
        let displacement, stress = Potential.onFace potential index u v traction |> total solved point

        displacement,
        stress,
        Medium.toVector medium traction + Sym3.apply (snd (Loading.ambient solved.Loading point)) normal

    /// The jump across a crack, towards its normal. In 2D that is the left of the crack as it was given.
    let jump (solved: Solved) (index: int) (u: float) (v: float) : Vec3 =
        let cell = solved.Potential.Space.Elements[index].Cell

        let density =
            Potential.density solved.Potential index (elementU cell u) v
            |> Medium.toVector solved.Potential.Medium

        if cell.Shape.IsSegment && not cell.Reversed then density else -density

    let private mean (weights: float[]) (fields: (Vec3 * Sym3)[]) : Vec3 * Sym3 =
        ((Vec3.Zero, Sym3.zero), weights, fields)
        |||> Array.fold2 (fun (displacement, stress) weight (u, s) ->
            displacement + weight * u, Sym3.add stress (Sym3.scale weight s))

    /// `field` gives the disturbance at a point that is on no element.
    let rec readBy (field: Vec3 -> Motion) (solved: Solved) (probe: Probe) (place: Place) : Reading =
        let elements, mesh = solved.Potential.Space.Elements, solved.Potential.Space.Mesh
        let position = Mirror.fold mesh.Mirrors probe.Position

        // A mirror is a face of the user's part.
        let onMirror =
            mesh.Mirrors |> Array.tryFind (fun mirror -> Mirror.height mirror probe.Position <= mirror.Slack)

        let reading (displacement: Vec3, stress: Sym3) =
            {
                Name = probe.Name
                Position = probe.Position
                Displacement = displacement
                Stress = stress
                Traction = onMirror |> Option.map (fun mirror -> Sym3.apply stress -mirror.Normal)
                Jump = None
                Electric = None
                Error = None
            }

        let discrete (foot: Foot) =
            let element = elements[foot.Index]
            (Element.at element (elementU element.Cell foot.U) foot.V).Position

        // Near a surface a point moves with it from the true geometry to the elements, so that it keeps its side.
        let within (foot: Foot) (point: Vec3) =
            let cell = elements[foot.Index].Cell
            let surface = cell.Map foot.U foot.V
            let nearness = max 0.0 (1.0 - Vec3.distance surface point / (0.2 * Cell.size cell))
            field (point + nearness * (discrete foot - surface)) |> total solved point

        let onFaces (feet: Foot[]) =
            let fields = feet |> Array.map (fun foot -> onFace solved foot.Index foot.U foot.V)

            fields,
            mean
                (Array.create feet.Length (1.0 / float feet.Length))
                (fields |> Array.map (fun (u, stress, _) -> u, stress))

        match place with
        | Inside foot -> reading (within foot position)
        | Beneath(feet, offset) ->
            let foot = feet[0]
            let surface = elements[foot.Index].Cell.Map foot.U foot.V
            let t = foot.Distance / Vec3.norm offset

            [| snd (onFaces feet); within foot (surface + offset); within foot (surface + 2.0 * offset) |]
            |> mean [| 0.5 * (t - 1.0) * (t - 2.0); t * (2.0 - t); 0.5 * t * (t - 1.0) |]
            |> reading
        | OnBoundary feet ->
            let fields, average = onFaces feet
            let face = feet |> Array.map (fun foot -> elements[foot.Index].Cell.Owner) |> Array.min

            let tractions =
                Array.zip feet fields
                |> Array.filter (fun (foot, _) ->
                    elements[foot.Index].Cell.Owner = face && foot.Index < Mesh.originals mesh)
                |> Array.map (fun (_, (_, _, traction)) -> traction)

            { reading average with Traction = Some(Vec3.mean tractions) }
        | AtMouth(faces, crack) ->
            { readBy field solved probe (OnBoundary faces) with
                Jump = Some(jump solved crack.Index crack.U crack.V)
            }
        | Between foot ->
            // Each face is extrapolated from two points off it, which stay clear of the kinks between elements.
            let cell = elements[foot.Index].Cell
            let inward, _ = Cell.tangents cell foot.U foot.V
            let reach = if cell.AtFront then min 1.0 foot.U * Vec3.norm inward else Cell.size cell
            let normal = Cell.normal cell foot.U foot.V

            let share =
                if not cell.Shape.IsSegment then 1e-2
                elif solved.Potential.Space.IsCollocated then 1e-3
                else 1e-4

            let layer =
                if solved.Potential.Medium.Setting.IsPlate then
                    Setting.range solved.Potential.Medium.Setting position
                else
                    infinity

            let step = min (share * reach) (0.01 * layer) * normal
            let medium = solved.Potential.Medium

            let traction =
                Loading.disturbance solved.Loading foot.Index probe.Position normal |> Medium.toComponents medium

            let average =
                [| 1.0; -1.0; 2.0; -2.0 |]
                |> Array.map (fun steps ->
                    let motion = field (discrete foot + steps * step)

                    // A permeable crack lets through what the field brings.
                    let carried =
                        if solved.Loading.Permeable[foot.Index] then
                            Array.updateAt 2 (Vec3.dot (medium.Flux motion.Gradient).[2] normal) traction
                        else
                            traction

                    Potential.carrying medium normal carried motion |> total solved probe.Position)
                |> mean [| 1.0; 1.0; -0.5; -0.5 |]

            let displacement =
                match solved.Potential.Means.TryFind foot.Index with
                | Some coefficients ->
                    let functions = Collocation.meanFunctions elements[foot.Index] (elementU cell foot.U) foot.V

                    Medium.toVector medium (Densities.combine medium.Axes.Length coefficients functions 0)
                    + fst (Loading.ambient solved.Loading probe.Position)
                | None -> fst average

            { reading (displacement, snd average) with
                Jump = Some(jump solved foot.Index foot.U foot.V)
            }

    let read (solved: Solved) (probe: Probe) (place: Place) : Reading =
        readBy (Potential.at solved.Potential) solved probe place

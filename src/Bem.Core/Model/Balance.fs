/// Checks that the loads on a body are in equilibrium wherever no support holds it.
module internal Bem.Core.Balance

/// The largest imbalance that passes, as a share of the loads. It allows for faceted faces of unequal area.
let private allowed: float = 1e-3

/// The given forces on the faces, each with its point. The load on a finite plate counts through the ambient field that
/// carries it to them.
let private forces (medium: Medium) (mesh: Mesh) (loading: Loading) : (Vec3 * Vec3)[] =
    [|
        for index, (cell, own) in Array.zip mesh.Cells loading.Cells |> Array.indexed do
            let carried = loading.Ambient |> Option.filter (fun _ -> Mesh.isFinite mesh)

            match cell.Owner, (if carried.IsSome then Some(Loading.disturbance loading index) else own.Traction) with
            | OnFace _, Some traction when (Mesh.bond mesh cell).IsExposed ->
                let order = if mesh.Dimension = 2 then 16 else 6

                let plain () = Reference.rule cell.Shape Reference.whole order order

                for s in Loading.roughRule loading index cell order cell.Map |> Option.defaultWith plain do
                    let point, area = cell.Map s.U s.V, Cell.tangents cell s.U s.V ||> Cell.areaVector cell.Shape

                    let free =
                        traction point (Vec3.unit area)
                        |> Medium.toComponents medium
                        |> Small.reject (Loading.held (Loading.turned cell s.U own))

                    point,
                    (s.Weight * Vec3.norm area) * Setting.force medium.Setting point (Medium.toVector medium free)
            | _ -> ()
    |]

/// Refuses a hole with a net force or a support, round which a stress function would not close.
let requireClosed (problem: Problem) (medium: Medium) (mesh: Mesh) (loading: Loading) : unit =
    for shell in mesh.Faces |> Array.map _.Shell |> Array.distinct |> Array.filter ((<) 0) do
        let isOn (cell: Cell) = Mesh.shell mesh cell = Some shell

        let cells =
            Array.map2
                (fun cell own -> if isOn cell then own else { Holds = [||]; Traction = None })
                mesh.Cells
                loading.Cells

        let pushes = forces medium mesh { loading with Cells = cells; Ambient = None } |> Array.map snd

        if
            cells |> Array.exists (fun own -> own.Holds.Length > 0)
            || Vec3.norm (Array.sum pushes) > 1e-4 * problem.Accuracy * Array.sumBy Vec3.norm pushes
        then
            Fail.refuse
                [ "method"; "formulation" ]
                ($"\"formulation: stress-function\" does not go with {fst (Boundary.describe problem.Part mesh (Array.find isOn mesh.Cells))}, which has a support or "
                 + "a net force. The nearest is \"formulation: collocation\".")

let private isFinite (bodies: (Mesh * Loading)[]) : bool = bodies |> Array.forall (fst >> Mesh.isFinite)

/// The rigid motions of bonded bodies that no support holds.
let freedoms (medium: Medium) (bodies: (Mesh * Loading)[]) : RigidMotion[] =
    let corners (mesh: Mesh) = (Mesh.part mesh).Cells |> Array.collect Cell.corners

    [|
        for mesh, loading in bodies do
            for cell, own in Array.zip mesh.Cells loading.Cells |> Array.take (Mesh.originals mesh) do
                for hold in own.Holds do
                    for point in Array.append [| Cell.centre cell |] (Cell.corners cell) ->
                        point, Medium.toVector medium hold.Direction

            yield! Mirror.supports mesh.Mirrors (corners mesh)
    |]
    |> RigidMotion.unheld medium.Setting (Array.collect (fst >> corners) bodies)

/// Refuses loads that would move the bodies, each of which comes with its conditions. Returns warnings.
let check (medium: Medium) (bodies: (Mesh * Loading)[]) : string list =
    let forces =
        bodies
        |> Array.collect (fun (whole, loading) ->
            forces medium (Mesh.part whole) { loading with Cells = Array.take (Mesh.originals whole) loading.Cells })

    let mesh =
        { fst bodies[0] with
            Cells = bodies |> Array.collect (fun (own, _) -> (Mesh.part own).Cells)
        }

    let total = forces |> Array.sumBy (snd >> Vec3.norm)

    if total = 0.0 || ((mesh.Dimension = 3 || medium.Setting.IsAxisymmetric) && not (isFinite bodies)) then
        []
    else
        let motions = freedoms medium bodies

        // Along a slender body a small moment is a large bending stress, so a moment is also weighed against the
        // moments of the single loads. Rounded coordinates disturb that measure more, hence its tenfold allowance.
        let share (motion: RigidMotion) =
            let works = forces |> Array.map (fun (point, force) -> Vec3.dot force (RigidMotion.at motion point))
            let own = 10.0 * max (Array.sumBy abs works) (1e-4 * total)
            abs (Array.sum works) / (if motion.Spin = Vec3.Zero then total else min total own)

        let worst (considered: RigidMotion[]) = considered |> Array.map share |> Array.fold max 0.0

        let resultants () =
            let centre = motions[0].Centre

            let tidy (scale: float) (sum: Vec3) =
                Vec3.init (fun axis -> if abs sum[axis] < 1e-7 * scale then 0.0 else sum[axis])

            let force = forces |> Array.sumBy snd |> tidy total

            let moment =
                forces
                |> Array.sumBy (fun (point, force) -> Vec3.cross (point - centre) force)
                |> tidy (total * Mesh.extent mesh)

            let about = Vec3.describe mesh.Dimension centre

            match medium.Setting with
            | Antiplane -> $"a net force of {Fail.number force.Z}"
            | Axisymmetric -> $"a net force of {Fail.number force.Y} along the axis"
            | Plate h ->
                let whole = moment + Vec3.cross (0.5 * h * Vec3.axis 2) force |> tidy (total * Mesh.extent mesh)
                $"a net force of {Fail.number force.Z} and a moment of {Vec3.describe 2 whole} about {about}"
            | Piezoelectric _ when force.Z <> 0.0 -> "a net charge, which needs a face with a \"potential\""
            | Piezoelectric _
            | Generalised
            | PlaneStrain
            | PlaneStress ->
                $"a net force of {Vec3.describe 2 force} and a moment of {Fail.number moment.Z} about {about}"
            | Solid3D ->
                $"a net force of {Vec3.describe 3 force} and a moment of {Vec3.describe 3 moment} about {about}"

        let imbalance, support = worst motions, (if medium.Setting.IsPlate then "support" else "displacement")

        if not (isFinite bodies || medium.Setting.IsPlate) then
            [
                if worst (motions |> Array.filter (fun motion -> motion.Spin = Vec3.Zero)) > 1e-6 then
                    "The loads have a net force on an infinite plane, so its displacements grow without bound far away "
                    + "and are known only up to a translation. Stresses and K are not affected."
            ]
        elif imbalance > allowed then
            Fail.refuse
                [ "conditions" ]
                ($"The loads do not balance, and no support holds the body against them: they have {resultants ()}, "
                 + $"which is {Fail.number (100.0 * imbalance)}%% of the loads. Add the missing load, or hold a face with \"{support}\".")
        else
            [
                if imbalance > 1e-6 then
                    $"The loads miss balance by {Fail.number (100.0 * imbalance)}%%: they have {resultants ()}. The rest is spread over the boundary."
            ]

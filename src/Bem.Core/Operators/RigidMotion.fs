namespace Bem.Core

/// A translation plus a small rotation about a centre.
[<Struct>]
type internal RigidMotion = { Shift: Vec3; Spin: Vec3; Centre: Vec3 }

/// A closed surface with the rigid motions of it that the equations leave open. Its elements and nodes are those of the
/// user's part, and its motions are symmetric.
[<NoEquality; NoComparison>]
type internal LooseShell = { Shell: int; Elements: int[]; Nodes: int[]; Motions: RigidMotion[] }

/// The hypersingular operator does not see the rigid motion of a closed surface. For the outline of a body that is a
/// true freedom; for a cavity it is an artefact, and the field inside the cavity, which must vanish, tells the motion.
module internal RigidMotion =
    let at (motion: RigidMotion) (point: Vec3) : Vec3 = motion.Shift + Vec3.cross motion.Spin (point - motion.Centre)

    /// The motions of a cloud of points that none of the holds resists. A hold is a point and a direction.
    let unheld (setting: Setting) (cloud: Vec3[]) (holds: (Vec3 * Vec3)[]) : RigidMotion[] =
        let still = { Shift = Vec3.Zero; Spin = Vec3.Zero; Centre = Vec3.bounds cloud ||> Vec3.lerp <| 0.5 }

        let shift (axis: int) = { still with Shift = Vec3.axis axis }
        let spin (axis: int) = { still with Spin = Vec3.axis axis / Vec3.extent cloud }

        let all =
            match setting with
            | Solid3D -> [| shift 0; shift 1; shift 2; spin 0; spin 1; spin 2 |]
            | PlaneStrain
            | PlaneStress -> [| shift 0; shift 1; spin 2 |]
            | Generalised
            | Piezoelectric _ -> [| shift 0; shift 1; shift 2; spin 2 |]
            | Antiplane -> [| shift 2 |]
            | Axisymmetric -> [| shift 1 |]
            | Plate h ->
                // A plate tilts about its middle, and so its upper surface shifts.
                let tilt (own: RigidMotion) = { own with Shift = Vec3.cross own.Spin (0.5 * h * Vec3.axis 2) }
                [| shift 2; tilt (spin 0); tilt (spin 1) |]

        all
        |> Array.map (fun motion -> holds |> Array.map (fun (point, direction) -> Vec3.dot direction (at motion point)))
        |> Small.nullSpace (1e-6 * sqrt (float holds.Length))
        |> Array.map (fun weights ->
            (still, weights, all)
            |||> Array.fold2 (fun sum weight motion ->
                { sum with
                    Shift = sum.Shift + weight * motion.Shift
                    Spin = sum.Spin + weight * motion.Spin
                }))

    let private nodesOf (space: Space) (elements: int[]) : int[] =
        elements
        |> Array.collect (fun index -> space.Elements[index].Links |> Array.map _.Node)
        |> Array.distinct

    let looseShells (medium: Medium) (space: Space) (data: BoundaryData) : LooseShell[] =
        let holds (elements: int[]) =
            [|
                for index in elements do
                    for direction in data.Held[index] do
                        for link in space.Elements[index].Links ->
                            space.Nodes[link.Node], Medium.toVector medium direction
            |]

        let everything = [| 0 .. Mesh.originals space.Mesh - 1 |]

        everything
        |> Array.groupBy (fun index -> Mesh.shell space.Mesh space.Elements[index].Cell |> Option.defaultValue -1)
        |> Array.filter (fun (shell, _) -> shell >= 0)
        |> Array.map (fun (shell, elements) ->
            let nodes = nodesOf space elements
            let points = Array.map (Array.get space.Nodes) nodes

            let reached =
                space.Mesh.Mirrors |> Array.filter (fun mirror -> Unfolding.reaches space.Mesh elements mirror)

            let motions =
                Array.append (holds (if shell = 0 then everything else elements)) (Mirror.supports reached points)
                |> unheld medium.Setting points

            { Shell = shell; Elements = elements; Nodes = nodes; Motions = motions })
        |> Array.filter (fun loose -> loose.Motions.Length > 0)

    /// The outline of a body, as free to move in these ways.
    let outline (space: Space) (motions: RigidMotion[]) : LooseShell =
        let elements =
            [| 0 .. Mesh.originals space.Mesh - 1 |]
            |> Array.filter (fun index -> Mesh.shell space.Mesh space.Elements[index].Cell = Some 0)

        { Shell = 0; Elements = elements; Nodes = nodesOf space elements; Motions = motions }

    /// The motion as values of the unknowns.
    let private asUnknowns
        (medium: Medium)
        (space: Space)
        (unknowns: Unknowns)
        (loose: LooseShell)
        (motion: RigidMotion)
        : float[] =
        let values = Array.zeroCreate unknowns.Count

        for node in loose.Nodes do
            let displacement = Medium.toComponents medium (at motion space.Nodes[node])

            unknowns.Free[node]
            |> Array.iteri (fun d direction -> values[unknowns.OfNode[node] + d] <- Small.dot direction displacement)

        values

    /// Terms that make the matrix definite by asking that a loose shell has no mean motion, weighted by area.
    /// Under balanced loads they change nothing else.
    let pins (medium: Medium) (space: Space) (unknowns: Unknowns) (diagonal: int -> float) (loose: LooseShell) : Pin[] =
        let means = loose.Motions |> Array.map (fun _ -> Array.zeroCreate<float>(unknowns.Count + 1))

        for index in loose.Elements do
            let element = space.Elements[index]

            for s in Element.rule element 3 do
                let y = Element.at element s.U s.V
                let functions = Basis.evaluate element.Displacement s.U s.V

                for m in 0 .. means.Length - 1 do
                    let motion = (s.Weight * Vec3.norm y.Area) * at loose.Motions[m] y.Position

                    for slot in unknowns.DisplacementSlots[index] do
                        means[m][slot.Unknown] <-
                            means[m][slot.Unknown]
                            + slot.Factor * functions[3 * slot.Function] * motion[medium.Axes[slot.Component]]

        let rows =
            loose.Nodes
            |> Array.collect (fun node -> [| unknowns.OfNode[node] .. unknowns.OfNode[node + 1] - 1 |])
            |> Array.sort

        let typical = rows |> Array.averageBy (diagonal >> abs)

        (loose.Motions, means)
        ||> Array.map2 (fun motion mean ->
            let values = asUnknowns medium space unknowns loose motion

            {
                Weight = typical * Small.dot values values / pown (Small.dot values mean) 2
                Rows = rows
                Values = rows |> Array.map (Array.get mean)
            })

    /// Points well inside a cavity, over some of its larger cells.
    let private inside (space: Space) (loose: LooseShell) : Vec3[] =
        let cells = loose.Elements |> Array.map (fun index -> space.Elements[index].Cell)

        let locator =
            Locator.create (
                space.Mesh.Cells |> Array.filter (fun cell -> Mesh.shell space.Mesh cell = Some loose.Shell)
            )

        let extent = cells |> Array.collect Cell.corners |> Vec3.extent
        let mean = Array.averageBy Cell.size cells
        let large = cells |> Array.filter (fun cell -> Cell.size cell >= 0.5 * mean)

        large
        |> Array.splitInto 8
        |> Array.choose (fun group ->
            let centre, normal = Cell.centre group[0], Reference.centre group[0].Shape ||> Cell.normal group[0]

            Seq.init 30 (fun k -> 0.15 * extent / pown 2.0 k)
            |> Seq.tryFind (fun depth ->
                Locator.distance locator (fun _ -> true) infinity (centre + depth * normal) > 0.9 * depth)
            |> Option.map (fun depth -> centre + depth * normal))

    /// Adds to the unknowns what it takes for the field inside each of some cavities to vanish.
    let recover
        (machine: Machine)
        (potential: Potential)
        (unknowns: Unknowns)
        (cavities: LooseShell[])
        (values: float[])
        : float[] =
        let medium, space = potential.Medium, potential.Space
        let points = Machine.map machine (inside space) cavities
        let found = Potential.displacements machine potential (Array.concat points)
        let starts = points |> Array.scan (fun start own -> start + own.Length * medium.Axes.Length) 0

        let correct (sum: float[]) (i: int, loose: LooseShell) =
            let columns =
                loose.Motions
                |> Array.map (fun motion -> points[i] |> Array.collect (at motion >> Medium.toComponents medium))

            (sum, Small.fit columns found[starts[i] .. starts[i + 1] - 1], loose.Motions)
            |||> Array.fold2 (fun sum weight motion ->
                Small.addScaled sum weight (asUnknowns medium space unknowns loose motion))

        Array.indexed cavities |> Array.fold correct values

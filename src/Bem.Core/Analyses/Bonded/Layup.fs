namespace Bem.Core

/// Several bodies, each as a problem of its own whose mesh knows its interfaces.
[<NoEquality; NoComparison>]
type internal Layup =
    {
        Members: Problem[]
        Coarsest: Mesh[]
        Mesh: Density -> Mesh[]
        Debonds: Debond[]
        /// For each probe, its body and its place among the probes of that. On an interface crack it has two, the first on
        /// the side of the normal.
        Probes: (int * int)[][]
        Notes: string list
    }

module internal Layup =
    /// Refuses a body that nothing bonds to the others.
    let private requireJoined (members: Problem[]) (meshes: Mesh[]) : unit =
        let groups = Partition members.Length

        for body, mesh in Array.indexed meshes do
            for cell in mesh.Cells do
                match Mesh.bond mesh cell with
                | Bond.Bonded other -> groups.Join [| body; other |]
                | _ -> ()

        for body, own in Array.indexed members do
            if groups.Root body <> groups.Root 0 then
                Fail.refuse
                    (Part.bodyPath own.Part)
                    ($"Body \"{own.Part.Name}\" is not bonded to body \"{members[0].Part.Name}\", directly or through others. Bodies must "
                     + "touch along a face, to six digits, and a crack must not part all of it.")

    let private requireSound (problem: Problem) (members: Problem[]) (debonds: Debond[]) : unit =
        for crack in problem.Part.Cracks do
            let isDebond = debonds |> Array.exists (fun own -> own.Name = crack.Name)

            let refuse (holds: bool) (message: string) =
                if holds then
                    Fail.refuse (Part.crackPath crack) message

            refuse
                (not (
                    isDebond
                    || members |> Array.exists (_.Part.Cracks >> Array.exists (fun own -> own.Name = crack.Name))
                ))
                $"Nothing of crack \"{crack.Name}\" lies in the material of any body. Check its position and units."

            refuse
                (isDebond && problem.Setting.IsPiezoelectric)
                "A crack on an interface does not go with piezoelectric materials. Move it into one of the bodies."

            refuse
                (isDebond && problem.Analysis.IsDynamic && (members |> Array.distinctBy _.Inertia.Damping).Length > 1)
                "A crack on an interface needs the same damping in all the materials."

    /// Refuses a plane crack that runs from the outline through bonded bodies to the outline again.
    let private requireLigament (members: Problem[]) (meshes: Mesh[]) (crack: Crack) : unit =
        let mouths (own: Problem) (mesh: Mesh) =
            let part = Mesh.part mesh

            let outline =
                part.Cells
                |> Array.filter (fun cell -> Mesh.shell mesh cell = Some 0 && (Mesh.bond mesh cell).IsExposed)

            let onOutline = set (outline |> Array.collect _.Vertices)

            part.Cells
            |> Array.filter (fun cell -> Loading.crackOf own mesh cell = Some crack.Name)
            |> Array.collect (fun cell ->
                Array.zip cell.Vertices (Cell.corners cell)
                |> Array.map (fun (vertex, place) -> cell.AtFront, onOutline.Contains vertex, place))

        let ends = Array.map2 mouths members meshes |> Array.concat

        let places =
            ends |> Array.filter (fun (_, isMouth, _) -> isMouth) |> Array.map (fun (_, _, place) -> place)

        if
            places.Length > 1
            && not (ends |> Array.exists (fun (isTip, _, _) -> isTip))
            && Vec3.extent places > 1e-3 * Vec3.extent (ends |> Array.map (fun (_, _, place) -> place))
        then
            Fail.stop
                Severed
                (Part.crackPath crack)
                $"Crack \"{crack.Name}\" runs right through the bodies. Shorten it, so that it ends in the material."

    /// Warns where a face all but touches another body, as a slip in a coordinate makes it.
    let private nearMisses (all: Bulks) (meshes: Mesh[]) : string list =
        [
            for body, mesh in Array.indexed meshes do
                let isNear (cell: Cell) =
                    cell.Owner.IsOnFace
                    && (Mesh.bond mesh cell).IsExposed
                    && Cell.size cell > 1e4 * all.Gap
                    && (Bulks.neighbour { all with Gap = 200.0 * all.Gap } body (Unfolding.samples cell)).IsSome

                for cell in (Mesh.part mesh).Cells |> Array.tryFind isNear |> Option.toList do
                    $"Body \"{all.Bodies[body].Part.Name}\" nearly touches another at {Vec3.describe mesh.Dimension (Cell.centre cell)}, and is not "
                    + "bonded there. To bond them, give both the same coordinates."
        ]

    /// A probe on an interface belongs to the first of its bodies.
    let private owners (all: Bulks) (debonds: Debond[]) (meshes: Mesh[]) (probe: Probe) : int[] =
        let point, numbers = probe.Position, [| 0 .. meshes.Length - 1 |]

        let crackAt (body: int) =
            let mesh = meshes[body]

            match Mesh.bond mesh mesh.Cells[(Locator.nearest (Locator.create mesh.Cells) 0.0 point).[0].Index] with
            | Bond.Parted(other, name) ->
                let ahead = point + (4.0 * all.Gap) * (debonds |> Array.find (fun own -> own.Name = name)).Normal point
                Some([| body; other |] |> Array.sortByDescending (fun i -> all.Bodies[i].Depth ahead))
            | _ -> None

        Bulks.touching all point
        |> Array.tryPick crackAt
        |> Option.defaultWith (fun () ->
            [| numbers |> Array.maxBy (fun i -> min (all.Bodies[i].Depth point) -all.Gap) |])

    /// Each body is meshed once by itself, and again to match the sizes on the other sides of its interfaces.
    let private mesher
        (members: Problem[])
        (joined: Joined[])
        (partings: Parting[])
        (meshers: (Density -> Mesh)[])
        (density: Density)
        : Mesh[] =
        let fronts =
            partings
            |> Array.collect (fun own ->
                Parting.spans density own
                ||> Array.append
                |> Array.concat
                |> Array.map (fun span -> own.Outline.Embed(span.Curve 0.5), 0.75 * span.Length))

        let ofBody (body: int) (marks: (Vec3 * float)[]) =
            let own = Study.density members[body]

            meshers[body]
                { density with
                    Zones = Array.append own.Zones joined[body].Zones
                    Regime = own.Regime
                    Marks = marks
                }

        let alone = Array.init members.Length (fun body -> joined[body].Mark(ofBody body fronts))

        let facing (body: int) (mesh: Mesh) =
            (Mesh.part mesh).Cells
            |> Array.filter (fun cell ->
                match Mesh.bond mesh cell with
                | Bond.Bonded own
                | Bond.Parted(own, _) -> own = body && not (HalfSpace.isFar mesh cell)
                | Bond.Exposed -> false)

        Array.init members.Length (fun body ->
            alone
            |> Array.collect (facing body)
            |> Array.map (fun cell -> Cell.centre cell, Cell.size cell)
            |> Array.append fronts
            |> ofBody body
            |> joined[body].Mark
            |> Array.foldBack
                (fun own mesh -> if Parting.parts body own then Parting.embed own body density mesh else mesh)
                partings)

    let create (machine: Machine) (problem: Problem) : Layup =
        let dimension, bodies = Setting.dimension problem.Setting, Problem.bodies problem
        let all = Bulks.create dimension (bodies |> Array.map _.Part)

        let joined, partings, debonds, notes =
            if dimension = 2 then
                let joined, debonds, notes = PlaneJoints.create all problem.Part.Cracks
                joined, [||], debonds, notes
            else
                let joined, partings = SolidJoints.create all problem.Part.Cracks

                joined,
                partings,
                partings |> Array.map (fun own -> { Name = own.Crack.Name; Normal = fun _ -> own.Normal }),
                []

        let named =
            Allotment.byName (joined |> Array.map (fun own -> own.Part, own.Skin)) problem.Conditions
            |> Array.mapi (fun i conditions ->
                { Problem.withBodies [| bodies[i] |] problem with
                    Part = joined[i].Part
                    Conditions = conditions
                    Method = { problem.Method with Solver = SolverKind.Dense }
                })

        requireSound problem named debonds

        let meshers =
            Array.map2
                (fun own (body: Joined) -> Meshing.prepareBody machine (Picking.symmetry own) body.Part body.Skin)
                named
                joined

        let drafts = mesher named joined partings meshers (Study.density problem)
        requireJoined named drafts

        if dimension = 2 then
            Array.iter (requireLigament named drafts) problem.Part.Cracks

        let places = problem.Probes |> Array.map (owners all debonds drafts)

        let probesOf (body: int) =
            Array.zip problem.Probes places |> Array.filter (snd >> Array.contains body) |> Array.map fst

        let members =
            Allotment.byPlace named drafts |> Array.mapi (fun body own -> { own with Probes = probesOf body })

        let finish (density: Density) =
            Array.map2 (fun own mesh -> Study.finishing own (fun _ -> mesh) density) members

        {
            Members = members
            Coarsest = finish Density.coarsest drafts
            Mesh = fun density -> finish density (mesher members joined partings meshers density)
            Debonds = debonds
            Probes =
                (problem.Probes, places)
                ||> Array.map2 (fun probe ->
                    Array.map (fun body ->
                        body, members[body].Probes |> Array.findIndex (fun own -> own.Name = probe.Name)))
            Notes =
                (if problem.Method.Basis.IsVariableOrder then [] else notes)
                @ List.truncate 1 (nearMisses all drafts)
        }

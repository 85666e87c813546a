/// Turns the conditions on the cells into data on the functions of a space.
module internal Bem.Core.Projection

open System.Collections.Generic

/// A rule with the functions at its points.
let private sampled (basis: Basis) (rule: Sample[]) : (Sample * float[])[] =
    rule |> Array.map (fun s -> s, Basis.evaluate basis s.U s.V)

/// A load is read on the true geometry, where its formula holds.
let private truePosition (element: Element) (u: float) (v: float) : Vec3 =
    element.Cell.Map (if element.Cell.AtFront then u * u else u) v

/// The work of a load against each function, for each component.
let private work
    (medium: Medium)
    (element: Element)
    (samples: (Sample * float[])[])
    (load: Vec3 -> Vec3 -> float[])
    : float[][] =
    let sums = medium.Axes |> Array.map (fun _ -> Array.zeroCreate ((snd samples[0]).Length / 3))

    for s, functions in samples do
        let y = Element.at element s.U s.V
        let force = load (truePosition element s.U s.V) (Vec3.unit y.Area)

        for k in 0 .. sums.Length - 1 do
            for a in 0 .. sums[k].Length - 1 do
                sums[k][a] <- sums[k][a] + s.Weight * Vec3.norm y.Area * force[k] * functions[3 * a]

    sums

/// The stress on a crack at the site of each function of an element.
let private atSites (medium: Medium) (space: Space) (loading: Loading) (index: int) : float[] =
    let element, c = space.Elements[index], medium.Axes.Length
    let values = Array.zeroCreate (c * element.Displacement.Count)

    for link in element.Links do
        let spot = space.Spots[link.Node] |> Array.find (fun spot -> spot.Element = index)
        let normal = Vec3.unit (Element.at element spot.U spot.V).Area
        let load = Loading.disturbance loading index (truePosition element spot.U spot.V) normal
        (Medium.toComponents medium load).CopyTo(values, c * link.Function)

    values

let private loads (medium: Medium) (space: Space) (loading: Loading) (held: int -> int -> float[][]) : float[][] =
    let tables = Dictionary<Basis, (Sample * float[])[] * float[][]>()

    let table (element: Element) (basis: Basis) =
        if not (tables.ContainsKey basis) then
            let samples = sampled basis (Element.rule element (element.Displacement.Degree + 8))
            let mass (a: int) (b: int) = samples |> Array.sumBy (fun (s, f) -> s.Weight * f[3 * a] * f[3 * b])

            let matrix =
                if element.Cell.Owner.IsOnFace then
                    Array.init basis.Count (mass >> Array.init basis.Count)
                else
                    [||]

            tables[basis] <-
                samples,
                (if matrix.Length > 0 then
                     Small.identity basis.Count |> Array.map (Small.solve matrix)
                 else
                     matrix)

        tables[basis]

    space.Elements
    |> Array.mapi (fun index element ->
        let onFace = element.Cell.Owner.IsOnFace
        let basis = if onFace then element.Traction else element.Displacement

        if loading.Cells[index].Traction.IsNone && loading.Ambient.IsNone then
            Array.zeroCreate (medium.Axes.Length * basis.Count)
        elif space.IsCollocated && not onFace then
            atSites medium space loading index
        else
            let plain, inverseMass = table element basis

            let samples =
                Loading.roughRule loading index element.Cell (element.Displacement.Degree + 3) (truePosition element)
                |> Option.fold (fun _ rule -> sampled basis rule) plain

            work medium element samples (fun x n ->
                Loading.disturbance loading index x n |> Medium.toComponents medium)
            |> Array.map (fun sums -> if onFace then inverseMass |> Array.map (Small.dot sums) else sums)
            |> Array.transpose
            |> Array.mapi (fun a -> if onFace then Small.reject (held index a) else id)
            |> Array.concat)

/// The conditions at the node of a function.
let private atNode (loading: Loading) (index: int) (element: Element) (basis: Basis) (a: int) : CellLoading =
    Loading.turned element.Cell basis.Steps[fst basis.Lattice[a]] loading.Cells[index]

let private freedoms (medium: Medium) (space: Space) (loading: Loading) : Freedom[] =
    let c = medium.Axes.Length
    let holds = space.Nodes |> Array.map (fun _ -> [])

    for index in 0 .. space.Elements.Length - 1 do
        let element = space.Elements[index]

        for link in element.Links do
            holds[link.Node] <-
                holds[link.Node]
                @ List.ofArray (atNode loading index element element.Displacement link.Function).Holds

    let values =
        Array.map2 (fun (point: Vec3) -> List.map (fun (hold: Hold) -> hold, hold.Value point)) space.Nodes holds

    let largest = values |> Array.fold (List.fold (fun most (_, value) -> max most (abs value))) 0.0
    let free = { Given = Array.zeroCreate c; Free = Small.identity c; Follows = None }

    let freedom (point: Vec3) (given: (Hold * float) list) =
        let impose (directions: float[][], sum: float[]) (hold: Hold, value: float) =
            let missing = value - Small.dot sum hold.Direction

            match Small.extend 1e-3 directions [| hold.Direction |] with
            | [| fresh |] ->
                Array.append directions [| fresh |],
                Small.addScaled sum (missing / Small.dot fresh hold.Direction) fresh
            | _ when abs missing > 1e-3 * largest ->
                Fail.refuse
                    (Picking.path hold.Condition [])
                    ($"Two conditions give different displacements at {Vec3.describe space.Mesh.Dimension point}, which would tear the body. "
                     + "Make them agree where they meet.")
            | _ -> directions, sum

        let directions, sum = List.fold impose ([||], free.Given) given
        let undisturbed = Medium.toComponents medium (fst (Loading.ambient loading point))
        let along = Small.addScaled undisturbed -1.0 (Small.reject directions undisturbed)

        {
            Given = Small.addScaled sum -1.0 along
            Free = Small.extend 0.3 directions free.Free
            Follows = None
        }

    Array.map2 (fun point given -> if List.isEmpty given then free else freedom point given) space.Nodes values

/// Takes the jump of the potential off the permeable cracks. At a mouth, the jump is the difference of two nodes.
let private sealUp (space: Space) (loading: Loading) (given: Freedom[]) : Freedom[] =
    let nodes = Array.copy given
    let isFree (node: int) = given[node].Free |> Array.exists (fun direction -> direction[2] <> 0.0)

    let bind (node: int) (leader: int option) =
        nodes[node] <-
            { given[node] with
                Free = given[node].Free |> Array.filter (fun own -> own[2] = 0.0)
                Follows = leader
            }

    for index, element in Array.indexed space.Elements do
        if
            loading.Permeable[index]
            && not (space.Mesh.Mirrors |> Array.exists (fun mirror -> Unfolding.liesIn mirror element.Cell))
        then
            for _, links in element.Links |> Array.groupBy _.Function do
                match links |> Array.map _.Node with
                | [| _; _ |] as pair ->
                    // A reflection exchanges the two, and an image must choose as its original does.
                    let turns = (Mirror.among space.Mesh.Mirrors (Mesh.image space.Mesh index).Reflection).Length % 2
                    let first, second = pair[turns], pair[1 - turns]

                    if isFree second then
                        bind second (Some first)
                    elif isFree first then
                        bind first (Some second)
                | own -> bind own[0] None

    nodes

/// Refuses displacements that differ where their elements meet, which the nodes of a continuous space show.
let requireUntorn (medium: Medium) (space: Space) (loading: Loading) : unit = freedoms medium space loading |> ignore

/// Tractions are projected element by element, which keeps their resultant. Displacements are interpolated.
/// With an ambient field, both are those of the disturbance.
let boundaryData (medium: Medium) (space: Space) (loading: Loading) : BoundaryData =
    let held =
        (space.Mesh.Cells, loading.Cells)
        ||> Array.map2 (fun cell own ->
            if (Mesh.bond space.Mesh cell).IsBonded then
                Small.identity medium.Axes.Length
            else
                Loading.held own)

    let heldAt (index: int) (a: int) =
        if Array.exists _.Turns loading.Cells[index].Holds then
            Loading.held (atNode loading index space.Elements[index] space.Elements[index].Traction a)
        else
            held[index]

    {
        Held = held
        HeldAt = heldAt
        Nodes = freedoms medium space loading |> sealUp space loading
        Loads = loads medium space loading heldAt
    }

/// Flat cracks as linear triangles, with the traction equation at their vertices. Round a vertex the jump is one
/// polynomial, whose hypersingular integral has a limit (Gray, Martha and Ingraffea 1990).
module internal Bem.Core.LinearPatch

open System.Collections.Generic

/// A mesh whose cracks are cut into triangles.
[<NoEquality; NoComparison>]
type Triangulation =
    {
        Mesh: Mesh
        /// For each cell that was cut, the places of its vertices in the coordinates of its element, and their numbers.
        Lattices: Map<int, ((float * float) * int)[]>
        /// The vertices on the fronts.
        Closed: Set<int>
    }

/// Cuts each cell of a crack `cuts` times each way, with the rows of the ring crowded towards the front. Faces come first.
let triangulate (cuts: int) (mesh: Mesh) : Triangulation =
    let numbering, numbers = Numbering.after mesh.Cells, Dictionary<(int * int) list, int * Vec3>()

    let vertex (cell: Cell) (u: float, v: float) =
        let i, j = int (round (u * float cuts)), int (round (v * float cuts))

        let shares =
            if cell.Shape = Triangle then
                [ cuts - i - j; i; j ] |> List.map ((*) cuts)
            else
                [ (cuts - i) * (cuts - j); i * (cuts - j); i * j; (cuts - i) * j ]

        let key =
            List.zip (List.ofArray cell.Vertices) shares
            |> List.filter (fun (_, share) -> share > 0)
            |> List.sort

        if not (numbers.ContainsKey key) then
            numbers[key] <- numbering.Take 1, cell.Map (if cell.AtFront then u * u else u) v

        numbers[key]

    let cut (index: int, cell: Cell) =
        let places, triangles = Chip.lattice cell.Shape cuts
        let vertices, points = places |> Array.map (vertex cell) |> Array.unzip

        let flat (corners: int[]) =
            Cell.create
                Triangle
                cell.Owner
                (Array.map (Array.get vertices) corners)
                (Cell.blend (Array.map (Array.get points) corners) (fun _ -> None))

        (index, Array.zip places vertices), Array.map flat triangles

    let lattices, triangles =
        Array.indexed mesh.Cells |> Array.filter (snd >> _.Owner.IsOnCrack) |> Array.map cut |> Array.unzip

    {
        Mesh =
            { mesh with
                Cells = Array.append (mesh.Cells |> Array.filter _.Owner.IsOnFace) (Array.concat triangles)
            }
        Lattices = Map lattices
        Closed =
            set
                [
                    for index, lattice in lattices do
                        for (u, _), own in lattice do
                            if u = 0.0 && mesh.Cells[index].AtFront then
                                own
                ]
    }

/// The nodes of the cracks are shared, but for those on a front, where there is no jump.
let space (order: int) (isContinuous: int -> bool) (cut: Triangulation) : Space =
    let plain =
        Space.graded (cut.Mesh.Cells |> Array.map (fun cell -> if cell.Owner.IsOnCrack then 1 else order)) cut.Mesh

    let sharing = Sites.sharing (isContinuous, false) plain

    for element in plain.Elements |> Array.filter _.Cell.Owner.IsOnCrack do
        for link in element.Links do
            sharing[link.Node] <-
                if cut.Closed.Contains element.Cell.Vertices[link.Function] then
                    Sites.Sharing.Dropped
                else
                    Sites.Sharing.Shared

    Sites.create false sharing plain

/// The powers of the two coordinates in the polynomial, but for its constant.
let private powers: (int * int)[] = [| 1, 0; 0, 1; 2, 0; 1, 1; 0, 2 |]

/// The finite parts of the kernel times 1 and the powers over the triangles round a point, each given by its far edge.
/// Along a ray they are in closed form. What diverges cancels over the full turn.
let limits (medium: Medium) (normal: Vec3) (local: Vec3 -> float * float) (edges: (Vec3 * Vec3)[]) : float[][] =
    let sums = Array.init (powers.Length + 1) (fun _ -> Array.zeroCreate 9)
    let size = edges |> Array.averageBy (fst >> Vec3.norm)

    for start, finish in edges do
        let rule, area = FinitePart.fan 8 1 start finish, Vec3.norm (Vec3.cross start finish)
        let ends = rule.Points |> Array.map (Vec3.lerp start finish)

        let kernels =
            ends
            |> Array.map (fun point -> point, normal)
            |> Influences.at (medium.Influences, 3) Equation.Traction (Vec3.Zero, normal)

        for q, point in Array.indexed ends do
            let x, y = local point

            for m, (i, j) in Array.indexed (Array.append [| 0, 0 |] powers) do
                let radial = if i + j = 1 then log (Vec3.norm point / size) else 1.0 / float (i + j - 1)
                Vectors.add (sums[m], 0, area * rule.Weights[q] * radial * pown x i * pown y j, kernels, 18 * q, 9)

    sums

/// For each node of a crack, the blocks that its own triangles add for the nodes round it. The polynomial passes through
/// the node, and fits its neighbours by least squares. Theirs count a little, and settle what is left open.
let patches (medium: Medium) (space: Space) : int -> (int * float[])[] =
    let nodeOf, around = Dictionary<int, int>(), Dictionary<int, (int * Vec3) list>()

    for element in space.Elements |> Array.filter _.Cell.Owner.IsOnCrack do
        let corners = Array.zip element.Cell.Vertices (Cell.corners element.Cell)

        for link in element.Links do
            nodeOf[element.Cell.Vertices[link.Function]] <- link.Node

        for i in 0..2 do
            around[fst corners[i]] <-
                corners[(i + 1) % 3] :: corners[(i + 2) % 3] :: around.GetValueOrDefault(fst corners[i], [])

    fun node ->
        let spot, centre = space.Spots[node][0], space.Nodes[node]
        let cell = space.Elements[spot.Element].Cell

        let vertex, normal =
            cell.Vertices[spot.Function], Vec3.unit (Element.at space.Elements[spot.Element] 0.0 0.0).Area

        let near = List.distinctBy fst around[vertex]

        let stencil =
            near @ List.collect (fun (own, _) -> around[own]) near
            |> List.distinctBy fst
            |> List.filter (fst >> (<>) vertex)
            |> Array.ofList

        // In these coordinates the neighbours lie round a circle, however slender the triangles are.
        let first = near |> List.map (fun (_, point) -> point - centre) |> List.maxBy Vec3.norm |> Vec3.unit
        let spans = [| first; Vec3.cross normal first |]

        let axes =
            spans
            |> Array.map (fun axis ->
                axis / (near |> List.averageBy (fun (_, point) -> abs (Vec3.dot (point - centre) axis))))

        let local (offset: Vec3) = Vec3.dot offset axes[0], Vec3.dot offset axes[1]
        let weights = stencil |> Array.mapi (fun i _ -> if i < near.Length then 1.0 else 1e-2)

        let columns =
            powers
            |> Array.map (fun (i, j) ->
                (stencil, weights)
                ||> Array.map2 (fun (_, point) weight ->
                    let x, y = local (point - centre) in weight * pown x i * pown y j))

        let edges =
            around[vertex]
            |> List.chunkBySize 2
            |> List.map (fun ends -> snd ends[0] - centre, snd ends[1] - centre)

        let integrals = limits medium normal local (Array.ofList edges)

        let blocks =
            (Small.identity stencil.Length, weights)
            ||> Array.map2 (fun unit weight ->
                Array.fold2
                    Small.addScaled
                    (Array.zeroCreate 9)
                    (Small.fit columns (Vectors.scaled weight unit))
                    integrals[1..])

        [|
            node, blocks |> Array.fold (fun rest own -> Small.addScaled rest -1.0 own) integrals[0]
            for (other, _), own in Array.zip stencil blocks do
                if nodeOf.ContainsKey other then
                    nodeOf[other], own
        |]

/// The field on the elements of the mesh before it was cut, fitted to the vertices in each. At a front this correlates
/// the jump with the square root. The first row there has the largest error, and so has little weight.
let correlate (cut: Triangulation) (coarse: Space) (fine: Potential) : Potential =
    let jumps = Dictionary<int, float[]>()

    for element, values in Array.zip fine.Space.Elements fine.Densities.Displacements do
        if element.Cell.Owner.IsOnCrack then
            element.Cell.Vertices |> Array.iteri (fun a vertex -> jumps[vertex] <- Array.sub values (3 * a) 3)

    let fit (index: int) (element: Element) =
        let lattice = cut.Lattices[index]
        let weights = lattice |> Array.map (fun ((u, _), _) -> if element.Cell.AtFront then u * u else 1.0)
        let values = lattice |> Array.map (fun ((u, v), _) -> Basis.evaluate element.Displacement u v)

        let columns =
            Array.init element.Displacement.Count (fun a ->
                values |> Array.map (fun own -> own[3 * a]) |> Vectors.times weights)

        Array.init 3 (fun k ->
            lattice
            |> Array.map (fun (_, vertex) -> jumps[vertex][k])
            |> Vectors.times weights
            |> Small.fit columns)
        |> Array.transpose
        |> Array.concat

    let faces =
        coarse.Elements
        |> Array.scan (fun count element -> count + (if element.Cell.Owner.IsOnFace then 1 else 0)) 0

    let each (onCrack: int -> Element -> float[]) (onFaces: float[][]) =
        coarse.Elements
        |> Array.mapi (fun index element ->
            if element.Cell.Owner.IsOnCrack then onCrack index element else onFaces[faces[index]])

    { fine with
        Space = coarse
        Patches = (Scene.create fine.Medium (exp -fine.Tolerance.Exponent) coarse).Patches
        Densities =
            {
                Displacements = each fit fine.Densities.Displacements
                Tractions =
                    each (fun _ element -> Array.zeroCreate (3 * element.Traction.Count)) fine.Densities.Tractions
            }
    }

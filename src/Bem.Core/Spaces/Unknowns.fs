namespace Bem.Core

/// The displacement of a node is `Given` plus any sum of the `Free` directions. Vectors hold components.
[<NoEquality; NoComparison>]
type internal Freedom =
    {
        Given: float[]
        Free: float[][]
        /// The node whose potential it has, across the mouth of a permeable crack.
        Follows: int option
    }

/// What is prescribed on the elements of a space.
[<NoEquality; NoComparison>]
type internal BoundaryData =
    {
        /// For each element, the orthonormal directions in which its displacement is given.
        Held: float[][][]
        /// The same at the node of a traction function of an element, for directions that turn with it.
        HeldAt: int -> int -> float[][]
        Nodes: Freedom[]
        /// For each element, entry c a + k is the given coefficient of traction function a in component k.
        /// On a crack it is the work of the stress on its faces against displacement function a, or for collocation
        /// that stress at the site of the function.
        Loads: float[][]
    }

/// A share of a coefficient of an element: Factor times an unknown. A given value is the factor of the unknown after the last,
/// which stands for the number 1.
[<Struct>]
type internal Slot = { Function: int; Component: int; Unknown: int; Factor: float }

/// The numbering of the unknowns, tractions first. Coefficients that are given as zero have no slot. Mirror images share
/// the unknowns of their originals.
[<NoEquality; NoComparison>]
type internal Unknowns =
    {
        Components: int
        Count: int
        Tractions: int
        /// The first unknown of each node. It has one for each direction in `Free`.
        OfNode: int[]
        /// The free directions that symmetry leaves each node. An image has none of its own.
        Free: float[][][]
        DisplacementSlots: Slot[][]
        TractionSlots: Slot[][]
    }

/// A solved boundary: for each element, entry c a + k is the coefficient of its function a in component k.
[<NoEquality; NoComparison>]
type internal Densities = { Displacements: float[][]; Tractions: float[][] }

module internal Unknowns =
    /// The components are those along `axes`.
    let number (axes: int[]) (space: Space) (data: BoundaryData) : Unknowns =
        let components, mesh = axes.Length, space.Mesh
        let ties = Ties.nodes space

        let free =
            (ties, data.Nodes)
            ||> Array.map2 (fun tie node ->
                match tie with
                | Tie.Own lost -> Ties.restrict axes lost node.Free
                | Tie.Image _ -> [||])

        let reflected (reflection: int) (directions: float[][]) =
            directions |> Array.map (Mirror.components axes (Mirror.among mesh.Mirrors reflection))

        let starts =
            Array.init (Mesh.originals mesh) (fun index ->
                space.Elements[index].Traction.Count * data.Held[index].Length)
            |> Array.scan (+) 0

        let ofNode = free |> Array.scan (fun next own -> next + own.Length) (Array.last starts)
        let count = Array.last ofNode

        let slots (a: int) (sign: float) (given: float[]) (first: int) (directions: float[][]) =
            let found = ResizeArray()

            for d in 0 .. directions.Length do
                let vector, unknown = if d < directions.Length then directions[d], first + d else given, count

                for k in 0 .. components - 1 do
                    if vector[k] <> 0.0 then
                        found.Add { Function = a; Component = k; Unknown = unknown; Factor = sign * vector[k] }

            found.ToArray()

        let shares =
            ties
            |> Array.mapi (fun node tie ->
                match tie with
                | Tie.Own _ -> ofNode[node], free[node]
                | Tie.Image(source, reflection) -> ofNode[source], reflected reflection free[source])

        let displacementSlots (element: Element) =
            element.Links
            |> Array.collect (fun link ->
                let ofNode (node: int) = shares[node] ||> slots link.Function link.Weight data.Nodes[node].Given

                match data.Nodes[link.Node].Follows with
                | Some other ->
                    Array.append (ofNode link.Node) (ofNode other |> Array.filter (fun slot -> slot.Component = 2))
                | None -> ofNode link.Node)

        let tractionSlots (index: int) (element: Element) =
            let image, basis = Mesh.image mesh index, element.Traction

            let source (a: int) =
                System.Array.IndexOf(
                    basis.Lattice,
                    Unfolding.origin element.Cell image.Reflection basis.Degree basis.Lattice[a]
                )

            Array.init (if element.Cell.Owner.IsOnFace then element.Traction.Count else 0) (fun a ->
                let held = reflected image.Reflection (data.HeldAt image.Original (source a))

                slots
                    a
                    1.0
                    (Array.sub data.Loads[index] (components * a) components)
                    (starts[image.Original] + source a * held.Length)
                    held)
            |> Array.concat

        {
            Components = components
            Count = count
            Tractions = Array.last starts
            OfNode = ofNode
            Free = free
            DisplacementSlots = Array.map displacementSlots space.Elements
            TractionSlots = Array.mapi tractionSlots space.Elements
        }

    let hasGiven (unknowns: Unknowns) (element: int) : bool =
        Array.append unknowns.DisplacementSlots[element] unknowns.TractionSlots[element]
        |> Array.exists (fun slot -> slot.Unknown >= unknowns.Count)

    /// Whether two numberings on one space differ in their given values alone, and so have the same matrix.
    let shareMatrix (first: Unknowns) (second: Unknowns) : bool =
        let free (unknowns: Unknowns) =
            Array.append unknowns.DisplacementSlots unknowns.TractionSlots
            |> Array.map (Array.filter (fun slot -> slot.Unknown < unknowns.Count))

        free first = free second

    /// The coefficients of every element, from the values of the unknowns and a factor on all that is given.
    let densities (space: Space) (unknowns: Unknowns) (given: float) (values: float[]) : Densities =
        let gather (basis: Basis) (slots: Slot[]) =
            let local = Array.zeroCreate (unknowns.Components * basis.Count)

            for slot in slots do
                let entry = unknowns.Components * slot.Function + slot.Component
                let value = if slot.Unknown < unknowns.Count then values[slot.Unknown] else given
                local[entry] <- local[entry] + slot.Factor * value

            local

        {
            Displacements =
                Array.map2 (fun element -> gather element.Displacement) space.Elements unknowns.DisplacementSlots
            Tractions = Array.map2 (fun element -> gather element.Traction) space.Elements unknowns.TractionSlots
        }

module internal Densities =
    /// The components of a density from its coefficients and the output of Basis.evaluate.
    /// `derivative` is 0 for the value, 1 for the derivative in u and 2 for that in v.
    let combine (components: int) (coefficients: float[]) (functions: float[]) (derivative: int) : float[] =
        let sum = Array.zeroCreate components

        for k in 0 .. components - 1 do
            let mutable own = 0.0

            for a in 0 .. functions.Length / 3 - 1 do
                own <- own + functions[3 * a + derivative] * coefficients[components * a + k]

            sum[k] <- own

        sum

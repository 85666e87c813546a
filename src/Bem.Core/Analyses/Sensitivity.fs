/// What each element of the faces adds to the error of K. That error is the energy product of two others: of the
/// solution, and of the weight function, which is the response to a load on the front (Becker and Rannacher 2001).
module internal Bem.Core.Sensitivity

open System

/// A front is loaded in this many arcs, one mode at a time.
let arcs: int = 3

/// Each arc with each mode.
let parts: (int * (Intensity -> float))[] = Array.allPairs [| 0 .. arcs - 1 |] [| _.I; _.II; _.III |]

/// The load whose work is the mean of one mode of K over one arc of each front, in units of that front's scale.
let frontLoad
    (potential: Potential)
    (unknowns: Unknowns)
    (fronts: (CrackFront * float)[])
    (arc: int, mode: Intensity -> float)
    : float[] =
    let load = Array.zeroCreate unknowns.Count

    for front, scale in fronts |> Array.filter (fun (own, scale) -> own.Elements.Length > 0 && scale > 0.0) do
        for indices in Array.splitInto arcs front.Elements |> Array.tryItem arc |> Option.toList do
            let length (index: int) =
                let cell = potential.Space.Elements[index].Cell
                Vec3.distance (cell.Map 0.0 0.0) (cell.Map 0.0 1.0)

            let total = Array.sumBy length indices

            for index in indices do
                let element = potential.Space.Elements[index]

                for s in Reference.rule Segment Reference.whole element.Displacement.Degree 1 do
                    let frame, stretch = CrackFront.frame element s.U
                    let functions = Basis.evaluate element.Displacement 0.0 s.U
                    let weight = s.Weight * length index / (total * scale * stretch)

                    for slot in unknowns.DisplacementSlots[index] do
                        if slot.Unknown < unknowns.Count then
                            let k = potential.Medium.Intensity frame (Vec3.axis potential.Medium.Axes[slot.Component])

                            load[slot.Unknown] <-
                                load[slot.Unknown] + weight * slot.Factor * functions[3 * slot.Function + 1] * mode k

    load

/// The root mean square of what the orthonormal `fits` leave of vectors.
let private misfit (fits: float[][]) (vectors: Vec3[]) : float =
    let squares (axis: int) =
        let rest = Small.reject fits (vectors |> Array.map (fun vector -> vector[axis]))
        Small.dot rest rest

    sqrt (List.sumBy squares [ 0; 1; 2 ] / float vectors.Length)

/// Orthonormal values of the polynomials below a degree at some places.
let private polynomials (degree: int) (places: (float * float)[]) : float[][] =
    [|
        for i in 0 .. degree - 1 do
            for j in 0 .. degree - 1 - i -> places |> Array.map (fun (u, v) -> pown u i * pown v j)
    |]
    |> Small.extend 1e-9 [||]

/// Takes the nearest rigid motion off displacements at some points.
let private deformation (points: Vec3[]) : Vec3[] -> Vec3[] =
    let flat (vectors: Vec3[]) = vectors |> Array.collect (fun v -> [| v.X; v.Y; v.Z |])

    let rigid =
        RigidMotion.unheld Solid3D points [||]
        |> Array.map (fun motion -> flat (Array.map (RigidMotion.at motion) points))
        |> Small.extend 1e-9 [||]

    fun vectors ->
        let rest = Small.reject rigid (flat vectors)
        Array.init vectors.Length (fun i -> Vec3.create rest[3 * i] rest[3 * i + 1] rest[3 * i + 2])

/// The share of its highest terms that the error of a field is taken to be.
let private decay: float = 0.25

/// Values at the corners show only a part of the error of a linear element. With these two factors, the shares of the
/// elements that are left coarse exceed what raising their order changes, in blocks, plates and bars.
let private hidden: float = 3.5

/// The error of the displacement on a linear element: from how far it and its neighbours are from a uniform strain,
/// and, where it is curved, from how far it must be from that.
let private linearDefect (space: Space) (patch: int[]) (index: int) : Potential -> float =
    let element = space.Elements[index]

    let places =
        patch |> Array.collect (fun other -> Reference.corners Triangle |> Array.map (fun at -> other, at))

    let points = places |> Array.map (fun (other, (u, v)) -> space.Elements[other].Cell.Map u v)
    let extent = Vec3.extent points

    let affine =
        [|
            yield Array.create points.Length 1.0
            for axis in 0..2 -> points |> Array.map (fun point -> (point - element.Origin)[axis] / extent)
        |]
        |> Small.extend (0.03 * sqrt (float points.Length)) [||]

    let deform = deformation points
    let ratio, bulge = Cell.size element.Cell / extent, Element.bulge element

    fun field ->
        let at (other: int) (u: float, v: float) = Medium.toVector field.Medium (Potential.density field other u v)

        let values = places |> Array.map (fun (other, place) -> at other place)

        hidden * pown ratio 2 * misfit affine (deform values)
        + bulge * Vec3.extent (Reference.corners Triangle |> Array.map (at index))

/// The error of a field on an element, as a displacement. `stiffness` turns that of the traction into one.
let private defect (space: Space) (stiffness: float) (patch: Lazy<int[]>) (index: int) : Potential -> float =
    let element = space.Elements[index]
    let order = element.Displacement.Degree
    let places = Basis.nodes element.Cell.Shape element.Displacement

    let sample (value: Potential -> int -> float -> float -> float[]) (field: Potential) =
        places |> Array.map (fun (u, v) -> Medium.toVector field.Medium (value field index u v))

    let ofDisplacement =
        if order = 1 then
            linearDefect space patch.Value index
        else
            let fits = polynomials order places
            let deform = deformation (places |> Array.map (fun (u, v) -> (Element.at element u v).Position))
            sample Potential.density >> deform >> misfit fits >> (*) decay

    let fits = polynomials (order - 1) places
    let compliance = decay * Cell.size element.Cell / (Math.PI * float order * stiffness)

    fun field ->
        if Array.forall ((=) 0.0) field.Densities.Tractions[index] then
            ofDisplacement field
        else
            ofDisplacement field + compliance * misfit fits (sample Potential.traction field)

/// For each element, the relative error of K that it may cause; zero on cracks. An original answers for its
/// mirror images. `responses` are the unknowns under the load of each of the `parts`.
let shares (machine: Machine) (potential: Potential) (unknowns: Unknowns) (responses: float[][]) : float[] =
    let space = potential.Space

    let weights =
        responses
        |> Array.map (fun values -> { potential with Densities = Unknowns.densities space unknowns 0.0 values })

    let stiffness = Sym3.largest (potential.Medium.Stress [| Vec3.axis 0; Vec3.Zero; Vec3.Zero |])
    let neighbours, orbits = Space.neighbours space, Mesh.orbits space.Mesh

    // The two sides of a mouth share vertices, but no nodes.
    let patch (index: int) =
        let nodes = space.Elements[index].Links |> Array.map _.Node

        neighbours[index]
        |> Array.filter (fun other ->
            space.Elements[other].Cell.Owner.IsOnFace
            && space.Elements[other].Links |> Array.exists (fun link -> Array.contains link.Node nodes))

    [| 0 .. space.Elements.Length - 1 |]
    |> Machine.map machine (fun index ->
        let element = space.Elements[index]

        if element.Cell.Owner.IsOnCrack || element.Cell.Shape.IsQuadrilateral || index >= orbits.Length then
            0.0
        else
            let error = defect space stiffness (lazy (patch index)) index

            // A wave of amplitude d and of p half periods over a length h has an energy of about stiffness p h d^2.
            stiffness
            * float orbits[index].Length
            * float element.Displacement.Degree
            * Cell.size element.Cell
            * error potential
            * (weights |> Array.map error |> Array.max))

/// Spaces for collocation. They have the functions of a continuous space, and one site for each node. A node is shared
/// by the elements round it and is its own site; or each of them has a copy, with its site inside. So an element is
/// continuous, discontinuous, or discontinuous along some edges alone.
module internal Bem.Core.Sites

open System.Collections.Generic

/// What becomes of a node of the continuous space.
[<RequireQualifiedAccess>]
type Sharing =
    | Shared
    | Split
    /// Its functions are left out.
    | Dropped

/// The site of a copy, from its place on the lattice. Sites are Gauss points, on a triangle in the blend of Isaac (2020),
/// and under the weight of the square root at a front.
let private inside (cell: Cell) (degree: int) (i: int, j: int) : float * float =
    let gauss = (Gauss.legendre (degree + 1)).Points
    let v = if cell.Shape.IsSegment then 0.0 else gauss[j]

    if cell.Shape = Triangle then
        let sum = gauss[i] + gauss[j] + gauss[degree - i - j]
        gauss[i] / sum, gauss[j] / sum
    elif cell.AtFront then
        2.0 * (Gauss.legendre (2 * degree + 1)).Points[degree + i] - 1.0, v
    else
        gauss[i], v

/// The functions of a crack are those of the square root, or if it `isPlain` polynomials up to the tip, with evenly
/// spaced sites.
let create (isPlain: bool) (sharing: Sharing[]) (space: Space) : Space =
    let roots = Dictionary<CellShape * int, Basis>()
    let numbers = Dictionary<int, int>()
    let nodes, spots = ResizeArray<Vec3>(), ResizeArray<Spot[]>()

    let relink (index: int) (element: Element) =
        let cell, degree = element.Cell, element.Displacement.Degree

        if cell.AtFront && not (roots.ContainsKey(cell.Shape, degree)) then
            roots[(cell.Shape, degree)] <- (if isPlain then Basis.squared else Basis.squareRoot) cell.Shape degree

        let basis = if cell.AtFront then roots[(cell.Shape, degree)] else element.Displacement

        let add (place: float * float) (own: Spot[]) =
            nodes.Add(place ||> cell.Map)
            spots.Add own
            nodes.Count - 1

        let link (f: int) (u: float, v: float) =
            let spot (u: float, v: float) = { Element = index; Function = f; U = u; V = v }
            let even = (float (fst basis.Lattice[f]) + 0.5) / float (degree + 1)

            match element.Links |> Array.filter (fun link -> link.Function = f) with
            | [| old |] when sharing[old.Node].IsDropped -> None
            | [| old |] when sharing[old.Node].IsShared ->
                if not (numbers.ContainsKey old.Node) then
                    numbers[old.Node] <- add (u, v) [||]

                spots[numbers[old.Node]] <- Array.append spots[numbers[old.Node]] [| spot (u, v) |]
                Some numbers[old.Node]
            | _ when isPlain && cell.Owner.IsOnCrack ->
                Some(add (u, v) [| spot ((if cell.AtFront then sqrt even else even), 0.0) |])
            | _ -> Some(add (u, v) [| spot (inside cell degree basis.Lattice[f]) |])
            |> Option.map (fun node -> { Function = f; Node = node; Weight = if cell.Reversed then -1.0 else 1.0 })

        { element with
            Displacement = basis
            Traction = if cell.Owner.IsOnFace then basis else element.Traction
            Links = Basis.nodes cell.Shape basis |> Array.mapi link |> Array.choose id
        }

    let elements = Array.mapi relink space.Elements
    { space with Elements = elements; Nodes = nodes.ToArray(); Spots = spots.ToArray() }

/// Shares the nodes that only faces with `isContinuous` have. The traction equation needs a smooth field at its site, and
/// so does a traction that is unknown; at a mouth the boundary has two displacements. Cracks share their nodes
/// only if they are `joined`.
let sharing (isContinuous: int -> bool, joined: bool) (space: Space) : Sharing[] =
    let found = Array.create space.Nodes.Length Sharing.Shared
    let onCracks = HashSet(space.Mesh.Cells |> Array.filter _.Owner.IsOnCrack |> Array.collect _.Vertices)

    for index, element in Array.indexed space.Elements do
        let cell = element.Cell
        let places = Basis.nodes cell.Shape element.Displacement

        let isOnCrack (f: int) =
            Reference.corners cell.Shape
            |> Array.tryFindIndex ((=) places[f])
            |> Option.exists (fun corner -> onCracks.Contains cell.Vertices[corner])

        for link in element.Links do
            if
                (if cell.Owner.IsOnCrack then
                     not joined
                 else
                     not (isContinuous index) || isOnCrack link.Function)
            then
                found[link.Node] <- Sharing.Split

    found

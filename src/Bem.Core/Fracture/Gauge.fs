namespace Bem.Core

/// A point of a front on an interface. It stays where it is from one solve to the next.
[<NoEquality; NoComparison>]
type internal Post =
    {
        Position: Vec3
        Frame: FrontFrame
        Flag: string option
        /// The bodies on the side of e2 and on the other.
        Sides: int * int
        Law: Bimaterial
        /// The length of the element at a tip, or the width of the ring at a front, on the mesh that it was found on.
        Width: float
    }

/// A tip, or a front, of a crack on an interface.
[<NoEquality; NoComparison>]
type internal InterfaceFront = { Crack: string; Posts: Post[]; IsClosed: bool; Reference: float }

/// A place on a face of a crack, with what its displacement adds to K.
[<NoEquality; NoComparison>]
type internal Tap = { Body: int; Foot: Foot; Weight: float[][] }

/// K on an interface. Its elements are plain, and shrink geometrically towards the front. The jump is read where they follow it
/// well, divided by that of a unit K, and extrapolated to the front.
module internal Gauge =
    /// The sides of the cells of a body at which a crack meets the bond to a body of a higher number, each as its cell
    /// with u running away from that side.
    let private brinks (mouths: Vec3[]) (body: int) (mesh: Mesh) : (string * int * Cell * Cell)[] =
        let cells = (Mesh.part mesh).Cells

        let bonded =
            cells
            |> Array.filter (fun cell -> (Mesh.bond mesh cell).IsBonded)
            |> Array.collect (fun cell -> cell.Vertices |> Array.map (fun v -> v, cell))
            |> Array.groupBy fst
            |> Map

        // A crack that goes on into either body has no tip here.
        let goesOn (cell: Cell) =
            mouths |> Array.exists (fun mouth -> Vec3.distance mouth (cell.Map 0.0 0.0) < 0.5 * Cell.size cell)

        [|
            for cell in cells do
                match Mesh.bond mesh cell with
                | Bond.Parted(other, name) when not cell.Shape.IsTriangle ->
                    for own in [ cell; Skin.flip cell ] do
                        let ends =
                            if own.Shape.IsSegment then [ own.Vertices[0] ] else [ own.Vertices[0]; own.Vertices[3] ]

                        if
                            other > body
                            && List.forall bonded.ContainsKey ends
                            && not (own.Shape.IsSegment && goesOn own)
                        then
                            name, other, own, snd bonded[ends.Head].[0]
                | _ -> ()
        |]

    /// The posts of a 3D front, from its cells in order. Those within the reach of a corner or of the boundary are flagged.
    let private along
        (mesh: Mesh, innermost: float)
        (normal: Vec3)
        (isClosed: bool)
        (cells: Cell[])
        : (Vec3 * FrontFrame * string option * float)[] =
        let ends = if isClosed then [] else [ cells[0].Vertices[3]; (Array.last cells).Vertices[0] ]

        let zones =
            [|
                for cell in cells do
                    for corner, v in [ 3, 1.0; 0, 0.0 ] do
                        for reach in mesh.Corners.TryFind cell.Vertices[corner] |> Option.toList ->
                            cell.Map 0.0 v,
                            reach,
                            (if List.contains cell.Vertices[corner] ends then "surface" else "corner")
            |]

        [|
            for cell in cells do
                for v in [ 5.0 / 6.0; 0.5; 1.0 / 6.0 ] do
                    let place, (inward, tangent) = cell.Map 0.0 v, Cell.tangents cell 0.0 v
                    let across = Vec3.unit (Vec3.cross normal tangent)
                    let ahead = if Vec3.dot across inward > 0.0 then -across else across

                    place,
                    { E1 = ahead; E2 = normal; E3 = Vec3.cross ahead normal },
                    zones
                    |> Array.tryPick (fun (corner, reach, name) ->
                        if Vec3.distance corner place <= reach then Some name else None),
                    -(Vec3.dot inward ahead) / innermost
        |]

    /// The fronts of the cracks on the interfaces of the coarsest meshes.
    let fronts (moduli: Moduli[]) (debonds: Debond[]) (density: Density, meshes: Mesh[]) : InterfaceFront[] =
        /// The length of a plane crack, and the least width of a solid one across its fronts.
        let reference (name: string, edges: Cell[]) =
            let points =
                meshes
                |> Array.collect (fun mesh ->
                    mesh.Cells
                    |> Array.filter (fun cell ->
                        match Mesh.bond mesh cell with
                        | Bond.Parted(_, own) -> own = name
                        | _ -> false))
                |> Array.collect (fun cell ->
                    Array.append
                        (Cell.corners cell)
                        (if cell.Shape.IsSegment then [||] else [| cell.Map 0.0 0.5; cell.Map 0.5 0.0 |]))

            let width (cell: Cell, v: float) =
                let inward, tangent = Cell.tangents cell 0.0 v
                let heights = points |> Array.map (Vec3.dot (Vec3.unit (Vec3.reject (Vec3.unit tangent) inward)))
                Array.max heights - Array.min heights

            if meshes[0].Dimension = 2 then
                points
                |> Array.map (fun a -> points |> Array.fold (fun most b -> max most (Vec3.distance a b)) 0.0)
                |> Array.max
            else
                Array.allPairs edges [| 0.0; 0.5 |] |> Array.map width |> Array.min

        let mouths =
            meshes |> Array.collect _.Cells |> Array.filter _.Owner.IsOnCrack |> Array.collect Cell.corners

        let ofPair (body: int) ((name: string, other: int), found: (string * int * Cell * Cell)[]) =
            let mesh = meshes[body]

            let post (outward: Vec3) (position: Vec3, frame: FrontFrame, flag: string option, width: float) =
                let upper, lower = if Vec3.dot outward frame.E2 < 0.0 then body, other else other, body
                let law = Bimaterial.create moduli[upper] moduli[lower] frame.E3

                {
                    Position = position
                    Frame = frame
                    Flag = flag
                    Sides = upper, lower
                    Law = law
                    Width = width
                }

            let length = reference (name, found |> Array.map (fun (_, _, cell, _) -> cell))

            let front (isClosed: bool) (posts: Post[]) =
                { Crack = name; Posts = posts; IsClosed = isClosed; Reference = length }

            let outward (cell: Cell) = Reference.centre cell.Shape ||> Cell.normal cell

            if mesh.Dimension = 2 then
                found
                |> Array.map (fun (_, _, cell, next) ->
                    let ahead = -(Vec3.unit (Curve.tangent cell 0.0))
                    let frame = { E1 = ahead; E2 = Vec3.cross (Vec3.axis 2) ahead; E3 = Vec3.axis 2 }

                    let isSmooth =
                        abs (Vec3.dot (outward next) ahead) < 0.02 && Mesh.bond mesh next = Bond.Bonded other

                    let side = if next.Vertices[0] = cell.Vertices[0] then 1.0 else -1.0

                    front
                        false
                        [|
                            post
                                (-side * frame.E2)
                                (Curve.at cell 0.0, frame, (if isSmooth then None else Some "corner"), Cell.size cell)
                        |])
            else
                let cells, normal =
                    found |> Array.map (fun (_, _, cell, _) -> cell),
                    (debonds |> Array.find (fun own -> own.Name = name)).Normal

                let _, _, first, next = found[0]

                CrackFront.chains cells
                |> Array.map (fun (order, isClosed) ->
                    along
                        (mesh, (Parting.fractions density).Head)
                        (normal (Cell.centre first))
                        isClosed
                        (Array.map (Array.get cells) order)
                    |> Array.map (post (outward next))
                    |> front isClosed)

        meshes
        |> Array.mapi (fun body mesh ->
            brinks mouths body mesh
            |> Array.groupBy (fun (name, other, _, _) -> name, other)
            |> Array.collect (ofPair body))
        |> Array.concat

    /// For each body, finds the nearest place on its faces of a crack.
    let finder (meshes: Mesh[]) : int -> Vec3 -> Foot =
        let ofMesh (mesh: Mesh) =
            lazy
                (let indices =
                    [| 0 .. mesh.Cells.Length - 1 |] |> Array.filter (fun i -> (Mesh.bond mesh mesh.Cells[i]).IsParted)

                 indices, Locator.create (Array.map (Array.get mesh.Cells) indices))

        let locators = Array.map ofMesh meshes

        fun body point ->
            let indices, locator = locators[body].Value
            let foot = (Locator.nearest locator 0.0 point)[0]
            { foot with Index = indices[foot.Index] }

    /// The places at which a post reads the jump on the meshes of a level.
    let taps
        (meshes: Mesh[], find: int -> Vec3 -> Foot)
        (density: Density, order: int)
        (reference: float)
        (post: Post)
        : Tap[] =
        let upper, lower = post.Sides

        // The window shrinks with the level, so that the change between solves shows the error of the extrapolation. At a tip it
        // does so more slowly than the innermost element.
        let width, degree =
            if meshes[0].Dimension = 2 then
                let innermost (body: int) = Cell.size meshes[body].Cells[(find body post.Position).Index]

                min
                    (0.1 * reference)
                    (max (innermost upper) (innermost lower) * min 1e5 (30.0 * pown 4.0 density.Layers)),
                3
            else
                2.0 * pown 0.65 (min 3 (max 0 (order - 2))) * post.Width * sqrt density.Scale, 2

        let gauss = Gauss.legendre 16
        let shares = gauss.Points |> Array.map (fun t -> pown (0.33 + 0.67 * t) 2)

        let powers =
            Array.init (degree + 1) (fun n ->
                Array.map2 (fun share weight -> sqrt weight * pown share n) shares gauss.Weights)

        [|
            for i, share in Array.indexed shares do
                let weight =
                    (Small.fit powers (Array.init shares.Length (fun j -> Sym3.delta i j * sqrt gauss.Weights[j])))[0]

                let first = find upper (post.Position - (share * width) * post.Frame.E1)
                let point = meshes[upper].Cells[first.Index].Map first.U first.V
                let inverse = Small.inverse (Bimaterial.opening post.Law reference (share * width))
                { Body = upper; Foot = first; Weight = Small.blend [ weight, inverse ] }
                { Body = lower; Foot = find lower point; Weight = Small.blend [ -weight, inverse ] }
        |]

    /// K in the frame of a post, and the signed index of oscillation, from the components of the traction.
    let intensity (medium: Medium) (post: Post) (k: float[]) : Intensity * float =
        let vector, frame = Medium.toVector medium k, post.Frame
        let turned = Small.apply post.Law.Turn (Medium.toComponents medium frame.E2) |> Medium.toVector medium

        {
            I = Vec3.dot vector frame.E2
            II = Vec3.dot vector frame.E1
            III = Vec3.dot vector frame.E3
            G = Bimaterial.releaseRate post.Law k
        },
        System.Math.CopySign(post.Law.Oscillation, Vec3.dot turned frame.E1)

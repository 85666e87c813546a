namespace Bem.Core

/// What a cell belongs to: an entry of Mesh.Faces or of Part.Cracks.
[<Struct>]
type internal Owner =
    | OnFace of face: int
    | OnCrack of crack: int

module internal Owner =
    let index (owner: Owner) : int =
        match owner with
        | OnFace index
        | OnCrack index -> index

/// A piece of a boundary or of a crack, on the true geometry.
///
/// Its normal is x_u x x_v; on a curve it is x_u turned clockwise. On a face it points out of the material.
/// Neighbours share the numbers of their common vertices, and their maps agree point by point on a common edge.
[<NoEquality; NoComparison>]
type internal Cell =
    {
        Shape: CellShape
        /// In the order of Reference.corners.
        Vertices: int[]
        /// From the reference domain to space. Smooth, and with no square root in it.
        Map: float -> float -> Vec3
        Owner: Owner
        /// The side u = 0 of this segment or quadrilateral lies on a crack front.
        AtFront: bool
        /// The cell runs against its curve, as the last cell of a 2D crack does to have its tip at u = 0.
        Reversed: bool
    }

/// What lies in front of a face. Bodies go by their numbers.
[<RequireQualifiedAccess>]
type internal Bond =
    /// Nothing, so that conditions can act on it.
    | Exposed
    | Bonded of body: int
    /// The other face of a crack on the interface.
    | Parted of body: int * crack: string

/// A part of the boundary that conditions can name.
type internal Face =
    {
        /// More than one where the groups of a mesh file overlap.
        Names: string[]
        /// The closed surface that it is part of: 0 is the outline of a finite body, and cavities count from 1.
        Shell: int
        Bond: Bond
    }

/// The boundary and the cracks of a body. Where a crack meets the boundary, the two share their vertices.
[<NoEquality; NoComparison>]
type internal Mesh =
    {
        Dimension: int
        Cells: Cell[]
        Faces: Face[]
        /// The vertices at which a front turns a corner or meets the boundary, each with the distance within which K is flagged.
        Corners: Map<int, float>
        /// What the user should know of how the geometry was read.
        Notes: string list
        /// The planes in which the user's part is reflected. The mesh has no faces in them.
        Mirrors: Mirror[]
        /// The coarsest cells of the faces in those planes, for conditions to pick.
        Replaced: Cell[]
        /// The cells of the part come first. These tell what the rest are images of, and share their owners.
        Images: Image[]
    }

module internal Cell =
    let create (shape: CellShape) (owner: Owner) (vertices: int[]) (map: float -> float -> Vec3) : Cell =
        {
            Shape = shape
            Vertices = vertices
            Map = map
            Owner = owner
            AtFront = false
            Reversed = false
        }

    /// The map of a triangle with these corners. `curve i` gives the edge from corner i to the next, over [0, 1],
    /// if it is not straight. The blend is that of Szabo and Babuska (1991), which is smooth at the corners.
    let blend (corners: Vec3[]) (curve: int -> (float -> Vec3) option) : float -> float -> Vec3 =
        // An edge enters by its bulge over its own chord, so that rounding at its ends does not tilt the corners.
        let curves = Array.init 3 (curve >> Option.map (fun edge -> edge, edge 0.0, edge 1.0))

        fun u v ->
            let weight (i: int) =
                if i = 0 then 1.0 - u - v
                elif i = 1 then u
                else v

            let mutable point = corners[0] + u * (corners[1] - corners[0]) + v * (corners[2] - corners[0])

            for i in 0..2 do
                match curves[i] with
                | Some(edge, first, last) ->
                    let j = (i + 1) % 3
                    let t = System.Math.Clamp(0.5 * (1.0 + weight j - weight i), 1e-5, 1.0 - 1e-5)

                    point <- point + (weight i * weight j / (t * (1.0 - t))) * (edge t - Vec3.lerp first last t)
                | None -> ()

            point

    /// The triangle or segment of a cell whose corners have these reference coordinates, as x and y.
    let within (cell: Cell) (places: Vec3[]) : Cell =
        let origin = places[0]
        let alongU, alongV = places[1] - origin, (if places.Length > 2 then places[2] - origin else Vec3.Zero)

        { cell with
            Shape = if places.Length > 2 then Triangle else Segment
            Map =
                fun u v ->
                    let place = origin + u * alongU + v * alongV
                    cell.Map place.X place.Y
        }

    let corners (cell: Cell) : Vec3[] = Reference.corners cell.Shape |> Array.map (fun (u, v) -> cell.Map u v)

    let centre (cell: Cell) : Vec3 = Reference.centre cell.Shape ||> cell.Map

    /// The greatest distance between two corners.
    let size (cell: Cell) : float =
        let points = corners cell
        points |> Array.collect (fun a -> points |> Array.map (Vec3.distance a)) |> Array.max

    /// The normal that belongs to two tangents, as long as the element of area or of length.
    let areaVector (shape: CellShape) (alongU: Vec3) (alongV: Vec3) : Vec3 =
        if shape.IsSegment then Vec3.create alongU.Y -alongU.X 0.0 else Vec3.cross alongU alongV

    /// x_u and x_v, by central differences. Segments may be tiny, so they take a long step at the fourth order.
    let tangents (cell: Cell) (u: float) (v: float) : Vec3 * Vec3 =
        let inline alongU (h: float) = (cell.Map (u + h) v - cell.Map (u - h) v) / (2.0 * h)

        if cell.Shape.IsSegment then
            (4.0 * alongU 0.005 - alongU 0.01) / 3.0, Vec3.Zero
        else
            let h = 1e-4
            alongU h, (cell.Map u (v + h) - cell.Map u (v - h)) / (2.0 * h)

    let normal (cell: Cell) (u: float) (v: float) : Vec3 = tangents cell u v ||> areaVector cell.Shape |> Vec3.unit

    /// The reference coordinates of the point of the cell that is nearest to a point, by Gauss-Newton steps
    /// on the inside and on each edge.
    let nearest (cell: Cell) (point: Vec3) : float * float =
        let iterate (step: float * float -> float * float) (start: float * float) =
            let rec go (u: float, v: float) (count: int) =
                let nextU, nextV = step (u, v)

                if count = 0 || abs (nextU - u) + abs (nextV - v) < 1e-13 then
                    nextU, nextV
                else
                    go (nextU, nextV) (count - 1)

            go start 20

        let onEdge (u0: float, v0: float) (u1: float, v1: float) =
            let du, dv = u1 - u0, v1 - v0

            (u0 + 0.5 * du, v0 + 0.5 * dv)
            |> iterate (fun (u, v) ->
                let alongU, alongV = tangents cell u v
                let tangent = du * alongU + dv * alongV
                let here = ((u - u0) * du + (v - v0) * dv) / (du * du + dv * dv)

                let t =
                    System.Math.Clamp(
                        here + Vec3.dot (point - cell.Map u v) tangent / Vec3.dot tangent tangent,
                        0.0,
                        1.0
                    )

                u0 + t * du, v0 + t * dv)

        let inside () =
            Reference.centre cell.Shape
            |> iterate (fun (u, v) ->
                let a, b = tangents cell u v
                let n = Vec3.cross a b
                let r = (point - cell.Map u v) / Vec3.dot n n
                let nextU = System.Math.Clamp(u + Vec3.dot (Vec3.cross r b) n, 0.0, 1.0)
                let nextV = System.Math.Clamp(v + Vec3.dot (Vec3.cross a r) n, 0.0, 1.0)
                let excess = if cell.Shape.IsTriangle then max 1.0 (nextU + nextV) else 1.0
                nextU / excess, nextV / excess)

        let ends = Reference.corners cell.Shape

        if cell.Shape.IsSegment then
            onEdge ends[0] ends[1]
        else
            inside () :: List.init ends.Length (fun i -> onEdge ends[i] ends[(i + 1) % ends.Length])
            |> List.minBy (fun (u, v) -> Vec3.distance point (cell.Map u v))

module internal Mesh =
    let create (dimension: int) (faces: Face[]) (cells: Cell[]) : Mesh =
        {
            Dimension = dimension
            Cells = cells
            Faces = faces
            Corners = Map.empty
            Notes = []
            Mirrors = [||]
            Replaced = [||]
            Images = [||]
        }

    /// The number of cells that are no images.
    let originals (mesh: Mesh) : int = mesh.Cells.Length - mesh.Images.Length

    /// What a cell is the image of: itself, by no reflection, if it belongs to the user's part.
    let image (mesh: Mesh) (index: int) : Image =
        if index < originals mesh then
            { Original = index; Reflection = 0 }
        else
            mesh.Images[index - originals mesh]

    /// For each cell of the part, the cells that it stands for: itself, then its images.
    let orbits (mesh: Mesh) : int[][] =
        [| 0 .. mesh.Cells.Length - 1 |]
        |> Array.groupBy (fun index -> (image mesh index).Original)
        |> Array.map snd

    /// The mesh without its images, and so open at its mirrors.
    let part (mesh: Mesh) : Mesh = { mesh with Cells = Array.take (originals mesh) mesh.Cells; Images = [||] }

    /// The diagonal of the bounding box.
    let extent (mesh: Mesh) : float = mesh.Cells |> Array.collect Cell.corners |> Vec3.extent

    let isFinite (mesh: Mesh) : bool = mesh.Faces |> Array.exists (fun face -> face.Shell = 0)

    /// A crack counts as exposed.
    let bond (mesh: Mesh) (cell: Cell) : Bond =
        match cell.Owner with
        | OnFace face -> mesh.Faces[face].Bond
        | OnCrack _ -> Bond.Exposed

    /// The shell of a cell on the boundary; None on a crack.
    let shell (mesh: Mesh) (cell: Cell) : int option =
        match cell.Owner with
        | OnFace face -> Some mesh.Faces[face].Shell
        | OnCrack _ -> None

/// Small meshes and problems whose exact behaviour is known.
module internal Properties.Bodies

open Bem.Core

let machine = Machine.create (LaneWidth.widest ()) 1

let everywhere: Selection = { Faces = [||]; Where = None }

let problem setting material (holes: Solid list) (cracks: Flaw list) conditions : Problem =
    {
        Setting = setting
        MaterialName = "material"
        Material = Elasticity.Isotropic material
        Part =
            {
                Name = "body"
                Outline = None
                Holes = [| for i, shape in List.indexed holes -> { Name = $"hole{i}"; Shape = shape } |]
                Cracks = [| for i, shape in List.indexed cracks -> { Name = $"crack{i}"; Shape = shape } |]
            }
        Conditions = Array.ofList conditions
        Probes = [||]
        Accuracy = 0.01
        Analysis = Analysis.Static
        Steady = [||]
        Inertia = Inertia.none
        Others = [||]
        Permeable = [||]
        Histories = [||]
        Method = Method.standard
    }

let mesh (scale: float) (problem: Problem) =
    Meshing.prepare (Setting.dimension problem.Setting) problem.Part { Density.coarsest with Scale = scale }

let discretise order tolerance problem mesh =
    Discrete.create problem { Order = order; Density = Density.coarsest; Tolerance = tolerance } mesh

let solve order tolerance problem mesh = discretise order tolerance problem mesh |> Discrete.solve machine problem

let frontPoints (outcome: Outcome) = outcome.Fronts |> Array.collect (fun (_, front) -> front.Points)

/// Closed bodies with flat faces, one for each map: images of a triangle in 2D and of a triangular prism in 3D.
let prisms (dimension: int) (maps: (Vec3 -> Vec3) list) : Mesh =
    let points =
        [|
            for z in [ 0.0; 1.0 ] do
                for x, y in Reference.corners Triangle -> Vec3.create x y z
        |]

    let sides =
        if dimension = 2 then
            [ for i in 0..2 -> Segment, [| i; (i + 1) % 3 |] ]
        else
            [
                Triangle, [| 0; 2; 1 |]
                Triangle, [| 3; 4; 5 |]
                for i in 0..2 do
                    Quadrilateral, [| i; (i + 1) % 3; 3 + (i + 1) % 3; 3 + i |]
            ]

    let cell (body: int) (place: Vec3 -> Vec3) (shape, corners: int[]) =
        let p = corners |> Array.map (fun corner -> place points[corner])

        Cell.create shape (OnFace body) (Array.map ((+) (6 * body)) corners) (fun u v ->
            p[0] + u * (p[1] - p[0]) + v * (Array.last p - p[0]))

    [|
        for body, place in List.indexed maps do
            yield! List.map (cell body place) sides
    |]
    |> Mesh.create
        dimension
        (Array.init maps.Length (fun body -> { Names = [| $"body{body}" |]; Shell = body; Bond = Bond.Exposed }))

/// The entry of a symmetric matrix that is held in its lower triangle.
let entry (matrix: Matrix) (i: int) (j: int) = matrix.Entries[max i j * matrix.Stride + min i j]

let times (matrix: Matrix) (x: float[]) =
    Array.init matrix.Order (fun i -> Small.dot (Array.init matrix.Order (entry matrix i)) x)

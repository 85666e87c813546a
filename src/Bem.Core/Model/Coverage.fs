/// Says where the points of a stress serve a crack badly, which no estimate from the solves can show.
module internal Bem.Core.Coverage

/// The curved face of a part bulges beyond its nodes by less than this share of their spacing.
let private bulge: float = 0.1

/// Places on a crack, with the area that each stands for. Those just inside the corners of its cells have none.
let private places (cells: Cell[]) : (Vec3 * float)[] =
    [|
        for cell in cells do
            let middleU, middleV = Reference.centre cell.Shape

            for u, v in Reference.corners cell.Shape do
                cell.Map (u + 1e-4 * (middleU - u)) (v + 1e-4 * (middleV - v)), 0.0

            for sample in Reference.rule cell.Shape Reference.whole 4 4 do
                let alongU, alongV = Cell.tangents cell sample.U sample.V
                cell.Map sample.U sample.V, sample.Weight * Vec3.norm (Cell.areaVector cell.Shape alongU alongV)
    |]

let private ofCrack (problem: Problem) (mesh: Mesh) (name: string, cells: Cell[]) (cloud: Cloud) : string list =
    let points, areas = places cells |> Array.unzip
    let doubts = Array.map (Cloud.doubt cloud) points

    let place, farthest =
        Array.zip points doubts |> Array.maxBy (fun (_, doubt) -> doubt.Beyond / doubt.Spacing)

    let total (value: CloudDoubt -> float) = Small.dot areas (Array.map value doubts)

    [
        if farthest.Beyond > bulge * farthest.Spacing then
            $"The stress on crack \"{name}\" is extrapolated: at {Vec3.describe mesh.Dimension place} the crack lies "
            + $"{Fail.number farthest.Beyond} outside the points at which it is given. The error estimate does not cover "
            + "that. Give points up to the edge of the crack, such as the nodes of a mesh."

        if total _.Spread > problem.Accuracy * total _.Size then
            $"The points of the stress on crack \"{name}\" are too far apart for its changes, or it is noisy: between "
            + $"them it is uncertain by {Fail.number (total _.Spread / total _.Size)} of its size, and K may be off by "
            + "several times that, which the error estimate does not cover. Give closer points, as from a finer mesh of "
            + "quadratic elements."
    ]

let warnings (problem: Problem) (mesh: Mesh) : string list =
    [
        for condition in problem.Conditions do
            match condition with
            | Condition.CrackCloud(name, stress) ->
                match mesh.Cells |> Array.filter (fun cell -> Loading.crackOf problem mesh cell = Some name) with
                | [||] -> ()
                | cells -> yield! ofCrack problem mesh (name, cells) stress.Cloud
            | _ -> ()
    ]

namespace Bem.Core

/// One discretisation of a problem.
[<NoEquality; NoComparison>]
type internal Level =
    {
        Order: int
        Density: Density
        /// The relative error of the integrals.
        Tolerance: float
    }

/// The discretisations that a run tries, each much better than the one before. The order rises first, because that
/// gains most where the solution is smooth; then the elements shrink.
module internal Refinement =
    /// The ratio of the sizes of 2D elements from one step to the next.
    let shrink: float = 0.6

    /// Integrals tighten from level to level, so that their error is part of the estimate.
    let private tolerance (dimension: int) (order: int) (step: int) : float =
        if dimension = 2 then
            max 1e-14 (1e-8 / pown 10.0 (order / 2 + step))
        else
            max 1e-8 (1e-3 / pown 4.0 (order - 1) / pown 2.0 step)

    /// `cells` counts the coarsest mesh. One that is fine already, as imported meshes often are, starts at a lower order.
    let levels (problem: Problem) (density: Density) (cells: int) : Level list =
        let dimension = Setting.dimension problem.Setting

        let level (order: int) (step: int) (layers: int) =
            {
                Order = order
                Density =
                    { density with
                        Scale = pown (if dimension = 2 then shrink else sqrt 0.5) step
                        Layers = layers
                    }
                // Collocation has no second integral to smooth the errors of the first.
                Tolerance =
                    tolerance dimension order step * (if dimension = 3 && Problem.collocates problem then 0.02 else 1.0)
            }

        /// Linear patches cut the cells of the cracks so many times. Their error falls slowly, so only doubling shows it.
        let cut (order: int) (cuts: int) = { level order 0 0 with Density = { density with Scale = 1.0 / float cuts } }

        match problem.Method.Size, problem.Method.Order, dimension with
        | _, Some order, _ when problem.Method.Basis.IsSmoothDisc -> [ level order 0 0 ]
        | _ when problem.Method.Basis.IsSmoothDisc -> [ for order in 4..2..20 -> level order 0 0 ]
        | None, _, _ when problem.Method.Basis.IsLinearPatch -> [ cut 2 3; cut 3 6; cut 4 12 ]
        | Some _, order, 2 -> [ level (defaultArg order 4) 0 3 ]
        | Some _, order, _ ->
            // No second solve shows the error of the integrals, so they stay well below the accuracy.
            let only = level (defaultArg order 2) 0 0
            [ { only with Tolerance = min only.Tolerance (max 1e-8 (0.005 * problem.Accuracy)) } ]
        | None, Some order, 2 -> [ for step in 0..11 -> level order step (step * ((order + 2) / 3)) ]
        | None, Some order, _ -> [ for step in 0..7 -> level order step step ]
        | None, None, 2 ->
            let first = if cells > 400 then 2 else 4
            [ for rung in 0..7 -> level (min 14 (first + 2 * rung)) (max 0 (rung - 5)) (2 * rung) ]
        | None, None, _ ->
            // With cracks, the cheap solve of order 1 shows where K is sensitive, and how fast it converges.
            let first =
                if
                    (cells > 1200 && problem.Others.Length = 0)
                    || (problem.Part.Cracks.Length > 0 && not (Problem.collocates problem))
                then
                    1
                else
                    2

            [ for order in first..4 -> level order 0 0 ] @ [ for step in 0..7 -> level 5 step step ]

    /// Where the user fixes the order in 3D, smaller elements gain too little at a time for the change to show the
    /// error. Each level is then judged by this one, on the same mesh.
    let judge (problem: Problem) (level: Level) : Level option =
        match problem.Setting, problem.Method with
        | Solid3D, { Order = Some order; Size = None } ->
            Some
                { level with
                    Order = order + (if problem.Method.Basis.IsSmoothDisc then 2 else 1)
                    Tolerance = 0.25 * level.Tolerance
                }
        | _ -> None

    /// A slender 3D body is soft in bending, by the cube of its slenderness. This is its stiffness over that of a stout
    /// one. The thickness is that of a bar with the same ratio of volume to surface.
    let stoutness (mesh: Mesh) : float =
        let faces = mesh.Cells |> Array.filter _.Owner.IsOnFace

        if mesh.Dimension = 2 || not (Mesh.isFinite mesh) || Array.exists (HalfSpace.isFar mesh) faces then
            1.0
        else
            let areas =
                faces |> Array.map (fun cell -> Reference.centre cell.Shape ||> Cell.tangents cell ||> Vec3.cross)

            let origin = Cell.centre faces[0]

            let volume =
                Array.map2 (fun cell area -> Vec3.dot (Cell.centre cell - origin) area / 3.0) faces areas
                |> Array.sum

            let thickness = 4.0 * abs volume / Array.sumBy Vec3.norm areas
            min 1.0 (pown (10.0 * thickness / Mesh.extent mesh) 3)

    /// The errors of the integrals must stay below the stiffness in bending.
    let forSlenderness (mesh: Mesh) : Level -> Level =
        let factor = stoutness mesh
        fun level -> { level with Tolerance = max (min 1e-10 level.Tolerance) (factor * level.Tolerance) }

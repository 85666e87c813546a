/// The discretisations of a dynamic problem, whose elements follow its time step or its wavelength.
module internal Bem.Core.Pacing

let medium (problem: Problem) (reach: float) : WaveMedium =
    let material, skew =
        match problem.Material with
        | Elasticity.Isotropic own -> own, Elastodynamic.isotropic
        | Elasticity.Anisotropic crystal ->
            let c = crystal.Law.Matrix
            let shear = sqrt (c[3][3] * c[4][4] - c[3][4] * c[3][4])
            { Shear = shear; Poisson = 0.0 }, { XX = c[4][4] / shear; XY = c[3][4] / shear; YY = c[3][3] / shear }

    Elastodynamic.medium problem.Setting (material, problem.Inertia.Density.Value, skew) reach

/// The distance between nodes at which the mesh resolves all that the analysis does: what the slowest wave covers in a
/// step, or a sixth of the shortest wavelength.
let spacing (problem: Problem) : float =
    let speed = fst (medium problem 1.0).Speeds

    match problem.Analysis with
    | Analysis.Transient clock -> speed * clock.Step
    | Analysis.Harmonic frequencies -> speed / (6.0 * Array.max frequencies)
    | _ -> infinity

/// The part with the reach that its half-space needs, if it is one. In a transient nothing returns from there in time.
let part (problem: Problem) : Part =
    match problem.Part.Outline with
    | Some(Solid.HalfSpace(centre, normal, radius, _)) when problem.Analysis.IsDynamic ->
        let beyond =
            match problem.Analysis with
            | Analysis.Transient clock -> 0.5 * clock.End * snd (medium problem 1.0).Speeds
            | _ -> 18.0 * spacing problem

        { problem.Part with
            Outline =
                Some(
                    Solid.HalfSpace(
                        centre,
                        normal,
                        radius,
                        radius + System.Math.Clamp(beyond, 0.6 * radius, 100.0 * radius)
                    )
                )
        }
    | _ -> problem.Part

/// The order rises first. Where the elements of a transient started larger than its step asks, they then shrink.
let levels (problem: Problem) (density: Density) (bodies: (Problem * Mesh)[]) : Level list =
    let dimension, spacing =
        Setting.dimension problem.Setting, bodies |> Array.map (fst >> spacing) |> Array.min

    let level (order: int, size: float, layers: int) =
        {
            Order = order
            Density =
                { density with
                    Size = Some size
                    Layers = layers
                    Layer = (if dimension = 2 then 4.0 else 1.0) * spacing
                }
            Tolerance =
                if dimension = 2 then
                    max 1e-10 (pown 0.1 (3 + order / 2))
                else
                    (if Problem.collocates problem then 2e-5 else 1e-3) / pown 2.0 (order - 1)
        }

    let measure =
        bodies
        |> Array.collect (fun (_, mesh) -> (Mesh.part mesh).Cells |> Array.filter (HalfSpace.isFar mesh >> not))
        |> Array.sumBy (fun cell ->
            Reference.rule cell.Shape Reference.whole 2 2
            |> Array.sumBy (fun s -> s.Weight * Vec3.norm (Cell.tangents cell s.U s.V ||> Cell.areaVector cell.Shape)))

    let finest = (if dimension = 2 then 8.0 else 4.0) * spacing

    let first =
        if problem.Analysis.IsTransient then
            max finest (if dimension = 2 then measure / 24.0 else sqrt (measure / 12.0))
        else
            finest

    let shrinking (factor: float) =
        first
        |> List.unfold (fun size -> if size > 1.2 * finest then Some(factor * size, factor * size) else None)

    /// Each term is a half wave in the angle, which the elements of order 8 follow.
    let terms (count: int) =
        { level (8, measure * 3.0 / float count, 0) with
            Order = count
            Density =
                { density with
                    Size = Some(measure * 3.0 / float count)
                    Layer = measure * min 0.1 (4.0 / float (count * count))
                }
        }

    match problem.Method.Size, problem.Method.Order, dimension with
    | _, Some count, _ when problem.Method.Basis.IsChebyshev -> [ terms count ]
    | _ when problem.Method.Basis.IsChebyshev -> [ for count in [ 10; 20; 40; 80; 160 ] -> terms count ]
    | Some size, order, _ -> [ level (defaultArg order (if dimension = 2 then 4 else 2), size, 0) ]
    | None, Some order, _ ->
        let start = first * float order / (if dimension = 2 then 4.0 else 2.0)

        [
            for step in 0..6 ->
                level (order, min start (Array.max (Array.map (snd >> Mesh.extent) bodies) / 3.0) * pown 0.6 step, step)
        ]
    | None, None, 2 ->
        let sizes = first :: shrinking 0.6

        level (4, first, 0) :: [ for size in sizes -> level (6, size, 1) ]
        @ [ for order in 8..2..14 -> level (order, List.last sizes, order / 2 - 2) ]
    | None, None, _ ->
        let sizes = first :: shrinking 0.7

        [ level (2, first, 0); level (3, first, 0) ]
        @ [ for size in sizes -> level (4, size, 0) ]
        @ [ level (4, 0.7 * List.last sizes, 0); level (5, 0.7 * List.last sizes, 0) ]

/// Warns where the user's size does not suit the time step or the frequency.
let warnings (problem: Problem) (level: Level) (mesh: Mesh) : string list =
    let resolved, (slowest, fastest) = spacing problem, (medium problem 1.0).Speeds
    let largest = mesh.Cells |> Array.map Cell.size |> Array.max
    let found = defaultArg level.Density.Size largest |> min largest |> fun size -> size / float level.Order
    let courant = fastest / slowest * resolved / found

    [
        if problem.Method.Size.IsSome && problem.Analysis.IsHarmonic && found > 1.5 * resolved then
            $"The mesh has {Fail.number (6.0 * resolved / found)} nodes in the shortest wavelength, and needs about 6. Use a size of {Fail.number (resolved * float level.Order)} or less."
        elif problem.Method.Size.IsSome && problem.Analysis.IsTransient && courant < 0.15 then
            $"The mesh is too coarse for the time step, at a Courant number of {Fail.number courant}: it smears fronts over several steps. A size of {Fail.number (2.0 * resolved * float level.Order)} would follow them."

        match problem.Part.Outline, problem.Analysis with
        | Some(Solid.HalfSpace(_, _, radius, _)), Analysis.Transient clock when slowest * clock.End <= radius -> ()
        | Some(Solid.HalfSpace _), _ ->
            "The infinite elements of the half-space reflect a part of the surface waves that reach them, and the estimate "
            + "of the error does not cover that. To check it, run again with a larger radius."
        | _ -> ()

        if problem.Analysis.IsTransient && Problem.collocates problem && courant < 0.2 then
            $"Collocation may be unstable at a Courant number of {Fail.number courant}. Use Galerkin, smaller elements or fewer steps."
    ]

/// Cracks in a plane with no hypersingular integral (Gulizzi, Benedetti and Milazzo 2019). A certain sum of the displacement u
/// and of the gradient F of Airy's stress function, f = b . u + a . F, is analytic in z = x + mu y, where mu is either root of
/// the material. So Cauchy's formula gives the mean of f on a crack, and the displacement equation that of u. Their difference
/// is the equation of the crack. F is minus the resultant of the tractions along each face and crack, up to a constant.
module internal Bem.Core.StressFunction

open System
open System.Collections.Generic
open System.Numerics

/// The root, and Lekhnitskii's a and b. A double root comes out with half its digits, which does no harm: its equation holds
/// to all of them.
let private analytic (medium: Medium) : Complex * Complex[] * Complex[] =
    let strain (stress: Sym3) =
        let own = medium.Gradient stress in [| own[0].X; own[1].Y; own[0].Y + own[1].X |]

    let s =
        Array.map strain [| { Sym3.zero with XX = 1.0 }; { Sym3.zero with YY = 1.0 }; { Sym3.zero with XY = 1.0 } |]

    let quartic = [ s[0][0]; -2.0 * s[0][2]; 2.0 * s[0][1] + s[2][2]; -2.0 * s[1][2]; s[1][1] ]

    let step (z: Complex) (_: int) =
        let value, slope =
            quartic
            |> List.fold
                (fun (value: Complex, slope: Complex) own -> value * z + own, slope * z + value)
                (Complex.Zero, Complex.Zero)

        if value.Magnitude <= 1e-15 * s[1][1] then z else z - value / slope

    let found = List.fold step (Complex(0.31, 1.13) * (s[1][1] / s[0][0]) ** 0.25) [ 1..300 ]
    let mu = Complex(found.Real, abs found.Imaginary)
    mu, [| s[0][0] * mu * mu + s[0][1] - s[0][2] * mu; s[0][1] * mu + s[1][1] / mu - s[1][2] |], [| -mu; Complex.One |]

/// The elements of each closed face or each stretch of a crack, in order. A tip that is run backwards comes last.
let private chains (space: Space) (onCracks: bool) : int[][] =
    let cells = space.Mesh.Cells
    let own = [| 0 .. cells.Length - 1 |] |> Array.filter (fun i -> cells[i].Owner.IsOnCrack = onCracks)
    let ending (side: int) (i: int) = cells[i].Vertices[if cells[i].Reversed then 1 - side else side]

    let leaving, arriving, seen =
        Map [ for i in own -> ending 0 i, i ], set (Array.map (ending 1) own), HashSet<int>()

    own
    |> Array.sortBy (ending 0 >> arriving.Contains)
    |> Array.map (
        Some
        >> Array.unfold (Option.filter seen.Add >> Option.map (fun i -> i, leaving.TryFind(ending 1 i)))
    )
    |> Array.filter (Array.isEmpty >> not)

/// The integral of some values from the start of an element to a place.
let private upTo (points: int) (u: float) (values: float -> float[]) : float[] =
    let gauss = Gauss.legendre points

    Array.map2 (fun t (weight: float) -> Vectors.scaled (u * weight) (values (u * t))) gauss.Points gauss.Weights
    |> Array.reduce (Array.map2 (+))

/// As many sites as an element has functions of its own, each with the resultant of the load up to it.
let private sites (space: Space) (load: int -> Vec3 -> Vec3 -> Vec3) (chain: int[]) : (Spot * float[])[] =
    (Array.zeroCreate 2, chain)
    ||> Array.mapFold (fun before index ->
        let element = space.Elements[index]
        let p = element.Displacement.Degree

        let resultant (u: float) =
            upTo 48 u (fun t ->
                let y = Element.at element t 0.0
                let force = Vec3.norm y.Area * load index y.Position (Vec3.unit y.Area)
                [| force.X; force.Y |])

        let start = if element.Cell.Reversed then Small.addScaled before -1.0 (resultant 1.0) else before

        let places =
            if element.Cell.AtFront then
                (Gauss.legendre (2 * p)).Points[p..] |> Array.map (fun t -> 2.0 * t - 1.0)
            else
                (Gauss.legendre p).Points

        places
        |> Array.map (fun u ->
            { Element = index; Function = 0; U = u; V = 0.0 }, Small.addScaled start 1.0 (resultant u)),
        Small.addScaled start 1.0 (resultant 1.0))
    |> fst
    |> Array.concat

/// At a mouth the jump is the difference of the two faces. Two rows for each.
let private mouths (equations: Equations) (chain: int[]) : float[][] =
    let space, unknowns = equations.Space, equations.Unknowns

    let at (vertex: int) (side: int) =
        space.Mesh.Cells
        |> Array.tryFindIndex (fun cell -> cell.Owner.IsOnFace && cell.Vertices[side] = vertex)

    [|
        for index, side in [ chain[0], 0; Array.last chain, 1 ] do
            let vertex = space.Mesh.Cells[index].Vertices[side]

            for arriving, leaving in Option.map2 (fun a b -> a, b) (at vertex 1) (at vertex 0) |> Option.toList do
                let rows = Array.init 2 (fun _ -> Array.zeroCreate (unknowns.Count + 1))

                for element, u, sign in [ index, side, float (2 * side - 1); arriving, 1, 1.0; leaving, 0, -1.0 ] do
                    let values = Basis.evaluate space.Elements[element].Displacement (float u) 0.0

                    for slot in unknowns.DisplacementSlots[element] do
                        rows[slot.Component][slot.Unknown] <-
                            rows[slot.Component][slot.Unknown] + sign * slot.Factor * values[3 * slot.Function]

                yield! rows
    |]

/// The complex equation at a site, without its constant: factors on the unknowns, and last on the given values.
let private equation
    (equations: Equations, scene: Scene)
    (loops: int[][])
    (mu: Complex, a: Complex[], b: Complex[])
    (spot: Spot, resultant: float[])
    : Complex[] =
    let space, unknowns = equations.Space, equations.Unknowns

    let row, target =
        Array.create (unknowns.Count + 1) Complex.Zero, Target.on space Treatment.Finite [| spot |]

    let add (slots: Slot[]) (value: Slot -> Complex) =
        slots |> Array.iter (fun slot -> row[slot.Unknown] <- row[slot.Unknown] + slot.Factor * value slot)

    row[unknowns.Count] <- a[0] * resultant[0] + a[1] * resultant[1]

    (Sweep.create Scalar scene)
        .Run(
            Equation.Displacement,
            [| target |],
            unknowns.TractionSlots |> Array.map (Array.isEmpty >> not),
            { new IInfluenceSink with
                member _.Add(_, index, sums, _) =
                    let n = space.Elements[index].Displacement.Count

                    let mixed (start: int) (slot: Slot) =
                        b[0] * sums[start + slot.Component * n + slot.Function]
                        + b[1] * sums[start + (2 + slot.Component) * n + slot.Function]

                    add unknowns.DisplacementSlots[index] (mixed 0)
                    add unknowns.TractionSlots[index] (mixed (4 * n) >> (~-))
            }
        )

    /// Adds Cauchy's integral of the displacement of an element, and gives the weights of its rule.
    let cauchy (index: int) =
        let element = space.Elements[index]

        let rules =
            if index = spot.Element then
                Target.ownRules scene target spot
            else
                [
                    {
                        Samples =
                            Array.concat (Regular.towards scene.Tolerance (Target.position target) scene.Patches[index])
                        Offsets = null
                    }
                ]

        [|
            for rule in rules do
                for i, s in Array.indexed rule.Samples do
                    let y = Element.at { element with Origin = element.Origin - target.Anchor } s.U 0.0

                    let offset, values =
                        (if isNull rule.Offsets then y.Position - target.Offset else rule.Offsets[i]),
                        Basis.evaluate element.Displacement s.U 0.0

                    let weight =
                        s.Weight * (y.AlongU.X + mu * y.AlongU.Y)
                        / (Complex(0.0, Math.Tau) * (offset.X + mu * offset.Y))

                    add unknowns.DisplacementSlots[index] (fun slot ->
                        weight * b[slot.Component] * values[3 * slot.Function])

                    s.U, weight
        |]

    for loop in loops do
        // A traction counts in the resultant on the rest of its element, and on all that follow.
        (loop, Complex.Zero)
        ||> Array.foldBack (fun index later ->
            let weights, basis = cauchy index, space.Elements[index].Traction

            for u, weight in
                (if unknowns.TractionSlots[index].Length > 0 then
                     Array.append weights [| 1.0, later |]
                 else
                     [||]) do
                let integrals = upTo (basis.Degree / 2 + 1) u (fun t -> Basis.evaluate basis t 0.0)

                add unknowns.TractionSlots[index] (fun slot ->
                    -weight * a[slot.Component] * integrals[3 * slot.Function])

            weights |> Array.fold (fun sum (_, weight) -> sum + weight) later)
        |> ignore

    space.Elements
    |> Array.iteri (fun index element ->
        if element.Cell.Owner.IsOnCrack then
            cauchy index |> ignore)

    row

/// The further unknowns: the two parts of the constant of each stretch of a crack.
let constants (space: Space) : int = 2 * (chains space true).Length

/// The equations of the cracks. `load` is the stress times a normal at a point of an element.
let rows
    (machine: Machine)
    (load: int -> Vec3 -> Vec3 -> Vec3)
    (equations: Equations)
    (scene: Scene)
    : (float[] * int option)[] =
    let ofSite = equation (equations, scene) (chains equations.Space false) (analytic equations.Medium)

    chains equations.Space true
    |> Array.mapi (fun number chain ->
        sites equations.Space load chain
        |> Machine.map machine ofSite
        |> Array.collect (fun row ->
            [| row |> Array.map _.Real, Some(2 * number); row |> Array.map _.Imaginary, Some(2 * number + 1) |])
        |> Array.append (mouths equations chain |> Array.map (fun row -> row, None)))
    |> Array.concat

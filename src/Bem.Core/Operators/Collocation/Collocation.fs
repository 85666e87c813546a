/// The collocation equations, for tractions t and displacements or jumps u:
///
///     c u + T u - U t = 0        the displacement equation,
///     t / 2 + S u - D t = 0      the traction equation on a face,
///     S u - D t = -stress . n    and on a crack.
module internal Bem.Core.Collocation

/// A further unknown with its own equation, for a motion that the others leave open.
[<NoEquality; NoComparison>]
type private Border =
    {
        /// Its factor in the rows of a node.
        Column: Rows -> float[]
        /// Factors on the unknowns, and last on the given values, whose sum is zero.
        Row: float[]
    }

/// Sites are taken so many at a time.
let private block: int = 48

/// Adds a block of integrals to some rows, through the slots of its element.
let private scatter
    (matrix: Matrix)
    (rows: Rows)
    (sign: float)
    (slots: Slot[], n: int)
    (sums: float[], start: int)
    : unit =
    Jit.optimiseAtOnce ()

    for d in 0 .. rows.Directions.Length - 1 do
        let direction, row = rows.Directions[d], (rows.First + d) * matrix.Stride

        for k in 0 .. direction.Length - 1 do
            if direction[k] <> 0.0 then
                let factor, first = sign * direction[k], start + k * direction.Length * n

                for slot in slots do
                    matrix.Entries[row + slot.Unknown] <-
                        matrix.Entries[row + slot.Unknown]
                        + factor * slot.Factor * sums[first + slot.Component * n + slot.Function]

/// The terms at the site itself. `totals` is the integral of the double layer over all faces. Where a uniform displacement
/// causes no stress, that gives the free term at any corner, and takes out the errors of the strongest singularity.
let private addLocal (scheme: Scheme) (equations: Equations) (matrix: Matrix) (rows: Rows) (totals: float[]) : unit =
    let space, unknowns, c = equations.Space, equations.Unknowns, equations.Unknowns.Components
    let spot = space.Spots[rows.Node][0]
    let element = space.Elements[spot.Element]
    let n, values = element.Displacement.Count, Basis.evaluate element.Displacement spot.U spot.V
    let same (entry: int) = Sym3.delta (entry / c) (entry % c)

    let add (slots: Slot[][]) (term: int -> float) =
        scatter
            matrix
            rows
            1.0
            (slots[spot.Element], n)
            (Array.init (c * c * n) (fun i -> term (i / n) * values[3 * (i % n)]), 0)

    if element.Cell.Owner.IsOnFace then
        let isDisplacement = rows.Equation.IsDisplacement

        if Setting.isCartesian equations.Medium.Setting then
            let outside = if isDisplacement && not (Mesh.isFinite space.Mesh) then 1.0 else 0.0
            add unknowns.DisplacementSlots (fun entry -> outside * same entry - totals[entry])
        elif isDisplacement then
            add unknowns.DisplacementSlots (fun entry -> 0.5 * same entry)

        if not isDisplacement then
            let area = Vec3.norm (Element.at element spot.U spot.V).Area
            add unknowns.TractionSlots (fun entry -> 0.5 * same entry / area)
    elif rows.Equation.IsTraction then
        let given =
            Array.init c (fun j ->
                {
                    Function = 0
                    Component = j
                    Unknown = unknowns.Count
                    Factor = equations.Data.Loads[spot.Element][c * spot.Function + j]
                })

        scatter matrix rows 1.0 (given, 1) (Array.init (c * c) same, 0)

        for node, own in scheme.Patch rows.Node do
            let slots =
                given |> Array.mapi (fun j slot -> { slot with Unknown = unknowns.OfNode[node] + j; Factor = 1.0 })

            scatter matrix rows 1.0 (slots, 1) (own, 0)

/// Fills the rows, with the given values in the column after the unknowns. With no scheme, the terms at the sites are left out.
let integrate
    (machine: Machine)
    (scheme: Scheme option)
    (equations: Equations)
    (scene: Scene)
    (all: Rows[])
    (matrix: Matrix)
    : unit =
    let space, unknowns, c = equations.Space, equations.Unknowns, equations.Unknowns.Components
    let isLoaded = unknowns.TractionSlots |> Array.map (Array.isEmpty >> not)
    let sweeps = Array.init machine.Workers (fun _ -> lazy (Sweep.create machine.Lanes scene))
    let blocks = all |> Array.groupBy _.Equation |> Array.collect (snd >> Array.chunkBySize block)

    let target (rows: Rows) =
        let spots = space.Spots[rows.Node]

        if Rows.isOnCrack space rows.Node then
            Target.on space (if spots.Length > 1 then Treatment.Omitted else Treatment.Finite) spots
        else
            Target.on space (if rows.Equation.IsDisplacement then Treatment.Weak else Treatment.Finite) spots

    Machine.forEach machine blocks.Length (fun worker job ->
        let own = blocks[job]
        let totals = own |> Array.map (fun _ -> Array.zeroCreate (c * c))

        let sink =
            { new IInfluenceSink with
                member _.Add(i, index, sums, start) =
                    let element = space.Elements[index]
                    let n = element.Displacement.Count
                    scatter matrix own[i] 1.0 (unknowns.DisplacementSlots[index], n) (sums, start)
                    scatter matrix own[i] -1.0 (unknowns.TractionSlots[index], n) (sums, start + c * c * n)

                    if element.Cell.Owner.IsOnFace then
                        for entry in 0 .. c * c - 1 do
                            let mutable sum = totals[i][entry]

                            for a in start + entry * n .. start + entry * n + n - 1 do
                                sum <- sum + sums[a]

                            totals[i][entry] <- sum
            }

        sweeps[worker].Value.Run(own[0].Equation, Array.map target own, isLoaded, sink)
        scheme |> Option.iter (fun chosen -> Array.iter2 (addLocal chosen equations matrix) own totals)
        machine.Progress.Invoke("assembling", float (job + 1) / float blocks.Length))

/// A free body has no mean motion, and what its loads miss of balance is spread over its outline.
let private rigid (equations: Equations) : Border[] =
    let medium, space, unknowns = equations.Medium, equations.Space, equations.Unknowns
    let spread = Medium.stiffness medium / Mesh.extent space.Mesh

    let border (motion: RigidMotion) (pin: Pin) =
        let row = Array.zeroCreate (unknowns.Count + 1)
        Vectors.scatter row pin.Rows pin.Values

        let column (rows: Rows) =
            let cell = space.Elements[space.Spots[rows.Node].[0].Element].Cell

            let share =
                if Mesh.shell space.Mesh cell <> Some 0 then 0.0
                elif rows.Equation.IsTraction then spread
                else 1.0

            Medium.toComponents
                medium
                (share
                 * RigidMotion.at motion (Target.position (Target.on space Treatment.Weak space.Spots[rows.Node])))

        { Column = column; Row = row }

    RigidMotion.looseShells medium space equations.Data
    |> Array.filter (fun loose -> loose.Shell = 0)
    |> Array.collect (fun loose ->
        RigidMotion.pins medium space unknowns (fun _ -> 1.0) loose |> Array.map2 border loose.Motions)

/// The values of the functions that describe the mean of the faces of a crack: those of the jump, without the square root.
let meanFunctions (element: Element) (u: float) (v: float) : float[] =
    let own =
        if element.Cell.AtFront && fst element.Displacement.Lattice[0] > 0 then
            max u 1e-8
        else
            1.0

    Basis.evaluate element.Displacement (if own < 1.0 then own else u) v
    |> Array.map (fun value -> value / own)

/// The first of the unknowns for the mean of each element of a crack, in the dual form. They are numbered as their rows are.
let private addMeans (space: Space) (all: Rows[]) (matrix: Matrix) : Map<int, int> =
    let own =
        all |> Array.filter (fun rows -> rows.Equation.IsDisplacement && Rows.isOnCrack space rows.Node)

    let starts = Map [ for rows in Array.rev own -> space.Spots[rows.Node].[0].Element, rows.First ]

    for rows in own do
        let spot, c = space.Spots[rows.Node][0], rows.Directions.Length
        let values = meanFunctions space.Elements[spot.Element] spot.U spot.V

        for a in 0 .. values.Length / 3 - 1 do
            for k in 0 .. c - 1 do
                matrix.Entries[(rows.First + k) * matrix.Stride + starts[spot.Element] + c * a + k] <- values[3 * a]

    starts

/// The unknowns with those of the dual form.
let count (isDual: bool) (space: Space) (unknowns: Unknowns) : int =
    let onCracks =
        space.Elements |> Array.take (Mesh.originals space.Mesh) |> Array.filter _.Cell.Owner.IsOnCrack

    unknowns.Count
    + (if isDual then unknowns.Components * (onCracks |> Array.sumBy _.Displacement.Count) else 0)

let private solveScaled (machine: Machine) (equations: Equations) (matrix: Matrix) (load: float[]) : float[] =
    let scales = Equations.scales equations matrix.Order

    for row in 0 .. matrix.Order - 1 do
        for j in 0 .. equations.Unknowns.Tractions - 1 do
            matrix.Entries[row * matrix.Stride + j] <- scales[j] * matrix.Entries[row * matrix.Stride + j]

    Lu.solve (Lu.factor machine matrix |> Equations.requireRegular) load |> Vectors.times scales

let solve (machine: Machine) (scheme: Scheme) (equations: Equations) : Potential =
    let space, unknowns, c = equations.Space, equations.Unknowns, equations.Unknowns.Components
    let scene = Scene.create equations.Medium equations.Tolerance space

    let replaced, all =
        Rows.choose scheme equations
        |> Array.partition (fun rows -> scheme.Cracks.IsSome && Rows.isOnCrack space rows.Node)

    let inner = count scheme.IsDual space unknowns + Option.fold (fun _ -> fst) 0 scheme.Cracks

    let others =
        scheme.Cracks
        |> Option.fold (fun _ (_, rows) -> rows scene) [||]
        |> Array.zip
            [|
                for rows in replaced do
                    yield! [ rows.First .. rows.First + rows.Directions.Length - 1 ]
                if scheme.Cracks.IsSome then
                    yield! [ unknowns.Count .. inner - 1 ]
            |]

    let drifts = Equations.drifts equations

    let drifting (direction: float[]) =
        {
            Column = fun rows -> direction |> Array.map (fun x -> if rows.Equation.IsDisplacement then -x else 0.0)
            Row = Equations.resultant space unknowns direction
        }

    let borders = Array.append (Array.map drifting drifts) (rigid equations)
    let matrix = Matrix.zero (inner + borders.Length)
    integrate machine (Some scheme) equations scene all matrix

    for row, (entries, _) in others do
        entries.CopyTo(matrix.Entries, row * matrix.Stride)

    borders
    |> Array.iteri (fun b border -> border.Row.CopyTo(matrix.Entries, (inner + b) * matrix.Stride))

    let load =
        Array.init matrix.Order (fun row ->
            let given = matrix.Entries[row * matrix.Stride + unknowns.Count]
            matrix.Entries[row * matrix.Stride + unknowns.Count] <- 0.0
            -given)

    for b, border in Array.indexed borders do
        for rows in all do
            let column = border.Column rows

            rows.Directions
            |> Array.iteri (fun d direction ->
                matrix.Entries[(rows.First + d) * matrix.Stride + inner + b] <- Small.dot direction column)

    for row, (_, constant) in others do
        constant
        |> Option.iter (fun own -> matrix.Entries[row * matrix.Stride + unknowns.Count + own] <- 1.0)

    let means = addMeans space all matrix
    let values = solveScaled machine equations matrix load |> Equations.requireFinite

    {
        Medium = equations.Medium
        Space = space
        Densities = Unknowns.densities space unknowns 1.0 values
        Means =
            means
            |> Map.map (fun index start -> Array.sub values start (c * space.Elements[index].Displacement.Count))
        Drift = Array.fold2 Small.addScaled (Array.zeroCreate c) (Array.sub values inner drifts.Length) drifts
        Sif = equations.Sif
        Tolerance = scene.Tolerance
        Patches = scene.Patches
    }

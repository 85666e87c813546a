namespace Bem.Core

/// The results of one solve, and how much they changed since the solve before.
[<NoEquality; NoComparison>]
type internal Outcome =
    {
        Solved: Solved
        Fronts: (CrackFront * Front)[]
        Readings: Reading[]
        Corners: Corner[]
        Places: Place[]
        /// Of the compressed solver.
        Iterations: int option
        /// The relative error of the integrals and of the solver.
        Tolerance: float
        /// For each element, the relative error of K that it may cause. Empty unless the orders adapt.
        Shares: float[]
        /// The sum of those for the elements that were not refined, whose error no change shows.
        Unrefined: float
        /// For each front, the largest relative change of K. Empty after the first solve.
        FrontChanges: float[]
        /// The same for each probe.
        ProbeChanges: float[]
    }

/// Error estimates from the changes between successive solves.
module internal Estimate =
    /// Values below this share of what the load could cause count as zero, and are compared with that share instead.
    let private floor: float = 0.01

    /// The stress that the loads amount to: the ambient one, or the mean traction on the faces or on a crack.
    let loadScale (solved: Solved) : float =
        let elements = solved.Potential.Space.Elements

        let mean (indices: int[]) =
            let force, area =
                ((0.0, 0.0), indices)
                ||> Array.fold (fun (force, area) index ->
                    let cell = elements[index].Cell
                    let u, v = Reference.centre cell.Shape
                    let y = Element.at elements[index] u v

                    let traction =
                        if cell.Owner.IsOnFace then
                            Medium.toVector solved.Potential.Medium (Potential.traction solved.Potential index u v)
                        else
                            Loading.disturbance solved.Loading index (Cell.centre cell) (Vec3.unit y.Area)

                    force + Vec3.norm traction * Vec3.norm y.Area, area + Vec3.norm y.Area)

            force / area

        let ambient (element: Element) = Sym3.largest (snd (Loading.ambient solved.Loading element.Origin))

        [| 0 .. elements.Length - 1 |]
        |> Array.groupBy (fun index -> elements[index].Cell.Owner.IsOnFace)
        |> Array.fold (fun most (_, indices) -> max most (mean indices)) (elements |> Array.map ambient |> Array.max)

    let private largestMode (k: Intensity) : float = max (abs k.I) (max (abs k.II) (abs k.III))

    /// That of the mode which differs most.
    let difference (a: Intensity) (b: Intensity) : float =
        largestMode { a with I = a.I - b.I; II = a.II - b.II; III = a.III - b.III }

    /// What errors of K on a front are relative to.
    let frontScale (solved: Solved) : CrackFront * Front -> float =
        let stress = loadScale solved

        fun (own, front) ->
            let extent =
                front.Reference
                |> Option.defaultWith (fun () ->
                    solved.Potential.Space.Mesh.Cells
                    |> Array.filter (fun cell -> cell.Owner = OnCrack own.Crack)
                    |> Array.collect Cell.corners
                    |> Vec3.extent)

            front.Points
            |> Array.filter _.Flag.IsNone
            |> Array.fold (fun most point -> max most (largestMode point.Intensity)) (floor * stress * sqrt extent)

    /// The fronts, each with that scale.
    let scaled (outcome: Outcome) : (CrackFront * Front)[] =
        let scale = frontScale outcome.Solved
        outcome.Fronts |> Array.map (fun (own, front) -> own, { front with Scale = scale (own, front) })

    /// How many times the last change the remaining error is taken to be. If the changes fall by the ratio q, their
    /// tail is q / (1 - q) of the last, and twice that is taken. A slow part can hide behind a fast one, so the factor
    /// is never below `least`, or below 2 unless the order has risen: a step in size gains less at a singular edge.
    let remaining (least: float) (hasRisen: bool) (before: float option) (change: float) : float =
        match before with
        | Some earlier when earlier > 0.0 ->
            let ratio = min 0.75 (change / earlier)
            max (if hasRisen then least else 2.0) (2.0 * ratio / (1.0 - ratio))
        | _ -> if hasRisen then 1.0 else 2.0

    let private tail
        (least: float)
        (previous: Outcome)
        (solved: Solved)
        (before: float option)
        (change: float)
        : float =
        let order (own: Solved) =
            let space = own.Potential.Space

            space.Elements
            |> Array.tryFind _.Cell.AtFront
            |> Option.fold (fun _ element -> element.Displacement.Degree) space.Order

        remaining least (order solved > order previous.Solved) before change

    /// That least factor for K. In 3D each order gains less than the one before, and most where the cracks have smooth
    /// fronts and lie in an infinite solid, so that there is no singularity but the square root.
    let private leastTail (solved: Solved) : float =
        let space = solved.Potential.Space

        if space.Mesh.Dimension = 2 || space.IsCollocated || Array.exists Option.isSome solved.Loading.Rough then
            1.0
        elif space.Mesh.Faces.Length = 0 && space.Mesh.Corners.IsEmpty then
            0.15 * float (space.Order - 2)
        else
            0.25 * float (space.Order - 1)

    let private relative (change: float) (scale: float) : float = if change = 0.0 then 0.0 else change / scale

    /// No estimate claims more than the arithmetic can give.
    let private noise: float = 1e-11

    /// At one order p, the error of a tip falls no faster than the size of its element to the power p. A change that
    /// does is the luck of a single number, and this much of the change before stands in for it.
    let private leastChange (previous: Outcome) (space: Space) (number: int) : float =
        match Array.tryItem number previous.FrontChanges with
        | Some before when space.Mesh.Dimension = 2 && space.Order = previous.Solved.Potential.Space.Order ->
            before * pown Refinement.shrink space.Order
        | _ -> 0.0

    /// For each point of a front of a 3D crack, the error that a rough load may cause unseen, over the scale.
    let private doubts (solved: Solved) (scale: float) (crack: int) (front: Front) : float[] =
        let mesh = solved.Potential.Space.Mesh

        let blemishes =
            Array.zip mesh.Cells solved.Loading.Rough
            |> Array.collect (fun (cell, rough) ->
                match rough with
                | Some survey when mesh.Dimension = 3 && cell.Owner = OnCrack crack -> survey.Blemishes
                | _ -> [||])

        Roughness.doubt blemishes (front.Points |> Array.map _.Position)
        |> Array.map (fun doubt -> relative doubt scale)

    /// The largest of those errors.
    let loadDoubt (outcome: Outcome) : float =
        let scale = frontScale outcome.Solved

        outcome.Fronts
        |> Array.collect (fun (own, front as both) -> doubts outcome.Solved (scale both) own.Crack front)
        |> Array.fold max 0.0

    /// Reads K from solves on the mesh of this one, at the place of point i of a front of another. On an interface the points
    /// are the same in every solve.
    let reader (outcome: Outcome) (number: int) (i: int, point: FrontPoint) : Outcome -> Intensity =
        match outcome.Fronts[number] with
        | _, { Reference = Some _ } -> fun own -> (snd own.Fronts[number]).Points[i].Intensity
        | front, _ ->
            let station = CrackFront.nearest outcome.Solved.Potential.Space front point.Position
            fun own -> snd (CrackFront.evaluate own.Solved.Potential front station)

    let private compareFront
        (previous: Outcome)
        (outcome: Outcome)
        (scale: float)
        (number: int)
        (front: Front)
        : Front * float =
        let solved = outcome.Solved
        let earlier, _ = previous.Fronts[number]

        let changes =
            front.Points
            |> Array.mapi (fun i point ->
                relative (difference point.Intensity (reader previous number (i, point) previous)) scale
                |> max (leastChange previous solved.Potential.Space number))

        let unseen =
            doubts solved scale earlier.Crack front |> Array.map ((+) (outcome.Unrefined + outcome.Tolerance))

        let count = changes.Length
        let counts (i: int) = front.Points[i].Flag.IsNone

        let largest =
            [| 0 .. count - 1 |] |> Array.filter counts |> Array.fold (fun most i -> max most changes[i]) 0.0

        let factor =
            tail (leastTail solved) previous solved (Array.tryItem number previous.FrontChanges) largest

        // A change passes through zero here and there, so each point takes the largest within an element's length.
        let local (i: int) =
            [ i - 3 .. i + 3 ]
            |> List.map (fun j -> (j % count + count) % count)
            |> List.fold (fun most j -> if counts j then max most changes[j] else most) changes[i]

        { front with
            Points =
                front.Points
                |> Array.mapi (fun i point -> { point with Error = Some(max noise (factor * local i + unseen[i])) })
        },
        largest

    /// The error of the stress on a face swings within each element, so two solves may agree at a probe by chance.
    /// This is the largest change of the stress halfway from a probe to the corners of its element.
    let private changeAround
        (size: Sym3 -> float)
        (previous: Solved)
        (locator: Lazy<Locator>)
        (solved: Solved)
        (place: Place)
        : float =
        match place with
        | AtMouth(feet, _)
        | OnBoundary feet
        | Beneath(feet, _) ->
            let foot = feet[0]
            let cell = solved.Potential.Space.Mesh.Cells[foot.Index]

            let change (cornerU: float, cornerV: float) =
                let middleU, middleV = Reference.centre cell.Shape

                let u, v =
                    0.5 * foot.U + 0.45 * cornerU + 0.05 * middleU, 0.5 * foot.V + 0.45 * cornerV + 0.05 * middleV

                let old = (Locator.nearest locator.Value 0.0 (cell.Map u v))[0]

                let (_, now, _), (_, before, _) =
                    Probes.onFace solved foot.Index u v, Probes.onFace previous old.Index old.U old.V

                size (Sym3.add now (Sym3.scale -1.0 before))

            Reference.corners cell.Shape |> Array.map change |> Array.max
        | Inside _
        | Between _ -> 0.0

    /// The change at each probe. Displacements and stresses are each compared with their largest value at any probe.
    /// `emphasis` multiplies the displacements in the plane z = 0 and the shear stresses across it.
    let private readingChanges (previous: Outcome) (outcome: Outcome) (emphasis: float) : float[] =
        let solved = outcome.Solved
        let length (a: Vec3) = Vec3.norm (Vec3.create (emphasis * a.X) (emphasis * a.Y) a.Z)
        let size (s: Sym3) = Sym3.largest { s with XZ = emphasis * s.XZ; YZ = emphasis * s.YZ }
        let stress = loadScale solved
        let locator = lazy (Locator.create previous.Solved.Potential.Space.Mesh.Cells)
        let jump (reading: Reading) = defaultArg reading.Jump Vec3.Zero

        let boundary =
            solved.Potential.Densities.Displacements
            |> Array.fold (Array.fold (fun most x -> max most (abs x))) 0.0

        let largest (size: Reading -> float) (least: float) = outcome.Readings |> Array.map size |> Array.fold max least

        let moves =
            largest (fun reading -> max (length reading.Displacement) (length (jump reading))) (floor * boundary)
        // A body that supports move without straining it has no stress to compare with, but for that of a tiny strain.
        let strain = 1e-3 * boundary / Mesh.extent solved.Potential.Space.Mesh

        let stresses =
            largest
                (fun reading -> size reading.Stress)
                (floor * max stress (strain * Medium.stiffness solved.Potential.Medium))

        outcome.Readings
        |> Array.mapi (fun i reading ->
            let old = previous.Readings[i]

            let moved = max (length (reading.Displacement - old.Displacement)) (length (jump reading - jump old))

            let stressed =
                changeAround size previous.Solved locator solved outcome.Places[i]
                |> max (size (Sym3.add reading.Stress (Sym3.scale -1.0 old.Stress)))

            max (relative moved moves) (relative stressed stresses))

    /// The rotations and shear stresses of a plate are small by its thickness over its span, and are also judged without that.
    let private compareReadings (previous: Outcome) (outcome: Outcome) : (Reading * float)[] =
        let solved = outcome.Solved
        let plain = readingChanges previous outcome 1.0

        let changes =
            match solved.Potential.Medium.Setting with
            | Plate h ->
                readingChanges previous outcome (0.25 * Mesh.extent solved.Potential.Space.Mesh / h)
                |> Array.map2 max plain
            | _ -> plain

        (outcome.Readings, changes)
        ||> Array.mapi2 (fun i reading change ->
            { reading with
                Error =
                    Some(max noise (tail 1.0 previous solved (Array.tryItem i previous.ProbeChanges) change * change))
            },
            change)

    /// The change of the stress that the terms of a corner have at its reference length. It counts twice, as that of a size does.
    let private compareCorner (previous: Outcome) (stress: float) (corner: Corner) : Corner =
        let stresses (own: Corner) =
            own.Terms
            |> Array.collect (fun term ->
                Vectors.scaled
                    ((System.Math.Tau * corner.Reference) ** (term.Order - 1.0))
                    [| term.Real; term.Imaginary |])

        let largest: float[] -> float = Array.fold (fun most value -> max most (abs value)) 0.0

        let change =
            previous.Corners
            |> Array.filter (fun old ->
                old.Terms.Length = corner.Terms.Length && Vec3.angle old.Direction corner.Direction < 1e-3)
            |> Array.sortBy (_.Position >> Vec3.distance corner.Position)
            |> Array.tryHead
            |> Option.fold (fun now old -> Small.addScaled now -1.0 (stresses old)) (stresses corner)

        { corner with
            Error = Some(max noise (2.0 * relative (largest change) (max (largest (stresses corner)) (floor * stress))))
        }

    /// Gives the results of a solve their errors.
    let against (previous: Outcome) (outcome: Outcome) : Outcome =
        let scale = frontScale outcome.Solved

        let fronts, frontChanges =
            outcome.Fronts
            |> Array.mapi (fun i both -> compareFront previous outcome (scale both) i (snd both))
            |> Array.unzip

        let readings, probeChanges = compareReadings previous outcome |> Array.unzip

        { outcome with
            Fronts = Array.zip (Array.map fst outcome.Fronts) fronts
            Readings = readings
            Corners =
                outcome.Corners
                |> Array.map (fun corner -> compareCorner previous (loadScale outcome.Solved) corner)
            FrontChanges = frontChanges
            ProbeChanges = probeChanges
        }

    /// The error that `accuracy` bounds: of K at the points without a flag, and without cracks that of the probes and corners.
    let error (outcome: Outcome) : float option =
        let errors =
            if outcome.Fronts.Length > 0 then
                outcome.Fronts
                |> Array.collect (fun (_, front) -> front.Points |> Array.filter _.Flag.IsNone |> Array.choose _.Error)
            else
                Array.append (outcome.Readings |> Array.choose _.Error) (outcome.Corners |> Array.choose _.Error)

        if errors.Length = 0 then None else Some(Array.max errors)

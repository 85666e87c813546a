namespace Bem.Core

/// How much the states of a run changed since the level before.
[<NoEquality; NoComparison>]
type internal Changes =
    {
        /// For each front, the change in each state, relative to its `scales`.
        Fronts: float[][]
        /// For each probe, over the whole run.
        Probes: float[]
    }

/// Estimates of the error of the mesh in a dynamic run.
module internal Changes =
    let private modes (k: Intensity) : Vec3 = Vec3.create k.I k.II k.III
    let private largest (v: Vec3) : float = max (abs v.X) (max (abs v.Y) (abs v.Z))
    let private relative (scale: float) (change: float) : float = if change = 0.0 then 0.0 else change / scale
    let private most (values: float seq) : float = Seq.fold max 0.0 values

    /// Some tens of the states, which tell the size of the loads.
    let private some (states: State[]) : State[] =
        Array.chunkBySize (1 + states.Length / 40) states |> Array.map Array.last

    /// For each front, its largest K of the run, but no less than a share of what the loads could cause.
    let scales (states: State[]) : float[] =
        let floors = some states |> Array.map (fun state -> Estimate.frontScale state.Stressed.Solved)

        states[0].Stressed.Fronts
        |> Array.mapi (fun number both ->
            states
            |> Seq.collect (fun state -> (snd state.Stressed.Fronts[number]).Points)
            |> Seq.filter _.Flag.IsNone
            |> Seq.map (_.Intensity >> modes >> largest)
            |> Seq.append (floors |> Seq.map (fun scale -> scale both))
            |> most)

    let private ofFront (machine: Machine) (before: State[]) (now: State[]) (number: int) (scale: float) : float[] =
        let readers =
            Array.indexed (snd now[0].Stressed.Fronts[number]).Points
            |> Array.filter (snd >> _.Flag.IsNone)
            |> Array.map (fun (i, point) -> i, Estimate.reader before[0].Stressed number (i, point))

        let change (old: State, own: State) =
            readers
            |> Seq.map (fun (i, read) ->
                largest (modes (snd own.Stressed.Fronts[number]).Points[i].Intensity - modes (read old.Stressed)))
            |> most

        Array.zip before now |> Machine.map machine (change >> relative scale)

    /// A front of stress is never sharp on a mesh, so in a transient a probe's change is its root mean square over the run.
    let private ofProbes (isTransient: bool) (before: State[]) (now: State[]) : float[] =
        let moves (state: State) (i: int) =
            [| state.Moved.Readings[i].Displacement; defaultArg state.Moved.Readings[i].Jump Vec3.Zero |]

        let stresses (state: State) (i: int) = Array.init 3 (Sym3.row state.Stressed.Readings[i].Stress)
        let probes = [| 0 .. now[0].Stressed.Readings.Length - 1 |]

        let boundary (state: State) =
            state.Moved.Solved.Potential.Densities.Displacements |> Seq.collect id |> Seq.map abs |> most

        let measure (values: State -> int -> Vec3[]) (least: State -> float) =
            let peak =
                Seq.allPairs now probes |> Seq.collect (fun (state, i) -> values state i) |> Seq.map largest |> most

            let scale = max peak (0.01 * most (Array.map least (some now)))

            probes
            |> Array.map (fun i ->
                let changes =
                    (before, now)
                    ||> Array.map2 (fun old own ->
                        Array.map2 (-) (values old i) (values own i) |> Seq.map largest |> most)

                relative
                    scale
                    (if isTransient then Vectors.norm changes / sqrt (float changes.Length) else most changes))

        Array.map2 max (measure moves boundary) (measure stresses (_.Stressed.Solved >> Estimate.loadScale))

    let between (machine: Machine) (problem: Problem) (before: State[]) (now: State[]) : Changes =
        {
            Fronts = scales now |> Array.mapi (ofFront machine before now)
            Probes = ofProbes problem.Analysis.IsTransient before now
        }

    /// Those of several bodies as one.
    let join (all: Changes[]) : Changes = { Fronts = Array.collect _.Fronts all; Probes = Array.collect _.Probes all }

    /// A change passes through zero now and then, and swings within a few steps where K sets in. This is its root mean square
    /// over the seven states round each. At a frequency it is the modulus of the change.
    let private levelled (isTransient: bool) (own: float[]) : float[] =
        if isTransient then
            own |> Array.mapi (fun n _ -> Vectors.norm own[n - 3 .. n + 3] / sqrt (float (min 7 own.Length)))
        else
            own |> Array.mapi (fun n change -> System.Double.Hypot(change, own[n ^^^ 1]))

    /// The change that the accuracy applies to: of K, or without cracks of the probes. None if there is neither.
    let worst (isTransient: bool) (changes: Changes) : float option =
        let all =
            if changes.Fronts.Length > 0 then
                Array.collect (levelled isTransient) changes.Fronts
            else
                changes.Probes

        if all.Length > 0 then Some(Array.max all) else None

    /// The changes times the factor for those still to come, with the tolerance of the integrals.
    let errors (isTransient: bool) (factor: float, tolerance: float) (changes: Changes) : Changes =
        let error (change: float) = factor * change + tolerance

        {
            Fronts =
                changes.Fronts
                |> Array.map (fun own -> levelled isTransient own |> Array.map2 max own |> Array.map error)
            Probes = Array.map error changes.Probes
        }

    /// How far the histories of K and of the displacements bend within a step, as a root mean square over their peak.
    let unevenness (states: State[]) : float =
        let ofGroup (values: State -> Vec3[]) =
            let all = Array.map values states
            let peak = all |> Seq.collect id |> Seq.map largest |> most

            let bends =
                Array.windowed 3 all
                |> Array.map (fun w ->
                    Array.map3 (fun (a: Vec3) (b: Vec3) (c: Vec3) -> largest (a - 2.0 * b + c)) w[0] w[1] w[2] |> most)

            relative peak (Vectors.norm bends / sqrt (float bends.Length + 1e-9))

        if states[0].Stressed.Fronts.Length > 0 then
            ofGroup (
                _.Stressed.Fronts
                >> Array.collect (snd >> _.Points)
                >> Array.filter _.Flag.IsNone
                >> Array.map (_.Intensity >> modes)
            )
        else
            ofGroup (_.Moved.Readings >> Array.map _.Displacement)

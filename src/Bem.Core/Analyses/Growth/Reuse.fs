namespace Bem.Core

open System

/// A solve that is kept for the next at its level.
[<NoEquality; NoComparison>]
type internal Heirloom =
    {
        /// The order, the scale and the layers of the level.
        Rung: int * float * int
        /// The tolerance, and the length in the logarithm of the kernels. Entries hold only while these stay.
        Terms: float * float
        Legacy: Legacy
    }

/// What the solves of one run of growth hand on. It saves time, and has no effect on any result.
[<NoEquality; NoComparison>]
type internal Store =
    {
        /// The latest first.
        Solves: Heirloom list
        /// The bytes that they may take.
        Room: int64
    }

/// A solve needs the memory that stores take. Whoever holds them must let go, and start again with `Store.closed`.
exception internal CrowdedException

module internal Store =
    /// Three stores can be alive at once: those of the last step, of the last trial and of the trial under way.
    let private generations: int64 = 3L

    let empty (machine: Machine) : Store = { Solves = []; Room = machine.Memory / (generations + 1L) }

    /// One that keeps nothing.
    let closed: Store = { Solves = []; Room = 0L }

    let bytes (store: Store) : int64 = store.Solves |> List.sumBy (fun kept -> Revision.bytes kept.Legacy.Lineup)

    /// Makes sure that a solve of so many bytes fits beside the stores.
    let admit (machine: Machine) (store: Store) (needed: int64) : unit =
        if not store.Solves.IsEmpty && needed > machine.Memory - generations * bytes store then
            raise CrowdedException

    /// The store with a solve in place of the earlier one at its level, if that fits.
    let add (store: Store) (solve: Heirloom) : Store =
        let added =
            { store with
                Solves = solve :: List.filter (fun kept -> kept.Rung <> solve.Rung) store.Solves
            }

        if bytes added <= store.Room then added else store

/// A crack that grows, with its place and its size at the start of the run. As these stay, so does the order of the unknowns.
type internal Focus = { Growing: string; Middle: Vec3; Span: float }

/// A problem that is solved to its accuracy, in a run of growth.
[<NoEquality; NoComparison>]
type internal Trial =
    {
        Outcome: Outcome
        /// Adds T and the sheets.
        Finish: unit -> Solution
        /// Solves for other data on the same elements.
        Under: BoundaryData -> Potential
        Store: Store
    }

/// Solves the problems of a run of growth, each with what it has in common with those before.
module internal Reuse =
    /// The power of two at or above a length. Round lengths lie well between the steps.
    let private octave (length: float) : float = Math.ScaleB(2.0, Math.ILogB(1.07 * length))

    /// How likely an element is to change: the larger and the nearer to where a crack grows, the more. A crack is
    /// reckoned with at four times its first size.
    let private unrest (problem: Problem) (foci: Focus[]) (element: Element) : float =
        let own, middle = Vec3.extent element.Offsets, element.Origin + Vec3.mean element.Offsets

        match element.Cell.Owner with
        | OnCrack crack when foci |> Array.exists (fun focus -> focus.Growing = problem.Part.Cracks[crack].Name) ->
            infinity
        | _ ->
            foci
            |> Array.fold
                (fun most focus -> max most ((own + 4.0 * focus.Span) / Vec3.distance focus.Middle middle))
                0.0

    /// The equations with a tolerance and a logarithm that a small change of the mesh leaves alone, and those two.
    let private steadied (problem: Problem) (discrete: Discrete) : Equations * (float * float) =
        let mesh = discrete.Space.Mesh
        let length = if mesh.Dimension = 2 then octave (10.0 * Mesh.extent mesh) else 1.0
        let grain = octave discrete.Level.Tolerance / 16.0
        let tolerance = grain * floor (discrete.Level.Tolerance / grain)

        { discrete.Equations with
            Medium = Media.createFor tolerance problem.Setting problem.Material length
            Tolerance = Media.sharpen problem.Setting problem.Material tolerance
        },
        (tolerance, length)

    let private factorise
        (machine: Machine)
        (problem: Problem)
        (foci: Focus[])
        (store: Store)
        (discrete: Discrete)
        : Equations * Prepared * Store =
        let equations, terms = steadied problem discrete
        let level = discrete.Level
        let rung = level.Order, level.Density.Scale, level.Density.Layers
        let effort = discrete.Effort

        let afresh () =
            Store.admit machine store (SolverChoice.bytes machine problem effort)
            equations, SolverChoice.prepare machine problem level equations, store

        if SolverChoice.compresses machine problem effort then
            afresh ()
        else
            let lineup = Lineup.create (unrest problem foci) discrete.Space discrete.Unknowns
            let needed = SolverChoice.denseBytes lineup.Order + Matrix.bytes lineup.Order / 2L

            if needed > machine.Memory || lineup.Order > Matrix.largestOrder then
                afresh ()
            else
                Store.admit machine store needed
                let earlier = store.Solves |> List.tryFind (fun kept -> kept.Rung = rung && kept.Terms = terms)
                let factorised, legacy = Revision.revise machine equations lineup (Option.map _.Legacy earlier)
                equations, factorised, Store.add store { Rung = rung; Terms = terms; Legacy = legacy }

    /// Solves for other data. `main` gives the factors of the equations, and is asked only once the load is known.
    let private under
        (machine: Machine)
        (problem: Problem)
        (level: Level, equations: Equations, main: unit -> Prepared)
        (data: BoundaryData)
        : Potential =
        let unknowns = Unknowns.number equations.Medium.Axes equations.Space data
        let other = { equations with Data = data; Unknowns = unknowns }
        let effort = SolverChoice.effort problem other.Space.Mesh level.Order unknowns.Count

        if
            not (SolverChoice.compresses machine problem effort)
            && Unknowns.shareMatrix equations.Unknowns unknowns
        then
            let load = Galerkin.load machine other.Medium other.Tolerance other.Space data unknowns
            Equations.solve machine other { main () with Load = load } |> fst
        else
            SolverChoice.prepare machine problem level other |> Equations.solve machine other |> fst

    /// Collocation keeps nothing from one solve to the next.
    let private collocate (machine: Machine) (store: Store) (problem: Problem) : Trial =
        let solve _ (discrete: Discrete) = Discrete.solve machine problem discrete, Some discrete.Equations
        let outcome, finish, last = Static.climb machine problem solve None

        let under (data: BoundaryData) =
            { last.Value with
                Data = data
                Unknowns = Unknowns.number last.Value.Medium.Axes last.Value.Space data
            }
            |> Collocation.solve machine (Discrete.scheme problem)

        { Outcome = outcome; Finish = finish; Under = under; Store = store }

    let private revise (machine: Machine) (store: Store) (foci: Focus[]) (problem: Problem) : Trial =
        let factorise = factorise machine problem foci

        let solve (before: Store, _) (discrete: Discrete) =
            let equations, factorised, after = factorise before discrete

            // Factors that the store has no room for must not outlive their solve. They are made again if need be.
            let main =
                if obj.ReferenceEquals(before, after) then
                    fun () -> let _, again, _ = factorise after discrete in again
                else
                    fun () -> factorised

            Discrete.evaluate machine problem discrete equations factorised,
            (after, Some(discrete.Level, equations, main))

        let outcome, finish, (kept, last) = Static.climb machine problem solve (store, None)

        {
            Outcome = outcome
            Finish = finish
            Under = under machine problem last.Value
            Store = kept
        }

    /// The foci set the order of the unknowns, and so the last bits of the results.
    let converge (machine: Machine) (store: Store) (foci: Focus[]) (problem: Problem) : Trial =
        if Problem.collocates problem then
            collocate machine store problem
        else
            revise machine store foci problem

namespace Bem.Core

/// The steps of a static solve, for one body or for several.
[<NoEquality; NoComparison>]
type internal Ladder<'Discrete, 'Solved> =
    {
        Levels: Level list
        /// A level is discretised, and solved, in view of the solve before.
        Discretise: 'Solved option -> Level -> 'Discrete
        Solve: 'Solved option -> 'Discrete -> 'Solved
        Size: 'Discrete -> Pass
        /// Gives the second solve its errors, from the first.
        Against: 'Solved -> 'Solved -> 'Solved
        /// The iterations and the error of a solve.
        Verdict: 'Solved -> int option * float option
        /// As `Estimate.loadDoubt`.
        Doubt: 'Solved -> float
    }

/// Solves at rising levels until the estimated error meets the accuracy.
module internal Ladder =
    /// Whether the errors, from last to first, have stopped falling. Each rise of the order gains a digit or more in 2D,
    /// so there a large error that stays is proof enough.
    let private stalls (problem: Problem) (errors: float list) : bool =
        match errors with
        | error :: earlier :: _ when
            problem.Setting <> Solid3D && problem.Method.Order.IsNone && error > 0.05 && error > 0.8 * earlier
            ->
            true
        // Four errors of a 3D crack come from one mesh, and a finer one may yet follow a kink.
        | [ _; _; _; _ ] when problem.Part.Cracks |> Array.exists _.Shape.IsGrown -> false
        | error :: _ :: _ :: earlier :: _ -> error > 0.8 * earlier
        | _ -> false

    /// Solves a level and estimates its error: from the solve before, or from one of a higher order on the same mesh.
    let private assess
        (problem: Problem)
        (ladder: Ladder<'Discrete, 'Solved>)
        (previous: 'Solved option)
        (level: Level, discrete: 'Discrete)
        : 'Solved * Pass =
        let other =
            Refinement.judge problem level
            |> Option.map (ladder.Discretise None >> ladder.Solve previous)
            |> Option.orElse previous

        let solved = ladder.Solve other discrete |> Option.foldBack ladder.Against other
        let iterations, error = ladder.Verdict solved
        solved, { ladder.Size discrete with Iterations = iterations; Error = error }

    let rec private refine
        (problem: Problem)
        (ladder: Ladder<'Discrete, 'Solved>)
        (levels: Level list)
        (reached: 'Solved)
        (passes: Pass list)
        : 'Solved * Pass list * string option =
        let errors = passes |> List.choose _.Error

        // At a fixed order, errors of opposite sign can hide the change of a tip's K from one solve to the next.
        // Linear patches converge so slowly that it takes their rate to tell the error.
        let needed =
            if (problem.Method.Order.IsSome && problem.Setting <> Solid3D) || problem.Method.Basis.IsLinearPatch then
                2
            else
                1

        match levels, errors with
        | _, error :: _ when error <= problem.Accuracy && errors.Length >= needed -> reached, passes, None
        | _, [] when passes.Length > 1 || problem.Method.Size.IsSome -> reached, passes, None
        | [], _ -> reached, passes, Some "the finest discretisation has been used"
        | _, error :: _ when
            (errors.Length > 1 || problem.Method.Order.IsSome)
            && ladder.Doubt reached > max problem.Accuracy (0.5 * error)
            ->
            reached,
            passes,
            Some
                "the load on a crack has a step or a narrow peak, which the elements of a 3D crack do not follow. Smooth the load, or set method.size"
        | _ when stalls problem errors ->
            reached, passes, Some "refinement no longer helps, as at a point where the stress is infinite"
        | level :: finer, _ ->
            let attempt () =
                let discrete = ladder.Discretise (Some reached) level

                // Two solves on much the same mesh would agree whatever their error.
                if
                    level.Order = passes.Head.Order
                    && float (ladder.Size discrete).Unknowns < 1.2 * float passes.Head.Unknowns
                then
                    reached, passes
                else
                    let next, pass = assess problem ladder (Some reached) (level, discrete)
                    next, pass :: passes

            match Fail.catch attempt with
            | Error { Kind = TooLarge } -> reached, passes, Some "a finer mesh would not fit in memory"
            // A condition that is wrong at points which only this level reads is wrong for the results so far too.
            | Error failure when Array.tryHead failure.Path = Some "conditions" -> raise (RefusalException failure)
            | Error failure -> reached, passes, Some $"a finer solve failed ({failure.Message.TrimEnd '.'})"
            | Ok(next, taken) -> refine problem ladder finer next taken

    /// The last solve, the passes in order, and a warning if it stopped short of the accuracy.
    let climb (problem: Problem) (ladder: Ladder<'Discrete, 'Solved>) : 'Solved * Pass[] * string option =
        let first, pass =
            assess problem ladder None (ladder.Levels.Head, ladder.Discretise None ladder.Levels.Head)

        let last, passes, shortfall = refine problem ladder ladder.Levels.Tail first [ pass ]
        last, Array.ofList (List.rev passes), Option.map (Cautions.shortfall problem passes.Head.Error) shortfall

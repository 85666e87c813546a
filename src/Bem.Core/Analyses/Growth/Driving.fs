namespace Bem.Core

/// What is known of a point at another stage of growth: the one before, or a trial of the next.
[<Struct>]
type internal Glimpse =
    {
        Drive: Drive
        /// The way between the two stages.
        Length: float
        /// The angle by which the direction of growth turns on that way.
        Turn: float
    }

/// A point of a front, with what drives it.
[<NoEquality; NoComparison>]
type internal Site =
    {
        Position: Vec3
        Frame: FrontFrame
        Flag: string option
        Drive: Drive
        /// The direction of growth, from e1 towards e2.
        Angle: float
        /// How far it has come from the initial front.
        Travel: float
        Past: Glimpse option
    }

/// A front, or a tip.
[<NoEquality; NoComparison>]
type internal Rim = { Crack: string; Size: float; IsClosed: bool; Sites: Site[] }

module internal Rim =
    let line (rim: Rim) : FrontLine = { Places = rim.Sites |> Array.map _.Position; IsClosed = rim.IsClosed }

/// Finds what drives the fronts of a solved problem.
module internal Driving =
    /// The problem under its steady loads alone. Every support stays, but moves only if it is steady.
    let private steadyPart (problem: Problem) : Problem =
        let atRest (index: int) (condition: Condition) =
            match condition with
            | _ when Array.contains index problem.Steady -> Some condition
            | Condition.Symmetry _ -> Some condition
            | Condition.Displacement(on, fields) ->
                Some(Condition.Displacement(on, fields |> Array.map (Option.map (fun _ -> Field(fun _ -> 0.0)))))
            | _ -> None

        { problem with Conditions = problem.Conditions |> Array.mapi atRest |> Array.choose id }

    /// The fronts of an outcome under the steady loads, from a second right-hand side.
    let private steadyFronts (whole: Problem) (trial: Trial) : Front[] =
        let problem, outcome = steadyPart whole, trial.Outcome
        let medium, space = outcome.Solved.Potential.Medium, outcome.Solved.Potential.Space
        let loading = Loading.resolve problem space.Mesh

        match Fail.catch (fun () -> Balance.check medium [| space.Mesh, loading |]) with
        | Error failure ->
            Fail.refuse [ "conditions" ] $"The steady loads must be in balance by themselves. {failure.Message}"
        | Ok _ -> ()

        let potential = trial.Under(Projection.boundaryData medium space loading)

        let reread (own: CrackFront, front: Front) =
            let point (station: Station, _) (point: FrontPoint) =
                { point with Intensity = snd (CrackFront.evaluate potential own station) }

            { front with Points = Array.map2 point (CrackFront.stations space own) front.Points }

        Array.map reread outcome.Fronts |> Static.continued whole outcome

    /// The fronts, with no past.
    let rims (problem: Problem) (regimen: Regimen) (trial: Trial) : Rim[] =
        let outcome = trial.Outcome
        let fronts = Array.map snd outcome.Fronts |> Static.continued problem outcome
        let scale = Estimate.frontScale outcome.Solved

        let steady =
            if problem.Steady.Length > 0 && regimen.Path.IsNone && fronts.Length > 0 then
                Some(steadyFronts problem trial)
            else
                None

        let sizes =
            outcome.Fronts
            |> Array.map (fst >> _.Crack)
            |> Array.distinct
            |> Array.map (fun crack -> crack, CrackSize.measure outcome.Solved.Potential.Space.Mesh crack)
            |> Map

        let rim (number: int) (own: CrackFront, front: Front) =
            let noise = scale (own, front) * (if regimen.IsSolid then 0.1 * regimen.Accuracy else 1e-6)

            let site (i: int) (point: FrontPoint) =
                let drive, angle =
                    steady
                    |> Option.fold
                        (fun _ (all: Front[]) -> all[number].Points[i].Intensity)
                        { I = 0.0; II = 0.0; III = 0.0; G = 0.0 }
                    |> Regimen.assess regimen noise point.Intensity

                {
                    Position = point.Position
                    Frame = point.Frame
                    Flag = point.Flag
                    Drive = drive
                    Angle = angle
                    Travel = 0.0
                    Past = None
                }

            {
                Crack = front.Crack
                Size = sizes[own.Crack]
                IsClosed = own.IsClosed
                Sites = Array.mapi site fronts[number].Points
            }

        Array.mapi rim outcome.Fronts

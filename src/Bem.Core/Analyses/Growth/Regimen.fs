namespace Bem.Core

/// The equivalent K of a point of a front: of the cyclic loads at a factor of 1, and of the steady ones.
[<Struct>]
type internal Drive = { Cyclic: float; Steady: float }

module internal Drive =
    /// A mean by weights that add up to 1. It is geometric where it can be, since K is nearly a power of the size.
    let blend (weights: float[]) (drives: Drive[]) : Drive =
        let mean (value: Drive -> float) = Small.dot weights (Array.map value drives)
        let first = drives[0].Cyclic

        if drives |> Array.forall (fun drive -> drive.Cyclic / first > 0.25 && drive.Cyclic / first < 4.0) then
            let cyclic = first * exp (mean (fun drive -> log (drive.Cyclic / first)))
            { Cyclic = cyclic; Steady = cyclic * mean (fun drive -> drive.Steady / drive.Cyclic) }
        else
            { Cyclic = mean _.Cyclic; Steady = mean _.Steady }

/// How the cracks of a problem grow, and until when. A path is fatigue at a rate of K^2 whose cycles are not shown.
[<NoEquality; NoComparison>]
type internal Regimen =
    {
        /// The growth a cycle, given the size of the crack.
        Rate: Drive -> float -> float
        /// The largest K of a cycle.
        Peak: Drive -> float
        /// The extreme factors on the cyclic loads, the greatest first.
        Factors: float list
        Kink: Kink
        /// The weight of K_III^2 in the equivalent K.
        Tearing: float
        /// Its toughness includes that of the law.
        Stop: Stop
        Path: CrackPath option
        Accuracy: float
        IsSolid: bool
    }

module internal Regimen =
    let ofProblem (problem: Problem) : Regimen option =
        let plain (kink: Kink) : Regimen =
            {
                Rate = fun drive _ -> pown (max 0.0 (drive.Cyclic + drive.Steady)) 2
                Peak = fun drive -> drive.Cyclic + drive.Steady
                Factors = [ 1.0 ]
                Kink = kink
                Tearing = if problem.Setting = Antiplane then 1.0 else 1.0 / (1.0 - problem.Material.Mean.Poisson)
                Stop = { Advance = None; Cycles = None; Toughness = None }
                Path = None
                Accuracy = problem.Accuracy
                IsSolid = problem.Setting = Solid3D
            }

        match problem.Analysis with
        | Analysis.Static
        | Analysis.Transient _
        | Analysis.Harmonic _ -> None
        | Analysis.Path path -> Some { plain path.Kink with Path = Some path }
        | Analysis.Fatigue { Law = law; Duty = duty; Stop = stop; Kink = kink } ->
            Some
                { plain kink with
                    Rate = fun drive size -> Duty.rate law duty drive.Cyclic drive.Steady size
                    Peak = fun drive -> Duty.peak duty drive.Cyclic drive.Steady
                    Factors = [ duty.Highest; duty.Lowest ]
                    Stop =
                        { stop with
                            Toughness = Some(min (GrowthLaw.toughness law) (defaultArg stop.Toughness infinity))
                        }
                }

    let isCritical (regimen: Regimen) (drive: Drive) (size: float) : bool =
        regimen.Peak drive >= defaultArg regimen.Stop.Toughness infinity
        || System.Double.IsPositiveInfinity(regimen.Rate drive size)

    let private combine (a: Intensity) (factor: float) (b: Intensity) : Intensity =
        {
            I = a.I + factor * b.I
            II = a.II + factor * b.II
            III = a.III + factor * b.III
            G = 0.0
        }

    /// The drive and the direction of a point, from the K of all loads and that of the steady ones. The extreme of the
    /// cycle that drives harder sets the direction, and each load counts by what it adds to the equivalent K there.
    /// A K below `noise` drives nothing.
    let assess (regimen: Regimen) (noise: float) (total: Intensity) (steady: Intensity) : Drive * float =
        let cyclic = combine total -1.0 steady

        let peak, angle, strength =
            regimen.Factors
            |> List.map (fun factor ->
                let k = combine steady factor cyclic
                let angle = Kinking.angle regimen.Kink regimen.Tearing k
                k, angle, Kinking.equivalent regimen.Kink regimen.Tearing angle k)
            |> List.reduce (fun (_, _, first as high) (_, _, second as low) ->
                if second > first + noise then low else high)

        let share (load: Intensity) =
            let step = 1e-5 * strength / (strength + abs load.I + abs load.II + abs load.III)

            let at (factor: float) =
                Kinking.equivalent regimen.Kink regimen.Tearing angle (combine peak factor load)

            (at step - at -step) / (2.0 * step)

        if strength > noise then { Cyclic = share cyclic; Steady = share steady }, angle
        elif peak.I < 0.0 then { Cyclic = cyclic.I; Steady = steady.I }, 0.0
        else { Cyclic = 0.0; Steady = 0.0 }, 0.0

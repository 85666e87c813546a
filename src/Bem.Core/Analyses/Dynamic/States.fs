namespace Bem.Core

open System
open System.Numerics

/// The body at one time, or one part of its complex amplitude at one frequency.
[<NoEquality; NoComparison>]
type internal State =
    {
        /// Holds the stresses and K.
        Stressed: Outcome
        /// Holds the displacements. It is the same without damping.
        Moved: Outcome
        /// The displacement and stress of the incident waves at each probe. Empty without any.
        Incident: (Vec3 * Sym3)[]
    }

/// From responses to states: for a transient one at each time, for a harmonic analysis two at each frequency.
module internal States =
    type private Wavefield = Vec3 -> Vec3 * Sym3

    let private outcome
        (machine: Machine)
        (problem: Problem)
        (own: Responder)
        (values: float[], factors: float[], waves: Wavefield[])
        : Outcome =
        let idle = own.Excitation.Idle

        let loading =
            Array.zip factors (own.Excitation.Patterns |> Array.map _.Loading)
            |> Array.append (waves |> Array.map (fun wave -> 1.0, { idle with Ambient = Some wave }))
            |> Excitation.combine idle

        Response.potential own.Medium.Still own.Columns values
        |> Discrete.readBy
            (Response.motion own values)
            { machine with Workers = 1 }
            problem
            { own.Discrete with Loading = loading }

    let private state
        (machine: Machine)
        (problem: Problem)
        (own: Responder)
        (stressed: float[] * float[] * Wavefield[])
        (moved: (float[] * float[] * Wavefield[]) option)
        : State =
        let first, (_, _, forStress) = outcome machine problem own stressed, stressed
        let _, _, forMotion = defaultArg moved stressed

        let incident (probe: Probe) =
            forMotion |> Array.sumBy (fun wave -> fst (wave probe.Position)),
            forStress |> Array.fold (fun sum wave -> Sym3.add sum (snd (wave probe.Position))) Sym3.zero

        {
            Stressed = first
            Moved = moved |> Option.fold (fun _ -> outcome machine problem own) first
            Incident = if forStress.Length > 0 then Array.map incident problem.Probes else [||]
        }

    let private harmonicStates
        (machine: Machine)
        (problem: Problem, own: Responder)
        (calls: Call[])
        (responses: Complex[][])
        : State[] =
        let patterns, waves = own.Excitation.Patterns, own.Excitation.Waves
        let modulus, amplitudes = calls[0].Modulus, calls[0].Amplitudes

        let part (call: Call, response: Complex[]) (factor: Complex) =
            response |> Array.map (fun value -> (factor * value).Real),
            Array.init patterns.Length (fun p -> (factor * amplitudes[p]).Real),
            waves
            |> Array.mapi (fun w wave ->
                Incident.transformed wave call.Elastic (factor * amplitudes[patterns.Length + w]))

        Array.allPairs (Array.zip calls responses) [| Complex.One; -Complex.ImaginaryOne |]
        |> Machine.map machine (fun (solved, turn) ->
            state
                machine
                problem
                own
                (part solved turn)
                (if modulus = Complex.One then None else Some(part solved (turn / modulus))))

    /// The states of each body, whose problems these are.
    let harmonic
        (crew: Crew, machine: Machine)
        (problems: Problem[])
        (own: Ensemble)
        (frequencies: float[])
        : State[][] =
        let bodies = Array.zip problems own.Bodies

        let calls =
            bodies
            |> Array.map (fun (problem, body) ->
                let modulus = Complex(1.0, 2.0 * problem.Inertia.Damping)
                let amplitudes = body.Excitation.Signals |> Array.map (fun signal -> Complex(signal.At 0.0, 0.0))

                frequencies
                |> Array.map (fun f -> { S = Complex(0.0, Math.Tau * f); Modulus = modulus; Amplitudes = amplitudes }))

        Spectrum.decoupled (crew, machine) problems[0] own (Array.transpose calls)
        |> Array.map3 (harmonicStates machine) bodies calls

    /// The modulus whose loss is the same at every frequency, as a causal law has it (Kjartansson 1979). It is 1 + 2 i zeta
    /// at the frequency whose half wave spans the model.
    let private modulus (own: Ensemble) (problem: Problem) : Complex -> Complex =
        let loss = atan (2.0 * problem.Inertia.Damping)

        let reference =
            own.Bodies
            |> Array.map (fun body -> Math.PI * fst body.Medium.Speeds / Mesh.extent body.Discrete.Space.Mesh)
            |> Array.min

        fun s ->
            if loss = 0.0 then
                Complex.One
            else
                Complex.Pow(s / reference, 2.0 * loss / Math.PI) / cos loss

    /// The transform of a transient, and its convolution quadrature if it is marched.
    let integrator (problem: Problem) (clock: Clock) : Transform * Convolution option =
        let convolution () =
            Convolution.create
                (Math.Clamp(1e-3 * problem.Accuracy, 1e-7, 1e-5))
                (defaultArg problem.Method.Stepper (Stepper.Radau 2))
                clock

        match defaultArg problem.Method.Time Integrator.Convolution with
        | Integrator.Convolution -> Convolution.transform (convolution ()), None
        | Integrator.Marching -> let own = convolution () in Convolution.transform own, Some own
        | Integrator.Fourier -> Inversion.fourier clock, None
        | Integrator.Durbin -> Inversion.durbin clock, None

    /// `numbers` are those of the calls among the frequencies of the transform.
    let private transientStates
        (machine: Machine)
        (clock: Clock, transform: Transform, numbers: int[])
        (problem: Problem, own: Responder)
        (calls: Call[])
        (responses: Complex[][])
        : State[] =
        let patterns, waves = own.Excitation.Patterns, own.Excitation.Waves

        let histories (factor: Call -> Complex) =
            let factors = Array.map factor calls

            [| 0 .. Response.length own - 1 |]
            |> Machine.map machine (fun entry ->
                let values = Array.zeroCreate transform.Frequencies.Length
                numbers |> Array.iteri (fun i l -> values[l] <- factors[i] * responses[i][entry])
                transform.Synthesise values)
            |> Array.transpose

        let stressed = histories (fun _ -> Complex.One)

        let moved =
            if problem.Inertia.Damping > 0.0 then
                Some(histories (_.Modulus >> Complex.Reciprocal))
            else
                None

        let fields = waves |> Array.map (Incident.inTime clock (problem.Probes |> Array.map _.Position))

        // A load is read just before each time, as the response has felt it.
        [| 0 .. clock.Steps |]
        |> Machine.map machine (fun n ->
            let time = clock.Time n

            let factors =
                patterns
                |> Array.map (fun pattern -> if n = 0 then 0.0 else pattern.Signal.At(time - 1e-9 * clock.Step))

            let part (all: float[][]) = all[n], factors, fields |> Array.map (fun field -> field time)
            state machine problem own (part stressed) (Option.map part moved))

    /// The states of each body, whose problems these are.
    let transient (crew: Crew, machine: Machine) (problems: Problem[]) (own: Ensemble) (clock: Clock) : State[][] =
        let transform, marching = integrator problems[0] clock

        let amplitudes =
            own.Bodies |> Array.map (_.Excitation.Signals >> Machine.map machine transform.Amplitudes)

        let numbers =
            if marching.IsSome then
                [| 0 .. transform.Frequencies.Length - 1 |]
            else
                Transform.excited (1e-2 * problems[0].Accuracy) transform (Array.concat amplitudes)

        let calls =
            (Array.map (modulus own) problems, amplitudes)
            ||> Array.map2 (fun damped all ->
                numbers
                |> Array.map (fun l ->
                    let s = transform.Frequencies[l]
                    { S = s; Modulus = damped s; Amplitudes = all |> Array.map (Array.item l) }))

        let together = Array.init numbers.Length (fun i -> calls |> Array.map (Array.item i))

        match marching with
        | Some convolution -> Spectrum.marched (crew, machine) problems[0] own convolution together
        | None -> Spectrum.decoupled (crew, machine) problems[0] own together
        |> Array.map3 (transientStates machine (clock, transform, numbers)) (Array.zip problems own.Bodies) calls

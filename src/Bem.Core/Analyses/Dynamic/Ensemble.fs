namespace Bem.Core

open System.Numerics

/// The bodies of a dynamic problem at one level, and their interfaces.
[<NoEquality; NoComparison>]
type internal Ensemble = { Bodies: Responder[]; Joinings: Joining[]; Splices: Splice[][] }

/// The equations of all the bodies at a frequency, with their unknowns one body after the other.
module internal Ensemble =
    let private equations (bodies: Responder[]) : Equations[] = bodies |> Array.map _.Columns.Equations

    let create (machine: Machine) (problems: Problem[]) (discretes: Discrete[]) : Ensemble =
        let bodies = Array.map2 (Response.create machine) problems discretes
        let joinings = Bonding.joinings machine (discretes |> Array.map _.Space)

        {
            Bodies = bodies
            Joinings = joinings
            Splices = Array.map (Bonding.splices (equations bodies)) joinings
        }

    let unknowns (own: Ensemble) : int = own.Bodies |> Array.sumBy _.Columns.Equations.Unknowns.Count

    /// The numbers of a response.
    let length (own: Ensemble) : int = Array.sumBy Response.length own.Bodies

    /// The memory of one solve.
    let bytes (own: Ensemble) : int64 = Spectral.bytes (unknowns own) (own.Bodies |> Array.sumBy _.Columns.Size)

    let private starts (own: Ensemble) : int[] =
        own.Bodies |> Array.scan (fun start body -> start + body.Columns.Equations.Unknowns.Count) 0

    /// What the incident waves of the first body add to the right-hand side of each.
    let private waveLoads (own: Ensemble) (call: Call) : Complex[][] =
        let excitation = own.Bodies[0].Excitation

        let part (turn: Complex) =
            Bonding.ambientLoads (equations own.Bodies) own.Joinings (fun point ->
                ((Vec3.Zero, Sym3.zero), Array.indexed excitation.Waves)
                ||> Array.fold (fun (moved, stress) (w, wave) ->
                    let u, s =
                        Incident.transformed
                            wave
                            call.Elastic
                            (turn * call.Amplitudes[excitation.Patterns.Length + w])
                            point

                    moved + u, Sym3.add stress s))

        Array.map2 (Array.map2 (fun a b -> Complex(a, b))) (part Complex.One) (part -Complex.ImaginaryOne)

    /// With damping each body solves for its displacement times its own modulus, which the terms between them undo.
    let private join (own: Ensemble) (calls: Call[]) (parts: (Matrix * Complex[])[]) : Matrix * Complex[] =
        Jit.optimiseAtOnce ()
        let starts, shares = starts own, own.Bodies |> Array.map (_.Discrete.Space >> Bonding.share)
        let matrix = ComplexLu.zero (Array.last starts)

        let load =
            Array.map2 (fun (share: float) (_, part) -> part |> Array.map (fun (z: Complex) -> share * z)) shares parts
            |> Array.concat

        for b, (part, _) in Array.indexed parts do
            for i in 0 .. part.Order - 1 do
                Vectors.add (
                    matrix.Entries,
                    (starts[b] + i) * matrix.Stride + 2 * starts[b],
                    shares[b],
                    part.Entries,
                    i * part.Stride,
                    2 * part.Order
                )

        let add (row: int) (column: int) (value: Complex) =
            let place = row * matrix.Stride + 2 * column
            matrix.Entries[place] <- matrix.Entries[place] + value.Real
            matrix.Entries[place + 1] <- matrix.Entries[place + 1] + value.Imaginary

        for joining, splices in Array.zip own.Joinings own.Splices do
            let a, b = joining.Body, joining.Neighbour

            let ratio, count, scales =
                calls[a].Modulus / calls[b].Modulus, starts[b + 1] - starts[b], Response.scales own.Bodies[a]

            let given = lazy (fst (Response.load own.Bodies[b] calls[b]))

            for splice in splices do
                let row = starts[a] + splice.Traction

                if splice.Displacement < count then
                    add row (starts[b] + splice.Displacement) (splice.Value * ratio)
                    add (starts[b] + splice.Displacement) row (Complex(splice.Value * scales[splice.Traction], 0.0))
                else
                    load[row] <- load[row] - splice.Value * ratio * given.Value[splice.Displacement - count]

        if own.Bodies[0].Excitation.Waves.Length > 0 then
            for b, part in Array.indexed (waveLoads own calls[0]) do
                for i, value in Array.indexed part do
                    let isTraction = i < own.Bodies[b].Columns.Equations.Unknowns.Tractions

                    load[starts[b] + i] <-
                        load[starts[b] + i]
                        + (if isTraction then value * calls[b].Modulus / calls[0].Modulus else value)

        matrix, load

    let private frequencies (calls: Call[][]) (body: int) : Complex[] =
        calls |> Array.map (fun own -> own[body].Elastic)

    /// Gives the equations of a frequency by its number. Each has a call for each body.
    let systems
        (crew: Crew, machine: Machine)
        (own: Ensemble)
        (calls: Call[][])
        : Machine -> int -> Matrix * Complex[] =
        let each = { machine with Memory = machine.Memory / int64 own.Bodies.Length }

        let spectra =
            own.Bodies
            |> Array.mapi (fun b body ->
                Spectral.prepare (crew, each) body.Medium body.Rows body.Columns (frequencies calls b))

        fun inner number ->
            match
                own.Bodies
                |> Array.mapi (fun b body -> Response.system inner body spectra[b] (number, calls[number][b]))
            with
            | [| only |] -> only
            | parts -> join own calls[number] parts

    /// From the solution of those equations to the responses of the bodies, one after the other.
    let complete (own: Ensemble) (calls: Call[][]) : Call[] -> Complex[] -> float[] =
        let starts, parts =
            starts own, own.Bodies |> Array.mapi (fun b body -> Response.complete body (frequencies calls b))

        fun call solved ->
            parts
            |> Array.mapi (fun b part -> part call[b] solved[starts[b] .. starts[b + 1] - 1])
            |> Array.concat

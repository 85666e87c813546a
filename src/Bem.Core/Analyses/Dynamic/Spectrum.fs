/// The responses of one level at all the frequencies of a run.
module internal Bem.Core.Spectrum

open System
open System.Numerics
open System.Runtime.InteropServices

/// Tells a call on one discretisation from any other.
let private key (ensemble: Ensemble) : Call[] -> string =
    let mix (hash: uint64) (value: float) =
        Numerics.BitOperations.RotateLeft((hash ^^^ BitConverter.DoubleToUInt64Bits value) * 0x9E3779B97F4A7C15UL, 29)

    let describe (own: Responder) =
        Array.append own.Discrete.Space.Nodes own.Points
        |> Array.collect (fun point -> [| point.X; point.Y; point.Z |])
        |> Array.append
            [| float own.Discrete.Level.Order; float (Response.length own); own.Columns.Equations.Tolerance |]

    let start = Array.collect describe ensemble.Bodies |> Array.fold mix 1UL

    fun calls ->
        (calls
         |> Array.collect (fun call -> Array.append [| call.S |] call.Amplitudes)
         |> Array.fold (fun hash z -> mix (mix hash z.Real) z.Imaginary) start)
            .ToString
            "x16"

let private requireRoom (machine: Machine) (problem: Problem) (unknowns: int) (bytes: int64) : unit =
    Equations.requireRoom
        (if problem.Method.Size.IsSome then [ "method"; "size" ] else [])
        (if unknowns > ComplexLu.largestOrder then 0L else machine.Memory)
        unknowns
        bytes

/// The memory of a solve, and of the results of all the calls.
let private bytes (own: Ensemble) (calls: int) : int64 =
    Ensemble.bytes own + 48L * int64 calls * int64 (Ensemble.length own)

/// The responses of each body, from those of all at each frequency.
let private byBody (own: Ensemble) (responses: float[][]) : Complex[][][] =
    let starts = own.Bodies |> Array.scan (fun start body -> start + 2 * Response.length body) 0

    Array.pairwise starts
    |> Array.map (fun (first, last) ->
        responses
        |> Array.map (fun values ->
            MemoryMarshal.Cast<float, Complex>(ReadOnlySpan(values, first, last - first)).ToArray()))

/// Solves each frequency by itself, unless it was kept by an earlier run. A frequency has a call for each body.
let decoupled (crew: Crew, machine: Machine) (problem: Problem) (own: Ensemble) (calls: Call[][]) : Complex[][][] =
    let key = key own
    requireRoom machine problem (Ensemble.unknowns own) (bytes own calls.Length)

    let recall (number: int) (call: Call[]) =
        match (if number % crew.Size = crew.Rank then crew.Recall.Invoke(key call) else null) with
        | kept when not (isNull kept) && kept.Length = 2 * Ensemble.length own -> kept
        | _ -> null

    let found = crew.Gather.Invoke(Array.mapi recall calls)
    let missing = Array.indexed calls |> Array.filter (fun (number, _) -> isNull found[number])

    if missing.Length > 0 then
        let system, complete = Ensemble.systems (crew, machine) own calls, Ensemble.complete own calls

        let solve (inner: Machine) (number: int, call: Call[]) =
            let matrix, load = system inner number

            let response =
                ComplexLu.solve (ComplexLu.factor inner matrix |> Equations.requireRegular) load |> complete call

            crew.Keep.Invoke(key call, response)
            response

        Crew.map (crew, machine) ("frequencies", 2L * Ensemble.bytes own) solve missing
        |> Array.iter2 (fun (number, _) response -> found[number] <- response) missing

    byBody own found

/// Solves all the modes of a convolution quadrature together, step by step.
let marched
    (crew: Crew, machine: Machine)
    (problem: Problem)
    (own: Ensemble)
    (convolution: Convolution)
    (calls: Call[][])
    : Complex[][][] =
    let n = own.Bodies |> Array.sumBy _.Discrete.Effort.Unknowns
    requireRoom machine problem n (bytes own calls.Length + 2L * Marching.bytes convolution n)
    let system, complete = Ensemble.systems (crew, machine) own calls, Ensemble.complete own calls
    let single = { machine with Workers = 1; Progress = Action<string, float>(fun _ _ -> ()) }

    Array.init calls.Length id
    |> Machine.map machine (system single)
    |> Marching.solve machine convolution
    |> Equations.requireRegular
    |> Array.zip calls
    |> Crew.map (crew, machine) ("frequencies", 0L) (fun _ (call, solved) -> complete call solved)
    |> byBody own

module Benchmarks.Program

open BenchmarkDotNet.Configs
open BenchmarkDotNet.Diagnosers
open BenchmarkDotNet.Jobs
open BenchmarkDotNet.Running
open BenchmarkDotNet.Toolchains.InProcess.Emit

/// `quick` prints the summary tables, and `growth` the cost of steps of growth, for all models or those with a word in
/// their names. `quick far` times regular assembly alone. `peers` runs the command beside CalculiX, and `scale` on large
/// models. `methods` solves the same problems in several ways, `materials` in anisotropic ones, and `waves` times dynamic runs. Any other arguments go to
/// BenchmarkDotNet, such as --filter '*Kernels*'.
[<EntryPoint>]
let main arguments =
    match arguments with
    | [| "quick" |] ->
        Quick.run ()
        0
    | [| "quick"; "far" |] ->
        Quick.runFarField ()
        0
    | [| "growth" |] ->
        Steps.run ""
        0
    | [| "growth"; name |] ->
        Steps.run name
        0
    | [| "methods" |] ->
        Methods.run ()
        0
    | [| "materials" |] ->
        Materials.run ()
        0
    | [| "peers" |] -> Peers.run None
    | [| "peers"; bem |] -> Peers.run (Some bem)
    | [| "waves" |] -> Waves.run None
    | [| "waves"; bem |] -> Waves.run (Some bem)
    | [| "scale" |] -> Scale.run None
    | [| "scale"; bem |] -> Scale.run (Some bem)
    | _ ->
        // In process, a run needs no second build and no restore. Every configuration of this solution is optimised.
        let job =
            Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(2).WithIterationCount(7)

        let config =
            DefaultConfig.Instance
                .AddJob(job)
                .AddDiagnoser(MemoryDiagnoser.Default)
                .WithOptions(ConfigOptions.DisableOptimizationsValidator)

        let summaries = BenchmarkSwitcher.FromAssembly(typeof<Kernels>.Assembly).Run(arguments, config)

        let failed =
            summaries
            |> Seq.exists (fun summary ->
                summary.HasCriticalValidationErrors
                || summary.Reports |> Seq.exists (fun report -> not report.Success))

        if failed then 1 else 0

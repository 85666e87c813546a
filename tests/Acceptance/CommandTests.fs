module Acceptance.CommandTests

open System
open System.IO
open Expecto
open Acceptance.Checkout
open Acceptance.Tool

/// Seven lines, so that a test can replace one and know its number.
let private plate =
    [
        "space: plane-strain"
        "parameters: { a: 0.3, load: 1 }"
        "materials: { steel: { young: 1000, poisson: 0.3 } }"
        "bodies: { plate: { material: steel, rectangle: { min: [-1, -1], max: [1, 1] } } }"
        "cracks: { flaw: { line: { from: [-a, 0], to: [a, 0] } } }"
        "conditions: [ { face: [ymin, ymax], pressure: -load } ]"
        "probes: { p: [0.5, 0.5] }"
    ]

let private penny =
    [
        "space: 3d"
        "parameters: { h: 0.5 }"
        "materials: { rock: { young: 1000, poisson: 0.25 } }"
        "cracks: { penny: { circle: { center: [0, 0, 0], normal: [0, 0, 1], radius: 1 } } }"
        "conditions: [ { crack: penny, pressure: 1 + x } ]"
        "method: { size: h, solver: dense }"
    ]

let private withModel name model test =
    testCase name (fun () ->
        inFolder (fun folder ->
            write folder "m.yaml" model
            test folder))

let private refused name line text (words: string) =
    withModel name (List.updateAt (line - 1) text plate) (fun folder ->
        let finished = bem 2 folder [ "run"; "m.yaml" ]
        Expect.stringContains finished.Errors $"m.yaml:{line}:" "file and line"
        Expect.stringContains finished.Errors words "the cause or the remedy"
        Expect.isEmpty finished.Output "no answer"
        Expect.isEmpty (Directory.GetDirectories folder) "no folder of results")

[<Tests>]
let badInput =
    testList
        "bem refuses"
        [
            refused "an unknown key" 7 "probs: { p: [0.5, 0.5] }" "\"probes\""
            refused "a missing face" 6 "conditions: [ { face: top, pressure: 1 } ]" "ymax"
            refused "an impossible material" 3 "materials: { steel: { young: 1000, poisson: 0.6 } }" "poisson"
            refused "a crack outside the body" 5 "cracks: { flaw: { line: { from: [2, 0], to: [3, 0] } } }" "outside"
            refused
                "cracks that intersect"
                5
                "cracks: { one: { line: { from: [-a, 0], to: [a, 0] } }, two: { line: { from: [0, -a], to: [0, a] } } }"
                "two"
            refused "loads that do not balance" 6 "conditions: [ { face: ymax, traction: [0, 1] } ]" "balance"
            refused "NaN" 2 "parameters: { a: 0.3, load: .nan }" "finite"
            refused "a load that is NaN in places" 6 "conditions: [ { crack: flaw, pressure: sqrt(x) } ]" "number"

            withModel "a model that is too large for memory" penny (fun folder ->
                let finished = bem 2 folder [ "run"; "m.yaml"; "--set"; "h=0.02" ]
                Expect.isMatch finished.Errors @"m\.yaml:6:.* GB" "the estimate")

            withModel "wrong usage" plate (fun folder ->
                for arguments, words in
                    [
                        [], "USAGE"
                        [ "solve"; "m.yaml" ], "solve"
                        [ "run"; "absent.yaml" ], "absent.yaml"
                        [ "run"; "--thread"; "2"; "m.yaml" ], "no option --thread"
                        [ "run"; "m.yaml"; "--threads"; "0" ], "--threads"
                        [ "run"; "m.yaml"; "--threads"; "two" ], "--threads"
                        [ "run"; "m.yaml"; "--out"; "a"; "--out"; "b" ], "--out"
                        [ "run"; "m.yaml"; "--out" ], "--out"
                        [ "run"; "--quiet" ], "MODEL"
                        [ "run"; "m.yaml"; "--set"; "a" ], "name=value"
                        [ "run"; "m.yaml"; "--set"; "laod=2" ], "load"
                        [ "new"; "nothing" ], "penny"
                        [ "verify"; "nothing" ], "penny-tension"
                    ] do
                    Expect.stringContains (bem 2 folder arguments).Errors words (String.concat " " arguments))

            withModel "a folder that cannot be written, before it solves" plate (fun folder ->
                let finished = bem 2 folder [ "run"; "m.yaml"; "--out"; "m.yaml/results" ]
                Expect.stringStarts finished.Errors "Results cannot be written" "no progress came first")
        ]

[<Tests>]
let running =
    testList
        "bem run"
        [
            // A repeated flag sends the arguments past the shortcut, to Argu.
            withModel "reads its options alike with and without the shortcut" plate (fun folder ->
                for out, flags in [ "short", [ "--quiet" ]; "long", [ "--quiet"; "--quiet" ] ] do
                    let options = [ "--set"; "a=0.2"; "--out"; out; "m.yaml"; "--set"; "a=0.4"; "--no-report" ]
                    Expect.isEmpty (bem 0 folder ("run" :: flags @ options)).Output "quiet"

                let files (out: string) = snapshot (Path.Combine(folder, out))
                Expect.equal (files "short") (files "long") "the results")

            withModel "gives a constant load the results of a formula with its value" plate (fun folder ->
                write folder "n.yaml" (plate |> List.map _.Replace("-load", "-load + 0 * x"))

                let table (name: string) =
                    bem 0 folder [ "run"; name + ".yaml"; "--no-report" ] |> ignore
                    File.ReadAllText(Path.Combine(folder, name + "-results", "fronts.csv"))

                Expect.equal (table "m") (table "n") "the fronts")

            withModel "takes parameters from --set, and is silent with --quiet" plate (fun folder ->
                let options = [ "--set"; "a=0.5"; "--set=load=2"; "--quiet"; "--no-report" ]
                let finished = bem 0 folder ("run" :: "m.yaml" :: options)
                let k = (results (Path.Combine(folder, "m-results")) |> at "steps/0/fronts/0/points/0/KI").GetDouble()
                Expect.isLessThan (abs (k / (2.0 * 1.3337 * sqrt (Math.PI * 0.5)) - 1.0)) 0.01 "the handbook value"
                Expect.isEmpty (finished.Output + finished.Errors) "no output")

            withModel "gives the same files on any number of threads" penny (fun folder ->
                let files threads =
                    bem 0 folder [ "run"; "m.yaml"; "--threads"; threads; "--out"; threads ] |> ignore
                    snapshot (Path.Combine(folder, threads))

                Expect.isTrue (files "1" = files "3") "every byte")

            withModel "keeps earlier results when it fails" plate (fun folder ->
                bem 0 folder [ "run"; "m.yaml"; "--out"; "out"; "--resume" ] |> ignore
                let before = snapshot (Path.Combine(folder, "out"))
                bem 2 folder [ "run"; "m.yaml"; "--out"; "out"; "--set"; "a=0" ] |> ignore
                let overflow = bem 1 folder [ "run"; "m.yaml"; "--out"; "out"; "--set"; "load=1e200" ]
                Expect.isEmpty overflow.Output "no answer"
                Expect.equal (snapshot (Path.Combine(folder, "out"))) before "the folder")

            withModel "keeps earlier results when it is interrupted" penny (fun folder ->
                if OperatingSystem.IsWindows() then
                    skiptest "Windows has no signal to send."

                Directory.CreateDirectory(Path.Combine(folder, "out")) |> ignore
                write folder "out/results.json" [ "earlier" ]
                let before = snapshot (Path.Combine(folder, "out"))
                let child = launch folder [ "run"; "m.yaml"; "--out"; "out"; "--set"; "h=0.07" ]
                Expect.stringContains (child.StandardError.ReadLine()) "meshing" "the run is under way"
                // A shell makes its background jobs deaf to SIGINT, so the test would depend on how it was started.
                tryRun folder "sh" [ "-c"; $"kill -TERM {child.Id}" ] |> ignore
                Expect.equal (finish child).Code 130 "the exit code"
                Expect.equal (snapshot (Path.Combine(folder, "out"))) before "the folder")

            withModel
                "writes results and exits with 3 when the accuracy is out of reach"
                (List.take 4 plate
                 @ [
                     "conditions: [ { face: xmin, displacement: [0, 0] }, { face: xmax, traction: [1, 0] } ]"
                     "probes: { singular: [-1, 1] }"
                     "accuracy: 1.0e-6"
                 ])
                (fun folder ->
                    Expect.stringContains (bem 3 folder [ "run"; "m.yaml" ]).Errors "not reached" "the warning"
                    let warning = results (Path.Combine(folder, "m-results")) |> at "warnings/0"
                    Expect.stringContains (warning.GetString()) "not reached" "the warning in the results")
        ]

[<Tests>]
let others =
    testList
        "bem"
        [
            withModel "check lists faces, unknowns and memory, and writes no results" plate (fun folder ->
                let finished = bem 0 folder [ "check"; "m.yaml" ]
                Expect.isMatch finished.Output @"(?s)xmin.*unknowns: +\d+.*memory: .* MB" "the summary"
                Expect.isEmpty (Directory.GetDirectories folder) "no results")

            withModel "new never overwrites" plate (fun folder ->
                write folder "penny.yaml" [ "mine" ]
                bem 2 folder [ "new"; "penny" ] |> ignore
                Expect.equal (File.ReadAllLines(Path.Combine(folder, "penny.yaml"))) [| "mine" |] "the file")

            testCase "prints help, its version and its examples" (fun () ->
                Expect.stringContains (bem 0 root [ "run"; "--help" ]).Output "--threads" "help"
                Expect.isMatch (bem 0 root [ "--version" ]).Output @"^bem \d+\.\d+\.\d+" "the version"
                Expect.isMatch (bem 0 root [ "new" ]).Output "penny +Penny crack" "the list")

            testCase "verify passes outside the checkout" (fun () ->
                inFolder (fun folder ->
                    let output = (bem 0 folder [ "verify" ]).Output
                    Expect.isMatch output @"(\d\d) of \1 cases passed" "the tally"
                    Expect.isMatch output @"At (9[5-9][.\d]*|100)% of the \d{3,} front points" "the estimate covers"
                    Expect.isMatch output @"Galerkin: .* median estimate is \d(\.\d)? times" "the estimate is sharp"))

            withModel "verify fails on a wrong value, a wrong sign and too many unknowns" plate (fun folder ->
                let case name (reference: string list) =
                    write
                        folder
                        $"{name}.yaml"
                        (plate |> List.removeAt 3 |> List.updateAt 4 "conditions: [ { remote: { yy: 1, xy: 1 } } ]")

                    write
                        folder
                        $"{name}.reference.yaml"
                        ([ "source: closed form"; "tolerance: 1.0e-3"; "let: { K: sqrt(pi * 0.3) }" ] @ reference)

                case "right" [ "fronts: { flaw: { KI: K, KII: K } }" ]
                case "value" [ "fronts: { flaw: { KI: 1.002 * K } }" ]
                case "sign" [ "fronts: { flaw: { KI: K, KII: K * sign(x) } }" ]
                case "size" [ "fronts: { flaw: { KI: K } }"; "unknowns: 4" ]
                case "empty" []
                let finished = bem 1 folder [ "verify"; "--cases"; "."; "--page"; "page.md" ]
                let tally = "1 of 5 cases passed; missed: empty, sign, size, value."
                Expect.stringContains finished.Output tally "the output"
                Expect.stringContains (File.ReadAllText(Path.Combine(folder, "page.md"))) tally "the page")
        ]

[<Tests>]
let examples =
    testList
        "the example"
        [
            for path in Directory.GetFiles(Path.Combine(root, "examples"), "*.yaml") do
                let name = Path.GetFileNameWithoutExtension path

                testCase $"{name} comes from bem new and runs without a warning" (fun () ->
                    inFolder (fun folder ->
                        bem 0 folder [ "new"; name ] |> ignore

                        Expect.isMatch (bem 0 folder [ "run"; name + ".yaml" ]).Output "Pa|ksi" "an answer with units"

                        let written = Directory.GetFiles(folder, "results.json", SearchOption.AllDirectories)
                        Expect.isNonEmpty written "results"

                        for path in written do
                            // Every crack in a plate has this one.
                            let warnings =
                                (results (Path.GetDirectoryName path) |> at "warnings").EnumerateArray()
                                |> Seq.map _.GetString()
                                |> Seq.filter (_.StartsWith("In bending the faces") >> not)

                            Expect.isEmpty warnings (String.concat "\n" warnings)))
        ]

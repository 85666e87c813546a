/// What a model file can say of time and of waves, and what is refused.
module Acceptance.WaveInputTests

open System.IO
open System.Text
open Expecto
open Bem
open Bem.Formats
open Acceptance.Checkout
open Acceptance.ModelTexts

let private plain =
    """units: m-Pa
space: antiplane
materials: { m: { shear: 1.0e6, density: 1 } }
cracks: { c: { line: { from: [-1, 0], to: [1, 0] } } }
conditions: [ { crack: c, stress: { yz: 1 } } ]
analysis: { transient: { end: 2 ms, steps: 10 } }
method: { size: 1 }"""

let private changed (changes: (string * string) list) =
    (plain, changes) ||> List.fold (fun (text: string) (old: string, own) -> text.Replace(old, own))

let private load (condition: string) = "crack: c, stress: { yz: 1 }", condition
let private analysis (own: string) = "{ transient: { end: 2 ms, steps: 10 } }", own
let private method (own: string) = "size: 1", own
let private harmonic = analysis "{ harmonic: { frequencies: 0.1 kHz } }"
let private wave (rest: string) = load $"wave: {{ direction: [0, 1], stress: 1, {rest} }}"
let private history (own: string) = load $"crack: c, stress: {{ yz: 1 }}, history: {own}"

let private refusals =
    [
        [ ", density: 1", "" ], "materials.m", "density"
        [ "density: 1", "density: 1, damping: 5" ], "materials.m.damping", "such as 0.02"
        [ "steps: 10", "steps: 0" ], "analysis.transient.steps", "from 1"
        [ "2 ms", "2 mm" ], "analysis.transient.end", "time"
        [ analysis "{ harmonic: { frequencies: [] } }" ], "analysis.harmonic.frequencies", "at least one"
        [ "units:", "parameters: { t: 1 }\nunits:" ], "parameters.t", "t is the time"
        [ harmonic; history "[[0, 1]]" ], "conditions[0]", "only a transient"
        [ harmonic; "yz: 1", "yz: t" ], "conditions[0].stress.yz", "Only a transient"
        [ history "[[1, 0], [0.5, 1]]" ], "conditions[0].history", "must not fall"
        [ history "missing.csv" ], "conditions[0].history", "missing.csv"
        [ analysis "static"; wave "type: SH" ], "conditions[0].wave", "transient or a harmonic"
        [ wave "type: P" ], "conditions[0].wave.type", "SH waves"
        [ wave "type: SH"; "cracks:", "bodies: { b: { circle: { center: [0, 0], radius: 3 } } }\ncracks:" ],
        "conditions[0].wave",
        "infinite body"
        [ harmonic; method "time: fourier" ], "method.time", "Only a transient"
        [ method "time: durbin, scheme: bdf2" ], "method.scheme", "convolution"
        [ method "time: time-domain" ], "method.time", "not available"
        [ method "solver: compressed" ], "method.solver", "dense"
        [ method "basis: chebyshev"; analysis "static" ], "method.basis", "lagrange"
        [ "shear: 1.0e6", "orthotropic: { G13: 2 }" ], "materials.m.orthotropic", "G23"
    ]

let private factors (model: Model) = [ for step in (Solver.Run model).Steps -> step.Fronts.Points[1].KIII ]
let private solve (changes: (string * string) list) = factors (ModelTexts.load (changed changes)).Model

let private expectSame (what: string) (expected: float list) =
    List.iter2 (fun wanted own -> Expect.isLessThan (abs (own - wanted)) (1e-6 * List.max expected) what) expected

let private ramp = lazy (solve [ history "[[0, 0], [0.5 ms, 1]]" ])

let private fromFile (name: string) (bytes: byte[]) (use': string -> unit) =
    inFolder (fun folder ->
        File.WriteAllBytes(Path.Combine(folder, "ramp.csv"), bytes)
        File.WriteAllText(Path.Combine(folder, "model.yaml"), changed [ history name ])
        use' (Path.Combine(folder, "model.yaml")))

[<Tests>]
let tests =
    testList
        "dynamic input"
        [
            yield! refusalTests [ for changes, key, cause in refusals -> changed changes, key, cause ]

            test "a ramp is the same as a table, an expression, a remote stress and a wave" {
                for condition in
                    [
                        "crack: c, stress: { yz: \"min(1, t / 0.5 ms)\" }"
                        "remote: { yz: \"min(1, 2000 * t)\" }"
                        "wave: { type: SH, direction: [0, 1], stress: 1 }, history: [[0, 0], [5.0e-4, 1]]"
                    ] do
                    expectSame condition ramp.Value (solve [ load condition ])
            }

            test "a history is read from files as people have them" {
                for name, bytes in
                    [
                        "ramp.csv", Encoding.UTF8.GetBytes "0 0\n5e-4 1"
                        "ramp.csv",
                        Array.append
                            (Encoding.Unicode.GetPreamble())
                            (Encoding.Unicode.GetBytes "Time [ms];Factor\r\n0;0\r\n0,5;1\r\n\r\n")
                        "ramp.csv", Encoding.UTF8.GetBytes "# gauge 3\nload,sample,t_us\n0,1,0\n1,2,500\n"
                        "{ file: ramp.csv, time-scale: 1 ms, scale: 0.5 }", Encoding.UTF8.GetBytes "0\t0\n0.5\t2\n"
                    ] do
                    fromFile name bytes (fun path -> expectSame name ramp.Value (factors (ModelFile.Load path).Model))
            }

            test "a wrong history file is refused at its line" {
                for text, cause in [ "0,0\n2,1\n1,0\n", "ramp.csv:3"; "1\n2\n", "two columns"; "", "ramp.csv" ] do
                    fromFile "ramp.csv" (Encoding.UTF8.GetBytes text) (fun path ->
                        let failure = Expect.throwsC (fun () -> ModelFile.Load path |> ignore) id
                        Expect.stringContains failure.Message cause "the cause")
            }

            test "a stiffness is the same as its turned moduli" {
                let rows =
                    "[[9,0,0,0,0,0],[0,9,0,0,0,0],[0,0,9,0,0,0],[0,0,0,1.5e6,0.5e6,0],[0,0,0,0.5e6,1.5e6,0],[0,0,0,0,0,9]]"

                solve [ "shear: 1.0e6", $"stiffness: {rows}" ]
                |> expectSame "K" (solve [ "shear: 1.0e6", "orthotropic: { G13: 2.0e6, G23: 1.0e6 }, angle: 45" ])
            }

            test "a wave that has passed, and a load that is not a number, stop the run" {
                for change, cause in
                    [
                        wave "type: SH, origin: [0, 1]", "would have passed"
                        ("yz: 1", "yz: sqrt(1.0e-3 - t)"), "not a finite number"
                    ] do
                    Expect.stringContains
                        (Expect.throwsC (fun () -> solve [ change ] |> ignore) id).Message
                        cause
                        "the cause"
            }

            test "displacements must meet once their histories are applied" {
                let shaken (second: string) =
                    solve
                        [
                            "cracks:", "bodies: { b: { rectangle: { min: [-2, -2], max: [2, 2] } } }\ncracks:"
                            load
                                $"face: xmin, displacement: 1, history: [[0, 0], [1 ms, 1]] }}, {{ face: ymin, {second}"
                            method "size: 2, order: 2"
                        ]

                shaken "displacement: 2, history: [[0, 0], [0.5 ms, 0.25], [1 ms, 0.5]]"
                |> expectSame "K" (shaken "displacement: 1, history: [[0, 0], [1 ms, 1]]")

                let torn =
                    Expect.throwsC (fun () -> shaken "displacement: 1, history: [[0, 0], [2 ms, 1]]" |> ignore) id

                Expect.stringContains torn.Message "tear" "the cause"
            }

            test "doubtful choices draw warnings" {
                for changes, words in
                    [
                        [ "density: 1", "density: 7.85e-9" ], "Check the density"
                        [ "steps: 10", "steps: 3" ], "too fast for the time step"
                        [ "2 ms", "0.1 ms" ], "too coarse for the time step"
                        [ "2 ms", "0.3 ms"; method "size: 1, formulation: collocation" ], "may be unstable"
                        [ analysis "{ harmonic: { frequencies: 2 kHz } }" ], "nodes in the shortest wavelength"
                    ] do
                    Expect.exists
                        (Solver.Run (ModelTexts.load (changed changes)).Model).Warnings
                        _.Contains(words)
                        words
            }
        ]

/// The reader of model files.
module Acceptance.ModelFileTests

open System
open System.Globalization
open System.IO
open System.Text
open Expecto
open Bem
open Bem.Formats
open Acceptance.ModelTexts

let private strip =
    """title: Träger
units: mm-MPa
space: plane-strain
materials:
  steel: { young: 210 GPa, poisson: 0.3, density: 7850 kg/m^3 }
bodies:
  strip:
    material: steel
    rectangle: { min: [-2, -4], max: [2, 4] }
cracks:
  flaw: { line: { from: [-0.5, 0], to: [0.5, 0] } }
conditions:
  - { face: ymin, displacement: [null, 0], traction: [0, null] }
  - { face: ymax, traction: [0, 1.5] }
probes: { p: [1, 1] }
method: { order: 2, size: 2 }
"""
        .ReplaceLineEndings
        "\n"

let private edit (before: string) (after: string) =
    Expect.stringContains strip before "the text to change"
    strip.Replace(before, after)

let private solve (file: ModelFile) = numbers (Solver.Run file.Model)

/// A change to the strip, where it is reported, and words of the message.
let private mistakes =
    [
        "cracks:", "craks:", "10: craks:", "Did you mean \"cracks\"?"
        "young", "youngs_modulus", "5: materials.steel.youngs_modulus:", "Did you mean \"young\"?"
        "space: plane-strain\n", "", "1: The key", "\"space\" is missing"
        "plane-strain", "plane_strain", "3: space:", "Did you mean \"plane-strain\"?"
        "title: Träger", "format: 2", "1: format:", "Unknown value"
        "units: mm-MPa", "", "5: materials.steel.", "states its units"
        "0.3,", "0.5,", "5: materials.steel.poisson:", "between -1 and 0.5"
        "0.3,", "0,3,", "5: materials.steel.3:", "decimal point"
        "poisson: 0.3", "poisson:0.3", "5: materials.steel.", "space after"
        "210 GPa", "210 mm", "5: materials.steel.young:", "must be a stress"
        "210 GPa", "1, shear: 1", "5: materials.steel:", "not both"
        "7850", "-7850", "5: materials.steel.density:", "positive"
        "materials:", "materials:\n  spare: { young: -1, poisson: 0 }", "5: materials.spare.young:", "positive"
        "material: steel", "material: steal", "8: bodies.strip.material:", "Did you mean \"steel\"?"
        "rectangle", "box", "9: bodies.strip.box:", "3D shape"
        "material: steel", "circle: { center: [0, 0], radius: 1 }", "9: bodies.strip.rectangle:", "two shapes"
        "material: steel", "scale: 2", "8: bodies.strip.scale:", "only with \"mesh\""
        ", max: [2, 4]", "", "9: bodies.strip.rectangle:", "\"max\" is missing"
        "[-0.5, 0], to: [0.5, 0]", "[5, 0], to: [6, 0]", "11: cracks.flaw:", "outside"
        "line: { from: [-0.5, 0], to: [0.5, 0] }", "mesh: none.msh", "11: cracks.flaw.mesh:", "none.msh"
        "face: ymax", "face: y_max", "14: conditions[1].face:", "Did you mean \"ymax\"?"
        "face: ymax, ", "", "14: conditions[1]:", "where it acts"
        ", traction: [0, 1.5]", "", "14: conditions[1]:", "does nothing"
        "face: ymax", "crack: flaw", "14: conditions[1].traction:", "goes on a face"
        "face: ymax", "where: x + 1", "14: conditions[1].where:", "a comparison"
        "face: ymax", "where: y > 3 MPa", "14: conditions[1].where:", "a length and a stress"
        "face: ymax", "where: sqrt(x) < 1", "14: conditions[1].where:", "not a number"
        "[0, 1.5]", "[0, sqrt(x)]", "14: conditions[1].traction:", "not a finite number"
        "[0, 1.5]", "[0, 1.5, 2]", "14: conditions[1].traction[2]:", "0 or null"
        "[0, 1.5]", "[0, max(1, 0)]", "14: conditions[1].traction:", "needs quotes"
        "[0, 1.5]", "1.5", "14: conditions[1].traction:", "two components"
        "[1, 1]", "[1, .nan]", "15: probes.p[1]:", "not a finite number"
        "[1, 1]", "[1, 1, 1]", "15: probes.p:", "z = 0"
        "order: 2", "order: 2.5", "16: method.order:", "whole number"
        "order: 2", "order: 40", "16: method.order:", "from 1 to"
        "probes:", "space: 3d\nprobes:", "15: The key", "twice, first on line 3"
        "probes:", "---\nprobes:", "16: ", "second document"
        "    material", "\tmaterial", "8: ", "not tabs"
        "title: Träger", "```yaml", "1: ", "Remove the ```"
        "[1, 1]", "*point", "15: ", "&point"
        "[1, 1]", "&p [*p]", "15: ", "&p"
        "[1, 1]", String('[', 5000), "15: ", "nested more than"
    ]

let private unavailable =
    [
        "probes:", "analysis: { creep: { end: 1 } }\nprobes:"
        "young: 210 GPa", "biot: { coefficient: 1 }"
        "flaw: {", "flaw: { friction: 0.3,"
        "face: ymax", "face: ymax, temperature: 5"
        "order: 2", "sif: contour"
    ]

let private json =
    """{"units":"mm-MPa","space":"plane-strain","materials":{"steel":{"young":2.1e5,"poisson":0.3}},
"bodies":{"strip":{"rectangle":{"min":[-2,-4],"max":[2,4]}}},"analysis":"static",
"cracks":{"flaw":{"polyline":[[-0.5,0],[0.5,0]]}},
"conditions":[{"face":["ymin"],"displacement":[null,0]},{"face":"ymax","traction":[0,1.5,0],"steady":true}],
"probes":{"p":[1,1]},"method":{"order":2,"size":2,"formulation":"galerkin","sif":"opening","solver":"dense"}}"""

let private mutate (random: Random) (text: string) =
    let pieces = "[ ] { } : , - & * ! | > ' \" # % ? \\ ( ) ^ <<: null 1e999 x mm \n \t \n- \"\\U".Split ' '
    let at = random.Next(text.Length + 1)
    let piece = pieces[random.Next pieces.Length]

    match random.Next 4 with
    | 0 -> text[.. at - 1]
    | 1 -> text.Remove(at, min (random.Next 12) (text.Length - at))
    | 2 -> text.Insert(at, piece)
    | _ -> text.Insert(at, $" {piece} ")

[<Tests>]
let tests =
    testList
        "model file"
        [
            for before, after, place, words in mistakes do
                test $"refuses {after[..40]} for {before}" {
                    let message = refusal (edit before after)
                    Expect.stringStarts message place message
                    Expect.stringContains message words "cause"
                }

            for before, after in unavailable do
                test $"names {after} as not available" {
                    Expect.stringContains (refusal (edit before after)) "not available in this version. " "cause"
                }

            test "JSON, indented with tabs, gives what YAML gives" {
                Expect.equal (solve (load (json.Replace("\n", "\n\t")))) (solve (load strip)) "results"
            }

            test "a map's own keys win over merged ones" {
                let merged =
                    edit "  steel: { young: 210 GPa," "  soft: &s { young: 210 GPa, poisson: 0 }\n  steel: { <<: *s,"

                Expect.equal (solve (load merged)) (solve (load strip)) "results"
            }

            test "aliases cannot blow a model up" {
                let level i = $"a{i + 1}: &a{i + 1} [" + String.replicate 9 $"*a{i}, " + "]\n"
                let text = "a0: &a0 [1]\n" + String.concat "" (List.init 20 level)
                Expect.stringContains (refusal text) "million values" "cause"
            }

            test "encodings, line ends and the locale change nothing" {
                let expected = solve (load strip)
                let culture = CultureInfo.CurrentCulture
                let comma = CultureInfo.InvariantCulture.Clone() :?> CultureInfo
                comma.NumberFormat.NumberDecimalSeparator <- ","
                comma.NumberFormat.NumberGroupSeparator <- "."

                try
                    CultureInfo.CurrentCulture <- comma

                    for encoding in [ Encoding.UTF8; Encoding.Unicode; Encoding.BigEndianUnicode; Encoding.Latin1 ] do
                        for mark, ending in [ encoding.GetPreamble(), "\r\n"; [||], "\r" ] do
                            let file = loadBytes [] (Array.append mark (encoding.GetBytes(strip.Replace("\n", ending))))
                            Expect.equal file.Model.Title "Träger" encoding.WebName
                            Expect.equal (solve file) expected encoding.WebName
                finally
                    CultureInfo.CurrentCulture <- culture
            }

            test "an antiplane vector may be written in four ways" {
                for held, pulled in [ "0", "3"; "[0]", "[3]"; "[0, 0, 0]", "[0, 0, 3]"; "[~, ~, 0]", "[null, null, 3]" ] do
                    let text =
                        "space: antiplane\nmaterials: { m: { shear: 2 } }\nprobes: { p: [0.5, 1] }\n"
                        + "bodies: { b: { rectangle: { min: [0, 0], max: [1, 1] } } }\n"
                        + $"conditions: [ {{ where: y == 0, displacement: {held} }}, {{ where: y >= 1, traction: {pulled} }} ]"

                    expectNear 1e-4 (Solver.Run (load text).Model).Probes.["p"].Displacement.Z 1.5
            }

            test "a mesh is found beside the model, with its options beside it or under it" {
                Checkout.inFolder (fun folder ->
                    File.WriteAllText(
                        Path.Combine(folder, "slit.msh"),
                        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n1 1 \"long\"\n1 2 \"short\"\n$EndPhysicalNames\n"
                        + "$Nodes\n4\n1 -1 0 0\n2 1 0 0\n3 0 5 0\n4 1 5 0\n$EndNodes\n"
                        + "$Elements\n2\n1 1 2 1 1 1 2\n2 1 2 2 2 3 4\n$EndElements\n"
                    )

                    for crack in
                        [
                            "mesh: slit.msh, group: long, scale: 10"
                            "mesh: { file: slit.msh, group: long, scale: 1 cm }"
                        ] do
                        let path = Path.Combine(folder, "model.yaml")

                        File.WriteAllText(
                            path,
                            "units: mm-MPa\nspace: plane-stress\nmaterials: { m: { young: 1, poisson: 0 } }\n"
                            + $"cracks: {{ c: {{ {crack} }} }}\nconditions: [ {{ remote: {{ yy: 1 }} }} ]"
                        )

                        let tips = (Solver.Run (ModelFile.Load path).Model).Fronts
                        Expect.equal tips.Count 2 "tips"
                        expectNear 1e-3 tips.Points[0].KI (sqrt (10.0 * Math.PI)))
            }

            test "what is no model file is refused" {
                let message (read: unit -> ModelFile) =
                    try
                        (read ()).Model.Title
                    with :? InvalidModelException as failure ->
                        failure.Message

                let ofBytes bytes = message (fun () -> loadBytes [] bytes)
                Expect.stringContains (message (fun () -> ModelFile.Load "none.yaml")) "none.yaml: There is no" "absent"
                Expect.stringContains (message (fun () -> ModelFile.Load Checkout.root)) "folder" "folder"
                Expect.stringContains (ofBytes [||]) "Expected a model" "empty"
                Expect.stringContains (ofBytes [| 80uy; 75uy; 3uy; 4uy |]) "not a text file" "binary"
                Expect.stringContains (ofBytes (Array.create 9_000_000 32uy)) "at most 8 MB" "huge"
            }

            test "a damaged file is read or refused with its line, and never crashes the reader" {
                let random = Random 7
                let samples = Array.ofList (strip :: json :: blocks "model-file.md" "yaml")
                let mutable refused = 0

                for _ in 1..2000 do
                    let text = samples[random.Next samples.Length] |> mutate random |> mutate random

                    try
                        load text |> ignore
                    with
                    | :? InvalidModelException as failure ->
                        Expect.isMatch failure.Message @"model\.yaml:\d+: \S" text
                        refused <- refused + 1
                    | crash -> failtest $"{crash}\nfor\n{text}"

                Expect.isGreaterThan refused 1500 "most damage is noticed"
            }
        ]

module Properties.GalerkinTests

open Bem.Core
open Expecto
open FsCheck.FSharp

/// The whole operator [-V K; K' D] on a mesh: every traction and every displacement is an unknown.
type private Operator = { Assembly: Assembly; Matrix: Matrix }

let private tolerance = 1e-7

let private assemble (medium: Medium) (order: int) (mesh: Mesh) =
    let space = Space.create order mesh
    let c = medium.Axes.Length

    let data =
        {
            Held = space.Elements |> Array.map (fun _ -> Small.identity c)
            HeldAt = fun _ _ -> Small.identity c
            Nodes =
                space.Nodes
                |> Array.map (fun _ -> { Given = Array.zeroCreate c; Free = Small.identity c; Follows = None })
            Loads = space.Elements |> Array.map (fun element -> Array.zeroCreate (c * element.Traction.Count))
        }

    let assembly = Galerkin.prepare medium tolerance space (Unknowns.number medium.Axes space data)
    { Assembly = assembly; Matrix = (Galerkin.assemble Bodies.machine assembly data).Matrix }

/// A sheared and stretched prism, in a material of unit stiffness so that the blocks are of one size.
let private cases =
    Gen.zip3 Generate.material (Generate.between -0.8 0.8) (Generate.magnitude 0.4 2.5)
    |> Gen.zip3 (Gen.choose (1, 2)) (Gen.choose (0, 1000))
    |> Gen.map (fun (order, seed, (material, shear, stretch)) ->
        { material with Shear = 1.0 }, order, shear, stretch, seed)

/// A law in each of the four settings.
let private lawOf (name: string) (holds: Medium -> int -> ((Vec3 -> Vec3) list -> Mesh) -> System.Random -> unit) =
    testList
        name
        [
            for label, setting in
                [ "3D", Solid3D; "plane strain", PlaneStrain; "plane stress", PlaneStress; "antiplane", Antiplane ] ->
                law label 3 cases (fun (material, order, shear, stretch, seed) ->
                    let skew (p: Vec3) = Vec3.create (p.X + shear * p.Y + 0.3 * p.Z) (stretch * p.Y) p.Z
                    let mesh = List.map (fun place -> place >> skew) >> Bodies.prisms (Setting.dimension setting)
                    holds (Kelvin.medium setting material 50.0) order mesh (System.Random seed))
        ]

let private noise (random: System.Random) (count: int) = Array.init count (fun _ -> 2.0 * random.NextDouble() - 1.0)

/// The unknowns of a displacement that is linear in space, with its tractions.
let private linearField (operator: Operator) (shift: float[]) (gradient: Vec3[]) =
    let assembly = operator.Assembly
    let flux = assembly.Medium.Flux gradient

    [|
        for element in assembly.Space.Elements do
            for _ in 1 .. element.Traction.Count do
                yield! flux |> Array.map (Vec3.dot (Element.at element 0.3 0.3).Area)
        for node in assembly.Space.Nodes do
            yield! Array.map2 (fun constant slope -> constant + Vec3.dot slope node) shift gradient
    |]

/// The integrals of a displacement against the traction functions, and of a traction against the displacement
/// functions. `field` gives the two at a point of an element, the traction per unit of reference area.
let private moments (operator: Operator) (elements: int list) (field: int -> Sample -> float[] * float[]) =
    let assembly = operator.Assembly
    let sums = Array.zeroCreate assembly.Unknowns.Count

    for index in elements do
        let element = assembly.Space.Elements[index]

        for s in Element.rule element 5 do
            let displacement, traction = field index s

            let add (basis: Basis) (slots: Slot[]) (values: float[]) =
                let functions = Basis.evaluate basis s.U s.V

                for slot in slots do
                    sums[slot.Unknown] <-
                        sums[slot.Unknown] + s.Weight * functions[3 * slot.Function] * values[slot.Component]

            add element.Traction assembly.Unknowns.TractionSlots[index] displacement
            add element.Displacement assembly.Unknowns.DisplacementSlots[index] traction

    sums

let private potential (operator: Operator) (values: float[]) : Potential =
    let assembly = operator.Assembly

    {
        Medium = assembly.Medium
        Space = assembly.Space
        Densities = Unknowns.densities assembly.Space assembly.Unknowns 1.0 values
        Means = Map.empty
        Sif = Sif.Opening
        Drift = Array.zeroCreate assembly.Medium.Axes.Length
        Tolerance = assembly.Tolerance
        Patches = assembly.Patches
    }

/// Both boundary integral equations hold: -V t + K u = -u / 2 and K' t + D u = t / 2.
let private expectSolution (operator: Operator) (values: float[]) =
    let field, elements = potential operator values, operator.Assembly.Space.Elements

    let halves index (s: Sample) =
        let area = Vec3.norm (Element.at elements[index] s.U s.V).Area

        Potential.density field index s.U s.V |> Array.map ((*) -0.5),
        Potential.traction field index s.U s.V |> Array.map ((*) (0.5 * area))

    Bodies.times operator.Matrix values
    |> expectAllClose 1e-5 "equation" (moments operator [ 0 .. elements.Length - 1 ] halves)

let private randomGradient (medium: Medium) (random: System.Random) =
    medium.Axes
    |> Array.map (fun _ ->
        let x = noise random 3 in Vec3.create x[0] x[1] (if medium.Axes.Length = 3 then x[2] else 0.0))

let private block (matrix: Matrix) (sign: float) (indices: int[]) =
    let part = Matrix.zero indices.Length

    for i in 0 .. indices.Length - 1 do
        for j in 0..i do
            part.Entries[i * part.Stride + j] <- sign * Bodies.entry matrix indices[i] indices[j]

    part

let private apart (p: Vec3) = Vec3.create (4.0 - p.Y) (p.X + 2.0) p.Z

[<Tests>]
let tests =
    testList
        "the Galerkin operator"
        [
            lawOf "a rigid motion causes no traction" (fun medium order mesh random ->
                let operator = assemble medium order (mesh [ id ])

                let spin =
                    if medium.Axes.Length = 3 then
                        (randomGradient medium random)[0]
                    else
                        random.NextDouble() * Vec3.axis 2

                let gradient = medium.Axes |> Array.map (fun axis -> Vec3.cross (Vec3.axis axis) spin)
                linearField operator (noise random medium.Axes.Length) gradient |> expectSolution operator)

            lawOf "a uniform strain satisfies both boundary integral equations" (fun medium order mesh random ->
                let operator = assemble medium order (mesh [ id ])

                linearField operator (noise random medium.Axes.Length) (randomGradient medium random)
                |> expectSolution operator)

            lawOf
                "between two bodies its weak forms give the field of the fundamental solution"
                (fun medium order mesh random ->
                    let operator = assemble medium order (mesh [ id; apart ])
                    let unknowns, elements = operator.Assembly.Unknowns, operator.Assembly.Space.Elements
                    let sources, receivers = List.splitAt (elements.Length / 2) [ 0 .. elements.Length - 1 ]

                    let unknownsOf (indices: int list) =
                        [|
                            for i in indices do
                                for slot in Array.append unknowns.TractionSlots[i] unknowns.DisplacementSlots[i] ->
                                    slot.Unknown
                        |]

                    let values = Array.zeroCreate unknowns.Count
                    unknownsOf sources |> Array.iter (fun i -> values[i] <- random.NextDouble() - 0.5)
                    let field = potential operator values

                    let expected =
                        moments operator receivers (fun index s ->
                            let x = Element.at elements[index] s.U s.V
                            let motion = Potential.at field x.Position

                            Array.map (~-) motion.Displacement,
                            medium.Flux motion.Gradient |> Array.map (Vec3.dot x.Area))

                    let received (all: float[]) = unknownsOf receivers |> Array.map (Array.get all)
                    received (Bodies.times operator.Matrix values) |> expectAllClose 1e-3 "moment" (received expected))

            // Only one of each two separate elements is ever the test element, and their numbers decide which.
            lawOf "it is symmetric: exchanging test and trial elements changes no entry" (fun medium order mesh _ ->
                let forward, backward =
                    assemble medium order (mesh [ id; apart ]), assemble medium order (mesh [ apart; id ])

                let n, t = forward.Matrix.Order, forward.Assembly.Unknowns.Tractions
                let twin i = if i < t then (i + t / 2) % t else t + (i - t + (n - t) / 2) % (n - t)
                let all = [| 0 .. n - 1 |]

                (block backward.Matrix 1.0 (Array.map twin all)).Entries
                |> expectAllClose 1e-10 "entry" (block forward.Matrix 1.0 all).Entries)

            lawOf "V is positive definite, and so is D once an element is held" (fun medium order mesh _ ->
                let operator = assemble medium order (mesh [ id ])
                let unknowns = operator.Assembly.Unknowns
                let held = unknowns.DisplacementSlots[0] |> Array.map _.Unknown

                let definite sign indices =
                    (Cholesky.factor Bodies.machine 0 (block operator.Matrix sign indices)).IsSome

                Expect.isTrue (definite -1.0 [| 0 .. unknowns.Tractions - 1 |]) "V"
                Expect.isTrue (definite 1.0 (Array.except held [| unknowns.Tractions .. unknowns.Count - 1 |])) "D")
        ]

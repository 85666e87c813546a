/// What is timed. Each workload is a function that sets up one run, untimed, and returns that run.
module internal Benchmarks.Workloads

#nowarn "9"

open System
open Bem.Core
open Microsoft.FSharp.NativeInterop

type Workload = unit -> unit -> unit

/// The widths of this processor, in bits. 64 is the scalar path.
let widths =
    [ 64, Scalar; 128, Bits128; 256, Bits256; 512, Bits512 ]
    |> List.filter (fun (_, width) -> width <= LaneWidth.widest ())

let machine (bits: int) (threads: int) = Machine.create (Map widths).[bits] threads

let widest = fst (List.last widths)

let private steel = { Shear = 80e3; Poisson = 0.3 }

/// The pairs of points in one run of `kernels`.
[<Literal>]
let KernelPairs = 1048576

/// All the scalar kernels of a setting, between one test point and 32 trial points at a time.
let kernels (setting: Setting) (bits: int) : Workload =
    let medium = Kelvin.medium setting steel 10.0
    let count, points, lanes = (if setting = Solid3D then 8 else 6), 32, bits / 64

    LaneWidth.build
        (machine bits 1).Lanes
        { new IOnLanes<Workload> with
            member _.Build<'V when Lanes<'V>>() =
                let geometry, values, random = LaneBuffer<'V>(), LaneBuffer<'V>(), Random 1
                geometry.Reserve(6 * (points + 1))
                values.Reserve(count * points)

                for i in 0 .. 6 * (points + 1) * lanes - 1 do
                    NativePtr.set geometry.Numbers i (random.NextDouble())

                let run () =
                    for _ in 1 .. KernelPairs / (points * lanes) do
                        medium.Kernels.Evaluate<'V>(
                            geometry.Start,
                            NativePtr.add geometry.Start 6,
                            points,
                            count,
                            values.Start
                        )

                fun () -> run
        }

let private penny (radius: float) (outline: Solid option) (conditions: Condition[]) : Problem =
    {
        Setting = Solid3D
        MaterialName = "steel"
        Material = Elasticity.Isotropic steel
        Part =
            {
                Name = "body"
                Outline = outline
                Holes = [||]
                Cracks =
                    [|
                        {
                            Name = "penny"
                            Shape = Flaw.Ellipse(Vec3.Zero, Vec3.axis 2, Vec3.axis 0, radius, radius)
                        }
                    |]
            }
        Conditions = conditions
        Probes = [||]
        Accuracy = 1e-3
        Analysis = Analysis.Static
        Steady = [||]
        Inertia = Inertia.none
        Others = [||]
        Permeable = [||]
        Histories = [||]
        Method = Method.standard
    }

/// A penny crack in an infinite body under tension, to 0.1%.
let embeddedPenny = penny 1.0 None [| Condition.Remote { Sym3.zero with ZZ = 1.0 } |]

/// A cylinder of radius 1 and height 2.8 with a penny crack of radius 0.5, pulled at its ends.
let crackedCylinder =
    penny
        0.5
        (Some(Solid.Cylinder(Vec3.create 0.0 0.0 -1.4, Vec3.create 0.0 0.0 1.4, 1.0)))
        [| Condition.Pressure({ Faces = [| "base"; "top" |]; Where = None }, Field(fun _ -> -1.0)) |]

/// A problem as refinement integrates it at this order. A scale of 1 gives the coarsest mesh.
let private discretise (problem: Problem) (order: int) (scale: float) : Discrete =
    let mesh = Meshing.prepare 3 problem.Part { Density.coarsest with Scale = scale }
    let level = Refinement.levels problem Density.coarsest 0 |> List.find (fun level -> level.Order = order)
    Discrete.create problem level mesh

let cylinder = discretise crackedCylinder

/// The same cylinder with its load on the crack.
let pressurisedCylinder =
    discretise
        { crackedCylinder with
            Conditions = [| Condition.CrackPressure("penny", Field(fun _ -> 1.0)) |]
        }

let prepare (discrete: Discrete) =
    Galerkin.prepare discrete.Medium discrete.Level.Tolerance discrete.Space discrete.Unknowns

/// A run includes the choice and the making of every rule. The matrix has been written to before, so that the
/// operating system's first touch of its pages is left out.
let private assembly (work: IStrip -> int -> float[] -> unit) (discrete: Discrete) (machine: Machine) : Workload =
    fun () ->
        let prepared = prepare discrete
        Array.Clear prepared.Half.Entries
        fun () -> Galerkin.overElements machine prepared work |> ignore

/// All pairs of elements that do not touch.
let regular = assembly (fun strip element given -> strip.AddRegular(element, given))

/// All pairs of elements that touch.
let singular = assembly (fun strip element given -> strip.AddSingular(element, given))

/// The machine with the tiles of the system's OpenBLAS, if that is installed.
let withOpenBlas (machine: Machine) : Machine option =
    match Bem.OpenBlas.Tiles with
    | tiles when isNull (box tiles) -> None
    | tiles -> Some { machine with Tiles = Func<int, ITiles>(fun _ -> tiles) }

let factorisation (order: int) (machine: Machine) : Workload =
    fun () ->
        let matrix, random = Matrix.zero order, Random 1

        for i in 0 .. order - 1 do
            for j in 0..i do
                matrix.Entries[i * matrix.Stride + j] <- if i = j then float order else random.NextDouble()

        fun () ->
            if (Cholesky.factor machine 0 matrix).IsNone then
                failwith "The matrix of the benchmark is not definite."

/// Meshing, every solve of the refinement, and the results.
let solve (problem: Problem) (machine: Machine) : Workload =
    fun () () ->
        match Static.run machine problem with
        | Ok _ -> ()
        | Error failure -> failwith failure.Message

/// Generators of numbers, directions, materials and changes of frame.
module internal Properties.Generate

open System
open Bem.Core
open FsCheck.FSharp

let between (low: float) (high: float) =
    Gen.choose (0, 1_000_000) |> Gen.map (fun step -> low + (high - low) * float step / 1e6)

/// Uniform in the logarithm.
let magnitude (low: float) (high: float) = between (log low) (log high) |> Gen.map exp

/// A unit of length, from micrometres to kilometres.
let scale = magnitude 1e-6 1e3

let material =
    Gen.map2 (fun shear poisson -> { Shear = shear; Poisson = poisson }) (magnitude 1e-2 1e11) (between -0.5 0.49)

/// A stiffness with no symmetry: that of an isotropic solid, which comes with it, plus a square.
let anisotropy (strength: float) =
    Gen.zip material (between -1.0 1.0 |> Gen.arrayOfLength 6 |> Gen.arrayOfLength 6)
    |> Gen.map (fun (own, root) ->
        let mild = { own with Poisson = Math.Clamp(own.Poisson, 0.0, 0.4) }
        let square = Small.product root (Array.transpose root)

        mild,
        Anisotropy.ofStiffness (
            Small.blend [ 1.0, (Anisotropy.ofIsotropic mild).Matrix; strength * mild.Shear, square ]
        ))

let setting = Gen.elements [ Solid3D; PlaneStrain; PlaneStress; Antiplane ]

/// A point of the cube from -1 to 1.
let point = between -1.0 1.0 |> Gen.arrayOfLength 3 |> Gen.map (fun x -> Vec3.create x[0] x[1] x[2])

let direction = point |> Gen.filter (fun p -> Vec3.norm p > 0.1) |> Gen.map Vec3.unit

/// The core's `inline` functions, such as Sym3.init, cannot be called from another assembly.
let tensor (entry: int -> int -> float) =
    {
        XX = entry 0 0
        YY = entry 1 1
        ZZ = entry 2 2
        YZ = entry 1 2
        XZ = entry 0 2
        XY = entry 0 1
    }

/// A turn about a unit axis through zero.
type Rotation =
    {
        Axis: Vec3
        Angle: float
    }

    /// Rodrigues' formula.
    member turn.Apply(p: Vec3) =
        let across = Vec3.reject turn.Axis p
        p - across + cos turn.Angle * across + sin turn.Angle * Vec3.cross turn.Axis p

    member turn.Apply(stress: Sym3) =
        let back (i: int) = { turn with Angle = -turn.Angle }.Apply(Vec3.axis i)
        tensor (fun i j -> Vec3.dot (back i) (Sym3.apply stress (back j)))

let private about axes =
    Gen.map2 (fun axis angle -> { Axis = axis; Angle = angle }) axes (between -Math.PI Math.PI)

let rotation = about direction

let planeRotation = about (Gen.constant (Vec3.axis 2))

/// Components from -1 to 1.
let stress =
    between -1.0 1.0
    |> Gen.arrayOfLength 6
    |> Gen.map (fun s -> tensor (fun i j -> s[if i = j then i else 6 - i - j]))

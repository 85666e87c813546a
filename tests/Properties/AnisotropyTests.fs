module Properties.AnisotropyTests

open System
open Bem.Core
open Expecto
open FsCheck.FSharp

let private transverse =
    Gen.zip3 (Generate.magnitude 0.2 20.0) (Generate.magnitude 0.2 3.0) Generate.direction
    |> Gen.map (fun (along, shear, axis) -> Anisotropy.transverse (3.0, 1.0, 0.3, 3.0 * along, shear) axis)

let private ceramic =
    Gen.zip Generate.planeRotation (Generate.between 0.1 1.5)
    |> Gen.map (fun (turn: Generate.Rotation, coupling) ->
        Anisotropy.transverse (126.0, 79.5, 84.1, 117.0, 23.0) (Vec3.axis 1)
        |> Anisotropy.poled (17.0 * coupling, -6.5 * coupling, 23.3 * coupling, 15.04, 13.0) (Vec3.axis 1)
        |> Anisotropy.carry (turn.Apply: Vec3 -> Vec3))

let private medium setting material = Anisotropic.medium (Moduli.create setting material) true 10.0

let private offsets setting =
    Generate.point
    |> Gen.map (fun p -> if setting = Solid3D then p else { p with Z = 0.0 })
    |> Gen.filter (fun p -> Vec3.norm p > 0.2)
    |> Gen.listOfLength 4

let private among (kinds: (Setting * FsCheck.Gen<'Material>) list) =
    Gen.oneof [ for setting, material in kinds -> Gen.zip3 (Gen.constant setting) material (offsets setting) ]

let private elastic (materials: FsCheck.Gen<'Material>) =
    [
        for setting in [ Solid3D; PlaneStrain; PlaneStress; Antiplane; Generalised ] -> setting, materials
    ]

let private fundamental (own: Medium) (offset: Vec3) =
    let count = pown own.Axes.Length 2
    let values, gradients = Array.zeroCreate count, Array.zeroCreate count
    own.Fundamental offset values gradients
    values, gradients

let private fluxes (own: Medium) (offset: Vec3) =
    snd (fundamental own offset) |> Array.chunkBySize own.Axes.Length |> Array.collect own.Flux

let private flat (vectors: Vec3[]) = vectors |> Array.collect (fun v -> [| v.X; v.Y; v.Z |])

/// Points of the unit sphere or circle with their weights.
let private around setting =
    let heights =
        if setting = Solid3D then
            Gauss.legendre 24 |> Gauss.onto -1.0 1.0
        else
            { Points = [| 0.0 |]; Weights = [| 1.0 |] }

    let count = if setting = Solid3D then 48 else 256

    [
        for z, weight in Array.zip heights.Points heights.Weights do
            for i in 1..count do
                let angle, radius = Math.Tau * float i / float count, sqrt (1.0 - z * z)
                Vec3.create (radius * cos angle) (radius * sin angle) z, weight * Math.Tau / float count
    ]

let private anyMedium =
    among (
        (Piezoelectric false, ceramic)
        :: (Piezoelectric true, ceramic)
        :: elastic (Gen.map snd (Generate.anisotropy 1.0))
    )

[<Tests>]
let tests =
    testList
        "anisotropic kernels"
        [
            law "they are in equilibrium, and balance the unit source" 30 anyMedium (fun (setting, material, points) ->
                let own = medium setting material

                for offset in points do
                    let h = 1e-3 * Vec3.norm offset
                    let scale = (fluxes own offset |> Array.map Vec3.norm |> Array.max) / Vec3.norm offset

                    [
                        for axis in List.init (Setting.dimension setting) Vec3.axis ->
                            (fluxes own (offset + h * axis), fluxes own (offset - h * axis))
                            ||> Array.map2 (fun ahead behind -> Vec3.dot (ahead - behind) axis / (2.0 * h))
                    ]
                    |> List.reduce (Array.map2 (+))
                    |> Array.iter (expectWithin (3e-4 * scale) "divergence" 0.0)

                [
                    for n, weight in around setting -> fluxes own n |> Array.map (fun row -> -weight * Vec3.dot row n)
                ]
                |> List.reduce (Array.map2 (+))
                |> expectAllClose 1e-6 "force" (Array.concat (Small.identity own.Axes.Length)))

            law
                "they come as near to Kelvin's as the material is to isotropy, also at it"
                30
                (Gen.elements [ 0.0; 1e-12; 1e-8; 1e-5; 1e-3 ]
                 |> Gen.bind (fun gap ->
                     among (List.take 4 (elastic (Generate.anisotropy gap))) |> Gen.map (fun case -> gap, case)))
                (fun (gap, (setting, (isotropic, material), points)) ->
                    let own, kelvin = medium setting material, Kelvin.medium setting isotropic 10.0

                    for offset in points do
                        expectAllClose
                            (1e-7 + 10.0 * gap)
                            "stress"
                            (flat (fluxes kelvin offset))
                            (flat (fluxes own offset))

                        // In the plane they may differ by a rigid motion.
                        let change (one: Medium) =
                            Array.map2 (-) (fst (fundamental one offset)) (fst (fundamental one (0.3 * Vec3.axis 0)))

                        expectAllClose (1e-7 + 10.0 * gap) "displacement" (change kelvin) (change own))

            law
                "they commute with rotation"
                16
                (among
                    [
                        Solid3D, Gen.zip (Generate.anisotropy 1.0) Generate.rotation
                        Generalised, Gen.zip (Generate.anisotropy 1.0) Generate.planeRotation
                    ])
                (fun (setting, ((_, material), rotation: Generate.Rotation), points) ->
                    let turn (a: Vec3) = rotation.Apply a
                    let own, turned = medium setting material, medium setting (Anisotropy.carry turn material)

                    let moved (one: Medium) (offset: Vec3) (force: Vec3) =
                        let u = fst (fundamental one offset)
                        let along (j: int) = force.X * u[j] + force.Y * u[3 + j] + force.Z * u[6 + j]
                        Vec3.create (along 0) (along 1) (along 2)

                    for offset, force in List.pairwise points do
                        flat [| moved turned (turn offset) (turn force) |]
                        |> expectAllClose 1e-7 "displacement" (flat [| turn (moved own offset force) |]))

            law
                "the closed form of transverse isotropy is the general mean, also along the axis"
                100
                (Gen.zip3 transverse Generate.direction (Gen.elements [ 0.0; 1e-9; 1e-3; 1.0; 100.0 ]))
                (fun (material, away, share) ->
                    let direction = Vec3.unit (material.Axis.Value + share * Vec3.reject material.Axis.Value away)
                    let means (own: Anisotropy) = Stroh.means (Moduli.create Solid3D own) true direction
                    expectAllClose 1e-8 "means" (means { material with Axis = None }) (means material))
        ]

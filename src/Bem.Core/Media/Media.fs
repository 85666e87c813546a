namespace Bem.Core

open System.Collections.Concurrent

/// An anisotropic material, which keeps the tables of its kernels from one solve to the next.
[<Sealed>]
type internal Crystal(law: Anisotropy) =
    let media = ConcurrentDictionary<Setting * bool, Lazy<float -> Medium>>()

    member _.Law: Anisotropy = law

    member _.Medium(setting: Setting, isFine: bool) : float -> Medium =
        media.GetOrAdd((setting, isFine), lazy (Anisotropic.medium (Moduli.create setting law) isFine)).Value

[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Elasticity =
    | Isotropic of Isotropic
    | Anisotropic of Crystal

    member own.Law: Anisotropy =
        match own with
        | Isotropic constants -> Anisotropy.ofIsotropic constants
        | Anisotropic crystal -> crystal.Law

    /// The nearest isotropic material.
    member own.Mean: Isotropic =
        match own with
        | Isotropic constants -> constants
        | Anisotropic crystal -> Anisotropy.mean crystal.Law

module internal Media =
    /// The medium of a material in a kind of problem, with kernels that are good for integrals of this relative error.
    /// `reach` is the distance at which plane logarithms vanish.
    let createFor (tolerance: float) (setting: Setting) (material: Elasticity) (reach: float) : Medium =
        match material, setting with
        | Elasticity.Anisotropic crystal, _ ->
            crystal.Medium (setting, setting.IsSolid3D && tolerance < Anisotropic.coarsest) reach
        | Elasticity.Isotropic own, Axisymmetric -> Ring.medium own
        | Elasticity.Isotropic own, Plate h -> Reissner.medium own h reach
        | Elasticity.Isotropic own, _ -> Kelvin.medium setting own reach

    /// The same where no kernel is needed.
    let create (setting: Setting) (material: Elasticity) (reach: float) : Medium = createFor 1.0 setting material reach

    /// As `Stroh.contrast`. It is 1 for isotropy.
    let contrast (setting: Setting) (material: Elasticity) : float =
        if material.IsIsotropic then 1.0 else Stroh.contrast (Moduli.create setting material.Law)

    /// The tolerance to ask of the rules for integrals of this error. They reckon with kernels as smooth as isotropic ones.
    let sharpen (setting: Setting) (material: Elasticity) (tolerance: float) : float =
        let power = 1.0 + (if setting.IsSolid3D then 0.06 else 0.15) * log (contrast setting material)
        max (min tolerance (if setting.IsSolid3D then 1e-8 else 1e-14)) (tolerance ** power)

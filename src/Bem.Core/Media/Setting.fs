namespace Bem.Core

open System

/// The kind of problem.
type internal Setting =
    | Solid3D
    | PlaneStrain
    | PlaneStress
    | Antiplane
    /// x is the radius and y the axis. The stress zz is the hoop stress.
    | Axisymmetric
    /// A plate in bending, as a solid of this thickness about z = 0. Displacements and the stresses in its plane are
    /// those of its upper surface, and the stresses xz and yz those of its middle, where they are largest.
    | Plate of thickness: float
    /// Plane strain with the displacement along z, which some anisotropic materials couple to the others.
    | Generalised
    /// A plane problem whose third component is the electric potential, as `Widening` describes.
    | Piezoelectric of isThin: bool

type internal Isotropic = { Shear: float; Poisson: float }

module internal Setting =
    let dimension (setting: Setting) : int = if setting.IsSolid3D then 3 else 2

    /// The coordinate axis of each component of the displacement.
    let axes (setting: Setting) : int[] =
        match setting with
        | Solid3D
        | Generalised
        | Piezoelectric _
        | Plate _ -> [| 0; 1; 2 |]
        | Antiplane -> [| 2 |]
        | PlaneStrain
        | PlaneStress
        | Axisymmetric -> [| 0; 1 |]

    /// Whether the stress zz is zero.
    let isThin (setting: Setting) : bool = setting = PlaneStress || setting = Piezoelectric true

    /// Whether a displacement strains the body by its derivatives alone, so that any uniform one is a rigid motion.
    let isCartesian (setting: Setting) : bool = not (setting.IsAxisymmetric || setting.IsPlate)

    /// The force that a traction at a point amounts to on a unit of the mesh, for its work on the displacement.
    let force (setting: Setting) (point: Vec3) (traction: Vec3) : Vec3 =
        match setting with
        | Axisymmetric -> (2.0 * Math.PI * point.X) * traction
        | Plate h -> (h / 3.0) * { traction with Z = 2.0 * traction.Z }
        | _ -> traction

    /// A gradient in the plane with its entries along z, which the displacement itself gives: the hoop strain of a
    /// ring of this radius, or the rotations of a plate.
    let across (setting: Setting) (radius: float) (displacement: float[]) (gradient: Vec3[]) : Vec3[] =
        gradient
        |> Array.mapi (fun k row ->
            match setting with
            | Axisymmetric when k = 0 -> { row with Z = displacement[k] / radius }
            | Plate h when k < 2 -> { row with Z = 2.0 * displacement[k] / h }
            | _ -> row)

    /// The distance from a source within which the kernels are their singular terms times functions that vary slowly.
    let range (setting: Setting) (source: Vec3) : float =
        match setting with
        | Axisymmetric -> 0.35 * source.X
        | Plate h -> 0.3 * h
        | _ -> infinity

namespace Bem.Core

open System
open System.Numerics

/// The field at a front between two materials of any anisotropy (Suo 1990), in the real form of Qu and Li (1991). K is the
/// traction ahead times sqrt(2 pi r), at the reference length. Between isotropic materials that is the K l^(i epsilon) of
/// Rice (1988). Matrices act on the components of the displacement.
[<NoEquality; NoComparison>]
type internal Bimaterial =
    {
        Compliance: float[][]
        /// It turns the two modes that oscillate by a right angle, and takes the third to zero.
        Turn: float[][]
        /// Not negative.
        Oscillation: float
    }

module internal Bimaterial =
    /// The first material is on the side that e2 points to.
    let create (upper: Moduli) (lower: Moduli) (tangent: Vec3) : Bimaterial =
        let parts (own: Moduli) =
            let l, s = Stroh.tensors own tangent
            let y = Small.inverse l
            y, Small.product s y

        let (y1, w1), (y2, w2) = parts upper, parts lower
        let compliance = Small.blend [ 1.0, y1; 1.0, y2 ]
        let mismatch = Small.product (Small.inverse compliance) (Small.blend [ 1.0, w1; -1.0, w2 ])

        let beta =
            sqrt (max 0.0 (-0.5 * (Small.product mismatch mismatch |> Array.mapi (fun i row -> row[i]) |> Array.sum)))

        {
            Compliance = compliance
            Turn = Small.blend [ (if beta > 1e-12 then -1.0 / beta else 0.0), mismatch ]
            Oscillation = if beta > 1e-12 then Math.Atanh beta / Math.PI else 0.0
        }

    /// Multiplies K_I + i K_II by a factor.
    let private times (own: Bimaterial) (factor: Complex) : float[][] =
        Small.blend
            [
                1.0, Small.identity own.Turn.Length
                factor.Imaginary, own.Turn
                1.0 - factor.Real, Small.product own.Turn own.Turn
            ]

    /// Takes K to the traction at a distance ahead of the front.
    let ahead (own: Bimaterial) (reference: float) (distance: float) : float[][] =
        Small.blend
            [
                1.0 / sqrt (Math.Tau * distance),
                times own (Complex.FromPolarCoordinates(1.0, own.Oscillation * log (distance / reference)))
            ]

    /// Takes K to the jump at a distance behind the front.
    let opening (own: Bimaterial) (reference: float) (distance: float) : float[][] =
        let e = own.Oscillation

        let phase =
            Complex.FromPolarCoordinates(1.0 / cosh (Math.PI * e), e * log (distance / reference))
            / Complex(1.0, 2.0 * e)

        Small.blend [ sqrt (2.0 * distance / Math.PI), Small.product own.Compliance (times own phase) ]

    let releaseRate (own: Bimaterial) (k: float[]) : float =
        0.25
        * Small.dot
            (Small.apply own.Compliance k)
            (Small.apply (times own (Complex(pown (cosh (Math.PI * own.Oscillation)) -2, 0.0))) k)

namespace Bem.Core

[<NoEquality; NoComparison>]
type internal FrontPoint =
    {
        Position: Vec3
        Frame: FrontFrame
        Intensity: Intensity
        /// The constant term of the stress 11. None at a flagged point, in antiplane shear, and during refinement.
        T: float option
        /// The estimated error of K, over the largest K of the front. None with a fixed element size.
        Error: float option
        /// Why the singularity here is no square root, if it is not: "corner" or "surface".
        Flag: string option
        /// K_IV, in a piezoelectric solid.
        Electric: float option
        /// On an interface, the stress goes as r to the power -1/2 + i times this.
        Oscillation: float option
    }

/// A front of a 3D crack with its points in order, or one tip of a 2D crack.
[<NoEquality; NoComparison>]
type internal Front =
    {
        Crack: string
        Points: FrontPoint[]
        /// The last point leads on to the first.
        IsClosed: bool
        /// The K that the errors of its points are relative to. Zero during refinement.
        Scale: float
        /// On an interface, the distance at which the stresses ahead have the phase of K.
        Reference: float option
    }

/// A singular term at a corner, whose stress goes as r^(Order - 1 + i Oscillation). Only one that oscillates has an imaginary intensity.
type internal CornerTerm = { Order: float; Oscillation: float; Real: float; Imaginary: float }

/// A point of a plane model at which materials, faces or conditions meet so that the stress is infinite.
[<NoEquality; NoComparison>]
type internal Corner =
    {
        Position: Vec3
        /// The ray on which the intensities are the size of the traction.
        Direction: Vec3
        /// The distance at which oscillating terms have the phase of their intensity.
        Reference: float
        Terms: CornerTerm[]
        /// The estimated error of the stress at that distance, over the largest of its terms.
        Error: float option
    }

/// The electric field at a probe.
type internal ElectricReading =
    {
        Potential: float
        /// The electric displacement.
        Flux: Vec3
        /// Of the potential, on a crack.
        Jump: float option
    }

[<NoEquality; NoComparison>]
type internal Reading =
    {
        Name: string
        Position: Vec3
        /// On a crack, this and the stress are the means of the two faces.
        Displacement: Vec3
        Stress: Sym3
        /// On the boundary.
        Traction: Vec3 option
        /// On a crack: the side that the normal points to, minus the other.
        Jump: Vec3 option
        Electric: ElectricReading option
        /// The estimated relative error. None with a fixed element size.
        Error: float option
    }

/// A face or a crack as small flat cells with values at their points, for drawing.
[<NoEquality; NoComparison>]
type internal Sheet =
    {
        /// A face has more than one where the groups of a mesh file overlap.
        Names: string[]
        IsCrack: bool
        Points: Vec3[]
        /// Two points for a line, three for a triangle.
        Cells: int[][]
        /// The displacement of a face or the jump across a crack. Empty before a solve.
        Displacements: Vec3[]
        /// The stress on a face. Empty on a crack, and before a solve.
        Stresses: Sym3[]
        /// The electric potential, or its jump. Empty unless the solid is piezoelectric.
        Potentials: float[]
    }

/// One solve of the refinement.
type internal Pass =
    {
        Order: int
        Elements: int
        Unknowns: int
        /// Of the compressed solver. None for a dense solve.
        Iterations: int option
        /// The largest estimated error, from the second solve on.
        Error: float option
    }

[<NoEquality; NoComparison>]
type internal Solution =
    {
        Fronts: Front[]
        Readings: Reading[]
        /// Empty unless the basis is of variable order.
        Corners: Corner[]
        Sheets: Sheet[]
        /// The planes in which the sheets are reflected to give the whole body.
        Mirrors: Mirror[]
        /// The last is the solve that the results come from.
        Passes: Pass[]
        /// False if refinement had to stop short of the accuracy. True with a fixed element size.
        Accurate: bool
        Warnings: string[]
    }

/// What is known of a problem before it is solved.
[<NoEquality; NoComparison>]
type internal Preview =
    {
        /// The names that conditions can use.
        Faces: string[]
        Sheets: Sheet[]
        /// The faces that became mirrors, and have no elements.
        MirrorSheets: Sheet[]
        /// The least that a run takes: its only solve with a fixed size, else its second, which gives the first estimate.
        Pass: Pass
        Bytes: int64
        Warnings: string[]
    }

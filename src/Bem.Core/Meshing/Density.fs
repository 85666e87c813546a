namespace Bem.Core

/// A part of the boundary whose outline the mesh must follow, because the conditions change there.
[<NoEquality; NoComparison>]
type internal Zone =
    {
        /// The faces that it lies on.
        Covers: Face -> bool
        Contains: Vec3 -> bool
        /// A support cannot end within a cell as a load can, so the mesh must follow it into its corners.
        IsSupport: bool
    }

/// The conditions at a point of the boundary, as far as a mesh depends on them: the field is singular where they change.
type internal Regime =
    {
        /// Their numbers.
        Acting: int list
        /// One of them is a support.
        Held: bool
    }

/// How fine a mesh is to be.
[<NoEquality; NoComparison>]
type internal Density =
    {
        /// Multiplies the sizes that the geometry asks for. The coarsest sound mesh has 1.
        Scale: float
        /// Extra layers of geometric grading towards singular points.
        Layers: int
        /// A size that no element exceeds.
        Size: float option
        /// Points at which the field is wanted. Elements near them shrink faster than the rest.
        Focus: Vec3[]
        /// Points at which a bonded neighbour has elements of these sizes, which those of this body must match.
        Marks: (Vec3 * float)[]
        Zones: Zone[]
        Regime: Face -> Vec3 -> Regime
        /// More cells than this could not be solved, so meshing stops there.
        MostCells: int
        /// A change in one place is to leave the elements far from it as they are, at the price of a few more.
        IsLocal: bool
        /// Every singular corner of a 2D model gets layers as deep as those at a tip on an interface.
        IsDeep: bool
        /// The elements of a 2D crack do not shrink towards its tips.
        IsEven: bool
        /// The width of a layer along the edges, such as a plate or a short wave has. Elements at fronts and 2D corners are no larger.
        Layer: float
    }

module internal Density =
    let coarsest: Density =
        {
            Scale = 1.0
            Layers = 0
            Size = None
            Focus = [||]
            Marks = [||]
            Zones = [||]
            Regime = (fun _ _ -> { Acting = []; Held = false })
            MostCells = 200_000
            IsLocal = false
            IsDeep = false
            IsEven = false
            Layer = infinity
        }

    /// The size of an element where the geometry asks for this one.
    let cap (density: Density) (size: float) : float = min (density.Scale * size) (defaultArg density.Size infinity)

    /// Stops the meshing once it has more cells than could be solved.
    let limit (density: Density) (cells: float) : unit =
        if cells > float density.MostCells then
            Fail.stop
                TooLarge
                (if density.Size.IsSome then [ "method"; "size" ] else [])
                $"The mesh needs more than {density.MostCells} elements, which is the most that Bem solves. Use larger elements."

/// Hands out the numbers of vertices while a mesh is built.
[<Sealed>]
type internal Numbering() =
    let mutable next = 0

    /// The first of `count` new numbers.
    member _.Take(count: int) : int =
        next <- next + count
        next - count

module internal Numbering =
    /// Goes on from the vertices of these cells.
    let after (cells: Cell[]) : Numbering =
        let numbering = Numbering()
        numbering.Take(1 + (cells |> Array.collect _.Vertices |> Array.fold max -1)) |> ignore
        numbering

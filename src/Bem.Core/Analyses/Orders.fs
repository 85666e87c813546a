namespace Bem.Core

/// The order of each element, and which elements are left as they were in the solve before.
[<NoEquality; NoComparison>]
type internal Orders = { OfCells: int[]; Kept: bool[] }

/// Where K is all that is asked of a 3D body, the order rises only on the cracks and on the elements that K is sensitive to.
module internal Orders =
    let uniform (order: int) (mesh: Mesh) : Orders =
        {
            OfCells = Array.create mesh.Cells.Length order
            Kept = Array.create mesh.Cells.Length false
        }

    let adapts (problem: Problem) : bool =
        problem.Setting = Solid3D
        && not (Problem.collocates problem || problem.Analysis.IsDynamic)
        && problem.Part.Cracks.Length > 0
        && problem.Probes.Length = 0
        && problem.Method.Order.IsNone
        && problem.Method.Size.IsNone

    /// The share of the accuracy that the elements which are kept may use up.
    let private budget: float = 0.25

    /// A traction of degree 0 has no moment within its element, so conditions ask for order 2 at least.
    let private least (mesh: Mesh) (loading: Loading) (index: int) : int =
        let own = loading.Cells[index]

        if own.Traction.IsSome || own.Holds.Length > 0 || not (Mesh.bond mesh mesh.Cells[index]).IsExposed then
            2
        else
            1

    /// On an interface, the rings on both sides of a front count with the crack.
    let private isOfCrack (mesh: Mesh) (cell: Cell) : bool =
        cell.Owner.IsOnCrack
        || (Mesh.bond mesh cell).IsParted
        || ((Mesh.bond mesh cell).IsBonded && cell.Shape.IsQuadrilateral)

    /// A solution does not show what was lost of a rough load, or of a given displacement.
    let private mustRise (mesh: Mesh) (loading: Loading) (index: int) : bool =
        let cell = mesh.Cells[index]

        isOfCrack mesh cell
        || loading.Rough[index].IsSome
        || loading.Cells[index].Holds |> Array.exists (fun hold -> hold.Value(Cell.centre cell) <> 0.0)

    let private first (order: int) (mesh: Mesh) (loading: Loading) : Orders =
        let own (index: int) (cell: Cell) = if isOfCrack mesh cell then order else max order (least mesh loading index)
        { uniform order mesh with OfCells = Array.mapi own mesh.Cells }

    /// The orders after a solve on `space`, whose elements had these shares in the error. The mesh may be a finer one.
    let private next
        (accuracy: float)
        (space: Space, shares: float[])
        (order: int)
        (mesh: Mesh)
        (loading: Loading)
        : Orders =
        let kept = Array.create shares.Length false
        let mutable sum = 0.0

        for index in Array.sortBy (Array.get shares) [| 0 .. shares.Length - 1 |] do
            sum <- sum + shares[index]
            kept[index] <- sum <= budget * accuracy

        let sameMesh = obj.ReferenceEquals(mesh, space.Mesh)
        let locator = lazy (Locator.create (Mesh.part space.Mesh).Cells)

        let source (index: int) (cell: Cell) =
            if sameMesh then
                index
            else
                (Locator.nearest locator.Value 0.0 (Cell.centre cell)).[0].Index

        let orders, stay =
            (Mesh.part mesh).Cells
            |> Array.mapi (fun index cell ->
                if mustRise mesh loading index then
                    order, false
                else
                    let old = source index cell
                    let before = space.Elements[old].Displacement.Degree
                    let own = max (least mesh loading index) (if kept[old] then before else min order (before + 1))
                    own, own = before && (kept[old] || sameMesh))
            |> Array.unzip

        let withImages (own: 'Item[]) =
            Array.init mesh.Cells.Length (fun index -> own[(Mesh.image mesh index).Original])

        { OfCells = withImages orders; Kept = withImages stay }

    /// The orders of a solve whose cracks have this order, given the solve before.
    let choose
        (problem: Problem, adapts: bool)
        (previous: Outcome option)
        (order: int)
        (mesh: Mesh)
        (loading: Loading)
        : Orders =
        let onCracks (own: int) =
            { uniform order mesh with
                OfCells = mesh.Cells |> Array.map (fun cell -> if cell.Owner.IsOnCrack then own else order)
            }

        match previous with
        | _ when problem.Method.Sif.IsFitted -> onCracks 1
        // These solve on elements of their own, and results are read on those of the mesh.
        | _ when problem.Method.Basis.IsLinearPatch -> onCracks 2
        | _ when problem.Method.Basis.IsSmoothDisc -> onCracks (min 10 (4 + order / 2))
        | _ when problem.Method.Basis.IsChebyshev -> onCracks 8
        | _ when not adapts || mesh.Faces.Length = 0 -> uniform order mesh
        | Some outcome -> next problem.Accuracy (outcome.Solved.Potential.Space, outcome.Shares) order mesh loading
        | None -> first order mesh loading

namespace Bem.Core

open System.Threading

/// A symmetric matrix in its lower triangle, and its right-hand side.
[<NoEquality; NoComparison>]
type internal LinearSystem = { Matrix: Matrix; Load: float[] }

/// The symmetric Galerkin equations, for tractions t and displacements or jumps u:
///
///     -V t + (K + 1/2) u = 0      where the displacement is given,
///     (K' - 1/2) t + D u = 0      where the traction is given,
///     K' t + D u = stress . n     on cracks.
module internal Galerkin =
    /// An assembly into a matrix of this order. `agenda` receives the space and the neighbours of its elements.
    let arrange
        (agenda: Space -> int[][] -> Agenda, order: int)
        (medium: Medium)
        (tolerance: float)
        (space: Space)
        (unknowns: Unknowns)
        : Assembly =
        let prepared = { Regular.tolerance tolerance with Ripple = medium.Ripple }
        let bases = space.Elements |> Array.map _.Displacement |> Array.distinct |> Array.sortBy Basis.signature
        let neighbours = Space.neighbours space

        {
            Medium = medium
            Space = space
            Unknowns = unknowns
            Tolerance = prepared
            Patches = Array.map (Element.patch prepared) space.Elements
            Neighbours = neighbours
            Agenda = agenda space neighbours
            Rows =
                [| unknowns.DisplacementSlots; unknowns.TractionSlots |]
                |> Array.map (Array.map (Array.groupBy _.Unknown >> Array.map snd))
            Orbits = Mesh.orbits space.Mesh
            Kinds = space.Elements |> Array.map (fun element -> bases |> Array.findIndex ((=) element.Displacement))
            Half = Matrix.zero order
        }

    let prepare (medium: Medium) (tolerance: float) (space: Space) (unknowns: Unknowns) : Assembly =
        arrange (Agenda.ofMesh, unknowns.Count) medium tolerance space unknowns

    let strip (lanes: LaneWidth) (assembly: Assembly) : IStrip =
        LaneWidth.build
            lanes
            { new IOnLanes<IStrip> with
                member _.Build<'V when Lanes<'V>>() = Strip<'V> assembly
            }

    /// Adds the upper triangle to the lower one, for a band of rows, wherever the row or the column is needed.
    let fold (needed: bool[]) (matrix: Matrix) (first: int) (last: int) : unit =
        Jit.optimiseAtOnce ()
        let a = matrix.Entries
        let stride = matrix.Stride

        let anyRow = Array.contains true needed[first..last]

        for j in 0..last do
            if anyRow || needed[j] then
                for i in max j first .. last do
                    a[i * stride + j] <- a[i * stride + j] + a[j * stride + i]

    /// The free terms, and the work of the stress on the cracks.
    let addLocalLoads (space: Space) (unknowns: Unknowns) (data: BoundaryData) (load: float[]) : unit =
        let masses = System.Collections.Generic.Dictionary<Basis, float[,]>()

        let mass (element: Element) =
            if not (masses.ContainsKey element.Displacement) then
                let sums = Array2D.zeroCreate element.Traction.Count element.Displacement.Count

                for s in Element.rule element element.Traction.Degree do
                    let t, u = Basis.evaluate element.Traction s.U s.V, Basis.evaluate element.Displacement s.U s.V
                    sums |> Array2D.iteri (fun a b sum -> sums[a, b] <- sum + s.Weight * t[3 * a] * u[3 * b])

                masses[element.Displacement] <- sums

            masses[element.Displacement]

        for index in 0 .. space.Elements.Length - 1 do
            let element = space.Elements[index]
            let isBonded = (Mesh.bond space.Mesh element.Cell).IsBonded

            for u in unknowns.DisplacementSlots[index] do
                if element.Cell.Owner.IsOnCrack && u.Unknown < unknowns.Count then
                    load[u.Unknown] <-
                        load[u.Unknown] + u.Factor * data.Loads[index][unknowns.Components * u.Function + u.Component]

                // On an interface the free terms come from the other body.
                for t in (if isBonded then [||] else unknowns.TractionSlots[index]) do
                    if t.Component = u.Component && (t.Unknown = unknowns.Count) <> (u.Unknown = unknowns.Count) then
                        let half = 0.5 * t.Factor * u.Factor * (mass element)[t.Function, u.Function]

                        if t.Unknown < unknowns.Count then
                            load[t.Unknown] <- load[t.Unknown] - half
                        else
                            load[u.Unknown] <- load[u.Unknown] + half

    /// Runs `work` for every element of the user's part, with a worker's strip and a row for the given values, and returns the sum
    /// of those rows. The elements go by their turns, and each waits for the neighbours before it, which have nearly always
    /// finished. So every entry is summed in one fixed order.
    let overElements (machine: Machine) (assembly: Assembly) (work: IStrip -> int -> float[] -> unit) : float[] =
        let unknowns = assembly.Unknowns
        let n = assembly.Half.Order
        let tests = assembly.Orbits.Length

        let neighbours =
            assembly.Neighbours |> Array.take tests |> Array.map (Array.filter (fun other -> other < tests))

        let order = assembly.Agenda.Turns
        let turn = Array.permute (Array.get order) [| 0 .. order.Length - 1 |]
        let strips = Array.init machine.Workers (fun _ -> lazy (strip machine.Lanes assembly))
        let finished: float[][] = Array.zeroCreate order.Length
        let total = ref (Array.zeroCreate (n + 1))
        let summed = ref 0

        let waitFor (job: int) =
            let mutable spinner = SpinWait()

            while isNull (Volatile.Read(&finished[job])) do
                machine.Cancellation.ThrowIfCancellationRequested()
                spinner.SpinOnce 100

        let finish (job: int) (given: float[]) =
            lock finished (fun () ->
                Volatile.Write(&finished[job], given)

                while summed.Value < order.Length && not (isNull finished[summed.Value]) do
                    if finished[summed.Value].Length > 0 then
                        total.Value <- Small.addScaled total.Value 1.0 finished[summed.Value]
                        finished[summed.Value] <- [||]

                    summed.Value <- summed.Value + 1)

        Machine.forEach machine order.Length (fun worker job ->
            let element = order[job]
            let mutable given = [||]

            // A job that fails must still release those that wait for it.
            try
                for other in neighbours[element] do
                    if turn[other] < job then
                        waitFor turn[other]

                if n = unknowns.Count && Array.exists (Unknowns.hasGiven unknowns) assembly.Orbits[element] then
                    given <- Array.zeroCreate (n + 1)

                work strips[worker].Value element given
            finally
                finish job given

            machine.Progress.Invoke("assembling", float summed.Value / float order.Length))

        total.Value

    /// Integrates the pairs that `work` takes, and completes the rows and columns that are needed in the lower triangle.
    /// Returns the row of the given values.
    let integrateBy
        (work: IStrip -> int -> float[] -> unit)
        (machine: Machine)
        (assembly: Assembly)
        (needed: bool[])
        : float[] =
        let matrix = assembly.Half
        let n = matrix.Order

        let inBands (onRows: int -> int -> unit) =
            Machine.forEach machine ((n + 63) / 64) (fun _ job -> onRows (64 * job) (min n (64 * job + 64) - 1))

        // A fresh page that is read before it is written, as adding to it does, is mapped by the system twice.
        inBands (fun first last ->
            if Array.contains true needed[first..last] then
                System.Array.Clear(matrix.Entries, first * matrix.Stride, (last - first + 1) * matrix.Stride))

        let given = overElements machine assembly work
        inBands (fold needed matrix)
        Array.init n (fun i -> given[i] + matrix.Entries[i * matrix.Stride + n])

    /// The same for all the wanted pairs.
    let integrate (machine: Machine) (assembly: Assembly) (needed: bool[]) : float[] =
        let both (strip: IStrip) (element: int) (given: float[]) =
            strip.AddRegular(element, given)
            strip.AddSingular(element, given)

        integrateBy both machine assembly needed

    /// Fills the matrix of a prepared assembly.
    let assemble (machine: Machine) (assembly: Assembly) (data: BoundaryData) : LinearSystem =
        let load = integrate machine assembly (Array.create assembly.Half.Order true) |> Array.map (~-)
        addLocalLoads assembly.Space assembly.Unknowns data load
        { Matrix = assembly.Half; Load = load }

    /// The right-hand side alone, from the pairs in which an element has given values.
    let load
        (machine: Machine)
        (medium: Medium)
        (tolerance: float)
        (space: Space)
        (data: BoundaryData)
        (unknowns: Unknowns)
        : float[] =
        let n = unknowns.Count
        let wanted = Mesh.orbits space.Mesh |> Array.map (Array.exists (Unknowns.hasGiven unknowns))
        let agenda (space: Space) (neighbours: int[][]) = { Agenda.ofMesh space neighbours with Wanted = wanted }

        let load =
            if Array.contains true wanted then
                integrate machine (arrange (agenda, n) medium tolerance space unknowns) (Array.create n false)
                |> Array.map (~-)
            else
                Array.zeroCreate n

        addLocalLoads space unknowns data load
        load

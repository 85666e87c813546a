namespace Bem.Core

/// The Galerkin equations of bonded bodies, in one matrix.
[<NoEquality; NoComparison>]
type internal BondedSystem =
    {
        Bodies: Equations[]
        /// For each body, the row of each of its unknowns. All tractions come first.
        Rows: int[][]
        System: LinearSystem
        Patches: Patch[][]
        /// For each body, its cavities that nothing holds.
        Cavities: LooseShell[][]
    }

module internal BondedSolver =
    /// A vector of all the unknowns, from those of each body.
    let join (rows: int[][]) (parts: float[][]) : float[] =
        let whole = Array.zeroCreate (Array.sumBy Array.length rows)
        Array.iter2 (Vectors.scatter whole) rows parts
        whole

    let tractions (bodies: Equations[]) : int = bodies |> Array.sumBy _.Unknowns.Tractions

    let private number (bodies: Equations[]) : int[][] =
        let pulls = bodies |> Array.scan (fun start own -> start + own.Unknowns.Tractions) 0

        let moves =
            bodies
            |> Array.scan (fun start own -> start + own.Unknowns.Count - own.Unknowns.Tractions) (Array.last pulls)

        bodies
        |> Array.mapi (fun b own ->
            let first = own.Unknowns.Tractions
            Array.init own.Unknowns.Count (fun i -> if i < first then pulls[b] + i else moves[b] + i - first))

    /// `motions` are those of the whole that no support holds, and `ambient` is the known field of the first body.
    let assemble
        (machine: Machine)
        (motions: RigidMotion[])
        (ambient: (Vec3 -> Vec3 * Sym3) option)
        (joinings: Joining[])
        (bodies: Equations[])
        : BondedSystem =
        let rows = number bodies
        let matrix = Matrix.zero (Array.sumBy Array.length rows)
        let a, stride = matrix.Entries, matrix.Stride

        let ofBody (index: int) (own: Equations) =
            let assembly = Galerkin.prepare own.Medium own.Tolerance own.Space own.Unknowns

            let system, share, places =
                Galerkin.assemble machine assembly own.Data, Bonding.share own.Space, rows[index]

            let source = system.Matrix
            let cavities = RigidMotion.looseShells own.Medium own.Space own.Data

            (if index = 0 && motions.Length > 0 then
                 Array.append cavities [| RigidMotion.outline own.Space motions |]
             else
                 cavities)
            |> Array.collect (
                RigidMotion.pins own.Medium own.Space own.Unknowns (fun i -> source.Entries[i * source.Stride + i])
            )
            |> Array.iter (Pin.add source 0)

            Machine.forEach machine places.Length (fun _ i ->
                Jit.optimiseAtOnce ()

                for j in 0..i do
                    a[places[i] * stride + places[j]] <- share * source.Entries[i * source.Stride + j])

            Vectors.scaled share system.Load, assembly.Patches, cavities

        let loads, patches, cavities = Array.mapi ofBody bodies |> Array.unzip3

        let load =
            ambient
            |> Option.fold
                (fun sum field -> Small.addScaled sum 1.0 (join rows (Bonding.ambientLoads bodies joinings field)))
                (join rows loads)

        for joining in joinings do
            let own, other = rows[joining.Body], rows[joining.Neighbour]

            for splice in Bonding.splices bodies joining do
                if splice.Displacement < other.Length then
                    let place = other[splice.Displacement] * stride + own[splice.Traction]
                    a[place] <- a[place] + splice.Value
                else
                    load[own[splice.Traction]] <- load[own[splice.Traction]] - splice.Value

        {
            Bodies = bodies
            Rows = rows
            System = { Matrix = matrix; Load = load }
            Patches = patches
            Cavities = cavities
        }

    /// Factorises in place.
    let responder (machine: Machine) (own: BondedSystem) : float[] -> float[] =
        DirectSolver.responder machine own.Bodies[0].Medium.Setting (tractions own.Bodies) own.System.Matrix

    /// The field of each body, and all the values that `respond` gives. An infinite plane drifts in the directions that are `held`.
    let solve
        (machine: Machine)
        (held: float[][])
        (own: BondedSystem)
        (respond: float[] -> float[])
        : Potential[] * float[] =
        let first = own.Bodies[0]
        let directions = if (Equations.drifts first).Length > 0 then Small.extend 1e-6 [||] held else [||]

        let plain = respond own.System.Load

        let resultant (direction: float[]) =
            let weights =
                Equations.resultant first.Space first.Unknowns direction
                |> Vectors.scaled (Bonding.share first.Space)

            let whole = Array.zeroCreate plain.Length
            Vectors.scatter whole own.Rows[0] weights[.. weights.Length - 2]
            Array.append whole [| Array.last weights |]

        let values, drift =
            Equations.withoutNetForce
                first.Unknowns.Components
                (directions, Array.map resultant directions)
                respond
                plain

        own.Bodies
        |> Array.mapi (fun b body ->
            let moved = if b = 0 then drift else Array.zeroCreate drift.Length
            Equations.field machine body (own.Patches[b], own.Cavities[b]) (Vectors.gather values own.Rows[b], moved)),
        values

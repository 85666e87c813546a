namespace Bem.Core

open System
open System.Collections.Concurrent
open System.Numerics
open System.Runtime.InteropServices

/// The mean of the displacement gradient over the two faces of a crack, inside its front elements. It is the principal
/// value of Mura's integral, which costs far less than two points just off the crack.
module internal PrincipalValue =
    /// Points a direction in each piece of the window round the pole.
    let private points (tolerance: Tolerance) (shape: CellShape) : int =
        if shape.IsSegment then 10 else int (0.65 * tolerance.Exponent)

    /// A rule on a window that pairs each point with its mirror image in the centre, so that the odd leading term of
    /// the kernel cancels. Duffy's (1982) triangles take the weak singularity that is left.
    let private centred
        (tolerance: Tolerance)
        (shape: CellShape)
        (u: float, v: float)
        (halfU: float, halfV: float)
        : Sample[] =
        let gauss = Gauss.legendre (points tolerance shape)
        let line = Array.zip gauss.Points gauss.Weights

        [|
            for t, weight in line do
                for side in [| t; -t |] do
                    if shape.IsSegment then
                        { U = u + side * halfU; V = 0.0; Weight = weight * halfU }
                    else
                        for s, across in line do
                            let slant, area = side * (2.0 * s - 1.0), 2.0 * t * weight * across * halfU * halfV
                            { U = u + side * halfU; V = v + slant * halfV; Weight = area }
                            { U = u + slant * halfU; V = v + side * halfV; Weight = area }
        |]

    /// The rules for the element that holds the pole: a window that is square in space, and what lies round it.
    let private ownRules (tolerance: Tolerance) (patch: Patch) (y: SurfacePoint) (u: float, v: float) : Sample[] list =
        let shape = patch.Integrand.Shape
        let aspect = if shape.IsSegment then 0.0 else Vec3.norm y.AlongU / Vec3.norm y.AlongV
        let widest = min (0.7 * u) (1.0 - u)
        let halfU = if shape.IsSegment then widest else min widest (min v (1.0 - v) / aspect)
        let halfV = aspect * halfU
        let column = { Reference.whole with U0 = u - halfU; U1 = u + halfU }

        [
            centred tolerance shape (u, v) (halfU, halfV)
            for window in
                [
                    { Reference.whole with U1 = column.U0 }
                    { Reference.whole with U0 = column.U1 }
                    if not shape.IsSegment then
                        { column with V1 = v - halfV }
                        { column with V0 = v + halfV }
                ] do
                if min (window.U1 - window.U0) (window.V1 - window.V0) > 1e-12 then
                    yield! Regular.towards tolerance y.Position (Patch(patch.Integrand, window))
        ]

    /// Room for the gradients of the kernel, as a whole number of lanes.
    let private stride (medium: Medium) : int =
        Batches.count (medium.Axes.Length * medium.Axes.Length) Vector<float>.Count * Vector<float>.Count

    /// Adds the kernel's gradients times each entry of the curls, then times the tractions, a stride apart. Hooke's law is
    /// linear, so it can wait until all are summed.
    let private accumulate (medium: Medium) (point: Vec3) (moments: Vec3[]) (sources: Source[]) : unit =
        Jit.optimiseAtOnce ()
        let c = medium.Axes.Length
        let values, slopes = Array.zeroCreate (c * c), Array.zeroCreate<Vec3>(stride medium)
        let own = MemoryMarshal.Cast<Vec3, Vector<float>>(Span slopes)
        let sums = MemoryMarshal.Cast<Vec3, Vector<float>>(Span moments)
        let fundamental = OptimizedClosures.FSharpFunc<_, _, _, _>.Adapt medium.Fundamental
        let lanes = own.Length

        for source in sources do
            fundamental.Invoke(source.Position - point, values, slopes)

            for j in 0 .. c - 1 do
                let curl, force, first = source.Curl[j], source.Force[j], 4 * j * lanes

                for i in 0 .. lanes - 1 do
                    let slope = own[i]
                    sums[first + i] <- sums[first + i] + curl.X * slope
                    sums[first + lanes + i] <- sums[first + lanes + i] + curl.Y * slope
                    sums[first + 2 * lanes + i] <- sums[first + 2 * lanes + i] + curl.Z * slope

                if force <> 0.0 then
                    for i in 0 .. lanes - 1 do
                        sums[first + 3 * lanes + i] <- sums[first + 3 * lanes + i] + force * own[i]

    let private contract (medium: Medium) (moments: Vec3[]) : Vec3[] =
        let c = medium.Axes.Length

        let part (k: int) (j: int) =
            let start (l: int) = (4 * j + l) * stride medium + k * c
            let turned (l: int) = Vec3.cross (medium.Flux(Array.sub moments (start l) c)).[j] (Vec3.axis l)
            turned 0 + turned 1 + turned 2 - moments[start 3 + j]

        Array.init c (fun k -> Array.init c (part k) |> Array.sum)

    /// Beyond so many radii of a front element, a cut through a surface does not spoil an extrapolation within it.
    let private reach: float = 16.0

    /// With more elements than this, those that are far act through the sources of their clusters.
    let private crowd: int = 1000

    /// The gradient as a function of a front element, of v and of u, for its limit at the front: far elements add
    /// what they do at u = 0, and so are integrated once for all u. Calls share the densities at the points of their
    /// rules, and may come from several threads.
    let gradient (machine: Machine) (potential: Potential) (tolerance: Tolerance) : int -> float -> float -> Vec3[] =
        let c = potential.Medium.Axes.Length
        // One table an element, because elements may share a rule.
        let known =
            potential.Patches
            |> Array.map (fun _ -> ConcurrentDictionary<Sample[], Source[]>(HashIdentity.Reference))

        let sources (index: int) (rule: Sample[]) = rule |> Array.map (Potential.source potential index)

        let addElements (point: Vec3) (moments: Vec3[]) (indices: int[]) =
            for index in indices do
                for rule in Regular.towards tolerance point potential.Patches[index] do
                    accumulate potential.Medium point moments (known[index].GetOrAdd(rule, sources index))

        let split =
            if potential.Patches.Length > crowd then
                Treecode.split (Treecode.create machine (max 1e-12 (0.1 * exp -tolerance.Exponent)) potential)
            else
                fun _ _ -> [||], Array.init potential.Patches.Length id

        fun own v ->
            let element, patch = potential.Space.Elements[own], potential.Patches[own]
            let front = (Element.at element 0.0 v).Position

            let isFar (centre: Vec3) (radius: float) = Vec3.distance centre front - radius > reach * patch.Radius
            let gathered, rest = split front patch.Radius

            let farClusters, nearClusters =
                gathered |> Array.partition (fun (cluster, _) -> isFar cluster.Centre cluster.Radius)

            let far, near =
                rest
                |> Array.filter ((<>) own)
                |> Array.partition (fun index -> isFar potential.Patches[index].Centre potential.Patches[index].Radius)

            let distant = Array.zeroCreate (4 * c * stride potential.Medium)
            addElements front distant far
            Array.iter (snd >> accumulate potential.Medium front distant) farClusters

            fun u ->
                let y, moments = Element.at element u v, Array.copy distant
                addElements y.Position moments near
                Array.iter (snd >> accumulate potential.Medium y.Position moments) nearClusters

                for rule in ownRules tolerance patch y (u, v) do
                    accumulate potential.Medium y.Position moments (sources own rule)

                contract potential.Medium moments

namespace Bem.Core

open System
open System.Numerics

/// Sectors of any materials, bonded in turn counter-clockwise round a point.
[<NoEquality; NoComparison>]
type internal Wedge =
    {
        /// The angle from x at which the first begins.
        Start: float
        /// Each with the angle that it spans.
        Sectors: (float * Moduli)[]
        /// The directions in which the first and the last face are held, as orthonormal components. None if the last sector
        /// is bonded to the first.
        Faces: (float[][] * float[][]) option
    }

/// A field that goes as a power of the distance r, with no load on the faces.
[<NoEquality; NoComparison>]
type internal WedgeMode =
    {
        /// The displacement goes as r to this power. Of a complex pair, this is the one with a positive imaginary part.
        Order: Complex
        /// At an angle, the displacement over r^Order and the traction over r^(Order - 1). The traction is that on the ray,
        /// with its normal counter-clockwise.
        Profile: float -> Complex[] * Complex[]
    }

/// The singular fields of a wedge (Williams 1952). Displacement and stress function follow a linear equation in the angle,
/// whose matrix is the order times that of Barnett and Lothe. So their transfer round the wedge is a power series in the order,
/// for any anisotropy.
module internal Wedge =
    let private nodes: float[] = Gauss.lobatto 14

    /// Row i integrates from 0 to node i.
    let private running: float[][] =
        let gauss = Gauss.legendre 8

        nodes
        |> Array.map (fun last ->
            Array.fold2
                (fun sum t weight -> Small.addScaled sum (last * weight) (Small.lagrange nodes (last * t)))
                (Array.zeroCreate nodes.Length)
                gauss.Points
                gauss.Weights)

    let private polar (angle: float) : Vec3 * Vec3 =
        Vec3.create (cos angle) (sin angle) 0.0, Vec3.create -(sin angle) (cos angle) 0.0

    /// The matrix of that equation, for a stress function in units of the sector's own modulus.
    let private slope (moduli: Moduli) (angle: float) : float[][] =
        let n, m = polar angle
        let soft = Small.inverse (Moduli.between moduli m m)
        let drag = Small.product soft (Moduli.between moduli m n)

        let rest =
            Small.blend [ 1.0, Small.product (Moduli.between moduli n m) drag; -1.0, Moduli.between moduli n n ]

        let against = Small.blend [ -1.0, drag ]
        Array.append (Array.map2 Array.append against soft) (Array.map2 Array.append rest (Array.transpose against))

    /// The transfer from one angle to a near one, by Picard's iteration. The stress function is in units of `modulus`.
    let private transfer (modulus: float) (moduli: Moduli, first: float, last: float) : float[][][] =
        let slopes, c =
            nodes |> Array.map (fun t -> slope moduli (first + t * (last - first))), moduli.Components

        let unit (i: int) = if i < c then 1.0 else moduli.Modulus / modulus

        let next (own: float[][][]) =
            let rates = Array.map2 Small.product slopes own |> Array.map Array.concat

            running
            |> Array.map (fun weights ->
                let sum = Array.zeroCreate (4 * c * c)

                Array.iter2
                    (fun (weight: float) rate -> Vectors.add (sum, 0, (last - first) * weight, rate, 0, sum.Length))
                    weights
                    rates

                Array.chunkBySize (2 * c) sum)

        Array.scan (fun own _ -> next own) (Array.create nodes.Length (Small.identity (2 * c))) [| 1..14 |]
        |> Array.map (Array.last >> Array.mapi (fun i -> Array.mapi (fun j own -> own * unit i / unit j)))

    /// The ray on which modes are scaled: the middle of an open wedge, and else that of its first sector.
    let ray (wedge: Wedge) : float =
        wedge.Start
        + 0.5 * (if wedge.Faces.IsSome then Array.sumBy fst wedge.Sectors else fst wedge.Sectors[0])

    /// Combines the modes of one order so that each has a 1 in a component of its own, and the others none there. The
    /// components are tried in turn, and one that is small beside the rest is passed over.
    let private normalise (measure: Complex[] -> Complex[]) (states: Complex[][]) : Complex[][] =
        let settle (all: Complex[][]) (k: int) =
            let values = Array.map measure all[k..]
            let size (part: int) = values |> Array.map (fun own -> own[part].Magnitude) |> Array.max
            let sizes = Array.init values[0].Length size
            let onRay = Array.max sizes[..2]

            let part =
                sizes
                |> Array.findIndex (fun own ->
                    own >= 0.4 * (if onRay > 1e-6 * Array.max sizes then onRay else Array.max sizes))

            let best = values |> Array.findIndex (fun own -> own[part].Magnitude = sizes[part])
            let pivot = all[k + best] |> Array.map (fun own -> own / values[best][part])

            let clear (state: Complex[]) =
                let share = (measure state)[part] in
                Array.map2 (fun (own: Complex) (other: Complex) -> own - share * other) state pivot

            Array.removeAt (k + best) all |> Array.map clear |> Array.insertAt k pivot

        Array.fold settle states [| 0 .. states.Length - 1 |]

    /// The modes whose order has a real part between 0 and 1, the most singular first. On the `ray`, the first of the hoop stress,
    /// the shear in the plane and that along z which is not small is (2 pi r)^(Re order - 1) r^(i Im order).
    let modes (wedge: Wedge) : WedgeMode[] =
        let first = snd wedge.Sectors[0]
        let c, axes = first.Components, Setting.axes first.Setting
        let modulus = exp (wedge.Sectors |> Array.averageBy (snd >> _.Modulus >> log))

        let panels =
            Array.zip
                (Array.scan (fun start (span, _) -> start + span) wedge.Start wedge.Sectors)
                    .[.. wedge.Sectors.Length - 1]
                wedge.Sectors
            |> Array.collect (fun (start, (span, moduli)) ->
                let count = int (ceil (span * max 2.0 (sqrt (Stroh.contrast moduli))))

                Array.init count (fun i ->
                    moduli, start + span * float i / float count, start + span * float (i + 1) / float count))

        let transfers = Array.map (transfer modulus) panels
        let whole = transfers |> Array.reduce (fun sofar own -> MatrixSeries.product own sofar 64)

        /// A held direction has no displacement, and a free one no stress function.
        let split (held: float[][]) =
            let free, none = Small.extend 0.3 held (Small.identity c), Array.zeroCreate c
            let moves, pulls = Array.map (fun own -> Array.append own none), Array.map (Array.append none)
            Array.append (moves free) (pulls held), Array.append (moves held) (pulls free)

        let starts, condition =
            match wedge.Faces with
            | Some(opening, closing) ->
                let starts = Array.transpose (fst (split opening))
                starts, whole |> Array.map (fun own -> Small.product (snd (split closing)) (Small.product own starts))
            | None -> Small.identity (2 * c), Array.updateAt 0 (Small.blend [ 0.0, whole[0] ]) whole

        let stateAt (order: Complex) (angle: float) (state: Complex[]) =
            let index =
                panels
                |> Array.tryFindIndex (fun (_, _, last) -> angle <= last)
                |> Option.defaultValue (panels.Length - 1)

            let moduli, start, _ = panels[index]

            moduli,
            Array.append transfers[.. index - 1] [| transfer modulus (moduli, start, angle) |]
            |> Array.fold (fun own series -> MatrixSeries.apply series order own) state

        let ofOrder (order: Complex, vectors: Complex[][]) =
            let n, m = polar (ray wedge)

            // The traction on the ray, and for a mode that has none there, that across it.
            let measure (state: Complex[]) =
                let moduli, own = stateAt order (ray wedge) state

                let across =
                    MatrixSeries.apply
                        [| slope moduli (ray wedge) |]
                        order
                        (own |> Array.mapi (fun i value -> if i < c then value else value * modulus / moduli.Modulus))

                let along (values: Complex[]) (direction: Vec3) =
                    Array.fold2
                        (fun sum axis (value: Complex) -> sum + direction[axis] * value)
                        Complex.Zero
                        axes
                        values[c..]

                let scale = order * Math.Tau ** (1.0 - order.Real)

                Array.append
                    ([| m; n; Vec3.axis 2 |] |> Array.map (along own >> (*) (modulus * scale)))
                    ([| n; Vec3.axis 2 |] |> Array.map (along across >> (*) (-moduli.Modulus * scale)))

            vectors
            |> Array.map (MatrixSeries.apply [| starts |] order)
            |> normalise measure
            |> Array.map (fun state ->
                {
                    Order = order
                    Profile =
                        fun angle ->
                            let _, own = stateAt order angle state
                            own[.. c - 1], own[c..] |> Array.map ((*) (modulus * order))
                })

        MatrixSeries.roots condition |> Array.collect ofOrder

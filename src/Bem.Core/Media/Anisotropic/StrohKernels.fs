namespace Bem.Core

#nowarn "9"

open System
open Microsoft.FSharp.NativeInterop

/// Kernels that are a function of the direction over the distance, or in 2D such a function plus a logarithm.
[<NoEquality; NoComparison>]
type internal Radiant =
    {
        /// Their values on the cube, in 2D without the logarithm.
        Table: DirectionTable
        /// In 2D, the factor of each on ln(reach / distance).
        Logarithms: float[]
    }

/// The kernels of `Stroh.starts`, in one table or two, and then the solid angle with the normal at y and with that at x.
[<Sealed>]
type internal StrohKernels(dimension: int, parts: Radiant[], reach: float) =
    let tabled = parts |> Array.sumBy _.Table.Count

    interface IKernels with
        member _.Evaluate<'V when Lanes<'V>>
            (test: nativeptr<'V>, trial: nativeptr<'V>, points: int, count: int, values: nativeptr<'V>)
            : unit =
            Jit.optimiseAtOnce ()
            let width = 'V.Width
            let offsets, alongs = NativePtr.stackalloc<'V> 3, NativePtr.stackalloc<'V> 1
            let scratch, found = NativePtr.stackalloc<float> 64, NativePtr.stackalloc<float>(48 * width)

            for i in 0 .. points - 1 do
                let y, out = advance trial (6 * i), advance values (count * i)
                let rx, ry, rz = read test 0 -. read y 0, read test 1 -. read y 1, read test 2 -. read y 2
                write offsets 0 rx
                write offsets 1 ry
                write offsets 2 rz
                let mutable first = 0

                for part in parts do
                    let wanted = Math.Min(part.Table.Count, count - first)

                    if wanted > 0 then
                        for lane in 0 .. width - 1 do
                            let own: nativeptr<float> = advance (recast offsets) lane
                            let at = Bearing.create dimension (read own 0) (read own width) (read own (2 * width))
                            let factor = if dimension = 2 then 1.0 else 1.0 / abs at.Along
                            write (recast alongs) lane (abs at.Along)
                            part.Table.Values<'V>(at, factor, wanted, scratch, recast (advance found (48 * lane)))

                        Transposition.intoLanes (found, 48, wanted, advance out first)

                        if dimension = 2 then
                            let logarithm = 'V.Log('V.Of reach /. read alongs 0)

                            for k in 0 .. wanted - 1 do
                                write
                                    out
                                    (first + k)
                                    ('V.MulAdd('V.Of part.Logarithms[k], logarithm, read out (first + k)))

                    first <- first + part.Table.Count

                if count > tabled then
                    let square = 'V.MulAdd(rx, rx, 'V.MulAdd(ry, ry, rz *. rz))

                    let decay =
                        if dimension = 2 then
                            'V.Of(0.5 / Math.PI) /. square
                        else
                            'V.Of(0.25 / Math.PI) /. (square *. 'V.Sqrt square)

                    let inline onNormal (point: nativeptr<'V>) =
                        decay *. 'V.MulAdd(rx, read point 3, 'V.MulAdd(ry, read point 4, rz *. read point 5))

                    write out tabled (onNormal y)

                    if count > tabled + 1 then
                        write out (tabled + 1) ('V.Of 0.0 -. onNormal test)

/// The fundamental solution with its first two derivatives, from its table. T, D and S follow by Hooke's law.
[<Sealed>]
type internal StrohInfluences(moduli: Moduli, solution: Radiant, reach: float) =
    inherit PointInfluences(moduli.Components)

    let c, d = moduli.Components, Setting.dimension moduli.Setting

    /// For each packed entry, and a typical modulus of one: its value, its gradient, and the rows of its second derivative
    /// unless those are null.
    member private _.Jets
        (offset: Vec3, values: nativeptr<float>, slopes: nativeptr<Vec3>, bends: nativeptr<Vec3>)
        : unit =
        Jit.optimiseAtOnce ()
        let at, jets = Bearing.create d offset.X offset.Y offset.Z, NativePtr.stackalloc<float> 48
        solution.Table.Jets(at, jets)
        let decay, logarithm = if d = 2 then 1.0, log (reach / abs at.Along) else 1.0 / abs at.Along, 0.0
        let steep = decay / at.Along

        let steeper, second, third =
            steep / at.Along, (at.Axis + 1) % d, (if d = 2 then 2 else (at.Axis + 2) % 3)

        let inline place (target: nativeptr<Vec3>) (scale: float) (along: float) (u: float) (v: float) =
            write (recast target) at.Axis (scale * along)
            write (recast target) second (scale * u)
            write (recast target) third (scale * v)

        for e in 0 .. solution.Table.Count - 1 do
            let g, gu, gv = read jets e, read jets (8 + e), read jets (16 + e)
            let radial = (if d = 2 then solution.Logarithms[e] else g) + at.U * gu + at.V * gv
            write values e (if d = 2 then g + solution.Logarithms[e] * logarithm else decay * g)
            place (advance slopes e) steep -radial gu gv

            if not (NativePtr.isNullPtr bends) then
                let guu, guv, gvv = read jets (24 + e), read jets (32 + e), read jets (40 + e)
                let ru = float (d - 1) * gu + at.U * guu + at.V * guv
                let rv = float (d - 1) * gv + at.U * guv + at.V * gvv
                place (advance bends (3 * e + at.Axis)) steeper (float (d - 1) * radial + at.U * ru + at.V * rv) -ru -rv
                place (advance bends (3 * e + second)) steeper -ru guu guv
                place (advance bends (3 * e + third)) steeper -rv guv gvv

    /// As `WeakForms.Fundamental`.
    member this.Fundamental(offset: Vec3, values: float[], gradients: Vec3[]) : unit =
        Jit.optimiseAtOnce ()

        let own, slopes, soft =
            NativePtr.stackalloc<float> 6, NativePtr.stackalloc<Vec3> 6, 1.0 / moduli.Modulus

        this.Jets(offset, own, slopes, NativePtr.nullPtr)

        for k in 0 .. c - 1 do
            for j in 0 .. c - 1 do
                values[k * c + j] <- soft * read own (Stroh.packed k j)
                gradients[k * c + j] <- soft * read slopes (Stroh.packed k j)

    override this.At(isTraction: bool, seen: Sighting, blocks: nativeptr<float>) : unit =
        Jit.optimiseAtOnce ()

        let values, slopes, bends =
            NativePtr.stackalloc<float> 6, NativePtr.stackalloc<Vec3> 6, NativePtr.stackalloc<Vec3> 18

        let onArea, onNormal = NativePtr.stackalloc<Vec3> 9, NativePtr.stackalloc<Vec3> 9
        this.Jets(seen.Offset, values, slopes, (if isTraction then bends else NativePtr.nullPtr))

        for entry in 0 .. c * c - 1 do
            write onArea entry (Moduli.onNormal moduli seen.Area (entry / c) (entry % c))
            write onNormal entry (Moduli.onNormal moduli seen.Normal (entry / c) (entry % c))
            write blocks entry 0.0

            write
                blocks
                (c * c + entry)
                (if isTraction then
                     0.0
                 else
                     read values (Stroh.packed (entry / c) (entry % c)) / moduli.Modulus)

        let inline add (entry: int) (value: float) = write blocks entry (read blocks entry + value)

        for j in 0 .. c - 1 do
            for p in 0 .. c - 1 do
                let mutable turned = Vec3.Zero

                for q in 0 .. c - 1 do
                    let area, e = read onArea (c * j + q), Stroh.packed p q

                    if isTraction then
                        turned <-
                            turned
                            + area.X * read bends (3 * e)
                            + area.Y * read bends (3 * e + 1)
                            + area.Z * read bends (3 * e + 2)
                    else
                        add (c * p + j) (Vec3.dot area (read slopes e))

                for k in 0 .. (if isTraction then c - 1 else -1) do
                    add (c * k + j) (-moduli.Modulus * Vec3.dot (read onNormal (c * k + p)) turned)
                    add (c * c + c * k + j) -(Vec3.dot (read onNormal (c * k + p)) (read slopes (Stroh.packed p j)))

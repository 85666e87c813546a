/// Turns rows of numbers, one for each lane, into lanes.
module internal Bem.Core.Transposition

#nowarn "9"

open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.X86

/// Eight numbers of each of eight rows.
let private square (rows: nativeptr<Vector512<float>>, step: int, out: nativeptr<Vector512<float>>) : unit =
    Jit.optimiseAtOnce ()
    let inline even (a: Vector512<float>) (b: Vector512<float>) = Avx512F.Shuffle4x128(a, b, 0x88uy)
    let inline odd (a: Vector512<float>) (b: Vector512<float>) = Avx512F.Shuffle4x128(a, b, 0xDDuy)

    let inline finish
        (first: int)
        (a: Vector512<float>)
        (b: Vector512<float>)
        (c: Vector512<float>)
        (d: Vector512<float>)
        =
        let p, q, r, s = even a b, odd a b, even c d, odd c d
        write out first (even p r)
        write out (first + 2) (even q s)
        write out (first + 4) (odd p r)
        write out (first + 6) (odd q s)

    let inline low (i: int) = Avx512F.UnpackLow(read rows (i * step), read rows ((i + 1) * step))
    let inline high (i: int) = Avx512F.UnpackHigh(read rows (i * step), read rows ((i + 1) * step))
    finish 0 (low 0) (low 2) (low 4) (low 6)
    finish 1 (high 0) (high 2) (high 4) (high 6)

/// The first `count` numbers of rows that are `stride` apart, a multiple of eight.
let intoLanes<'V when Lanes<'V>> (rows: nativeptr<float>, stride: int, count: int, out: nativeptr<'V>) : unit =
    Jit.optimiseAtOnce ()
    let squares = if 'V.Width = 8 && Avx512F.IsSupported then count / 8 else 0

    for block in 0 .. squares - 1 do
        square (advance (recast rows) block, stride / 8, recast (advance out (8 * block)))

    for k in 8 * squares .. count - 1 do
        for lane in 0 .. 'V.Width - 1 do
            write (recast out) (k * 'V.Width + lane) (read rows (lane * stride + k))

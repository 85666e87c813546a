/// Splits the ring along a front where the crack bends across it, as after a kink. Long thin layers follow such a bend
/// with far fewer unknowns than small elements would.
module internal Bem.Core.Layering

/// The most that a layer turns, in radians, on the coarsest mesh.
let private mostTurn: float = 0.45

/// The most by which the first layer turns other than evenly. K answers to any ripple in the polynomials of that one.
let private mostUneven: float = 0.03

/// The fractions of the width at which layers meet. A layer ends at most three times as far from the front as it
/// starts, so that its polynomials can follow the square root.
let private cuts (scale: float) (embed: Vec3 -> Vec3) (ring: Cell list) : float list =
    let steps = 32

    let turns (cell: Cell) =
        let placed = { cell with Map = fun u v -> embed (cell.Map u v) }

        Array.init (steps + 1) (fun i -> Cell.normal placed (float i / float steps) 0.5)
        |> Array.pairwise
        |> Array.scan (fun sum (a, b) -> sum + Vec3.angle a b) 0.0

    let profiles = List.map turns ring

    let isTooMuch (start: int) (finish: int) (own: float[]) =
        let uneven (i: int) = abs (own[i] - own[finish] * float i / float finish)

        own[finish] - own[start] > scale * mostTurn
        || (if start = 0 then
                List.exists (fun i -> uneven i > scale * mostUneven) [ 1..finish ]
            else
                finish >= 3 * start)

    let next (start: int) =
        [ start + 3 .. steps ]
        |> List.tryFind (fun i -> List.exists (isTooMuch start i) profiles)
        |> Option.map (fun i -> if start = 0 then min i (steps / 2) else i)
        |> Option.filter (fun i -> float (steps - i) > 0.4 * float (i - start))
        |> Option.map (fun i -> float i / float steps, i)

    List.unfold next 0

/// The layers of a ring in the plane, from the front inwards. The vertices on both of its edges stay.
let splitAt (numbering: Numbering) (fractions: float list) (ring: Cell list) : Cell list list =
    if fractions.IsEmpty then
        [ ring ]
    else
        let inner = ring |> List.collect (fun cell -> [ cell.Vertices[1]; cell.Vertices[2] ]) |> List.distinct
        let fresh = Map [ for vertex in inner -> vertex, numbering.Take fractions.Length ]

        let vertex (level: int) (front: int) (within: int) =
            if level = 0 then front
            elif level > fractions.Length then within
            else fresh[within] + level - 1

        let layer (level: int) (low: float, high: float) =
            ring
            |> List.map (fun cell ->
                let side (own: int) = vertex own cell.Vertices[0] cell.Vertices[1]
                let other (own: int) = vertex own cell.Vertices[3] cell.Vertices[2]

                { cell with
                    Vertices = [| side level; side (level + 1); other (level + 1); other level |]
                    Map = fun u v -> cell.Map (low + u * (high - low)) v
                    AtFront = (level = 0)
                })

        List.pairwise (0.0 :: fractions @ [ 1.0 ]) |> List.mapi layer

/// The same, wherever the crack bends.
let split (numbering: Numbering) (density: Density) (embed: Vec3 -> Vec3) (ring: Cell list) : Cell list list =
    splitAt numbering (cuts density.Scale embed ring) ring

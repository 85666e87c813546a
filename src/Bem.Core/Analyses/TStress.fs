/// The T-stress: the constant term of the stress 11 at a front.
///
/// The mean of the two faces has only whole powers of the distance from the front, on curved cracks too, and tends
/// to T. Its parts 11 and 22 have nearly the same error, so only their difference is taken from the solution, and
/// the part 22 from the traction that is given.
module internal Bem.Core.TStress

let private normalPart (stress: Sym3) (direction: Vec3) : float = Vec3.dot direction (Sym3.apply stress direction)

/// The value at zero of the polynomial through these points.
let private atZero (samples: (float * float)[]) : float =
    let weight (i: int) (own: float) =
        samples
        |> Array.removeAt i
        |> Array.fold (fun product (other, _) -> product * other / (other - own)) 1.0

    samples |> Array.mapi (fun i (place, value) -> weight i place * value) |> Array.sum

/// Where the faces are read, in widths of the front element.
let private depths (dimension: int) : float[] =
    if dimension = 2 then
        (Gauss.legendre 6).Points |> Array.map ((*) 0.25)
    else
        [| 0.05; 0.12 |]

/// For continuous densities: the mean stress along two directions at a place in a front element.
let private byCurls
    (machine: Machine)
    (material: Elasticity)
    (potential: Potential)
    : int -> float -> float -> Vec3[] -> float[] =
    let tolerance =
        if potential.Space.Mesh.Dimension = 2 then
            potential.Tolerance
        else
            // A stiff direction magnifies the errors of the strain, beside making the kernels sharp.
            Regular.tolerance (max 1e-12 (1e-3 ** (1.0 + 0.5 * log (Media.contrast Solid3D material))))

    let gradient = PrincipalValue.gradient machine potential tolerance

    fun index v ->
        let along = gradient index v
        along >> potential.Medium.Stress >> normalPart >> Array.map

/// The same for any densities, as the finite part of the traction equation.
let private byInfluences (potential: Potential) (index: int) (v: float) (u: float) (directions: Vec3[]) : float[] =
    let target =
        Target.on potential.Space Treatment.Finite [| { Element = index; Function = 0; U = u; V = v } |]

    directions
    |> Array.map (fun direction -> { target with Normal = direction })
    |> Sweep.field (Potential.scene potential) potential.Densities Equation.Traction
    |> Array.map2 (fun direction -> Medium.toVector potential.Medium >> Vec3.dot direction) directions

/// The limit at the front of the stress 11 minus the stress 22 of the solved field.
let private difference (element: Element) (v: float) (stresses: float -> Vec3[] -> float[]) : float =
    let at (depth: float) =
        let y = Element.at element (sqrt depth) v
        let ahead = if element.Cell.Shape.IsSegment then y.AlongU else Vec3.cross y.Area y.AlongV
        depth, stresses (sqrt depth) [| Vec3.unit ahead; Vec3.unit y.Area |] |> Array.reduce (-)

    depths (if element.Cell.Shape.IsSegment then 2 else 3) |> Array.map at |> atZero

/// What the loads add to that difference: the stress 22 that the solved field must carry, and the stress 11 of the
/// uncracked body, which it does not hold. They are read just behind the front, where they are sure to be defined.
let private given
    (problem: Problem)
    (solved: Solved)
    (front: CrackFront)
    (station: Station)
    (frame: FrontFrame)
    : float =
    let index = front.Elements[station.Along]
    let place = solved.Potential.Space.Elements[index].Cell.Map 1e-6 station.V
    let uncracked = Loading.uncracked problem problem.Part.Cracks[front.Crack].Name place

    Vec3.dot (Loading.disturbance solved.Loading index place frame.E2) frame.E2
    + normalPart (Sym3.add (snd (Loading.ambient solved.Loading place)) uncracked) frame.E1

/// Fills in the value at a vertex, where the kinks between elements would show, from two points on either side.
let private bridge (isClosed: bool) (points: FrontPoint[]) (values: float option[]) (vertex: int) : float option =
    let count = points.Length

    let side (step: int) =
        [ vertex + step; vertex + 2 * step ]
        |> List.filter (fun i -> isClosed || i >= 0 && i < count)
        |> List.map (fun i -> (i + count) % count)
        |> List.takeWhile (fun i -> values[i].IsSome)
        |> List.mapFold
            (fun (last: int, length: float) i ->
                let further = length + Vec3.distance points[last].Position points[i].Position
                (float step * further, values[i].Value), (i, further))
            (vertex, 0.0)
        |> fst

    // An end that has no flag lies on a mirror, about which T is even.
    match side -1 @ side 1 with
    | [] -> None
    | samples when not isClosed && (vertex = 0 || vertex = count - 1) ->
        Some(atZero [| for place, value in samples -> place * place, value |])
    | samples -> Some(atZero (Array.ofList samples))

/// The fronts with T at each point that has no flag. Antiplane shear has none, and plain elements give none, as on an interface.
let add (machine: Machine) (problem: Problem) (solved: Solved) (fronts: (CrackFront * Front)[]) : Front[] =
    let potential = solved.Potential
    let isPlane = potential.Space.Mesh.Dimension = 2

    let stresses =
        if potential.Space.IsCollocated then
            byInfluences potential
        else
            byCurls machine problem.Material potential

    let along (front: CrackFront, results: Front) =
        let stations = CrackFront.stations potential.Space front

        let inner (station: Station, flag: string option) =
            if flag.IsNone && (isPlane || station.V > 0.0 && station.V < 1.0) then
                let index = front.Elements[station.Along]
                Some(difference potential.Space.Elements[index] station.V (stresses index station.V))
            else
                None

        let values = Machine.map machine inner stations

        let complete (i: int) (point: FrontPoint) =
            let own =
                if point.Flag.IsSome || values[i].IsSome then
                    values[i]
                else
                    bridge front.IsClosed results.Points values i

            { point with
                T = own |> Option.map (fun value -> value + given problem solved front (fst stations[i]) point.Frame)
            }

        { results with Points = Array.mapi complete results.Points }

    let hasNone =
        problem.Setting = Antiplane || problem.Method.Sif.IsFitted || problem.Method.Basis.IsLinearPatch

    fronts
    |> Array.map (fun both -> if hasNone || (snd both).Reference.IsSome then snd both else along both)

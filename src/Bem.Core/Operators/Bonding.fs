namespace Bem.Core

/// A term between an unknown traction of one body and a coefficient of the displacement of another.
[<Struct>]
type internal Splice = { Traction: int; Displacement: int; Value: float }

/// The tractions of one body against the displacements of another.
[<NoEquality; NoComparison>]
type internal Joining = { Body: int; Neighbour: int; Touches: Touch[] }

/// Symmetric coupling in the local multi-trace form (Hiptmair and Jerez-Hanckes 2012). On an interface each body keeps both
/// its traction and its displacement, and takes the free terms of its equations from the other:
///
///     -V t + K u + u' / 2 = 0,        K' t + D u + t' / 2 = 0.
///
/// That is stable for any two meshes, and the whole has the signs of a single body.
module internal Bonding =
    let joinings (machine: Machine) (spaces: Space[]) : Joining[] =
        [|
            for body, own in Array.indexed spaces do
                for neighbour, other in Array.indexed spaces do
                    match Mortar.touches machine (body, own) (neighbour, other) with
                    | [||] -> ()
                    | touches -> { Body = body; Neighbour = neighbour; Touches = touches }
        |]

    /// The equations of a body with mirrors are those of the whole, and count with this share.
    let share (space: Space) : float = pown 0.5 space.Mesh.Mirrors.Length

    let splices (bodies: Equations[]) (joining: Joining) : Splice[] =
        let own, other = bodies[joining.Body], bodies[joining.Neighbour]

        joining.Touches
        |> Array.groupBy (fun touch -> struct (touch.Own, touch.Other))
        |> Array.collect (fun (struct (first, second), touches) ->
            let tractions, displacements =
                own.Space.Elements[first].Traction, other.Space.Elements[second].Displacement

            let mass = Array2D.zeroCreate<float> tractions.Count displacements.Count

            for touch in touches do
                for s, (u, v) in Array.zip touch.Rule touch.Places do
                    let pulls, moves = Basis.evaluate tractions s.U s.V, Basis.evaluate displacements u v

                    for a in 0 .. tractions.Count - 1 do
                        for b in 0 .. displacements.Count - 1 do
                            mass[a, b] <- mass[a, b] + s.Weight * pulls[3 * a] * moves[3 * b]

            [|
                for t in own.Unknowns.TractionSlots[first] do
                    for u in other.Unknowns.DisplacementSlots[second] do
                        if t.Component = u.Component && t.Unknown < own.Unknowns.Count then
                            {
                                Traction = t.Unknown
                                Displacement = u.Unknown
                                Value = 0.5 * t.Factor * u.Factor * mass[t.Function, u.Function]
                            }
            |])

    /// For each body, the right-hand side from a field of the first that its elements do not hold.
    let ambientLoads (bodies: Equations[]) (joinings: Joining[]) (ambient: Vec3 -> Vec3 * Sym3) : float[][] =
        let loads = bodies |> Array.map (fun own -> Array.zeroCreate<float> own.Unknowns.Count)

        let add (body: int) (slots: Slot[]) (functions: float[]) (amount: Vec3) =
            for slot in slots do
                if slot.Unknown < loads[body].Length then
                    loads[body][slot.Unknown] <-
                        loads[body][slot.Unknown]
                        + slot.Factor * functions[3 * slot.Function] * amount[bodies[body].Medium.Axes[slot.Component]]

        for joining in joinings |> Array.filter (fun own -> own.Body = 0 || own.Neighbour = 0) do
            let own, other = bodies[joining.Body], bodies[joining.Neighbour]
            let sign = if joining.Body = 0 then 0.5 else -0.5

            for touch in joining.Touches do
                let element, opposite = own.Space.Elements[touch.Own], other.Space.Elements[touch.Other]

                for s, (u, v) in Array.zip touch.Rule touch.Places do
                    let y = Element.at element s.U s.V
                    let moved, stress = ambient y.Position

                    add
                        joining.Body
                        own.Unknowns.TractionSlots[touch.Own]
                        (Basis.evaluate element.Traction s.U s.V)
                        ((sign * s.Weight) * moved)

                    add
                        joining.Neighbour
                        other.Unknowns.DisplacementSlots[touch.Other]
                        (Basis.evaluate opposite.Displacement u v)
                        (-(sign * s.Weight) * Sym3.apply stress y.Area)

        loads

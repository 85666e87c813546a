namespace Bem.Core

open System

/// A face, a crack or a mirror that leaves a point of a plane body.
[<NoEquality; NoComparison>]
type internal Ray =
    {
        Body: int
        /// The element that it begins with, and the parameter of the point on that. None for a mirror.
        Start: (int * float) option
        Direction: Vec3
        /// The directions in which it is held.
        Held: float[][]
        IsBonded: bool
    }

/// A point at which sectors of material meet so that the stress is infinite.
[<NoEquality; NoComparison>]
type internal Apex =
    {
        Position: Vec3
        Wedge: Wedge
        Modes: WedgeMode[]
        /// The two sides of each sector, with their angles.
        Sides: (Ray * float)[]
    }

/// Finds the singular points of plane bodies, but for the tips of cracks within one material.
module internal Junctions =
    /// A singularity that is weaker than this order cannot be told from a polynomial.
    let private weakest: float = 0.99

    /// The sectors of material round each vertex of a body, from one ray counter-clockwise to the next.
    let private sectors (body: int) (own: Discrete) : (Vec3 * float * Ray * Ray)[] =
        let mesh = own.Space.Mesh

        let round (ends: (int * float)[]) =
            let first = mesh.Cells[fst ends[0]]
            let place = Curve.at first (snd ends[0])

            // Each with whether material lies on its left, and on its right.
            let drawn =
                ends
                |> Array.map (fun (index, t) ->
                    let cell = mesh.Cells[index]

                    {
                        Body = body
                        Start = Some(index, t)
                        Direction = Vec3.unit (Curve.leaving (cell, t))
                        Held = Loading.held own.Loading.Cells[index]
                        IsBonded = (Mesh.bond mesh cell).IsBonded
                    },
                    (cell.Owner.IsOnCrack || t = 0.0, cell.Owner.IsOnCrack || t = 1.0))

            let mirrors =
                [|
                    for mirror in
                        mesh.Mirrors
                        |> Array.filter (fun mirror -> abs (Mirror.height mirror place) < 0.01 * Cell.size first) do
                        for side in [ 1.0; -1.0 ] do
                            let direction = side * Vec3.cross mirror.Normal (Vec3.axis 2)
                            let held = Small.extend 0.3 [||] [| Medium.toComponents own.Medium mirror.Normal |]

                            if drawn |> Array.forall (fun (ray, _) -> Vec3.angle ray.Direction direction > 1e-3) then
                                { Body = body; Start = None; Direction = direction; Held = held; IsBonded = false },
                                (side > 0.0, side < 0.0)
                |]

            let rays =
                Array.append drawn mirrors |> Array.sortBy (fun (ray, _) -> atan2 ray.Direction.Y ray.Direction.X)

            [|
                for (before, (opens, _)), (after, (_, closes)) in Array.pairwise (Array.append rays [| rays[0] |]) do
                    let middle = Vec3.cross (Vec3.axis 2) (before.Direction - after.Direction)

                    if
                        opens
                        && closes
                        && rays.Length > 1
                        && mesh.Mirrors
                           |> Array.forall (fun mirror ->
                               Mirror.height mirror (place + Cell.size first * Vec3.unit middle) > 0.0)
                    then
                        place, Cell.size first, before, after
            |]

        Array.init (Mesh.originals mesh) (fun index -> [| index, 0.0; index, 1.0 |])
        |> Array.concat
        |> Array.groupBy (fun (index, t) -> mesh.Cells[index].Vertices[int t])
        |> Array.filter (snd >> Array.forall (fun (index, t) -> not (mesh.Cells[index].AtFront && t = 0.0)))
        |> Array.collect (snd >> round)

    let private span (before: Ray, after: Ray) : float =
        let own = Curve.sweep before.Direction after.Direction
        if own < 1e-6 then Math.Tau else own

    /// Whether sectors are sure to have no singularity.
    let private isTame (isClosed: bool) (chain: (Ray * Ray)[]) : bool =
        let isStraight (sector: Ray * Ray) = abs (span sector - Math.PI) < 0.01
        let before, after = chain[0]

        match chain.Length with
        | 1 when before.Held.Length + after.Held.Length = 0 -> span chain[0] < Math.PI + 0.01
        | 1 ->
            isStraight chain[0]
            && before.Held.Length = after.Held.Length
            && (Small.extend 1e-3 before.Held after.Held).Length = 0
        | _ -> isClosed && chain.Length = 2 && isStraight chain[0]

    /// Those with a face among their sides, which can carry the intensities.
    let find (moduli: Moduli[]) (bodies: Discrete[]) : Apex[] =
        let all =
            Array.mapi sectors bodies
            |> Array.concat
            |> Array.sortBy (fun (_, _, before, after) -> before.IsBonded, span (before, after))

        let seen = Collections.Generic.HashSet<int>()

        let following (i: int) =
            let place, size, _, after = all[i]

            all
            |> Array.tryFindIndex (fun (other, extent, before: Ray, _) ->
                after.IsBonded
                && before.IsBonded
                && before.Body <> after.Body
                && Vec3.distance place other < 0.01 * min size extent
                && Vec3.angle before.Direction after.Direction < 0.01)

        let junction (first: int) =
            let members =
                Some first |> Array.unfold (Option.filter seen.Add >> Option.map (fun i -> i, following i))

            let chain, (place, _, opening, _) =
                members |> Array.map (fun i -> let _, _, before, after = all[i] in before, after), all[first]

            let isFace (ray: Ray) =
                ray.Start
                |> Option.exists (fun (index, _) -> bodies[ray.Body].Space.Mesh.Cells[index].Owner.IsOnFace)

            // A vertex that one side of an interface has alone leads nowhere.
            if
                chain.Length = 0
                || (snd (Array.last chain)).IsBonded && following (Array.last members) <> Some first
                || opening.IsBonded <> (snd (Array.last chain)).IsBonded
            then
                None
            elif
                isTame opening.IsBonded chain
                || not (chain |> Array.exists (fun (before, after) -> isFace before || isFace after))
            then
                None
            else
                let wedge =
                    {
                        Start = atan2 opening.Direction.Y opening.Direction.X
                        Sectors = chain |> Array.map (fun own -> span own, moduli[(fst own).Body])
                        Faces = if opening.IsBonded then None else Some(opening.Held, (snd (Array.last chain)).Held)
                    }

                let angles = wedge.Sectors |> Array.scan (fun start (own, _) -> start + own) wedge.Start

                Some
                    {
                        Position = place
                        Wedge = wedge
                        Modes = Wedge.modes wedge |> Array.filter (fun mode -> mode.Order.Real < weakest)
                        Sides =
                            chain
                            |> Array.mapi (fun i (before, after) -> [| before, angles[i]; after, angles[i + 1] |])
                            |> Array.concat
                            |> Array.filter (fst >> isFace)
                    }

        Array.init all.Length junction |> Array.choose id |> Array.filter (fun own -> own.Modes.Length > 0)

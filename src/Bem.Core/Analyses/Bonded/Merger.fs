/// Puts the results of bonded bodies together.
module internal Bem.Core.Merger

/// The first outcome with the fronts, the probes and the corners of all, for judging them.
let outcome (all: Outcome[]) : Outcome =
    { all[0] with
        Fronts = Array.collect _.Fronts all
        Readings = Array.collect _.Readings all
        Corners = Array.collect _.Corners all
    }

/// A probe on an interface crack has been read on both its faces.
let private reading (sides: Reading[]) : Reading =
    match sides with
    | [| upper; lower |] ->
        { upper with
            Displacement = Vec3.lerp upper.Displacement lower.Displacement 0.5
            Stress = Sym3.scale 0.5 (Sym3.add upper.Stress lower.Stress)
            Traction = None
            Jump = Some(upper.Displacement - lower.Displacement)
            Error = Option.map2 max upper.Error lower.Error
        }
    | _ -> sides[0]

/// The interface cracks, drawn on the faces that are behind their normals.
let private debonds (composite: Composite) (stack: Stack) (solved: Solved[] option) : Sheet[] =
    [|
        for crack in composite.Debonds do
            for body, own in Array.indexed stack.Bodies do
                let mesh = own.Space.Mesh

                for index, cell in Array.indexed (Mesh.part mesh).Cells do
                    match Mesh.bond mesh cell with
                    | Bond.Parted(other, name) when
                        name = crack.Name
                        && Vec3.dot (crack.Normal(Cell.centre cell)) (Reference.centre cell.Shape ||> Cell.normal cell) >
                            0.0
                        ->
                        let places, pieces = Chip.lattice cell.Shape (min 4 (max 2 own.Space.Order))

                        let jump (all: Solved[]) (u: float, v: float) =
                            let here = Stack.displacement all[body] { Index = index; U = u; V = v; Distance = 0.0 }
                            let there = Stack.displacement all[other] (stack.Find other (cell.Map u v))
                            Medium.toVector own.Medium (Small.addScaled there -1.0 here)

                        {
                            Names = [| name |]
                            IsCrack = true
                            Points = places |> Array.map (fun (u, v) -> cell.Map u v)
                            Cells = pieces
                            Displacements = solved |> Option.fold (fun _ all -> Array.map (jump all) places) [||]
                            Stresses = [||]
                            Potentials = [||]
                        }
                    | _ -> ()
    |]

/// One sheet for each crack, and for each face under its name as body.face.
let sheets (composite: Composite) (stack: Stack) (solved: Solved[] option) (all: Sheet[][]) : Sheet[] =
    let named (own: Problem) (sheet: Sheet) =
        if sheet.IsCrack then
            sheet
        else
            { sheet with Names = sheet.Names |> Array.map (fun name -> $"{own.Part.Name}.{name}") }

    if all.Length = 1 || Array.forall Array.isEmpty all then
        all[0]
    else
        Array.append
            (Array.map2 (named >> Array.map) composite.Members all |> Array.concat)
            (debonds composite stack solved)
        |> Array.groupBy (fun sheet -> sheet.IsCrack, sheet.Names)
        |> Array.sortBy (fst >> fst)
        |> Array.map (snd >> Sheets.join)

/// Puts fronts in the order of their cracks, and the tip at the start of a plane crack first, as in a single body.
let private rank (cracks: Crack[]) (front: Front) : int * float =
    let index = cracks |> Array.findIndex (fun own -> own.Name = front.Crack)
    let from (start: Vec3) = Vec3.distance start front.Points[0].Position

    match cracks[index].Shape with
    | Flaw.Polyline points -> index, from points[0]
    | Flaw.Arc(centre, radius, start, _) -> index, from (centre + radius * Vec3.create (cos start) (sin start) 0.0)
    | _ -> index, 0.0

/// `solved` holds the displacements.
let solution (composite: Composite) (stack: Stack) (solved: Solved[] option) (all: Solution[]) : Solution =
    let isCommon (mirror: Mirror) =
        stack.Bodies
        |> Array.forall (fun own ->
            own.Space.Mesh.Cells
            |> Array.take (Mesh.originals own.Space.Mesh)
            |> Array.forall (fun cell -> Mirror.height mirror (Cell.centre cell) >= -mirror.Slack))

    { all[0] with
        Fronts =
            if all.Length = 1 then
                all[0].Fronts
            else
                all |> Seq.collect _.Fronts |> Seq.sortBy (rank composite.Cracks) |> Array.ofSeq
        Readings = composite.Probes |> Array.map (Array.map (fun (body, i) -> all[body].Readings[i]) >> reading)
        Sheets = sheets composite stack solved (all |> Array.map _.Sheets)
        Mirrors = if all.Length = 1 then all[0].Mirrors else Array.filter isCommon all[0].Mirrors
    }

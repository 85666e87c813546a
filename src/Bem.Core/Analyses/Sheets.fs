/// The faces and cracks of the user's part as small flat cells, for drawing.
module internal Bem.Core.Sheets

/// Several sheets as one, under the names of the first.
let join (pieces: Sheet[]) : Sheet =
    let starts = pieces |> Array.scan (fun start piece -> start + piece.Points.Length) 0

    { pieces[0] with
        Points = pieces |> Array.collect _.Points
        Cells =
            pieces
            |> Array.mapi (fun i piece -> piece.Cells |> Array.map (Array.map ((+) starts[i])))
            |> Array.concat
        Displacements = pieces |> Array.collect _.Displacements
        Stresses = pieces |> Array.collect _.Stresses
    }

/// Each cell is cut `steps` times each way. With a solution, the points carry its fields.
let create (machine: Machine) (part: Part) (mesh: Mesh) (steps: int) (solved: Solved option) : Sheet[] =
    let ofCell (index: int) =
        let cell = mesh.Cells[index]
        let lattice, pieces = Chip.lattice cell.Shape (if cell.AtFront then max 2 steps else steps)
        // Points crowd towards a front, where the jump is a square root.
        let places = lattice |> Array.map (fun (u, v) -> (if cell.AtFront then u * u else u), v)

        let displacements, stresses =
            match solved, cell.Owner with
            | None, _ -> [||], [||]
            | Some solved, OnCrack _ -> places |> Array.map (fun (u, v) -> Probes.jump solved index u v), [||]
            | Some solved, OnFace _ ->
                let displacements, stresses, _ =
                    places |> Array.map (fun (u, v) -> Probes.onFace solved index u v) |> Array.unzip3

                displacements, stresses

        {
            Names = [||]
            IsCrack = cell.Owner.IsOnCrack
            Points = places |> Array.map (fun (u, v) -> cell.Map u v)
            Cells = pieces
            Displacements = displacements
            Stresses = stresses
            Potentials = [||]
        }

    [| 0 .. Mesh.originals mesh - 1 |]
    |> Array.filter (fun index -> not (HalfSpace.isFar mesh mesh.Cells[index]))
    |> Array.groupBy (fun index -> mesh.Cells[index].Owner)
    |> Array.sortBy fst
    |> Array.map (fun (owner, indices) ->
        { join (Machine.map machine ofCell indices) with
            Names =
                match owner with
                | OnFace face -> mesh.Faces[face].Names
                | OnCrack crack -> [| part.Cracks[crack].Name |]
        })

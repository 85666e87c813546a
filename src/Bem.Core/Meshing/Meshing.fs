module internal Bem.Core.Meshing

/// Warns where straight lines of a file meet at so mild an angle that they probably stand for a curve.
let private facetNotes (part: Part) : string list =
    let note (subject: string) (mesh: ImportedMesh) =
        let turns =
            [|
                for facet in mesh.Facets do
                    if facet.Kind = Line2 then
                        let a, b = mesh.Points[facet.Nodes[0]], mesh.Points[facet.Nodes[1]]
                        yield! [ a, b - a; b, a - b ]
            |]
            |> Array.groupBy fst
            |> Array.filter (fun (_, ends) -> ends.Length = 2)
            |> Array.map (fun (_, ends) -> System.Double.RadiansToDegrees(Vec3.angle (snd ends[0]) -(snd ends[1])))
            |> Array.filter (fun turn -> turn > 0.5 && turn < 40.0)

        [
            if turns.Length > 1 then
                $"The mesh of {subject} has straight lines that meet at up to {round (Array.max turns)} degrees. It is solved as "
                + "that polygon, and the error estimate does not cover the difference from a curve. "
                + "Quadratic elements (gmsh -order 2) follow curves."
        ]

    let ofSolid (subject: string) (solid: Solid) =
        match solid with
        | Solid.Mesh mesh -> note subject mesh
        | _ -> []

    [
        yield! part.Outline |> Option.toList |> List.collect (ofSolid $"body \"{part.Name}\"")
        for hole in part.Holes do
            yield! ofSolid $"hole \"{hole.Name}\"" hole.Shape
        for crack in part.Cracks do
            match crack.Shape with
            | Flaw.Mesh mesh -> yield! note $"crack \"{crack.Name}\"" mesh
            | _ -> ()
    ]

/// `axis` is a further mirror, if there is one.
let private mirrored
    (symmetry: Face -> Cell -> Symmetry)
    (axis: Mirror option)
    (part: Part)
    (body: Mesh, ofBody: Mesh -> Density -> Mesh)
    : Density -> Mesh =
    let candidates = MirrorChoice.candidates symmetry body

    let mesher (mirrors: Mirror[]) =
        let explained (compute: unit -> 'Result) : 'Result =
            Fail.catch compute
            |> Result.defaultWith (MirrorChoice.explain part body candidates mirrors >> RefusalException >> raise)

        let cells = Unfolding.align mirrors body.Cells
        let replaced = cells |> Array.filter (Unfolding.isReplaced mirrors)

        let atDensity =
            explained (fun () ->
                { body with Cells = cells; Mirrors = mirrors; Replaced = replaced } |> Notching.apply part |> ofBody)

        let trimmed (zone: Zone) =
            if zone.IsSupport then
                { zone with Contains = Mirror.beyondSlivers mirrors zone.Contains }
            else
                zone

        fun (density: Density) ->
            explained (fun () -> atDensity { density with Zones = Array.map trimmed density.Zones })

    let meshers =
        MirrorChoice.options part body candidates
        |> List.map (fun mirrors -> lazy (mesher (Array.append mirrors (Option.toArray axis))))

    meshers.Head.Force() |> ignore
    fun density -> meshers |> Seq.map (fun mesher -> mesher.Value density) |> Seq.find Unfolding.isSound

let private planar (part: Part) (body: Mesh) : Density -> Mesh =
    Planar.prepare part body >> fun mesh -> { mesh with Notes = mesh.Notes @ facetNotes part }

/// Checks the geometry of a part, whose faces are those of `body`. The function that comes back meshes it at a density,
/// together with its images in those planes of symmetry that can be mirrors. `symmetry` tells what acts on a cell of a face.
let prepareBody (machine: Machine) (symmetry: Face -> Cell -> Symmetry) (part: Part) (body: Mesh) : Density -> Mesh =
    mirrored symmetry None part (body, (if body.Dimension = 2 then planar part else Spatial.prepare machine part))

/// The same for a part that touches no other.
let prepareMirrored
    (machine: Machine)
    (dimension: int)
    (symmetry: Face -> Cell -> Symmetry)
    (part: Part)
    : Density -> Mesh =
    prepareBody machine symmetry part (if dimension = 2 then Planar.body part else Spatial.body part)

/// The same for the section of a body of revolution.
let prepareRevolved (symmetry: Face -> Cell -> Symmetry) (part: Part) : Density -> Mesh =
    let body = Revolution.halve (Planar.body part)
    let cracks = part.Cracks |> Array.mapi (Figures.crack (Numbering())) |> Array.concat
    let axis = Revolution.axis (Mesh.extent { body with Cells = Array.append body.Cells cracks })

    mirrored (Revolution.symmetry axis symmetry) (Some axis) part (body, planar part)
    >> Revolution.section

/// The same with every face meshed, on one thread.
let prepare (dimension: int) (part: Part) : Density -> Mesh =
    prepareMirrored (Machine.create Scalar 1) dimension (fun _ _ -> Symmetry.Absent) part

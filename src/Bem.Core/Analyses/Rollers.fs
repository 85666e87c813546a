/// K where a 3D front goes squarely through a plane of symmetry that is meshed. The field there is that of any other
/// point of a front, but the triangles of the face have no square root and so close the jump.
module internal Bem.Core.Rollers

/// Whether every face at an end of a front is a plane of symmetry at right angles to it, and nothing else.
let private isSquare (problem: Problem) (solved: Solved) (crack: int) (vertex: int) (point: FrontPoint) : bool =
    let allowed = Spatial.squareness problem.Part.Cracks[crack]

    Array.zip solved.Potential.Space.Mesh.Cells solved.Loading.Cells
    |> Array.filter (fun (cell, _) -> cell.Owner.IsOnFace && Array.contains vertex cell.Vertices)
    |> Array.forall (fun (cell, own) ->
        own.Traction.IsNone
        && own.Holds.Length > 0
        && own.Holds |> Array.forall (fun hold -> problem.Conditions[hold.Condition].IsSymmetry)
        && Vec3.norm (Vec3.cross point.Frame.E3 (Reference.centre cell.Shape ||> Cell.normal cell)) < allowed)

/// Takes the flags off the first points, which lie at such a plane, and continues the values of the next ones to them.
/// K_III is odd in the distance from the plane, and all else is even.
let private continued (scale: float) (points: FrontPoint[]) : FrontPoint[] =
    let flagged = points |> Array.takeWhile (fun point -> point.Flag = Some "surface") |> Array.length
    let sources = points[flagged..] |> Array.takeWhile _.Flag.IsNone |> Array.truncate 5
    let away (point: FrontPoint) = Vec3.distance point.Position points[0].Position

    let replace (point: FrontPoint) =
        let near, far = sources[0], Array.last sources
        let t = (pown (away near) 2 - pown (away point) 2) / (pown (away far) 2 - pown (away near) 2)
        let even (pick: FrontPoint -> float) = pick near + t * (pick near - pick far)
        let k = near.Intensity

        let intensity =
            {
                I = even _.Intensity.I
                II = even _.Intensity.II
                III = k.III * away point / away near
                G = max 0.0 (even _.Intensity.G)
            }

        let added = max (abs (intensity.I - k.I)) (abs (intensity.II - k.II))

        { point with
            Intensity = intensity
            T = if near.T.IsSome && far.T.IsSome then Some(even _.T.Value) else None
            Error = near.Error |> Option.map (fun error -> if added > 0.0 then error + added / scale else error)
            Flag = None
        }

    points
    |> Array.mapi (fun i point -> if i < flagged && sources.Length > 1 then replace point else point)

/// `scale` is what the errors of the front are relative to.
let pass (problem: Problem) (solved: Solved) (scale: float) (own: CrackFront) (front: Front) : Front =
    let cells = solved.Potential.Space.Mesh.Cells

    let from (element: int) (corner: int) (points: FrontPoint[]) =
        if
            points[0].Flag = Some "surface"
            && isSquare problem solved own.Crack cells[element].Vertices[corner] points[0]
        then
            continued scale points
        else
            points

    if front.Reference.IsSome then
        front
    else
        { front with
            Points =
                front.Points |> from own.Elements[0] 3 |> Array.rev |> from (Array.last own.Elements) 0 |> Array.rev
        }

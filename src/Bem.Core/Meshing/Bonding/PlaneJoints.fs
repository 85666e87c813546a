namespace Bem.Core

/// A crack that lies on an interface, wholly or in part.
[<NoEquality; NoComparison>]
type internal Debond =
    {
        Name: string
        /// Its normal near a point. In 2D that is the left of the crack as it was given.
        Normal: Vec3 -> Vec3
    }

/// A body with its share of the cracks, and with its interfaces marked.
[<NoEquality; NoComparison>]
type internal Joined =
    {
        Part: Part
        Skin: Mesh
        /// The outlines of contact within its faces.
        Zones: Zone[]
        /// Marks the cells of a mesh that lie within those.
        Mark: Mesh -> Mesh
    }

/// Finds the interfaces of plane bodies, and deals the cracks out to them.
module internal PlaneJoints =
    let private inner (cell: Cell) : Vec3[] = [| 0.2; 0.5; 0.8 |] |> Array.map (Curve.at cell)
    let private away (cell: Cell) (point: Vec3) : float = Vec3.distance point (Curve.at cell (Curve.nearest cell point))

    /// A curve with a vertex at each of the marks that lie on it.
    let private cut (numbering: Numbering) (gap: float) (marks: Vec3[]) (cell: Cell) : Cell[] =
        let least, centre, size = 2.0 * gap / Cell.size cell, Cell.centre cell, Cell.size cell

        marks
        |> Array.filter (fun mark -> Vec3.distance mark centre < size && away cell mark <= gap)
        |> Array.map (Curve.nearest cell)
        |> Array.sort
        |> Array.fold
            (fun (kept: float list) t -> if t - kept.Head > least && 1.0 - t > least then t :: kept else kept)
            [ 0.0 ]
        |> List.rev
        |> List.tail
        |> List.map (fun t -> t, numbering.Take 1)
        |> Array.ofList
        |> Curve.split cell

    /// The places at which a crack crosses an interface.
    let private crossings (all: Bulks) (faces: Cell[]) (crack: Cell[]) : Vec3[] =
        [|
            for i, j in Curve.near (fun _ -> all.Gap) crack faces do
                let approaches = Curve.approaches crack[i] faces[j] |> Array.filter (fun own -> own.Gap <= all.Gap)

                let isSteep (own: Approach) =
                    abs (Vec3.dot (Vec3.unit (Curve.tangent crack[i] own.First)) (Cell.normal faces[j] own.Second 0.0)) >
                        1e-2

                for own in Array.filter isSteep approaches -> Curve.at faces[j] own.Second
        |]

    /// The pieces of a crack that a body has: all of it, unless a part lies on an interface.
    let private share (all: Bulks) (body: int) (crack: Crack, pieces: (Cell * bool)[]) : Crack[] =
        // What overshoots an interface along the face of one body is cut off. Any other crack there may lie in a mirror.
        let isOwn (cell: Cell, isParted: bool) =
            let depths = inner cell |> Array.map all.Bodies[body].Depth

            not isParted
            && Array.min depths >= -all.Gap
            && (Array.max depths > all.Gap || not (Array.exists snd pieces))

        if Array.exists snd pieces then
            let runs = pieces |> Array.scan (fun run piece -> if isOwn piece then run else run + 1) 0

            Array.zip runs[1..] pieces
            |> Array.filter (snd >> isOwn)
            |> Array.groupBy fst
            |> Array.map (fun (_, run) -> { crack with Shape = Flaw.Route(run |> Array.map (snd >> fst >> Curve.at)) })
        else
            [|
                if Array.exists isOwn pieces then
                    crack
            |]

    /// Also gives the cracks on interfaces, and what the user should know.
    let create (all: Bulks) (cracks: Crack[]) : Joined[] * Debond[] * string list =
        let faces, drawn =
            all.Bodies |> Array.collect _.Skin.Cells, cracks |> Array.mapi (Figures.crack (Numbering()))

        let isShared (point: Vec3) = (Bulks.touching all point).Length > 1

        let corners, crossed =
            faces |> Array.map (fun cell -> Curve.at cell 0.0), Array.collect (crossings all faces) drawn

        let marks =
            Array.concat [ corners; Array.concat drawn |> Array.collect Cell.corners; crossed ]
            |> Array.filter isShared

        let pieces =
            drawn
            |> Array.map (
                Array.collect (cut (Numbering()) all.Gap (Array.append marks crossed))
                >> Array.map (fun cell -> cell, Array.forall isShared (inner cell))
            )

        let parted =
            Array.zip cracks pieces
            |> Array.collect (fun (crack, own) ->
                own |> Array.filter snd |> Array.map (fun (cell, _) -> crack.Name, cell))

        let joined (index: int) (body: Bulk) =
            let bond (cell: Cell) =
                Bulks.neighbour all index (inner cell)
                |> Option.map (fun other ->
                    match
                        parted
                        |> Array.filter (fun (_, own) -> away own (Cell.centre cell) <= 2.0 * all.Gap)
                        |> Array.distinctBy fst
                    with
                    | [||] -> Bond.Bonded other
                    | [| name, _ |] -> Bond.Parted(other, name)
                    | several ->
                        Fail.refuse
                            [ "cracks"; fst several[1] ]
                            $"Cracks \"{fst several[0]}\" and \"{fst several[1]}\" overlap on an interface. Give them as one.")

            let cells = body.Skin.Cells |> Array.collect (cut (Numbering.after body.Skin.Cells) all.Gap marks)

            {
                Part = { body.Part with Cracks = Array.zip cracks pieces |> Array.collect (share all index) }
                Skin = Bulks.relabel bond { body.Skin with Cells = cells }
                Zones = [||]
                Mark = id
            }

        let debond (name: string, own: (string * Cell)[]) =
            let normal (point: Vec3) =
                let cell = own |> Array.map snd |> Array.minBy (fun cell -> away cell point)
                -(Cell.normal cell (Curve.nearest cell point) 0.0)

            { Name = name; Normal = normal }

        let notes =
            [
                for crack, own in Array.zip cracks pieces do
                    for (cell, isParted), t in [ own[0], 0.0; Array.last own, 1.0 ] do
                        if not isParted && isShared (Curve.at cell t) then
                            $"Crack \"{crack.Name}\" ends on an interface at {Vec3.describe 2 (Curve.at cell t)}. The singularity there is no "
                            + "square root, so that end has no K. \"basis: variable-order\" gives its order and intensity."
            ]

        Array.mapi joined all.Bodies, parted |> Array.groupBy fst |> Array.map debond, notes

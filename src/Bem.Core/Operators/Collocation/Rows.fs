namespace Bem.Core

/// The choices of collocation.
[<NoEquality; NoComparison>]
type internal Scheme =
    {
        /// On the faces. Cracks take the traction equation.
        Equation: Equation
        /// Cracks take the displacement equation too, for the mean of their two faces.
        IsDual: bool
        /// For a node that the elements of a crack share: in place of their integrals, a block for each of some nodes.
        Patch: int -> (int * float[])[]
        /// Other equations for the cracks, in place of all theirs: factors on the unknowns and on the given values, each
        /// with the further unknown that it holds, if any. The number of those comes first.
        Cracks: (int * (Scene -> (float[] * int option)[])) option
    }

/// Equations at the site of a node: one row from `First` on for each direction.
[<NoEquality; NoComparison>]
type internal Rows = { Node: int; Equation: Equation; Directions: float[][]; First: int }

/// Chooses the equation of each node.
module internal Rows =
    let isOnCrack (space: Space) (node: int) : bool = space.Elements[space.Spots[node].[0].Element].Cell.Owner.IsOnCrack

    /// The traction equation does not see the rigid motions of a cavity, and as many of its rows say nothing new.
    /// These nodes and components take the displacement equation instead. They are chosen to tell the motions apart, and
    /// to stand for much of the surface, since the rows that go take up what the others miss.
    let private anchors (equations: Equations) : Set<int * int> =
        let medium, space = equations.Medium, equations.Space
        let unheld = { equations.Data with Held = equations.Data.Held |> Array.map (fun _ -> [||]) }

        let choose (loose: LooseShell) =
            let candidates =
                [|
                    for node in loose.Nodes do
                        let spot = space.Spots[node][0]
                        let element = space.Elements[spot.Element]
                        let y = Element.at element spot.U spot.V

                        let rest =
                            if element.Cell.Shape = Triangle then spot.V * (1.0 - spot.U - spot.V) else 1.0 - spot.U

                        let weight = Vec3.norm y.Area * sqrt (spot.U * rest)

                        for k, axis in Array.indexed medium.Axes do
                            (node, k),
                            loose.Motions |> Array.map (fun motion -> weight * (RigidMotion.at motion y.Position)[axis])
                |]

            ([||], loose.Motions)
            ||> Array.mapFold (fun known _ ->
                let length (values: float[]) = Vectors.norm (Small.reject known values)
                let place, values = candidates |> Array.maxBy (snd >> length)
                place, Array.append known (Small.extend 0.0 known [| values |]))
            |> fst

        RigidMotion.looseShells medium space unheld
        |> Array.filter (fun loose -> loose.Shell > 0)
        |> Array.collect choose
        |> Set.ofArray

    /// As many rows as there are unknowns. In the dual form, those for the mean of the faces of the cracks come last.
    let choose (scheme: Scheme) (equations: Equations) : Rows[] =
        let space, unknowns = equations.Space, equations.Unknowns
        let all = Small.identity unknowns.Components
        let anchored = if scheme.Equation.IsTraction then anchors equations else Set.empty

        let nodes =
            [| 0 .. space.Nodes.Length - 1 |]
            |> Array.filter (fun node -> space.Spots[node].[0].Element < Mesh.originals space.Mesh)

        [|
            for node in nodes do
                if isOnCrack space node then
                    node, Equation.Traction, unknowns.Free[node]
                elif space.Spots[node].Length > 1 then
                    node, scheme.Equation, unknowns.Free[node]
                else
                    let placed, rest = Array.indexed all |> Array.partition (fun (k, _) -> anchored.Contains(node, k))
                    node, Equation.Displacement, Array.map snd placed
                    node, scheme.Equation, Array.map snd rest

            for node in nodes do
                if scheme.IsDual && isOnCrack space node then
                    node, Equation.Displacement, all
        |]
        |> Array.filter (fun (_, _, directions) -> directions.Length > 0)
        |> Array.mapFold
            (fun first (node, equation, directions) ->
                { Node = node; Equation = equation; Directions = directions; First = first }, first + directions.Length)
            0
        |> fst

/// Refuses what does not go together: a method with another or with the problem, and a model with its kind of space.
module internal Bem.Core.Combinations

let private refuse (holds: bool) (path: string list) (message: string) : unit =
    if holds then
        Fail.refuse path message

let private spaceName (setting: Setting) : string =
    match setting with
    | Solid3D -> "3d"
    | Generalised
    | Piezoelectric false
    | PlaneStrain -> "plane-strain"
    | Piezoelectric true
    | PlaneStress -> "plane-stress"
    | Antiplane -> "antiplane"
    | Axisymmetric -> "axisymmetric"
    | Plate _ -> "plate"

let private formulation (problem: Problem) : unit =
    let own, space = problem.Method, spaceName problem.Setting

    for cause in Problem.needsCollocation problem |> Option.toList do
        refuse
            (own.Formulation = Some Formulation.Galerkin)
            [ "method"; "formulation" ]
            $"\"formulation: galerkin\" does not go with {cause}. The nearest is \"formulation: collocation\"."

    refuse
        (Problem.collocates problem && own.Solver.IsCompressed)
        [ "method"; "solver" ]
        "\"solver: compressed\" does not go with collocation, whose matrix is not symmetric. The nearest is \"solver: dense\"."

    if own.Elements = Some Elements.Continuous then
        let nearest = "The nearest is \"elements: discontinuous\"."

        refuse
            (own.Equation = Some Equation.Traction)
            [ "method"; "elements" ]
            $"\"elements: continuous\" does not go with \"equation: traction\", which needs a smooth field at each node. {nearest}"

        refuse
            (not (Setting.isCartesian problem.Setting))
            [ "method"; "elements" ]
            $"\"elements: continuous\" does not go with \"space: {space}\". {nearest}"

let private basis (problem: Problem) : unit =
    let own, part = problem.Method, problem.Part
    let name = if own.Basis.IsSmoothDisc then "smooth-disc" else "linear-patch"

    let without (holds: bool) (what: string) =
        refuse
            holds
            [ "method"; "basis" ]
            $"\"basis: {name}\" does not go with {what}. The nearest is \"basis: lagrange\"."

    without (problem.Setting <> Solid3D) $"\"space: {spaceName problem.Setting}\""
    without (part.Cracks.Length = 0) "a model that has no crack"
    without problem.Analysis.IsGrowth "growth"
    without (own.CrackForm = Some CrackForm.Dual) "\"cracks: dual\""
    without (not own.Sif.IsOpening) "\"sif: closure\""

    if own.Basis.IsSmoothDisc then
        without (part.Outline.IsSome || part.Holes.Length > 0) "a finite body or a hole"
        without (part.Cracks.Length > 1) "more than one crack"

        without
            (part.Cracks[0].Shape.IsPolygon || part.Cracks[0].Shape.IsAnnulus)
            "a crack that is no circle, ellipse or spherical cap"

        refuse
            own.Size.IsSome
            [ "method"; "size" ]
            "\"basis: smooth-disc\" has one element, so it takes no size. Give its degree as \"order\"."
    else
        refuse
            own.Order.IsSome
            [ "method"; "order" ]
            "\"basis: linear-patch\" has linear elements, so it takes no order. Give their \"size\"."

let private fits (problem: Problem) (stress: int, opening: int) : unit =
    let refuse (holds: bool) (reason: string) = refuse holds [ "method"; "fits" ] reason
    let plain = "Leave out \"fits\": \"sif: closure\" alone converges, and serves everywhere."

    refuse
        (stress < 1 || stress > 2 || opening < 1 || opening > 5)
        $"The fit of the stress is 1 or 2 and that of the opening 1 to 5, but they are {stress} and {opening}."

    refuse (problem.Setting = Solid3D) $"The fits of the closure integral do not go with \"space: 3d\". {plain}"
    refuse problem.Analysis.IsGrowth $"The fits of the closure integral do not go with growth. {plain}"

    refuse
        problem.Method.Size.IsNone
        "The fits of the closure integral do not converge, so refinement cannot tell their error. Give the \"size\" of the elements."

/// A body of revolution lies at x >= 0, but for the far half of a circle about a point of the axis.
let private revolved (problem: Problem) : unit =
    let part = problem.Part

    let radii (path: string list) (points: Vec3[]) =
        let least = points |> Array.minBy _.X

        refuse
            (least.X < -1e-9 * Vec3.extent points)
            path
            $"The point {Vec3.describe 2 least} has a negative radius. In an axisymmetric model x is the radius, and the axis is x = 0."

    let used (mesh: ImportedMesh) = mesh.Facets |> Array.collect _.Nodes |> Array.map (Array.get mesh.Points)

    let solid (path: string list) (shape: Solid) =
        match shape with
        | Solid.Rectangle(low, high) -> radii path [| low; high |]
        | Solid.Circle(centre, radius) when centre.X <> 0.0 -> radii path [| centre; centre - radius * Vec3.axis 0 |]
        | Solid.Polygon points -> radii path points
        | Solid.Mesh mesh -> radii path (used mesh)
        | _ -> ()

    part.Outline |> Option.iter (solid (Part.bodyPath part))

    for hole in part.Holes do
        solid (Part.holePath part hole) hole.Shape

    for index, crack in Array.indexed part.Cracks do
        let cells = Figures.crack (Numbering()) index crack
        let points = cells |> Array.collect Unfolding.samples

        // Growth takes a tip a little beyond the boundary that it breaks through.
        if not (crack.Shape.IsRoute && part.Outline.IsSome) then
            radii (Part.crackPath crack) points

        refuse
            (cells |> Array.exists (Unfolding.liesIn (Revolution.axis (1e3 * Vec3.extent points))))
            (Part.crackPath crack)
            $"Crack \"{crack.Name}\" lies along the axis, where it has no area. A penny crack runs along x, from the axis to its radius."

    for probe in problem.Probes do
        radii [ "probes"; probe.Name ] [| probe.Position |]

let private plate (problem: Problem) (h: float) : unit =
    let part = problem.Part

    refuse
        (not (System.Double.IsFinite h && h > 0.0))
        (Part.bodyPath part @ [ "thickness" ])
        $"The thickness must be a positive number, but it is {Fail.number h}."

    refuse
        problem.Analysis.IsGrowth
        [ "analysis" ]
        "Growth does not go with \"space: plate\": a crack in bending grows on one surface first. The nearest is \"space: 3d\"."

    for index, condition in Array.indexed problem.Conditions do
        refuse
            (part.Outline.IsNone
             && (condition.IsLoad || condition.IsDisplacement || condition.IsHinge || condition.IsSymmetry))
            [ "conditions"; string index ]
            "An infinite plate can have no load on its surface and no support. Give the plate a shape."

let private halfSpace (problem: Problem) (centre: Vec3, normal: Vec3, radius: float) : unit =
    refuse
        (problem.Analysis.IsDynamic && Problem.collocates problem)
        [ "method" ]
        "Collocation does not go with waves in a half-space. The nearest is \"formulation: galerkin\"."

    for probe in problem.Probes do
        refuse
            (Vec3.norm (Vec3.reject (Vec3.unit normal) (probe.Position - centre)) > radius)
            [ "probes"; probe.Name ]
            $"Probe \"{probe.Name}\" lies beyond the radius of the half-space, among its infinite elements. Make that radius larger."

let private stressFunction (problem: Problem) : unit =
    let own = problem.Method

    let without (holds: bool) (what: string) =
        refuse
            holds
            [ "method"; "formulation" ]
            $"\"formulation: stress-function\" does not go with {what}. The nearest is \"formulation: collocation\"."

    without
        (not (problem.Setting.IsPlaneStrain || problem.Setting.IsPlaneStress))
        $"\"space: {spaceName problem.Setting}\""

    without
        (Problem.warps problem || Problem.isPiezoelectric problem)
        "a material that couples the plane with z or with the potential"

    without (not problem.Analysis.IsStatic) "any analysis but a static one"

    without
        (own.Equation = Some Equation.Traction || own.CrackForm = Some CrackForm.Dual || own.Sif.IsFitted)
        "the traction equation, dual cracks or fits"

let private variableOrder (problem: Problem) (profile: Profile) : unit =
    let own = problem.Method

    let without (holds: bool) (what: string) =
        refuse
            holds
            [ "method"; "basis" ]
            $"\"basis: variable-order\" does not go with {what}. The nearest is \"basis: lagrange\"."

    without (Problem.collocates problem) (defaultArg (Problem.needsCollocation problem) "collocation")
    without (not problem.Analysis.IsStatic) "any analysis but a static one"
    without (Problem.isPiezoelectric problem) "a piezoelectric material"
    without own.Solver.IsCompressed "\"solver: compressed\""

    without
        (problem.Setting.IsSolid3D && problem.Part.Cracks.Length = 0)
        "a 3D model that has no crack, since edges have no such elements"

    refuse
        (profile.IsCoupled && problem.Setting.IsSolid3D)
        [ "method"; "displacement" ]
        "\"displacement: singular-quadratic\" does not go with \"space: 3d\". The nearest is \"displacement: singular-linear\"."

    refuse
        (profile.IsPlain && own.Size.IsNone)
        [ "method"; "displacement" ]
        "A quadratic displacement does not converge at a singular point, so refinement cannot tell its error. Give the \"size\" of the elements."

let private bonded (problem: Problem) : unit =
    let own, bodies = problem.Method, Problem.bodies problem

    let without (holds: bool) (path: string list) (what: string, nearest: string) =
        refuse holds path $"Bonded bodies do not go with {what}. {nearest}"

    without
        (not (Setting.isCartesian problem.Setting))
        [ "space" ]
        ($"\"space: {spaceName problem.Setting}\"", "The nearest is \"space: 3d\".")

    without (Problem.collocates problem) [ "method" ] ("collocation", "The nearest is \"formulation: galerkin\".")

    without
        own.Solver.IsCompressed
        [ "method"; "solver" ]
        ("\"solver: compressed\"", "The nearest is \"solver: dense\".")

    without (not own.Basis.IsLocal) [ "method"; "basis" ] ("this basis", "The nearest is \"basis: lagrange\".")
    without (not own.Sif.IsOpening) [ "method"; "sif" ] ("\"sif: closure\"", "The nearest is \"sif: opening\".")
    without problem.Analysis.IsGrowth [ "analysis" ] ("growth", "Use a sweep over the size of the crack.")

    if problem.Analysis.IsDynamic then
        without
            (bodies |> Array.exists (_.Part.Outline >> Option.exists _.IsHalfSpace))
            [ "analysis" ]
            ("waves in a half-space", "Use a box.")

        for index, condition in Array.indexed problem.Conditions do
            without
                condition.IsRemote
                [ "conditions"; string index; "remote" ]
                ("a remote stress in a dynamic analysis", "Use a \"wave\".")

let check (problem: Problem) : unit =
    formulation problem

    if problem.Others.Length > 0 then
        bonded problem

    if Problem.usesStressFunction problem then
        stressFunction problem

    match problem.Method.Basis with
    | BasisKind.VariableOrder profile -> variableOrder problem profile
    | _ -> ()

    match problem.Part.Outline with
    | Some(Solid.HalfSpace(centre, normal, radius, _)) -> halfSpace problem (centre, normal, radius)
    | _ -> ()

    if problem.Method.Basis.IsSmoothDisc || problem.Method.Basis.IsLinearPatch then
        basis problem

    match problem.Method.Sif with
    | Sif.Fitted(stress, opening) -> fits problem (stress, opening)
    | _ -> ()

    match problem.Setting with
    | Axisymmetric -> revolved problem
    | Plate h -> plate problem h
    | _ -> ()

/// What only the mesh shows: linear patches need flat cracks within the material.
let checkMesh (problem: Problem) (mesh: Mesh) : unit =
    for index, crack in Array.indexed (if problem.Method.Basis.IsLinearPatch then problem.Part.Cracks else [||]) do
        let cells = mesh.Cells |> Array.filter (fun cell -> cell.Owner = OnCrack index)
        let normals = cells |> Array.map (fun cell -> Reference.centre cell.Shape ||> Cell.normal cell)
        let onFaces = mesh.Cells |> Array.filter _.Owner.IsOnFace |> Array.collect _.Vertices |> set

        let without (holds: bool) (what: string) =
            refuse
                holds
                [ "method"; "basis" ]
                $"\"basis: linear-patch\" does not go with crack \"{crack.Name}\", which {what}. The nearest is \"basis: lagrange\"."

        without (normals |> Array.exists (fun normal -> Vec3.angle normal normals[0] > 1e-4)) "is not flat"
        without (cells |> Array.exists (_.Vertices >> Array.exists onFaces.Contains)) "reaches the boundary"

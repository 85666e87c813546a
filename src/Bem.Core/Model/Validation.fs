/// Refuses a problem whose numbers cannot be, before anything is meshed.
module internal Bem.Core.Validation

open System

let private require (holds: bool) (path: string list) (message: string) : unit =
    if not holds then
        Fail.refuse path message

let private positive (path: string list) (what: string) (value: float) : unit =
    require
        (Double.IsFinite value && value > 0.0)
        path
        $"The {what} must be a positive number, but it is {Fail.number value}."

let private points (dimension: int) (path: string list) (given: Vec3 list) : unit =
    for point in given do
        require (Vec3.isFinite point) path $"A coordinate of {Vec3.describe dimension point} is not a finite number."

        require
            (dimension = 3 || point.Z = 0.0)
            path
            $"The point {Vec3.describe 3 point} is off the plane z = 0 of a 2D model."

let private direction (path: string list) (what: string) (vector: Vec3) : unit =
    require
        (Vec3.isFinite vector && Vec3.norm vector > 0.0)
        path
        $"The {what} must be a direction, but it is {Vec3.describe 3 vector}."

/// A feature must stand clear of the rounding of its own coordinates.
let private resolvable (path: string list) (centre: Vec3) (size: float) : unit =
    require
        (size > 1e-9 * Vec3.norm centre)
        path
        $"A size of {Fail.number size} is lost in the rounding of the coordinates. Move the origin nearer to it."

let private chain (dimension: int) (path: string list) (closed: bool) (corners: Vec3[]) : unit =
    let least = if closed then 3 else 2
    require (corners.Length >= least) path $"This shape needs at least {least} points, but it has {corners.Length}."
    points dimension path (List.ofArray corners)
    let extent = Vec3.extent corners

    for i in 0 .. corners.Length - (if closed then 1 else 2) do
        let next = (i + 1) % corners.Length

        require
            (Vec3.distance corners[i] corners[next] > 1e-9 * extent)
            path
            ($"Points {i + 1} and {next + 1} are the same, {Vec3.describe dimension corners[i]}."
             + (if next = 0 then " A polygon closes by itself: leave out the last point." else ""))

    resolvable path corners[0] extent

    if closed then
        let area = Outline.areaVector corners

        require
            (Vec3.norm area > 1e-9 * extent * extent)
            path
            "The polygon encloses no area: its points are in line, or it crosses itself."

        let height (point: Vec3) = abs (Vec3.dot (point - Vec3.mean corners) (Vec3.unit area))
        let worst = Array.maxBy height corners

        require
            (height worst <= 1e-3 * extent)
            path
            $"The polygon is not flat: {Vec3.describe 3 worst} is {Fail.number (height worst)} off its plane. Give a curved crack as a mesh."

let private imported (dimension: int) (path: string list) (mesh: ImportedMesh) : unit =
    require (mesh.Facets.Length > 0) path "The mesh has no elements."

    for facet in mesh.Facets do
        require
            (facet.Nodes |> Array.forall (fun node -> node >= 0 && node < mesh.Points.Length))
            path
            "An element of the mesh uses a node that it does not have."

        points 3 path [ for node in facet.Nodes -> mesh.Points[node] ]

        require
            ((facet.Kind = Line2 || facet.Kind = Line3) = (dimension = 2))
            path
            (if dimension = 2 then
                 "A mesh in a 2D model must consist of lines."
             else
                 "A mesh in a 3D model must consist of triangles or quadrangles.")

let private solid (dimension: int) (path: string list) (shape: Solid) : unit =
    match shape with
    | Solid.Rectangle(low, high)
    | Solid.Box(low, high) ->
        points dimension path [ low; high ]

        for axis in 0 .. (if shape.IsBox then 2 else 1) do
            require
                (dimension = 2 && axis = 2 || high[axis] > low[axis])
                path
                $"""Each coordinate of max must exceed that of min, but in {"xyz"[axis]} they are {Fail.number high[axis]} and {Fail.number low[axis]}."""
    | Solid.Circle(centre, radius)
    | Solid.Sphere(centre, radius) ->
        points dimension path [ centre ]
        positive path "radius" radius
        resolvable path centre radius
    | Solid.Cylinder(start, finish, radius) ->
        points 3 path [ start; finish ]
        positive path "radius" radius
        positive path "length" (Vec3.distance start finish)
    | Solid.HalfSpace(centre, normal, radius, _) ->
        require (not (List.contains "holes" path[2..])) path "A half-space can be a body, but no hole."
        points 3 path [ centre ]
        direction path "normal" normal
        positive path "radius" radius
        resolvable path centre radius
    | Solid.Polygon corners -> chain dimension path true corners
    | Solid.Mesh mesh -> imported dimension path mesh

let private flaw (dimension: int) (path: string list) (shape: Flaw) : unit =
    match shape with
    | Flaw.Polyline corners -> chain dimension path false corners
    | Flaw.Route _ -> ()
    | Flaw.Polygon corners -> chain 3 path true corners
    | Flaw.Arc(centre, radius, start, finish) ->
        points dimension path [ centre ]
        positive path "radius" radius
        let sweep = abs (finish - start)

        require
            (sweep > 0.0 && sweep < 2.0 * Math.PI - 1e-9)
            path
            $"An arc must span more than 0 and less than 360 degrees, but this spans {Fail.number (sweep * 180.0 / Math.PI)}."

        resolvable path centre (radius * sweep)
    | Flaw.Ellipse(centre, normal, axis, a, b) ->
        points 3 path [ centre ]
        direction path "normal" normal
        positive path (if a = b then "radius" else "half-axis a") a
        positive path "half-axis b" b
        direction path "axis" axis
        resolvable path centre (min a b)
        let angle = Vec3.angle normal axis * 180.0 / Math.PI

        require
            (abs (angle - 90.0) < 1.0)
            path
            $"The axis must lie in the plane of the crack, but it is at {Fail.number angle} degrees to the normal."
    | Flaw.Annulus(centre, normal, inner, outer) ->
        points 3 path [ centre ]
        direction path "normal" normal
        positive path "inner radius" inner
        positive path "outer radius" outer

        require
            (outer > inner)
            path
            $"The outer radius, {Fail.number outer}, must exceed the inner one, {Fail.number inner}."

        resolvable path centre (outer - inner)
    | Flaw.Mesh mesh -> imported dimension path mesh
    | Flaw.Grown _ -> ()

/// The stress, if this kind of problem can carry its shear. The normal stress zz acts on no surface in 2D.
let stress (setting: Setting) (path: string list) (given: Sym3) : Sym3 =
    match setting with
    | Antiplane when given.XX <> 0.0 || given.YY <> 0.0 || given.XY <> 0.0 ->
        Fail.refuse
            path
            "An antiplane model carries only the stresses xz and yz. For xx, yy and xy use plane-strain or plane-stress."
    | PlaneStrain
    | PlaneStress when given.XZ <> 0.0 || given.YZ <> 0.0 ->
        Fail.refuse path "A plane model carries only the stresses xx, yy and xy. For xz and yz use antiplane."
    | Axisymmetric when given.XZ <> 0.0 || given.YZ <> 0.0 ->
        Fail.refuse path "An axisymmetric model has no torsion, and so no stresses xz and yz. For those use 3d."
    | _ -> given

let private condition (problem: Problem) (index: int) (given: Condition) : unit =
    let path (key: string) = [ "conditions"; string index; key ]
    let count = (Setting.axes problem.Setting).Length

    let components (key: string) (found: int) =
        require
            (found = count)
            (path key)
            $"""A {key} has {count} component{if count = 1 then "" else "s"} in this space, but this one has {found}."""

    let pressure () =
        require
            (problem.Setting <> Antiplane)
            (path "pressure")
            "A pressure has no effect in an antiplane model. Give a traction, or a stress xz or yz."

    let crack (name: string) =
        let known = problem.Part.Cracks |> Array.map _.Name

        let offer =
            if known.Length = 0 then
                "The model has no cracks."
            else
                $"The model has: {Names.list known}.{Names.suggestion known name}"

        require (Array.contains name known) (path "crack") $"No crack is named \"{name}\". {offer}"

    match given with
    | Condition.Traction(_, fields) -> components "traction" fields.Length
    | Condition.Displacement(_, fields) -> components "displacement" fields.Length
    | Condition.Pressure _ -> pressure ()
    | Condition.Electric(Electric.OnCrack(name, _, _)) -> crack name
    | Condition.Electric _
    | Condition.Wave _
    | Condition.Symmetry _ -> ()
    | Condition.Load _
    | Condition.Hinge _ ->
        require problem.Setting.IsPlate [ "conditions"; string index ] "This condition belongs to a plate."
    | Condition.CrackPressure(name, _) ->
        crack name
        pressure ()
    | Condition.CrackStress(name, fields) ->
        crack name
        require (fields.Length = 6) (path "stress") "A stress has six components."
    | Condition.CrackCloud(name, _) -> crack name
    | Condition.Remote s ->
        require
            (Double.IsFinite(s.XX + s.YY + s.ZZ + s.YZ + s.XZ + s.XY))
            (path "remote")
            "A component of the remote stress is not a finite number."

        require
            problem.Part.Outline.IsNone
            (path "remote")
            "A remote stress needs an infinite body. Load a finite body by tractions on its faces."

        match problem.Setting with
        | Solid3D -> ()
        | Axisymmetric ->
            require
                (s.XY = 0.0 && (s.ZZ = 0.0 || s.ZZ = s.XX))
                (path "remote")
                "A uniform stress in an axisymmetric model has two components: yy along the axis, and xx, which is both the radial and the hoop stress."
        | setting ->
            require (s.ZZ = 0.0) (path "remote") "In 2D the stress zz follows from the others. Leave it out."

            require
                (not setting.IsPlate || (s.XZ = 0.0 && s.YZ = 0.0))
                (path "remote")
                "A uniform stress in a plate has no shear force. Give the bending stresses xx, yy and xy."

        stress (if Problem.warps problem then Generalised else problem.Setting) (path "remote") s |> ignore

let private distinct (what: string) (path: string -> string list) (names: string[]) : unit =
    for name, count in Array.countBy id names do
        require (count = 1) (path name) $"Two {what} are named \"{name}\"."

let private growth (problem: Problem) : unit =
    let cracked (path: string list) =
        require (problem.Part.Cracks.Length > 0) path "There is no crack to grow. Add one under \"cracks\"."

    match problem.Analysis with
    | Analysis.Static
    | Analysis.Transient _
    | Analysis.Harmonic _ -> ()
    | Analysis.Path _ -> cracked [ "analysis"; "path" ]
    | Analysis.Fatigue { Law = law; Stop = stop } ->
        let path = [ "analysis"; "fatigue" ]
        cracked path

        require
            (problem.Steady.Length = 0 || problem.Steady.Length < problem.Conditions.Length)
            path
            "Every condition is steady, so nothing cycles. Add a load that is not steady."

        require
            (problem.Part.Outline.IsSome
             || Double.IsFinite law.Toughness
             || List.exists Option.isSome [ stop.Advance; stop.Cycles; stop.Toughness ])
            path
            "A crack in an infinite body would grow for ever. Add a stop: an advance, a number of cycles or a toughness."

/// The highest degree of the basis that is worth its cost and stays well conditioned.
let highestOrder (dimension: int) : int = if dimension = 2 then 16 else 6

let check (problem: Problem) : unit =
    let dimension = Setting.dimension problem.Setting
    let part = problem.Part
    Materials.check problem

    require
        (problem.Accuracy > 0.0 && problem.Accuracy < 1.0)
        [ "accuracy" ]
        $"The accuracy is a relative error between 0 and 1, such as 0.01, but it is {Fail.number problem.Accuracy}."

    problem.Method.Size |> Option.iter (positive [ "method"; "size" ] "element size")

    for order in Option.toList problem.Method.Order do
        let most, where =
            if problem.Method.Basis.IsSmoothDisc then highestOrder 2, "on one element"
            elif problem.Method.Basis.IsChebyshev then 200, "for a series"
            else highestOrder dimension, $"in {dimension}D"

        require
            (order >= 1 && order <= most)
            [ "method"; "order" ]
            $"The order must be from 1 to {most} {where}, but it is {order}."

    require
        (part.Outline.IsSome || part.Holes.Length + part.Cracks.Length + problem.Others.Length > 0)
        []
        "There is nothing to solve: the body is infinite and has no crack and no hole."

    let parts = Problem.bodies problem |> Array.map _.Part
    distinct "bodies" (fun name -> [ "bodies"; name ]) (parts |> Array.map _.Name)
    distinct "cracks" (fun name -> [ "cracks"; name ]) (part.Cracks |> Array.map _.Name)
    distinct "probes" (fun name -> [ "probes"; name ]) (problem.Probes |> Array.map _.Name)

    for own in parts do
        own.Outline |> Option.iter (solid dimension (Part.bodyPath own))
        distinct "holes" (fun name -> Part.bodyPath own @ [ "holes"; name ]) (own.Holes |> Array.map _.Name)

        for hole in own.Holes do
            solid dimension (Part.holePath own hole) hole.Shape

    for crack in part.Cracks do
        flaw dimension (Part.crackPath crack) crack.Shape

    for probe in problem.Probes do
        points dimension [ "probes"; probe.Name ] [ probe.Position ]

    Array.iteri (condition problem) problem.Conditions
    Dynamics.check problem
    Combinations.check problem
    growth problem

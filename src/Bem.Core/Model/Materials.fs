/// Refuses a material that cannot be, or that does not go with its problem.
module internal Bem.Core.Materials

let private refuse (holds: bool) (path: string list) (message: string) : unit =
    if holds then
        Fail.refuse path message

let private isotropic (path: string list) (own: Isotropic) : unit =
    refuse
        (not (own.Poisson > -1.0 && own.Poisson < 0.5))
        (path @ [ "poisson" ])
        $"Poisson's ratio must lie between -1 and 0.5, both excluded, but it is {Fail.number own.Poisson}."

    refuse
        (not (System.Double.IsFinite own.Shear && own.Shear > 0.0))
        path
        $"The shear modulus must be a positive number, but it is {Fail.number own.Shear}."

/// The engineering constants that a kind of problem depends on.
let private needed (setting: Setting) (law: Anisotropy) : string list =
    let plane, normal, across = [ "E1"; "E2"; "G12"; "nu12" ], [ "E3"; "nu13"; "nu23" ], [ "G13"; "G23" ]

    match setting with
    | Antiplane -> across
    | _ when Setting.isThin setting && not law.IsPiezoelectric -> plane
    | Solid3D
    | Generalised -> plane @ normal @ across
    | _ -> plane @ normal

let private anisotropic (problem: Problem) (path: string list) (law: Anisotropy) : unit =
    let setting, own = problem.Setting, problem.Method
    let missing = needed setting law |> List.filter (fun name -> Array.contains name law.Lacks)

    refuse
        (not (Setting.isCartesian setting))
        path
        "An anisotropic material does not go with an axisymmetric model or a plate. The nearest is \"space: 3d\"."

    refuse (not missing.IsEmpty) path $"In this space the material also needs {Names.list (Array.ofList missing)}."

    refuse
        (setting.IsAntiplane && Anisotropy.warps law)
        path
        "This material couples antiplane shear with the plane. Use \"space: plane-strain\", which then solves for both."

    refuse
        (problem.Analysis.IsDynamic && not setting.IsAntiplane)
        path
        "A transient or harmonic analysis of an anisotropic material is available only in antiplane shear."

    refuse
        (not own.Sif.IsOpening)
        [ "method"; "sif" ]
        "\"sif: closure\" does not go with an anisotropic material, whose modes share their work. The nearest is \"sif: opening\"."

    refuse
        (own.Basis.IsSmoothDisc || own.Basis.IsLinearPatch)
        [ "method"; "basis" ]
        "This basis does not go with an anisotropic material. The nearest is \"basis: lagrange\"."

let private piezoelectric (problem: Problem) (path: string list) (law: Anisotropy) : unit =
    let setting = problem.Setting

    refuse
        (setting.IsSolid3D || setting.IsAntiplane)
        path
        "A piezoelectric material goes with \"space: plane-strain\" or \"space: plane-stress\"."

    refuse
        (not (Setting.isThin setting) && Anisotropy.warps law)
        path
        "In plane strain this material would couple the potential with antiplane shear. Pole it along an axis in the plane."

    refuse
        problem.Analysis.IsGrowth
        [ "analysis" ]
        "Growth does not go with a piezoelectric material, for which no criterion is agreed. Use a sweep over the crack's size."

    refuse
        problem.Method.Solver.IsCompressed
        [ "method"; "solver" ]
        "\"solver: compressed\" does not go with a piezoelectric material, whose matrix is not definite. The nearest is \"solver: dense\"."

let check (problem: Problem) : unit =
    let bodies = Problem.bodies problem
    let isElectric = Problem.isPiezoelectric problem

    for body in bodies do
        let path = [ "materials"; body.MaterialName ]

        match body.Material with
        | Elasticity.Isotropic own -> isotropic path own
        | Elasticity.Anisotropic crystal ->
            if crystal.Law.IsPiezoelectric then
                piezoelectric problem path crystal.Law

            anisotropic problem path crystal.Law

        refuse
            (isElectric && not body.Material.Law.IsPiezoelectric)
            path
            "Beside a piezoelectric body, this material needs its permittivity. Add \"piezoelectric\" with k11 and k33, and zero for each e."

    let plain = "a piezoelectric material. Add \"piezoelectric\" to the material, or leave this out."

    for index, condition in Array.indexed problem.Conditions do
        refuse
            (condition.IsElectric && not isElectric)
            [ "conditions"; string index ]
            $"An electric condition needs {plain}"

    for crack in problem.Permeable do
        refuse (not isElectric) [ "cracks"; crack; "electric" ] $"A permeable crack needs {plain}"

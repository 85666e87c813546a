/// Gives a plane problem its third component, where its materials call for one: the displacement along z, or the potential.
/// The potential takes the place of that displacement, and the electric displacement that of the stresses xz and yz, in
/// units that make them as large as the others. So all that follows treats the three alike.
module internal Bem.Core.Widening

open System

let private constant (value: float) : Field = Delegate.CreateDelegate(typeof<Field>, Constant value, "At") :?> Field

let private times (factor: float) (field: Field) : Field =
    if field.Target :? Constant then
        constant (factor * field.Invoke Vec3.Zero)
    else
        Field(fun x -> factor * field.Invoke x)

/// The potential is `unit` times the third component.
let private widen (unit: float) (condition: Condition) : Condition =
    let zero = constant 0.0

    match condition with
    | Condition.Traction(on, fields) -> Condition.Traction(on, Array.append fields [| zero |])
    | Condition.Displacement(on, fields) -> Condition.Displacement(on, Array.append fields [| None |])
    | Condition.Electric(Electric.Potential(on, field)) ->
        Condition.Displacement(on, [| None; None; Some(times (1.0 / unit) field) |])
    | Condition.Electric(Electric.Charge(on, field)) -> Condition.Traction(on, [| zero; zero; times -unit field |])
    | Condition.Electric(Electric.Remote flux) ->
        Condition.Remote { Sym3.zero with XZ = unit * flux.X; YZ = unit * flux.Y }
    | Condition.Electric(Electric.OnCrack(crack, x, y)) ->
        Condition.CrackStress(crack, [| zero; zero; zero; times unit y; times unit x; zero |])
    | _ -> condition

/// Takes the electric results out of the third component.
let private present (unit: float) (solution: Solution) : Solution =
    let flat (vector: Vec3) = { vector with Z = 0.0 }
    let plane (stress: Sym3) = { stress with XZ = 0.0; YZ = 0.0 }

    let point (own: FrontPoint) =
        { own with
            Intensity = { own.Intensity with III = 0.0 }
            Electric = Some(own.Intensity.III / unit)
        }

    let reading (own: Reading) =
        { own with
            Displacement = flat own.Displacement
            Stress = plane own.Stress
            Traction = Option.map flat own.Traction
            Jump = Option.map flat own.Jump
            Electric =
                Some
                    {
                        Potential = unit * own.Displacement.Z
                        Flux = Vec3.create own.Stress.XZ own.Stress.YZ 0.0 / unit
                        Jump = own.Jump |> Option.map (fun jump -> unit * jump.Z)
                    }
        }

    let sheet (own: Sheet) =
        { own with
            Displacements = Array.map flat own.Displacements
            Stresses = Array.map plane own.Stresses
            Potentials = own.Displacements |> Array.map (fun moved -> unit * moved.Z)
        }

    { solution with
        Fronts = solution.Fronts |> Array.map (fun front -> { front with Points = Array.map point front.Points })
        Readings = Array.map reading solution.Readings
        Sheets = Array.map sheet solution.Sheets
    }

/// Checks a problem, and gives the one to solve with the way back from its solution.
let apply (problem: Problem) : Problem * (Solution -> Solution) =
    Validation.check problem
    let bodies = Problem.bodies problem

    let widened (setting: Setting) (unit: float) =
        let lifted (body: Body) =
            { body with
                Material = Elasticity.Anisotropic(Crystal(Anisotropy.rescale unit body.Material.Law))
            }

        { Problem.withBodies (Array.map lifted bodies) problem with
            Setting = setting
            Conditions = Array.map (widen unit) problem.Conditions
        }

    if Problem.isPiezoelectric problem then
        let largest (places: int list) =
            bodies
            |> Array.map (fun body -> places |> List.sumBy (fun i -> abs (body.Material.Law.Matrix[i][i])))
            |> Array.max

        let unit = sqrt (largest [ 0; 1 ] / largest [ 6; 7 ])
        widened (Piezoelectric problem.Setting.IsPlaneStress) unit, present unit
    elif Problem.warps problem then
        widened Generalised 1.0, id
    else
        problem, id

/// Refuses what a dynamic analysis cannot have, and what only such an analysis can.
module internal Bem.Core.Dynamics

open System

let private refuse (holds: bool) (path: string list) (message: string) : unit =
    if holds then
        Fail.refuse path message

let private wave (problem: Problem) (index: int) (own: Wave) : unit =
    let refuse (holds: bool) (keys: string list) = refuse holds ([ "conditions"; string index; "wave" ] @ keys)
    let isDirection (vector: Vec3) = Vec3.isFinite vector && Vec3.norm vector > 0.0
    let isFlat = not problem.Setting.IsSolid3D

    refuse (not problem.Analysis.IsDynamic) [] "A wave needs a transient or a harmonic analysis."

    refuse
        problem.Part.Outline.IsSome
        []
        "An incident wave needs an infinite body. Load any other by tractions on its faces."

    refuse
        (not (isDirection own.Direction) || (isFlat && own.Direction.Z <> 0.0))
        [ "direction" ]
        $"This must be a direction in the model's space, but it is {Vec3.describe 3 own.Direction}."

    refuse (own.Origin |> Option.exists (Vec3.isFinite >> not)) [ "origin" ] "A coordinate is not a finite number."

    refuse
        (isFlat && own.Kind.IsSH <> problem.Setting.IsAntiplane)
        [ "type" ]
        "A plane model carries P and SV waves, and an antiplane one SH waves."

    for pull in Option.toList own.Polarisation do
        refuse (isFlat || own.Kind.IsP) [ "polarization" ] "Only a shear wave in 3D takes a polarization."

        refuse
            (not (isDirection pull) || abs (Vec3.angle pull own.Direction - 0.5 * Math.PI) > 0.02)
            [ "polarization" ]
            "The polarization must be at right angles to the direction."

    refuse
        (problem.Analysis.IsTransient && problem.Inertia.Damping > 0.0)
        []
        "A wave in a transient analysis does not go with damping, which would change it on its way. Leave the damping out."

let private chebyshev (problem: Problem) : unit =
    let without (holds: bool) (what: string) =
        refuse
            holds
            [ "method"; "basis" ]
            $"\"basis: chebyshev\" does not go with {what}. The nearest is \"basis: lagrange\"."

    let part = problem.Part
    without (not problem.Setting.IsAntiplane) "any space but antiplane"
    without (not problem.Analysis.IsDynamic) "any analysis but transient and harmonic"
    without (part.Outline.IsSome || part.Holes.Length > 0) "a finite body or a hole"

    without
        (part.Cracks
         |> Array.map _.Shape
         |> (function
         | [| Flaw.Polyline [| _; _ |] |] -> false
         | _ -> true))
        "anything but one straight crack"

    without (Problem.collocates problem) "collocation"

    refuse
        problem.Method.Size.IsSome
        [ "method"; "size" ]
        "\"basis: chebyshev\" has no elements, so it takes no size. Give its number of terms as \"order\"."

let private methods (problem: Problem) : unit =
    let own = problem.Method

    let without (holds: bool) (key: string) (value: string, nearest: string) =
        refuse
            holds
            [ "method"; key ]
            $"\"{key}: {value}\" does not go with a dynamic analysis. The nearest is \"{key}: {nearest}\"."

    without own.Solver.IsCompressed "solver" ("compressed", "dense")
    without own.Basis.IsSmoothDisc "basis" ("smooth-disc", "lagrange")
    without own.Basis.IsLinearPatch "basis" ("linear-patch", "lagrange")
    without (not own.Sif.IsOpening) "sif" ("closure", "opening")
    without (own.CrackForm = Some CrackForm.Dual) "cracks" ("dual", "jump")

    refuse
        (not (Setting.isCartesian problem.Setting))
        [ "analysis" ]
        "A dynamic analysis does not go with an axisymmetric model or a plate. The nearest is \"space: 3d\"."

    for body in Problem.bodies problem do
        refuse
            body.Inertia.Density.IsNone
            [ "materials"; body.MaterialName ]
            "A dynamic analysis needs the \"density\" of the material."

let check (problem: Problem) : unit =
    let own, isTransient = problem.Method, problem.Analysis.IsTransient

    refuse
        (own.Time.IsSome && not isTransient)
        [ "method"; "time" ]
        "Only a transient analysis steps in time. Leave this out."

    refuse
        (own.Stepper.IsSome
         && (not isTransient || own.Time = Some Integrator.Fourier || own.Time = Some Integrator.Durbin))
        [ "method"; "scheme" ]
        "A scheme goes with a transient analysis by \"time: convolution\" or \"time: marching\"."

    for index, condition in Array.indexed problem.Conditions do
        refuse
            (not isTransient
             && (Timing.isTimed condition || problem.Histories |> Array.exists (fst >> (=) index)))
            [ "conditions"; string index ]
            "This condition varies with time, which only a transient analysis has."

        match condition with
        | Condition.Wave given -> wave problem index given
        | _ -> ()

    if own.Basis.IsChebyshev then
        chebyshev problem

    if problem.Analysis.IsDynamic then
        methods problem

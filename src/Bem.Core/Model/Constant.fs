namespace Bem.Core

/// A delegate of `At` is a field that is known to be the same everywhere, and so needs no search for steps.
[<Sealed>]
type internal Constant(value: float) =
    member _.At(_: Vec3) : float = value

module internal Constant =
    let private holds (field: Field) : bool = field.Target :? Constant

    /// Whether a condition gives the same values all over each cell that it acts on.
    let isThroughout (condition: Condition) : bool =
        match condition with
        | Condition.Traction(on, fields) -> on.Where.IsNone && Array.forall holds fields
        | Condition.Pressure(on, field) -> on.Where.IsNone && holds field
        | Condition.Displacement(_, fields) -> Array.forall (Option.forall holds) fields
        | Condition.Load field
        | Condition.CrackPressure(_, field) -> holds field
        | Condition.CrackStress(_, fields) -> Array.forall holds fields
        | Condition.Electric _
        | Condition.CrackCloud _ -> false
        | Condition.Symmetry _
        | Condition.Hinge _
        | Condition.Wave _
        | Condition.Remote _ -> true

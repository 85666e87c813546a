namespace Bem.Core

open System

/// A delegate of `At` is a field that also depends on the time.
[<Sealed>]
type internal Timed(value: Func<Vec3, float, float>) =
    member _.Value: Func<Vec3, float, float> = value
    member _.At(point: Vec3) : float = value.Invoke(point, 0.0)

/// How conditions go with time.
module internal Timing =
    let private mapFields (change: Field -> Field) (condition: Condition) : Condition =
        match condition with
        | Condition.Traction(on, own) -> Condition.Traction(on, Array.map change own)
        | Condition.Pressure(on, own) -> Condition.Pressure(on, change own)
        | Condition.Displacement(on, own) -> Condition.Displacement(on, Array.map (Option.map change) own)
        | Condition.CrackPressure(name, own) -> Condition.CrackPressure(name, change own)
        | Condition.CrackStress(name, own) -> Condition.CrackStress(name, Array.map change own)
        | Condition.Load own -> Condition.Load(change own)
        | Condition.Electric(Electric.Potential(on, own)) -> Condition.Electric(Electric.Potential(on, change own))
        | Condition.Electric(Electric.Charge(on, own)) -> Condition.Electric(Electric.Charge(on, change own))
        | Condition.Electric(Electric.OnCrack(name, x, y)) ->
            Condition.Electric(Electric.OnCrack(name, change x, change y))
        | _ -> condition

    let fields (condition: Condition) : Field[] =
        let found = ResizeArray()

        let note (field: Field) =
            found.Add field
            field

        mapFields note condition |> ignore
        found.ToArray()

    let isTimed (condition: Condition) : bool = fields condition |> Array.exists (fun field -> field.Target :? Timed)

    let valueAt (field: Field) (point: Vec3) (time: float) : float =
        match field.Target with
        | :? Timed as timed -> timed.Value.Invoke(point, time)
        | _ -> field.Invoke point

    /// A condition as it is at one time, without its history.
    let frozen (time: float) (condition: Condition) : Condition =
        mapFields
            (fun field -> if field.Target :? Timed then Field(fun point -> valueAt field point time) else field)
            condition

    /// A condition that holds what this one holds, and loads nothing.
    let idle (condition: Condition) : Condition =
        match condition with
        | Condition.Displacement _ ->
            let zero = Delegate.CreateDelegate(typeof<Field>, Constant 0.0, "At") :?> Field
            mapFields (fun _ -> zero) condition
        | Condition.Symmetry _
        | Condition.Hinge _ -> condition
        | _ -> Condition.Remote Sym3.zero

    /// Some function of time, times the histories of a condition. It refuses where it has no finite value.
    let signal (problem: Problem) (index: int) (own: float -> float) : Signal =
        let histories = problem.Histories |> Array.filter (fst >> (=) index) |> Array.map snd

        Signal.create (histories |> Array.collect _.Breaks |> Array.sort) (fun t ->
            let value = histories |> Array.fold (fun product history -> product * history.At t) (own t)

            if not (Double.IsFinite value) then
                Fail.refuse
                    [ "conditions"; string index ]
                    $"This condition is not a finite number at t = {Fail.number t}: it is {Fail.number value}."

            value)

/// Solves one level of a static problem whose bodies share a matrix.
module internal Bem.Core.Together

/// The loads whose work is the mean of one mode of K over one arc of each front on an interface, as `Sensitivity.frontLoad`.
let private gaugeLoads (stack: Stack) (scales: float[]) (arc: int, mode: Intensity -> float) : float[][] =
    let loads = stack.Bodies |> Array.map (fun own -> Array.zeroCreate<float> own.Unknowns.Count)

    for (front, taps), scale in Array.zip stack.Gauges scales |> Array.filter (snd >> (<) 0.0) do
        let sure = Array.zip front.Posts taps |> Array.filter (fst >> _.Flag.IsNone)

        for posts in Array.splitInto Sensitivity.arcs sure |> Array.tryItem arc |> Option.toList do
            for post, own in posts do
                for tap in own do
                    let body, load = stack.Bodies[tap.Body], loads[tap.Body]

                    let functions =
                        Basis.evaluate body.Space.Elements[tap.Foot.Index].Displacement tap.Foot.U tap.Foot.V

                    let works =
                        Array.transpose tap.Weight |> Array.map (Gauge.intensity body.Medium post >> fst >> mode)

                    for slot in
                        body.Unknowns.DisplacementSlots[tap.Foot.Index]
                        |> Array.filter (fun slot -> slot.Unknown < load.Length) do
                        load[slot.Unknown] <-
                            load[slot.Unknown]
                            + slot.Factor * functions[3 * slot.Function] * works[slot.Component]
                              / (scale * float posts.Length)

    loads

/// Gives the elements their shares in the error of K, by which the next level raises their orders.
let private weighed
    (machine: Machine)
    (stack: Stack)
    (rows: int[][], respond: float[] -> float[])
    (outcomes: Outcome[])
    : Outcome[] =
    let fronts =
        outcomes
        |> Array.map (fun own -> Estimate.scaled own |> Array.map (fun (front, results) -> front, results.Scale))

    let load (part: int * (Intensity -> float)) =
        gaugeLoads stack (Array.map snd fronts[0].[fronts[0].Length - stack.Gauges.Length ..]) part
        |> Array.mapi (fun b own ->
            Small.addScaled
                own
                1.0
                (Sensitivity.frontLoad outcomes[b].Solved.Potential stack.Bodies[b].Unknowns fronts[b] part))

    let responses = Sensitivity.parts |> Machine.map machine (load >> BondedSolver.join rows >> respond)

    let shares =
        stack.Bodies
        |> Array.mapi (fun b own ->
            responses
            |> Array.map (fun values -> Vectors.gather values rows[b] |> Vectors.scaled (Bonding.share own.Space))
            |> Sensitivity.shares machine outcomes[b].Solved.Potential own.Unknowns)

    let unrefined =
        Array.map2
            (fun (own: Discrete) ->
                Array.map2 (fun isKept share -> if isKept then share else 0.0) own.Kept >> Array.sum)
            stack.Bodies
            shares

    // The bodies share one budget.
    (outcomes, shares)
    ||> Array.map2 (fun own parts ->
        { own with
            Shares = Vectors.scaled (float shares.Length) parts
            Unrefined = Array.sum unrefined
        })

let solve (machine: Machine) (composite: Composite) (stack: Stack) : Outcome[] =
    let bodies = stack.Bodies
    let loaded = bodies |> Array.map (fun own -> own.Space.Mesh, own.Loading)
    // A single body is loose as a cavity is.
    let motions =
        if Mesh.isFinite bodies[0].Space.Mesh && bodies.Length > 1 then
            Balance.freedoms bodies[0].Medium loaded
        else
            [||]

    let joinings = Bonding.joinings machine (bodies |> Array.map _.Space)

    let system =
        BondedSolver.assemble machine motions bodies[0].Loading.Ambient joinings (bodies |> Array.map _.Equations)

    let held = bodies |> Array.collect _.Loading.Cells |> Array.collect _.Holds |> Array.map _.Direction

    let respond, record =
        match composite.Members[0].Method.Basis with
        | BasisKind.VariableOrder profile ->
            let elements, record =
                (if bodies[0].Space.Mesh.Dimension = 2 then
                     VariableOrder.inPlane composite.Members
                 else
                     VariableFronts.create)
                    (stack, system.Rows)
                    profile

            Restriction.responder machine (BondedSolver.tractions system.Bodies) system.System.Matrix elements, record
        | _ -> BondedSolver.responder machine system, fun _ -> id

    let potentials, values = BondedSolver.solve machine held system respond
    let found = Array.map3 (Discrete.read machine) composite.Members bodies potentials |> Stack.gauge stack
    let outcomes = Array.updateAt 0 (record values[system.System.Load.Length ..] found[0]) found

    if composite.Adapts then
        weighed machine stack (system.Rows, respond) outcomes
    else
        outcomes

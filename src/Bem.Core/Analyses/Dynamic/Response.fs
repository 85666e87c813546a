namespace Bem.Core

open System
open System.Numerics

/// A level of a dynamic problem, ready to be solved at any s. Its response is a list of numbers: the unknowns, the given
/// coefficients, and the displacement and the stress at each of some points in the material.
[<NoEquality; NoComparison>]
type internal Responder =
    {
        Medium: WaveMedium
        Discrete: Discrete
        Excitation: Excitation
        Columns: Columns
        /// Of collocation.
        Rows: (Scheme * Rows[]) option
        /// For each pattern, its given coefficients followed by its local load.
        Loads: float[][]
        Points: Vec3[]
        /// The functions that the unknowns are restricted to, if they are.
        Functions: float[][] option
    }

/// One solve. With damping, the modulus is `Modulus` times that of the material. Such a problem is the elastic one at
/// S over the root of that factor, whose stresses are right and whose displacements are too large by it.
[<NoEquality; NoComparison>]
type internal Call =
    {
        S: Complex
        Modulus: Complex
        /// Of each pattern, and then of each wave.
        Amplitudes: Complex[]
    }

    member call.Elastic: Complex = call.S / Complex.Sqrt call.Modulus

module internal Response =
    let private waveData
        (medium: WaveMedium, space: Space, idle: Loading)
        (wave: Incident)
        (s: Complex)
        (factor: Complex)
        : BoundaryData =
        Projection.boundaryData medium.Still space { idle with Ambient = Some(Incident.transformed wave s factor) }

    /// The points at which the probes ask for the field.
    let private points (problem: Problem) (discrete: Discrete) (potential: Potential) : Vec3[] =
        let asked, c = ResizeArray(), discrete.Medium.Axes.Length

        let note (point: Vec3) =
            asked.Add point
            { Displacement = Array.zeroCreate c; Gradient = Array.create c Vec3.Zero }

        Array.iter2
            (fun probe -> Probes.readBy note { Potential = potential; Loading = discrete.Loading } probe >> ignore)
            problem.Probes
            discrete.Places

        Array.distinct (asked.ToArray())

    /// The densities of a response, for all that is read on the elements themselves.
    let potential (still: Medium) (columns: Columns) (values: float[]) : Potential =
        {
            Medium = still
            Space = columns.Equations.Space
            Densities = Columns.densities columns values
            Means = Map.empty
            Sif = Sif.Opening
            Drift = Array.zeroCreate still.Axes.Length
            Tolerance = Regular.tolerance 0.5
            Patches = [||]
        }

    let create (machine: Machine) (problem: Problem) (discrete: Discrete) : Responder =
        let space, extent = discrete.Space, Mesh.extent discrete.Space.Mesh
        let medium = Pacing.medium problem (10.0 * extent)
        let excitation = Excitation.create machine problem medium space.Mesh
        let isAtEnd = space.Nodes |> Array.map (HalfSpace.isAtEnd (Pacing.part problem))

        let ended (data: BoundaryData) =
            { data with
                Nodes =
                    Array.map2
                        (fun (node: Freedom) isFixed -> if isFixed then { node with Free = [||] } else node)
                        data.Nodes
                        isAtEnd
            }

        let idle = Projection.boundaryData medium.Still space excitation.Idle |> ended

        let unloaded =
            { discrete.Equations with
                Medium = medium.Still
                Data = idle
                Unknowns = Unknowns.number medium.Still.Axes space idle
            }

        let project (pattern: Pattern) =
            if space.IsCollocated && pattern.IsHeld then
                Projection.requireUntorn medium.Still (Space.create 1 space.Mesh) pattern.Loading

            Projection.boundaryData medium.Still space pattern.Loading |> ended

        let data = Machine.map machine project excitation.Patterns
        let slow = Complex(0.37, 0.59) * fst medium.Speeds / extent

        let anyWave (wave: Incident) =
            waveData
                (medium, space, excitation.Idle)
                { wave with Delay = fun point -> wave.Delay point - wave.Delay space.Nodes[0] }
                slow
                (Complex(0.6, 0.7))

        let columns = Columns.create unloaded (Array.append data (Array.map anyWave excitation.Waves))
        let scheme = Discrete.scheme problem
        let rows = if space.IsCollocated then Some(scheme, Rows.choose scheme unloaded) else None

        {
            Medium = medium
            Discrete = discrete
            Excitation = excitation
            Columns = columns
            Rows = rows
            Loads =
                data
                |> Machine.map machine (fun own ->
                    Array.append (columns.Given own) (Columns.local (Option.map snd rows) columns own))
            Points = points problem discrete (potential medium.Still columns (Array.zeroCreate columns.Size))
            Functions =
                match problem.Part.Cracks with
                | [| { Shape = Flaw.Polyline ends } |] when problem.Method.Basis.IsChebyshev ->
                    Some(Chebyshev.functions discrete.Level.Order (ends[0], ends[1]) unloaded)
                | _ -> None
        }

    /// The given coefficients and the local load of a call.
    let load (own: Responder) (call: Call) : Complex[] * Complex[] =
        let columns, patterns = own.Columns, own.Excitation.Patterns
        let real, imaginary = Array.zeroCreate columns.Size, Array.zeroCreate columns.Size

        for p, pattern in Array.indexed patterns do
            let factor = if pattern.IsHeld then call.Modulus * call.Amplitudes[p] else call.Amplitudes[p]
            Vectors.add (real, 0, factor.Real, own.Loads[p], 0, real.Length)
            Vectors.add (imaginary, 0, factor.Imaginary, own.Loads[p], 0, real.Length)

        for w, wave in Array.indexed own.Excitation.Waves do
            for sum, turn in [ real, Complex.One; imaginary, -Complex.ImaginaryOne ] do
                let data =
                    waveData
                        (own.Medium, own.Discrete.Space, own.Excitation.Idle)
                        wave
                        call.Elastic
                        (turn * call.Amplitudes[patterns.Length + w])

                Vectors.add (
                    sum,
                    0,
                    1.0,
                    Array.append (columns.Given data) (Columns.local (Option.map snd own.Rows) columns data),
                    0,
                    sum.Length
                )

        Array.map2 (fun a b -> Complex(a, b)) real imaginary
        |> Array.splitAt (columns.Size - columns.Equations.Unknowns.Count)

    let scales (own: Responder) : float[] = Equations.scales own.Columns.Equations own.Columns.Equations.Unknowns.Count

    /// The equations of a call, which has this number among the frequencies of the operator.
    let system (machine: Machine) (own: Responder) (spectral: Spectral) (number: int, call: Call) : Matrix * Complex[] =
        Spectral.system machine spectral (scales own) (load own call) number
        |> Option.foldBack Chebyshev.restrict own.Functions

    /// The numbers of each point: its displacement, and the traction on each axis.
    let private stride (own: Responder) : int = own.Medium.Still.Axes.Length * (1 + own.Discrete.Space.Mesh.Dimension)

    let length (own: Responder) : int = own.Columns.Size + stride own * own.Points.Length

    /// Gives the field at the points. All the frequencies get the same tables and rules.
    let private radiation (own: Responder) (frequencies: Complex[]) : Complex -> Complex[] -> Complex[] =
        let space, tolerance =
            own.Discrete.Space, (if own.Rows.IsSome then 1.0 else 0.02) * own.Columns.Equations.Tolerance

        let grid =
            Spectral.grid
                own.Medium
                frequencies
                (Vec3.extent (Array.append own.Points space.Nodes) + Mesh.extent space.Mesh)

        let distances = RadialGrid.samples grid

        let scene =
            Scene.create
                { own.Medium.Still with Ripple = Spectral.ripple own.Medium tolerance frequencies }
                tolerance
                space

        let normals = Array.init space.Mesh.Dimension Vec3.axis

        fun s values ->
            let densities =
                [|
                    for part in [ (fun (z: Complex) -> z.Real); _.Imaginary ] ->
                        Columns.densities own.Columns (Array.map part values)
                |]

            let under (table: float[]) =
                let fields =
                    Sweep.fields { scene with Medium = own.Medium.OfTable(RadialTable.create grid table) } densities

                let moved =
                    own.Points |> Array.map (fun point -> Target.off point Vec3.Zero) |> fields Equation.Displacement

                let pulled =
                    own.Points
                    |> Array.collect (fun point -> Array.map (Target.off point) normals)
                    |> fields Equation.Traction

                let joined (k: int) =
                    Array.map2
                        (fun u rows -> Array.append u (Array.concat rows))
                        moved[k]
                        (Array.chunkBySize normals.Length pulled[k])
                    |> Array.concat

                Array.map2 (fun a b -> Complex(a, b)) (joined 0) (joined 1)

            let parts = Spectral.sample distances (own.Medium.Pointwise s) |> Array.map under
            Array.map2 (fun (a: Complex) b -> a + Complex.ImaginaryOne * b) parts[0] parts[1]

    /// From the solution of the equations of a call to its response, with each imaginary part after its real part.
    let complete (own: Responder) (frequencies: Complex[]) : Call -> Complex[] -> float[] =
        let radiate = if own.Points.Length > 0 then radiation own frequencies else fun _ _ -> [||]

        fun call solved ->
            let unknowns = Option.foldBack Chebyshev.expand own.Functions solved |> Array.map2 (*) (scales own)

            let values = Array.append unknowns (fst (load own call))

            Runtime.InteropServices.MemoryMarshal
                .Cast<Complex, float>(ReadOnlySpan(Array.append values (radiate call.Elastic values)))
                .ToArray()
            |> Equations.requireFinite

    /// The field that a real response has at one of the points.
    let motion (own: Responder) (values: float[]) (point: Vec3) : Motion =
        let still = own.Medium.Still

        let parts =
            Array.sub values (own.Columns.Size + stride own * Array.IndexOf(own.Points, point)) (stride own)
            |> Array.chunkBySize still.Axes.Length

        let rows = parts[1..] |> Array.map (Medium.toVector still)

        {
            Displacement = parts[0]
            Gradient = still.Gradient(Sym3.init (fun i j -> if i < rows.Length then rows[i][j] else 0.0))
        }

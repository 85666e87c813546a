namespace Bem;

/// <summary>The results of a run, in the units of its model.</summary>
public sealed class Solution
{
    internal Solution(Model model, Core.Solution solution)
    {
        Model = model;
        Steps = [new SolutionStep(solution, model.Thickness)];
        Passes = [.. solution.Passes.Select(pass => new Pass(pass))];
        AccuracyReached = solution.Accurate;
        Warnings = [.. solution.Warnings];
    }

    internal Solution(Model model, Core.Moment[] moments) : this(model, moments[0].Parts[0])
    {
        Steps = [.. moments.Select(moment => new SolutionStep(moment, 0))];
        Warnings = [.. model.SpeedWarnings(), .. Warnings];
    }

    /// <summary>Growth so far. It shares the steps of an earlier solution of the same run.</summary>
    internal Solution(Model model, Core.History history, IReadOnlyList<SolutionStep> earlier, bool countsCycles)
    {
        Model = model;
        Steps = [.. earlier, .. history.Stages.Skip(earlier.Count).Select(stage => new SolutionStep(stage, countsCycles))];
        Passes = [.. history.Stages[^1].Solution.Passes.Select(pass => new Pass(pass))];
        AccuracyReached = history.Stages.All(stage => stage.Solution.Accurate);
        Warnings = [.. history.Warnings];
        Stop = history.Ending?.Value switch
        {
            null => null,
            { IsToughness: true } => StopReason.Toughness,
            { IsAdvance: true } => StopReason.Advance,
            { IsCycles: true } => StopReason.Cycles,
            { IsArrest: true } => StopReason.Arrest,
            { IsSeparation: true } => StopReason.Separation,
            { IsSteps: true } => StopReason.Steps,
            _ => StopReason.Failure,
        };
    }

    /// <summary>The model that was solved.</summary>
    public Model Model { get; }

    /// <summary>The states of the body, in order. A static run has one, a dynamic one a state for each time or frequency.</summary>
    public IReadOnlyList<SolutionStep> Steps { get; }

    /// <summary>Why growth has ended. Null for a static run, and while growth goes on.</summary>
    public StopReason? Stop { get; }

    /// <summary>
    /// Roughly the share of its steps that growth has taken, for a progress bar. It is 1 once the run has ended, and null
    /// while nothing tells how far the stop is.
    /// </summary>
    public double? FractionDone => Stop is not null || !Solver.Grows(Model) ? 1 : Headway.Of(Model, Steps);

    /// <summary>The cycles up to the last step: the life. Null unless the analysis is fatigue.</summary>
    public double? Cycles => Steps[^1].Cycles;

    /// <summary>The size of the crack that has reached the toughness. Null after any other stop.</summary>
    public double? CriticalSize => Stop == StopReason.Toughness ? Steps[^1].Cracks.MaxBy(crack => crack.PeakK)?.Size : null;

    /// <summary>The crack fronts of the last step.</summary>
    public FrontList Fronts => Steps[^1].Fronts;

    /// <summary>The singular corners, which elements of variable order give.</summary>
    public IReadOnlyList<Corner> Corners => Steps[^1].Corners;

    /// <summary>The probes of the last step.</summary>
    public ProbeList Probes => Steps[^1].Probes;

    /// <summary>The faces and cracks of the last step, for drawing.</summary>
    public IReadOnlyList<Surface> Surfaces => Steps[^1].Surfaces;

    /// <summary>The solves of the refinement of the last step. The results come from the last.</summary>
    public IReadOnlyList<Pass> Passes { get; }

    /// <summary>The number of unknowns of the solve that the results come from.</summary>
    public int Unknowns => Passes[^1].Unknowns;

    /// <summary>False if refinement had to stop short of the accuracy in any step. True with a fixed element size.</summary>
    public bool AccuracyReached { get; }

    /// <summary>What to know before trusting the results.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>One state of the body.</summary>
public sealed class SolutionStep
{
    internal SolutionStep(Core.Stage stage, bool countsCycles) : this(stage.Solution, null)
    {
        Saved = new(stage);
        Cycles = countsCycles ? stage.Cycles : null;
        Cracks = [.. stage.Cracks.Select(tally => new GrowingCrack(tally))];
    }

    internal SolutionStep(Core.Moment moment, int part) : this(moment.Parts[part], null, moment.Incident[part])
    {
        (Time, Frequency) = moment.Parts.Length == 1 ? (moment.At, null) : ((double?)null, (double?)moment.At);
        Imaginary = part + 1 < moment.Parts.Length ? new(moment, part + 1) : null;
    }

    internal SolutionStep(Core.Solution solution, double? thickness, Tuple<Core.Vec3, Core.Sym3>[]? incident = null)
    {
        Unknowns = solution.Passes[^1].Unknowns;
        Fronts = new([.. solution.Fronts.Select(front => new Front(front))]);
        Probes = new([.. solution.Readings.Select((reading, i) => new Probe(reading, thickness, incident?.ElementAtOrDefault(i)))]);
        Corners = [.. solution.Corners.Select(corner => new Corner(corner))];
        Surfaces = Surface.From(solution.Sheets);
        Mirrors = [.. solution.Mirrors.Select(mirror => (Vector3D.From(mirror.Point), Vector3D.From(mirror.Normal)))];
    }

    /// <summary>The cycles that lead to it. Null unless the analysis is fatigue.</summary>
    public double? Cycles { get; }

    /// <summary>Its time. Null unless the analysis is transient.</summary>
    public double? Time { get; }

    /// <summary>Its frequency. Null unless the analysis is harmonic.</summary>
    public double? Frequency { get; }

    /// <summary>
    /// In a harmonic analysis this step has the real parts of the amplitudes, and that one their imaginary parts: a result is
    /// real cos(2 pi f t) - imaginary sin(2 pi f t). Null otherwise.
    /// </summary>
    public SolutionStep? Imaginary { get; }

    /// <summary>How far each crack that has a front has grown. Empty in a static run.</summary>
    public IReadOnlyList<GrowingCrack> Cracks { get; } = [];

    /// <summary>The number of unknowns of the solve that it comes from.</summary>
    public int Unknowns { get; }

    /// <summary>What growth can go on from. Null in a static run.</summary>
    internal SavedStep? Saved { get; }

    /// <summary>The planes in which its surfaces are reflected to give the whole body.</summary>
    internal IReadOnlyList<(Vector3D Point, Vector3D Normal)> Mirrors { get; }

    /// <summary>Every front of every crack.</summary>
    public FrontList Fronts { get; }

    internal IReadOnlyList<Corner> Corners { get; }

    /// <summary>The values at the probes.</summary>
    public ProbeList Probes { get; }

    /// <summary>The faces and cracks, for drawing. A transient has them at no more than 101 of its steps.</summary>
    public IReadOnlyList<Surface> Surfaces { get; }
}

/// <summary>One solve of the refinement.</summary>
public sealed class Pass
{
    private readonly Core.Pass pass;

    internal Pass(Core.Pass pass) => this.pass = pass;

    /// <summary>The degree of the basis.</summary>
    public int Order => pass.Order;

    /// <summary>The number of elements.</summary>
    public int Elements => pass.Elements;

    /// <summary>The number of unknowns.</summary>
    public int Unknowns => pass.Unknowns;

    /// <summary>The iterations of the compressed solver. Null for a dense solve.</summary>
    public int? Iterations => pass.Iterations?.Value;

    /// <summary>The largest estimated relative error. Null for the first solve.</summary>
    public double? Error => pass.Error?.Value;
}

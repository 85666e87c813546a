using System.Text.Json;

namespace Bem.Formats;

/// <summary>One crack in one run of a sweep, or the whole run if it has no front. A cell is a number or a text.</summary>
internal sealed record SweepRow(Combination Combination, string Outcome, IReadOnlyDictionary<string, object?> Cells, string Message)
{
    public double? Number(string column) => Cells.GetValueOrDefault(column) as double?;
}

/// <summary>The answers of a sweep. It keeps no solution, so a long sweep takes little memory.</summary>
internal sealed class SweepTable(ModelFile file)
{
    public const string Name = "sweep.csv";

    private readonly List<SweepRow> rows = [];

    public Model Model => file.Model;

    public IReadOnlyList<string> Parameters { get; } = [.. file.Combinations[0].Values.Select(own => own.Name)];

    public IReadOnlyList<SweepRow> Rows => rows;

    /// <summary>Those in which some row has a value.</summary>
    public IReadOnlyList<string> Columns =>
        [.. rows.SelectMany(row => row.Cells).GroupBy(cell => cell.Key)
            .Where(cells => cells.Any(cell => cell.Value is not null)).Select(cells => cells.Key)];

    /// <summary>The columns that a person wants to see first.</summary>
    public IReadOnlyList<string> MainColumns =>
    [
        .. Columns.Where(name =>
            name is "crack" or "KI" or "KII" or "KIII" or "KIV" or "Y" or "error"
                or "cycles" or "stop" or "criticalSize" or "time" or "frequency"
            || ((Model.IsTransient || Model.IsHarmonic) && name.Contains(".u", StringComparison.Ordinal))
            || (name is "YIII" && Model.Space == Space.Antiplane)
            || name.EndsWith(".mises", StringComparison.Ordinal)
            || (name.EndsWith(".w", StringComparison.Ordinal) && Model.Space == Space.Plate)),
    ];

    /// <summary>What the numbers of a cell are rounded against: a mode of K beside the largest.</summary>
    public static double Scale(SweepRow row, string column) =>
        (column is "KI" or "KII" or "KIII" ? ["KI", "KII", "KIII"] : new[] { column }).Max(name => Math.Abs(row.Number(name) ?? 0));

    public void AddFailure(Combination combination, bool isRefused, string message) =>
        rows.Add(new(combination, isRefused ? "refused" : "failed", new Dictionary<string, object?>(), message));

    /// <summary>K is that of the cracks as given, before any growth. A dynamic run gives the peak of each result.</summary>
    public void Add(Combination combination, Solution solution)
    {
        var outcome = solution.Stop == StopReason.Failure ? "failed" : solution.AccuracyReached ? "done" : "inaccurate";
        var cracks = solution.Steps[0].Fronts.GroupBy(front => front.Crack).Select(own => OfCrack(combination, [.. own]));
        var run = OfRun(solution);
        if (Curve.Axis(solution) is { } axis && Curve.All(solution).ToLookup(curve => curve.Kind == Quantity.Intensity) is var curves)
        {
            cracks = curves[true].GroupBy(curve => curve.Owner).Select(own => OfPeaks(combination, solution, axis, own));
            run = curves[false].Select(curve => ($"{curve.Owner}.{curve.Name}", (object?)curve.Peak));
        }

        foreach (var cells in cracks.DefaultIfEmpty([]))
        {
            var all = new OrderedDictionary<string, object?>(cells.Concat(run).Select(cell => KeyValuePair.Create(cell.Name, cell.Value)));
            rows.Add(new(combination, outcome, all, string.Join(' ', solution.Warnings)));
        }
    }

    /// <summary>Adds the rows of the other ranks, in the order of the sweep.</summary>
    public void Gather(Ranks ranks)
    {
        var order = file.Combinations.ToList();
        var own = rows.Select(row => new Parcel(
            order.IndexOf(row.Combination), row.Outcome,
            [.. row.Cells.Select(cell => new Parcel.Cell(cell.Key, cell.Value as double?, cell.Value as string))],
            row.Message));
        var all = ranks.Gather(JsonSerializer.Serialize(own)).SelectMany(text => JsonSerializer.Deserialize<Parcel[]>(text) ?? []).ToList();
        rows.Clear();
        rows.AddRange(all.OrderBy(parcel => parcel.Place).Select(parcel => new SweepRow(
            order[parcel.Place],
            parcel.Outcome,
            new OrderedDictionary<string, object?>(parcel.Cells.Select(cell => KeyValuePair.Create(cell.Name, (object?)cell.Number ?? cell.Text))),
            parcel.Message)));
    }

    private static List<(string Name, object? Value)> OfPeaks(
        Combination combination, Solution solution, string axis, IGrouping<string, Curve> crack)
    {
        Curve[] peaks = [.. crack.GroupBy(curve => curve.Name).Select(mode => mode.MaxBy(curve => Math.Abs(curve.Peak))!)];
        var unit = combination.Nominal?.Stress * Math.Sqrt(Math.PI * combination.Nominal?.Size ?? 0);
        return
        [
            ("crack", crack.Key),
            .. peaks.Select(curve => (curve.Name, (object?)curve.Peak)),
            (axis, Curve.At(solution.Steps[peaks.MaxBy(curve => Math.Abs(curve.Peak))!.PeakStep])),
            ("error", crack.Max(curve => curve.Error)),
            .. peaks.Select(curve => (curve.Name == "KI" ? "Y" : "Y" + curve.Name[1..], (object?)(curve.Peak / unit))),
        ];
    }

    private static IEnumerable<(string Name, object? Value)> OfRun(Solution solution)
    {
        yield return ("cycles", solution.Cycles);
        yield return ("stop", solution.Stop is { } stop ? ResultText.Word(stop) : null);
        yield return ("criticalSize", solution.CriticalSize);
        foreach (var probe in solution.Steps[0].Probes)
        {
            string[] names = ["ux", "uy", "uz", .. ResultText.StressNames.Select(name => "s" + name), "mises"];
            double[] values = [.. ResultText.Components(probe.Displacement), .. ResultText.Components(probe.Stress), ResultText.VonMises(probe.Stress)];
            foreach (var (name, value) in names.Zip(values).Concat(ResultText.BendingNames.Zip(ResultText.Components(probe.Bending))))
            {
                yield return ($"{probe.Name}.{name}", value);
            }
        }
    }

    /// <summary>K_I at the two tips in 2D, or at the ends and the middle of an open front. The end of lower x, then y, then z is first.</summary>
    private static double?[] Along(IReadOnlyList<FrontPoint> points, bool hasMiddle)
    {
        var (first, last) = (points[0], points[^1]);
        var slack = 1e-3 * ResultText.Distance(first.Position, last.Position);
        var rise = ResultText.Components(last.Position).Zip(ResultText.Components(first.Position), (to, from) => to - from);
        var (start, end) = rise.FirstOrDefault(part => Math.Abs(part) > slack) < 0 ? (last, first) : (first, last);
        return [start.KI, hasMiddle ? Middle(points) : null, end.KI];
    }

    private static double Middle(IReadOnlyList<FrontPoint> points)
    {
        double[] spans = [.. points.Zip(points.Skip(1), (a, b) => ResultText.Distance(a.Position, b.Position))];
        var (left, i) = (0.5 * spans.Sum(), 0);
        for (; left > spans[i]; i++)
        {
            left -= spans[i];
        }

        return double.Lerp(points[i].KI, points[i + 1].KI, left / spans[i]);
    }

    private List<(string Name, object? Value)> OfCrack(Combination combination, Front[] fronts)
    {
        var modes = new Notation(Model).Modes;
        double? Largest(int mode) => modes.Contains(mode) ? Extreme.Of(fronts, mode).Value : null;
        FrontPoint[] sure = [.. fronts.SelectMany(Extreme.Ordinary)];
        var hottest = Extreme.Hottest(fronts).First();
        var along = Model.Space switch
        {
            Space.Solid when !hottest.IsClosed => Along(hottest.Points, hasMiddle: true),
            not (Space.Solid or Space.Antiplane) when sure.Length == 2 => Along(sure, hasMiddle: false),
            _ => new double?[3],
        };
        (string K, string Y, double? Value)[] values =
        [
            ("KI", "Y", Largest(0)), ("KImin", "Ymin", Model.Space == Space.Solid ? sure.Min(point => point.KI) : null),
            ("KIstart", "Ystart", along[0]), ("KImiddle", "Ymiddle", along[1]), ("KIend", "Yend", along[2]),
            ("KII", "YII", Largest(1)), ("KIII", "YIII", Largest(2)),
        ];
        var unit = combination.Nominal?.Stress * Math.Sqrt(Math.PI * combination.Nominal?.Size ?? 0);
        return
        [
            ("crack", hottest.Crack),
            .. values.Select(own => (own.K, (object?)own.Value)),
            .. Model.IsPiezoelectric ? [("KIV", sure.MaxBy(point => Math.Abs(point.KIV ?? 0))?.KIV)] : Array.Empty<(string, object?)>(),
            ("error", sure.Max(point => point.Error)),
            .. values.Select(own => (own.Y, (object?)(own.Value / unit))),
        ];
    }

    /// <summary>A row on its way between ranks.</summary>
    private sealed record Parcel(int Place, string Outcome, Parcel.Cell[] Cells, string Message)
    {
        public sealed record Cell(string Name, double? Number, string? Text);
    }
}

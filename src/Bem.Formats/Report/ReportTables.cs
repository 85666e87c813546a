using static Bem.Formats.Markup;
using static Bem.Formats.Notation;

namespace Bem.Formats;

/// <summary>The tables of a report.</summary>
internal sealed class ReportTables(Solution solution)
{
    private const int MostSteps = 21;

    private readonly Notation units = new(solution.Model);

    private bool HasT => solution.Model.Space != Space.Antiplane;

    public Markup Fronts() =>
        Table(
            [
                (Text("Crack"), ""),
                (Text("Point"), ""),
                (Text("Position"), units.Length),
                .. units.Modes.Select(mode => (K(mode), units.Intensity)),
                (Of($"<i>G</i>"), units.Energy),
                .. HasT ? [(Of($"<i>T</i>"), units.Stress)] : Array.Empty<(Markup, string)>(),
                (Of($"Error of <i>K</i>"), ""),
            ],
            Extreme
                .Hottest(solution.Fronts)
                .SelectMany(front => Notable(front).Select(row => FrontRow(front, row.Name, row.Point))),
            "fronts.csv"
        );

    public Markup Stresses()
    {
        var scale = solution.Probes.Max(probe => ResultText.Components(probe.Stress).Max(Math.Abs));
        string[] Row(Probe probe) =>
            [
                probe.Name,
                units.Place(probe.Position, [probe.Position]),
                .. units
                    .Stresses.Select(part => ResultText.Components(probe.Stress)[part])
                    .Append(ResultText.VonMises(probe.Stress))
                    .Select(value => Number(value, units.Digits(probe.Error), scale)),
                Percent(probe.Error),
            ];
        return Table(
            [
                (Text("Probe"), ""),
                (Text("Position"), units.Length),
                .. units.Stresses.Select(part =>
                    (Of($"<i>σ</i><sub>{ResultText.StressNames[part]}</sub>"), units.Stress)
                ),
                (Text("Von Mises"), units.Stress),
                (Text("Error"), ""),
            ],
            solution.Probes.Select(Row),
            "probes.csv"
        );
    }

    public Markup Displacements()
    {
        var hasJump = solution.Probes.Any(probe => probe.Jump is not null);
        IEnumerable<string> Cells(Probe probe, Func<Probe, Vector3D?> vector)
        {
            var scale = solution.Probes.Max(other => ResultText.Distance(vector(other) ?? default, default));
            return units.Modes.Select(axis =>
                vector(probe) is { } own
                    ? Number(ResultText.Components(own)[axis], units.Digits(probe.Error), scale)
                    : "–"
            );
        }

        IEnumerable<(Markup, string)> Columns(Markup name) =>
            units.Modes.Select(axis => (Of($"{name}<sub>{"xyz"[axis..(axis + 1)]}</sub>"), units.Length));
        string[] Row(Probe probe) =>
            [probe.Name, .. Cells(probe, own => own.Displacement), .. hasJump ? Cells(probe, own => own.Jump) : []];
        return Table(
            [(Text("Probe"), ""), .. Columns($"<i>u</i>"), .. hasJump ? Columns($"Jump") : []],
            solution.Probes.Select(Row),
            "probes.csv"
        );
    }

    public Markup Bending()
    {
        var scales = ResultText.BendingScales(solution.Probes);
        Markup Symbol(string name) =>
            name.StartsWith('p') ? Of($"<i>φ</i><sub>{name[3..]}</sub>") : Of($"<i>{name[..1]}</i><sub>{name[1..]}</sub>");
        string[] Row(Probe probe) =>
            [probe.Name, .. ResultText.Components(probe.Bending).Zip(scales, (value, scale) => Number(value, units.Digits(probe.Error), scale))];
        var table = Table(
            [(Text("Probe"), ""), .. ResultText.BendingNames.Select(Symbol).Zip(units.Bending("·", "²"))],
            solution.Probes.Select(Row), "probes.csv");
        return $"{table}<p class=note>Stresses and displacements are those of the upper surface, and <i>σ</i><sub>xz</sub> and <i>σ</i><sub>yz</sub> those of the middle.</p>";
    }

    public Markup Supplementary(Supplement table) =>
        Table(
            [.. table.Header.Select(name => (Text(name), ""))],
            table.Rows.Select(string[] (row) =>
                [row.Name, .. row.Values.Select((value, i) =>
                    value is { } own ? Number(own, units.Digits(row.Error), table.Scale(i)) : "–")]),
            "results.json");

    public Markup Growth()
    {
        var counts = solution.Cycles is not null;
        string[] Row(int number)
        {
            var step = solution.Steps[number];
            string[] crack = step.Cracks.MaxBy(own => own.PeakK) is { } leader
                ? [leader.Name, Number(leader.Size), Number(leader.Advance), Number(leader.PeakK)]
                : ["–", "–", "–", "–"];
            return
            [
                Count(number),
                .. step.Cycles is { } cycles ? [Number(cycles)] : Array.Empty<string>(),
                .. crack,
                Percent(step.Fronts.Points.Where(point => point.Flag is null).Max(point => point.Error)),
                Count(step.Unknowns),
            ];
        }

        var table = Table(
            [
                (Text("Step"), ""),
                .. counts ? [(Text("Cycles"), "")] : Array.Empty<(Markup, string)>(),
                (Text("Crack"), ""),
                (Of($"Size <i>a</i>"), units.Length),
                (Text("Advance"), units.Length),
                (Of($"<i>K</i><sub>max</sub>"), units.Intensity),
                (Of($"Error of <i>K</i>"), ""),
                (Text("Unknowns"), ""),
            ],
            Drawing.Sample([.. Enumerable.Range(0, solution.Steps.Count)], MostSteps).Select(Row)
        );
        return $"{table}<p class=note>The crack of largest <i>K</i><sub>max</sub> stands for a step. growth.csv has every step and every crack.</p>";
    }

    public Markup Passes() =>
        Table(
            [
                (Text("Solve"), ""),
                (Text("Order"), ""),
                (Text("Elements"), ""),
                (Text("Unknowns"), ""),
                (Text("Solver"), ""),
                (Text("Estimated error"), ""),
            ],
            solution.Passes.Select(
                (pass, number) =>
                    new[]
                    {
                        Count(number + 1),
                        Count(pass.Order),
                        Count(pass.Elements),
                        Count(pass.Unknowns),
                        pass.Iterations is { } count ? $"compressed, {Count(count)} iterations" : "dense",
                        Percent(pass.Error),
                    }
            )
        );

    /// <summary>A tip, or the points of a front at which a mode is extreme, and its ends at the surface.</summary>
    private static List<(string Name, FrontPoint Point)> Notable(Front front)
    {
        if (front.Points.Count == 1)
        {
            return [("tip", front.Points[0])];
        }

        var (highest, lowest) = (Extreme.Of(front, 0), Extreme.Ordinary(front).MinBy(point => point.KI)!);
        List<(string, FrontPoint)> rows = [("largest KI", highest.Point)];
        if (highest.Value - lowest.KI > 2 * highest.Noise)
        {
            rows.Add(("smallest KI", lowest));
        }

        Extreme[] shears = [Extreme.Of(front, 1), Extreme.Of(front, 2)];
        rows.AddRange(
            shears
                .Where(peak => peak.IsSignificant)
                .Select(peak => ($"largest |K{new string('I', peak.Mode + 1)}|", peak.Point))
        );
        FrontPoint[] ends = front.IsClosed ? [] : [front.Points[0], front.Points[^1]];
        rows.AddRange(ends.Where(end => end.Flag is not null).Select(end => ("end", end)));
        return rows;
    }

    private string[] FrontRow(Front front, string name, FrontPoint point)
    {
        var t = point.T is { } value ? Number(value, 3, front.Points.Max(other => Math.Abs(other.T ?? 0))) : "–";
        return
        [
            front.Crack,
            point.Flag is null ? name : $"{name} (flagged: {point.Flag})",
            units.Place(point.Position, front.Points.Select(other => other.Position)),
            .. units.Modes.Select(mode => units.Value(front, point, mode)),
            Number(point.G, units.Digits(point.Error)),
            .. HasT ? [t] : Array.Empty<string>(),
            point.Flag is null ? Percent(point.Error) : "–",
        ];
    }
}

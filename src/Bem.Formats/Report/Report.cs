using System.Diagnostics;
using static Bem.Formats.Markup;

namespace Bem.Formats;

/// <summary>report.html. Its text is written here; Page/report.js puts figures into its sections.</summary>
internal static class Report
{
    public const string Name = "report.html";

    private const int LongestSource = 100_000;

    public static OutputFile File(Solution solution) =>
        new(Name, Curve.Axis(solution) is null ? stream => Write(solution, stream) : stream => new DynamicReport(solution).Write(stream));

    private static void Write(Solution solution, Stream stream)
    {
        var tables = new ReportTables(solution);
        var grows = solution.Steps[0].Cracks.Count > 0;
        var when = grows ? ", last step" : "";
        List<Markup> sections = [new Answer(solution).Write(), Section("body", "Geometry" + when, null)];
        if (grows)
        {
            sections.Add(Section("growth", "Growth", tables.Growth()));
        }

        if (solution.Fronts.Count > 0)
        {
            sections.Add(Section("fronts", "Stress intensity factors" + when, tables.Fronts()));
        }

        if (solution.Probes.Count > 0)
        {
            var bending = solution.Model.Space == Space.Plate ? tables.Bending() : Markup.Text("");
            sections.Add(Section("probes", "Probes" + when, $"{bending}{tables.Stresses()}{tables.Displacements()}"));
        }

        sections.AddRange(Supplement.Of(solution).Select(table => Section(table.Id, table.Title, tables.Supplementary(table))));
        sections.Add(Section("solves", "Refinement" + when, tables.Passes()));
        sections.Add(Section("model", "Model", Given(solution.Model)));
        var kind =
            solution.Cycles is not null ? "Fatigue crack growth"
            : grows ? "Crack path"
            : "Static analysis";
        Page.Write(
            stream,
            solution.Model,
            kind,
            $"{sections}",
            json => ReportData.Write(solution, solution.Steps, json),
            ["geometry.js", "views.js", "charts.js", "cracks.js", "report.js"]
        );
    }

    public static Markup Section(string id, string heading, Markup? text) =>
        $"<section id={id}><h2>{heading}</h2><div class=figures></div>\n{text}</section>\n";

    public static Markup Given(Model model)
    {
        var young = $"{Notation.Number(model.Young, 6)} {model.Units?.Stress}".TrimEnd();
        var constants = model.IsIsotropic
            ? Of($"with <i>E</i> = {young} and <i>ν</i> = {Notation.Number(model.Poisson, 6)}")
            : Text(model.IsPiezoelectric ? "of a piezoelectric material" : "of an anisotropic material");
        var facts = model.BodyCount > 1
            ? Of($"{model.BodyCount.ToString(System.Globalization.CultureInfo.InvariantCulture)} bonded bodies.")
            : Of($"{(model.IsFinite ? "A finite" : "An infinite")} body {constants}.");
        if (model.Source is not { } source)
        {
            return $"<p>{facts} The model was built in code.</p>";
        }

        var settings =
            source.Settings.Count == 0
                ? null
                : Of(
                    $"<p class=settings><b>These values override its parameters:</b> {source.Settings.Select(setting => Of($"<code>{setting}</code> "))}</p>"
                );
        var text =
            source.Text.Length > LongestSource
                ? source.Text[..LongestSource] + "\n… (the rest is left out)"
                : source.Text;
        return $"<p>{facts} It was read from <code>{source.Name}</code>.</p>{settings}<pre>\n{text}</pre>";
    }
}

/// <summary>Keeps the report of a run of many quick steps from costing more than they do.</summary>
internal sealed class ReportPace
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    private readonly Stopwatch age = Stopwatch.StartNew();
    private bool isWritten;

    /// <summary>A new report, or the one of an earlier step of this run, or none yet.</summary>
    public OutputFile? Next(Solution solution, bool isLast)
    {
        if (!isLast && age.Elapsed < Interval)
        {
            return isWritten ? new(Report.Name, null) : null;
        }

        age.Restart();
        isWritten = true;
        return Report.File(solution);
    }
}

using System.Text.RegularExpressions;

namespace Bem.Formats;

/// <summary>The CSV files. Steps, fronts and points are numbered from 0, as in results.json.</summary>
internal static partial class ResultTables
{
    public static void WriteFronts(Solution solution, Stream stream)
    {
        using var csv = ResultText.Writer(stream);
        string[] electric = solution.Model.IsPiezoelectric ? ["KIV"] : [];
        string[] bonded = solution.Fronts.Any(front => front.ReferenceLength is not null) ? ["epsilon", "referenceLength"] : [];
        WriteRow(csv, ["step,crack,front,point,s,x,y,z,KI,KII,KIII,G,T,error,flag", .. Clock(solution), .. electric, .. bonded]);
        foreach (var (step, state, when) in States(solution))
        {
            foreach (var (number, front) in state.Fronts.Index())
            {
                var along = 0.0;
                foreach (var (index, point) in front.Points.Index())
                {
                    along += ResultText.Distance(front.Points[Math.Max(0, index - 1)].Position, point.Position);
                    WriteRow(
                        csv,
                        [
                            Cell(step), Cell(front.Crack), Cell(number), Cell(index), Cell(along), .. Cells(point.Position),
                            Cell(point.KI), Cell(point.KII), Cell(point.KIII), Cell(point.G), Cell(point.T),
                            Cell(point.Error), Cell(point.Flag ?? ""), .. when, .. electric.Select(_ => Cell(point.KIV)),
                            .. new[] { Cell(point.Epsilon), Cell(front.ReferenceLength) }.Take(bonded.Length),
                        ]);
                }
            }
        }
    }

    public static void WriteProbes(Solution solution, Stream stream)
    {
        using var csv = ResultText.Writer(stream);
        var bending = solution.Model.Space == Space.Plate ? ResultText.BendingNames : [];
        var scattered = solution.Probes is [{ ScatteredStress: not null }, ..]
            ? "ux uy uz sxx syy szz syz sxz sxy".Split(' ').Select(name => "scattered." + name)
            : [];
        string[] electric = solution.Model.IsPiezoelectric ? ["potential", "Dx", "Dy", "potentialJump"] : [];
        WriteRow(csv, ["step,probe,x,y,z,ux,uy,uz,sxx,syy,szz,syz,sxz,sxy,jumpx,jumpy,jumpz,tx,ty,tz,error",
            .. bending, .. Clock(solution), .. scattered, .. electric]);
        foreach (var (step, state, when) in States(solution))
        {
            foreach (var probe in state.Probes)
            {
                WriteRow(
                    csv,
                    [
                        Cell(step), Cell(probe.Name), .. Cells(probe.Position), .. Cells(probe.Displacement),
                        .. ResultText.Components(probe.Stress).Select(ResultText.Number),
                        .. Cells(probe.Jump), .. Cells(probe.Traction), Cell(probe.Error),
                        .. ResultText.Components(probe.Bending).Select(ResultText.Number), .. when,
                        .. probe.ScatteredStress is { } own
                            ? Cells(probe.ScatteredDisplacement).Concat(ResultText.Components(own).Select(ResultText.Number))
                            : [],
                        .. probe.ElectricDisplacement is { } flux
                            ? [Cell(probe.Potential), Cell(flux.X), Cell(flux.Y), Cell(probe.PotentialJump)]
                            : electric,
                    ]);
            }
        }
    }

    public static void WriteGrowth(Solution solution, Stream stream)
    {
        using var csv = ResultText.Writer(stream);
        csv.WriteLine("step,cycles,crack,size,advance,Kmax");
        foreach (var (step, state) in solution.Steps.Index())
        {
            foreach (var crack in state.Cracks)
            {
                WriteRow(
                    csv,
                    [Cell(step), Cell(state.Cycles), Cell(crack.Name), Cell(crack.Size), Cell(crack.Advance), Cell(crack.PeakK)]);
            }
        }
    }

    public static void WriteSweep(SweepTable table, Stream stream)
    {
        using var csv = ResultText.Writer(stream);
        var columns = table.Columns;
        WriteRow(csv, [.. table.Parameters.Concat(["folder", "outcome", .. columns, "message"]).Select(Cell)]);
        foreach (var row in table.Rows)
        {
            var cells = columns.Select(name => row.Cells.GetValueOrDefault(name) is string text ? Cell(text) : Cell(row.Number(name)));
            WriteRow(
                csv,
                [.. row.Combination.Values.Select(own => Cell(own.Value)), Cell(row.Combination.Name), row.Outcome, .. cells, Cell(row.Message)]);
        }
    }

    private static string[] Clock(Solution solution) =>
        solution.Model.IsHarmonic ? ["frequency", "part"] : solution.Model.IsTransient ? ["time"] : [];

    /// <summary>Each step with its cells under <see cref="Clock"/>. A frequency has its real parts, and then its imaginary ones.</summary>
    private static IEnumerable<(int, SolutionStep, string[])> States(Solution solution) =>
        solution.Steps.SelectMany<SolutionStep, (int, SolutionStep, string[])>((state, step) =>
            state.Imaginary is { } other ? [(step, state, [Cell(state.Frequency), "re"]), (step, other, [Cell(state.Frequency), "im"])]
            : [(step, state, state.Time is null ? [] : [Cell(state.Time)])]);

    private static void WriteRow(StreamWriter csv, string[] cells) => csv.WriteLine(string.Join(',', cells));

    private static string[] Cells(Vector3D? vector) => [Cell(vector?.X), Cell(vector?.Y), Cell(vector?.Z)];

    private static string Cell(double? value) => value is { } number ? ResultText.Number(number) : "";

    /// <summary>A spreadsheet runs a cell that starts with = + - or @, unless an apostrophe comes first.</summary>
    private static string Cell(string name)
    {
        var text = FormulaStart().Replace(name, "'");
        return text.Any(",;\"\t\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>A spreadsheet that splits at semicolons or tabs sees no quotes round a name, and starts cells within it.</summary>
    [GeneratedRegex("""(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@])""")]
    private static partial Regex FormulaStart();
}

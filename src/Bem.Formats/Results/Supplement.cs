namespace Bem.Formats;

/// <summary>A row of a supplement: a name, and numbers with the error that tells their digits.</summary>
internal sealed record SupplementRow(string Name, double?[] Values, double? Error);

/// <summary>A table that only some models have, for the terminal and for the report.</summary>
/// <param name="Id">Its section of the report.</param>
/// <param name="Title">What it holds, and how to read it.</param>
/// <param name="Header">The heading of the names, and then of each number.</param>
/// <param name="Kinds">Numbers of one kind are rounded against the largest of them.</param>
/// <param name="Rows">It has at least one.</param>
internal sealed record Supplement(string Id, string Title, string[] Header, int[] Kinds, SupplementRow[] Rows)
{
    public static Supplement[] Of(Solution solution) =>
        [.. new[] { Tips(solution), Probes(solution), Interfaces(solution), Corners(solution) }.Where(table => table.Rows.Length > 0)];

    public double Scale(int column) =>
        Rows.Max(row => row.Values.Where((_, other) => Kinds[other] == Kinds[column]).Max(value => Math.Abs(value ?? 0)));

    private static Supplement Tips(Solution solution) =>
        new("electric-tips", "Electric intensity factors", ["crack", "x", "y", "KIV"], [0, 0, 1],
            [
                .. from front in solution.Fronts
                   from tip in front.Points
                   where tip.KIV is not null
                   select new SupplementRow(front.Crack, [tip.Position.X, tip.Position.Y, tip.KIV], tip.Error),
            ]);

    private static Supplement Probes(Solution solution) =>
        new("electric-probes", "Electric field at the probes", ["probe", "potential", "jump", "Dx", "Dy"], [0, 0, 1, 1],
            [
                .. from probe in solution.Probes
                   where probe.Potential is not null
                   select new SupplementRow(
                       probe.Name, [probe.Potential, probe.PotentialJump, probe.ElectricDisplacement?.X, probe.ElectricDisplacement?.Y], probe.Error),
            ]);

    private static Supplement Corners(Solution solution) =>
        new("corners", "Singular corners, with the order and the intensity of each term",
            ["corner", "x", "y", "order", "Im order", "K", "Im K", "length"], [0, 0, 1, 1, 2, 2, 3],
            [
                .. from corner in solution.Corners.Index()
                   let at = corner.Item
                   from term in at.Orders.Zip(at.Intensities)
                   select new SupplementRow(
                       Wording.Number(corner.Index + 1),
                       [at.Position.X, at.Position.Y, term.First.Real, term.First.Imaginary, term.Second.Real, term.Second.Imaginary, at.ReferenceLength],
                       at.Error),
            ]);

    private static Supplement Interfaces(Solution solution) =>
        new("interfaces", "Interface cracks where G is largest, with the phase in degrees",
            ["crack", "x", "y", "z", "modulus", "phase", "epsilon", "length"], [0, 0, 0, 1, 2, 3, 4],
            [
                .. from front in solution.Fronts
                   where front.ReferenceLength is not null
                   let at = Extreme.Ordinary(front).MaxBy(point => point.G)
                   select new SupplementRow(
                       front.Crack,
                       [
                           .. ResultText.Components(at.Position).Cast<double?>(), double.Hypot(at.KI, at.KII),
                           double.RadiansToDegrees(Math.Atan2(at.KII, at.KI)), at.Epsilon, front.ReferenceLength,
                       ],
                       at.Error),
            ]);
}

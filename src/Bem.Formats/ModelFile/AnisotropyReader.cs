namespace Bem.Formats;

/// <summary>Reads the anisotropic and piezoelectric constants of an entry of <c>materials</c>.</summary>
internal sealed class AnisotropyReader(Entry material, Scope scope)
{
    public Material Read(Entry law, Space space) =>
        law.Key switch
        {
            "orthotropic" => Orthotropic(law, space),
            "stiffness" => Stiffness(law, space),
            _ => Transverse(law),
        };

    /// <summary>Adds the electric constants, and turns the whole by its angle.</summary>
    public Material Orient(Material elastic)
    {
        if (material["piezoelectric"] is null && material["transversely-isotropic"] is null && material["axis"] is { } stray)
        {
            throw stray.Refuse(
                "An \"axis\" goes with \"transversely-isotropic\" or \"piezoelectric\". Turn any other material by \"angle\".");
        }

        var whole = material["piezoelectric"] is { } electric ? Poled(elastic, electric) : elastic;
        return material["angle"] is not { } angle ? whole
            : whole.IsIsotropic ? throw angle.Refuse("An isotropic material has no \"angle\". Leave it out.")
            : whole.Rotated(scope.Number(angle, Dimension.Angle));
    }

    private Material Poled(Material elastic, Entry entry)
    {
        entry.Allow(["e15", "e31", "e33", "k11", "k33", "axis"]);
        double Value(string key) => scope.Number(entry.Required(key), Dimension.None);
        var (e15, e31, e33, k11, k33, axis) = (Value("e15"), Value("e31"), Value("e33"), Value("k11"), Value("k33"), Axis(entry));
        return entry.Within(() => elastic.WithPiezoelectricity(e15, e31, e33, k11, k33, axis));
    }

    /// <summary>
    /// One axis serves the stiffness and the poling, and may stand with either or beside them. It has two or three
    /// components.
    /// </summary>
    private Vector3D Axis(Entry asking)
    {
        var found = new[] { material["transversely-isotropic"]?["axis"], material["piezoelectric"]?["axis"], material["axis"] }
            .OfType<Entry>().ToArray();
        Vector3D Read(Entry entry) =>
            entry.Items("a direction, such as [0, 1, 0]").Select(item => scope.Number(item, Dimension.None)).ToArray() switch
            {
                [0, 0] or [0, 0, 0] => throw entry.Refuse("The axis must be a direction, but it is zero."),
                [var x, var y] => (x, y, 0),
                [var x, var y, var z] => (x, y, z),
                _ => throw entry.Expected("a direction, such as [0, 1, 0]"),
            };
        return found.Select(Read).Distinct().ToArray() switch
        {
            [] => Read(asking.Required("axis")),
            [var only] => only,
            _ => throw found[^1].Refuse("The material has two different axes. Give one: it is poled along its axis."),
        };
    }

    private Material Transverse(Entry entry)
    {
        entry.Allow(["C11", "C12", "C13", "C33", "C44", "axis"]);
        double Value(string key) => scope.Number(entry.Required(key), Dimension.Stress);
        var (c11, c12, c13, c33, c44, axis) = (Value("C11"), Value("C12"), Value("C13"), Value("C33"), Value("C44"), Axis(entry));
        return entry.Within(() => Material.TransverselyIsotropic(c11, c12, c13, c33, c44, axis));
    }

    private Material Orthotropic(Entry entry, Space space)
    {
        var given = entry.Allow(["E1", "E2", "E3", "G12", "G13", "G23", "nu12", "nu13", "nu23"]).Members.ToDictionary(
            member => member.Key,
            double? (member) => member.Key[0] == 'n' ? scope.Number(member, Dimension.None) : scope.Positive(member, Dimension.Stress));
        double Needed(string key) => given[entry.Required(key).Key].GetValueOrDefault();
        double? Maybe(string key) => given.GetValueOrDefault(key);
        if (space == Space.Antiplane)
        {
            return Material.AntiplaneAnisotropic(Needed("G23"), 0, Needed("G13"));
        }

        var (e1, e2, g12, nu12) = (Needed("E1"), Needed("E2"), Needed("G12"), Needed("nu12"));
        return entry.Within(() =>
            Material.Orthotropic(e1, e2, g12, nu12, Maybe("E3"), Maybe("nu13"), Maybe("nu23"), Maybe("G13"), Maybe("G23")));
    }

    /// <summary>Antiplane shear reads three entries alone, unless others couple it with the plane.</summary>
    private Material Stiffness(Entry entry, Space space)
    {
        const string What = "six rows of six numbers, in the order xx, yy, zz, yz, xz, xy";
        double[][] c = [.. entry.Items(What).Select(row => row.Items(What).Select(item => scope.Number(item, Dimension.Stress)).ToArray())];
        if (c.Length != 6 || c.Any(row => row.Length != 6))
        {
            throw entry.Expected(What);
        }

        var noise = 1e-9 * Math.Abs(c[3][3] + c[4][4]);
        int[] inPlane = [0, 1, 5];
        return space != Space.Antiplane ? entry.Within(() => Material.Anisotropic(c))
            : Math.Abs(c[3][4] - c[4][3]) > noise ? throw entry.Refuse("The stiffness must be symmetric, but its entries 45 and 54 differ.")
            : inPlane.Any(i => Math.Abs(c[i][3]) + Math.Abs(c[i][4]) + Math.Abs(c[3][i]) + Math.Abs(c[4][i]) > noise)
                ? throw entry.Refuse(
                    "This stiffness couples antiplane shear with the plane. Use \"space: plane-strain\", which then solves for both.")
            : entry.Within(() => Material.AntiplaneAnisotropic(c[3][3], c[3][4], c[4][4]));
    }
}

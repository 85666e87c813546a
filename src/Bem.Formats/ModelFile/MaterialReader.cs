namespace Bem.Formats;

/// <summary>Reads an entry of <c>materials</c>.</summary>
internal static class MaterialReader
{
    public static Material Read(Entry entry, Scope scope, Space space)
    {
        string[] laws = ["orthotropic", "transversely-isotropic", "stiffness"];
        entry.Allow(
            ["young", "shear", "poisson", .. laws, "angle", "axis", "piezoelectric", "density", "damping", "expansion", "conductivity"],
            new Unavailable("Materials are linear elastic: give their elastic constants alone.", "biot", "viscoelastic")
        );
        CheckUnused(entry, scope);
        var given = entry.Members.Where(member => member.Key is "young" or "shear" or "poisson" || laws.Contains(member.Key)).ToArray();
        var elastic = given.Any(member => laws.Contains(member.Key))
            ? given is [var only]
                ? new AnisotropyReader(entry, scope).Read(only, space)
                : throw entry.Refuse($"Give one of {Wording.List(laws)}, or else the isotropic constants.")
            : Isotropic(entry, scope, space);
        var material = new AnisotropyReader(entry, scope).Orient(elastic);
        double? Optional(string key, Dimension dimension) => entry[key] is { } given ? scope.Number(given, dimension) : null;
        var (density, damping) = (Optional("density", Dimension.Density), Optional("damping", Dimension.None));
        return entry.Within(() => (density is { } own ? material.WithDensity(own) : material).WithDamping(damping ?? 0));
    }

    private static Material Isotropic(Entry entry, Scope scope, Space space)
    {
        var modulus = (entry["young"], entry["shear"]) switch
        {
            ({ } young, null) => young,
            (null, { } shear) => shear,
            (null, null) => throw entry.Refuse(
                "The key \"young\" is missing. Give young and poisson, or shear and poisson."
            ),
            _ => throw entry.Refuse("Give young and poisson, or shear and poisson, but not both young and shear."),
        };
        var value = scope.Number(modulus, Dimension.Stress);

        // Antiplane shear depends on the shear modulus alone.
        var poisson =
            space == Space.Antiplane && modulus.Key == "shear" && entry["poisson"] is null
                ? 0
                : scope.Number(entry.Required("poisson"), Dimension.None);
        return entry.Within(() =>
            modulus.Key == "young" ? Material.Isotropic(value, poisson) : Material.IsotropicFromShear(value, poisson)
        );
    }

    /// <summary>Checks the constants that play no part in any analysis.</summary>
    private static void CheckUnused(Entry entry, Scope scope)
    {
        foreach (var member in entry.Members)
        {
            _ = member.Key switch
            {
                "conductivity" => scope.Positive(member, Dimension.Conductivity),
                "expansion" => scope.Number(member, Dimension.Expansion),
                _ => 0,
            };
        }
    }
}

namespace Bem.Formats;

/// <summary>Reads <c>method</c>.</summary>
internal static class MethodReader
{
    public static Model Read(Model model, Entry method, Scope scope)
    {
        // The words are in the order of the members of the enumeration.
        T? Choose<T>(string key, string[] known, int nearest = 0, params string[] others) where T : struct, Enum =>
            method[key]?.Choice(known, new Unavailable($"The nearest is \"{key}: {known[nearest]}\".", others)) is { } word
                ? Enum.GetValues<T>()[Array.IndexOf(known, word)]
                : null;

        method.Allow(
            ["formulation", "basis", "sif", "solver", "order", "size", "equation", "elements", "cracks", "fits", "time", "scheme", "displacement"]);
        var formulation = Choose<Formulation>(
            "formulation", ["galerkin", "collocation", "stress-function"], 0, "greens-function", "element-free", "local-integral");
        var basis = Choose<BasisKind>("basis", ["lagrange", "linear-patch", "smooth-disc", "chebyshev", "variable-order"], 0, "nurbs");
        var sif = Choose<SifKind>(
            "sif", ["auto", "opening", "closure"], 1, "contour", "interaction", "domain", "weight-function", "regression");
        var equation = Choose<BoundaryEquation>("equation", ["displacement", "traction"]);
        var elements = Choose<Continuity>("elements", ["continuous", "discontinuous"]);
        var cracks = Choose<CrackForm>("cracks", ["jump", "dual"]);

        model = model
            .WithSolver(Choose<SolverKind>("solver", ["auto", "dense", "compressed"]) ?? SolverKind.Auto)
            .WithBasis(basis ?? BasisKind.Lagrange)
            .WithSif(sif ?? SifKind.Auto);
        model = Choose<SingularDisplacement>("displacement", ["singular-linear", "singular-quadratic", "quadratic"]) is not { } profile
            ? model
            : basis == BasisKind.VariableOrder ? model.WithVariableOrder(profile)
            : throw method.Required("displacement").Refuse("This goes with \"basis: variable-order\". Add that, or leave this out.");
        var time = Choose<TimeMethod>("time", ["convolution", "marching", "fourier", "durbin"], 0, "time-domain", "dual-reciprocity");
        var scheme = Choose<TimeScheme>("scheme", ["radau3", "radau5", "bdf2"]);
        model = (time, scheme) is (null, null) ? model : model.WithTimeMethod(time ?? TimeMethod.Convolution, scheme);
        model = formulation is { } chosen ? model.WithFormulation(chosen) : model;
        model = (equation, elements, cracks) is (null, null, null) ? model : model.WithCollocation(equation, elements, cracks);
        model = method["fits"] is { } fits ? WithFits(model, fits, sif, scope) : model;
        model = method["order"] is { } order ? model.WithOrder(scope.Whole(order)) : model;
        return method["size"] is { } size ? model.WithElementSize(scope.Positive(size, Dimension.Length)) : model;
    }

    private static Model WithFits(Model model, Entry fits, SifKind? sif, Scope scope)
    {
        const string What = "two numbers, the fits of the stress and of the opening";
        return sif == SifKind.Opening ? throw fits.Refuse("\"fits\" does not go with \"sif: opening\". The nearest is \"sif: closure\".")
            : fits.Items(What) is [var stress, var opening] ? model.WithClosureFits(scope.Whole(stress), scope.Whole(opening))
            : throw fits.Expected(What);
    }
}

using System.Globalization;

namespace Bem.Formats;

/// <summary>Numbers, units and components as a reader of the report of one model sees them.</summary>
internal sealed class Notation(Model model)
{
    public string Length { get; } = model.Units?.Length ?? "";

    public string Stress { get; } = model.Units?.Stress ?? "";

    public string Intensity { get; } = model.Units is { } units ? $"{units.Stress}√{units.Length}" : "";

    public string Energy { get; } = model.Units is { } units ? $"{units.Stress}·{units.Length}" : "";

    /// <summary>Of each of <see cref="ResultText.BendingNames"/>, with the signs for a product and a square.</summary>
    public string[] Bending(string times, string squared) =>
        model.Units is { Stress: var stress, Length: var length }
            ? [length, "", "", .. Enumerable.Repeat($"{stress}{times}{length}{squared}", 3), .. Enumerable.Repeat($"{stress}{times}{length}", 2)]
            : [.. ResultText.BendingNames.Select(_ => "")];

    /// <summary>The modes that the space has, counted from 0. They are its axes of displacement too.</summary>
    public int[] Modes { get; } =
        (model.Warps ? Space.Solid : model.Space) switch
        {
            Space.Solid or Space.Plate => [0, 1, 2],
            Space.Antiplane => [2],
            _ => [0, 1],
        };

    /// <summary>Places in <see cref="ResultText.StressNames"/>.</summary>
    public int[] Stresses { get; } =
        (model.Warps ? Space.Solid : model.Space) switch
        {
            Space.Antiplane => [3, 4],
            Space.PlaneStress => [0, 1, 5],
            Space.PlaneStrain or Space.Axisymmetric => [0, 1, 2, 5],
            Space.Plate => [0, 1, 3, 4, 5],
            _ => [0, 1, 2, 3, 4, 5],
        };

    public string Setting =>
        model.Space switch
        {
            Space.Antiplane => "Antiplane shear",
            Space.PlaneStress => "Plane stress",
            Space.PlaneStrain => "Plane strain",
            Space.Axisymmetric => "Axisymmetric",
            Space.Plate => "Plate in bending",
            _ => "3D solid",
        };

    public static Markup K(int mode) => $"<i>K</i><sub>{new string('I', mode + 1)}</sub>";

    /// <summary>A digit beyond those that a relative error vouches for, and not many more than were asked for.</summary>
    public int Digits(double? error) =>
        (int)Math.Clamp(Math.Ceiling(-Math.Log10(Math.Max(error ?? 1, model.Accuracy / 10))) + 1, 4, 12);

    /// <summary>To the place that shows so many digits of the scale, so that what is only noise beside it reads as 0.</summary>
    public static string Number(double value, int digits = 4, double scale = 0, bool keepsZeros = false)
    {
        scale = Math.Max(scale, Math.Abs(value));
        var place = scale > 0 ? (int)Math.Floor(Math.Log10(scale)) + 1 - digits : 0;
        var rounded = (Math.Round(value / Math.Pow(10, place)) * Math.Pow(10, place)) + 0.0;
        var decimals = keepsZeros ? '0' : '#';
        var format =
            rounded == 0 ? "0"
            : Math.Abs(rounded) is < 1e-4 or >= 1e8 ? "0." + new string('#', digits - 1) + "e0"
            : (Math.Abs(rounded) < 1e4 ? "0." : "#,0.") + new string(decimals, Math.Max(0, -place));
        return rounded.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    /// <summary>A mode at a point, to the place that the error vouches for.</summary>
    public string Value(Front front, FrontPoint point, int mode) =>
        Number(Extreme.K(point, mode), Digits(point.Error), front.Scale, keepsZeros: true);

    /// <summary>The error of a K as it is shown, which is never below its rounding.</summary>
    public string? Error(Extreme peak)
    {
        var rounding = 0.5 * Math.Pow(10, Math.Floor(Math.Log10(peak.Front.Scale)) + 1 - Digits(peak.Point.Error));
        return peak.Error is { } error ? "±\u00A0" + Number(Math.Max(error, rounding), 2) : null;
    }

    public static string Count(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Percent(double? share) => share is { } known ? Number(100 * known, 2) + "%" : "–";

    /// <summary>A point among others. A small crack far from the origin needs more digits to tell its points apart.</summary>
    public string Place(Vector3D point, IEnumerable<Vector3D> among)
    {
        var (extent, reach) = Drawing.Span(among);
        var digits = extent > 0 ? Drawing.Digits(4, extent, reach) : 5;
        var parts = ResultText.Components(point).Take(model.Dimension).Select(part => Number(part, digits, reach));
        return $"({string.Join(", ", parts.Select(part => part.Replace(",", "", StringComparison.Ordinal)))})";
    }
}

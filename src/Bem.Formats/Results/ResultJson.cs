using System.Text.Encodings.Web;
using System.Text.Json;

namespace Bem.Formats;

/// <summary>results.json.</summary>
internal static class ResultJson
{
    private const int Format = 1;

    public static void Write(Solution solution, Stream stream)
    {
        // The default encoder would write the quotes of a warning, and letters beyond ASCII, as numbers.
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("units", solution.Model.Units?.Name);
            json.WriteNumber("unknowns", solution.Unknowns);
            json.WriteStartArray("warnings");
            foreach (var warning in solution.Warnings)
            {
                json.WriteStringValue(warning);
            }

            json.WriteEndArray();
            if (solution.Steps[0].Cracks.Count > 0)
            {
                json.WriteString("stop", solution.Stop is { } stop ? ResultText.Word(stop) : null);
                WriteNumber(json, "cycles", solution.Cycles);
                WriteNumber(json, "criticalSize", solution.CriticalSize);
            }

            WriteObjects(json, "steps", solution.Steps, WriteStep);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteStep(Utf8JsonWriter json, SolutionStep step)
    {
        if (step.Cycles is not null)
        {
            WriteNumber(json, "cycles", step.Cycles);
        }

        if (Curve.At(step) is { } at)
        {
            WriteNumber(json, step.Time is null ? "frequency" : "time", at);
        }

        if (step.Saved is not null)
        {
            WriteObjects(json, "cracks", step.Cracks, WriteCrack);
        }

        WriteObjects(json, "fronts", step.Fronts.Index(), (_, front) => WriteFront(json, front.Item, step.Imaginary?.Fronts[front.Index]));
        if (step.Corners.Count > 0)
        {
            WriteObjects(json, "corners", step.Corners, WriteCorner);
        }

        json.WriteStartObject("probes");
        foreach (var (index, probe) in step.Probes.Index())
        {
            json.WriteStartObject(probe.Name);
            WriteProbe(json, probe, step.Imaginary?.Probes[index]);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteCrack(Utf8JsonWriter json, GrowingCrack crack)
    {
        json.WriteString("crack", crack.Name);
        WriteNumber(json, "size", crack.Size);
        WriteNumber(json, "advance", crack.Advance);
        WriteNumber(json, "Kmax", crack.PeakK);
    }

    private static void WriteCorner(Utf8JsonWriter json, Corner corner)
    {
        WriteVector(json, "x", corner.Position);
        WriteVector(json, "direction", corner.Direction);
        WriteNumber(json, "referenceLength", corner.ReferenceLength);
        WriteObjects(json, "terms", corner.Orders.Zip(corner.Intensities), (_, term) =>
        {
            var oscillates = term.First.Imaginary != 0;
            WriteValue(json, "order", term.First.Real, oscillates ? term.First.Imaginary : null);
            WriteValue(json, "K", term.Second.Real, oscillates ? term.Second.Imaginary : null);
        });
        WriteNumber(json, "error", corner.Error);
    }

    private static void WriteFront(Utf8JsonWriter json, Front front, Front? imaginary)
    {
        json.WriteString("crack", front.Crack);
        WriteIfAny(json, "referenceLength", front.ReferenceLength);
        WriteObjects(json, "points", front.Points.Index(), (_, point) => WritePoint(json, point.Item, imaginary?.Points[point.Index]));
    }

    private static void WritePoint(Utf8JsonWriter json, FrontPoint point, FrontPoint? imaginary)
    {
        WriteVector(json, "x", point.Position);
        WriteValue(json, "KI", point.KI, imaginary?.KI);
        WriteValue(json, "KII", point.KII, imaginary?.KII);
        WriteValue(json, "KIII", point.KIII, imaginary?.KIII);
        WriteIfAny(json, "KIV", point.KIV);
        WriteIfAny(json, "epsilon", point.Epsilon);
        WriteNumber(json, "G", point.G + (imaginary?.G ?? 0));
        WriteNumber(json, "T", point.T);
        WriteNumber(json, "error", point.Error);
        if (point.Flag is { } flag)
        {
            json.WriteString("flag", flag);
        }
    }

    private static void WriteProbe(Utf8JsonWriter json, Probe probe, Probe? imaginary)
    {
        WriteVector(json, "x", probe.Position);
        WriteVector(json, "displacement", probe.Displacement, imaginary?.Displacement);
        WriteStress(json, probe.Stress, imaginary?.Stress);
        WriteVector(json, "jump", probe.Jump, imaginary?.Jump);
        WriteVector(json, "traction", probe.Traction, imaginary?.Traction);
        WriteIfAny(json, "potential", probe.Potential);
        WriteVector(json, "electricDisplacement", probe.ElectricDisplacement);
        WriteIfAny(json, "potentialJump", probe.PotentialJump);
        if (probe.ScatteredStress is { } scattered)
        {
            json.WriteStartObject("scattered");
            WriteVector(json, "displacement", probe.ScatteredDisplacement, imaginary?.ScatteredDisplacement);
            WriteStress(json, scattered, imaginary?.ScatteredStress);
            json.WriteEndObject();
        }

        if (probe.Bending is { } bending)
        {
            WriteNumber(json, "deflection", bending.Deflection);
            WriteVector(json, "rotation", bending.Rotation, count: 2);
            json.WriteStartObject("moment");
            WriteNumber(json, "xx", bending.MomentXX);
            WriteNumber(json, "yy", bending.MomentYY);
            WriteNumber(json, "xy", bending.MomentXY);
            json.WriteEndObject();
            WriteVector(json, "shear", bending.Shear, count: 2);
        }

        WriteNumber(json, "error", probe.Error);
    }

    public static void WriteObjects<T>(Utf8JsonWriter json, string key, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(json, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteNumber(Utf8JsonWriter json, string key, double? value)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(value is { } number ? ResultText.Number(number) : "null");
    }

    private static void WriteIfAny(Utf8JsonWriter json, string key, double? value)
    {
        if (value is not null)
        {
            WriteNumber(json, key, value);
        }
    }

    /// <summary>A complex value is [re, im].</summary>
    private static string Text(double real, double? imaginary) =>
        imaginary is { } other ? $"[{ResultText.Number(real)}, {ResultText.Number(other)}]" : ResultText.Number(real);

    private static void WriteValue(Utf8JsonWriter json, string key, double real, double? imaginary)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(Text(real, imaginary));
    }

    private static void WriteStress(Utf8JsonWriter json, Stress stress, Stress? imaginary)
    {
        json.WriteStartObject("stress");
        foreach (var (i, value) in ResultText.Components(stress).Index())
        {
            WriteValue(json, ResultText.StressNames[i], value, imaginary is { } other ? ResultText.Components(other)[i] : null);
        }

        json.WriteEndObject();
    }

    /// <summary>On one line, and not at all if there is none.</summary>
    private static void WriteVector(Utf8JsonWriter json, string key, Vector3D? value, Vector3D? imaginary = null, int count = 3)
    {
        if (value is { } vector)
        {
            json.WritePropertyName(key);
            var parts = ResultText.Components(vector)
                .Select((own, i) => Text(own, imaginary is { } other ? ResultText.Components(other)[i] : null));
            json.WriteRawValue($"[{string.Join(", ", parts.Take(count))}]");
        }
    }
}

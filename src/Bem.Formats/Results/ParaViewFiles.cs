using System.Globalization;
using System.Xml.Linq;

namespace Bem.Formats;

/// <summary>The body, the cracks and the fronts of each step as .vtu files, and results.pvd, which gathers them.</summary>
internal static class ParaViewFiles
{
    /// <summary>The files of the first <paramref name="written"/> steps are in place already.</summary>
    public static IEnumerable<OutputFile> Of(Solution solution, int written)
    {
        var collection = new XElement("Collection");
        foreach (var (step, state) in solution.Steps.Index().Where(step => step.Item.Time is null || step.Item.Surfaces.Count > 0))
        {
            var surfaces = state.Surfaces.ToLookup(surface => surface.IsCrack);
            var imaginary = state.Imaginary?.Surfaces.ToLookup(surface => surface.IsCrack);
            (string Name, bool Exists, Func<VtkGrid> Grid)[] parts =
            [
                ("body", surfaces.Contains(false), () => Body([.. surfaces[false]], imaginary?[false])),
                ("cracks", surfaces.Contains(true), () => Cracks([.. surfaces[true]], imaginary?[true])),
                ("fronts", state.Fronts.Count > 0, () => Fronts(state.Fronts, state.Imaginary?.Fronts)),
            ];
            foreach (var (number, (name, _, grid)) in parts.Where(part => part.Exists).Index())
            {
                var file = string.Create(CultureInfo.InvariantCulture, $"{name}-{step:D4}.vtu");
                collection.Add(
                    new XElement(
                        "DataSet",
                        new XAttribute("timestep", Curve.At(state) ?? step),
                        new XAttribute("part", number),
                        new XAttribute("name", name),
                        new XAttribute("file", file)));
                yield return new(file, step < written ? null : stream => grid().Write(stream));
            }
        }

        yield return new("results.pvd", stream => VtkGrid.WriteFile(collection, stream));
    }

    private static VtkGrid Body(Surface[] faces, IEnumerable<Surface>? imaginary)
    {
        static XElement[] Fields(IEnumerable<Surface> own, string suffix) =>
        [
            VtkGrid.Vectors("displacement" + suffix, own.SelectMany(face => face.Displacements)),
            // VTK's own order for a symmetric tensor.
            VtkGrid.Values("stress" + suffix, 6,
                own.SelectMany(face => face.Stresses).SelectMany(s => new[] { s.XX, s.YY, s.ZZ, s.XY, s.YZ, s.XZ })),
        ];
        var mises = VtkGrid.Values("vonMises", 1, faces.SelectMany(face => face.Stresses).Select(ResultText.VonMises));
        return Joined(
            faces, "face", [.. Fields(faces, ""), mises, .. Potentials("potential", faces), .. imaginary is null ? [] : Fields(imaginary, "Im")]);
    }

    private static VtkGrid Cracks(Surface[] cracks, IEnumerable<Surface>? imaginary)
    {
        static XElement Jump(string name, IEnumerable<Surface> own) => VtkGrid.Vectors(name, own.SelectMany(crack => crack.Displacements));
        return Joined(
            cracks, "crack",
            imaginary is null
            ? [Jump("jump", cracks), .. Potentials("potentialJump", cracks)]
            : [Jump("jump", cracks), Jump("jumpIm", imaginary)]);
    }

    private static XElement[] Potentials(string name, Surface[] surfaces) =>
        surfaces.Any(own => own.Potentials.Count > 0) ? [VtkGrid.Values(name, 1, surfaces.SelectMany(own => own.Potentials))] : [];

    private static VtkGrid Joined(Surface[] surfaces, string label, params XElement[] data)
    {
        var points = new List<Vector3D>();
        var cells = new List<(int[], int)>();
        foreach (var (owner, surface) in surfaces.Index())
        {
            var start = points.Count;
            points.AddRange(surface.Points);
            cells.AddRange(surface.Cells.Select(cell => (cell.Select(corner => start + corner).ToArray(), owner)));
        }

        return new(points, cells, label, [.. surfaces.Select(surface => surface.Name)], data);
    }

    /// <summary>A tip is a vertex, and a 3D front a chain of lines.</summary>
    private static VtkGrid Fronts(FrontList fronts, FrontList? imaginary)
    {
        var names = fronts.Select(front => front.Crack).Distinct().ToList();
        var cells = new List<(int[], int)>();
        var start = 0;
        foreach (var front in fronts)
        {
            var count = front.Points.Count;
            for (var i = 0; i < (front.IsClosed || count == 1 ? count : count - 1); i++)
            {
                cells.Add((count == 1 ? [start] : [start + i, start + ((i + 1) % count)], names.IndexOf(front.Crack)));
            }

            start += count;
        }

        var points = fronts.Points;
        XElement Scalars(string name, Func<FrontPoint, double> value) => VtkGrid.Values(name, 1, points.Select(value));
        List<XElement> data =
        [
            Scalars("KI", point => point.KI),
            Scalars("KII", point => point.KII),
            Scalars("KIII", point => point.KIII),
            Scalars("G", point => point.G),
            Scalars("flagged", point => point.Flag is null ? 0 : 1),
            VtkGrid.Vectors("e1", points.Select(point => point.E1)),
            VtkGrid.Vectors("e2", points.Select(point => point.E2)),
        ];
        for (var mode = 0; imaginary is not null && mode < 3; mode++)
        {
            data.Add(VtkGrid.Values($"K{new string('I', mode + 1)}Im", 1, [.. imaginary.Points.Select(point => Extreme.K(point, mode))]));
        }

        if (points.Any(point => point.KIV is not null))
        {
            data.Add(Scalars("KIV", point => point.KIV.GetValueOrDefault()));
        }

        if (points.Any(point => point.T is not null))
        {
            // VTK cannot leave a value out, and not all of its readers take NaN as text.
            data.Add(Scalars("T", point => point.T.GetValueOrDefault()));
        }

        if (points.All(point => point.Error is not null))
        {
            data.Add(Scalars("error", point => point.Error.GetValueOrDefault()));
        }

        return new([.. points.Select(point => point.Position)], cells, "crack", names, data);
    }
}

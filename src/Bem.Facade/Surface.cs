namespace Bem;

/// <summary>A face or a crack as small flat cells with values at their points, for drawing.</summary>
public sealed class Surface
{
    private Surface(Core.Sheet sheet)
    {
        (Names, IsCrack) = (sheet.Names, sheet.IsCrack);
        Points = [.. sheet.Points.Select(Vector3D.From)];
        Cells = [.. sheet.Cells.Select(cell => cell.AsReadOnly())];
        Displacements = [.. sheet.Displacements.Select(Vector3D.From)];
        Stresses = [.. sheet.Stresses.Select(Stress.From)];
        Potentials = sheet.Potentials.AsReadOnly();
    }

    /// <summary>The name of the face or the crack.</summary>
    public string Name => Names[0];

    /// <summary>Whether it is a crack.</summary>
    public bool IsCrack { get; }

    /// <summary>The corners of the cells.</summary>
    public IReadOnlyList<Vector3D> Points { get; }

    /// <summary>Places in <see cref="Points"/>: two for a line, three for a triangle.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Cells { get; }

    /// <summary>At each point, the displacement of a face or the jump across a crack. Empty before a solve.</summary>
    public IReadOnlyList<Vector3D> Displacements { get; }

    /// <summary>At each point of a face, the stress. Empty on a crack, and before a solve.</summary>
    public IReadOnlyList<Stress> Stresses { get; }

    /// <summary>
    /// At each point, the electric potential of a face or its jump across a crack. Empty unless the solid is
    /// piezoelectric.
    /// </summary>
    public IReadOnlyList<double> Potentials { get; }

    /// <summary>A face has more than one where the groups of a mesh file overlap.</summary>
    internal IReadOnlyList<string> Names { get; }

    internal static IReadOnlyList<Surface> From(Core.Sheet[] sheets) => [.. sheets.Select(sheet => new Surface(sheet))];
}

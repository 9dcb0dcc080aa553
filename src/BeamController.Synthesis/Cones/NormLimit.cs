namespace BeamController.Synthesis;

/// <summary>
/// Holds the norm of some consecutive variables under a constant. Its part of the normal matrix is one outer product
/// plus a diagonal.
/// </summary>
/// <param name="first">The index of the first variable.</param>
/// <param name="count">The number of variables.</param>
internal sealed class NormLimit(int first, int count, double limit) : IConeBlock
{
    public IReadOnlyList<int> ConeSizes { get; } = [1 + count];

    public IReadOnlyList<double> Constants { get; } = [limit, .. new double[count]];

    public void Multiply(ReadOnlySpan<double> x, Span<double> rows)
    {
        rows[0] = 0;
        x.Slice(first, count).CopyTo(rows[1..]);
    }

    public void AddTransposedProduct(ReadOnlySpan<double> rows, Span<double> x) =>
        Rows.AddScaled(x.Slice(first, count), 1, rows[1..]);

    public void AddToNormal(SymmetricMatrix normal, ReadOnlySpan<double> w, ReadOnlySpan<double> factors)
    {
        var weight = factors[0] * factors[0];
        var tail = w[1..];
        for (var i = 0; i < count; i++)
        {
            var row = normal.LowerRow(first + i)[first..];
            Rows.AddScaled(row, 2 * weight * tail[i], tail);
            row[i] += weight;
        }
    }

    public void MeasureCones(ReadOnlySpan<double> columnScales, Span<double> largest) =>
        largest[0] = Rows.LargestMagnitude(columnScales.Slice(first, count));

    public void MeasureColumns(ReadOnlySpan<double> coneScales, Span<double> largest)
    {
        foreach (ref var entry in largest.Slice(first, count))
            entry = Math.Max(entry, coneScales[0]);
    }
}

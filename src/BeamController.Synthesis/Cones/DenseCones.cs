using System.Numerics.Tensors;

namespace BeamController.Synthesis;

/// <summary>Holds cones without any structure, whose every coefficient is given.</summary>
internal sealed class DenseCones : IConeBlock
{
    private readonly int[] _sizes;
    private readonly double[][] _rows;
    private readonly double[][] _scaledRows;
    private readonly double[] _scratch;

    public DenseCones(IReadOnlyList<Affine[]> cones, int variables)
    {
        Affine[] rows = [.. cones.SelectMany(cone => cone)];
        _sizes = [.. cones.Select(cone => cone.Length)];
        _rows = [.. rows.Select(row => row.Coefficients)];
        _scaledRows = [.. rows.Select(_ => new double[variables])];
        _scratch = new double[variables];
        Constants = [.. rows.Select(row => row.Constant)];
    }

    public IReadOnlyList<int> ConeSizes => _sizes;

    public IReadOnlyList<double> Constants { get; }

    public void Multiply(ReadOnlySpan<double> x, Span<double> rows)
    {
        rows.Clear();
        Rows.AddProduct(rows, 1, _rows, x);
    }

    public void AddTransposedProduct(ReadOnlySpan<double> rows, Span<double> x) =>
        Rows.AddTransposedProduct(x, 1, _rows, rows);

    public void AddToNormal(SymmetricMatrix normal, ReadOnlySpan<double> w, ReadOnlySpan<double> factors)
    {
        var start = 0;
        for (var k = 0; k < _sizes.Length; k++)
        {
            var cone = start..(start + _sizes[k]);
            ScaleRows(w[cone], factors[k], _rows.AsSpan(cone), _scaledRows.AsSpan(cone));
            start += _sizes[k];
        }

        normal.AddOuterProducts(_scaledRows);
    }

    public void MeasureCones(ReadOnlySpan<double> columnScales, Span<double> largest)
    {
        var start = 0;
        for (var k = 0; k < _sizes.Length; k++)
        {
            largest[k] = 0;
            foreach (var row in _rows.AsSpan(start, _sizes[k]))
            {
                TensorPrimitives.Multiply(row, columnScales, _scratch);
                largest[k] = Math.Max(largest[k], Rows.LargestMagnitude(_scratch));
            }

            start += _sizes[k];
        }
    }

    public void MeasureColumns(ReadOnlySpan<double> coneScales, Span<double> largest)
    {
        var start = 0;
        for (var k = 0; k < _sizes.Length; k++)
        {
            foreach (var row in _rows.AsSpan(start, _sizes[k]))
                Rows.RaiseToMagnitudes(largest, coneScales[k], row);
            start += _sizes[k];
        }
    }

    /// <summary>Applies the root of Q, a hyperbolic rotation, to all the columns of one cone at once.</summary>
    private void ScaleRows(
        ReadOnlySpan<double> w,
        double factor,
        ReadOnlySpan<double[]> rows,
        ReadOnlySpan<double[]> scaled
    )
    {
        // The mix starts as the tail's rows, weighted by the tail of w.
        var mix = _scratch;
        Array.Clear(mix);
        Rows.AddTransposedProduct(mix, 1, rows[1..], w[1..]);
        Rows.Combine(scaled[0], w[0] * factor, rows[0], -factor, mix);

        // With the bound's row taken in, each row of the tail gets a multiple of the same mix.
        Rows.AddScaled(mix, -(1 + w[0]), rows[0]);
        for (var i = 1; i < w.Length; i++)
            Rows.Combine(scaled[i], factor, rows[i], w[i] / (1 + w[0]) * factor, mix);
    }
}

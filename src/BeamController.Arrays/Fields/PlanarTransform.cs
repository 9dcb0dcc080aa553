using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FftFlat;

namespace BeamController.Arrays;

/// <summary>
/// Gives the array factor of elements in a plane on a grid of u and v, by FFT. The samples come column by column, so v
/// runs fastest.
/// </summary>
internal sealed class PlanarTransform : IPatternTransform
{
    private readonly (int[] FirstCells, double[] Shares) _spreadX;
    private readonly (int[] FirstCells, double[] Shares) _spreadY;
    private readonly Complex[] _correctionsU;
    private readonly Complex[] _correctionsV;
    private readonly FastFourierTransform _alongX;
    private readonly FastFourierTransform _alongY;

    // Only the rows of cells that hold elements are kept, since the others stay zero.
    private readonly Complex[] _rows;
    private readonly Complex[] _column;

    public PlanarTransform(TransformAxis u, TransformAxis v)
    {
        U = u;
        V = v;
        _spreadX = u.Spread();
        _spreadY = v.Spread();
        _correctionsU = u.Corrections();
        _correctionsV = v.Corrections();
        _alongX = new FastFourierTransform(u.Length);
        _alongY = new FastFourierTransform(v.Length);
        _rows = new Complex[v.Cells * u.Length];
        _column = new Complex[v.Length];
    }

    private PlanarTransform(PlanarTransform other)
    {
        U = other.U;
        V = other.V;
        _spreadX = other._spreadX;
        _spreadY = other._spreadY;
        _correctionsU = other._correctionsU;
        _correctionsV = other._correctionsV;
        _alongX = new FastFourierTransform(U.Length);
        _alongY = new FastFourierTransform(V.Length);
        _rows = new Complex[other._rows.Length];
        _column = new Complex[other._column.Length];
    }

    public TransformAxis U { get; }

    public TransformAxis V { get; }

    public int Samples => U.Samples * V.Samples;

    /// <summary>Returns the same transform for another thread.</summary>
    public PlanarTransform WithOwnBuffers() => new(this);

    public bool IsVisible(int sample)
    {
        var (column, row) = Math.DivRem(sample, V.Samples);
        return double.Hypot(U.CosineAt(column), V.CosineAt(row)) <= 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(ReadOnlySpan<Complex> weights, Span<Complex> fields)
    {
        Array.Clear(_rows);
        for (var element = 0; element < weights.Length; element++)
            SpreadElement(element, weights[element]);
        TransformRows();

        for (var column = 0; column < U.Samples; column++)
        {
            var bin = U.RisingBin(column);
            Array.Clear(_column);
            for (var cell = 0; cell < V.Cells; cell++)
                _column[cell] = _correctionsU[column] * _rows[cell * U.Length + bin];
            Transform(_alongY, _column);

            var ofColumn = fields.Slice(column * V.Samples, V.Samples);
            for (var row = 0; row < ofColumn.Length; row++)
                ofColumn[row] = _correctionsV[row] * _column[V.RisingBin(row)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Adjoint(ReadOnlySpan<Complex> fields, Span<Complex> weights)
    {
        Array.Clear(_rows);
        for (var column = 0; column < U.Samples; column++)
        {
            var ofColumn = fields.Slice(column * V.Samples, V.Samples);
            if (!MemoryMarshal.Cast<Complex, long>(ofColumn).ContainsAnyExcept(0))
                continue;

            // On a lattice, samples a whole period apart share a bin.
            Array.Clear(_column);
            for (var row = 0; row < ofColumn.Length; row++)
                _column[V.FallingBin(row)] += Complex.Conjugate(_correctionsV[row]) * ofColumn[row];
            Transform(_alongY, _column);

            var bin = U.FallingBin(column);
            for (var cell = 0; cell < V.Cells; cell++)
                _rows[cell * U.Length + bin] += Complex.Conjugate(_correctionsU[column]) * _column[cell];
        }

        TransformRows();
        for (var element = 0; element < weights.Length; element++)
            weights[element] = GatherElement(element);
    }

    private static void Transform(FastFourierTransform fft, Span<Complex> values)
    {
        if (values.Length > 1)
            fft.Forward(values);
    }

    private void TransformRows()
    {
        for (var cell = 0; cell < V.Cells; cell++)
            Transform(_alongX, _rows.AsSpan(cell * U.Length, U.Length));
    }

    private Span<Complex> CellsOf(int element, int row) =>
        _rows.AsSpan((_spreadY.FirstCells[element] + row) * U.Length + _spreadX.FirstCells[element], U.CellsPerElement);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadElement(int element, Complex weight)
    {
        for (var row = 0; row < V.CellsPerElement; row++)
        {
            var inRow = weight * _spreadY.Shares[element * V.CellsPerElement + row];
            var cells = CellsOf(element, row);
            for (var i = 0; i < cells.Length; i++)
                cells[i] += inRow * _spreadX.Shares[element * cells.Length + i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex GatherElement(int element)
    {
        var sum = Complex.Zero;
        for (var row = 0; row < V.CellsPerElement; row++)
        {
            var inRow = Complex.Zero;
            var cells = CellsOf(element, row);
            for (var i = 0; i < cells.Length; i++)
                inRow += cells[i] * _spreadX.Shares[element * cells.Length + i];
            sum += inRow * _spreadY.Shares[element * V.CellsPerElement + row];
        }

        return sum;
    }
}

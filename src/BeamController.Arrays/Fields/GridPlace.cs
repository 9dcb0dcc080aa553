using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BeamController.Arrays;

/// <summary>
/// Names a place between the cells of a grid that lies column by column. It reads a value there, or shares one out.
/// </summary>
/// <param name="Column">The place across the columns, counted in steps from the first.</param>
/// <param name="Row">The place along a column.</param>
/// <param name="Rows">The length of a column.</param>
internal readonly record struct GridPlace(double Column, double Row, int Rows)
{
    /// <summary>Interpolates the cells at this place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Read(ReadOnlySpan<Complex> cells)
    {
        Span<double> across = stackalloc double[Stencil.Taps];
        Span<double> along = stackalloc double[Stencil.Taps];
        var (firstColumn, columns) = Stencil.At(Column, across);
        var (firstRow, rows) = Stencil.At(Row, along);

        // The columns are joined into one, and that is interpolated.
        Span<Complex> joined = stackalloc Complex[Stencil.Taps];
        for (var column = 0; column < columns; column++)
        {
            AddScaled(
                across[column],
                Parts(cells.Slice((firstColumn + column) * Rows + firstRow, rows)),
                Parts(joined)
            );
        }

        var real = 0.0;
        var imaginary = 0.0;
        for (var row = 0; row < rows; row++)
        {
            real += along[row] * joined[row].Real;
            imaginary += along[row] * joined[row].Imaginary;
        }

        return new Complex(real, imaginary);
    }

    /// <summary>Adds a value to the cells, in the shares with which <see cref="Read"/> takes them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(Complex value, Span<Complex> cells)
    {
        Span<double> along = stackalloc double[Stencil.Taps];
        var (firstRow, rows) = Stencil.At(Row, along);
        Span<Complex> inColumn = stackalloc Complex[rows];
        for (var row = 0; row < rows; row++)
            inColumn[row] = new Complex(along[row] * value.Real, along[row] * value.Imaginary);
        SpreadAcross(Parts(inColumn), Parts(cells[firstRow..]), stride: 2 * Rows);
    }

    /// <inheritdoc cref="Spread(Complex, Span{Complex})"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(double value, Span<double> cells)
    {
        Span<double> along = stackalloc double[Stencil.Taps];
        var (firstRow, rows) = Stencil.At(Row, along);
        foreach (ref var share in along)
            share *= value;
        SpreadAcross(along[..rows], cells[firstRow..], Rows);
    }

    private static Span<double> Parts(Span<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    private static ReadOnlySpan<double> Parts(ReadOnlySpan<Complex> values) =>
        MemoryMarshal.Cast<Complex, double>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(double scale, ReadOnlySpan<double> values, Span<double> sums)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var vectorSums = MemoryMarshal.Cast<double, Vector<double>>(sums)[..vectors.Length];
        for (var i = 0; i < vectors.Length; i++)
            vectorSums[i] = Vector.MultiplyAddEstimate(vectors[i], new Vector<double>(scale), vectorSums[i]);
        for (var i = vectors.Length * Vector<double>.Count; i < values.Length; i++)
            sums[i] += scale * values[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadAcross(ReadOnlySpan<double> inColumn, Span<double> fromFirstRow, int stride)
    {
        Span<double> across = stackalloc double[Stencil.Taps];
        var (firstColumn, columns) = Stencil.At(Column, across);
        for (var column = 0; column < columns; column++)
            AddScaled(across[column], inColumn, fromFirstRow[((firstColumn + column) * stride)..]);
    }
}

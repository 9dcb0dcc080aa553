using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BeamController.Synthesis;

/// <summary>
/// Holds a dense symmetric matrix as its lower triangle, with the products and the Cholesky factorisation that the
/// solvers spend their time in. MathNet's managed provider takes five to twenty times as long over them.
/// </summary>
internal sealed class SymmetricMatrix
{
    // Rows are taken in panels of this many, so that a few columns of a panel stay in the first-level cache. It is an
    // odd number of cache lines: at a power of two the columns would all compete for the same few.
    private const int PanelRows = 248;

    // The product's kernel fills a square of this many rows and columns at a time.
    private const int Tile = 3;

    // The factorisation takes this many rows at a time, so that each earlier row is fetched once for all of them.
    private const int FactorBlockRows = 16;

    // This keeps a pivot positive even where the diagonal entry is zero.
    private const double LeastPivot = 1e-300;

    private readonly double[][] _lower;

    // The panel's rows are stored transposed, so that each of its columns is contiguous.
    private double[] _panel = [];

    /// <summary>Creates a matrix of zeros.</summary>
    public SymmetricMatrix(int size)
    {
        Size = size;

        // The triangle is rounded up to whole tiles, so that the kernel has no edge cases.
        _lower = new double[RoundUp(size, Tile)][];
        for (var row = 0; row < _lower.Length; row++)
            _lower[row] = new double[RoundUp(row + 1, Tile)];
    }

    /// <summary>Gets or sets the number of rows and of columns in use, up to the size that it was made with.</summary>
    public int Size { get; set; }

    /// <summary>Gets an entry, which shares its storage with its mirror image.</summary>
    public ref double this[int row, int column] =>
        ref row >= column ? ref _lower[row][column] : ref _lower[column][row];

    public void Clear()
    {
        foreach (var row in _lower)
            Array.Clear(row);
    }

    /// <summary>Adds the outer product of each row with itself.</summary>
    /// <param name="scales">A factor for each row, which is applied before the product; 1 by default.</param>
    /// <param name="cancellation">Ends the work early, which leaves the matrix of no use.</param>
    public void AddOuterProducts(
        IReadOnlyList<double[]> rows,
        IReadOnlyList<double>? scales = null,
        CancellationToken cancellation = default
    )
    {
        if (_panel.Length == 0)
            _panel = new double[_lower.Length * PanelRows];

        for (var first = 0; first < rows.Count && !cancellation.IsCancellationRequested; first += PanelRows)
        {
            var count = Math.Min(PanelRows, rows.Count - first);
            var columnLength = RoundUp(count, Vector<double>.Count);

            // What an earlier panel left behind must not be read as padding, or as part of a shorter column.
            var isPadded = columnLength > count;
            var isShorterThanPrevious = first > 0 && columnLength < PanelRows;
            if (isPadded || isShorterThanPrevious)
                Array.Clear(_panel);

            for (var k = 0; k < count; k++)
            {
                var scale = scales?[first + k] ?? 1;
                Transpose(rows[first + k].AsSpan(0, Size), scale, _panel.AsSpan(k), columnLength);
            }

            var columns = MemoryMarshal.Cast<double, Vector<double>>(_panel.AsSpan());
            AddPanel(columns, columnLength / Vector<double>.Count);
        }
    }

    /// <summary>Replaces the matrix by its Cholesky factor L.</summary>
    /// <param name="leastPivotShare">
    /// A pivot that lost digits have brought under this share of its diagonal entry is raised to it.
    /// </param>
    /// <param name="cancellation">Ends the work early, which leaves the matrix of no use.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double leastPivotShare = 1e-15, CancellationToken cancellation = default)
    {
        for (var first = 0; first < Size && !cancellation.IsCancellationRequested; first += FactorBlockRows)
        {
            var end = Math.Min(first + FactorBlockRows, Size);
            for (var j = 0; j < end; j++)
            {
                // The rows before this block already have their pivots.
                var pivotRow = _lower[j].AsSpan(0, j + 1);
                if (j >= first)
                {
                    var pivot = pivotRow[j] - TensorPrimitives.SumOfSquares<double>(pivotRow[..j]);
                    var leastPivot = leastPivotShare * pivotRow[j] + LeastPivot;
                    pivotRow[j] = Math.Sqrt(Math.Max(pivot, leastPivot));
                }

                for (var i = Math.Max(first, j + 1); i < end; i++)
                {
                    var row = _lower[i];
                    var known = TensorPrimitives.Dot<double>(row.AsSpan(0, j), pivotRow[..j]);
                    row[j] = (row[j] - known) / pivotRow[j];
                }
            }
        }
    }

    /// <summary>Replaces a right-hand side by the solution. The matrix must have been factored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        // Substitute forward through L.
        for (var i = 0; i < Size; i++)
            x[i] = (x[i] - TensorPrimitives.Dot<double>(_lower[i].AsSpan(0, i), x[..i])) / _lower[i][i];

        // Substitute backward through its transpose.
        for (var i = Size - 1; i >= 0; i--)
        {
            x[i] /= _lower[i][i];
            TensorPrimitives.MultiplyAdd<double>(_lower[i].AsSpan(0, i), -x[i], x[..i], x[..i]);
        }
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(ReadOnlySpan<double> row, double scale, Span<double> panel, int columnLength)
    {
        for (var i = 0; i < row.Length; i++)
            panel[i * columnLength] = scale * row[i];
    }

    /// <summary>
    /// Adds the dot product of every pair of the panel's columns. It forms a tile's nine at a time, which takes six
    /// loads for nine multiplications.
    /// </summary>
    /// <param name="length">The number of vectors in a column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanel(Span<Vector<double>> columns, int length)
    {
        // The columns that only fill the last tile may hold an earlier panel's values. They reach no entry within Size.
        for (var i = 0; i < _lower.Length; i += Tile)
        {
            ref var left = ref columns.Slice(i * length, Tile * length)[0];
            for (var j = 0; j <= i; j += Tile)
            {
                ref var right = ref columns.Slice(j * length, Tile * length)[0];

                // The sums are separate locals, so that they stay in registers.
                var sum00 = Vector<double>.Zero;
                var sum01 = Vector<double>.Zero;
                var sum02 = Vector<double>.Zero;
                var sum10 = Vector<double>.Zero;
                var sum11 = Vector<double>.Zero;
                var sum12 = Vector<double>.Zero;
                var sum20 = Vector<double>.Zero;
                var sum21 = Vector<double>.Zero;
                var sum22 = Vector<double>.Zero;

                // The three indices run down a tile's three columns together.
                nint second = length;
                nint third = 2 * length;
                for (nint first = 0; first < length; first++)
                {
                    var right0 = Unsafe.Add(ref right, first);
                    var right1 = Unsafe.Add(ref right, second);
                    var right2 = Unsafe.Add(ref right, third);
                    Accumulate(Unsafe.Add(ref left, first), right0, right1, right2, ref sum00, ref sum01, ref sum02);
                    Accumulate(Unsafe.Add(ref left, second), right0, right1, right2, ref sum10, ref sum11, ref sum12);
                    Accumulate(Unsafe.Add(ref left, third), right0, right1, right2, ref sum20, ref sum21, ref sum22);
                    second++;
                    third++;
                }

                AddToRow(_lower[i], j, sum00, sum01, sum02);
                AddToRow(_lower[i + 1], j, sum10, sum11, sum12);
                AddToRow(_lower[i + 2], j, sum20, sum21, sum22);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        Vector<double> left,
        Vector<double> right0,
        Vector<double> right1,
        Vector<double> right2,
        ref Vector<double> sum0,
        ref Vector<double> sum1,
        ref Vector<double> sum2
    )
    {
        sum0 = Vector.MultiplyAddEstimate(left, right0, sum0);
        sum1 = Vector.MultiplyAddEstimate(left, right1, sum1);
        sum2 = Vector.MultiplyAddEstimate(left, right2, sum2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToRow(
        double[] row,
        int column,
        Vector<double> sum0,
        Vector<double> sum1,
        Vector<double> sum2
    )
    {
        row[column] += Vector.Sum(sum0);
        row[column + 1] += Vector.Sum(sum1);
        row[column + 2] += Vector.Sum(sum2);
    }
}

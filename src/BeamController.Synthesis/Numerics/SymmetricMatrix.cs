using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BeamController.Arrays;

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

    // A large factorisation takes this many columns at a time, which is a whole number of tiles and of vectors.
    private const int FactorBlockColumns = 48;

    // Up to this size, nothing allocates or wakes another core, so that steering may use the matrix.
    private const int MostRowsOnOneCore = 200;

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

    /// <summary>Returns a row from its first entry to the one on the diagonal.</summary>
    public Span<double> LowerRow(int row) => _lower[row].AsSpan(0, row + 1);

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

            AddPanel(columnLength);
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

    /// <summary>Does what <see cref="Factor"/> does, but takes a large matrix in tiles and on every core.</summary>
    public void FactorOnAllCores(double leastPivotShare)
    {
        if (Size <= MostRowsOnOneCore)
        {
            Factor(leastPivotShare);
            return;
        }

        for (var first = 0; first < Size; first += FactorBlockColumns)
            FactorColumns(first, Math.Min(first + FactorBlockColumns, Size), leastPivotShare);
    }

    /// <summary>Returns the diagonal of the inverse. The matrix must have been factored.</summary>
    public double[] InverseDiagonal()
    {
        // An entry is the squared length of a column of the factor's inverse, which is zero above the diagonal.
        var diagonal = new double[Size];
        Work.ForEach(Size, isLarge: true, first =>
        {
            var column = new double[Size - first];
            column[0] = 1 / _lower[first][first];
            for (var i = 1; i < column.Length; i++)
            {
                var row = _lower[first + i];
                column[i] = -Rows.Dot(row.AsSpan(first, i), column.AsSpan(0, i)) / row[first + i];
            }

            diagonal[first] = Rows.Dot(column, column);
        });
        return diagonal;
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

    /// <summary>Turns a block of columns into those of the factor. The columns before it must be done.</summary>
    private void FactorColumns(int first, int end, double leastPivotShare)
    {
        // The block on the diagonal comes first, since every row below needs its pivots.
        double[] leastPivots = [.. Enumerable.Range(first, end - first).Select(i => leastPivotShare * _lower[i][i])];
        for (var row = first; row < end; row += Tile)
            SubtractEarlierColumns(row, first, end: row + Tile);
        for (var row = first; row < end; row++)
        {
            Substitute(_lower[row], first, end: row);
            var pivot = _lower[row][row] - TensorPrimitives.SumOfSquares<double>(_lower[row].AsSpan(first..row));
            _lower[row][row] = Math.Sqrt(Math.Max(pivot, leastPivots[row - first] + LeastPivot));
        }

        void FinishTileRow(int index)
        {
            var top = end + index * Tile;
            SubtractEarlierColumns(top, first, end);
            for (var row = top; row < Math.Min(top + Tile, Size); row++)
                Substitute(_lower[row], first, end);
        }

        Work.ForEach(RoundUp(Size - end, Tile) / Tile, isLarge: true, FinishTileRow);
    }

    /// <summary>Takes what the factor's columns before a block contribute out of one row of tiles in it.</summary>
    private void SubtractEarlierColumns(int top, int first, int end)
    {
        Triple EarlierPartOf(int row) =>
            new(_lower[row].AsSpan(0, first), _lower[row + 1].AsSpan(0, first), _lower[row + 2].AsSpan(0, first));

        var left = EarlierPartOf(top);
        for (var column = first; column < end; column += Tile)
            AddTile(top, column, sign: -1, left, EarlierPartOf(column));
    }

    /// <summary>Substitutes forward through a block on the diagonal, for one row's entries in its columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(double[] row, int first, int end)
    {
        for (var j = first; j < end; j++)
        {
            var known = TensorPrimitives.Dot<double>(row.AsSpan(first..j), _lower[j].AsSpan(first..j));
            row[j] = (row[j] - known) / _lower[j][j];
        }
    }

    /// <summary>Adds the dot product of every pair of the panel's columns.</summary>
    private void AddPanel(int columnLength)
    {
        if (Size > MostRowsOnOneCore)
        {
            AddPanelOnAllCores(columnLength);
            return;
        }

        for (var top = 0; top < _lower.Length; top += Tile)
            AddPanelToTileRow(top, columnLength);
    }

    /// <remarks>The longest rows go first, so that the cores finish together.</remarks>
    private void AddPanelOnAllCores(int columnLength) =>
        Work.ForEach(_lower.Length / Tile, isLarge: true, index =>
            AddPanelToTileRow(_lower.Length - (index + 1) * Tile, columnLength)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanelToTileRow(int top, int columnLength)
    {
        // The columns that only fill the last tile may hold an earlier panel's values. They reach no entry within Size.
        var left = PanelColumns(top, columnLength);
        for (var column = 0; column <= top; column += Tile)
            AddTile(top, column, sign: 1, left, PanelColumns(column, columnLength));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Triple PanelColumns(int first, int length) =>
        new(
            _panel.AsSpan(first * length, length),
            _panel.AsSpan((first + 1) * length, length),
            _panel.AsSpan((first + 2) * length, length)
        );

    /// <summary>
    /// Adds the dot products of three vectors with three others to a tile, or subtracts them. Forming all nine at a
    /// time takes six loads for nine multiplications.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTile(int top, int column, double sign, in Triple left, in Triple right)
    {
        ref var left0 = ref left.First;
        ref var left1 = ref left.Second;
        ref var left2 = ref left.Third;
        ref var right0 = ref right.First;
        ref var right1 = ref right.Second;
        ref var right2 = ref right.Third;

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

        var length = (nuint)left.Length;
        for (nuint k = 0; k < length; k += (nuint)Vector<double>.Count)
        {
            var first = Vector.LoadUnsafe(ref right0, k);
            var second = Vector.LoadUnsafe(ref right1, k);
            var third = Vector.LoadUnsafe(ref right2, k);
            Accumulate(Vector.LoadUnsafe(ref left0, k), first, second, third, ref sum00, ref sum01, ref sum02);
            Accumulate(Vector.LoadUnsafe(ref left1, k), first, second, third, ref sum10, ref sum11, ref sum12);
            Accumulate(Vector.LoadUnsafe(ref left2, k), first, second, third, ref sum20, ref sum21, ref sum22);
        }

        AddToRow(_lower[top], column, sign, sum00, sum01, sum02);
        AddToRow(_lower[top + 1], column, sign, sum10, sum11, sum12);
        AddToRow(_lower[top + 2], column, sign, sum20, sum21, sum22);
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
        double sign,
        Vector<double> sum0,
        Vector<double> sum1,
        Vector<double> sum2
    )
    {
        row[column] += sign * Vector.Sum(sum0);
        row[column + 1] += sign * Vector.Sum(sum1);
        row[column + 2] += sign * Vector.Sum(sum2);
    }

    /// <summary>Points to three runs of numbers, which have the same length in whole SIMD vectors.</summary>
    private readonly ref struct Triple(Span<double> first, Span<double> second, Span<double> third)
    {
        public readonly ref double First = ref MemoryMarshal.GetReference(first);
        public readonly ref double Second = ref MemoryMarshal.GetReference(second);
        public readonly ref double Third = ref MemoryMarshal.GetReference(third);
        public readonly int Length = first.Length;
    }
}

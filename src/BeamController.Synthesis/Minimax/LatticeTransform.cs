using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BeamController.Arrays;
using FftFlat;

namespace BeamController.Synthesis;

/// <summary>
/// Takes sums between a lattice's cells and any list of directions, by a non-uniform FFT. Each term has the phase that
/// its cell adds toward its direction. An instance holds one transform at a time.
/// </summary>
internal sealed class LatticeTransform
{
    private const int PartsPerRun = 2 * SpreadAxis.KernelWidth;

    private readonly SpreadAxis _x;
    private readonly SpreadAxis _y;
    private readonly FastFourierTransform _alongX;
    private readonly FastFourierTransform _alongY;
    private readonly Complex[] _column;

    // Each share along x comes twice, for a sample's real and imaginary part.
    private readonly double[] _pairedShares;

    // This holds one period, row by row, with a margin after each axis so that no direction's samples wrap around.
    private readonly Complex[] _samples;
    private readonly int _stride;

    public LatticeTransform(LatticeAxis x, LatticeAxis y, Direction[] directions)
    {
        _x = new SpreadAxis(x, Array.ConvertAll(directions, direction => direction.U), isSpread: true);
        _y = new SpreadAxis(y, Array.ConvertAll(directions, direction => direction.V), isSpread: y.Count > 1);
        _alongX = new FastFourierTransform(_x.Length);
        _alongY = new FastFourierTransform(_y.Length);
        _column = new Complex[_y.Length];
        _stride = _x.Length + _x.Width;
        _samples = new Complex[_stride * (_y.Length + _y.Width - 1)];

        _pairedShares = new double[2 * _x.Shares.Length];
        for (var i = 0; i < _pairedShares.Length; i++)
            _pairedShares[i] = _x.Shares[i / 2];
    }

    /// <summary>Empties every cell, ready for <see cref="AddToCell"/>.</summary>
    public void Clear() => Array.Clear(_samples);

    public void AddToCell(int x, int y, Complex weight) =>
        _samples[IndexOf(x, y)] += weight * (_x.Correction(x) * _y.Correction(y));

    /// <summary>Writes the sum over the cells toward each direction, which is the array factor.</summary>
    public void ToDirections(Complex[] factors)
    {
        Transform();
        for (var row = 0; row < _samples.Length / _stride; row++)
        {
            for (var column = row < _y.Length ? _x.Length : 0; column < _stride; column++)
                _samples[row * _stride + column] = _samples[WrappedIndex(row, column)];
        }

        for (var k = 0; k < factors.Length; k++)
            factors[k] = Gather(k);
    }

    /// <summary>Sums one value for each direction into every cell, ready for <see cref="AtCell"/>.</summary>
    public void ToCells(Complex[] values)
    {
        Clear();
        for (var k = 0; k < values.Length; k++)
            Spread(k, values[k]);

        for (var row = 0; row < _samples.Length / _stride; row++)
        {
            for (var column = row < _y.Length ? _x.Length : 0; column < _stride; column++)
                _samples[WrappedIndex(row, column)] += _samples[row * _stride + column];
        }

        Transform();
    }

    /// <summary>Returns the sum for a cell, or for the sum or the difference of two cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex AtCell(int x, int y) => _samples[IndexOf(x, y)] * (_x.Correction(x) * _y.Correction(y));

    private int IndexOf(int x, int y) => _y.BinOf(y) * _stride + _x.BinOf(x);

    private int WrappedIndex(int row, int column) => _y.Wrap(row) * _stride + _x.Wrap(column);

    private void Transform()
    {
        for (var row = 0; row < _y.Length; row++)
            _alongX.Forward(_samples.AsSpan(row * _stride, _x.Length));
        if (_y.Length == 1)
            return;

        for (var column = 0; column < _x.Length; column++)
        {
            for (var row = 0; row < _column.Length; row++)
                _column[row] = _samples[row * _stride + column];
            _alongY.Forward(_column);
            for (var row = 0; row < _column.Length; row++)
                _samples[row * _stride + column] = _column[row];
        }
    }

    /// <summary>Returns where a direction's samples start, having checked that the last of them exists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double CornerOf(int direction)
    {
        var first = _y.FirstSamples[direction] * _stride + _x.FirstSamples[direction];
        var patch = _samples.AsSpan(first, (_y.Width - 1) * _stride + _x.Width);
        return ref Unsafe.As<Complex, double>(ref patch[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> SharesAlongX(int direction) =>
        MemoryMarshal.Cast<double, Vector<double>>(_pairedShares.AsSpan(direction * PartsPerRun, PartsPerRun));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Gather(int direction)
    {
        ref var corner = ref CornerOf(direction);
        var alongX = SharesAlongX(direction);
        var alongY = _y.Shares.AsSpan(direction * _y.Width, _y.Width);
        var rowParts = (nuint)(2 * _stride);
        var lanes = Vector<double>.Zero;

        // Two vectors run down the rows together, so that no multiplication waits for another.
        for (var i = 0; i < alongX.Length; i += 2)
        {
            var first = Vector<double>.Zero;
            var second = Vector<double>.Zero;
            var offset = (nuint)(i * Vector<double>.Count);
            foreach (var share in alongY)
            {
                var shares = new Vector<double>(share);
                var next = offset + (nuint)Vector<double>.Count;
                first = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref corner, offset), shares, first);
                second = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref corner, next), shares, second);
                offset += rowParts;
            }

            lanes += first * alongX[i] + second * alongX[i + 1];
        }

        var sum = Complex.Zero;
        for (var lane = 0; lane < Vector<double>.Count; lane += 2)
            sum += new Complex(lanes[lane], lanes[lane + 1]);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int direction, Complex value)
    {
        ref var corner = ref CornerOf(direction);
        var alongX = SharesAlongX(direction);
        var alongY = _y.Shares.AsSpan(direction * _y.Width, _y.Width);
        var rowParts = (nuint)(2 * _stride);
        var isReal = Vector.Equals(Vector<long>.Indices & Vector<long>.One, Vector<long>.Zero);
        var parts = Vector.ConditionalSelect(isReal, Vector.Create(value.Real), Vector.Create(value.Imaginary));
        for (var i = 0; i < alongX.Length; i++)
        {
            var inRow = parts * alongX[i];
            var offset = (nuint)(i * Vector<double>.Count);
            foreach (var share in alongY)
            {
                var before = Vector.LoadUnsafe(ref corner, offset);
                Vector.MultiplyAddEstimate(inRow, new Vector<double>(share), before).StoreUnsafe(ref corner, offset);
                offset += rowParts;
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Rounds r.g to a whole number for every position r and wraps it to a word. It uses portable vectors, and doubles without
/// fused operations, so every processor gives the same words and 16 bits stay exact across thousands of wavelengths.
/// </summary>
internal sealed class PhaseKernel
{
    // Adding 1.5 x 2^52 rounds to a whole number and leaves it, in two's complement, in the low bits.
    private const double RoundingShift = 6755399441055744;

    // A regular array can put every element exactly between two words. All must then go the same way, not as noise has it.
    private const double TieBreak = 1.0 / (1 << 28);

    private readonly Vector<double>[] _x, _y, _z;
    private readonly bool _hasY, _hasZ;

    public PhaseKernel(IReadOnlyList<Vector3D> positionsM)
    {
        var padded = positionsM.Concat(new Vector3D[Vector<ushort>.Count - 1]).ToArray();
        _x = Phasors.ToVectors(padded.Select(r => r.X));
        _y = Phasors.ToVectors(padded.Select(r => r.Y));
        _z = Phasors.ToVectors(padded.Select(r => r.Z));
        _hasY = padded.Any(r => r.Y != 0);
        _hasZ = padded.Any(r => r.Z != 0);
    }

    /// <param name="wordsPerMetre">The gradient of the word along each axis.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Round(Vector3D wordsPerMetre, int bits, Span<Vector<ushort>> words)
    {
        Vector<double> gx = new(wordsPerMetre.X), gy = new(wordsPerMetre.Y), gz = new(wordsPerMetre.Z);
        var mask = new Vector<ushort>((ushort)((1 << bits) - 1));
        for (var i = 0; i < words.Length; i++)
        {
            var low = Vector.Narrow(Rounded(4 * i, gx, gy, gz), Rounded(4 * i + 1, gx, gy, gz));
            var high = Vector.Narrow(Rounded(4 * i + 2, gx, gy, gz), Rounded(4 * i + 3, gx, gy, gz));
            words[i] = Vector.Narrow(low, high) & mask;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<ulong> Rounded(int i, Vector<double> gx, Vector<double> gy, Vector<double> gz)
    {
        var sum = _x[i] * gx + new Vector<double>(TieBreak);
        if (_hasY)
            sum += _y[i] * gy;
        if (_hasZ)
            sum += _z[i] * gz;
        return Vector.AsVectorUInt64(sum + new Vector<double>(RoundingShift));
    }
}

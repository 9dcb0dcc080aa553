using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BeamController.Arrays;

/// <summary>
/// Sine and cosine of angles in turns. In turns the range reduction is one exact rounding, which is most of
/// what a general sine costs. The absolute error is below 1e-12.
/// </summary>
internal static class Phasors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Sin, Vector<double> Cos) SinCosTurns(Vector<double> turns)
    {
        // Taylor series of the half angle, which lies within a quarter turn, and then the double-angle formulas.
        var x = (turns - Vector.Round(turns)) * Math.PI;
        var xx = x * x;

        var sin = Horner(Vector.Create(1 / 355687428096000.0), xx, -1 / 1307674368000.0);
        sin = Horner(Horner(Horner(sin, xx, 1 / 6227020800.0), xx, -1 / 39916800.0), xx, 1 / 362880.0);
        sin = x * Horner(Horner(Horner(Horner(sin, xx, -1 / 5040.0), xx, 1 / 120.0), xx, -1 / 6.0), xx, 1);

        var cos = Horner(Vector.Create(-1 / 6402373705728000.0), xx, 1 / 20922789888000.0);
        cos = Horner(Horner(Horner(Horner(cos, xx, -1 / 87178291200.0), xx, 1 / 479001600.0), xx, -1 / 3628800.0), xx, 1 / 40320.0);
        cos = Horner(Horner(Horner(Horner(cos, xx, -1 / 720.0), xx, 1 / 24.0), xx, -1 / 2.0), xx, 1);

        var twiceSin = sin + sin;
        return (twiceSin * cos, Vector.MultiplyAddEstimate(-twiceSin, sin, Vector<double>.One));
    }

    /// <summary>Copies values into whole vectors, with zeros after the last.</summary>
    public static Vector<double>[] ToVectors(IEnumerable<double> values)
    {
        var scalars = values.ToArray();
        var vectors = new Vector<double>[(scalars.Length + Vector<double>.Count - 1) / Vector<double>.Count];
        scalars.CopyTo(MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan()));
        return vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> sum, Vector<double> xx, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, xx, Vector.Create(coefficient));
}

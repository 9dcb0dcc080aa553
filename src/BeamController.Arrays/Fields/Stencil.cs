using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace BeamController.Arrays;

/// <summary>
/// Gives the weights of Lagrange interpolation between evenly spaced samples. At four samples per lobe it is right to
/// 4e-8 of the sum of the amplitudes at worst, and mostly far better.
/// </summary>
internal static class Stencil
{
    /// <summary>The number of samples from which a value is interpolated.</summary>
    public const int Taps = 16;

    /// <summary>How many samples an axis needs beyond the last place at which it is read.</summary>
    public const int SpareSamples = Taps / 2 + 1;

    // A place that is within this many steps of a sample takes that sample alone.
    private const double OnSample = 1e-10;

    private static readonly Vector<double>[] Offsets = Phasors.ToVectors(
        Enumerable.Range(0, Taps).Select(tap => (double)tap)
    );

    // The barycentric form needs only these alternating binomial coefficients.
    private static readonly Vector<double>[] Barycentric = Phasors.ToVectors(
        Enumerable.Range(0, Taps).Select(tap => double.CosPi(tap) * SpecialFunctions.Binomial(Taps - 1, tap))
    );

    /// <summary>Returns whether a place, counted in steps, needs no interpolation.</summary>
    private static bool IsOnSample(double place) => Math.Abs(place - Math.Round(place)) < OnSample;

    /// <summary>Finds the samples around a place, and their weights.</summary>
    /// <param name="place">The place, counted in steps from the first sample.</param>
    /// <param name="weights">Room for <see cref="Taps"/> weights.</param>
    /// <returns>The first sample, and the number of samples, which is 1 or <see cref="Taps"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int First, int Count) At(double place, Span<double> weights)
    {
        if (IsOnSample(place))
        {
            weights[0] = 1;
            return ((int)Math.Round(place), 1);
        }

        var first = (int)Math.Floor(place) - (Taps / 2 - 1);
        var fromFirst = new Vector<double>(place - first);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(weights);
        var sum = Vector<double>.Zero;
        for (var i = 0; i < vectors.Length; i++)
        {
            vectors[i] = Barycentric[i] / (fromFirst - Offsets[i]);
            sum += vectors[i];
        }

        var scale = 1 / Vector.Sum(sum);
        foreach (ref var vector in vectors)
            vector *= scale;
        return (first, Taps);
    }
}

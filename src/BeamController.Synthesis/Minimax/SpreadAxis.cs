using System.Numerics;

namespace BeamController.Synthesis;

/// <summary>Spreads one cosine of each direction over the neighbouring samples of a lattice's FFT.</summary>
/// <remarks>
/// The kernel is the exponential of a semicircle, as in <see cref="Arrays.TransformAxis"/>. Here it is wide enough to
/// be right to the last digits, since the solver's normal equations lose most of them.
/// </remarks>
internal sealed class SpreadAxis
{
    public const int KernelWidth = 16;

    private const double KernelSteepness = 2.3 * KernelWidth;

    // The sums and differences of two cells span twice the lattice, and the kernel needs twice that again.
    private const int SamplesPerCell = 4;

    // The kernel falls smoothly to nothing, so the trapezoidal rule gives its spectrum in full at this density.
    private const int QuadratureNodesPerSample = 4;

    private readonly double[] _corrections;

    /// <param name="cosines">Each direction's cosine along this axis.</param>
    /// <param name="isSpread">False for an axis with one cell, along which the field does not vary.</param>
    public SpreadAxis(LatticeAxis lattice, double[] cosines, bool isSpread)
    {
        Reach = lattice.Count;
        Width = isSpread ? KernelWidth : 1;
        Length = isSpread ? (int)BitOperations.RoundUpToPowerOf2((uint)(SamplesPerCell * lattice.Count)) : 1;
        _corrections = [.. Enumerable.Range(0, Reach + 1).Select(cell => isSpread ? 1 / KernelSpectrum(cell) : 1)];

        FirstSamples = new int[cosines.Length];
        Shares = new double[cosines.Length * Width];
        for (var k = 0; k < cosines.Length; k++)
        {
            var place = Length * lattice.Spacing * cosines[k];
            var first = (int)Math.Ceiling(place - Width / 2.0);
            FirstSamples[k] = Wrap(first);
            for (var i = 0; i < Width; i++)
                Shares[k * Width + i] = isSpread ? Kernel(first + i - place) : 1;
        }
    }

    /// <summary>Gets the length of the FFT, which covers one period of the array factor.</summary>
    public int Length { get; }

    /// <summary>Gets the number of samples over which a direction is spread.</summary>
    public int Width { get; }

    /// <summary>Gets how far from the middle a sum or a difference of two cells can lie.</summary>
    public int Reach { get; }

    /// <summary>Gets each direction's first sample. Those that follow it may run past the period's end.</summary>
    public int[] FirstSamples { get; }

    /// <summary>Gets each direction's share in each of its samples.</summary>
    public double[] Shares { get; }

    /// <summary>Returns the sample within the period that equals any other.</summary>
    public int Wrap(int sample) => sample & (Length - 1);

    /// <summary>Returns a cell's bin. The phase of a forward FFT falls, so the bins run against the cells.</summary>
    public int BinOf(int cell) => Wrap(-cell);

    /// <summary>Returns the factor that undoes the spreading for a cell.</summary>
    public double Correction(int cell) => _corrections[Math.Abs(cell)];

    private static double Kernel(double samples)
    {
        // This form of sqrt(1 - x^2) - 1 keeps its digits near the middle.
        var across = 2 * samples / KernelWidth;
        var square = across * across;
        return Math.Exp(-KernelSteepness * square / (1 + Math.Sqrt(Math.Max(0, 1 - square))));
    }

    private double KernelSpectrum(int cell)
    {
        var sum = Kernel(0);
        for (var node = 1; node <= QuadratureNodesPerSample * KernelWidth / 2; node++)
        {
            var samples = (double)node / QuadratureNodesPerSample;
            sum += 2 * Kernel(samples) * double.CosPi(2 * samples * cell / Length);
        }

        return sum / QuadratureNodesPerSample;
    }
}

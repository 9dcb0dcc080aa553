using System.Numerics;
using MathNet.Numerics.Integration;

namespace BeamController.Arrays;

/// <summary>
/// Puts one coordinate of the elements onto the cells of an FFT, and tells which of its bins holds which direction
/// cosine. Elements on a lattice each fall on one cell, which is exact. Others are spread over several.
/// </summary>
/// <remarks>
/// The spreading kernel is that of Barnett, Magland and af Klinteberg, "A parallel non-uniform fast Fourier transform
/// library based on an 'exponential of semicircle' kernel". It is right to about a hundred-millionth of the peak.
/// </remarks>
internal sealed class TransformAxis
{
    private const int KernelCells = 9;
    private const double KernelSteepness = 2.3 * KernelCells;
    private const int KernelQuadratureOrder = 32;

    // The kernel needs an FFT that is this many times as long as the samples that are kept.
    private const int Oversampling = 2;

    // With fewer, the spread elements would not fit into the length of the FFT.
    private const double FewestSamplesPerLobe = 2;

    // Positions within this many wavelengths of each other are the same.
    private const double SamePosition = 1e-7;

    // This keeps a length within an integer. Anything near it is refused for its size.
    private const double LongestLength = 1 << 29;

    private readonly double[] _positions;
    private readonly double _origin;
    private readonly double _cellWidth;
    private readonly int _samplesEachSide;

    /// <param name="positions">The elements' coordinate, in wavelengths.</param>
    /// <param name="samplesPerLobe">The least number of samples across the reciprocal of the aperture.</param>
    /// <param name="reach">The samples cover at least the cosines from minus this to plus this.</param>
    /// <param name="spareSamples">How many more samples there are beyond the reach, on each side.</param>
    /// <param name="halfRoom">
    /// If given, the positions lie within this of zero, and the samples are the same wherever they lie.
    /// </param>
    public TransformAxis(
        double[] positions,
        double samplesPerLobe,
        double reach,
        int spareSamples = 0,
        double? halfRoom = null
    )
    {
        _positions = positions;
        _origin = -halfRoom ?? positions.Min();
        var span = (halfRoom ?? positions.Max()) - _origin;
        if (span < SamePosition)
        {
            _cellWidth = 1;
            Length = 1;
            Cells = 1;
            return;
        }

        var widestStep = 1 / (Math.Max(samplesPerLobe, FewestSamplesPerLobe) * Math.Max(span, 1));
        var spreadLength = PowerOfTwoFrom(Oversampling * (2 * (reach / widestStep + spareSamples) + KernelCells));
        if (halfRoom is null && LatticeSpacing(positions) is { } spacing && 1 / (widestStep * spacing) <= spreadLength)
        {
            _cellWidth = spacing;
            Cells = (int)Math.Round(span / spacing) + 1;
            Length = PowerOfTwoFrom(Math.Max(Cells, 1 / (widestStep * spacing)));
            Step = 1 / (Length * spacing);
        }
        else
        {
            Step = widestStep;
            Length = spreadLength;
            _cellWidth = 1 / (Length * Step);
            _origin -= KernelCells * _cellWidth / 2;
            CellsPerElement = KernelCells;
            Cells = (int)Math.Min(LongestLength, span / _cellWidth) + KernelCells + 1;
        }

        _samplesEachSide = (int)Math.Min(LongestLength, Math.Ceiling(reach / Step) + spareSamples);
    }

    /// <summary>Gets the length of the FFT.</summary>
    public int Length { get; }

    /// <summary>Gets how many cells, from the first on, hold any of the elements.</summary>
    public int Cells { get; }

    public int CellsPerElement { get; } = 1;

    /// <summary>Gets the difference of cosines between two samples. It is zero where there is only one.</summary>
    public double Step { get; }

    public int Samples => 2 * _samplesEachSide + 1;

    /// <summary>Returns where a cosine lies among the samples, counted from the first.</summary>
    public double PlaceOf(double cosine) => Step == 0 ? 0 : cosine / Step + _samplesEachSide;

    public double CosineAt(int sample) => (sample - _samplesEachSide) * Step;

    /// <summary>Returns the bin of a forward FFT in which the cells' phases rise with a sample's cosine.</summary>
    public int RisingBin(int sample) => (_samplesEachSide - sample) & (Length - 1);

    /// <summary>Returns the bin in which they fall with it.</summary>
    public int FallingBin(int sample) => (sample - _samplesEachSide) & (Length - 1);

    /// <summary>Returns each element's first cell, and its share in that cell and in each that follows.</summary>
    public (int[] FirstCells, double[] Shares) Spread()
    {
        var firstCells = new int[_positions.Length];
        var shares = new double[_positions.Length * CellsPerElement];
        for (var element = 0; element < _positions.Length; element++)
        {
            var place = (_positions[element] - _origin) / _cellWidth;
            firstCells[element] = Math.Max(0, (int)Math.Ceiling(place - CellsPerElement / 2.0));
            var ofElement = shares.AsSpan(element * CellsPerElement, CellsPerElement);
            for (var i = 0; i < ofElement.Length; i++)
                ofElement[i] = CellsPerElement == 1 ? 1 : Kernel(firstCells[element] + i - place);
        }

        return (firstCells, shares);
    }

    /// <summary>Returns each sample's factor, which refers its phase to the origin and undoes the spreading.</summary>
    public Complex[] Corrections()
    {
        var rule = new GaussLegendreRule(-KernelCells / 2.0, KernelCells / 2.0, KernelQuadratureOrder);
        var nodes = rule.Abscissas;
        double[] masses = [.. rule.Weights.Zip(nodes, (weight, cells) => weight * Kernel(cells))];
        double KernelSpectrum(double turnsPerCell)
        {
            var sum = 0.0;
            for (var node = 0; node < nodes.Length; node++)
                sum += masses[node] * double.CosPi(2 * turnsPerCell * nodes[node]);
            return sum;
        }

        var corrections = new Complex[Samples];
        for (var sample = 0; sample < Samples; sample++)
        {
            var cosine = CosineAt(sample);
            var gain = CellsPerElement == 1 ? 1 : KernelSpectrum(cosine * _cellWidth);
            corrections[sample] = Complex.FromPolarCoordinates(1 / gain, Math.Tau * _origin * cosine);
        }

        return corrections;
    }

    private static int PowerOfTwoFrom(double least) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(Math.Min(least, LongestLength)));

    private static double Kernel(double cells)
    {
        var across = 2 * cells / KernelCells;
        return Math.Exp(KernelSteepness * (Math.Sqrt(Math.Max(0, 1 - across * across)) - 1));
    }

    /// <summary>Returns the least gap, if every position is a whole number of those from the first.</summary>
    private static double? LatticeSpacing(double[] positions)
    {
        double[] sorted = [.. positions.Order()];
        var span = sorted[^1] - sorted[0];
        var gaps = sorted.Zip(sorted.Skip(1), (lower, upper) => upper - lower);
        var leastGap = gaps.Where(gap => gap >= SamePosition).DefaultIfEmpty(span).Min();
        var spacing = span / Math.Round(span / leastGap);
        bool IsOnLattice(double position) => Math.Abs(Math.IEEERemainder(position - sorted[0], spacing)) < SamePosition;
        return Array.TrueForAll(sorted, IsOnLattice) ? spacing : null;
    }
}

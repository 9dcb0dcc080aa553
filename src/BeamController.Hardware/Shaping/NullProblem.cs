using System.Numerics;
using System.Runtime.InteropServices;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Holds what the steps of a null search hand to each other: every port's setting, and what it adds to the field in
/// each direction that matters. It is made once and filled for each beam.
/// </summary>
/// <remarks>Each array of numbers has one for every port, and zeros after those to fill a vector.</remarks>
internal sealed class NullProblem
{
    // The work of one Gauss-Newton step, as the ports times the square of the rows, is held to this.
    private const double MostStepTerms = 1 << 23;
    private const int MostRowsOfAnyArray = 96;

    private readonly SplitVector[] _rows;

    public NullProblem(int ports)
    {
        Ports = ports;
        var affordableRows = (int)Math.Min(Math.Min(MostRowsOfAnyArray, 2 * ports), Math.Sqrt(MostStepTerms / ports));

        // There is always room for the narrow nulls, and for that of a difference beam.
        _rows = new SplitVector[Math.Max(BeamShape.MostNulls + 1, affordableRows)];
        for (var row = 0; row < _rows.Length; row++)
            _rows[row] = new SplitVector(ports);
        Signal = new SplitVector(ports);
        Turns = NewNumbers();
        Gains = NewNumbers();
        Amplitudes = NewNumbers();
    }

    public int Ports { get; }

    public int MostRows => _rows.Length;

    /// <summary>Gets or sets how many directions are to be nulled.</summary>
    public int RowCount { get; set; }

    /// <summary>Gets, for each of those directions, what each port adds to the field there.</summary>
    public ReadOnlySpan<SplitVector> Rows => _rows.AsSpan(0, RowCount);

    /// <summary>
    /// Gets what each port adds to the wanted signal, whose sum is to be real and as large as it can be.
    /// </summary>
    public SplitVector Signal { get; }

    /// <summary>Gets the phase that each shifter would have, if it had every phase.</summary>
    public double[] Turns { get; }

    /// <summary>
    /// Gets the amplitude that each gain control would have. It is zero where that is not to be changed.
    /// </summary>
    public double[] Gains { get; }

    /// <summary>Gets the size of each port's weight at the start.</summary>
    public double[] Amplitudes { get; }

    /// <summary>Gets or sets the sum of those sizes over the ports that carry the signal.</summary>
    public double IdealSignal { get; set; }

    public static Span<Vector<double>> Vectors(double[] numbers) =>
        MemoryMarshal.Cast<double, Vector<double>>(numbers.AsSpan());

    public double[] NewNumbers() => new double[Phasors.VectorsFor(Ports) * Vector<double>.Count];
}

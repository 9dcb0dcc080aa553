using System.Numerics;
using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>Keeps every driven port's field toward every direction, which serves any layout and any elements.</summary>
internal sealed class DenseFieldMap : IFieldMap
{
    // The quadratic form is built from this many directions at a time, so that it needs no second copy of the matrix.
    private const int DirectionsPerBatch = 124;

    // A large matrix is cut into a fixed number of slices, so that no sum depends on the number of cores.
    private const int SlicesOfLargeMatrix = 8;
    private const long MostEntriesOnOneCore = 500_000;

    private readonly int _ports;
    private readonly int _slices;
    private readonly SplitVector[] _rows;
    private readonly double[][] _batch;

    public DenseFieldMap(PortFields fields, int[] drivenPorts, Direction[] directions)
    {
        _ports = drivenPorts.Length;
        _slices = (long)_ports * directions.Length > MostEntriesOnOneCore ? SlicesOfLargeMatrix : 1;
        _rows = [.. directions.Select(direction => Select(fields.Toward(direction), drivenPorts))];

        // The last entry of a row belongs to the ceiling, and stays zero.
        _batch = [.. Enumerable.Range(0, 2 * DirectionsPerBatch).Select(_ => new double[2 * _ports + 1])];
    }

    public void Forward(ReadOnlySpan<Complex> weights, Complex[] fields)
    {
        var split = SplitVector.From(weights.ToArray());
        void MultiplySlice(int slice)
        {
            for (var k = StartOf(slice); k < StartOf(slice + 1); k++)
                fields[k] = _rows[k].Dot(split);
        }

        ForEachSlice(MultiplySlice);
    }

    public void AddAdjoint(Complex[] fields, Span<Complex> weights)
    {
        var sums = new SplitVector[_slices];
        void SumSlice(int slice)
        {
            sums[slice] = new SplitVector(_ports);
            for (var k = StartOf(slice); k < StartOf(slice + 1); k++)
                sums[slice].Add(fields[k], _rows[k], conjugated: true);
        }

        ForEachSlice(SumSlice);
        foreach (var sum in sums)
        {
            for (var port = 0; port < _ports; port++)
                weights[port] += sum[port];
        }
    }

    public void AddQuadraticForm(SymmetricMatrix matrix, double[] sizes, Complex[] tilts)
    {
        for (var first = 0; first < _rows.Length; first += DirectionsPerBatch)
        {
            var count = Math.Min(DirectionsPerBatch, _rows.Length - first);
            for (var i = 0; i < count; i++)
                WriteAxes(_rows[first + i], sizes[first + i], tilts[first + i], _batch[2 * i], _batch[2 * i + 1]);
            matrix.AddOuterProducts(new ArraySegment<double[]>(_batch, 0, 2 * count));
        }
    }

    public double[] LargestByDirection(double[] portScales)
    {
        var largest = new double[_rows.Length];
        for (var k = 0; k < _rows.Length; k++)
        {
            for (var port = 0; port < _ports; port++)
                largest[k] = double.MaxNative(largest[k], portScales[port] * LargerPart(_rows[k][port]));
        }

        return largest;
    }

    public double[] LargestByPort(ReadOnlySpan<double> directionScales)
    {
        var largest = new double[_ports];
        for (var k = 0; k < _rows.Length; k++)
        {
            for (var port = 0; port < _ports; port++)
                largest[port] = double.MaxNative(largest[port], directionScales[k] * LargerPart(_rows[k][port]));
        }

        return largest;
    }

    private static double LargerPart(Complex value) =>
        double.MaxNative(Math.Abs(value.Real), Math.Abs(value.Imaginary));

    private static SplitVector Select(SplitVector row, int[] ports) =>
        ports.Length == row.Count ? row : SplitVector.From([.. ports.Select(port => row[port])]);

    /// <summary>
    /// Writes the two rows whose outer products make up one direction's form. They are the field's parts along the tilt
    /// and across it.
    /// </summary>
    private static void WriteAxes(SplitVector row, double size, Complex tilt, double[] along, double[] across)
    {
        var turn = tilt == Complex.Zero ? Complex.One : tilt.Conjugate() / tilt.Magnitude;
        var alongScale = Math.Sqrt(size * (1 + 2 * tilt.MagnitudeSquared()));
        var acrossScale = Math.Sqrt(size);
        for (var port = 0; port < row.Count; port++)
        {
            var field = turn * row[port];
            along[2 * port] = alongScale * field.Real;
            along[2 * port + 1] = -alongScale * field.Imaginary;
            across[2 * port] = acrossScale * field.Imaginary;
            across[2 * port + 1] = acrossScale * field.Real;
        }
    }

    private int StartOf(int slice) => _rows.Length * slice / _slices;

    private void ForEachSlice(Action<int> step)
    {
        if (_slices == 1)
            step(0);
        else
            Work.ForEach(_slices, isLarge: true, step);
    }
}

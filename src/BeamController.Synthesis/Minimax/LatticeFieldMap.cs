using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// Gives the field of like elements on a lattice by FFT, without a matrix. The ports that have the same place on their
/// elements share a pattern, and each such group is transformed by itself.
/// </summary>
internal sealed class LatticeFieldMap : IFieldMap
{
    private readonly int[] _cellsX;
    private readonly int[] _cellsY;
    private readonly PortGroup[] _groups;
    private readonly LatticeTransform _transform;
    private readonly Complex[] _values;

    public LatticeFieldMap(MinimaxProblem problem, int[] drivenPorts, PortLattice lattice, Direction[] directions)
    {
        _cellsX = lattice.X.Cells;
        _cellsY = lattice.Y.Cells;
        _transform = new LatticeTransform(lattice.X, lattice.Y, directions);
        _values = new Complex[directions.Length];

        var element = problem.Array.Element;
        PortGroup ToGroup(IGrouping<int, int> ports)
        {
            var pattern = Array.ConvertAll(directions, at => element.Field(ports.Key, at, problem.FrequencyHz));
            return new PortGroup([.. ports], pattern);
        }

        var indices = Enumerable.Range(0, drivenPorts.Length);
        _groups = [.. indices.GroupBy(index => drivenPorts[index] % element.PortsPerElement).Select(ToGroup)];
    }

    public void Forward(ReadOnlySpan<Complex> weights, Complex[] fields)
    {
        Array.Clear(fields);
        foreach (var (ports, pattern) in _groups)
        {
            _transform.Clear();
            foreach (var port in ports)
                _transform.AddToCell(_cellsX[port], _cellsY[port], weights[port]);
            _transform.ToDirections(_values);
            for (var k = 0; k < fields.Length; k++)
                fields[k] += pattern[k] * _values[k];
        }
    }

    public void AddAdjoint(Complex[] fields, Span<Complex> weights)
    {
        foreach (var (ports, pattern) in _groups)
        {
            for (var k = 0; k < fields.Length; k++)
                _values[k] = pattern[k] * fields[k].Conjugate();
            _transform.ToCells(_values);
            foreach (var port in ports)
                weights[port] += _transform.AtCell(_cellsX[port], _cellsY[port]).Conjugate();
        }
    }

    /// <remarks>
    /// A direction's form is a (1 + |q|^2) |f|^2 + Re(a conj(q)^2 f^2). Between two ports, the first term depends only
    /// on the difference of their cells, and the second only on the sum. So the matrix is Toeplitz plus Hankel.
    /// </remarks>
    public void AddQuadraticForm(SymmetricMatrix matrix, double[] sizes, Complex[] tilts)
    {
        foreach (var rows in _groups)
        {
            foreach (var columns in _groups)
            {
                for (var k = 0; k < _values.Length; k++)
                {
                    var weight = sizes[k] * (1 + tilts[k].MagnitudeSquared());
                    _values[k] = weight * rows.Pattern[k].Conjugate() * columns.Pattern[k];
                }

                _transform.ToCells(_values);
                AddToeplitz(matrix, rows.Ports, columns.Ports);

                for (var k = 0; k < _values.Length; k++)
                {
                    var weight = sizes[k] * (tilts[k] * tilts[k]).Conjugate();
                    _values[k] = weight * rows.Pattern[k] * columns.Pattern[k];
                }

                _transform.ToCells(_values);
                AddHankel(matrix, rows.Ports, columns.Ports);
            }
        }
    }

    public double[] LargestByDirection(double[] portScales)
    {
        var largest = new double[_values.Length];
        foreach (var (ports, pattern) in _groups)
        {
            var scale = ports.Max(port => portScales[port]);
            for (var k = 0; k < largest.Length; k++)
                largest[k] = Math.Max(largest[k], scale * pattern[k].Magnitude);
        }

        return largest;
    }

    public double[] LargestByPort(ReadOnlySpan<double> directionScales)
    {
        var largest = new double[_cellsX.Length];
        foreach (var (ports, pattern) in _groups)
        {
            var size = 0.0;
            for (var k = 0; k < pattern.Length; k++)
                size = Math.Max(size, directionScales[k] * pattern[k].Magnitude);
            foreach (var port in ports)
                largest[port] = size;
        }

        return largest;
    }

    /// <summary>Adds the real form of conj(w_a) w_b times the transform at b - a, within the lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToeplitz(SymmetricMatrix matrix, int[] rowPorts, int[] columnPorts)
    {
        foreach (var a in rowPorts)
        {
            var realRow = matrix.LowerRow(2 * a);
            var imaginaryRow = matrix.LowerRow(2 * a + 1);
            for (var i = 0; i < columnPorts.Length && columnPorts[i] <= a; i++)
            {
                var b = columnPorts[i];
                var sum = _transform.AtCell(_cellsX[b] - _cellsX[a], _cellsY[b] - _cellsY[a]);
                realRow[2 * b] += sum.Real;
                imaginaryRow[2 * b] += sum.Imaginary;
                imaginaryRow[2 * b + 1] += sum.Real;
                if (b < a)
                    realRow[2 * b + 1] -= sum.Imaginary;
            }
        }
    }

    /// <summary>Adds the real form of w_a w_b times the transform at a + b, within the lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddHankel(SymmetricMatrix matrix, int[] rowPorts, int[] columnPorts)
    {
        foreach (var a in rowPorts)
        {
            var realRow = matrix.LowerRow(2 * a);
            var imaginaryRow = matrix.LowerRow(2 * a + 1);
            for (var i = 0; i < columnPorts.Length && columnPorts[i] <= a; i++)
            {
                var b = columnPorts[i];
                var sum = _transform.AtCell(_cellsX[b] + _cellsX[a], _cellsY[b] + _cellsY[a]);
                realRow[2 * b] += sum.Real;
                imaginaryRow[2 * b] -= sum.Imaginary;
                imaginaryRow[2 * b + 1] -= sum.Real;
                if (b < a)
                    realRow[2 * b + 1] -= sum.Imaginary;
            }
        }
    }

    /// <summary>Holds the ports that share a pattern.</summary>
    /// <param name="Ports">Their rising indices among the driven ports.</param>
    /// <param name="Pattern">Their field toward each direction, without the phase that a position adds.</param>
    private sealed record PortGroup(int[] Ports, Complex[] Pattern);
}

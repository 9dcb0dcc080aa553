using System.Numerics;
using System.Runtime.InteropServices;

namespace BeamController.Synthesis;

/// <summary>
/// Holds one cone for each bound on the field. A cone's rows are the bound, and the field's real and imaginary part.
/// The variables are each driven port's real and imaginary part, and last the ceiling.
/// </summary>
/// <param name="map">Gives the field toward the bounds' directions, in their order.</param>
internal sealed class FieldCones(FieldBound[] bounds, IFieldMap map) : IConeBlock
{
    private const int RowsPerCone = 3;

    private readonly Complex[] _fields = new Complex[bounds.Length];
    private readonly double[] _sizes = new double[bounds.Length];

    public IReadOnlyList<int> ConeSizes { get; } = [.. bounds.Select(_ => RowsPerCone)];

    public IReadOnlyList<double> Constants { get; } = [.. bounds.SelectMany(bound => new[] { bound.Constant, 0, 0 })];

    public void Multiply(ReadOnlySpan<double> x, Span<double> rows)
    {
        map.Forward(MemoryMarshal.Cast<double, Complex>(x[..^1]), _fields);
        for (var k = 0; k < bounds.Length; k++)
        {
            var cone = rows.Slice(RowsPerCone * k, RowsPerCone);
            cone[0] = bounds[k].CeilingShare * x[^1];
            cone[1] = _fields[k].Real;
            cone[2] = _fields[k].Imaginary;
        }
    }

    public void AddTransposedProduct(ReadOnlySpan<double> rows, Span<double> x)
    {
        var ceiling = 0.0;
        for (var k = 0; k < bounds.Length; k++)
        {
            var cone = rows.Slice(RowsPerCone * k, RowsPerCone);
            ceiling += bounds[k].CeilingShare * cone[0];
            _fields[k] = new Complex(cone[1], cone[2]);
        }

        x[^1] += ceiling;
        map.AddAdjoint(_fields, MemoryMarshal.Cast<double, Complex>(x[..^1]));
    }

    public void AddToNormal(SymmetricMatrix normal, ReadOnlySpan<double> w, ReadOnlySpan<double> factors)
    {
        // Among the weights, only the tails of the cones count.
        for (var k = 0; k < bounds.Length; k++)
        {
            _sizes[k] = factors[k] * factors[k];
            _fields[k] = new Complex(w[RowsPerCone * k + 1], w[RowsPerCone * k + 2]);
        }

        map.AddQuadraticForm(normal, _sizes, _fields);

        // The ceiling's row is the transposed product with the first column of each cone's Q.
        var ceilingRow = normal.LowerRow(normal.Size - 1);
        for (var k = 0; k < bounds.Length; k++)
        {
            var axial = w[RowsPerCone * k];
            var share = bounds[k].CeilingShare;
            ceilingRow[^1] += _sizes[k] * share * share * (2 * axial * axial - 1);
            _fields[k] *= -2 * _sizes[k] * share * axial;
        }

        map.AddAdjoint(_fields, MemoryMarshal.Cast<double, Complex>(ceilingRow[..^1]));
    }

    public void MeasureCones(ReadOnlySpan<double> columnScales, Span<double> largest)
    {
        var portScales = new double[columnScales.Length / 2];
        for (var port = 0; port < portScales.Length; port++)
            portScales[port] = Math.Max(columnScales[2 * port], columnScales[2 * port + 1]);

        var inField = map.LargestByDirection(portScales);
        for (var k = 0; k < bounds.Length; k++)
            largest[k] = Math.Max(inField[k], bounds[k].CeilingShare * columnScales[^1]);
    }

    public void MeasureColumns(ReadOnlySpan<double> coneScales, Span<double> largest)
    {
        var byPort = map.LargestByPort(coneScales);
        for (var column = 0; column < largest.Length - 1; column++)
            largest[column] = Math.Max(largest[column], byPort[column / 2]);
        for (var k = 0; k < bounds.Length; k++)
            largest[^1] = Math.Max(largest[^1], bounds[k].CeilingShare * coneScales[k]);
    }
}

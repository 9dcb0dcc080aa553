using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Holds the matrix A from the weights to the field on a grid at one frequency, and the Cholesky factor of I + A* Q A,
/// where Q has the samples' weights on its diagonal. Beams on the same grid share both.
/// </summary>
internal sealed class SampledGrid
{
    private readonly NormalEquations _system;

    public SampledGrid(PortFields fields, IEnumerable<MaskSheet> sheets, CancellationToken cancellation)
    {
        var samples = sheets.SelectMany(sheet => sheet.Samples).ToArray();
        Rows = [.. samples.Select(sample => fields.Toward(sample.Point.Direction))];

        double[] rootWeights = [.. samples.Select(sample => Math.Sqrt(sample.Weight))];
        _system = new NormalEquations(Rows, rootWeights, ridge: 1, cancellation);
    }

    /// <summary>Gets the rows of A, which are the ports' fields toward each sample.</summary>
    public SplitVector[] Rows { get; }

    /// <summary>Multiplies a vector by (I + A* Q A)^-1, in place.</summary>
    public void Solve(SplitVector rightSide) => _system.Solve(rightSide);
}

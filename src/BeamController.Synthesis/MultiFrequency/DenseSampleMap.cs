using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Keeps a row for every sample, which suits any array and is the quickest way for a small one.</summary>
/// <param name="grid">The factored grid whose samples come first, or null where nothing is to be solved.</param>
internal sealed class DenseSampleMap(PortFields portFields, SampledGrid? grid) : ISampleMap
{
    /// <summary>Gets the ports' fields toward each sample.</summary>
    public List<SplitVector> Rows { get; } = [];

    public void Add(Direction direction)
    {
        var isOnGrid = grid is not null && Rows.Count < grid.Rows.Length;
        Rows.Add(isOnGrid ? grid!.Rows[Rows.Count] : portFields.Toward(direction));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(SplitVector weights, Span<Complex> fields)
    {
        for (var sample = 0; sample < fields.Length; sample++)
            fields[sample] = Rows[sample].Dot(weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAdjoint(ReadOnlySpan<Complex> values, SplitVector sum)
    {
        for (var sample = 0; sample < values.Length; sample++)
        {
            if (values[sample] != Complex.Zero)
                sum.Add(values[sample], Rows[sample], conjugated: true);
        }
    }

    public void Solve(SplitVector rightSide) => grid!.Solve(rightSide);
}

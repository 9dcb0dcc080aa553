using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Stands for the matrix A from the ports' weights to the field at one set's samples. One thread uses it at a time.
/// </summary>
internal interface ISampleMap
{
    /// <summary>Adds a sample after the last.</summary>
    void Add(Direction direction);

    /// <summary>Fills in the field at every sample.</summary>
    void Apply(SplitVector weights, Span<Complex> fields);

    /// <summary>Adds A* times a value for each sample, most of which may be zero, to a sum.</summary>
    void AddAdjoint(ReadOnlySpan<Complex> values, SplitVector sum);

    /// <summary>
    /// Multiplies a vector by (I + A* Q A)^-1 in place, where Q has the grid's weights on its diagonal.
    /// </summary>
    void Solve(SplitVector rightSide);
}

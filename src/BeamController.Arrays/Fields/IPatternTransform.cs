using System.Numerics;

namespace BeamController.Arrays;

/// <summary>Turns weights into the array factor at a fixed set of directions. One thread uses it at a time.</summary>
internal interface IPatternTransform
{
    int Samples { get; }

    /// <summary>Returns whether a sample is a real direction, and not one beyond the unit circle.</summary>
    bool IsVisible(int sample);

    /// <summary>Fills in the array factor at every sample.</summary>
    void Forward(ReadOnlySpan<Complex> weights, Span<Complex> fields);

    /// <summary>
    /// Applies the conjugate transpose, which turns a cost's slopes at the samples into the weights'.
    /// </summary>
    void Adjoint(ReadOnlySpan<Complex> fields, Span<Complex> weights);
}

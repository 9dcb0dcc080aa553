using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Transforms weights into the array factor on a grid that is fine enough to be interpolated.</summary>
internal interface IFieldGrid
{
    int Cells { get; }

    /// <summary>Returns where a direction lies on the grid, and the phase that the grid leaves out there.</summary>
    (GridPlace Place, Complex Phasor) Locate(Direction direction);

    void Forward(ReadOnlySpan<Complex> weights, Span<Complex> cells);

    /// <summary>Applies the conjugate transpose. It may overwrite the cells.</summary>
    void Adjoint(Span<Complex> cells, Span<Complex> weights);
}

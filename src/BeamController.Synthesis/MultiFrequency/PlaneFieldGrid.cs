using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Gives a plane array's factor over u and v.</summary>
internal sealed class PlaneFieldGrid(GridPlan plan) : IFieldGrid
{
    private readonly PlanarTransform _transform = new(plan.U, plan.V);

    public int Cells => _transform.Samples;

    public (GridPlace Place, Complex Phasor) Locate(Direction direction) =>
        (plan.PlaceOf(direction.Unit), plan.CentrePhasor(direction.Unit));

    public void Forward(ReadOnlySpan<Complex> weights, Span<Complex> cells) => _transform.Forward(weights, cells);

    public void Adjoint(Span<Complex> cells, Span<Complex> weights) => _transform.Adjoint(cells, weights);
}

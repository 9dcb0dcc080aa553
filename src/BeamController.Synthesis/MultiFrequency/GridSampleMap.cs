using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Reaches the samples through a transform's grid, so that memory and time grow only about as the array does. The
/// system is solved by conjugate gradients, which need no matrix.
/// </summary>
internal sealed class GridSampleMap : ISampleMap
{
    // The solution is only the direction of one step, which the next step corrects.
    private const double EnoughResidualShare = 0.03;
    private const int MostGradientSteps = 40;

    private readonly IFieldGrid _grid;
    private readonly AntennaArray _array;
    private readonly double _frequencyHz;
    private readonly List<(GridPlace Place, Complex Factor)> _samples = [];
    private readonly int[] _portsOff;
    private readonly Complex[] _cells;

    // The power at a sample is interpolated from the cells' too, so A* Q A needs only these weights on the cells.
    private readonly double[] _cellWeights;

    /// <param name="whole">The sheet over the mask's whole domain, whose weights make Q.</param>
    public GridSampleMap(IFieldGrid grid, AntennaArray array, double frequencyHz, MaskSheet whole)
    {
        _grid = grid;
        _array = array;
        _frequencyHz = frequencyHz;
        _portsOff = [.. Enumerable.Range(0, array.PortCount).Where(array.IsOff)];
        _cells = new Complex[grid.Cells];
        _cellWeights = new double[grid.Cells];
        foreach (var (point, weight) in whole.Samples)
        {
            var (place, factor) = Locate(point.Direction);
            place.Spread(weight * Math.Pow(factor.Magnitude, 2), _cellWeights);
        }
    }

    /// <summary>
    /// Returns a way to make the grid for a set, or null where its array and its mask have no transform.
    /// </summary>
    public static Func<IFieldGrid>? GridFor(AntennaArray array, MaskedSet set)
    {
        if (!array.HasLikePatterns || array.Element.PortsPerElement > 1)
            return null;
        if (
            set.Mask is CutMask { Cut.Sweep: Sweep.PhiDeg } around
            && RingFieldGrid.Suits(array.Layout, set.FrequencyHz)
        )
        {
            return () => new RingFieldGrid(array.Layout, set.FrequencyHz, around.Cut.FixedDeg);
        }

        return GridPlan.OverVisible(array, set.FrequencyHz) is { } plan ? () => new PlaneFieldGrid(plan) : null;
    }

    public void Add(Direction direction) => _samples.Add(Locate(direction));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(SplitVector weights, Span<Complex> fields)
    {
        ToCells(weights);
        for (var sample = 0; sample < fields.Length; sample++)
        {
            var (place, factor) = _samples[sample];
            fields[sample] = factor * place.Read(_cells);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAdjoint(ReadOnlySpan<Complex> values, SplitVector sum)
    {
        Array.Clear(_cells);
        for (var sample = 0; sample < values.Length; sample++)
        {
            var (place, factor) = _samples[sample];
            if (values[sample] != Complex.Zero)
                place.Spread(Complex.Conjugate(factor) * values[sample], _cells);
        }

        sum.Add(1, FromCells());
    }

    public void Solve(SplitVector rightSide)
    {
        var residual = SplitVector.From(rightSide.ToArray());
        var direction = SplitVector.From(rightSide.ToArray());
        var residualPower = RealProduct(residual, residual);
        var enoughPower = EnoughResidualShare * EnoughResidualShare * residualPower;
        Array.Clear(rightSide.Parts);
        for (var step = 0; step < MostGradientSteps && residualPower > enoughPower; step++)
        {
            var image = TimesSystem(direction);
            var length = residualPower / RealProduct(direction, image);
            rightSide.Add(length, direction);
            residual.Add(-length, image);

            var previousPower = residualPower;
            residualPower = RealProduct(residual, residual);
            var kept = residualPower / previousPower;
            for (var i = 0; i < direction.Parts.Length; i++)
                direction.Parts[i] = residual.Parts[i] + kept * direction.Parts[i];
        }
    }

    /// <summary>Returns the real part of the inner product.</summary>
    private static double RealProduct(SplitVector left, SplitVector right) => Rows.Dot(left.Parts, right.Parts);

    private (GridPlace Place, Complex Factor) Locate(Direction direction)
    {
        var (place, phasor) = _grid.Locate(direction);
        return (place, phasor * _array.FieldOf(0, direction, _frequencyHz));
    }

    /// <summary>Returns (I + A* Q A) times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SplitVector TimesSystem(SplitVector vector)
    {
        ToCells(vector);
        for (var cell = 0; cell < _cells.Length; cell++)
        {
            _cells[cell] = new Complex(
                _cellWeights[cell] * _cells[cell].Real,
                _cellWeights[cell] * _cells[cell].Imaginary
            );
        }

        var image = FromCells();
        image.Add(1, vector);
        return image;
    }

    private void ToCells(SplitVector weights) => _grid.Forward(WithoutPortsOff(weights.ToArray()), _cells);

    private SplitVector FromCells()
    {
        var weights = new Complex[_array.PortCount];
        _grid.Adjoint(_cells, weights);
        return SplitVector.From(WithoutPortsOff(weights));
    }

    private Complex[] WithoutPortsOff(Complex[] weights)
    {
        foreach (var port in _portsOff)
            weights[port] = 0;
        return weights;
    }
}

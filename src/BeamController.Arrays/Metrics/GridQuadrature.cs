using MathNet.Numerics;

namespace BeamController.Arrays;

/// <summary>
/// Gives each sample of a <see cref="FactorGrid"/> its share in the radiated power. The factor's power is interpolated
/// to the nodes of the usual rule, and that is linear in the samples' powers, so it is done once for any weights.
/// </summary>
internal sealed class GridQuadrature
{
    private readonly GridPlan _plan;

    /// <param name="array">An array whose elements have one port and share their pattern.</param>
    public GridQuadrature(GridPlan plan, AntennaArray array, double frequencyHz)
    {
        _plan = plan;
        var harmonics = RadiatedPower.Harmonics(array.Layout, frequencyHz);
        double PatternPower(Direction direction) => array.FieldOf(0, direction, frequencyHz).MagnitudeSquared();

        Front = SharesOf(HemisphereRule.Front(harmonics), PatternPower);
        Back = array.IsIsotropic ? Front : SharesOf(HemisphereRule.Back(harmonics), PatternPower);
    }

    /// <summary>Gets the samples' weights for the power toward positive z.</summary>
    public double[] Front { get; }

    /// <summary>Gets the samples' weights for the power toward negative z.</summary>
    public double[] Back { get; }

    private double[] SharesOf(HemisphereRule rule, Func<Direction, double> patternPower)
    {
        var shares = new double[_plan.U.Samples * _plan.V.Samples];
        for (var ring = 0; ring < rule.Rings; ring++)
        {
            for (var node = 0; node < rule.NodesPerRing; node++)
            {
                var direction = rule.DirectionOf(ring, node);
                var weight = rule.SolidAngleOfNode(ring) * patternPower(direction);
                if (weight > 0)
                    _plan.PlaceOf(direction.Unit).Spread(weight, shares);
            }
        }

        return shares;
    }
}

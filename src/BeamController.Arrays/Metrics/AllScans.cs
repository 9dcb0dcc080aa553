using System.Numerics;
using MathNet.Numerics;

namespace BeamController.Arrays;

/// <summary>
/// Searches the array factor around its peak, as far as a scan can bring lobes into view.
/// </summary>
internal static class AllScans
{
    // With the beam on one horizon, the other horizon is this many direction cosines away.
    private const double WholeReach = 2;

    /// <summary>Returns the highest lobe beside the peak, in dB relative to it.</summary>
    /// <returns>Null where there is none, or the pattern changes its shape as it scans.</returns>
    /// <param name="reach">One more than the sine of the widest scan angle.</param>
    public static double? HighestSideLobeDb(FarField field, Direction peak, double reach = WholeReach)
    {
        if (!KeepsItsShape(field))
            return null;

        var grid = PlanFor(field, reach)?.Sample(TurnedToOrigin(field, peak));
        double Power(Vector3D offset) => (grid?.At(offset) ?? field.Factor.At(peak.Unit + offset)).MagnitudeSquared();

        var domain = LayOut(field, reach, grid?.Plan, Power);
        var search = new LobeSearch(
            domain with
            {
                Reader = GridReader.For(grid, domain),
                IsLarge = field.IsWorthAllCores(domain.Samples),
            }
        );

        // This domain leaves out the element's pattern, so the main lobe's power must leave it out too.
        var main = new Lobe(At: default, Power(default));
        return search.HighestBeside(main) is { } side ? Units.PowerToDb(side.Power / main.Power) : null;
    }

    /// <summary>Estimates how many directions the search samples, and how many terms it sums for them.</summary>
    public static (double Samples, double Terms) EstimateWork(FarField field)
    {
        if (!KeepsItsShape(field))
            return default;

        var samples = (double)LayOut(field, WholeReach, plan: null, power: _ => 0).Samples;
        return (samples, samples * (PlanFor(field, WholeReach) is null ? field.Weights.Count : GridPlan.TermsPerValue));
    }

    private static bool KeepsItsShape(FarField field)
    {
        var isLineOrPlane = field.Layout.ConeAxis is not null || field.ExtentWavelengths.Z == 0;
        return isLineOrPlane && field.Layout.Facing is null && field.Array.Element.PortsPerElement == 1;
    }

    private static GridPlan? PlanFor(FarField field, double reach) =>
        GridPlan.Over(new AntennaArray(field.Layout), field.FrequencyHz, reach);

    /// <summary>Returns the weights whose array factor has at the origin what the field's has at the peak.</summary>
    private static Complex[] TurnedToOrigin(FarField field, Direction peak)
    {
        var waveVector = Units.WavenumberRadPerM(field.FrequencyHz) * peak.Unit;
        return
        [
            .. field.Weights.Zip(field.Layout.Positions, (weight, position) =>
                weight * Complex.FromPolarCoordinates(1, waveVector.Dot(position))
            ),
        ];
    }

    /// <summary>Returns the domain, whose points are offsets from the peak.</summary>
    private static SearchDomain LayOut(FarField field, double reach, GridPlan? plan, Func<Vector3D, double> power)
    {
        var extent = field.ExtentWavelengths;
        if (field.Layout.ConeAxis is { } axis)
        {
            var along = SearchAxis.Over(-reach, reach, extent.Length, SearchDomain.SamplesPerLobeOnLine);
            return new SearchDomain(along, SearchAxis.Unused, (offset, _) => offset * axis, power);
        }

        return new SearchDomain(
            SearchDomain.SurfaceAxis(plan?.U, reach, extent.X),
            SearchDomain.SurfaceAxis(plan?.V, reach, extent.Y),
            (offsetU, offsetV) => WithinReach(offsetU, offsetV, reach),
            power,
            Radius: reach
        );
    }

    /// <summary>Draws an offset in u and v that no scan can reach onto the rim of those that one can.</summary>
    private static Vector3D WithinReach(double offsetU, double offsetV, double reach)
    {
        var offset = new Vector3D(offsetU, offsetV, 0);
        return reach / Math.Max(reach, offset.Length) * offset;
    }
}

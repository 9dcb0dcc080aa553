using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>Finds what the layout does to a beam whatever its words are: grating lobes and squint.</summary>
internal static class ScanHazards
{
    // The way between two lobes is cut into so many steps in the search for a dip.
    private const int DipSearchSteps = 97;

    /// <summary>Returns the direction of a second lobe within 3 dB of the main one, if there is one.</summary>
    /// <remarks>
    /// A steered beam is judged on its array factor, where no element pattern hides the lobe. A stored set is judged on
    /// its field, since its ports may cancel the lobe.
    /// </remarks>
    public static Direction? FindGratingLobe(FarField ideal, ScanPoint point)
    {
        var field = (point.SetIndex is null ? ArrayFactorOf(ideal) : ideal).Quickened();
        var domain = SearchDomain.Visible(field);
        var search = new LobeSearch(domain);
        var main = search.Around(SearchDomain.VisiblePoint(field, point.Aim));
        if (search.HighestBeside(main) is not { } side || side.Power < main.Power / 2)
            return null;

        // The ripple on a shaped beam is no second lobe: the power must fall by half between the two.
        return DipsBetween(domain, main.At, side.At, side.Power / 2) ? Direction.Along(side.At) : null;
    }

    /// <summary>
    /// Returns whether held phases still add up in one direction at another frequency. They do only on a line or a
    /// plane that is fed directly.
    /// </summary>
    public static bool CanPredictSquint(ArrayDesign design) =>
        design.Feed is null && (design.Layout.IsFlatAt(design.FrequencyHz) || design.Layout.ConeAxis is not null);

    /// <summary>
    /// Returns how much further from broadside the beam lies when phases made at the design's frequency are held, or
    /// null where it leaves view.
    /// </summary>
    public static double? SquintDeg(ArrayDesign design, ScanPoint point)
    {
        var alongAperture = design.Layout.ConeAxis is { } axis
            ? Math.Abs(point.Aim.Unit.Dot(axis))
            : double.Hypot(point.Aim.U, point.Aim.V);
        var aimedSine = Math.Min(1, alongAperture);
        var movedSine = aimedSine * (design.FrequencyHz / point.FrequencyHz);
        if (movedSine > 1)
            return null;
        return double.RadiansToDegrees(Math.Asin(movedSine) - Math.Asin(aimedSine));
    }

    /// <summary>Returns the field of isotropic elements that have the weights of each element's first port.</summary>
    private static FarField ArrayFactorOf(FarField field)
    {
        // Elements that face their own ways have no array factor apart from their patterns.
        if (field.Array.IsIsotropic || field.Array.TurnsPatterns)
            return field;

        var portsPerElement = field.Array.Element.PortsPerElement;
        Complex[] firstPorts = [.. field.Weights.Where((_, port) => port % portsPerElement == 0)];
        return new FarField(field.Layout, firstPorts, field.FrequencyHz);
    }

    private static bool DipsBetween(SearchDomain domain, Vector3D from, Vector3D to, double belowPower)
    {
        for (var step = 1; step < DipSearchSteps; step++)
        {
            var between = domain.Between(from, to, (double)step / DipSearchSteps);
            if (domain.Power(between) < belowPower)
                return true;
        }

        return false;
    }
}

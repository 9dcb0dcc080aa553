using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>Finds what the words of a beam lack of what was asked for. It does not allocate.</summary>
internal static class BeamWarnings
{
    /// <summary>Returns the code of what is missing, or null.</summary>
    public static string? Of(in Beam beam, in ShapeReport report, SteeringTables tables)
    {
        if (beam.Given is not { } given)
            return DropsNull(beam, report) ? WarningCodes.NullDropped : null;
        if (tables.Shaper.Given.IgnoresAmplitudes(given))
            return WarningCodes.AmplitudesIgnored;
        return tables.Shaper.Given.IgnoresSpareChannels(given) ? WarningCodes.SpareChannelsIgnored : null;
    }

    /// <summary>Returns whether the words go without any of the beam's nulls.</summary>
    public static bool DropsNull(in Beam beam, in ShapeReport report)
    {
        if (beam.Shape.Difference is not null && report.DifferenceDepthDb is null)
            return true;

        var nulls = beam.Shape.Nulls;
        foreach (ref readonly var spot in nulls.Items)
        {
            if (spot.IsInMainLobe || report.Outcome != ShapeOutcome.Formed)
                return true;
        }

        return false;
    }
}

using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Analysis;

/// <summary>Refuses an analysis that cannot be made, or would take too long, before it starts.</summary>
internal static class ScanLimits
{
    public const int MostBeams = 5000;
    public const int MostTrials = 10_000;

    // This is about five minutes of one core.
    private const double MostTerms = 2e11;

    // Each beam is searched with ideal weights, with words, and for a grating lobe.
    private const int SearchesBesideTrials = 3;

    public static void RequireFewEnoughBeams(int count)
    {
        if (count > MostBeams)
        {
            throw new InputException(
                Invariant($"There are {count} beams, and a run takes at most {MostBeams}. Give fewer --frequencies.")
            );
        }
    }

    /// <summary>Requires that each frequency suits the hardware and the search, and that the work is bounded.</summary>
    /// <param name="trials">How many random arrays are measured for each point.</param>
    public static void RequireFeasible(ArrayDesign design, SteeringTables? tables, ScanPoint[] points, int trials)
    {
        var terms = 0.0;
        foreach (var (frequencyHz, beams) in points.CountBy(point => point.FrequencyHz))
        {
            var field = design.SteeredField(design.Layout.Broadside, frequencyHz);
            RequireInBand(tables, frequencyHz);
            RequireSearchable(field);
            terms += BeamFigures.EstimateTerms(field) * beams * (SearchesBesideTrials + trials);
        }

        if (terms > MostTerms)
        {
            throw new InputException(
                Invariant($"This is {terms / MostTerms:0.0#} times the work that one run may take. ")
                    + "Give fewer --angles, --frequencies or --trials."
            );
        }
    }

    private static void RequireInBand(SteeringTables? tables, double frequencyHz)
    {
        if (tables?.Model.Band is { } band && !band.Contains(frequencyHz))
        {
            throw new InputException(
                $"{Units.FormatFrequency(frequencyHz)} is outside the hardware's band, {band}. "
                    + "Choose other --frequencies, or another --profile."
            );
        }
    }

    private static void RequireSearchable(FarField field)
    {
        if (!PatternMetrics.CanMeasure(field))
        {
            throw new InputException(
                $"At {Units.FormatFrequency(field.FrequencyHz)} the array is too large in wavelengths "
                    + "for its pattern to be searched. Choose lower --frequencies."
            );
        }
    }
}

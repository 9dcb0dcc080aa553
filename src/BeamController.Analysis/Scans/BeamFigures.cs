using BeamController.Arrays;
using MathNet.Numerics.Statistics;

namespace BeamController.Analysis;

/// <summary>
/// The figures of one pattern, or one statistic of many. A figure is null where the pattern has no such feature.
/// </summary>
internal sealed record BeamFigures(
    double? PointingErrorDeg,
    double? HalfPowerWidthDeg,
    double? CrossHalfPowerWidthDeg,
    double? SideLobeLevelDb,
    double? DirectivityDbi,
    double? GainDbi,
    double? GainLossDb
)
{
    // About so many directions are sampled to find the peaks and the half-power points.
    private const double RefiningSamples = 2000;

    // Making and reading one sample of a transform's grid takes about as long as summing this many elements.
    private const double TermsPerGridSample = 80;

    /// <summary>Gets the highest level at any of the beam's nulls, against the field toward its aim.</summary>
    public double? NullDepthDb { get; init; }

    /// <summary>
    /// Measures a pattern as <see cref="PatternMetrics.Measure"/> does, but without its costly figures, since trials
    /// repeat this thousands of times.
    /// </summary>
    /// <param name="idealGainDbi">The gain toward the aim of the ideal weights on the intact array.</param>
    public static BeamFigures Measure(FarField field, Direction aim, double idealGainDbi)
    {
        field = field.Quickened();
        var search = new LobeSearch(SearchDomain.Visible(field));
        var main = search.Around(SearchDomain.VisiblePoint(field, aim));
        var peak = Direction.Along(main.At);
        var mainLobe = new MainLobe(field, peak);

        // A plane cannot tell behind from in front, so its peak is compared with the aim's image in front.
        var isLine = field.Layout.ConeAxis is not null;
        var expectedPeak = field.IsFlat && !isLine ? Direction.FromUV(aim.U, aim.V) : aim;

        // A line's beam is a cone, so only the angle between the two cones is an error.
        var layout = field.Layout;
        var pointingErrorDeg = layout.NearestToBoresight(peak).DegreesTo(layout.NearestToBoresight(expectedPeak));
        var directivityDbi = DirectivityDbiOf(field, main.Power);

        return new BeamFigures(
            PointingErrorDeg: pointingErrorDeg,
            HalfPowerWidthDeg: mainLobe.HalfPowerWidthDeg(mainLobe.Along),
            CrossHalfPowerWidthDeg: isLine ? null : mainLobe.HalfPowerWidthDeg(mainLobe.Across),
            SideLobeLevelDb: search.HighestBeside(main) is { } side ? Units.PowerToDb(side.Power / main.Power) : null,
            DirectivityDbi: directivityDbi,
            GainDbi: PeakGain.Dbi(field, peak, directivityDbi),
            GainLossDb: idealGainDbi - field.GainDbi(aim)
        );
    }

    /// <summary>Returns, for each figure alone, the value that this share of the trials is no worse than.</summary>
    public static BeamFigures Quantile(IReadOnlyList<BeamFigures> trials, double share)
    {
        double? AtMost(Func<BeamFigures, double?> figure) => QuantileOf(trials.Select(figure), share);
        double? AtLeast(Func<BeamFigures, double?> figure) => QuantileOf(trials.Select(figure), 1 - share);

        return new BeamFigures(
            AtMost(trial => trial.PointingErrorDeg),
            AtMost(trial => trial.HalfPowerWidthDeg),
            AtMost(trial => trial.CrossHalfPowerWidthDeg),
            AtMost(trial => trial.SideLobeLevelDb),
            AtLeast(trial => trial.DirectivityDbi),
            AtLeast(trial => trial.GainDbi),
            AtMost(trial => trial.GainLossDb)
        )
        {
            NullDepthDb = AtMost(trial => trial.NullDepthDb),
        };
    }

    /// <summary>Estimates how many terms one measurement sums.</summary>
    public static double EstimateTerms(FarField field)
    {
        var termsPerValue = Math.Min(field.Weights.Count, field.TermsPerQuickValue);
        var termsPerSample = field.Plan is null ? termsPerValue : TermsPerGridSample;
        var searchTerms = RefiningSamples * termsPerValue + SearchDomain.Visible(field).Samples * termsPerSample;
        return searchTerms + RadiatedPower.EstimateTerms(field);
    }

    private static double? DirectivityDbiOf(FarField field, double peakPower)
    {
        if (!field.Array.Element.CoversSphere)
            return null;
        return Units.PowerToDb(4 * Math.PI * peakPower / RadiatedPower.Total(field));
    }

    private static double? QuantileOf(IEnumerable<double?> figures, double share)
    {
        var values = figures.OfType<double>().ToArray();
        return values.Length > 0 ? values.Quantile(share) : null;
    }
}

using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>How one set of a minimax design performs, beside two classical tapers steered to the same angle.</summary>
/// <param name="Solution">Null where the set was read, not solved.</param>
/// <param name="Figures">The figures of the unquantised weights.</param>
/// <param name="Chebyshev">Null where the layout has no Chebyshev taper.</param>
internal sealed record MinimaxOutcome(
    MinimaxProblem Problem,
    StoredBeam Beam,
    ConeSolution? Solution,
    ScanFigures Figures,
    ScanFigures Uniform,
    ScanFigures? Chebyshev
)
{
    /// <summary>A lobe that rises more than this between the grid's points shows that the grid is too coarse.</summary>
    private const double NotableRiseDb = 0.25;

    /// <summary>Between points that lie apart in two angles, a lobe rises twice as far.</summary>
    private const double NotableRiseOverRegionsDb = 2 * NotableRiseDb;

    /// <summary>The ripples in a trough are narrower than other lobes, and rise further.</summary>
    private const double NotableRiseInTroughDb = 1;

    /// <summary>A peak that is more than this above the gain at the scan angle is another beam.</summary>
    private const double BeamElsewhereDb = 3;

    /// <summary>The solver meets a gain limit only to within its accuracy.</summary>
    private const double GainToleranceDb = 1e-3;

    /// <summary>The figures of the searched words; null without a profile.</summary>
    public ScanFigures? Words { get; init; }

    /// <summary>Whether the words are just the nearest ones, because a search would have been too large.</summary>
    public bool AreWordsRounded { get; init; }

    public string Label => $"{Spelling.Quote(Beam.Name)} at {Units.FormatFrequency(Beam.FrequencyHz)}";

    /// <summary>The optimum of the program, on its form's own scale.</summary>
    private double? Rho => Solution is { IsSolved: true } ? Solution.Objective : null;

    private double? ScanPhiDeg => Problem.IsOverRegions ? Problem.Cut.FixedDeg : null;

    private double? HighestLobeThetaDeg => Problem.IsOverRegions ? Figures.HighestLobeDeg : null;

    private string StepRemedy =>
        Problem.IsOverRegions ? Invariant($"Use a stepDeg under {Problem.StepDeg:G2}.") : "Use a shorter stepDeg.";

    private string? SolverStatus => Solution is null ? null : EnumText.KebabCase(Solution.Status);

    public static ReportTable Tabulate(IReadOnlyList<MinimaxOutcome> outcomes)
    {
        var hasSeveralFrequencies = outcomes.DistinctBy(outcome => outcome.Beam.FrequencyHz).Count() > 1;
        (ReportColumn, Func<MinimaxOutcome, object?>)[] phiColumns =
        [
            (new("scanPhiDeg", null), outcome => outcome.ScanPhiDeg),
            (new("peakPhiDeg", "Peak\nphi", 1), outcome => outcome.Figures.PeakPhiDeg),
            (new("highestLobeThetaDeg", null), outcome => outcome.HighestLobeThetaDeg),
            (new("highestLobePhiDeg", null), outcome => outcome.Figures.HighestLobePhiDeg),
        ];
        var hasRegions = outcomes.Any(outcome => outcome.Problem.IsOverRegions);
        return ReportTable.Of(
            outcomes,
            [
                (new("name", "Beam"), outcome => outcome.Beam.Name),
                (new("frequencyHz", hasSeveralFrequencies ? "Frequency" : null), outcome => outcome.Beam.FrequencyHz),
                (new("scanDeg", null), outcome => outcome.Problem.ScanDeg),
                (new("peakDeg", "Peak\n(deg)", 1), outcome => outcome.Figures.PeakDeg),
                .. hasRegions ? phiColumns : [],
                (new("peakGainDbi", null), outcome => outcome.Figures.PeakGainDbi),
                (new("gainDbi", "Gain\n(dBi)", 1), outcome => outcome.Figures.GainDbi),
                (new("highestLobeDbi", "Lobe\n(dBi)", 1), outcome => outcome.Figures.HighestLobeDbi),
                (new("gridLobeDbi", null), outcome => outcome.Figures.GridLobeDbi),
                (new("wordsGainDbi", "Words\ngain", 1), outcome => outcome.Words?.GainDbi),
                (new("wordsHighestLobeDbi", "Words\nlobe", 1), outcome => outcome.Words?.HighestLobeDbi),
                (new("uniformGainDbi", "Uniform\ngain", 1), outcome => outcome.Uniform.GainDbi),
                (new("uniformHighestLobeDbi", "Uniform\nlobe", 1), outcome => outcome.Uniform.HighestLobeDbi),
                (new("chebyshevGainDbi", "Chebyshev\ngain", 1), outcome => outcome.Chebyshev?.GainDbi),
                (new("chebyshevHighestLobeDbi", "Chebyshev\nlobe", 1), outcome => outcome.Chebyshev?.HighestLobeDbi),
                (new("rho", null), outcome => outcome.Rho),
                (new("solverStatus", null), outcome => outcome.SolverStatus),
                (new("solverGap", null), outcome => outcome.Solution?.Gap),
            ]
        );
    }

    /// <summary>Yields the ways in which an optimal set may still not be what the user wanted.</summary>
    public IEnumerable<string> Warnings()
    {
        var riseDb = Figures.HighestLobeDbi - Figures.GridLobeDbi;
        if (riseDb > (Problem.IsOverRegions ? NotableRiseOverRegionsDb : NotableRiseDb))
        {
            var place = DescribePlace(Figures.HighestLobeDeg, Figures.HighestLobePhiDeg);
            yield return $"{Label}: between the grid's points, at {place}, "
                + Invariant($"a lobe rises {riseDb:0.##} dB above the optimum. {StepRemedy}");
        }

        var hasRegionTroughs = Problem.RegionTroughs.Count > 0;
        var troughRiseDb = hasRegionTroughs ? new RegionSearch(Problem, Beam.Weights()).TroughRiseDb(Figures) : 0;
        if (troughRiseDb > NotableRiseInTroughDb)
        {
            yield return $"{Label}: between the grid's points, "
                + Invariant($"a trough rises {troughRiseDb:0.#} dB above its level. {StepRemedy}");
        }

        var lossDb = Figures.PeakGainDbi - Figures.GainDbi;
        if (lossDb > BeamElsewhereDb)
        {
            yield return $"{Label}: the beam is not there. "
                + $"The peak is at {DescribePlace(Figures.PeakDeg, Figures.PeakPhiDeg)}, "
                + Invariant($"{lossDb:0.#} dB higher. ")
                + "Use the gain form, a higher minGainDbi or a narrower main lobe.";
        }
    }

    /// <summary>Says how the set misses its specification, or returns null if it meets it.</summary>
    public string? DescribeShortfall()
    {
        // A solver that did not finish proves nothing about what the ports can give.
        var lacksGain = Problem.MinGainDbi is { } leastDbi && Figures.GainDbi < leastDbi - GainToleranceDb;
        if (lacksGain && Solution?.Status != ConeStatus.Unfinished)
        {
            return Invariant($"{Label} cannot reach {Problem.MinGainDbi} dBi. ")
                + Invariant($"It has {Figures.GainDbi:0.##} dBi, the most that its ports give.");
        }

        if (Solution is null || Solution.IsSolved)
            return null;

        if (Solution.Status == ConeStatus.Infeasible)
        {
            return $"{Label}: no weights meet its troughs, its caps and its gain together. "
                + "It has the weights of highest gain instead.";
        }

        return Invariant(
            $"{Label}: the solver stopped after {Solution.Iterations} iterations, with a gap of {Solution.Gap:G2}."
        );
    }

    private static string DescribePlace(double deg, double? phiDeg) =>
        phiDeg is null ? Invariant($"{deg:0.##} degrees") : Invariant($"theta {deg:0.##}, phi {phiDeg:0.##} degrees");
}

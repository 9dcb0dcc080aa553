using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>Looks at the whole pattern of a minimax design, of which the solver may see only one cut.</summary>
internal static class MinimaxBlindSpots
{
    /// <summary>A lobe that is more than this above the cut's highest makes the reported level misleading.</summary>
    private const double NotableRiseDb = 1;

    private const string Remedy = "To hold them all around, give \"regions\": \"visible\" in place of a cut.";

    /// <summary>Returns at most one warning of each kind, for the set that it concerns most.</summary>
    public static IEnumerable<string> Warnings(MinimaxOutcome[] outcomes)
    {
        string?[] warnings = [DescribeLobesElsewhere(outcomes), DescribeExcessGain(outcomes)];
        return warnings.OfType<string>();
    }

    private static FarField FieldOf(MinimaxOutcome outcome) =>
        new(outcome.Problem.Array, outcome.Beam.Weights(), outcome.Beam.FrequencyHz);

    private static bool CanSearch(FarField field) =>
        field.Array.Element.CoversSphere && PatternMetrics.CanMeasure(field);

    private static string? DescribeLobesElsewhere(MinimaxOutcome[] outcomes)
    {
        // A line's cut holds its whole pattern.
        var onCuts = outcomes.Where(outcome => !outcome.Problem.IsOverRegions);
        var onPanels = onCuts.Where(outcome => FieldOf(outcome).Layout.ConeAxis is null).ToArray();
        if (!onPanels.All(outcome => CanSearch(FieldOf(outcome))))
            return $"Minimax holds the lobes along one cut only, and this array's others cannot be searched. {Remedy}";

        var lobes = new StrayLobe?[onPanels.Length];
        Work.ForEach(lobes.Length, isLarge: true, index => lobes[index] = FindStrayLobe(onPanels[index]));
        if (lobes.OfType<StrayLobe>().MaxBy(lobe => lobe.LevelDb) is not { } worst)
            return null;

        var figures = worst.Outcome.Figures;
        var onCut = DescribeLevel(figures.HighestLobeDbi - figures.GainDbi);
        return $"{worst.Outcome.Label}: minimax holds the lobes along one cut only, where they are {onCut}. "
            + $"Elsewhere they are {DescribeLevel(worst.LevelDb)}, "
            + Invariant($"at theta {worst.At.ThetaDeg:0.#}, phi {worst.At.PhiDeg:0.#} degrees. {Remedy}");
    }

    private static string DescribeLevel(double levelDb) =>
        levelDb > 0 ? Invariant($"{levelDb:0.0} dB above the beam") : Invariant($"{Math.Abs(levelDb):0.0} dB down");

    /// <summary>Returns the highest side lobe in any direction, if it is notably above those on the cut.</summary>
    private static StrayLobe? FindStrayLobe(MinimaxOutcome outcome)
    {
        var field = FieldOf(outcome);
        var search = new LobeSearch(SearchDomain.Visible(field.Quickened()));
        var main = search.Around(outcome.Problem.ScanDirection.Unit);
        if (search.HighestBeside(main) is not { } side)
            return null;

        var direction = Direction.Along(side.At);
        var lobeDbi = field.GainDbi(direction);
        var isNotable = lobeDbi > outcome.Figures.HighestLobeDbi + NotableRiseDb;
        return isNotable ? new StrayLobe(outcome, direction, lobeDbi - outcome.Figures.GainDbi) : null;
    }

    /// <summary>Holds the highest gain against its directivity. The solver takes the patterns as they are.</summary>
    private static string? DescribeExcessGain(MinimaxOutcome[] outcomes)
    {
        var strongest = outcomes.MaxBy(outcome => outcome.Figures.GainDbi)!;
        var field = FieldOf(strongest);
        if (field.Array.IsIsotropic || !CanSearch(field))
            return null;

        var power = field.PowerAt(strongest.Problem.ScanDirection);
        var directivityDbi = Units.PowerToDb(4 * Math.PI * power / RadiatedPower.Total(field));
        var excess = PeakGain.DescribeExcess(strongest.Figures.GainDbi, directivityDbi);
        return excess is null ? null : $"{strongest.Label}: {excess}";
    }

    /// <summary>Holds a side lobe that the solver did not see.</summary>
    /// <param name="LevelDb">Its level, relative to the gain at the scan angle.</param>
    private sealed record StrayLobe(MinimaxOutcome Outcome, Direction At, double LevelDb);
}

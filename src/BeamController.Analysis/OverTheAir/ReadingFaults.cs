using BeamController.Synthesis;
using MathNet.Numerics.Statistics;

namespace BeamController.Analysis;

/// <summary>Names the likely cause of readings that explain nothing.</summary>
internal static class ReadingFaults
{
    /// <summary>This many readings show a stuck meter, so a run need not go on to its end.</summary>
    public const int EnoughToSeeStuck = 24;

    // A fit that leaves more than this share of the readings' scatter is no calibration.
    private const double MostUnexplainedShare = 0.3;

    // Random phases scatter the level by 5.6 dB rms. Noise that a meter has averaged scatters by far less.
    private const double LeastSignalScatterDb = 2.5;
    private const double StuckSpanDb = 0.005;

    // Of random sums of at least this many channels, hardly any lie this near to the highest.
    private const int LeastPortsToSeeClipping = 6;
    private const double ClippedWithinDb = 0.3;
    private const double MostClippedShare = 0.2;

    private const double SteadyReferenceDb = 1;
    private const double LostSourceDb = 20;

    /// <summary>Returns the cause that shows in the levels alone, before any fit, or null if none does.</summary>
    public static string? InLevels(IReadOnlyList<AirReading> readings, int ports)
    {
        double[] levelsDb =
        [
            .. readings.Where(reading => reading.Role != ReadingRole.Reference).Select(reading => reading.LevelDb),
        ];
        var highestDb = levelsDb.Max();
        if (highestDb - levelsDb.Min() <= StuckSpanDb)
        {
            return Invariant($"Every reading is {highestDb:0.###} dB, so the meter is stuck or fully saturated. ")
                + "Check that it measures anew for each request, and is not on hold.";
        }

        if (readings.Count <= EnoughToSeeStuck || ports < LeastPortsToSeeClipping || !IsClipped(levelsDb))
            return null;

        return Invariant(
                $"Many readings lie at {highestDb:0.#} dB and none above, so the meter or an amplifier is saturated. "
            ) + "Turn the source or the meter's gain down by 15 dB.";
    }

    /// <summary>Returns why a fit explains too little, or null if it explains enough.</summary>
    public static string? InFit(IReadOnlyList<AirReading> readings, PowerSolution solution)
    {
        if (solution.UnexplainedShare <= MostUnexplainedShare)
            return null;

        var scatterDb = readings.Select(reading => reading.LevelDb).StandardDeviation();
        if (scatterDb < LeastSignalScatterDb)
        {
            return Invariant($"The level hardly follows the words: it scatters by {scatterDb:0.##} dB, ")
                + "where a signal would by 5.6. "
                + "Most likely the source is off, too weak or at another frequency, or the meter is saturated.";
        }

        double[] referencesDb =
        [
            .. readings.Where(reading => reading.Role == ReadingRole.Reference).Select(reading => reading.LevelDb),
        ];
        if (referencesDb.Max() - referencesDb.Min() > LostSourceDb)
        {
            return Invariant($"The same words give levels from {referencesDb.Min():0} to {referencesDb.Max():0} dB. ")
                + "Most likely the source is off, or was for a while.";
        }

        var referenceStepDb = referencesDb
            .Zip(referencesDb.Skip(1), (first, second) => Math.Abs(second - first))
            .Median();
        if (referenceStepDb > SteadyReferenceDb)
        {
            return Invariant($"The same words give levels that are {referenceStepDb:0.#} dB apart. ")
                + "Most likely the source is off or unsteady, or the meter reads before the new level has arrived. "
                + "Raise --settle-ms or --average.";
        }

        return "The levels repeat, but no errors of the channels explain them. Either the signal is "
            + "too near to the meter's "
            + "noise floor, or the meter's number is not a power in dB, or the profile does not describe "
            + "the phase shifters, as with a wrong order of bits.";
    }

    private static bool IsClipped(double[] levelsDb)
    {
        // Levels that hardly scatter are all near the top, and that is another fault.
        var nearTopDb = levelsDb.Quantile(0.95) - ClippedWithinDb;
        var scatters = levelsDb.Min() < nearTopDb - 2 * LeastSignalScatterDb;
        return scatters
            && levelsDb.Count(levelDb => levelDb >= nearTopDb) > (0.05 + MostClippedShare) * levelsDb.Length;
    }
}

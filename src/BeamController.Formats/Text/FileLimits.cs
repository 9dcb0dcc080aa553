using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>Holds the limits on a file's frequencies and lengths, for its readers and its writers alike.</summary>
internal static class FileLimits
{
    /// <summary>The largest length or coordinate that a file may give.</summary>
    public const double MaxLengthM = 1e7;

    private const double HertzPerKilohertz = 1e3;

    /// <summary>Returns the largest length that a file may give, in a unit of so many metres.</summary>
    public static double MaxLengthIn(double metresPerUnit) => MaxLengthM / metresPerUnit;

    /// <summary>Returns why a file may not give a frequency, in words that follow its name, or else null.</summary>
    /// <param name="asWritten">The frequency as the complaint is to quote it.</param>
    public static string? ComplaintAboutFrequency(double hertz, string asWritten)
    {
        if (hertz >= Units.LowestFrequencyHz)
            return null;

        return Invariant($"is {asWritten}, which is under {Units.LowestFrequencyHz / HertzPerKilohertz} kHz: ")
            + $"{FrequencyText.Guess(hertz)} Give it in hertz, such as 28e9 for 28 GHz.";
    }
}

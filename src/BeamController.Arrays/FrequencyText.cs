using System.Globalization;

namespace BeamController.Arrays;

/// <summary>Reads frequencies as people type them: in hertz, or with a unit, as in 28GHz.</summary>
internal static class FrequencyText
{
    private const double HighestHz = 1e15;

    // A bare number under this was most likely meant in GHz, and any other that is too low in MHz.
    private const double MostLikelyGigahertz = 120;

    // The longer spellings come first, so that each is found before the "Hz" at its end.
    private static readonly (string Unit, decimal Hertz)[] UnitsBySpelling =
    [
        ("THz", 1e12m),
        ("GHz", 1e9m),
        ("MHz", 1e6m),
        ("kHz", 1e3m),
        ("Hz", 1),
        ("G", 1e9m),
        ("M", 1e6m),
        ("k", 1e3m),
    ];

    /// <summary>Returns the hertz, or null for anything that is no number with or without a unit.</summary>
    public static double? TryParse(string text)
    {
        text = text.Trim();
        var (unit, hertz) = Array.Find(UnitsBySpelling, known =>
            text.EndsWith(known.Unit, StringComparison.OrdinalIgnoreCase)
        );
        if (unit is null)
        {
            return
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var bare)
                && double.IsFinite(bare)
                ? bare
                : null;
        }

        // Decimal arithmetic makes 8.2GHz exactly the 8.2e9 under which a set is stored.
        var isNumber = decimal.TryParse(
            text.AsSpan(..^unit.Length),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        );
        return isNumber && Math.Abs(number) <= (decimal)HighestHz ? (double)(number * hertz) : null;
    }

    /// <summary>Returns why a flag cannot take a text as a frequency, or null if it can.</summary>
    public static string? Complaint(string flag, string text)
    {
        var hertz = TryParse(text);
        if (hertz is >= Units.LowestFrequencyHz and <= HighestHz)
            return null;
        if (hertz > 0 && hertz < Units.LowestFrequencyHz && !char.IsLetter(text.TrimEnd()[^1]))
        {
            return Invariant(
                $"{flag} is {hertz} Hz: {Guess(hertz.Value)} Write the unit, as in {hertz}{LikelyUnit(hertz.Value)}."
            );
        }

        return $"{flag} takes a frequency from 100 kHz up, such as 28GHz or 28e9, not {Spelling.Quote(text)}.";
    }

    /// <summary>Returns the question that offers the unit in which a number that is far too low was meant.</summary>
    public static string Guess(double number) => Invariant($"did you mean {number} {LikelyUnit(number)}?");

    private static string LikelyUnit(double number) => number < MostLikelyGigahertz ? "GHz" : "MHz";
}

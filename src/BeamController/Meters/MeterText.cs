using System.Globalization;
using System.Text.RegularExpressions;
using BeamController.Analysis;
using BeamController.Arrays;

namespace BeamController.Meters;

/// <summary>Tells meters what is being measured, and reads the levels that they answer with.</summary>
internal static partial class MeterText
{
    /// <summary>Returns the figures that a meter or a turntable may need, by their names in JSON.</summary>
    public static Dictionary<string, double> Figures(AirSource source, double frequencyHz)
    {
        const int Decimals = 9;

        var figures = new Dictionary<string, double>(StringComparer.Ordinal)
        {
            ["frequencyHz"] = frequencyHz,
            ["thetaDeg"] = Math.Round(source.Direction.ThetaDeg, Decimals),
            ["phiDeg"] = Math.Round(source.Direction.PhiDeg, Decimals),
        };
        if (source.PositionM is { } at)
        {
            figures["xM"] = at.X;
            figures["yM"] = at.Y;
            figures["zM"] = at.Z;
        }

        return figures;
    }

    /// <summary>
    /// Reads the level on the last line of an answer: one number, perhaps with a label before it and dB after it.
    /// </summary>
    /// <exception cref="IOException">The line holds anything else.</exception>
    public static double LevelDb(string answer, string meter)
    {
        var line = answer
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .LastOrDefault()
            ?? "";
        var match = Level().Match(line.Replace('\u2212', '-'));
        if (!match.Success)
        {
            throw new IOException(
                $"{meter} answered {Spelling.Quote(line)}. Its last line must be one level in dB, "
                    + "with a decimal point if any."
            );
        }

        var number = match.Groups["number"].Value;
        var isNoPower = number.StartsWith("-inf", StringComparison.OrdinalIgnoreCase);
        return isNoPower
            ? -SavedReadings.MostLevelDb
            : Checked(double.Parse(number, CultureInfo.InvariantCulture), meter);
    }

    /// <summary>
    /// Refuses a number that is no level, such as the 9.91e37 with which an instrument says that it has none.
    /// </summary>
    public static double Checked(double levelDb, string meter) =>
        Math.Abs(levelDb) <= SavedReadings.MostLevelDb
            ? levelDb
            : throw new IOException(
                $"{meter} answered {levelDb:G4}, which is no level in dB. Check its range, its marker and its unit."
            );

    [GeneratedRegex(
        @"^(?:[a-z_ ]+[:= ]\s*)?"
            + @"(?<number>[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|-inf(?:inity)?)\s*(?:dB[a-z]*)?$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex Level();
}

using System.Globalization;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Cli;

/// <summary>Reads the flags that take a list separated by commas.</summary>
internal static class ListFlags
{
    /// <summary>Reads a list in which each item is a number, or FROM:TO:STEP.</summary>
    public static double[] Numbers(string flag, string text, double least, double most) =>
        Values(flag, text, least, most, ParseFinite);

    /// <summary>Reads a list of frequencies, each in hertz or with a unit.</summary>
    public static double[] Frequencies(string flag, string text)
    {
        // The ends of a range are frequencies. Its step need not be one that an array could work at.
        var ends = text.Split(',').SelectMany(item => item.Split(':').Take(2));
        if (ends.Select(end => FrequencyText.Complaint(flag, end)).OfType<string>().FirstOrDefault() is { } complaint)
            throw new InputException(complaint);
        return Values(flag, text, least: 0, most: double.MaxValue, FrequencyText.TryParse);
    }

    /// <summary>Reads a list in which each item is an element's number, or else its name.</summary>
    /// <param name="text">The list, or null where the flag was not given.</param>
    public static HashSet<int> Elements(string flag, string? text, ArrayLayout layout)
    {
        var items = text?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        return [.. items.Select(item => FindElement(flag, item, layout))];
    }

    private static double[] Values(string flag, string text, double least, double most, Func<string, double?> parse)
    {
        var numbers = new List<double>();
        foreach (var item in text.Split(','))
        {
            if (ParseRange(item, parse) is not { } range || range.From < least || range.To > most)
            {
                var values = most < double.MaxValue ? $"numbers from {least:G6} to {most:G6}" : "frequencies";
                throw new InputException(
                    $"{flag} takes {values}, separated by commas, "
                        + $"or a rising FROM:TO:STEP, not {Spelling.Quote(item)}."
                );
            }

            if (numbers.Count + range.Count > ScanLimits.MostBeams)
                throw new InputException($"{flag} may give at most {ScanLimits.MostBeams} values. Take a longer step.");

            numbers.AddRange(Enumerable.Range(0, (int)range.Count).Select(range.ValueAt));
        }

        return [.. numbers];
    }

    private static int FindElement(string flag, string item, ArrayLayout layout)
    {
        var isNumber = int.TryParse(item, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if (isNumber && number < layout.Count)
            return number;

        foreach (var (index, element) in layout.Elements.Index())
        {
            if (element.Name == item)
                return index;
        }

        throw new InputException(
            $"{flag}: there is no element {Spelling.Quote(item)}. Give names, or numbers from 0 to {layout.Count - 1}."
        );
    }

    /// <summary>Reads one number or a rising FROM:TO:STEP, and returns null for anything else.</summary>
    private static SteppedRange? ParseRange(string item, Func<string, double?> parse)
    {
        var parts = item.Split(':').Select(parse).ToArray();
        return parts switch
        {
            [{ } only] => new SteppedRange(only, only, Step: 1),
            [{ } from, { } to, { } step] when from <= to && step > 0 => new SteppedRange(from, to, step),
            _ => null,
        };
    }

    public static double? ParseFinite(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    private readonly record struct SteppedRange(double From, double To, double Step)
    {
        // Without this margin, 0:0.3:0.1 would lose its last value to rounding.
        private const double CountMargin = 1e-9;

        // Rounding to so many decimals makes three steps of 0.1 come to 0.3.
        private const int Decimals = 10;

        /// <summary>Gets the number of values, which for a tiny step is more than an integer holds.</summary>
        public double Count => Math.Floor((To - From) / Step + CountMargin) + 1;

        public double ValueAt(int index)
        {
            var value = Math.Round(From + index * Step, Decimals);
            return Math.Min(To, JsonWriting.WithoutNegativeZero(value));
        }
    }
}

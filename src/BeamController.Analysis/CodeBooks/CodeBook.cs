using System.Text.Json;
using BeamController.Formats;

namespace BeamController.Analysis;

/// <summary>Holds many beams, and writes them as a table or as JSON.</summary>
/// <param name="Array">The array's name.</param>
/// <param name="Profile">The profile's name, or null for ideal weights.</param>
/// <param name="Entries">At least one beam.</param>
internal sealed record CodeBook(string Array, string? Profile, IReadOnlyList<CodeBookEntry> Entries)
{
    private const int WeightDecimals = 9;

    /// <summary>Returns a row for each beam, and a column for each word or each part of a weight.</summary>
    public ReportTable ToTable()
    {
        var first = Entries[0];
        string[] keys =
        [
            "angleDeg",
            "frequencyHz",
            .. first.PhaseWords.Select((_, channel) => Invariant($"phase{channel}")),
            .. first.GainWords.Select((_, channel) => Invariant($"gain{channel}")),
            .. first.Weights.SelectMany((_, port) => new[] { Invariant($"re{port}"), Invariant($"im{port}") }),
            "thetaDeg",
            "phiDeg",
            "beam",
            "u",
            "v",
        ];

        static object?[] RowOf(CodeBookEntry entry) =>
            [
                entry.AngleDeg,
                entry.FrequencyHz,
                .. entry.PhaseWords,
                .. entry.GainWords,
                .. entry.Weights.SelectMany(weight => new[] { weight.Real, weight.Imaginary }),
                entry.Direction?.ThetaDeg,
                entry.Direction?.PhiDeg,
                entry.Name,
                entry.Direction?.U,
                entry.Direction?.V,
            ];

        return new ReportTable([.. keys.Select(key => new ReportColumn(key, key))], [.. Entries.Select(RowOf)]);
    }

    /// <summary>
    /// Returns the file's bytes, without indentation, since a line for each word would be most of the file.
    /// </summary>
    public byte[] ToJson()
    {
        void Write(Utf8JsonWriter json)
        {
            json.WriteStartObject();
            json.WriteString("array", Array);
            json.WriteString("profile", Profile);
            json.WriteObjects("beams", Entries, entry => WriteEntry(json, entry));
            json.WriteEndObject();
        }

        return [.. JsonFile.Write(Write, indented: false), (byte)'\n'];
    }

    private static void WriteEntry(Utf8JsonWriter json, CodeBookEntry entry)
    {
        static double Rounded(double part) => JsonWriting.WithoutNegativeZero(Math.Round(part, WeightDecimals));

        if (entry.Name is { } name)
            json.WriteString("beam", name);
        if (entry.Direction is { } direction)
            json.WriteDirection(direction);
        json.WriteNumber("frequencyHz", entry.FrequencyHz);
        if (entry.Channels is { } words)
        {
            json.WriteWords(words);
            return;
        }

        json.WriteNumbers("re", entry.Weights.Select(weight => Rounded(weight.Real)));
        json.WriteNumbers("im", entry.Weights.Select(weight => Rounded(weight.Imaginary)));
    }
}

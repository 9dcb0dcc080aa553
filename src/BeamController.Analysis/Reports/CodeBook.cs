using BeamController.Formats;

namespace BeamController.Analysis;

/// <summary>Lays beams' words out as a table, with a row for each beam and a column for each channel.</summary>
internal static class CodeBook
{
    /// <param name="entries">At least one beam.</param>
    public static ReportTable Of(IReadOnlyList<CodeBookEntry> entries)
    {
        var first = entries[0].Channels;
        string[] keys =
        [
            "angleDeg",
            "frequencyHz",
            .. Enumerable.Range(0, first.Phase.Length).Select(channel => Invariant($"phase{channel}")),
            .. Enumerable.Range(0, first.Gain.Length).Select(channel => Invariant($"gain{channel}")),
            "thetaDeg",
            "phiDeg",
            "beam",
        ];
        object?[] RowOf(CodeBookEntry entry) =>
            [
                entry.AngleDeg,
                entry.FrequencyHz,
                .. entry.Channels.Phase.ToArray(),
                .. entry.Channels.Gain.ToArray(),
                entry.Direction?.ThetaDeg,
                entry.Direction?.PhiDeg,
                entry.Name,
            ];
        return new ReportTable([.. keys.Select(key => new ReportColumn(key, key))], [.. entries.Select(RowOf)]);
    }
}

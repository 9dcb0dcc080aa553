using BeamController.Formats;
using BeamController.Hardware;

namespace BeamController.Analysis;

/// <summary>Measures proposed arrays, and sets their figures side by side.</summary>
internal static class AdviceReport
{
    /// <summary>Returns a table with a row for each proposal.</summary>
    /// <param name="profile">The hardware whose words are measured too, if any.</param>
    public static ReportTable Of(IEnumerable<IProposal> proposals, HardwareProfile? profile) =>
        ReportTable.Of(
            proposals.Select(proposal => Measure(proposal, profile)),
            (new("family", "Family"), row => row.Proposal.Family),
            (new("elementCount", "Elements"), row => row.Metrics.ElementCount),
            (new("apertureWavelengths", "Aperture (wl)"), row => row.Metrics.ApertureWavelengths),
            (new("minSpacingWavelengths", "Least gap (wl)", Decimals: 3), row => row.Metrics.MinSpacingWavelengths),
            (new("dynamicRange", "Dynamic range"), row => row.Metrics.DynamicRange),
            (new("halfPowerWidthDeg", "Width (deg)", Decimals: 3), row => row.Metrics.Pattern?.HalfPowerWidthDeg),
            (new("sideLobeLevelDb", "Side lobes (dB)"), row => row.Proposal.SideLobeLevelDb()),
            (new("wordsSideLobeLevelDb", "As words (dB)"), row => row.WordsSideLobeLevelDb),
            (new("directivityDbi", "Directivity (dBi)"), row => row.Metrics.Pattern?.DirectivityDbi),
            (new("details", "Details"), row => row.Proposal.Details)
        );

    private static Row Measure(IProposal proposal, HardwareProfile? profile)
    {
        var metrics = DesignMetrics.Of(proposal.Design);
        return new Row(proposal, metrics, profile is null ? null : proposal.WordsSideLobeLevelDb(profile));
    }

    private sealed record Row(IProposal Proposal, DesignMetrics Metrics, double? WordsSideLobeLevelDb);
}

using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Analysis;

/// <summary>Lays the rows of a scan analysis out as a table.</summary>
internal static class AnalysisReport
{
    public static ReportTable Of(ArrayDesign design, IEnumerable<AnalysisRow> rows) =>
        ReportTable.Of(
            rows,
            (new("beam", "Beam"), row => row.Point.SetIndex is { } index ? design.Beams[index].Name : null),
            (new("frequencyHz", "Frequency"), row => row.Point.FrequencyHz),
            (new("scanDeg", "Scan\n(deg)"), row => row.Point.ScanDeg),
            (new("thetaDeg", Title: null), row => row.Point.Aim.ThetaDeg),
            (new("phiDeg", Title: null), row => row.Point.Aim.PhiDeg),
            (new("weights", "Weights"), row => row.Weights == WeightSource.Ideal ? "ideal" : "words"),
            (new("statistic", "With\nerrors"), row => row.Statistic?.Name),
            (new("pointingErrorDeg", "Pointing\n(deg)", Decimals: 3), row => row.Figures?.PointingErrorDeg),
            (new("halfPowerWidthDeg", "Width\n(deg)"), row => row.Figures?.HalfPowerWidthDeg),
            (new("crossHalfPowerWidthDeg", "Across\n(deg)"), row => row.Figures?.CrossHalfPowerWidthDeg),
            (new("sideLobeLevelDb", "Side lobe\n(dB)"), row => row.Figures?.SideLobeLevelDb),
            (new("directivityDbi", "Directivity\n(dBi)"), row => row.Figures?.DirectivityDbi),
            (new("gainDbi", "Gain\n(dBi)"), row => row.Figures?.GainDbi),
            (new("gainLossDb", "Loss\n(dB)"), row => row.Figures?.GainLossDb),
            (new("squintDeg", "Squint\n(deg)"), row => row.SquintDeg),
            (new("gratingLobeThetaDeg", "Grating\ntheta", Decimals: 1), row => row.GratingLobe?.ThetaDeg),
            (new("gratingLobePhiDeg", "Grating\nphi", Decimals: 1), row => row.GratingLobe?.PhiDeg),
            (new("nullDepthDb", "Null\n(dB)", Decimals: 1), row => row.Figures?.NullDepthDb)
        );
}

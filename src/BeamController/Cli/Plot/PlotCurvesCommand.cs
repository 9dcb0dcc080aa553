using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Plots;

namespace BeamController.Cli;

/// <summary><c>beamctl plot curves</c> draws what lines of each size reach for a beamwidth.</summary>
internal static class PlotCurvesCommand
{
    private static readonly NumberOption Beamwidth = new("--beamwidth", least: 0.1, most: 30)
    {
        Description = "The half-power width that is wanted, in degrees.",
    };

    private static readonly NumberOption Aperture = new("--aperture", least: 2, most: 1000)
    {
        Description = "Hold the aperture at so many wavelengths, and let the count run.",
    };

    private static readonly NumberOption From = new("--from", DesignCurves.LeastX, DesignCurves.GreatestX)
    {
        Description = "The first aperture in wavelengths, or the first count.",
    };

    private static readonly NumberOption To = new("--to", DesignCurves.LeastX, DesignCurves.GreatestX)
    {
        Description = "The last aperture in wavelengths, or the last count.",
    };

    public static Command Create() =>
        PlotCommand.Subcommand(
            "curves",
            "What Gaussian-tapered and density-tapered lines reach, against aperture or count.",
            [Beamwidth, Aperture, From, To],
            Draw
        );

    private static void Draw(ParseResult parsed, Picture picture)
    {
        if (parsed.GetValue(Beamwidth) is not { } beamwidthDeg)
            throw new InputException("Give --beamwidth, the half-power width in degrees.");

        var aperture = parsed.GetValue(Aperture);
        var curves = DesignCurves.Of(beamwidthDeg, aperture, parsed.GetValue(From), parsed.GetValue(To));
        var title = $"Linear arrays for a half-power width of {beamwidthDeg}°";
        var (held, xLabel, xKey) = aperture is null
            ? ("with two elements per wavelength", "Aperture (wavelengths)", "apertureWavelengths")
            : ($"on {aperture} wavelengths", "Number of elements", "elementCount");
        picture.Write(
            () => PlotTables.Of(curves, xKey),
            () => CurvesChart.Draw(picture, $"{title}, {held}", curves, xLabel)
        );
    }
}

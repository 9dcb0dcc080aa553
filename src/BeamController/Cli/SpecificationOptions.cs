using System.CommandLine;
using BeamController.Synthesis;

namespace BeamController.Cli;

/// <summary>The flags of <c>beamctl advise</c> that say what the array has to do.</summary>
internal static class SpecificationOptions
{
    private static readonly NumberOption Beamwidth = new("--beamwidth", least: 0.05, most: 90)
    {
        Description = "The half-power width at broadside, in degrees.",
        Required = true,
    };

    private static readonly NumberOption Tolerance = new("--tolerance", least: 0.01, most: 50)
    {
        Description =
            "How far the width may be off, either way, in percent; "
            + $"{Specification.DefaultTolerancePercent} by default.",
    };

    private static readonly NumberOption SideLobes = new("--side-lobes", least: -100, most: 100)
    {
        Description = "The highest side lobe over the scan, in dB from the peak.",
        Required = true,
    };

    private static readonly NumberOption Aperture = new("--max-aperture", least: 0.1, most: 1e6)
    {
        Description = "The longest aperture, or a panel's longest side, in wavelengths.",
        Required = true,
    };

    private static readonly NumberOption Scan = new("--scan", least: 0, most: 90)
    {
        Description = "The widest angle from broadside, in degrees; 0 by default.",
    };

    private static readonly NumberOption DynamicRange = new("--max-dynamic-range", least: 1, most: 1e6)
    {
        Description = "The greatest amplitude over the least, as a ratio.",
    };

    private static readonly NumberOption Spacing = new("--min-spacing", least: 0.001, most: 1000)
    {
        Description = $"The least gap, in wavelengths; {Specification.DefaultMinSpacing} by default.",
    };

    public static Option[] All => [Beamwidth, Tolerance, SideLobes, Aperture, Scan, DynamicRange, Spacing];

    public static Specification Read(ParseResult parsed)
    {
        var beamwidthDeg = parsed.GetValue(Beamwidth)!.Value;
        var maxAperture = parsed.GetValue(Aperture)!.Value;

        // Engineers write both "30 dB down" and "-30 dB".
        var sideLobeLevelDb = -Math.Abs(parsed.GetValue(SideLobes)!.Value);

        var usual = new Specification(beamwidthDeg, sideLobeLevelDb, maxAperture);
        return usual with
        {
            TolerancePercent = parsed.GetValue(Tolerance) ?? usual.TolerancePercent,
            ScanDeg = parsed.GetValue(Scan) ?? usual.ScanDeg,
            MaxDynamicRange = parsed.GetValue(DynamicRange) ?? usual.MaxDynamicRange,
            MinSpacing = parsed.GetValue(Spacing) ?? usual.MinSpacing,
        };
    }

    /// <summary>Returns whether a scan was stated, even one of zero degrees.</summary>
    public static bool HasScan(ParseResult parsed) => parsed.GetValue(Scan) is not null;

    /// <summary>Returns the name of the flag that sets a limit.</summary>
    public static string FlagOf(Limit limit) =>
        limit switch
        {
            Limit.Aperture => Aperture.Name,
            Limit.SideLobeLevel => SideLobes.Name,
            Limit.Beamwidth => Beamwidth.Name,
            Limit.DynamicRange => DynamicRange.Name,
            Limit.Spacing => Spacing.Name,
            _ => Scan.Name,
        };
}

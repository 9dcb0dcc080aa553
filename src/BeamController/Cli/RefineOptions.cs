using System.CommandLine;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Cli;

/// <summary>The flags of <c>beamctl design --refine</c>.</summary>
internal static class RefineOptions
{
    private static readonly RefinementOptions Defaults = new();

    private static readonly Option<bool> Refine = new("--refine")
    {
        Description = "Lower the side lobes of a line or a flat panel by moving its positions and amplitudes.",
    };

    private static readonly Option<RefinementFreedom?> Move = new("--move")
    {
        Description = "With --refine: what may change; both by default.",
        HelpName = "both|positions|amplitudes",
    };

    private static readonly NumberOption Scan = new("--scan", least: 0, most: 90)
    {
        Description = $"With --refine: the widest angle from broadside, in degrees; {Defaults.ScanDeg} by default.",
    };

    private static readonly NumberOption Widening = new("--max-widening", least: 0, most: 200)
    {
        Description =
            $"With --refine: how much wider the beam may become, in percent; {Defaults.MaxWideningPercent} by default.",
    };

    private static readonly NumberOption Spacing = new("--min-spacing", least: 0.001, most: 1000)
    {
        Description =
            "With --refine: let gaps shrink to this, in wavelengths; "
            + "by default the array file's least spacing, or else the least gap.",
    };

    public static Option[] All => [Refine, .. Details];

    private static Option[] Details => [Move, Scan, Widening, Spacing];

    /// <summary>Returns how to refine the design, or null without <c>--refine</c>.</summary>
    public static RefinementOptions? Read(ParseResult parsed)
    {
        if (!parsed.GetValue(Refine))
        {
            if (Details.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } stray)
                throw new InputException($"{stray.Name} needs --refine.");
            return null;
        }

        return Defaults with
        {
            Freedom = parsed.GetValue(Move) ?? Defaults.Freedom,
            ScanDeg = parsed.GetValue(Scan) ?? Defaults.ScanDeg,
            MaxWideningPercent = parsed.GetValue(Widening) ?? Defaults.MaxWideningPercent,
            MinSpacingWavelengths = parsed.GetValue(Spacing),
        };
    }
}

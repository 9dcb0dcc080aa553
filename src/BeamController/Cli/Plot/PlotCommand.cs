using System.CommandLine;
using BeamController.Plots;

namespace BeamController.Cli;

/// <summary><c>beamctl plot</c> draws a pattern, a layout or design curves into a picture.</summary>
/// <remarks>Neither it nor its subcommands name a type of ScottPlot, so that other commands never load that.</remarks>
internal static class PlotCommand
{
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The picture as .png or .svg, or its numbers as .csv.",
        HelpName = "FILE",
        Required = true,
    };

    private static readonly Option<string?> Font = new("--font")
    {
        Description = "A .ttf file to use in place of the system's font.",
        HelpName = "FILE",
    };

    public static Command Create() =>
        new("plot", "Draw a pattern, a layout or design curves, as PNG, SVG or CSV.")
        {
            PlotCutCommand.Create(),
            PlotMapCommand.Create(),
            PlotLayoutCommand.Create(),
            PlotCurvesCommand.Create(),
        };

    /// <summary>Creates the subcommand for one kind of plot, with the options that every picture has.</summary>
    public static Command Subcommand(
        string name,
        string description,
        Option[] options,
        Action<ParseResult, Picture> draw
    )
    {
        var command = new Command(name, description) { Out, options, Font };
        command.SetAction(parsed =>
        {
            var picture = new Picture(parsed.GetRequiredValue(Out), parsed.GetValue(Font), Terminal.Warn);
            draw(parsed, picture);
        });
        return command;
    }
}

using System.CommandLine;
using System.Numerics;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Plots;

namespace BeamController.Cli;

/// <summary><c>beamctl plot layout</c> draws the elements and their amplitudes.</summary>
internal static class PlotLayoutCommand
{
    public static Command Create()
    {
        var command = PlotCommand.Subcommand(
            "layout",
            "The elements and their amplitudes.",
            [PatternOptions.Beam],
            Draw
        );
        command.Add(CommonOptions.ArrayArgument);
        return command;
    }

    private static void Draw(ParseResult parsed, Picture picture)
    {
        var path = CommonOptions.FindArray(parsed);
        var document = PatternOptions.LoadDesign(path, new DesignOptions { Warn = Terminal.Warn });
        var name = parsed.GetValue(PatternOptions.Beam);
        var beam = PlottedBeam.Choose(document, tables: null, direction: null, name, frequenciesHz: [])[0];

        var title = $"{Path.GetFileNameWithoutExtension(path)}: {document.Design.Layout.Count} elements";
        if (beam.Name is not null)
            title += $", beam {Spelling.Quote(beam.Name)}";
        // The taper is shown whole, though any one beam of a curved array leaves some elements off.
        var design = document.Design;
        var field = beam.Name is null
            ? design.FieldOf([.. design.Amplitudes.Select(amplitude => (Complex)amplitude)], design.FrequencyHz)
            : beam.Ideal;
        LayoutChart.Draw(picture, title, LayoutData.Of(field));
    }
}

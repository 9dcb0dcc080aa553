using System.CommandLine;
using System.Numerics;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Plots;

namespace BeamController.Cli;

/// <summary><c>beamctl plot layout</c> draws the elements and their amplitudes.</summary>
internal static class PlotLayoutCommand
{
    // Beyond this, labels cover each other in a picture.
    private const int MostLabelsDrawn = 400;

    private static readonly Option<bool> Labels = new("--labels")
    {
        Description = "Write each element's ports beside it. --profile adds their chips and channels.",
    };

    public static Command Create()
    {
        var command = PlotCommand.Subcommand(
            "layout",
            "The elements and their amplitudes.",
            [PatternOptions.Beam, PatternOptions.Failed, Labels, HardwareOptions.Profile],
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
        design = design.WithFailed(
            ListFlags.Elements(PatternOptions.Failed.Name, parsed.GetValue(PatternOptions.Failed), design.Layout)
        );
        var weights = beam.Name is null
            ? [.. design.Amplitudes.Select(amplitude => (Complex)amplitude)]
            : beam.Ideal.Weights;
        var layout = LayoutData.Of(design.FieldOf(weights, design.FrequencyHz));

        var wiring = HardwareOptions.ReadProfile(parsed) is { } profile
            ? new ChannelMap(profile, design.Array.PortCount)
            : null;
        if (wiring is not null || parsed.GetValue(Labels))
        {
            if (layout.Points.Length > MostLabelsDrawn && !picture.IsTable)
            {
                throw new InputException(
                    $"Labels on more than {MostLabelsDrawn} elements would cover each other. "
                        + "Give --out a .csv name, which has them all."
                );
            }

            layout = layout.Labelled(design.Array.Element.PortsPerElement, wiring);
            title += wiring?.Chips.Count > 1 ? ", with port and chip:channel" : ", with port numbers";
        }

        picture.Write(() => PlotTables.Of(layout), () => LayoutChart.Draw(picture, title, layout));
    }
}

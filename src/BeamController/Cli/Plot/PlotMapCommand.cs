using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Plots;

namespace BeamController.Cli;

/// <summary><c>beamctl plot map</c> draws the pattern over u and v.</summary>
internal static class PlotMapCommand
{
    public static Command Create()
    {
        var command = PlotCommand.Subcommand(
            "map",
            "The pattern over u and v, with its mask's regions; quantised where there is a profile.",
            PatternOptions.All,
            Draw
        );
        command.Add(CommonOptions.ArrayArgument);
        return command;
    }

    private static void Draw(ParseResult parsed, Picture picture)
    {
        var subject = PatternOptions.Load(parsed, mostFrequencies: 1);
        var beam = subject.Beams[0];
        var field = beam.Quantised ?? beam.Ideal;
        var title = $"{subject.Title}, {Units.FormatFrequency(field.FrequencyHz)}";
        var isBack = !field.Layout.IsFlat && beam.Aim.W < 0;
        if (!field.Layout.IsFlat && field.Layout.ConeAxis is null)
            title += isBack ? ", the half toward -z" : ", the half toward +z";

        var map = MapData.Of(field, isBack);
        var isInDbi = parsed.GetValue(PatternOptions.Dbi);
        var zeroDb = isInDbi ? 0 : map.PeakDb;
        var outlines = beam.Regions is { } mask ? RegionOutlines.Of(mask, zeroDb - beam.FieldAboveMaskDb, isBack) : [];
        picture.Write(
            () => PlotTables.Of(map, isInDbi),
            () => MapChart.Draw(picture, title, map, outlines, parsed.GetValue(PatternOptions.Floor), isInDbi)
        );
    }
}

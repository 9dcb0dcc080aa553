using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Plots;
using BeamController.Synthesis;

namespace BeamController.Cli;

/// <summary><c>beamctl plot cut</c> draws the pattern along a cut, at one frequency or several.</summary>
internal static class PlotCutCommand
{
    private const int MostFrequencies = 10;

    private static readonly NumberOption CutPhi = new("--cut-phi", least: -360, most: 360)
    {
        Description = "Let theta run, at this phi.",
    };

    private static readonly NumberOption CutTheta = new("--cut-theta", least: 0, most: 180)
    {
        Description = "Let phi run, at this theta.",
    };

    private static readonly NumberOption From = new("--from", least: -360, most: 360)
    {
        Description = "The cut's first angle, in degrees.",
    };

    private static readonly NumberOption To = new("--to", least: -360, most: 360)
    {
        Description = "The cut's last angle, in degrees.",
    };

    private static readonly Option<bool> Polar = new("--polar") { Description = "Draw the cut in polar form." };

    public static Command Create()
    {
        var command = PlotCommand.Subcommand(
            "cut",
            "The pattern along a cut: ideal, quantised, and its mask.",
            [.. PatternOptions.All, CutPhi, CutTheta, From, To, Polar],
            Draw
        );
        command.Add(CommonOptions.ArrayArgument);
        return command;
    }

    private static void Draw(ParseResult parsed, Picture picture)
    {
        var cut = ReadCut(parsed);
        var subject = PatternOptions.Load(parsed, MostFrequencies);
        var data = CutData.Of(
            subject.Beams,
            cut,
            parsed.GetValue(From),
            parsed.GetValue(To),
            parsed.GetValue(PatternOptions.Dbi)
        );
        Action<Picture, string, CutData, double?> draw = parsed.GetValue(Polar) ? PolarChart.Draw : CutChart.Draw;
        picture.Write(
            () => PlotTables.Of(data),
            () => draw(picture, subject.Title, data, parsed.GetValue(PatternOptions.Floor))
        );
    }

    private static Cut? ReadCut(ParseResult parsed) =>
        (parsed.GetValue(CutPhi), parsed.GetValue(CutTheta)) switch
        {
            (null, null) => null,
            ({ } phiDeg, null) => new Cut(Sweep.ThetaDeg, phiDeg),
            (null, { } thetaDeg) => new Cut(Sweep.PhiDeg, thetaDeg),
            _ => throw new InputException("Give --cut-phi or --cut-theta, not both."),
        };
}

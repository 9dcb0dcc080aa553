using System.CommandLine;
using System.Text;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;

namespace BeamController.Cli;

/// <summary>
/// <c>beamctl export</c> writes a code book: the words of many beams, for hardware that stores them itself.
/// </summary>
internal static class ExportCommand
{
    // A spreadsheet's cell is about four bytes, so this keeps a file within about 100 MB.
    private const int MostWords = 25_000_000;

    private static readonly Option<string?> ArrayOption = CommonOptions.Array();

    private static readonly Option<string?> Angles = new("--angles")
    {
        Description = "Scan angles in degrees, as 0,30 or FROM:TO:STEP. Without them, the design's stored sets.",
        HelpName = "LIST",
    };

    private static readonly NumberOption Phi = new("--phi", least: -360, most: 360)
    {
        Description = "The plane of the scan, in degrees from +x toward +y.",
    };

    private static readonly Option<string?> Frequencies = new("--frequencies")
    {
        Description = "In Hz, as 9e9,10e9 or FROM:TO:STEP; the design's by default.",
        HelpName = "LIST",
    };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "The code book, a .csv file.",
        HelpName = "FILE",
        Required = true,
    };

    public static Command Create()
    {
        var command = new Command(
            "export",
            "Write a code book: the words for a range of angles, or for the stored sets."
        )
        {
            ArrayOption,
            HardwareOptions.All,
            Angles,
            Phi,
            Frequencies,
            Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        if (
            parsed.GetValue(ArrayOption) is not { } array
            || parsed.GetValue(HardwareOptions.Profile) is not { } profile
        )
        {
            throw new InputException("Give --array and --profile.");
        }

        var outPath = parsed.GetRequiredValue(Out);
        if (!Path.GetExtension(outPath).Equals(".csv", StringComparison.OrdinalIgnoreCase))
            throw new InputException("--out must name a .csv file.");
        CommonOptions.RefuseOverwriting(outPath, array, profile, parsed.GetValue(HardwareOptions.Calibration));

        using var progress = new ProgressLine();
        var options = HardwareOptions.ReadFiles(parsed, Terminal.Warn) with { Control = progress.Control() };
        var design = ArrayFile.Load(Shipped.Arrays.Find(array), options).Design;
        var points = ChoosePoints(parsed, design);
        if ((long)points.Length * design.Array.PortCount > MostWords || points.Length > ScanLimits.MostBeams)
        {
            throw new InputException(
                $"A code book may have {ScanLimits.MostBeams} beams and {MostWords} words. "
                    + "Give fewer --angles or --frequencies."
            );
        }

        var planner = new BeamPlanner(HardwareOptions.CreateTables(parsed, design, options)!, new SteeringLimits());
        var entries = new List<CodeBookEntry>();
        foreach (var point in points)
        {
            options.Control.Progress?.Invoke(() => $"beam {entries.Count + 1} of {points.Length}");
            entries.Add(EntryOf(point, planner));
        }

        progress.Erase();
        Terminal.WarnOfEach(planner.Tables.Warnings());
        TextFile.WriteWhole(outPath, Encoding.UTF8.GetBytes(CodeBook.Of(entries).ToCsv()));
        Console.Error.WriteLine($"Wrote {entries.Count} beam(s) to {Spelling.Printable(outPath)}.");
        return ExitCodes.Done;
    }

    private static ScanPoint[] ChoosePoints(ParseResult parsed, ArrayDesign design)
    {
        var frequenciesHz = parsed.GetValue(Frequencies) is { } list
            ? ListFlags.Numbers(Frequencies.Name, list, least: 1e3, most: 1e15)
            : null;
        if (parsed.GetValue(Angles) is { } angles)
        {
            return ScanPoint.Over(
                design,
                ListFlags.Numbers(Angles.Name, angles, -180, 180),
                parsed.GetValue(Phi),
                frequenciesHz
            );
        }

        if (design.Beams.IsEmpty || parsed.GetValue(Phi) is not null)
            throw new InputException("Give --angles, such as -60:60:5. Only a design with stored sets does without.");
        return ScanPoint.OfSets(design, frequenciesHz);
    }

    private static CodeBookEntry EntryOf(ScanPoint point, BeamPlanner planner)
    {
        var tables = planner.Tables;
        var beam = point.SetIndex is { } index ? Beam.Stored(tables.Sets[index]) : Plan(point, planner);
        var words = tables.CreateWords();
        if (beam.Set is null)
            tables.SteerAndSearch(point.Aim, point.FrequencyHz, words);
        else
            beam.WriteWords(tables, words);

        var angleDeg = point.ScanDeg ?? beam.Direction?.AngleDeg;
        return new CodeBookEntry(
            angleDeg,
            beam.Direction,
            beam.FrequencyHz,
            beam.Set?.Beam.Name,
            tables.InChannelOrder(words)
        );
    }

    private static Beam Plan(ScanPoint point, BeamPlanner planner)
    {
        var aim = Aim.Toward(point.Aim) with { FrequencyHz = point.FrequencyHz };
        if (planner.Plan(aim, situation: default, out var beam) is { } error)
            throw new InputException($"The beam at {point.ScanDeg} degrees cannot be formed. {error.Message}");
        return beam;
    }
}

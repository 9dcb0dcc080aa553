using System.CommandLine;
using System.Numerics;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;

namespace BeamController.Cli;

/// <summary>
/// <c>beamctl export</c> writes a code book: the words or the weights of many beams, for use elsewhere.
/// </summary>
internal static class ExportCommand
{
    // A word takes about four bytes and a weight five times as many, so this keeps a file within about 100 MB.
    private const int MostWords = 25_000_000;
    private const int WordsPerWeight = 5;

    private static readonly Option<string?> ArrayOption = CommonOptions.Array();

    private static readonly Argument<string?> ArrayArgument = new("ARRAY")
    {
        Description = "The array, in place of --array.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> Weights = new("--weights")
    {
        Description =
            "Write complex weights in place of words: the ideal ones, or with --profile those that its words give.",
    };

    private static readonly Option<string?> Failed = new("--failed")
    {
        Description = "Elements to switch off, by number or name.",
        HelpName = "LIST",
    };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "The code book: a .csv, .json or .h file.",
        HelpName = "FILE",
        Required = true,
    };

    public static Command Create()
    {
        var command = new Command(
            "export",
            "Write a code book of words or weights, over angles, a grid or the stored sets."
        )
        {
            ArrayArgument,
            ArrayOption,
            HardwareOptions.All,
            ExportBeams.All,
            Weights,
            Failed,
            Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var array = (parsed.GetValue(ArrayArgument), parsed.GetValue(ArrayOption)) switch
        {
            ({ } given, null) => given,
            (null, { } given) => given,
            _ => throw new InputException("Give one array, with --array or without."),
        };
        var wantsWeights = parsed.GetValue(Weights);
        if (!wantsWeights && parsed.GetValue(HardwareOptions.Profile) is null)
            throw new InputException("Give --profile for words, or --weights for complex weights.");

        var outPath = parsed.GetRequiredValue(Out);
        var save = ChooseFormat(outPath);
        CommonOptions.RefuseOverwriting(
            outPath,
            array,
            parsed.GetValue(HardwareOptions.Profile),
            parsed.GetValue(HardwareOptions.Calibration)
        );
        HardwareOptions.RequireProfileForWords(parsed);

        var book = Compose(parsed, Shipped.Arrays.Find(array), wantsWeights);
        save(book);
        Console.Error.WriteLine($"Wrote {book.Entries.Count} beam(s) to {Spelling.Printable(outPath)}.");
        return ExitCodes.Done;
    }

    private static Action<CodeBook> ChooseFormat(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" => book => book.ToTable().SaveCsv(path),
            ".JSON" => book => TextFile.WriteWhole(path, book.ToJson()),
            ".H" => book => TextFile.WriteWhole(path, CHeader.Of(book, Path.GetFileNameWithoutExtension(path))),
            _ => throw new InputException("--out must end in .csv, .json or .h, which sets the format."),
        };

    private static CodeBook Compose(ParseResult parsed, string arrayPath, bool wantsWeights)
    {
        using var progress = new ProgressLine();
        var options = HardwareOptions.ReadFiles(parsed, Terminal.Warn) with { Control = progress.Control() };
        var design = ArrayFile.Load(arrayPath, options).Design;
        design = design.WithFailed(ListFlags.Elements(Failed.Name, parsed.GetValue(Failed), design.Layout));
        var points = ExportBeams.Choose(parsed, design);
        var mostBeams = Math.Min(
            ScanLimits.MostBeams,
            MostWords / design.Array.PortCount / (wantsWeights ? WordsPerWeight : 1)
        );
        if (points.Length > mostBeams)
        {
            throw new InputException(
                $"A code book of this array may have {mostBeams} beams. Give fewer directions or frequencies."
            );
        }

        var tables = HardwareOptions.CreateTables(parsed, design, options);
        var planner = tables is null ? null : new BeamPlanner(tables, new SteeringLimits());
        var entries = new List<CodeBookEntry>();
        foreach (var point in points)
        {
            options.Control.Progress?.Invoke(() => $"beam {entries.Count + 1} of {points.Length}");
            entries.Add(planner is null ? IdealEntry(point, design) : EntryOf(point, planner, wantsWeights));
        }

        progress.Erase();
        Terminal.WarnOfEach(tables?.Warnings() ?? []);
        return new CodeBook(Path.GetFileNameWithoutExtension(arrayPath), tables?.Profile.Name, entries);
    }

    private static CodeBookEntry IdealEntry(ScanPoint point, ArrayDesign design)
    {
        if (point.SetIndex is not { } index)
        {
            return new CodeBookEntry(point.ScanDeg ?? point.Aim.AngleDeg, point.Aim, point.FrequencyHz, Name: null)
            {
                Weights = design.SteeredWeights(point.Aim, point.FrequencyHz),
            };
        }

        var set = design.Beams[index];
        Complex[] weights = [.. set.Weights().Select((weight, port) => design.Array.IsOff(port) ? 0 : weight)];
        return new CodeBookEntry(set.Direction?.AngleDeg, set.Direction, set.FrequencyHz, set.Name)
        {
            Weights = weights,
        };
    }

    private static CodeBookEntry EntryOf(ScanPoint point, BeamPlanner planner, bool wantsWeights)
    {
        var tables = planner.Tables;
        var beam = point.SetIndex is { } index ? Beam.Stored(tables.Sets[index]) : Plan(point, planner);
        var words = tables.CreateWords();
        if (beam.Set is null)
            tables.SteerAndSearch(point.Aim, point.FrequencyHz, words);
        else
            beam.WriteWords(tables, words);

        var entry = new CodeBookEntry(
            point.ScanDeg ?? beam.Direction?.AngleDeg,
            beam.Direction,
            beam.FrequencyHz,
            beam.Set?.Beam.Name
        );
        var amplitudes = beam.Set?.Beam.Amplitudes ?? tables.Design.Amplitudes;
        return wantsWeights
            ? entry with
            {
                Weights = tables.Model.Weights(words, amplitudes.AsSpan(), beam.FrequencyHz),
            }
            : entry with
            {
                Channels = tables.InChannelOrder(words),
            };
    }

    private static Beam Plan(ScanPoint point, BeamPlanner planner)
    {
        var aim = Aim.Toward(point.Aim) with { FrequencyHz = point.FrequencyHz };
        if (planner.Plan(aim, situation: default, out var beam) is { } error)
        {
            throw new InputException(
                $"The beam at theta {point.Aim.ThetaDeg:0.##}, "
                    + $"phi {point.Aim.PhiDeg:0.##} cannot be formed. {error.Message}"
            );
        }

        return beam;
    }
}

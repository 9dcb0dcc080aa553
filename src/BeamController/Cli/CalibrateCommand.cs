using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.OverTheAir;

namespace BeamController.Cli;

/// <summary><c>beamctl calibrate</c> makes a calibration, or a table of phase states, from measurements.</summary>
internal static class CalibrateCommand
{
    private const double HighestFrequencyHz = 1e14;

    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "A two-port Touchstone file or CSV trace for each channel or state; one N-port file; or a table.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Where the calibration, or the table of states, is written.",
        HelpName = "FILE",
        Required = true,
    };

    private static readonly Option<string?> Name = new("--name")
    {
        Description = "What the state topic calls it. Default: the output file's name.",
    };

    private static readonly Option<bool> States = new("--states")
    {
        Description =
            "The files are one phase shifter's states, "
            + "each with its word as the last number in its name: 12, 0x0C or 0b1100. "
            + "Names with voltages, such as bias_0.5V or V0.5, give an analog curve.",
    };

    private static readonly Option<StateNaming?> Names = new("--names")
    {
        Description = "With --states, what the numbers in the file names are. Default: as they are written.",
    };

    private static readonly Option<int> CommonPort = new("--common-port")
    {
        Description = "The port that feeds the others, counted from 1.",
        DefaultValueFactory = _ => 1,
        HelpName = "N",
    };

    private static readonly Option<bool> Reverse = new("--reverse")
    {
        Description = "Take the signal toward the common port, as S12, for a receiving array.",
    };

    private static readonly FrequencyOption MinFrequency = new("--min-frequency")
    {
        Description = "Leave out what lies below this frequency.",
    };

    private static readonly FrequencyOption MaxFrequency = new("--max-frequency")
    {
        Description = "Leave out what lies above this frequency.",
    };

    public static Command Create()
    {
        var command = new Command("calibrate", "Make a calibration, or a table of phase states, from measurements.")
        {
            Files,
            Out,
            Name,
            States,
            Names,
            CommonPort,
            Reverse,
            MinFrequency,
            MaxFrequency,
            CommonOptions.Json,
        };
        TableOptions.AddTo(command);
        command.Add(AirOptions.All);
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var hasFiles = parsed.GetValue(Files) is { Length: > 0 };
        if (!parsed.GetValue(AirOptions.OverTheAir) && !parsed.IsGiven(AirOptions.FromReadings))
        {
            if (Array.Find(AirOptions.All, parsed.IsGiven) is { } ofAir)
                throw new InputException($"{ofAir.Name} needs --over-the-air.");
            return hasFiles
                ? FromFiles(parsed)
                : throw new InputException("Give the measured files, or --over-the-air.");
        }

        var known = AirOptions.All.Concat([Out, Name, CommonOptions.Json]);
        var stray = parsed.CommandResult.Command.Options.Except(known).FirstOrDefault(parsed.IsGiven);
        if (hasFiles || stray is not null)
        {
            throw new InputException(
                $"{stray?.Name ?? Spelling.Quote(parsed.GetValue(Files)![0])} does not go with "
                    + "--over-the-air, which reads no measured files. Remove it."
            );
        }

        var outPath = parsed.GetRequiredValue(Out);
        return await AirCommand.RunAsync(parsed, outPath, NameOf(parsed, outPath));
    }

    private static string NameOf(ParseResult parsed, string outPath) =>
        parsed.GetValue(Name) ?? Path.GetFileNameWithoutExtension(outPath);

    private static int FromFiles(ParseResult parsed)
    {
        var given = parsed.GetRequiredValue(Files);
        var outPath = parsed.GetRequiredValue(Out);
        CommonOptions.RefuseOverwriting(outPath, given);

        var isStates = parsed.GetValue(States);
        var naming = parsed.GetValue(Names);
        if (naming is not null && !isStates)
            throw new InputException("--names says how the files of --states are named. Add --states, or drop it.");
        if (isStates && VoltageFileNames.Volts(given, naming, Terminal.Warn) is { } volts)
        {
            var curve = SaveCurve(parsed, given, volts, outPath);
            Print(parsed, "curve", curve);
            return ExitCodes.Done;
        }

        var files = ChannelFileOrder.Restore(given, Terminal.Warn);
        if (isStates)
        {
            var states = SaveStates(parsed, files, outPath);
            Print(parsed, "states", states);
        }
        else
        {
            var channels = SaveCalibration(parsed, files, outPath);
            Print(parsed, "channels", channels);
        }

        return ExitCodes.Done;
    }

    private static ReportTable SaveCurve(ParseResult parsed, string[] files, double[] volts, string outPath)
    {
        string[] risingFiles = [.. files.Index().OrderBy(file => volts[file.Index]).Select(file => file.Item)];
        double[] risingVolts = [.. volts.Order()];
        var measured = ReadTouchstone(parsed, risingFiles);
        TextFile.WriteWhole(outPath, Calibrator.AnalogCurveCsv(measured, risingVolts, Terminal.Warn));
        return CalibrationReport.OfCurve(risingVolts, measured);
    }

    private static ReportTable SaveStates(ParseResult parsed, string[] files, string outPath)
    {
        var measured = ReadTouchstone(parsed, files);
        var words = StateFileNames.Words(files, Terminal.Warn);
        TextFile.WriteWhole(outPath, Calibrator.StateTableCsv(measured, words));
        return CalibrationReport.OfStates(words, measured);
    }

    private static ReportTable SaveCalibration(ParseResult parsed, string[] files, string outPath)
    {
        var name = NameOf(parsed, outPath);
        var isCsv = files.Length == 1 && !TouchstoneReader.Recognises(files[0]);
        Transmissions? measured = null;
        Calibration calibration;
        if (isCsv)
        {
            WarnOfSweepOptions(parsed, files[0]);
            calibration = Calibrator.FromCsv(name, files[0], Terminal.Warn, TableOptions.Read(parsed));
        }
        else
        {
            measured = ReadTouchstone(parsed, files);
            calibration = Calibrator.FromPaths(name, measured, Terminal.Warn);
        }

        CalibrationFile.Save(outPath, calibration);
        return CalibrationReport.OfChannels(calibration, measured);
    }

    private static void WarnOfSweepOptions(ParseResult parsed, string table)
    {
        Option[] sweepOptions = [CommonPort, Reverse, MinFrequency, MaxFrequency];
        foreach (var option in sweepOptions.Where(option => parsed.IsGiven(option)))
            Terminal.Warn($"{option.Name} is ignored, since {table} is a table of channels. Choose rows with --rows.");
    }

    private static Transmissions ReadTouchstone(ParseResult parsed, string[] files)
    {
        var lowestHz = parsed.GetValue(MinFrequency) ?? Units.LowestFrequencyHz;
        var highestHz = parsed.GetValue(MaxFrequency) ?? HighestFrequencyHz;
        var band = new FrequencyBand(lowestHz, highestHz);
        return Transmissions.Read(
            files,
            parsed.GetValue(CommonPort),
            parsed.GetValue(Reverse),
            band,
            Terminal.Warn,
            TableOptions.Read(parsed)
        );
    }

    private static void Print(ParseResult parsed, string jsonName, ReportTable table)
    {
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.Json(json => table.WriteTo(json, jsonName));
        else
            Terminal.Table(table);
    }
}

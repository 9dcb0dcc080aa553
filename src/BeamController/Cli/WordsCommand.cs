using System.CommandLine;
using System.Text;
using System.Text.Json;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Service;
using BeamController.Settings;

namespace BeamController.Cli;

internal static class WordsCommand
{
    private static readonly Option<string?> Array = CommonOptions.Array();
    private static readonly Option<string?> Profile = CommonOptions.Profile();
    private static readonly Option<string?> Calibration = CommonOptions.Calibration();
    private static readonly Option<bool> Wire = new("--wire") { Description = "Add what the first beam after a hello puts on the wire, or on the SPI bus." };
    private static readonly Option<Quantiser?> QuantiserOption = new("--quantiser") { Description = "How phases become words." };

    public static Command Create()
    {
        var command = new Command("words", "Turn commands, one JSON line each on standard input, into phase-shifter words.")
        {
            Array, Profile, Calibration, QuantiserOption, Wire, CommonOptions.Config, CommonOptions.Set, CommonOptions.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        // An appsettings.json that happens to lie here must not lend its limits to some other array.
        var settings = SettingsLoader.Load(parsed.GetValue(CommonOptions.Config), parsed.GetValue(CommonOptions.Set) ?? [], readsDefaultFile: parsed.GetValue(Array) is null);
        settings.Controller.Override(parsed.GetValue(Array), parsed.GetValue(Profile), parsed.GetValue(Calibration));
        settings.Controller.Quantiser = parsed.GetValue(QuantiserOption) ?? settings.Controller.Quantiser;
        if (settings.Controller.Array is null || settings.Controller.Profile is null)
            throw new Arrays.InputException("Give --array and --profile, or settings that name both.");

        var planner = Installation.Load(settings, Terminal.Warn).Planner;
        var protocol = parsed.GetValue(Wire) ? planner.Tables.Profile.Wire.CreateProtocol(planner.Tables.Profile, planner.Tables.Wiring) : null;
        var words = planner.Tables.CreateWords();
        using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        using var output = Console.OpenStandardOutput();
        while (ReadLine(input) is { } line)
        {
            if (!string.IsNullOrWhiteSpace(line))
                output.Write([.. JsonFile.Write(json => Answer(json, Encoding.UTF8.GetBytes(line), planner, words, protocol), indented: false), (byte)'\n']);
        }

        return ExitCodes.Done;
    }

    private static void Answer(Utf8JsonWriter json, byte[] line, BeamPlanner planner, BeamWords words, WireProtocol? protocol)
    {
        var beam = default(Beam);
        var error = CommandParser.Parse(line, out var command) ?? planner.Plan(command, out beam);
        json.WriteStartObject();
        if (!command.Id.IsEmpty)
            command.Id.WriteAsId(json);
        error?.WriteTo(json);
        if (error is null)
        {
            planner.Fill(beam, words);
            ResultReport.WriteStored(json, beam.Set?.Beam);
            json.WriteWords(planner.Tables.InChannelOrder(words));
            if (protocol is not null)
                json.WriteStrings("wire", protocol.Describe(words));
        }

        json.WriteEndObject();
    }

    /// <summary>Keeps only enough of an endless line for the parser to refuse it.</summary>
    private static string? ReadLine(StreamReader input)
    {
        var line = new StringBuilder();
        int next;
        while ((next = input.Read()) is >= 0 and not ('\n' or '\r'))
        {
            if (line.Length <= CommandParser.MaxBytes)
                line.Append((char)next);
        }

        return next < 0 && line.Length == 0 ? null : line.ToString();
    }
}

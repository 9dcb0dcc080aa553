using System.CommandLine;
using System.Text;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Service;
using BeamController.Settings;

namespace BeamController.Cli;

/// <summary>Defines <c>beamctl words</c>, which answers each command on standard input with its words.</summary>
internal static class WordsCommand
{
    private static readonly Option<string?> ArrayOption = CommonOptions.Array();
    private static readonly Option<string?> ProfileOption = CommonOptions.Profile();
    private static readonly Option<string?> CalibrationOption = CommonOptions.Calibration();

    private static readonly Option<bool> WireOption = new("--wire")
    {
        Description = "Add what the first beam after a hello puts on the wire, or on the SPI bus.",
    };

    private static readonly Option<Quantiser?> QuantiserOption = new("--quantiser")
    {
        Description = "How phases become words.",
    };

    public static Command Create()
    {
        var command = new Command(
            "words",
            "Turn commands, one JSON line each on standard input, into phase-shifter words."
        )
        {
            ArrayOption,
            ProfileOption,
            CalibrationOption,
            QuantiserOption,
            WireOption,
            CommonOptions.Config,
            CommonOptions.Set,
            CommonOptions.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var settings = ReadSettings(parsed);
        var planner = Installation.Load(settings, Terminal.Warn).Planner;
        var platform = new Platform(settings.Platform.ToOptions(settings.Mount));
        if (parsed.GetValue(WireOption))
            WarnIfLinkSendsOtherwise(settings.FrontEnd);
        var report = new WordsReport(planner, platform, showsWire: parsed.GetValue(WireOption));

        using var input = new CommandLines(Console.OpenStandardInput(), Terminal.Warn, planner.MaxCommandBytes);
        using var output = Console.OpenStandardOutput();
        while (input.Read() is { } line)
        {
            if (string.IsNullOrWhiteSpace(line))
                continue;

            var answer = JsonFile.Write(json => report.Write(json, Encoding.UTF8.GetBytes(line)), indented: false);
            output.Write([.. answer, (byte)'\n']);
        }

        return ExitCodes.Done;
    }

    private static void WarnIfLinkSendsOtherwise(FrontEndSettings frontEnd)
    {
        if (frontEnd.Link == LinkKind.Iio)
            Terminal.Warn("--wire shows the profile's wire format, but the Iio link writes attributes in its place.");
        if (frontEnd is { Link: LinkKind.Spi, SpiPadToBytes: true })
            Terminal.Warn("--wire shows each transfer's own bits. On the bus, zeros go in front to fill the bytes.");
        if (frontEnd.UsedParts.Count > 1)
            Terminal.Warn("--wire shows one front end. Each part numbers its own channels and selects from 0.");
    }

    private static AppSettings ReadSettings(ParseResult parsed)
    {
        // An appsettings.json that happens to lie here must not lend its limits to some other array.
        var array = parsed.GetValue(ArrayOption);
        var overrides = parsed.GetValue(CommonOptions.Set) ?? [];
        var settings = SettingsLoader.Load(
            parsed.GetValue(CommonOptions.Config),
            overrides,
            readsDefaultFile: array is null
        );

        var controller = settings.Controller;
        controller.Override(array, parsed.GetValue(ProfileOption), parsed.GetValue(CalibrationOption));
        controller.Quantiser = parsed.GetValue(QuantiserOption) ?? controller.Quantiser;
        if (controller.Array is null || controller.Profile is null)
            throw new InputException("Give --array and --profile, or settings that name both.");
        return settings;
    }
}

using System.CommandLine;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Settings;
using BeamController.Synthesis;

namespace BeamController.Cli;

internal static class DesignCommand
{
    private const int MostShortfallsShown = 10;

    private static readonly Option<string?> Out = new("--out") { Description = "Save the design here.", HelpName = "FILE" };
    private static readonly Option<string?> Profile = CommonOptions.Profile();

    public static Command Create()
    {
        var command = new Command("design", "Work out an array's positions and amplitudes, and measure its pattern.")
        {
            CommonOptions.ArrayArgument, CommonOptions.Json, Out, Profile,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var arrayPath = Shipped.Arrays.Find(parsed.GetRequiredValue(CommonOptions.ArrayArgument));
        var outPath = parsed.GetValue(Out);
        if (!string.IsNullOrEmpty(outPath) && Path.GetFullPath(outPath) == Path.GetFullPath(arrayPath))
            throw new InputException("--out names the input file, which would be lost. Choose another name.");

        var profile = parsed.GetValue(Profile) is { } profilePath ? ProfileFile.Read(Shipped.Profiles.Find(profilePath)) : null;
        var document = WorkOut(arrayPath, profile);
        var design = document.Design;
        var metrics = DesignMetrics.Of(design, Terminal.Warn);
        foreach (var warning in profile is null ? [] : new SteeringTables(design, profile).Warnings())
            Terminal.Warn(warning);

        if (outPath is not null)
            document.Save(outPath, metrics);
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.Bytes(DesignFile.ToJson(document, metrics, folder: null));
        else
            DesignReport.Print(document, metrics);

        if (document.Report is { Status: SynthesisStatus.Cancelled })
            Terminal.Warn("Stopped early. This is the best result so far.");
        foreach (var shortfall in document.Shortfalls.Take(MostShortfallsShown))
            Console.Error.WriteLine($"not met: {Spelling.Printable(shortfall)}");
        return document.Shortfalls.Count == 0 ? ExitCodes.Done : ExitCodes.NotMet;
    }

    private static DesignDocument WorkOut(string arrayPath, HardwareProfile? profile)
    {
        using var stop = new StopSignal();
        using var progress = new ProgressLine();
        var options = new DesignOptions { Profile = profile, Warn = Terminal.Warn, Control = progress.Control(stop.Token) };
        return ArrayFile.Load(arrayPath, options).Reviewed(options);
    }
}

using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;
using BeamController.Meters;

namespace BeamController.OverTheAir;

/// <summary>Gets the source to each stage's place and frequency, by a command or by asking the user.</summary>
internal sealed class SourceMover(ParseResult parsed, AirPlan plan, Bench bench)
{
    /// <param name="isRunsFirst">Whether this run, new or resumed, has taken no reading yet.</param>
    public async Task MoveAsync(int stage, bool isRunsFirst, CancellationToken stopping)
    {
        var source = plan.SourceOf(stage);
        var frequencyHz = plan.FrequencyOf(stage);
        var place = $"at {source}, and at {Units.FormatFrequency(frequencyHz)}";
        if (parsed.GetValue(AirOptions.MoveCommand) is { } command)
        {
            await bench.TrySilenceProbeAsync();
            await ShellCommand.RunAsync(command, "--move-command", source, frequencyHz, stopping);
        }
        else if (Asks(isRunsFirst))
        {
            await AskAsync(place, stopping);
        }
        else
        {
            await Console.Error.WriteLineAsync($"Measuring with the source {place}.");
        }
    }

    private bool Asks(bool isRunsFirst)
    {
        if (parsed.GetValue(AirOptions.NoPrompt))
            return false;
        if (!isRunsFirst)
            return true;

        // The run before may have been stopped at a prompt, with the source not yet moved. A script that has no
        // terminal moves the source between one run and the next.
        return parsed.GetValue(AirOptions.Resume) && plan.Stages > 1 && !Console.IsInputRedirected;
    }

    private async Task AskAsync(string place, CancellationToken stopping)
    {
        // Whoever moves the source may walk in front of the array.
        if (!await bench.TrySilenceProbeAsync())
            Terminal.Warn("This array cannot be muted. If it transmits, switch that off before you go in front of it.");
        await Console.Error.WriteLineAsync($"Put the source {place}. Then press Enter.");

        // The console's own read cannot be cancelled, so it is left behind on a stop.
        if (await Task.Run(Console.ReadLine, stopping).WaitAsync(stopping) is null)
        {
            throw new IOException(
                $"Nobody can press Enter here. Put the source {place}, or give --move-command or --no-prompt."
            );
        }
    }
}

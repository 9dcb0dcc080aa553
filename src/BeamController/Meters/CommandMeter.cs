using BeamController.Analysis;

namespace BeamController.Meters;

/// <summary>Takes each level from a command that prints one.</summary>
internal sealed class CommandMeter(string command) : IMeter
{
    public string Description => "The meter's command";

    public async Task<double> ReadDbAsync(AirSource source, double frequencyHz, CancellationToken cancellation) =>
        MeterText.LevelDb(
            await ShellCommand.RunAsync(command, Description, source, frequencyHz, cancellation),
            Description
        );

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}

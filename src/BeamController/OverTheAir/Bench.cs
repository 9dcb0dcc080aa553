using System.Diagnostics;
using System.Text.Json.Nodes;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Meters;

namespace BeamController.OverTheAir;

/// <summary>Joins the array to the meter: it latches words, lets them settle, and reads their level.</summary>
internal sealed class Bench(ProbeBoard board, RemoteArray array, IMeter meter)
{
    public TimeSpan Settling { get; init; }

    /// <summary>Gets how many levels are averaged, as powers, for one reading.</summary>
    public int Averages { get; init; } = 1;

    /// <summary>Gets how long the meter may take for one level.</summary>
    public required TimeSpan MeterTimeout { get; init; }

    /// <summary>
    /// Gets the time without a command after which the controller changes the beam itself, if it does.
    /// </summary>
    public TimeSpan? SilenceTimeout { get; init; }

    /// <summary>Returns the level of some words, which are in port order.</summary>
    public async Task<double> ReadDbAsync(
        BeamWords words,
        AirSource source,
        double frequencyHz,
        CancellationToken stopping
    )
    {
        stopping.ThrowIfCancellationRequested();
        var sentAt = Stopwatch.GetTimestamp();
        await array.LatchAsync(board, words, frequencyHz);
        await Task.Delay(Settling, stopping);

        var power = 0.0;
        for (var level = 0; level < Averages; level++)
            power += Units.DbToPower(await ReadOnceAsync(source, frequencyHz, stopping)) / Averages;

        array.RequireUndisturbed();
        if (Stopwatch.GetElapsedTime(sentAt) >= SilenceTimeout)
        {
            throw new IOException(
                "A reading took longer than Safety:SilenceTimeoutMs, "
                    + "so the controller has changed the beam. Raise that setting, and reload."
            );
        }

        return Math.Clamp(Math.Round(Units.PowerToDb(power), 6), -SavedReadings.MostLevelDb, SavedReadings.MostLevelDb);
    }

    /// <summary>
    /// Mutes the array if it has a probe's words, and returns false if it has them and cannot be muted.
    /// </summary>
    public async Task<bool> TrySilenceProbeAsync()
    {
        if (!array.IsDisturbed)
            return true;
        if (!board.CanMute)
            return false;

        array.RequireUndisturbed();
        if (await array.TryAsync(new JsonObject { ["mute"] = true }) is { } fault)
            throw new IOException($"The array could not be muted while the source is moved: {fault}.");
        return true;
    }

    private async Task<double> ReadOnceAsync(AirSource source, double frequencyHz, CancellationToken stopping)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        limit.CancelAfter(MeterTimeout);
        try
        {
            return await meter.ReadDbAsync(source, frequencyHz, limit.Token);
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            throw new IOException(
                $"{meter.Description} gave no level within {MeterTimeout.TotalSeconds} s. Check it, "
                    + "or raise --meter-timeout."
            );
        }
    }
}

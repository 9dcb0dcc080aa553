using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Hardware;
using BeamController.Settings;

namespace BeamController.Service;

/// <summary>
/// Follows a target that swings to and fro, and prints the commanded and the achieved direction on the console.
/// </summary>
/// <param name="simulator">The simulated link, or null on a real one.</param>
internal sealed class Demo(AppSettings settings, ArrayController controller, SimulatorLink? simulator)
{
    private const double WidestSwingDeg = 50;
    private const int StepsPerSwing = 400;
    private const int StepsPerLine = 10;

    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(50);

    private long _shownBeamNumber;

    /// <summary>
    /// Runs until the controller stops. The work is on a thread that nobody waits for, because a console that is not
    /// being read blocks it.
    /// </summary>
    public Task RunAsync(string? pageAddress, CancellationToken stopping) =>
        Task.Run(() => FollowAsync(pageAddress, stopping), stopping).WaitAsync(stopping);

    private static string DescribeCommanded(Beam beam, ArrayLayout layout)
    {
        if (beam.Set is { } set)
            return Spelling.Quote(set.Beam.Name);
        if (beam.Given is not null)
            return "given";
        return beam.Direction is { } direction ? Readable.Direction(direction, layout) : "muted";
    }

    private async Task FollowAsync(string? pageAddress, CancellationToken stopping)
    {
        PrintIntroduction(pageAddress);

        using var timer = new PeriodicTimer(Step);
        var wasInCharge = true;
        var step = 0L;
        while (await timer.WaitForNextTickAsync(stopping))
        {
            var isInCharge = TrySteer(step);
            if (wasInCharge && !isInCharge)
                Console.WriteLine("A command from outside took over; the target has stopped.");
            wasInCharge = isInCharge;

            // The target's own beams are too many to print, but those of an outside source are all of interest.
            if (!isInCharge || step % StepsPerLine == 0)
                PrintBeamIfNew();
            step++;
        }
    }

    private void PrintIntroduction(string? pageAddress)
    {
        if (pageAddress is not null)
            Console.WriteLine($"Watch it at {pageAddress}");
        Console.WriteLine("Following a moving target. Ctrl-C stops; to take over, run:");
        Console.WriteLine(
            $"  mosquitto_pub -h {settings.Mqtt.Host} -p {settings.Mqtt.Port} "
                + $"-t beam/{settings.Controller.Id}/steer -m '{{\"angleDeg\": 30}}'"
        );
    }

    /// <summary>Steers to the target, and returns false once another source has taken over.</summary>
    private bool TrySteer(long step)
    {
        var swingDeg = Math.Min(WidestSwingDeg, controller.Planner.Limits.MaxScanDeg ?? WidestSwingDeg);
        var angleDeg = swingDeg * Math.Sin(Math.Tau * step / StepsPerSwing);
        var command = BeamCommand.AtAngle(angleDeg) with { Id = $"demo-{step}" };
        return controller.SubmitUnlessCommanded(command);
    }

    private void PrintBeamIfNew()
    {
        if (controller.State.Beam is not { } confirmed || confirmed.Number == _shownBeamNumber)
            return;

        _shownBeamNumber = confirmed.Number;
        PrintBeam();
    }

    private void PrintBeam()
    {
        if (controller.Loop.ConfirmedWords() is not { } confirmed)
            return;

        var (beam, words, tables) = confirmed;
        var field = tables.FieldOf(LiveWords(words), beam.FrequencyHz);
        var peak = PatternMetrics.TryFindPeak(field, beam.Direction);
        var achieved = peak is null ? "(not computed)" : Readable.Direction(peak.Value, field.Layout);
        var commanded = DescribeCommanded(beam, field.Layout);
        Console.WriteLine($"commanded {commanded, 10}   achieved {achieved, 10}");
    }

    /// <summary>
    /// Returns the words that the simulator holds. The confirmed words stand in for them on a real link, and where a
    /// reload has just given the simulator words of another shape.
    /// </summary>
    private BeamWords LiveWords(BeamWords confirmed)
    {
        var live = (simulator?.Device as SimulatedFrontEnd)?.LiveWords();
        if (live is null)
            return confirmed;

        var hasSameShape = live.Channels == confirmed.Channels && live.Gain.Length == confirmed.Gain.Length;
        return hasSameShape ? live : confirmed;
    }
}

using System.Diagnostics;
using BeamController.Control;
using BeamController.Hardware;
using BeamController.Synthesis;
using Microsoft.Extensions.Logging;

namespace BeamController.Service;

/// <summary>
/// Finishes the optimised quantiser's long searches while the controller steers with rounded words, so that neither the
/// start nor a reload waits for them.
/// </summary>
internal static class BackgroundSearch
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    public static async Task RunAsync(ArrayController controller, ILogger log, CancellationToken stopping)
    {
        SteeringTables? searched = null;
        while (!stopping.IsCancellationRequested)
        {
            var planner = controller.Planner;
            if (planner.Tables.IsProvisional && planner.Tables != searched)
            {
                searched = planner.Tables;
                await ImproveAsync(controller, planner, log, stopping);
            }

            await Task.Delay(PollInterval, stopping);
        }
    }

    /// <summary>Searches until it is done, or until a reload has brought other tables.</summary>
    private static async Task ImproveAsync(
        ArrayController controller,
        BeamPlanner planner,
        ILogger log,
        CancellationToken stopping
    )
    {
        using var outdated = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var control = new SynthesisControl(Cancellation: outdated.Token) { KeepsToOneCore = true };
        var tables = planner.Tables;
        var clock = Stopwatch.StartNew();
        log.Optimising();

        void Search()
        {
            var improved = new SteeringTables(
                tables.Design,
                tables.Profile,
                tables.Calibration,
                tables.Quantiser,
                control
            );
            log.Optimised(Math.Round(clock.Elapsed.TotalSeconds, 1));
            controller.Loop.Improve(planner, improved);
        }
        var search = OwnThread.Run(Search, outdated.Token);
        while (!search.IsCompleted && controller.Planner == planner && !stopping.IsCancellationRequested)
            await Task.WhenAny(search, Task.Delay(PollInterval, stopping));

        if (search.IsFaulted)
            await search;

        await outdated.CancelAsync();
    }
}

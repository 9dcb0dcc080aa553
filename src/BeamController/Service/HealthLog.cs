using BeamController.Control;
using BeamController.Hardware;
using BeamController.Mqtt;
using Microsoft.Extensions.Logging;

namespace BeamController.Service;

/// <summary>Logs changes of health, once each, from outside the steering path.</summary>
internal static class HealthLog
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    public static void Watch(MqttBus bus, Topics topics, ILogger log, CancellationToken stopping)
    {
        string? lastReason = null;
        bus.Connected += () =>
        {
            lastReason = null;
            log.BrokerConnected(topics.Steer, bus.Description);
        };
        bus.Disconnected += reason =>
        {
            if (reason != lastReason && !stopping.IsCancellationRequested)
                log.BrokerAway(bus.Description, lastReason = reason);
        };
    }

    public static async Task WatchAsync(SteeringLoop loop, IFrontEndLink link, ILogger log, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Interval);
        var (last, before) = (default(LinkHealth), default(ControllerState));
        while (await timer.WaitForNextTickAsync(stopping))
        {
            var state = loop.State();
            foreach (var change in Changes(before, state))
                log.Doubtful(Arrays.Spelling.Printable(change));
            var now = (before = state).Link;
            if (now.Resets > last.Resets)
                log.FrontEndReset(now.Resets - last.Resets);
            if (now.Status == LinkStatus.Up && last.Status != LinkStatus.Up)
                log.LinkUp(link.Description);
            else if (now.Status != LinkStatus.Up && now.Detail != last.Detail)
                log.LinkAway(link.Description, now.Detail);
            last = now;
        }
    }

    private static IEnumerable<string> Changes(ControllerState? before, ControllerState now)
    {
        if (now.Pose.IsStale && before?.Pose.IsStale != true)
            yield return "The pose is stale. World directions and keep-out sectors go by the last one known.";
        if (now.Pose.Error is { } error && before?.Pose.Error is null)
            yield return $"A pose was refused: {error}";
        if (now.Activity.IsTrackerSilent && before?.Activity.IsTrackerSilent != true)
            yield return "The tracker has fallen silent.";
        if (now.Activity.BlockedBy is { } code && before?.Activity.BlockedBy != code)
            yield return $"The beam cannot follow its aim: {code}.";
    }
}

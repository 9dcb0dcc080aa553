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
        var last = default(LinkHealth);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            var now = loop.State().Link;
            if (now.Resets > last.Resets)
                log.FrontEndReset(now.Resets - last.Resets);
            if (now.Status == LinkStatus.Up && last.Status != LinkStatus.Up)
                log.LinkUp(link.Description);
            else if (now.Status != LinkStatus.Up && now.Detail != last.Detail)
                log.LinkAway(link.Description, now.Detail);
            last = now;
        }
    }
}

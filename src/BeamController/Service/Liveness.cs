using Microsoft.Extensions.Hosting.Systemd;

namespace BeamController.Service;

/// <summary>Tells whether the steering loop advances, without taking its lock.</summary>
/// <param name="ticks">Rises at least twice a second unless the loop is stuck.</param>
internal sealed class Liveness(Func<long> ticks, TimeProvider time)
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private const int MostMissed = 3;

    private long _seen;
    private volatile int _missed;

    public bool IsAlive => _missed < MostMissed;

    /// <summary>Tells systemd that the service is up, and then feeds its watchdog.</summary>
    public async Task RunAsync(ISystemdNotifier systemd, CancellationToken stopping)
    {
        Tell(systemd, ServiceState.Ready);
        using var onStop = stopping.Register(() => Tell(systemd, ServiceState.Stopping));
        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(stopping))
            Check(systemd);
    }

    public void Check(ISystemdNotifier systemd)
    {
        var now = ticks();
        (_missed, _seen) = (now == _seen ? _missed + 1 : 0, now);
        if (_missed == 0)
            Tell(systemd, new ServiceState("WATCHDOG=1"));
    }

    private static void Tell(ISystemdNotifier systemd, ServiceState state)
    {
        try
        {
            systemd.Notify(state);
        }
        catch (System.Net.Sockets.SocketException)
        {
            // A service manager that has gone away is no reason to drop the beam.
        }
    }
}

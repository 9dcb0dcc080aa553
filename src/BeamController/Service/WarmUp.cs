using System.Net;
using System.Net.Sockets;
using System.Text;
using BeamController.Control;
using BeamController.Hardware;
using BeamController.Mqtt;
using BeamController.Settings;
using Microsoft.Extensions.Logging.Abstractions;
using Prometheus;

namespace BeamController.Service;

/// <summary>
/// Steers a throwaway simulator through a throwaway broker on loopback, so that the first real command does not wait
/// for the compiler. Neither the real broker nor the front end hears any of it.
/// </summary>
internal static class WarmUp
{
    private const string Id = "warm-up";

    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(3);

    /// <summary>Sends a few commands and waits for their results. It gives up quietly if that fails.</summary>
    public static async Task RunAsync(BeamPlanner planner, CancellationToken stopping)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        limit.CancelAfter(TimeLimit);
        using var link = new SimulatorLink(SimulatedFrontEnd.WithAdditions(planner.Tables), TimeProvider.System);
        var loop = new SteeringLoop(planner, link, new LoopOptions(), TimeProvider.System);
        loop.Start();
        using var ticker = new LoopTicker(loop);
        try
        {
            await SteerAsync(loop, limit.Token);
        }
        catch (Exception fault) when (fault is IOException or SocketException or OperationCanceledException)
        {
            // The only harm is that the first real command is slower.
        }
        finally
        {
            // The real loop takes the planner next, and a planner cannot serve two loops at once.
            loop.StopTaking();
            loop.Abandon();
            await limit.CancelAsync();
        }
    }

    private static async Task SteerAsync(SteeringLoop loop, CancellationToken limit)
    {
        var settings = new MqttSettings { Port = FreePort() };
        var topics = new Topics(Id);
        var noLog = NullLogger.Instance;
        await using var broker = new EmbeddedBroker(settings, topics, noLog);
        await using var client = new BrokerClient(settings, Id, will: null, noLog);
        var publisher = new ResultPublisher(broker, topics, noLog);
        var results = new ResultTally(publisher, Metrics.WithCustomRegistry(Metrics.NewCustomRegistry()));

        // The semaphore is released once for the connection, and then once for each result.
        using var progress = new SemaphoreSlim(0);
        client.Connected += () => progress.Release();
        client.Subscribe(topics.Result, _ => progress.Release());
        client.Subscribe(topics.Steer, Intake.For(loop.Submit, results));

        await broker.StartAsync();
        await client.StartAsync();
        _ = publisher.RunAsync(limit);
        await progress.WaitAsync(limit);

        foreach (var (json, isConfirmed) in Commands(loop.Planner.Band.MaxHz))
        {
            var message = Messages.Create(topics.Steer, Encoding.UTF8.GetBytes(json), isConfirmed);
            await client.TryPublishAsync(message, limit);
            await progress.WaitAsync(limit);
        }
    }

    /// <summary>
    /// Returns commands that cover the common ways to point, a null, both kinds of id, and QoS 0 and 1.
    /// </summary>
    private static (string Json, bool IsConfirmed)[] Commands(double frequencyHz)
    {
        var frequency = $"\"frequencyHz\":{frequencyHz:R}";
        return
        [
            ("""{"id": 1,"angleDeg":0,"nulls":[{"angleDeg":67}]}""", IsConfirmed: false),
            ("""{"id": 1,"angleDeg":0}""", IsConfirmed: false),
            ($$"""{"id": "a","thetaDeg":0.3,"phiDeg":1.5,{{frequency}}}""", IsConfirmed: false),
            ($$"""{"id": 1,"u":0,"v":0,"expiresAt":"9000-01-01T00:00:00Z",{{frequency}}}""", IsConfirmed: true),
            ($$"""{"id": "a","azimuthDeg":0,"elevationDeg":90,{{frequency}}}""", IsConfirmed: true),
        ];
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}

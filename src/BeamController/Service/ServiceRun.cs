using System.Diagnostics;
using System.Net;
using BeamController.Control;
using BeamController.Hardware;
using BeamController.Http;
using BeamController.Mqtt;
using BeamController.Rotctld;
using BeamController.Settings;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace BeamController.Service;

/// <summary>
/// Wires the controller to its broker and its listeners, and starts them in order. It stops them in
/// order when it is asked to, or when any part dies.
/// </summary>
internal sealed class ServiceRun : IDisposable
{
    // These count from the start of the stop, whose safety action may take 0.9 s. They leave time to close the broker
    // and the link within two seconds.
    private static readonly TimeSpan ConfirmedResultsDeadline = TimeSpan.FromMilliseconds(1000);
    private static readonly TimeSpan ResultsDeadline = TimeSpan.FromMilliseconds(1250);
    private static readonly TimeSpan SignOffDeadline = TimeSpan.FromMilliseconds(1500);

    // On a machine so busy that the deadlines have passed, each step still gets a chance.
    private static readonly TimeSpan ShortestStopStep = TimeSpan.FromMilliseconds(100);

    private readonly AppSettings _settings;
    private readonly MqttBus _bus;
    private readonly SimulatorLink? _simulator;
    private readonly ILogger _log;
    private readonly Topics _topics;
    private readonly ArrayController _controller;
    private readonly CollectorRegistry _metrics = Metrics.NewCustomRegistry();
    private readonly ResultPublisher _resultPublisher;
    private readonly ResultTally _results;
    private readonly StatePublisher _statePublisher;
    private readonly Reconfigurer _reconfigurer;

    public ServiceRun(
        AppSettings settings,
        Installation installation,
        BeamPlanner planner,
        MqttBus bus,
        IReadOnlyList<FrontEndPart> frontEnds,
        ILogger log
    )
    {
        _settings = settings;
        _bus = bus;
        _simulator = frontEnds[0].Link as SimulatorLink;
        _log = log;
        _topics = new Topics(settings.Controller.Id);

        // Every result passes through the tally to the publisher, wherever its command came from.
        _resultPublisher = new ResultPublisher(bus, _topics, log);
        _results = new ResultTally(_resultPublisher, Metrics.WithCustomRegistry(_metrics));

        var options = settings.LoopOptions();
        var frontEnd = frontEnds.Join(planner.Tables, options.Session);
        var loop = new SteeringLoop(planner, frontEnd, options, TimeProvider.System)
        {
            AnswerWatcher = _resultPublisher,
        };
        _controller = new ArrayController(loop, _results);
        _reconfigurer = new Reconfigurer(settings, installation, _controller, frontEnds, log);
        Gauges.Register(_metrics, _controller, bus);

        var stateInterval = TimeSpan.FromMilliseconds(settings.Mqtt.StateIntervalMs);
        _statePublisher = new StatePublisher(bus, _topics, _controller, new StateReport(settings), stateInterval);
    }

    /// <summary>Gets whether a simulated target steers the beam until the first real command.</summary>
    public bool WithDemo { get; init; }

    /// <summary>Serves until it is asked to stop. If a part dies first, this stops the rest and throws.</summary>
    public async Task RunAsync(CancellationToken stopRequested)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stopRequested);
        using var abandonResults = new CancellationTokenSource();

        // Prepare. SIGHUP is caught first, since it would otherwise end the process during the warm-up.
        using var hangUp = HangUpSignal.Catch(Reload);
        LogStart();
        await WarmUp.RunAsync(_controller.Planner, stopping.Token);
        HealthLog.WatchBroker(_bus, _topics, _log, stopping.Token);
        SubscribeToTopics();

        // Start. The broker comes last, so that everything stands when the controller says that it is online.
        using var rotctld = CreateRotctldListener();
        rotctld?.Start();
        _controller.Connect();
        var liveness = new Liveness(() => _controller.Ticks, TimeProvider.System);
        var systemd = new SystemdNotifier();
        using var web = CreateWebServer(liveness);
        var pageAddress = web is null ? null : await web.StartAsync();
        await _bus.StartAsync();

        // Serve until any part ends.
        var publishingResults = _resultPublisher.RunAsync(abandonResults.Token);
        var publishingState = _statePublisher.RunAsync(stopping.Token);
        var reconfiguring = _reconfigurer.RunAsync(stopping.Token);
        List<Task> parts = [_controller.Loop.Death, _bus.Death, publishingResults, publishingState, reconfiguring];
        parts.Add(HealthLog.WatchLoopAsync(_controller, _log, stopping.Token));
        parts.Add(BackgroundSearch.RunAsync(_controller, _log, stopping.Token));
        parts.Add(liveness.RunAsync(systemd, stopping.Token));
        if (WithDemo)
            parts.Add(CreateDemo().RunAsync(pageAddress, stopping.Token));
        if (rotctld is not null)
            parts.Add(rotctld.RunAsync(stopping.Token));
        parts.Add(Task.Delay(Timeout.Infinite, stopping.Token));
        var firstToEnd = await Task.WhenAny(parts);

        // Stop. Every command gets its result, then the results go out, and the last word is "offline".
        var sinceStop = Stopwatch.StartNew();
        Liveness.TellStopping(systemd);
        await stopping.CancelAsync();
        await _controller.DrainAsync();
        LogIfNotSafe();
        await reconfiguring.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _resultPublisher.Complete();
        await FinishPublishingAsync(Task.WhenAll(publishingResults, publishingState), sinceStop);
        await abandonResults.CancelAsync();
        await WaitAtMostAsync(
            _statePublisher.SignOffAsync(CancellationToken.None),
            SignOffDeadline - sinceStop.Elapsed
        );

        if (firstToEnd.IsFaulted)
            await firstToEnd;
    }

    /// <summary>Stops the controller, if it still runs, and closes its link.</summary>
    public void Dispose() => _controller.Dispose();

    /// <summary>Waits for a task, but no longer than the time that is left, and ignores its outcome.</summary>
    private static async Task WaitAtMostAsync(Task task, TimeSpan left) =>
        await Task.WhenAny(task, Task.Delay(left > ShortestStopStep ? left : ShortestStopStep));

    /// <summary>Lets the waiting results go out, the last of them at QoS 0, and logs how many did not.</summary>
    private async Task FinishPublishingAsync(Task publishing, Stopwatch sinceStop)
    {
        await WaitAtMostAsync(publishing, ConfirmedResultsDeadline - sinceStop.Elapsed);
        if (!publishing.IsCompleted)
            _bus.Hurry();
        await WaitAtMostAsync(publishing, ResultsDeadline - sinceStop.Elapsed);

        var unsent = _resultPublisher.Unsent;
        if (unsent > 0)
            _log.ResultsUnsent(unsent);
    }

    private void Reload() => _reconfigurer.Submit("""{"id": "SIGHUP", "reload": true}"""u8, new Envelope(_results));

    private void LogStart()
    {
        var tables = _controller.Planner.Tables;
        _log.Starting(
            _settings.Controller.Id,
            tables.Ports,
            tables.Profile.Name,
            _controller.Loop.FrontEnd.Description
        );
    }

    private void LogIfNotSafe()
    {
        if (!_controller.Loop.IsSafetyOwed)
            return;

        var wanted = _controller.State.WantedMode switch
        {
            BeamMode.Muted => "muted",
            BeamMode.Parked => "parked",
            _ => "out of the keep-out sectors",
        };
        _log.NotSafeAtStop(wanted);
    }

    private void SubscribeToTopics()
    {
        var groupTopics = _settings.Controller.Groups.Select(Topics.OfGroup);
        foreach (var topic in groupTopics.Prepend(_topics.Steer).Distinct())
            _bus.Subscribe(topic, Intake.For(_controller.Loop.Submit, _results));

        _bus.Subscribe(_topics.Pose, message => _controller.Loop.SubmitPose(message.Bytes()));
        _bus.Subscribe(_topics.Control, Intake.For(_reconfigurer.Submit, _results));
    }

    private RotctldListener? CreateRotctldListener()
    {
        var rotctld = _settings.Rotctld;
        if (!rotctld.Enabled)
            return null;

        var address = AppSettings.ListenAddress(rotctld.Host, "Rotctld:Host");
        return new RotctldListener(new IPEndPoint(address, rotctld.Port), _controller);
    }

    private WebServer? CreateWebServer(Liveness liveness)
    {
        if (!_settings.Http.Enabled)
            return null;

        var routes = new Routes(_settings, _controller, _reconfigurer, _bus, _results, liveness, _metrics);
        return new WebServer(_settings.Http, routes, _log);
    }

    private Demo CreateDemo() => new(_settings, _controller, _simulator);
}

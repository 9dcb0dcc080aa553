using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using BeamController.Arrays;
using BeamController.Settings;
using Microsoft.Extensions.Logging;
using MQTTnet;

namespace BeamController.Mqtt;

/// <summary>
/// Connects to an outside broker, and makes the connection and its subscriptions again for as long as it takes.
/// MQTTnet has no client that does this itself.
/// </summary>
internal sealed class BrokerClient : MqttBus
{
    private static readonly TimeSpan DisconnectTimeout = TimeSpan.FromMilliseconds(300);

    [SuppressMessage(
        "Reliability",
        "S2930",
        Justification = "A connection that is slow to end reads the token after disposal, and the source has no timer."
    )]
    private readonly CancellationTokenSource _stopping = new();
    private readonly Backoff _backoff = new();
    private readonly string _clientId;
    private readonly bool _hasWill;
    private readonly ILogger _log;
    private readonly BrokerTimes _times;
    private readonly BrokerDialler _dialler;
    private readonly InferredLimits _inferred;
    private readonly BrokerWarnings _warnings;
    private volatile BrokerOutbox? _outbox;
    private BrokerTerms? _loggedTerms;
    private bool _hasBeenHungUpOn;
    private Task _stayingConnected = Task.CompletedTask;

    /// <param name="login">The front end's login, to use in place of Mqtt:Username and its password.</param>
    public BrokerClient(
        MqttSettings settings,
        string clientId,
        MqttApplicationMessage? will,
        ILogger log,
        Login? login = null,
        BrokerTimes? times = null
    )
    {
        Description = $"the broker at {settings.Address}";
        _clientId = clientId;
        _hasWill = will is not null;
        _log = log;
        _times = times ?? new BrokerTimes();
        _dialler = new BrokerDialler(settings, clientId, will, login);
        _inferred = new InferredLimits(_times.Memory);
        _warnings = new BrokerWarnings(Warn);
    }

    /// <summary>Occurs with each warning that goes to the log, for the commands that have none.</summary>
    public event Action<string>? Warned;

    public override string Description { get; }

    /// <summary>
    /// Gets whether retained messages are taken. A controller takes none, since they would be old commands.
    /// </summary>
    public bool TakesRetained { get; init; }

    /// <summary>Gets whether the last attempt found a broker that turned it away, or that it did not trust.</summary>
    public bool WasRefused { get; private set; }

    public override Task StartAsync()
    {
        _stayingConnected = Task.Run(StayConnectedAsync);
        return Task.CompletedTask;
    }

    /// <summary>Publishes a message, and tells what became of it.</summary>
    /// <param name="shortening">How the message may be shortened. Without it, one that is too large is dropped.</param>
    public async Task<PublishOutcome> PublishAsync(
        MqttApplicationMessage message,
        Shortening? shortening,
        CancellationToken cancellation
    )
    {
        if (_outbox is not { } outbox || cancellation.IsCancellationRequested)
            return PublishOutcome.TryAgain;

        try
        {
            return await outbox.PublishAsync(message, shortening).WaitAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            return PublishOutcome.TryAgain;
        }
    }

    public override async Task<bool> TryPublishAsync(
        MqttApplicationMessage message,
        CancellationToken cancellation = default
    ) => (await PublishAsync(message, shortening: null, cancellation)).IsFinal;

    public override async Task<bool> TryPublishReportAsync(
        MqttApplicationMessage message,
        Shortening shortening,
        CancellationToken cancellation
    ) => (await PublishAsync(message, shortening, cancellation)).IsFinal;

    public override void SendAtOnce(MqttApplicationMessage message) => _ = _outbox?.SendAtOnceAsync(message);

    public override void Hurry() => _outbox?.Hurry();

    public override int MostPayloadBytes(string topic) =>
        _outbox?.MostPayloadBytes(topic) ?? base.MostPayloadBytes(topic);

    public override async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAny(_stayingConnected, Task.Delay(DisconnectTimeout));
    }

    private async Task StayConnectedAsync()
    {
        try
        {
            while (!_stopping.IsCancellationRequested)
            {
                var (reason, pause) = await ConnectAndServeAsync();
                if (_stopping.IsCancellationRequested)
                    return;

                SetDisconnected(reason.TrimEnd('.') + ".");
                await Task.Delay(pause, _stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (Exception fault)
        {
            Die(fault);
        }
    }

    /// <summary>Makes one connection, and returns why it ended or never began, and how long to pause.</summary>
    private async Task<(string Reason, TimeSpan Pause)> ConnectAndServeAsync()
    {
        using var connection = await _dialler.ConnectAsync(CreateConnection, _stopping.Token);
        if (!connection.HasEnded)
        {
            _ = connection.WatchAsync();
            await connection.SubscribeAsync(SubscribedTopics, TakesRetained, _stopping.Token);
        }

        if (connection.HasEnded)
        {
            var failure = await connection.Ended;
            WasRefused = failure.Kind != EndingKind.NoAnswer;
            return (failure.Reason, _backoff.AfterFailedAttempt(failure.Kind));
        }

        // A broker of version 5 states its limits, so it is taken at its word until it has hung up.
        var needsTrials = !connection.Terms.IsVersion5 || _hasBeenHungUpOn;
        var trials = needsTrials ? new Trials(_inferred) : null;
        var startedAt = Stopwatch.GetTimestamp();
        WasRefused = false;
        await ServeAsync(connection, trials);

        var pause = _backoff.AfterConnection(Stopwatch.GetElapsedTime(startedAt));
        var ending = await connection.Ended;
        return (ending.Kind == EndingKind.HungUp ? NoteHangUp(ending, trials?.Suspect) : ending.Reason, pause);
    }

    private BrokerConnection CreateConnection(BrokerTerms terms) =>
        new(terms, _times, message => Receive(message, terms.IsVersion5));

    /// <summary>Lets a connection carry messages until it ends, or the client is stopped.</summary>
    private async Task ServeAsync(BrokerConnection connection, Trials? trials)
    {
        LogTerms(connection);
        var outbox = new BrokerOutbox(connection, _inferred, trials, _warnings);
        _outbox = outbox;
        SetConnected();

        while (!connection.HasEnded && !_stopping.IsCancellationRequested)
        {
            Task waiting = connection.Ended.WaitAsync(_times.Repeat, _stopping.Token);
            await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // In each case, subscribers may lack what the retained topics hold.
            if (_inferred.ForgetIfOld() || !connection.Terms.Retains || outbox.HasRefusedRetained)
                AnnounceAgain();
        }

        _outbox = null;
        if (!connection.HasEnded)
            await connection.CloseAsync();
    }

    /// <summary>Learns what it can from a hang-up, and returns the reason with its likely cause.</summary>
    private string NoteHangUp(Ending ending, Trial? suspect)
    {
        _hasBeenHungUpOn = true;
        if (suspect is not null)
        {
            var message = $"a message of {suspect.PacketBytes} bytes on {Spelling.Quote(suspect.Topic)}";
            var lesson = _inferred.NoteHangUp(suspect)
                ? ", and not for the first time. Only shorter ones go there"
                : "";
            return $"{ending.Reason}. That came after {message}{lesson}";
        }

        // Only some brokers say so when another client takes the session over.
        if (_backoff.KeepsBeingThrownOut)
            return $"{ending.Reason} again. Another client may have the same id, {_clientId}. {Ending.TwinRemedy}";
        return ending.Reason;
    }

    /// <summary>
    /// Says which protocol is spoken and what the broker lacks, unless the last connection had the same.
    /// </summary>
    private void LogTerms(BrokerConnection connection)
    {
        var terms = connection.Terms;
        if (terms == _loggedTerms)
            return;

        _loggedTerms = terms;
        var isLimited = terms.MostPacketBytes < BrokerTerms.LargestPacketBytes;
        var limit = isLimited ? $", in packets of at most {terms.MostPacketBytes} bytes" : "";
        _log.BrokerProtocol(terms.Version, Description, limit);

        // What follows matters only to a controller, which is the one client that has a will.
        if (!_hasWill)
            return;

        var broker = _dialler.HasGuessed ? "To judge by its hang-ups, the broker" : "The broker";
        var doubt = _dialler.HasGuessed
            ? " If a proxy hung up instead, set Mqtt:Protocol to 5, which infers nothing."
            : "";
        if (!terms.IsVersion5 && _dialler.MayFallBack)
        {
            Warn(
                $"{broker} does not speak MQTT 5, so commands have no response topic, correlation data or message "
                    + "expiry, and their retain flag is hidden. Set Mqtt:Protocol to 3.1.1 if that is as intended."
                    + doubt
            );
        }

        if (!terms.Confirms || connection.WasGrantedLess)
        {
            Warn(
                $"{broker} allows only QoS 0, so commands and results can be lost unnoticed. "
                    + $"Allow QoS 1, which is max_qos in Mosquitto.{doubt}"
            );
        }

        if (!terms.Retains)
        {
            var seconds = _times.Repeat.TotalSeconds;
            Warn(
                $"{broker} retains nothing, so status, state and info are repeated every {seconds} s. "
                    + $"Allow retained messages, which is retain_available in Mosquitto.{doubt}"
            );
        }
    }

    private void Warn(string warning)
    {
        _log.Doubtful(warning);
        Warned?.Invoke(warning);
    }

    private void Receive(MqttApplicationMessage message, bool isVersion5)
    {
        // On 3.1.1 the retain flag marks a replay, which has had its turn. On 5 there are no replays, and the flag
        // says how a message was published.
        if (message.Retain && !isVersion5 && !TakesRetained)
            _log.RetainedIgnored(message.Topic);
        else
            Dispatch(message);
    }
}

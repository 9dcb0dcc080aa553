using System.Diagnostics.CodeAnalysis;
using System.Net.Sockets;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Implementations;
using MQTTnet.Protocol;

namespace BeamController.Mqtt;

/// <summary>Stands for one connection to an outside broker, from the attempt to its end.</summary>
internal sealed class BrokerConnection : IMqttClientAdapterFactory, IDisposable
{
    // The path is looked at this often in a keep-alive period, and a ping goes one look before the period is over.
    private const int LooksPerKeepAlive = 5;

    [SuppressMessage(
        "Reliability",
        "S2930",
        Justification = "Late publishers read the token after disposal, and the source has no timer."
    )]
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource<Ending> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly BrokerTimes _times;
    private readonly Action<MqttApplicationMessage> _deliver;
    private readonly IMqttClient _client;
    private DirectDelivery? _adapter;

    public BrokerConnection(BrokerTerms terms, BrokerTimes times, Action<MqttApplicationMessage> deliver)
    {
        Terms = terms;
        _times = times;
        _deliver = deliver;
        _client = new MqttClientFactory().CreateMqttClient(this);
    }

    public BrokerTerms Terms { get; private set; }

    /// <summary>Gets whether the broker accepted the connection, whatever has happened since.</summary>
    public bool WasAccepted { get; private set; }

    /// <summary>Gets a task that ends, with the reason, when the connection does or the attempt fails.</summary>
    public Task<Ending> Ended => _ended.Task;

    public bool HasEnded => _ended.Task.IsCompleted;

    /// <summary>Gets a token that is cancelled when the connection is disposed of.</summary>
    public CancellationToken Closing => _closing.Token;

    /// <summary>Gets whether the broker granted a subscription only QoS 0.</summary>
    public bool WasGrantedLess { get; private set; }

    private DirectDelivery Adapter => _adapter ?? throw new InvalidOperationException("Nothing was connected.");

    public IMqttChannelAdapter CreateClientAdapter(
        MqttClientOptions options,
        MqttPacketInspector packetInspector,
        IMqttNetLogger logger
    )
    {
        var standard = new MqttClientAdapterFactory().CreateClientAdapter(options, packetInspector, logger);
        _adapter = new DirectDelivery(standard, _deliver);
        return _adapter;
    }

    /// <summary>Connects. If that fails, the connection has ended.</summary>
    /// <param name="usernameKey">The setting that holds the user name in the options.</param>
    public async Task OpenAsync(
        MqttClientOptions options,
        ClientTls tls,
        string usernameKey,
        CancellationToken stopping
    )
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        limit.CancelAfter(_times.Connect);
        try
        {
            // MQTTnet reports a refusal by its code, and does not throw.
            var answer = await _client.ConnectAsync(options, limit.Token);
            if (answer.ResultCode != MqttClientConnectResultCode.Success)
            {
                End(Ending.OfRefusal(answer, usernameKey));
                return;
            }

            WasAccepted = true;
            Terms = Terms.Within(answer);
            _client.DisconnectedAsync += OnDisconnected;
            if (!_client.IsConnected)
                EndAsHungUp();
        }
        catch (Exception fault) when (IsConnectionFault(fault))
        {
            // MQTTnet reports a time-out in several ways, one of which looks like a hang-up.
            End(limit.IsCancellationRequested ? Ending.Unanswered : new Ending(KindOf(fault), tls.Explain(fault)));
        }
    }

    /// <summary>Subscribes to every topic, and ends the connection if the broker refuses any.</summary>
    /// <param name="takesRetained">Whether the broker is to send what the topics retain.</param>
    public async Task SubscribeAsync(IEnumerable<string> topics, bool takesRetained, CancellationToken stopping)
    {
        try
        {
            // Each topic has a packet of its own, since brokers limit a packet's size and its number of topics.
            var answers = await Task.WhenAll(topics.Select(topic => SubscribeToAsync(topic, takesRetained)))
                .WaitAsync(_times.Connect, stopping);
            var grants = answers.SelectMany(answer => answer.Items).ToArray();

            // In MQTT, the codes above those that grant a QoS are all refusals.
            var refusals = grants
                .Where(grant => grant.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)
                .Select(grant => $"{grant.TopicFilter.Topic} ({grant.ResultCode})");
            var refused = string.Join(", ", refusals);
            if (refused.Length > 0)
            {
                var reason = $"The broker refused the subscription to {refused}. Check its access rules";
                End(new Ending(EndingKind.Refused, reason));
            }

            // On 3.1.1 this is the only sign that the broker would hang up over a message at QoS 1.
            WasGrantedLess = grants.Any(grant => grant.ResultCode == MqttClientSubscribeResultCode.GrantedQoS0);
            if (WasGrantedLess && !Terms.IsVersion5)
                Terms = Terms with { Confirms = false };
        }
        catch (TimeoutException)
        {
            End(Ending.Unanswered);
        }
        catch (Exception fault) when (EndsOver(fault))
        {
            // The ending says why.
        }
    }

    /// <summary>Pings the broker until the connection ends, and ends it if nothing arrives for too long.</summary>
    public async Task WatchAsync()
    {
        var keepAlive = Adapter.KeepAlive < _times.KeepAlive ? Adapter.KeepAlive : _times.KeepAlive;
        using var timer = new PeriodicTimer(keepAlive / LooksPerKeepAlive);

        // Looks are counted and not the time, so that a process which was held up does not blame the broker.
        var silence = TimeSpan.Zero;
        var packetsBefore = Adapter.PacketsReceived;
        long looks = 0;
        while (await timer.WaitForNextTickAsync() && !HasEnded)
        {
            looks++;
            if (looks % (LooksPerKeepAlive - 1) == 0)
                _ = KeepAliveAsync();

            var packets = Adapter.PacketsReceived;
            silence = packets == packetsBefore ? silence + timer.Period : TimeSpan.Zero;
            packetsBefore = packets;
            if (silence >= _times.Silence)
                End(new(EndingKind.NoAnswer, $"Nothing came from the broker for {_times.Silence.TotalSeconds} s"));
        }
    }

    /// <summary>
    /// Sends a message, and waits for its acknowledgement if it gets one. MQTTnet would wait for ever.
    /// </summary>
    public Task<MqttClientPublishResult> PublishAsync(MqttApplicationMessage message) =>
        _client.PublishAsync(message, CancellationToken.None).WaitAsync(_times.Acknowledgement, Closing);

    /// <summary>Waits until the broker has read all that was sent before.</summary>
    public Task PingAsync() => Adapter.PingAsync().WaitAsync(_times.Acknowledgement, Closing);

    /// <summary>Ends the connection if a fault is one of the connection's, and returns whether it is.</summary>
    public bool EndsOver(Exception fault)
    {
        if (fault is TimeoutException)
        {
            // A message may not be sent again on the same connection [MQTT-4.4.0-1], and its quota would be lost.
            End(new Ending(EndingKind.HungUp, "The broker did not acknowledge a message"));
        }
        else if (IsConnectionFault(fault) || !_client.IsConnected)
        {
            EndAsHungUp();
        }

        // While MQTTnet's client closes, it lets go of its parts under those who still use it, and may throw anything.
        return HasEnded;
    }

    /// <summary>Takes leave of the broker, which then does not publish the will.</summary>
    public async Task CloseAsync()
    {
        End(Ending.Stopped);
        try
        {
            await _client.DisconnectAsync(cancellationToken: CancellationToken.None);
        }
        catch (Exception fault) when (EndsOver(fault))
        {
            // The connection is gone either way.
        }
    }

    public void Dispose()
    {
        End(Ending.Stopped);
        _closing.Cancel();
        try
        {
            _client.Dispose();
        }
        catch (ObjectDisposedException)
        {
            // The client was closing by itself at the same moment.
        }
    }

    private static bool IsConnectionFault(Exception fault) =>
        fault switch
        {
            MqttCommunicationException or MqttProtocolViolationException => true,
            OperationCanceledException or TimeoutException => true,
            IOException or ObjectDisposedException => true,
            _ => false,
        };

    /// <summary>Tells how an attempt to connect failed.</summary>
    private static EndingKind KindOf(Exception fault)
    {
        var cause = fault.GetBaseException();
        if (cause is SocketException socket && !ClientTls.IsHangUp(socket.SocketErrorCode))
            return EndingKind.NoAnswer;

        // MQTTnet throws this only once the socket and TLS stand.
        if (fault is MqttConnectingFailedException)
            return EndingKind.HungUp;
        return cause is SocketException or OperationCanceledException ? EndingKind.NoAnswer : EndingKind.Refused;
    }

    private Task<MqttClientSubscribeResult> SubscribeToAsync(string topic, bool takesRetained)
    {
        // A broker replays a retained command to each new subscription. Only version 5 can ask it not to.
        var replay =
            Terms.IsVersion5 && !takesRetained
                ? MqttRetainHandling.DoNotSendOnSubscribe
                : MqttRetainHandling.SendAtSubscribe;
        var options = new MqttClientSubscribeOptionsBuilder().WithTopicFilter(
            topic,
            MqttQualityOfServiceLevel.AtLeastOnce,
            retainAsPublished: Terms.IsVersion5,
            retainHandling: replay
        );
        return _client.SubscribeAsync(options.Build(), Closing);
    }

    private async Task KeepAliveAsync()
    {
        try
        {
            // The answer may be late behind a flood of commands, which show just as well that the path is alive.
            await Adapter.PingAsync().WaitAsync(Closing);
        }
        catch (Exception fault) when (EndsOver(fault))
        {
            // The ending says why.
        }
    }

    private Task OnDisconnected(MqttClientDisconnectedEventArgs end)
    {
        EndAsHungUp();
        return Task.CompletedTask;
    }

    // The system's own words for a hang-up differ from one time to the next, and each new reason is logged.
    private void EndAsHungUp()
    {
        if (Adapter.Disconnect is { } packet)
            End(Ending.OfDisconnect(packet));
        else
            End(new Ending(EndingKind.HungUp, "The broker closed the connection"));
    }

    /// <summary>Ends the connection, unless it has ended already. The first reason stands.</summary>
    private void End(Ending ending) => _ended.TrySetResult(ending);
}

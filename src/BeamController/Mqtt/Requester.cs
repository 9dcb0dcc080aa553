using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeamController.Settings;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;

namespace BeamController.Mqtt;

/// <summary>
/// Connects to the broker as a client, sends JSON objects, and waits for the answers that have their ids.
/// </summary>
internal sealed class Requester : IAsyncDisposable
{
    // A broker need not accept a client identifier of more than 23 characters.
    private const int ClientIdLength = 22;

    private readonly string _clientId = $"cli-{Guid.NewGuid():N}"[..ClientIdLength];
    private readonly BrokerClient _broker;
    private readonly TaskCompletionSource _connected = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonObject>> _waiting = new(
        StringComparer.Ordinal
    );
    private int _requests;

    public Requester(MqttSettings settings)
    {
        _broker = new BrokerClient(settings, _clientId, will: null, NullLogger.Instance) { TakesRetained = true };
        _broker.Connected += () => _connected.TrySetResult();
        _broker.Disconnected += reason =>
        {
            FirstLoss ??= reason;
            _connected.TrySetException(Unreachable(reason));
        };
    }

    public string Description => _broker.Description;

    public bool HasConnected => _connected.Task.IsCompletedSuccessfully;

    /// <summary>Gets why the connection was first lost, or null if it never was.</summary>
    public string? FirstLoss { get; private set; }

    /// <summary>Listens to a topic. This must come before <see cref="ConnectAsync"/>.</summary>
    public void Watch(string topic, Action<MqttApplicationMessage> handler) => _broker.Subscribe(topic, handler);

    /// <summary>Listens to a topic of answers. This must come before <see cref="ConnectAsync"/>.</summary>
    /// <param name="onEach">Hears of every answer in order, and whether it is to a request of this client's.</param>
    public void ExpectAnswersOn(string topic, Action<JsonObject, bool>? onEach = null) => Watch(topic, received =>
        {
            if (received.TryParseObject() is not { } answer)
                return;

            var id = answer["id"]?.ToString() ?? "";
            onEach?.Invoke(answer, id.StartsWith(_clientId, StringComparison.Ordinal));
            if (_waiting.TryGetValue(id, out var waiting))
                waiting.TrySetResult(answer);
        });

    /// <exception cref="IOException">The broker cannot be reached.</exception>
    public async Task ConnectAsync(CancellationToken cancellation)
    {
        await _broker.StartAsync();
        await _connected.Task.WaitAsync(cancellation);
    }

    /// <summary>Publishes a request, with an id of its own unless it has one, and returns the answer.</summary>
    public async Task<JsonObject> AskAsync(string topic, JsonObject request, CancellationToken cancellation)
    {
        request["id"] ??= $"{_clientId}-{Interlocked.Increment(ref _requests)}";
        var id = request["id"]!.ToString();
        var answered = new TaskCompletionSource<JsonObject>(TaskCreationOptions.RunContinuationsAsynchronously);
        _waiting[id] = answered;
        try
        {
            var message = Messages.Create(topic, JsonSerializer.SerializeToUtf8Bytes(request), confirmed: true);
            var outcome = await _broker.PublishAsync(message, shortening: null, cancellation);
            if (outcome.Refusal is { } refusal)
                throw new IOException(refusal);
            return await answered.Task.WaitAsync(cancellation);
        }
        finally
        {
            _waiting.TryRemove(id, out _);
        }
    }

    public IOException Unreachable(string reason)
    {
        // A broker that refuses the client is evidently running.
        var hint = _broker.WasRefused ? "" : " Is 'beamctl run' running?";
        return new IOException($"Cannot reach {Description}: {reason}{hint}");
    }

    public ValueTask DisposeAsync() => _broker.DisposeAsync();
}

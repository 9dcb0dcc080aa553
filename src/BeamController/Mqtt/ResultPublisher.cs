using System.Buffers;
using System.Text.Json;
using System.Threading.Channels;
using BeamController.Control;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;

namespace BeamController.Mqtt;

/// <summary>Takes results from the steering loop without making it wait, and holds them while the broker is away.</summary>
internal sealed class ResultPublisher(MqttBus bus, Topics topics, ILogger log) : IResultSink
{
    public const int Capacity = 50_000;

    // Under Mosquitto's default of 20 unacknowledged messages a client.
    private const int MostInFlight = 16;

    private readonly Channel<(CommandResult Result, Reply Reply)> _queue =
        Channel.CreateBounded<(CommandResult, Reply)>(new BoundedChannelOptions(Capacity) { SingleReader = true });

    private long _dropped;

    /// <param name="context">The command's message, if it came over MQTT.</param>
    public void Deliver(in CommandResult result, object? context)
    {
        var reply = context is MqttApplicationMessage command
            ? new Reply(command.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce, command.ResponseTopic, command.CorrelationData)
            : default;
        if (!_queue.Writer.TryWrite((result, reply)))
            Interlocked.Increment(ref _dropped);
    }

    /// <summary>Lets <see cref="RunAsync"/> end once the queue is empty.</summary>
    public void Complete() => _queue.Writer.TryComplete();

    public async Task RunAsync(CancellationToken abandon)
    {
        var buffer = new ArrayBufferWriter<byte>();
        await using var json = new Utf8JsonWriter(buffer, Formats.JsonFile.Compact);
        var inFlight = new Queue<Task>();
        await foreach (var (result, reply) in _queue.Reader.ReadAllAsync(abandon))
        {
            buffer.ResetWrittenCount();
            json.Reset();
            Service.ResultReport.Write(json, result, topics.Id);
            json.Flush();
            inFlight.Enqueue(PublishAsync(buffer.WrittenSpan.ToArray(), reply, abandon));
            while (inFlight.Count >= MostInFlight || inFlight.TryPeek(out var oldest) && oldest.IsCompleted)
                await inFlight.Dequeue();
            if (_queue.Reader.Count == 0 && Interlocked.Exchange(ref _dropped, 0) is > 0 and var dropped)
                log.ResultsDropped(dropped);
        }

        await Task.WhenAll(inFlight);
    }

    private async Task PublishAsync(byte[] payload, Reply reply, CancellationToken abandon)
    {
        await PublishAsync(topics.Result, payload, reply, abandon);
        if (reply.Topic is not { Length: > 0 } topic || topic == topics.Result)
            return;
        if (Topics.MayAnswerOn(topic))
            await PublishAsync(topic, payload, reply, abandon);
        else
            log.ResponseTopicRefused(Arrays.Spelling.Quote(topic));
    }

    private async Task PublishAsync(string topic, byte[] payload, Reply reply, CancellationToken abandon)
    {
        var message = Messages.Create(topic, payload, reply.IsConfirmed);
        message.CorrelationData = reply.Correlation;
        while (!await bus.TryPublishAsync(message, abandon))
            await Task.Delay(100, abandon);
    }

    private readonly record struct Reply(bool IsConfirmed, string? Topic, byte[]? Correlation);
}

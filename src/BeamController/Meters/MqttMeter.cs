using System.Text.Json.Nodes;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Mqtt;

namespace BeamController.Meters;

/// <summary>Takes each level from a program that answers requests on the controller's broker.</summary>
internal sealed class MqttMeter : IMeter
{
    private readonly Requester _requester;
    private readonly string _topic;

    /// <param name="requester">A connection that has not been started.</param>
    public MqttMeter(Requester requester, string topic)
    {
        _requester = requester;
        _topic = topic;
        requester.ExpectAnswersOn(ReplyTopic(topic));
    }

    public string Description => $"The meter on {RequestTopic(_topic)}";

    public static string RequestTopic(string topic) => $"{topic}/request";

    public static string ReplyTopic(string topic) => $"{topic}/reply";

    /// <summary>Refuses a topic that cannot be published on, or that belongs to a controller.</summary>
    public static string Checked(string flag, string topic) =>
        Topics.MayAnswerOn(RequestTopic(topic)) && !Topics.IsOfAnyController(topic + "/")
            ? topic
            : throw new InputException($"{flag} takes a topic outside beam/ and without wildcards, such as meter.");

    public async Task<double> ReadDbAsync(AirSource source, double frequencyHz, CancellationToken cancellation)
    {
        var request = new JsonObject();
        foreach (var (name, value) in MeterText.Figures(source, frequencyHz))
            request[name] = value;

        var reply = await _requester.AskAsync(RequestTopic(_topic), request, cancellation);
        if (reply["error"] is { } error)
            throw new IOException($"{Description} reports: {Spelling.Quote(error.ToString())}. Put that right.");
        if (reply["levelDb"] is JsonValue level && level.TryGetValue<double>(out var levelDb))
            return MeterText.Checked(levelDb, Description);
        throw new IOException($"{Description} replied without a number in levelDb. Add it.");
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}

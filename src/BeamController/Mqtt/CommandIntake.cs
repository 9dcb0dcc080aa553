using BeamController.Control;
using MQTTnet;

namespace BeamController.Mqtt;

internal static class CommandIntake
{
    public static void Submit(MqttApplicationMessage message, SteeringLoop loop, IResultSink results)
    {
        // An empty retained message clears the topic, and is no command.
        if (message.Retain && message.Payload.IsEmpty)
            return;
        TimeSpan? lifetime = message.MessageExpiryInterval > 0 ? TimeSpan.FromSeconds(message.MessageExpiryInterval) : null;
        loop.Submit(message.Bytes(), new Envelope(results, message, message.Retain, lifetime));
    }
}

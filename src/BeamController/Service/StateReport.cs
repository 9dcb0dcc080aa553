using System.Text.Json;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Settings;

namespace BeamController.Service;

/// <summary>The controller's state as the JSON that users see.</summary>
internal sealed class StateReport(AppSettings settings)
{
    public void Write(Utf8JsonWriter json, ControllerState state)
    {
        json.WriteStartObject();
        json.WritePropertyName("beam");
        if (state.Beam is { } confirmed)
            WriteBeam(json, confirmed, state.IsLive);
        else
            json.WriteNullValue();

        json.WriteStartObject("link");
        json.WriteString("kind", settings.FrontEnd.Link.ToString().ToLowerInvariant());
        json.WriteString("status", state.Link.Status.ToString().ToLowerInvariant());
        if (state.Link.Detail is { } detail)
            json.WriteString("detail", detail);
        json.WriteNumber("framesSent", state.Link.FramesSent);
        json.WriteNumber("retries", state.Link.Retries);
        json.WriteNumber("resets", state.Link.Resets);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteBeam(Utf8JsonWriter json, ConfirmedBeam confirmed, bool isLive)
    {
        var id = confirmed.Id;
        json.WriteStartObject();
        json.WritePropertyName("id");
        json.WriteRawValue(id.Json);
        json.WriteDirection(confirmed.Beam.Direction);
        json.WriteNumber("frequencyHz", confirmed.Beam.FrequencyHz);
        json.WriteString("appliedAt", confirmed.AppliedAt);
        json.WriteBoolean("live", isLive);
        json.WriteEndObject();
    }
}

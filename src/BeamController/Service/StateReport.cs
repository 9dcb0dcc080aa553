using System.Text.Json;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Settings;

namespace BeamController.Service;

/// <summary>The controller's state as the JSON that users see.</summary>
internal sealed class StateReport(AppSettings settings)
{
    public void WriteInfo(Utf8JsonWriter json, BeamPlanner planner) => InfoReport.Write(json, settings, planner);

    public void Write(Utf8JsonWriter json, ControllerState state)
    {
        json.WriteStartObject();
        json.WritePropertyName("beam");
        if (state.Beam is { } confirmed)
            WriteBeam(json, confirmed, state.IsLive);
        else
            json.WriteNullValue();

        var tables = state.Planner.Tables;
        json.WritePropertyName("calibration");
        if (tables.Calibration is { } calibration)
        {
            json.WriteStartObject();
            json.WriteString("name", calibration.Name);
            json.WriteString("checksum", calibration.Checksum);
            json.WriteEndObject();
        }
        else
        {
            json.WriteNullValue();
        }

        json.WriteNumbers("elementsOff", tables.Design.Layout.Elements.Index().Where(element => element.Item.IsOff).Select(element => element.Index));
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
        json.WriteStartObject();
        confirmed.Id.WriteAsId(json);
        if (confirmed.Beam.Set is { } set)
            json.WriteString("name", set.Beam.Name);
        if (confirmed.Beam.Direction is { } direction)
            json.WriteDirection(direction);
        json.WriteNumber("frequencyHz", confirmed.Beam.FrequencyHz);
        json.WriteString("appliedAt", confirmed.AppliedAt);
        json.WriteBoolean("live", isLive);
        json.WriteEndObject();
    }
}

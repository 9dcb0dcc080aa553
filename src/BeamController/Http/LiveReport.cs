using System.Text.Json;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Mqtt;
using BeamController.Service;
using BeamController.Settings;

namespace BeamController.Http;

/// <summary>Writes all that the page polls for: the state, the latencies and the latest results.</summary>
internal sealed class LiveReport(
    AppSettings settings,
    ArrayController controller,
    Reconfigurer reconfigurer,
    MqttBus bus,
    ResultTally results
)
{
    private const int ResultsShown = 12;

    private readonly StateReport _stateReport = new(settings);

    public void Write(Utf8JsonWriter json)
    {
        var recent = results.Recent();
        var state = controller.State;
        json.WriteStartObject();
        json.WritePropertyName("state");
        _stateReport.Write(json, state);
        json.WriteBoolean("brokerConnected", bus.IsConnected);
        json.WriteString("arrayRevision", Revisions.OfArray(state.Planner));
        json.WriteString("patternRevision", Revisions.OfPattern(state));
        json.WriteNumbers("switchedOff", reconfigurer.SwitchedOffByMessage);
        WriteAxes(json, state.ArrayAxes);
        WriteLatencies(json, recent.Select(dated => dated.Result));
        json.WriteObjects("results", recent.Take(ResultsShown), dated => WriteResult(json, dated));
        json.WriteEndObject();
    }

    private static void WriteAxes(Utf8JsonWriter json, Rotation axes)
    {
        json.WriteStartObject("arrayAxes");
        json.WriteUnitVector("x", axes.X);
        json.WriteUnitVector("y", axes.Y);
        json.WriteUnitVector("z", axes.Z);
        json.WriteEndObject();
    }

    private static void WriteLatencies(Utf8JsonWriter json, IEnumerable<CommandResult> recent)
    {
        var measured = recent.Where(result => ResultTally.HasLatency(result));
        var sortedUs = measured.Select(result => result.Latency.TotalMicroseconds).Order().ToArray();
        double? medianUs = sortedUs.Length > 0 ? sortedUs[sortedUs.Length / 2] : null;
        double? worstUs = sortedUs.Length > 0 ? sortedUs[^1] : null;
        json.WriteFigure("medianLatencyUs", medianUs, ResultReport.MicrosecondDecimals);
        json.WriteFigure("worstLatencyUs", worstUs, ResultReport.MicrosecondDecimals);
    }

    private void WriteResult(Utf8JsonWriter json, DatedResult dated)
    {
        var result = dated.Result;
        ResultReport.WriteMembers(json, result, settings.Controller.Id);
        json.WriteString("finishedAt", dated.FinishedAt);
        if (result.HasMuted)
            json.WriteBoolean("muted", true);

        // A stored set's result has its direction already.
        if (result is { Stored: null, Pointed: { } direction })
            ResultReport.WriteDirection(json, direction);
    }
}

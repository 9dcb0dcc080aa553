using System.Text.Json;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Settings;

namespace BeamController.Service;

/// <summary>What a controller can be asked for, as the JSON that users see.</summary>
internal static class InfoReport
{
    public static void Write(Utf8JsonWriter json, AppSettings settings, BeamPlanner planner)
    {
        var tables = planner.Tables;
        json.WriteStartObject();
        json.WriteString("id", settings.Controller.Id);

        json.WriteStartObject("array");
        json.WriteString("name", planner.ArrayName);
        json.WriteNumber("elements", tables.Design.Layout.Count);
        json.WriteNumber("channels", tables.Ports);
        json.WriteNumber("frequencyHz", tables.Design.FrequencyHz);
        json.WriteEndObject();

        json.WriteStartObject("profile");
        json.WriteString("name", tables.Profile.Name);
        json.WriteNumber("phaseBits", tables.Profile.Phase.Bits);
        json.WriteFigure("gainBits", tables.Profile.Gain?.Bits);
        json.WriteString("wire", tables.Profile.Wire.Name);
        json.WriteString("quantiser", tables.Quantiser.ToString().ToLowerInvariant());
        json.WriteEndObject();

        json.WriteStartObject("band");
        json.WriteNumber("minHz", planner.Band.MinHz);
        json.WriteNumber("maxHz", planner.Band.MaxHz);
        json.WriteEndObject();
        json.WriteFigure("maxScanDeg", planner.Limits.MaxScanDeg);
        json.WriteFigure("directionToleranceDeg", planner.DirectionToleranceDeg);

        json.WriteObjects("beams", tables.Sets.GroupBy(set => set.Beam.Name), sets =>
        {
            json.WriteString("name", sets.Key);
            if (sets.First().Beam.View is { } view)
                json.WriteString("view", view);
            json.WriteNumbers("frequenciesHz", sets.Select(set => set.Beam.FrequencyHz));
            if (sets.First().Beam.Direction is { } direction)
                json.WriteDirection(direction);
            json.WriteString("words", sets.All(set => set.IsSearched) ? "searched" : "rounded");
        });
        json.WriteEndObject();
    }
}

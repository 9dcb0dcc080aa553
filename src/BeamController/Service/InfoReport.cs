using System.Text.Json;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Settings;

namespace BeamController.Service;

/// <summary>Writes what a controller can be asked for, as the JSON that users see.</summary>
internal static class InfoReport
{
    public static void Write(Utf8JsonWriter json, AppSettings settings, BeamPlanner planner)
    {
        json.WriteStartObject();
        json.WriteString("id", settings.Controller.Id);
        WriteArray(json, planner);
        WriteProfile(json, planner.Tables);
        WriteLimits(json, planner);

        json.WriteStrings("tapers", planner.Tables.Tapers.Where(taper => taper.CanBeSet).Select(taper => taper.Name));

        var setsByBeam = planner.Tables.Sets.GroupBy(set => set.Beam.Name);
        json.WriteObjects("beams", setsByBeam, sets => WriteStoredBeam(json, sets));
        json.WriteEndObject();
    }

    private static void WriteArray(Utf8JsonWriter json, BeamPlanner planner)
    {
        var tables = planner.Tables;
        json.WriteStartObject("array");
        json.WriteString("name", planner.ArrayName);
        json.WriteNumber("elements", tables.Design.Layout.Count);
        json.WriteNumber("channels", tables.Ports);
        json.WriteNumber("frequencyHz", tables.Design.FrequencyHz);
        json.WriteEndObject();
    }

    private static void WriteProfile(Utf8JsonWriter json, SteeringTables tables)
    {
        json.WriteStartObject("profile");
        json.WriteString("name", tables.Profile.Name);
        json.WriteNumber("phaseBits", tables.Profile.Phase.Bits);
        json.WriteFigure("gainBits", tables.Profile.Gain?.Bits);
        json.WriteString("wire", tables.Profile.Wire.Name);
        json.WriteString("quantiser", tables.Quantiser.ToString().ToLowerInvariant());
        json.WriteEndObject();
    }

    private static void WriteLimits(Utf8JsonWriter json, BeamPlanner planner)
    {
        json.WriteStartObject("band");
        json.WriteNumber("minHz", planner.Band.MinHz);
        json.WriteNumber("maxHz", planner.Band.MaxHz);
        json.WriteEndObject();
        json.WriteNumber("maxCommandBytes", planner.MaxCommandBytes);
        json.WriteFigure("maxScanDeg", planner.Limits.MaxScanDeg);
        json.WriteFigure("directionToleranceDeg", planner.DirectionToleranceDeg);
    }

    /// <summary>Writes the members of one named beam, which has a stored set for each of its frequencies.</summary>
    private static void WriteStoredBeam(Utf8JsonWriter json, IGrouping<string, StoredSet> sets)
    {
        var first = sets.First().Beam;
        json.WriteString("name", sets.Key);
        if (first.View is { } view)
            json.WriteString("view", view);
        json.WriteNumbers("frequenciesHz", sets.Select(set => set.Beam.FrequencyHz));
        if (first.Direction is { } direction)
            json.WriteDirection(direction);
        json.WriteString("words", sets.All(set => set.IsSearched) ? "searched" : "rounded");
    }
}

using System.Text.Json;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;

namespace BeamController.Service;

/// <summary>A command's result as the JSON that users see.</summary>
internal static class ResultReport
{
    public static void Write(Utf8JsonWriter json, in CommandResult result, string controller)
    {
        json.WriteStartObject();
        result.Id.WriteAsId(json);
        json.WriteString("status", result.StatusName);
        result.Error?.WriteTo(json);
        json.WriteFigure("latencyUs", result.Latency.TotalMicroseconds, 1);
        if (result.Late is { } late)
            json.WriteFigure("lateUs", late.TotalMicroseconds, 1);
        if ((result.UsedStalePose ? "stale-pose" : result.Warning) is { } warning)
            json.WriteString("warning", warning);
        WriteStored(json, result.Stored);
        json.WriteString("controller", controller);
        json.WriteEndObject();
    }

    /// <summary>Which stored set was used, and where it points.</summary>
    public static void WriteStored(Utf8JsonWriter json, StoredBeam? stored)
    {
        if (stored is not null)
            json.WriteString("beam", stored.Name);
        if (stored?.Direction is not { } direction)
            return;
        json.WriteStartObject("direction");
        json.WriteDirection(direction);
        json.WriteEndObject();
    }
}

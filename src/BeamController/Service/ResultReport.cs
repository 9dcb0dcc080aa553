using System.Text.Json;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;

namespace BeamController.Service;

/// <summary>Writes a command's result as the JSON that users see.</summary>
internal static class ResultReport
{
    /// <summary>The number of decimals of a time in microseconds.</summary>
    public const int MicrosecondDecimals = 1;

    /// <summary>The number of decimals of the depth of a null.</summary>
    public const int DepthDecimals = 1;

    private const int LossDecimals = 2;

    public static void Write(Utf8JsonWriter json, in CommandResult result, string controllerId)
    {
        json.WriteStartObject();
        WriteMembers(json, result, controllerId);
        json.WriteEndObject();
    }

    /// <summary>Writes a result's members into an object that the caller has begun.</summary>
    public static void WriteMembers(Utf8JsonWriter json, in CommandResult result, string controllerId)
    {
        result.JsonId.WriteAsId(json);
        json.WriteString("status", result.StatusName);
        result.Error?.WriteTo(json);
        json.WriteFigure("latencyUs", result.Latency.TotalMicroseconds, MicrosecondDecimals);
        if (result.Late is { } late)
            json.WriteFigure("lateUs", late.TotalMicroseconds, MicrosecondDecimals);

        if (result.Warning is { } warning)
            json.WriteString("warning", warning);
        if (result.Warnings is { } warnings)
            json.WriteStrings("warnings", warnings);
        if (result.TimedWaiting > 0)
            json.WriteNumber("timedWaiting", result.TimedWaiting);
        if (result.NeedsRestart is { } keys)
            json.WriteStrings("needsRestart", keys);

        if (result.IsOfControl)
            json.WriteBoolean("control", true);

        WriteStored(json, result.Stored);
        WriteShape(json, result.Shape);
        json.WriteString("controller", controllerId);
    }

    /// <summary>Writes which stored set was used, if any, and where it points.</summary>
    public static void WriteStored(Utf8JsonWriter json, StoredBeam? stored)
    {
        if (stored is null)
            return;

        json.WriteString("beam", stored.Name);
        if (stored.Direction is { } direction)
            WriteDirection(json, direction);
    }

    /// <summary>Writes where a beam points, as the member "direction".</summary>
    public static void WriteDirection(Utf8JsonWriter json, Direction direction)
    {
        json.WriteStartObject("direction");
        json.WriteDirection(direction);
        json.WriteEndObject();
    }

    /// <summary>Writes what the words reach at a beam's nulls, if it has any. It does not allocate.</summary>
    public static void WriteShape(Utf8JsonWriter json, in ShapeReport report)
    {
        if (report.DifferenceDepthDb is { } onAxisDb)
            json.WriteFigure("differenceDepthDb", onAxisDb, DepthDecimals);

        var depthsDb = report.DepthsDb;
        if (depthsDb.Count == 0)
            return;

        json.WriteStartArray("nulls");
        foreach (var depthDb in depthsDb.Items)
        {
            json.WriteStartObject();
            json.WriteFigure("depthDb", depthDb, DepthDecimals);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteFigure("lossDb", report.LossDb, LossDecimals);
    }
}

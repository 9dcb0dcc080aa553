using System.Text.Json;
using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>A saved design. Numbers are written in full, so it steers exactly as the array file that made it.</summary>
public static class DesignFile
{
    public const int FormatVersion = 1;

    /// <summary>The file is written whole or not at all.</summary>
    public static void Save(string path, ArrayDesign design, DesignMetrics metrics) => TextFile.WriteWhole(path, ToJson(design, metrics));

    public static byte[] ToJson(ArrayDesign design, DesignMetrics metrics) => [.. JsonFile.Write(json => Write(json, design, metrics)), (byte)'\n'];

    internal static ArrayDesign Read(JsonField root)
    {
        root.Allowing("$schema", "formatVersion", "description", "frequencyHz", "grid", "elements", "beams", "metrics").RequireFormatVersion(FormatVersion);
        var elements = root["elements"].Items(1, ArrayLayout.MaxElements);
        GridSize? grid = root.Optional("grid")?.Allowing("columns", "rows") is { } size
            ? new GridSize(size["columns"].Integer(1, ArrayLayout.MaxElements), size["rows"].Integer(1, ArrayLayout.MaxElements))
            : null;
        return root.Blame(() => new ArrayDesign(
            root["frequencyHz"].Frequency(), new ArrayLayout(elements.Select(ReadElement), grid), [.. elements.Select(element => element["amplitude"].Number(0))]));
    }

    private static Element ReadElement(JsonField element)
    {
        element.Allowing("xM", "yM", "zM", "amplitude", "name", "off");
        double Coordinate(string name) => element[name].Number(-ArrayFile.MaxLengthM, ArrayFile.MaxLengthM);
        return new Element(new(Coordinate("xM"), Coordinate("yM"), Coordinate("zM")), element.Optional("name")?.String(), element.Optional("off")?.Boolean() ?? false);
    }

    private static void Write(Utf8JsonWriter json, ArrayDesign design, DesignMetrics metrics)
    {
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteNumber("frequencyHz", design.FrequencyHz);
        if (design.Layout.Grid is { } grid)
        {
            json.WriteStartObject("grid");
            json.WriteNumber("columns", grid.Columns);
            json.WriteNumber("rows", grid.Rows);
            json.WriteEndObject();
        }

        json.WriteStartObject("metrics");
        metrics.WriteMembers(json);
        json.WriteEndObject();
        json.WriteObjects("elements", design.Layout.Elements.Zip(design.Amplitudes), entry => WriteElement(json, entry.First, entry.Second));
        json.WriteStrings("beams", []);
        json.WriteEndObject();
    }

    private static void WriteElement(Utf8JsonWriter json, Element element, double amplitude)
    {
        json.WriteNumber("xM", element.PositionM.X + 0.0);
        json.WriteNumber("yM", element.PositionM.Y + 0.0);
        json.WriteNumber("zM", element.PositionM.Z + 0.0);
        json.WriteNumber("amplitude", amplitude);
        if (element.Name is not null)
            json.WriteString("name", element.Name);
        if (element.IsOff)
            json.WriteBoolean("off", true);
    }
}

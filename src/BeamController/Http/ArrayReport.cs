using System.Text.Json;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;

namespace BeamController.Http;

/// <summary>Writes what only a reload changes: where the elements are, how they are wired, and the sectors.</summary>
internal static class ArrayReport
{
    // A tenth of a micrometre is finer than any array is built.
    private const int MetreDecimals = 7;

    public static void Write(Utf8JsonWriter json, BeamPlanner planner)
    {
        var tables = planner.Tables;
        var layout = tables.Design.Layout;
        json.WriteStartObject();
        json.WriteString("revision", Revisions.OfArray(planner));
        PatternView.Write(json, layout);
        json.WriteBoolean("hasFront", layout.IsFlat);
        json.WriteUnitVector("broadside", layout.Broadside.Unit);
        json.WriteBoolean("canMute", tables.CanMute);
        json.WriteBoolean("canSwitchOff", tables.CanSwitchOff);
        json.WriteNumber("portsPerElement", tables.Design.Array.Element.PortsPerElement);
        json.WriteObjects("elements", layout.Elements, element => WriteElement(json, element));
        json.WriteBoolean("isSpi", tables.Profile.Wire is SpiWire);
        json.WriteObjects("chips", tables.Wiring.Chips, chip => WriteChip(json, chip));
        json.WriteObjects("keepOut", planner.Limits.KeepOut, sector => WriteSector(json, sector));
        json.WriteEndObject();
    }

    /// <summary>Rounds a length in metres, so that it is written without stray digits.</summary>
    public static double RoundedM(double lengthM) =>
        JsonWriting.WithoutNegativeZero(Math.Round(lengthM, MetreDecimals));

    private static void WriteElement(Utf8JsonWriter json, Element element)
    {
        var (x, y, z) = element.PositionM;
        json.WriteNumbers("positionM", [RoundedM(x), RoundedM(y), RoundedM(z)]);
        if (element.Name is { } name)
            json.WriteString("name", name);
    }

    private static void WriteChip(Utf8JsonWriter json, Chip chip)
    {
        json.WriteNumber("select", chip.Select);
        json.WriteNumber("address", chip.Address);
        json.WriteStartArray("ports");
        foreach (var port in chip.Ports)
        {
            if (port is { } wired)
                json.WriteNumberValue(wired);
            else
                json.WriteNullValue();
        }

        json.WriteEndArray();
    }

    private static void WriteSector(Utf8JsonWriter json, KeepOutSector sector)
    {
        json.WriteString("name", sector.Name);
        json.WriteFigure("fromAzimuthDeg", sector.FromAzimuthDeg);
        json.WriteFigure("toAzimuthDeg", sector.ToAzimuthDeg);
        json.WriteFigure("minElevationDeg", sector.MinElevationDeg);
        json.WriteFigure("maxElevationDeg", sector.MaxElevationDeg);
    }
}

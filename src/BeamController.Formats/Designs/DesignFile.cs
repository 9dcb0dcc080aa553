using System.Text.Json;
using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>
/// Writes a saved design. Positions and weights are written in full, so that it steers exactly as the array file that
/// made it.
/// </summary>
internal static class DesignFile
{
    public const int FormatVersion = 1;

    private const int DirectionDecimals = 9;

    /// <summary>Returns the file's bytes, which end with a line feed.</summary>
    /// <param name="folder">Where the design will lie, to which its paths are made relative; null for absolute.</param>
    public static byte[] ToJson(DesignDocument document, DesignMetrics metrics, string? folder)
    {
        var bytes = JsonFile.Write(json => Write(json, document, metrics, folder));
        return [.. bytes, (byte)'\n'];
    }

    private static void Write(Utf8JsonWriter json, DesignDocument document, DesignMetrics metrics, string? folder)
    {
        void CopyFromSource(string key) => document.Source.Optional(key)?.CopyTo(json, key, folder);

        var design = document.Design;
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        CopyFromSource("description");
        json.WriteNumber("frequencyHz", design.FrequencyHz);
        if (design.Layout.Grid is { } grid)
            WriteGrid(json, grid);

        json.WriteStartObject("metrics");
        metrics.WriteMembers(json);
        document.Report?.WriteMembers(json);
        json.WriteEndObject();

        CopyFromSource("element");
        CopyFromSource("feed");
        WriteElements(json, design);
        if (!design.Tapers.IsEmpty)
            WriteTapers(json, design);
        json.WriteObjects("beams", design.Beams, beam => WriteBeam(json, beam));
        if (design.DirectionToleranceDeg is { } toleranceDeg)
            json.WriteNumber("directionToleranceDeg", toleranceDeg);
        if (design.WordsSearchedFor is { } hardware)
            WriteIdentity(json, hardware);
        CopyFromSource("synthesis");
        json.WriteEndObject();
    }

    private static void WriteGrid(Utf8JsonWriter json, GridSize grid)
    {
        json.WriteStartObject("grid");
        json.WriteNumber("columns", grid.Columns);
        json.WriteNumber("rows", grid.Rows);
        json.WriteEndObject();
    }

    private static void WriteElements(Utf8JsonWriter json, ArrayDesign design)
    {
        var amplitudesByElement = design.Amplitudes.Chunk(design.Array.Element.PortsPerElement);
        json.WriteStartArray("elements");
        foreach (var (element, amplitudes) in design.Layout.Elements.Zip(amplitudesByElement))
            WriteElement(json, element, amplitudes);
        json.WriteEndArray();
    }

    private static void WriteElement(Utf8JsonWriter json, Element element, double[] portAmplitudes)
    {
        json.WriteStartObject();
        json.WriteNumber("xM", JsonWriting.WithoutNegativeZero(element.PositionM.X));
        json.WriteNumber("yM", JsonWriting.WithoutNegativeZero(element.PositionM.Y));
        json.WriteNumber("zM", JsonWriting.WithoutNegativeZero(element.PositionM.Z));
        if (element.Normal is { } normal)
        {
            json.WriteNumber("nx", JsonWriting.WithoutNegativeZero(normal.X));
            json.WriteNumber("ny", JsonWriting.WithoutNegativeZero(normal.Y));
            json.WriteNumber("nz", JsonWriting.WithoutNegativeZero(normal.Z));
        }

        json.WriteNumber("amplitude", portAmplitudes[0]);
        if (portAmplitudes.Length > 1)
            json.WriteNumbers("otherPortAmplitudes", portAmplitudes[1..]);
        if (element.Name is not null)
            json.WriteString("name", element.Name);
        if (element.IsOff)
            json.WriteBoolean("off", true);
        json.WriteEndObject();
    }

    private static void WriteTapers(Utf8JsonWriter json, ArrayDesign design)
    {
        json.WriteStartObject("tapers");
        foreach (var (name, amplitudes) in design.Tapers)
        {
            json.WriteStartObject(name);
            json.WriteString("kind", "list");
            json.WriteNumbers(
                "amplitudes",
                amplitudes.Chunk(design.Array.Element.PortsPerElement).Select(ports => ports[0])
            );
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteBeam(Utf8JsonWriter json, StoredBeam beam)
    {
        json.WriteString("name", beam.Name);
        if (beam.View is not null)
            json.WriteString("view", beam.View);
        json.WriteNumber("frequencyHz", beam.FrequencyHz);
        if (beam.Direction is { } direction)
        {
            json.WriteFigure("thetaDeg", direction.ThetaDeg, DirectionDecimals);
            json.WriteFigure("phiDeg", direction.PhiDeg, DirectionDecimals);
        }

        json.WriteNumbers("amplitudes", beam.Amplitudes);
        json.WriteNumbers("phasesDeg", beam.PhasesDeg);
        if (beam.PhaseWords is { } words)
            json.WriteNumbers("phaseWords", words);
    }

    private static void WriteIdentity(Utf8JsonWriter json, HardwareIdentity hardware)
    {
        json.WriteStartObject("wordsSearchedFor");
        json.WriteString("profile", hardware.Profile);
        json.WriteString("fingerprint", hardware.Fingerprint);
        json.WriteEndObject();
    }
}

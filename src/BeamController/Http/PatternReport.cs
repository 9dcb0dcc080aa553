using System.Numerics;
using System.Text.Json;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;

namespace BeamController.Http;

/// <summary>
/// Writes a beam's words and pattern as the JSON that the page draws: a cut for a linear array, and a map over u and
/// v for any other. An array that has no front also gets a map of the whole sphere.
/// </summary>
internal static class PatternReport
{
    private const int LevelDecimals = 2;
    private const int PhaseDecimals = 1;

    // JSON has no minus infinity, so a port that is off is given this gain.
    private const double LowestGainDb = -100;

    public static void Write(Utf8JsonWriter json, Beam beam, BeamWords words, SteeringTables tables, string? revision)
    {
        var field = tables.FieldOf(words, beam.FrequencyHz);
        json.WriteStartObject();
        json.WriteString("revision", revision);
        PatternView.Write(json, field.Layout);
        json.WriteBoolean("muted", beam.IsMuted);
        json.WriteNumber("frequencyHz", beam.FrequencyHz);
        json.WriteWords(tables.InChannelOrder(words));
        WritePorts(json, field, tables);
        if (beam.Direction is { } commanded)
            WriteCommanded(json, commanded, field.Layout);

        try
        {
            if (!beam.IsMuted)
            {
                WriteLevels(json, PatternPreview.Of(field));
                if (PatternView.IsSphere(field.Layout))
                    WriteSphere(json, SpherePreview.Of(field));
                FiguresReport.Write(json, beam, field, tables.Design);
            }
        }
        catch (InputException uncovered)
        {
            // The element's pattern does not cover what was sampled. The page can still show the words.
            json.WriteString("note", uncovered.Message);
        }

        json.WriteEndObject();
    }

    private static void WritePorts(Utf8JsonWriter json, FarField field, SteeringTables tables)
    {
        bool IsOff(int port) => tables.Design.Array.IsOff(port) || field.Weights[port] == 0;

        json.WriteNumbers("phasesDeg", field.Weights.Select(PhaseDeg));
        json.WriteNumbers("gainsDb", GainsDb(field.Weights));
        json.WriteNumbers("offPorts", Enumerable.Range(0, tables.Ports).Where(IsOff));
        json.WriteNumbers("xM", field.Array.PortPositions.Select(position => ArrayReport.RoundedM(position.X)));
        json.WriteNumbers("yM", field.Array.PortPositions.Select(position => ArrayReport.RoundedM(position.Y)));
    }

    /// <summary>Returns a weight's phase to a tenth of a degree, from 0 up to but not including 360.</summary>
    private static double PhaseDeg(Complex weight)
    {
        // The rounding comes last, since a remainder would bring stray digits back.
        var wrappedDeg = (double.RadiansToDegrees(weight.Phase) + 360) % 360;
        var roundedDeg = Math.Round(wrappedDeg, PhaseDecimals);
        return roundedDeg < 360 ? roundedDeg : 0;
    }

    /// <summary>Returns each port's gain against that of the strongest.</summary>
    private static IEnumerable<double> GainsDb(IReadOnlyList<Complex> weights)
    {
        var strongest = Math.Max(weights.Max(weight => weight.Magnitude), double.Epsilon);
        var gainsDb = weights.Select(weight => Units.AmplitudeToDb(weight.Magnitude / strongest));
        return gainsDb.Select(gainDb => Rounded(Math.Max(gainDb, LowestGainDb)));
    }

    private static void WriteCommanded(Utf8JsonWriter json, Direction commanded, ArrayLayout layout)
    {
        double? cutDeg = null;
        if (layout.ConeAxis is { } axis)
        {
            var sineFromBroadside = Math.Clamp(commanded.Unit.Dot(axis), -1, 1);
            cutDeg = 180 * double.AsinPi(sineFromBroadside);
        }

        json.WriteStartObject("commanded");
        json.WriteDirection(commanded);
        json.WriteFigure("cutDeg", cutDeg);
        json.WriteEndObject();
    }

    private static void WriteLevels(Utf8JsonWriter json, PatternPreview preview)
    {
        json.WriteString("kind", preview.IsCut ? "cut" : "map");
        json.WriteNumber("samples", preview.SamplesPerAxis);
        json.WriteNumbers("levelsDb", preview.LevelsDb.Select(Rounded));
    }

    private static void WriteSphere(Utf8JsonWriter json, SpherePreview preview)
    {
        json.WriteStartObject("sphere");
        json.WriteNumber("columns", preview.Columns);
        json.WriteNumber("rows", preview.Rows);
        json.WriteNumbers("levelsDb", preview.LevelsDb.Select(Rounded));
        json.WriteEndObject();
    }

    private static double Rounded(double levelDb) =>
        JsonWriting.WithoutNegativeZero(Math.Round(levelDb, LevelDecimals));
}

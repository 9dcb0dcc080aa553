using System.Numerics;
using System.Text.Json;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;

namespace BeamController.Http;

/// <summary>Measures the live beam's widths, side lobes and gain loss, as far as a bounded effort allows.</summary>
internal static class FiguresReport
{
    private const int Decimals = 2;

    // A search of this size takes some tenths of a second of one core.
    private const double MostTerms = 2e8;

    /// <exception cref="InputException">The element's pattern does not cover the search.</exception>
    public static void Write(Utf8JsonWriter json, Beam beam, FarField field, ArrayDesign design)
    {
        var lossDb = GainLossDb(beam, field, design);
        var omission = WhyNotSearched(beam, field);
        BeamFigures? figures = null;
        if (omission is null)
        {
            var aim = beam.Direction ?? PatternMetrics.FindPeak(field);
            figures = BeamFigures.Measure(field, aim, idealGainDbi: 0);
        }

        json.WriteStartObject("figures");
        json.WriteFigure("halfPowerWidthDeg", figures?.HalfPowerWidthDeg, Decimals);
        json.WriteFigure("crossHalfPowerWidthDeg", figures?.CrossHalfPowerWidthDeg, Decimals);
        json.WriteFigure("sideLobeLevelDb", figures?.SideLobeLevelDb, Decimals);
        json.WriteFigure("directivityDbi", figures?.DirectivityDbi, Decimals);
        json.WriteFigure("gainLossDb", lossDb, Decimals);
        if (omission is not null)
            json.WriteString("note", omission);
        json.WriteEndObject();
    }

    private static string? WhyNotSearched(Beam beam, FarField field)
    {
        if (beam.Shape.Difference is not null)
            return "A difference beam has two lobes and a null on its axis, so these figures do not apply.";
        if (field.Weights.All(weight => weight == 0))
            return "Every port is off.";
        if (BeamFigures.EstimateTerms(field) > MostTerms)
            return "This array is too large to search for lobes while it steers. Use beamctl analyze.";
        return null;
    }

    /// <summary>Returns the gain toward the aim that is lost against ideal weights on the intact array.</summary>
    private static double? GainLossDb(Beam beam, FarField field, ArrayDesign design)
    {
        if (beam.Direction is not { } aim || beam.Shape.Difference is not null)
            return null;

        var ideal = design.FieldOf(IdealWeights(beam, aim, design), beam.FrequencyHz);
        return ideal.GainDbi(aim) - field.GainDbi(aim);
    }

    private static Complex[] IdealWeights(Beam beam, Direction aim, ArrayDesign design)
    {
        if (beam.Set is { } set)
            return [.. set.Beam.Weights()];

        // The design itself has no amplitude for a failed element, which would hide what that costs.
        return design.SteeredWeights(design.IntactAmplitudes ?? design.Amplitudes, aim, beam.FrequencyHz);
    }
}

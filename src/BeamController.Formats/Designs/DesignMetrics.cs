using System.Text.Json;
using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>The figures that are saved with a design.</summary>
/// <param name="ElementCount">The number of elements, counting those that are off.</param>
/// <param name="ElementsOff">The number of elements that are flagged as off.</param>
/// <param name="ApertureWavelengths">
/// A line's length, or else the layout's largest extent along x, y or z, in wavelengths at the design frequency.
/// </param>
/// <param name="MinSpacingWavelengths">
/// The least distance between two elements, in wavelengths at the design frequency; null for a single element.
/// </param>
/// <param name="DynamicRange">The largest amplitude over the smallest above zero, as a ratio and not in dB.</param>
/// <param name="TaperEfficiency">The taper efficiency, as a ratio that is 1 for equal amplitudes and else less.</param>
/// <param name="Pattern">
/// The figures of the beam at broadside. They are null beside stored sets, which have their own, and where the pattern
/// cannot be searched.
/// </param>
public sealed record DesignMetrics(
    int ElementCount,
    int ElementsOff,
    double ApertureWavelengths,
    double? MinSpacingWavelengths,
    double DynamicRange,
    double TaperEfficiency,
    PatternMetrics? Pattern
)
{
    private const int LevelDecimals = 4;

    /// <summary>What each quantiser costs, where a profile was given.</summary>
    internal ReportTable? Quantisers { get; init; }

    /// <summary>Measures a design.</summary>
    /// <param name="warn">Receives the reason if the pattern cannot be measured, or its gain cannot be.</param>
    public static DesignMetrics Of(ArrayDesign design, Action<string>? warn = null)
    {
        var layout = design.Layout;
        var wavelengthM = Units.WavelengthM(design.FrequencyHz);
        var apertureM = layout.LongAxis is null ? LargestExtentM(layout) : layout.ExtentM.Length;
        return new DesignMetrics(
            ElementCount: layout.Count,
            ElementsOff: layout.Elements.Count(element => element.IsOff),
            ApertureWavelengths: apertureM / wavelengthM,
            MinSpacingWavelengths: layout.MinSpacingM() / wavelengthM,
            DynamicRange: TaperMetrics.DynamicRange(design.Amplitudes),
            TaperEfficiency: TaperMetrics.Efficiency(design.Amplitudes),
            Pattern: design.Beams.IsEmpty ? TryMeasureBroadside(design, warn) : null
        );
    }

    /// <summary>Returns the longest side of the box around a layout.</summary>
    internal static double LargestExtentM(ArrayLayout layout) =>
        Math.Max(layout.ExtentM.X, Math.Max(layout.ExtentM.Y, layout.ExtentM.Z));

    /// <summary>Writes the figures into an object that the caller has opened.</summary>
    internal void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("elementCount", ElementCount);
        json.WriteNumber("elementsOff", ElementsOff);
        json.WriteFigure("apertureWavelengths", ApertureWavelengths);
        json.WriteFigure("minSpacingWavelengths", MinSpacingWavelengths);
        json.WriteFigure("dynamicRange", DynamicRange);
        json.WriteFigure("taperEfficiency", TaperEfficiency);
        Quantisers?.WriteTo(json, "quantisers");
        if (Pattern is not null)
            WritePatternMembers(json, Pattern);
    }

    private static PatternMetrics? TryMeasureBroadside(ArrayDesign design, Action<string>? warn)
    {
        var field = design.SteeredField(design.Layout.Broadside, design.FrequencyHz);
        try
        {
            design.RequireFieldToward(design.Layout.Broadside, design.FrequencyHz);
            if (PatternMetrics.CanMeasure(field))
            {
                var pattern = PatternMetrics.Measure(field, design.Layout.Broadside);
                if (PeakGain.DescribeExcess(pattern.GainDbi, pattern.DirectivityDbi) is { } excess)
                    warn?.Invoke(excess);
                return pattern;
            }

            warn?.Invoke(
                "The pattern is not measured: at this size in wavelengths, searching it would take many minutes."
            );
        }
        catch (InputException uncovered)
        {
            // An element's pattern file may cover only part of the sphere.
            warn?.Invoke($"The pattern is not measured. {uncovered.Message}");
        }

        return null;
    }

    private static void WritePatternMembers(Utf8JsonWriter json, PatternMetrics pattern)
    {
        json.WriteStartObject("pointing");
        json.WriteDirection(pattern.Peak);
        json.WriteEndObject();
        json.WriteFigure("halfPowerWidthDeg", pattern.HalfPowerWidthDeg);
        json.WriteFigure("firstNullWidthDeg", pattern.FirstNullWidthDeg);
        json.WriteFigure("crossHalfPowerWidthDeg", pattern.CrossHalfPowerWidthDeg);
        json.WriteFigure("crossFirstNullWidthDeg", pattern.CrossFirstNullWidthDeg);
        json.WriteFigure("sideLobeLevelDb", pattern.SideLobeLevelDb, LevelDecimals);
        json.WriteFigure("sideLobeLevelAllScansDb", pattern.SideLobeLevelAllScansDb, LevelDecimals);
        json.WriteFigure("directivityDbi", pattern.DirectivityDbi, LevelDecimals);
        json.WriteFigure("gainDbi", pattern.GainDbi, LevelDecimals);
        json.WriteFigure("sideLobePowerPercent", pattern.SideLobePowerPercent, LevelDecimals);
    }
}

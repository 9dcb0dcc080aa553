using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Cli;

/// <summary>Prints a design as tables for people.</summary>
internal static class DesignReport
{
    private const int MostElementsShownInFull = 64;
    private const int ElementsShownOfMore = 16;

    public static void Print(DesignDocument document, DesignMetrics metrics)
    {
        var design = document.Design;
        PrintElements(design);
        Console.WriteLine();
        Terminal.Facts([
            .. ArrayFacts(design, metrics),
            .. PatternFacts(metrics.Pattern, design.Layout),
            new("Specification", DescribeVerdict(document.Report)),
        ]);

        var table = document.Report?.Sets ?? metrics.Quantisers;
        if (table is not null)
        {
            Console.WriteLine();
            Terminal.Table(table);
        }
    }

    private static void PrintElements(ArrayDesign design)
    {
        var count = design.Layout.Count;
        var shown = count > MostElementsShownInFull ? ElementsShownOfMore : count;
        var hasNames = design.Layout.Elements.Any(element => element.Name is not null);

        string[] nameHeader = hasNames ? ["Name"] : [];
        string[] normalHeader = design.Layout.Facing is null ? [] : ["Faces (x, y, z)"];
        string[] headers = ["Element", .. nameHeader, "x (mm)", "y (mm)", "z (mm)", .. normalHeader, "Amplitude"];
        Terminal.Table(headers, Enumerable.Range(0, shown).Select(index => ElementRow(design, index, hasNames)));
        if (shown < count)
            Console.WriteLine($"... and {count - shown} more; --json and --out give all.");
    }

    private static string[] ElementRow(ArrayDesign design, int index, bool hasNames)
    {
        var element = design.Layout.Elements[index];
        string[] name = hasNames ? [element.Name ?? ""] : [];
        var position = element.PositionM;
        var amplitudes = element.IsOff ? "off" : DescribeAmplitudes(design, index);
        return
        [
            $"{index}",
            .. name,
            Millimetres(position.X),
            Millimetres(position.Y),
            Millimetres(position.Z),
            .. NormalCell(design.Layout, index),
            amplitudes,
        ];
    }

    private static string[] NormalCell(ArrayLayout layout, int element)
    {
        if (layout.Facing?.Frames[element].Z is not { } normal)
            return [];

        double[] parts = [normal.X, normal.Y, normal.Z];
        return [string.Join(", ", parts.Select(part => Readable.Figure(part, decimals: 3)))];
    }

    private static string Millimetres(double metres) => Readable.Figure(1000 * metres, decimals: 3);

    private static string DescribeAmplitudes(ArrayDesign design, int element)
    {
        var ports = design.Array.Element.PortsPerElement;
        var amplitudes = design.Amplitudes.Skip(element * ports).Take(ports);
        return string.Join(", ", amplitudes.Select(amplitude => Readable.Figure(amplitude, decimals: 5)));
    }

    private static Fact[] ArrayFacts(ArrayDesign design, DesignMetrics metrics)
    {
        var elementsOff = metrics.ElementsOff > 0 ? $", of which {metrics.ElementsOff} are off" : "";
        var dynamicRange = Readable.Figure(metrics.DynamicRange, decimals: 3);
        var dynamicRangeDb = Readable.Figure(Units.AmplitudeToDb(metrics.DynamicRange), decimals: 1);
        return
        [
            new("Frequency", Units.FormatFrequency(design.FrequencyHz)),
            new("Elements", $"{metrics.ElementCount}{elementsOff}"),
            new("Aperture", Readable.Figure(metrics.ApertureWavelengths, decimals: 3, " wavelengths")),
            new("Least spacing", Readable.Figure(metrics.MinSpacingWavelengths, decimals: 4, " wavelengths")),
            new("Dynamic range", $"{dynamicRange} ({dynamicRangeDb} dB)"),
            new("Taper efficiency", Readable.Figure(100 * metrics.TaperEfficiency, decimals: 1, " %")),
        ];
    }

    private static Fact[] PatternFacts(PatternMetrics? pattern, ArrayLayout layout)
    {
        if (pattern is null)
            return [];

        return
        [
            new("Pointing", Readable.Direction(pattern.Peak, layout)),
            new("Half-power width", DescribeWidths(pattern.HalfPowerWidthDeg, pattern.CrossHalfPowerWidthDeg, layout)),
            new("First-null width", DescribeWidths(pattern.FirstNullWidthDeg, pattern.CrossFirstNullWidthDeg, layout)),
            new("Side-lobe level", Readable.Figure(pattern.SideLobeLevelDb, decimals: 2, " dB")),
            new("  over all scans", Readable.Figure(pattern.SideLobeLevelAllScansDb, decimals: 2, " dB")),
            new("Side-lobe power", Readable.Figure(pattern.SideLobePowerPercent, decimals: 2, " %")),
            new("Directivity", Readable.Figure(pattern.DirectivityDbi, decimals: 2, " dBi")),
            new("Gain", Readable.Figure(pattern.GainDbi, decimals: 2, " dBi")),
        ];
    }

    private static string? DescribeWidths(double? inXDeg, double? inYDeg, ArrayLayout layout)
    {
        const int Decimals = 3;
        if (inYDeg is null)
            return Readable.Figure(inXDeg, Decimals, " deg");

        var (first, second) = layout.Facing is { IsTowardHorizon: true } ? ("azimuth", "elevation") : ("x", "y");
        return $"{Readable.Figure(inXDeg, Decimals)} deg in {first}, "
            + $"{Readable.Figure(inYDeg, Decimals)} deg in {second}";
    }

    private static string? DescribeVerdict(SynthesisReport? report)
    {
        if (report is null)
            return null;
        return report.Iterations is { } count ? $"{report.StatusName} after {count} iterations" : report.StatusName;
    }
}

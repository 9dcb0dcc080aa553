using System.Text.Json.Nodes;
using BeamController.Formats;
using static BeamController.Benchmarks.Timing;

namespace BeamController.Benchmarks;

/// <summary>Measures the shipped multi-frequency cases, two of them at ten times their size, and a panel.</summary>
internal static class MultiFrequencySuite
{
    private const string Panel = """
        {"formatVersion": 1, "frequencyHz": 10e9,
         "layout": {"kind": "rectangular", "columns": 64, "rows": 64, "spacingWavelengths": 0.5},
         "synthesis": {"method": "multi-frequency", "frequenciesHz": [9e9, 9.5e9, 10e9],
           "beams": [{"name": "beam", "thetaDeg": 20, "phiDeg": 30, "widthDeg": 7, "sideLobeLevelDb": -25}]}}
        """;

    public static void Run()
    {
        Heading(
            "Multi-frequency synthesis, to a mask that is met",
            "Case",
            "Elements",
            "Iterations",
            "Synthesis",
            "Whole command",
            "Peak memory",
            "The paper's iteration in NumPy",
            "Times as fast"
        );
        Measure("linear-40", scale: 1);
        Measure("scan-40", scale: 1);
        Measure("circular-200", scale: 1, besideNumpy: true);
        Measure("linear-40", scale: 10);
        Measure("circular-200", scale: 10);
        Measure(
            "64 × 64 at three frequencies",
            Processes.Write("panel.json", Panel),
            isSmall: false,
            besideNumpy: false
        );
    }

    private static void Measure(string name, int scale, bool besideNumpy = false) =>
        Measure(name, Scaled(name, scale), isSmall: scale == 1, besideNumpy);

    private static void Measure(string name, string path, bool isSmall, bool besideNumpy)
    {
        const double CircularSideLobesDb = -15;

        DesignDocument? document = null;
        void Synthesise() => document = ArrayFile.Load(path, new DesignOptions());

        if (isSmall)
            Warm(Synthesise);

        using var numpy = besideNumpy ? Baseline.Python("multi_frequency.py", path) : null;
        var times = InTurns(rounds: isSmall ? 7 : 1, () => Seconds(Synthesise), () => numpy?.Seconds() ?? 0);
        numpy?.RequireFigure(CircularSideLobesDb, tolerance: 0.05);
        if (document!.Shortfalls.Count > 0)
            throw new InvalidOperationException($"{name} misses its mask.");

        var ourSeconds = times[0];
        var numpySeconds = times[1];
        var wholeCommand = Processes.Measure(Processes.Beamctl, "design", path);
        Row(
            name,
            document.Design.Layout.Count,
            document.Report!.Iterations!,
            Show(ourSeconds),
            Show(wholeCommand.Seconds),
            $"{wholeCommand.PeakMegabytes:0} MB",
            besideNumpy ? Show(numpySeconds) : "",
            besideNumpy ? $"{numpySeconds / ourSeconds:0.0}" : ""
        );
    }

    /// <summary>Writes a shipped case with more elements at the same spacing, and returns the file's path.</summary>
    private static string Scaled(string name, int scale)
    {
        var shipped = File.ReadAllText(Shipped.Arrays.Find($"multi-frequency-{name}"));
        var array = JsonNode.Parse(shipped)!;
        var layout = array["layout"]!;
        layout["count"] = scale * (int)layout["count"]!;
        if (layout["radiusWavelengths"] is { } radius)
            layout["radiusWavelengths"] = scale * (double)radius;
        foreach (var beam in array["synthesis"]!["beams"]!.AsArray())
            NarrowMainLobe(beam!, scale);

        return Processes.Write($"{name}-{scale}.json", array.ToJsonString());
    }

    /// <summary>Narrows the main lobe's part of a mask, to match a larger array.</summary>
    private static void NarrowMainLobe(JsonNode beam, int scale)
    {
        const double MainLobeReachDeg = 10;

        var lower = beam["lowerDb"]!.AsArray();
        var upper = beam["upperDb"]!.AsArray();
        var centreDeg = lower.Average(point => (double)point![0]!);
        foreach (var point in lower.Concat(upper))
        {
            var offsetDeg = (double)point![0]! - centreDeg;
            if (Math.Abs(offsetDeg) < MainLobeReachDeg)
                point[0] = centreDeg + offsetDeg / scale;
        }
    }
}

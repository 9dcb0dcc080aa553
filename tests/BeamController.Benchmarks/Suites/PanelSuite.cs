using BeamController.Formats;
using static BeamController.Benchmarks.Timing;

namespace BeamController.Benchmarks;

/// <summary>
/// Measures whole commands on large panels, beside NumPy's FFT of as many patterns and beside a release.
/// </summary>
internal static class PanelSuite
{
    private const int Angles = 9;
    private const int Trials = 200;

    public static void Run()
    {
        Heading(
            "Large panels",
            "Panel",
            "Whole command",
            "Time",
            "Peak memory",
            "Patterns",
            "NumPy's FFT of as many",
            "Release"
        );
        foreach (var side in (int[])[128, 200])
        {
            Measure(side, patterns: 1, "design");
            Measure(side, Angles, "analyze");
            Measure(side, patterns: 1, "plot", "map", "--out", Path.Combine(Processes.Scratch, "map.png"));
        }

        Measure(side: 32, Angles * Trials, "analyze", "--phase-error", "5");
        Measure(side: 64, Angles * Trials, "analyze", "--phase-error", "5");
    }

    private static void Measure(int side, int patterns, params string[] command)
    {
        // NumPy reads its level off the samples, which miss a lobe's top by up to this share of the level.
        const double Tolerance = 0.05;

        // The release refuses any larger panel, or leaves its figures out.
        const int LargestOfRelease = 32;

        var path = Processes.Write(
            $"panel-{side}.json",
            $$"""
            {"formatVersion": 1, "frequencyHz": 10e9, "taper": {"kind": "taylor", "sideLobeLevelDb": -30},
             "layout": {"kind": "rectangular", "columns": {{side}}, "rows": {{side}}, "spacingWavelengths": 0.5} }
            """
        );
        var design = ArrayFile.Read(path);
        var row = Processes.Write($"row-{side}.txt", string.Join('\n', design.Amplitudes.Take(side)));
        using var numpy = Baseline.Python("panel_fft.py", row, $"{patterns}", patterns > Angles ? "5" : "0");

        string[] arguments = [.. command, path];
        var megabytes = 0.0;
        double Ours()
        {
            (var seconds, megabytes) = Processes.Measure(Processes.Beamctl, arguments);
            return seconds;
        }

        var times = InTurns(rounds: 3, Ours, numpy.Seconds);
        numpy.RequireFigure(DesignMetrics.Of(design).Pattern!.SideLobeLevelDb!.Value, Tolerance);

        var release = side <= LargestOfRelease ? Environment.GetEnvironmentVariable(Build.ReleaseVariable) : null;
        var shown = string.Join(' ', command.TakeWhile(word => word != "--out"));
        Row(
            $"{side} × {side}",
            $"`{shown}`",
            Show(times[0]),
            $"{megabytes:0} MB",
            patterns,
            Show(times[1]),
            release is null ? "" : Show(Processes.Measure(release, arguments).Seconds)
        );
    }
}

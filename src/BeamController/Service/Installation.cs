using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Settings;

namespace BeamController.Service;

/// <summary>Puts together what the settings name: the array, the profile and the limits.</summary>
internal static class Installation
{
    public static BeamPlanner Load(AppSettings settings, Action<string> warn)
    {
        var controller = settings.Controller;
        var profile = ProfileFile.Read(controller.ProfilePath);
        DesignDocument document;
        using (var progress = new Cli.ProgressLine())
            document = ArrayFile.Load(controller.ArrayPath, new DesignOptions { Profile = profile, Warn = warn, Control = progress.Control() });
        if (document.Shortfalls is [var worst, ..])
            warn($"{document.Shortfalls.Count} stored set(s) miss their specification. The worst: {worst}");
        var tables = new SteeringTables(document.Design, profile);
        var planner = new BeamPlanner(tables, new SteeringLimits(controller.MaxScanDeg, controller.MinFrequencyHz, controller.MaxFrequencyHz, controller.DirectionToleranceDeg));
        foreach (var warning in tables.Warnings())
            warn(warning);
        if (!planner.Band.Contains(tables.Design.FrequencyHz))
            warn($"The design's frequency, {Arrays.Units.FormatFrequency(tables.Design.FrequencyHz)}, is outside the band, {planner.Band}: commands without frequencyHz will be rejected.");
        if (tables.Sets.Count(set => !planner.Band.Contains(set.Beam.FrequencyHz)) is > 0 and var outside)
            warn($"{outside} stored set(s) lie outside the band, {planner.Band}, and will be rejected.");
        return planner;
    }
}

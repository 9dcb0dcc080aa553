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
        var tables = new SteeringTables(ArrayFile.Read(controller.ArrayPath, warn), profile);
        var planner = new BeamPlanner(tables, new SteeringLimits(controller.MaxScanDeg, controller.MinFrequencyHz, controller.MaxFrequencyHz));
        foreach (var warning in tables.Warnings())
            warn(warning);
        if (!planner.Band.Contains(tables.Design.FrequencyHz))
            warn($"The design's frequency, {Arrays.Units.FormatFrequency(tables.Design.FrequencyHz)}, is outside the band, {planner.Band}: commands without frequencyHz will be rejected.");
        return planner;
    }
}

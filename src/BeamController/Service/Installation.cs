using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Settings;
using BeamController.Synthesis;

namespace BeamController.Service;

/// <summary>What the settings name, read and ready: the design, the profile and the calibration.</summary>
internal sealed record Installation(ControllerSettings Settings, DesignDocument Document, HardwareProfile Profile, Calibration? Calibration)
{
    public static (Installation Installation, BeamPlanner Planner) Load(AppSettings settings, Action<string> warn)
    {
        using var progress = new Cli.ProgressLine();
        var installation = Read(settings.Controller, warn, progress.Control());
        return (installation, installation.CreatePlanner(settings.Controller.FailedElements, warn, progress.Control()));
    }

    public static Installation Read(ControllerSettings settings, Action<string> warn, SynthesisControl control)
    {
        var profile = ProfileFile.Read(settings.ProfilePath);
        var calibration = settings.Calibration is { } path ? CalibrationFile.Read(path) : null;
        var document = ArrayFile.Load(settings.ArrayPath, new DesignOptions { Profile = profile, Calibration = calibration, Warn = warn, Control = control });
        if (document.Shortfalls is [var worst, ..])
            warn($"{document.Shortfalls.Count} stored set(s) miss their specification. The worst: {worst}");
        return new Installation(settings, document, profile, calibration);
    }

    public BeamPlanner CreatePlanner(IReadOnlyCollection<int> failedElements, Action<string> warn, SynthesisControl control)
    {
        var tables = new SteeringTables(Document.Design.WithFailed(failedElements), Profile, Calibration, Settings.Quantiser, control);
        var limits = new SteeringLimits(Settings.MaxScanDeg, Settings.MinFrequencyHz, Settings.MaxFrequencyHz, Settings.DirectionToleranceDeg);
        var planner = new BeamPlanner(tables, limits) { ArrayName = Path.GetFileNameWithoutExtension(Settings.ArrayPath) };

        // A wire format that cannot carry this array says so here, and not at the first beam.
        Profile.Wire.CreateProtocol(Profile, tables.Wiring);
        foreach (var warning in tables.Warnings())
            warn(warning);
        if (!planner.Band.Contains(tables.Design.FrequencyHz))
            warn($"The design's frequency, {Units.FormatFrequency(tables.Design.FrequencyHz)}, is outside the band, {planner.Band}: commands without frequencyHz will be rejected.");
        if (tables.Sets.Count(set => !planner.Band.Contains(set.Beam.FrequencyHz)) is > 0 and var outside)
            warn($"{outside} stored set(s) lie outside the band, {planner.Band}, and will be rejected.");
        return planner;
    }
}

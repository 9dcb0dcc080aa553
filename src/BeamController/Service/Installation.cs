using BeamController.Cli;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Settings;
using BeamController.Synthesis;

namespace BeamController.Service;

/// <summary>Holds the files that the settings name, read and ready: design, profile and calibration.</summary>
internal sealed record Installation(
    AppSettings Settings,
    DesignDocument Document,
    HardwareProfile Profile,
    Calibration? Calibration
)
{
    /// <summary>Reads the files and builds their planner, with a progress line on the console.</summary>
    public static (Installation Installation, BeamPlanner Planner) Load(
        AppSettings settings,
        Action<string> warn,
        bool isHurried = false
    )
    {
        using var progress = new ProgressLine();
        var installation = Read(settings, warn, progress.Control());
        var planner = installation.CreatePlanner(
            settings.Controller.FailedElements,
            warn,
            progress.Control(),
            isHurried
        );
        return (installation, planner);
    }

    /// <summary>Reads the files. An array file that holds only a specification is designed on the way.</summary>
    public static Installation Read(AppSettings settings, Action<string> warn, SynthesisControl control)
    {
        var controller = settings.Controller;
        var profile = ProfileFile.Read(controller.ProfilePath);
        var calibration = controller.Calibration is { } path ? CalibrationFile.Read(path) : null;
        var options = new DesignOptions
        {
            Profile = profile,
            Calibration = calibration,
            Warn = warn,
            Control = control,
        };
        var document = ArrayFile.Load(controller.ArrayPath, options);

        if (document.Shortfalls is [var worst, ..])
            warn($"{document.Shortfalls.Count} stored set(s) miss their specification. The worst: {worst}");
        return new Installation(settings, document, profile, calibration);
    }

    /// <summary>Builds the steering tables with some elements switched off, and checks that they can serve.</summary>
    /// <param name="isHurried">Whether the long searches for words are left to <see cref="BackgroundSearch"/>.</param>
    public BeamPlanner CreatePlanner(
        IReadOnlyCollection<int> failedElements,
        Action<string> warn,
        SynthesisControl control,
        bool isHurried
    )
    {
        var design = Document.Design.WithFailed(failedElements);
        var tables = new SteeringTables(
            design,
            Profile,
            Calibration,
            Settings.Controller.Quantiser,
            control,
            isHurried
        );
        var planner = new BeamPlanner(tables, Settings.Limits())
        {
            ArrayName = Path.GetFileNameWithoutExtension(Settings.Controller.ArrayPath),
        };

        SetUpChecks.Run(planner, Settings.LoopOptions(), warn);
        WarnIfStopActionIsTooSlow(tables, warn);
        WarnIfRatesDiffer(warn);
        WarnOfIgnoredLinkSettings(warn);
        return planner;
    }

    private void WarnIfRatesDiffer(Action<string> warn)
    {
        var frontEnd = Settings.FrontEnd;
        var usedRate = frontEnd.BaudRateWith(Profile);
        if (frontEnd.SerialPorts.Count > 0 && Profile.BaudRate is { } profileRate && profileRate != usedRate)
            warn($"FrontEnd:BaudRate is {usedRate}, and is used, but the profile says {profileRate}.");
    }

    private void WarnOfIgnoredLinkSettings(Action<string> warn)
    {
        var frontEnd = Settings.FrontEnd;
        if (frontEnd.Parts.Count > frontEnd.UsedParts.Count)
            warn($"FrontEnd:Parts is ignored, since FrontEnd:Link is {frontEnd.Link}. Parts need Serial or Mqtt.");
        if (frontEnd.UsedParts.Count > 0 && frontEnd.SerialPort is not null)
            warn("FrontEnd:SerialPort is ignored, since each of FrontEnd:Parts names its own way.");
    }

    private void WarnIfStopActionIsTooSlow(SteeringTables tables, Action<string> warn)
    {
        var action = Settings.LoopOptions().Safety.OnStop;
        if (Settings.FrontEnd.SerialPorts.Count == 0 || action == SafetyAction.Hold)
            return;

        // The front end's payload is not known yet. The largest gives the least time that any can need.
        var widest = Settings.FrontEnd.RangesIn(tables).MaxBy(range => range.Count);
        var cost = WireCost.Of(tables, ushort.MaxValue, withGain: action == SafetyAction.Mute, widest);
        var neededS = 1 / cost.BeamsPerSecond(Settings.FrontEnd.BaudRateWith(Profile));
        var allowedS = ArrayController.LongestDrainForSafety.TotalSeconds;
        if (neededS > allowedS)
        {
            warn(
                $"Safety:OnStop is {action}, but that takes {neededS:0.0#} s on this line, "
                    + $"and a stop allows {allowedS} s. The beam would stay on. "
                    + "Raise FrontEnd:BaudRate, or send the command yourself before a stop."
            );
        }
    }
}

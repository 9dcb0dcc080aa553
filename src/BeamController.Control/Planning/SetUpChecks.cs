using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// Finds what is wrong with an array, its hardware and its limits together, before the first command does.
/// </summary>
internal static class SetUpChecks
{
    /// <summary>Checks the safety actions, the wire format and the band.</summary>
    /// <param name="warn">Takes what is doubtful, but can run.</param>
    /// <exception cref="InputException">The set-up cannot run.</exception>
    public static void Run(BeamPlanner planner, LoopOptions options, Action<string> warn)
    {
        var tables = planner.Tables;
        var safety = options.Safety;
        RequireAction(planner, options.Platform, safety.OnSilence, nameof(safety.OnSilence));
        RequireAction(planner, options.Platform, safety.OnStart, nameof(safety.OnStart));
        RequireAction(planner, options.Platform, safety.OnStop, nameof(safety.OnStop));
        WarnOfSafetyGaps(planner, safety, warn);
        WarnOfUselessPark(planner, options.Platform, warn);

        // A wire format that cannot carry this array says so when its protocol is made.
        tables.CreateProtocol();
        foreach (var warning in tables.Warnings())
            warn(warning);
        WarnOfBand(planner, warn);
    }

    // What is to happen when the tracker fails must be known to work before it does.
    private static void RequireAction(BeamPlanner planner, PlatformOptions platform, SafetyAction action, string name)
    {
        if (action == SafetyAction.Hold)
            return;

        var aim = action == SafetyAction.Park ? Aim.Park : Aim.Mute;
        var situation = new Platform(platform).At(default);
        var error = planner.Plan(aim, situation, out _);
        if (error is null)
            return;

        // A platform that moves need not stay as the settings have it.
        if (error.Code == ErrorCodes.KeepOut && platform.ExpectsPose)
            return;

        var remedy = action == SafetyAction.Park ? "Choose another park or another action." : "Choose another action.";
        throw new InputException($"Safety:{name} is {action}, but that cannot be done. {error.Message} {remedy}");
    }

    private static void WarnOfSafetyGaps(BeamPlanner planner, SafetyPolicy safety, Action<string> warn)
    {
        var tables = planner.Tables;
        var hasSectors = planner.Limits.KeepOut.Length > 0;
        if (hasSectors && !tables.CanMute)
        {
            warn(
                "This array cannot mute: its profile has neither a gain control nor an off word. A beam that the "
                    + "platform carries into a keep-out sector parks, or else goes to the nearest allowed direction."
            );
        }

        SafetyAction[] actions = [safety.OnSilence, safety.OnStart, safety.OnStop];
        var mayMute = tables.CanMute && (hasSectors || actions.Contains(SafetyAction.Mute));
        if (mayMute && !tables.CanSwitchOff)
        {
            var rangeDb = tables.Profile.Gain!.RangeDb;
            warn(
                Invariant($"The profile has no off word, so muting only turns every channel down by {rangeDb:0.##} dB.")
            );
        }

        if (hasSectors && tables.Design.Layout.LongAxis is not null)
        {
            warn(
                "A linear array's beam is a fan. "
                    + "Keep-out sectors are held against the commanded direction, not against the whole fan."
            );
        }

        var isRing = tables.Design.Layout is { Facing.IsTowardHorizon: true, ExtentM.Z: 0, LongAxis: null };
        if (hasSectors && isRing)
        {
            warn(
                "A ring's beam is wide in elevation, and its elements pull the peak toward the horizon. "
                    + "Keep-out sectors are held against the commanded direction, so give them every elevation."
            );
        }
    }

    private static void WarnOfUselessPark(BeamPlanner planner, PlatformOptions platform, Action<string> warn)
    {
        // These three hold at every pose and frequency, and never for the default park at boresight.
        var error = planner.Plan(Aim.Park, new Platform(platform).At(default), out _);
        if (error?.Code is ErrorCodes.PastScanLimit or ErrorCodes.BehindArray or ErrorCodes.UnknownBeam)
            warn($"The array can never park. {error.Message}");

        if (error?.Code == ErrorCodes.KeepOut && !platform.ExpectsPose)
        {
            warn(
                $"The array cannot park at the pose in the settings. {error.Message} Choose another park under Safety."
            );
        }
    }

    private static void WarnOfBand(BeamPlanner planner, Action<string> warn)
    {
        var band = planner.Band;
        var designHz = planner.Tables.Design.FrequencyHz;
        if (!band.Contains(designHz))
        {
            warn(
                $"The design's frequency, {Units.FormatFrequency(designHz)}, is outside the band, {band}: "
                    + "commands without frequencyHz will be rejected."
            );
        }

        var setsOutside = planner.Tables.Sets.Count(set => !band.Contains(set.Beam.FrequencyHz));
        if (setsOutside > 0)
            warn(Invariant($"{setsOutside} stored set(s) lie outside the band, {band}, and will be rejected."));
    }
}

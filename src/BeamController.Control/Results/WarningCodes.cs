namespace BeamController.Control;

/// <summary>The values of <see cref="CommandResult.Warning"/>. Programs match on them, so none ever changes.</summary>
internal static class WarningCodes
{
    public const string StalePose = "stale-pose";
    public const string DesignFrequency = "design-frequency";
    public const string WordsUnknown = "words-unknown";

    public const string NullDropped = "null-dropped";
    public const string AmplitudesIgnored = "amplitudes-ignored";
    public const string SpareChannelsIgnored = "spare-channels-ignored";
    public const string StillOptimising = "still-optimising";
    public const string NeedsRestart = "needs-restart";
    public const string NotSwitchedOff = "not-switched-off";
    public const string OnlyTurnedDown = "only-turned-down";
}

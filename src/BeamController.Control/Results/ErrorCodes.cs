namespace BeamController.Control;

/// <summary>The values of <see cref="CommandError.Code"/>. Programs match on them, so none ever changes.</summary>
internal static class ErrorCodes
{
    public const string Malformed = "malformed";
    public const string TooLarge = "too-large";
    public const string UnknownField = "unknown-field";
    public const string BadValue = "bad-value";
    public const string BadPointing = "bad-pointing";
    public const string Retained = "retained";
    public const string Expired = "expired";
    public const string BehindArray = "behind-array";
    public const string PastScanLimit = "past-scan-limit";
    public const string OutOfBand = "out-of-band";
    public const string BeyondDelayRange = "beyond-delay-range";
    public const string KeepOut = "keep-out";
    public const string NoPosition = "no-position";
    public const string AtTheArray = "at-the-array";
    public const string CannotMute = "cannot-mute";
    public const string CannotTrigger = "cannot-trigger";
    public const string Cancelled = "cancelled";
    public const string NotWaiting = "not-waiting";
    public const string QueueFull = "queue-full";
    public const string BadConfiguration = "bad-configuration";
    public const string UnknownBeam = "unknown-beam";
    public const string UnknownView = "unknown-view";
    public const string NoSetInDirection = "no-set-in-direction";
    public const string NoSetAtFrequency = "no-set-at-frequency";
    public const string NullInMainLobe = "null-in-main-lobe";
    public const string CannotNull = "cannot-null";
    public const string UnknownTaper = "unknown-taper";
    public const string CannotShape = "cannot-shape";
    public const string LinkDown = "link-down";
    public const string NoAnswer = "no-answer";
    public const string Refused = "refused";
    public const string Silence = "silence";
    public const string Interrupted = "interrupted";
    public const string Stopping = "stopping";
}

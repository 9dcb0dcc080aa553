using BeamController.Hardware;

namespace BeamController.Control;

internal enum SilenceAction
{
    /// <summary>Tracks and sweeps stop, and the beam stays.</summary>
    Hold,
    Park,
    Mute,
}

internal sealed record LoopOptions
{
    public SessionOptions Session { get; init; } = new();

    public PlatformOptions Platform { get; init; } = new();

    /// <summary>How long a command waits for a front end that is not ready.</summary>
    public TimeSpan LinkPatience { get; init; } = TimeSpan.FromSeconds(1);

    public TimeSpan TrackInterval { get; init; } = TimeSpan.FromMilliseconds(20);

    public int MostTimedCommands { get; init; } = 64;

    public TimeSpan DuplicateWindow { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Null to wait for the tracker for ever.</summary>
    public TimeSpan? SilenceTimeout { get; init; }

    public SilenceAction OnSilence { get; init; }
}

/// <summary>The loop's time, which unlike the time of day never jumps.</summary>
internal sealed class LoopClock(TimeProvider time)
{
    private readonly long _origin = time.GetTimestamp();

    public static TimeSpan Never => TimeSpan.MaxValue;

    public TimeSpan Now => time.GetElapsedTime(_origin);

    public DateTimeOffset UtcNow => time.GetUtcNow();

    public static TimeSpan Earlier(TimeSpan a, TimeSpan b) => a < b ? a : b;

    /// <summary>When the loop's clock will show this time of day.</summary>
    public TimeSpan When(DateTimeOffset moment) => moment - UtcNow + Now;
}

namespace BeamController.Control;

/// <summary>Beams in turn, each held for the dwell time.</summary>
internal sealed record SweepPlan(Aim[] Points, TimeSpan Dwell, bool Loops);

/// <summary>A command as it was parsed, before it is held against the array's limits.</summary>
internal struct SteerCommand
{
    public ShortText Id;
    public Aim Aim;

    /// <summary>Takes the aim's place.</summary>
    public SweepPlan? Sweep;

    /// <summary>The command only cancels waiting ones: that of <see cref="CancelledId"/>, or all if it is empty.</summary>
    public bool Cancels;
    public ShortText CancelledId;

    public DateTimeOffset? ApplyAt;
    public DateTimeOffset? ExpiresAt;
}

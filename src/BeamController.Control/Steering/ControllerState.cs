using BeamController.Hardware;

namespace BeamController.Control;

/// <param name="Number">Counts the beams applied since the start.</param>
internal readonly record struct ConfirmedBeam(long Number, ShortText Id, Beam Beam, DateTimeOffset AppliedAt);

/// <summary>A copy of what the loop knows, for reports.</summary>
/// <param name="Beam">The last beam that the front end confirmed.</param>
/// <param name="IsLive">False from a fault or a reset until the front end has that beam back.</param>
internal sealed record ControllerState(ConfirmedBeam? Beam, bool IsLive, LinkHealth Link, BeamPlanner Planner)
{
    /// <summary>The same but for the count of frames, which every ping raises.</summary>
    public bool SaysTheSameAs(ControllerState? other) =>
        other is not null && Planner == other.Planner && Beam?.Number == other.Beam?.Number && IsLive == other.IsLive && Link with { FramesSent = 0 } == other.Link with { FramesSent = 0 };
}

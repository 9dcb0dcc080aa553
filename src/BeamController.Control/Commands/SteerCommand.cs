using BeamController.Arrays;

namespace BeamController.Control;

/// <summary>A command as it was parsed, before it is held against the array's limits.</summary>
internal struct SteerCommand
{
    public CommandId Id;
    public Direction Direction;
    public double? FrequencyHz;
    public DateTimeOffset? ExpiresAt;
}

using BeamController.Arrays;

namespace BeamController.Control;

/// <summary>A command as it was parsed, before it is held against the array's limits.</summary>
internal struct SteerCommand
{
    public ShortText Id;
    public Direction Direction;

    /// <summary>Empty unless the command names a stored set.</summary>
    public ShortText BeamName;
    public double? FrequencyHz;
    public DateTimeOffset? ExpiresAt;
}

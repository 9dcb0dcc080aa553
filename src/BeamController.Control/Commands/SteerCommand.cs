using BeamController.Arrays;

namespace BeamController.Control;

/// <summary>A command as it was parsed, before it is held against the array's limits.</summary>
internal struct SteerCommand
{
    public ShortText Id;
    public Direction Direction;

    /// <summary>Empty unless the command names a stored set.</summary>
    public ShortText BeamName;

    /// <summary>Empty unless the command names the family of sets in which its direction is looked up.</summary>
    public ShortText View;
    public double? FrequencyHz;
    public DateTimeOffset? ExpiresAt;
}

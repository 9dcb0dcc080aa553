namespace BeamController.Control;

/// <summary>What an <see cref="Aim"/> is given as.</summary>
internal enum AimKind
{
    /// <summary>A direction in the array's own frame.</summary>
    Array,

    /// <summary>A direction in the world.</summary>
    Bearing,

    /// <summary>A place on or above the Earth.</summary>
    Target,

    /// <summary>The name of a stored set.</summary>
    Stored,

    /// <summary>The user's own weights or words.</summary>
    Given,
    Park,
    Mute,
}

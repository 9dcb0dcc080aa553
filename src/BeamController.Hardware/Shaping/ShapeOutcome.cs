namespace BeamController.Hardware;

/// <summary>Says how the search for a shaped beam's words has ended.</summary>
internal enum ShapeOutcome
{
    /// <summary>The words have every null that lies outside the main lobe.</summary>
    Formed,

    /// <summary>No setting of the channels was found that makes all nulls deep.</summary>
    TooShallow,

    /// <summary>The nulls would cost too much of the beam.</summary>
    TooLossy,

    /// <summary>The elements' own patterns are not at hand, or do not cover a direction.</summary>
    NoPatterns,

    /// <summary>The search has given way to a mute, and the words are of no use.</summary>
    Interrupted,
}

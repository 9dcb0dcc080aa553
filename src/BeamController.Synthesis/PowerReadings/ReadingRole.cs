namespace BeamController.Synthesis;

/// <summary>Says what a power reading is taken for.</summary>
internal enum ReadingRole
{
    /// <summary>Random words, to be fitted.</summary>
    Probe,

    /// <summary>The same words as in every other reference, which shows how the level drifts.</summary>
    Reference,

    /// <summary>Random words that are kept out of the fit, to test it.</summary>
    Check,
}

namespace BeamController.Analysis;

/// <summary>Says what 0 dB is in a plot.</summary>
internal enum LevelScale
{
    /// <summary>The peak: in a cut, the highest of the ideal patterns.</summary>
    Peak,

    /// <summary>The level that a mask calls 0 dB.</summary>
    Mask,

    /// <summary>An isotropic radiator of the same power.</summary>
    Isotropic,
}

using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>A stored beam with its words for the hardware at hand.</summary>
/// <param name="IsSearched">The words were searched to hold the beam's mask, and are not just the nearest.</param>
public sealed record StoredSet(StoredBeam Beam, BeamWords Words, bool IsSearched);

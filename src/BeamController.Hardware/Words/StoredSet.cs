using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>Pairs a stored beam with its words for the hardware at hand.</summary>
/// <param name="IsSearched">Whether the words were searched, and not just rounded.</param>
public sealed record StoredSet(StoredBeam Beam, BeamWords Words, bool IsSearched);

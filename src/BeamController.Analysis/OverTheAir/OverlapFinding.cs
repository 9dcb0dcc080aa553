namespace BeamController.Analysis;

/// <summary>Holds what sources that each see a part of the array have shown where their parts overlap.</summary>
/// <param name="IsSenseWrong">Whether lead and lag are swapped, or null where the overlaps do not tell.</param>
/// <param name="MisfitDeg">The rms of what is left between two sources' phases once the sense is put right.</param>
/// <param name="PortsSeenOnce">How many ports only one source has measured, so that nothing checks them.</param>
internal sealed record OverlapFinding(bool? IsSenseWrong, double MisfitDeg, int PortsSeenOnce);

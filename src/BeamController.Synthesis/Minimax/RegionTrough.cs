namespace BeamController.Synthesis;

/// <summary>Describes a region in which the pattern must stay under a level of its own.</summary>
/// <param name="Region">The directions. The region's own bounds are not used.</param>
/// <param name="LevelDb">The level, which is negative.</param>
/// <param name="IsRelativeToBeam">
/// Whether the level is relative to the main beam. Otherwise it is relative to the ceiling over the other side lobes.
/// </param>
public sealed record RegionTrough(Region Region, double LevelDb, bool IsRelativeToBeam);

using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Holds the level of a sum of unknown values, each times a known factor.</summary>
/// <param name="Factors">What each value was multiplied by.</param>
/// <param name="Run">Which unbroken run it was taken in. The level may jump between two runs.</param>
internal sealed record PowerReading(SplitVector Factors, double LevelDb, ReadingRole Role, int Run);

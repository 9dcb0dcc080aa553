using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Holds one level, and the phase words that were live for it, in port order.</summary>
/// <param name="Run">Which unbroken run it was taken in, counted from 0.</param>
internal sealed record AirReading(int Stage, int Run, ReadingRole Role, ushort[] PhaseWords, double LevelDb);

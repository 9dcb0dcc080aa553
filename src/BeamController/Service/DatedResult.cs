using BeamController.Control;

namespace BeamController.Service;

/// <summary>Pairs a result with the time at which its command ended.</summary>
internal readonly record struct DatedResult(CommandResult Result, DateTimeOffset FinishedAt);

using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Analysis;

/// <summary>One beam of a code book.</summary>
/// <param name="AngleDeg">The angle of the scan, or for a stored set that from boresight toward +x.</param>
/// <param name="Name">The name of the stored set, if the beam is one.</param>
/// <param name="Channels">The words, in channel order.</param>
internal sealed record CodeBookEntry(
    double? AngleDeg,
    Direction? Direction,
    double FrequencyHz,
    string? Name,
    BeamWords Channels
);

using System.Numerics;
using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Analysis;

/// <summary>One beam of a code book, which has either words or weights.</summary>
/// <param name="AngleDeg">The angle of the scan, or else that from boresight toward +x.</param>
/// <param name="Name">The name of the stored set, if the beam is one.</param>
internal sealed record CodeBookEntry(double? AngleDeg, Direction? Direction, double FrequencyHz, string? Name)
{
    /// <summary>Gets the words, in channel order.</summary>
    public BeamWords? Channels { get; init; }

    /// <summary>Gets the weights, in port order.</summary>
    public IReadOnlyList<Complex> Weights { get; init; } = [];

    public ushort[] PhaseWords => Channels?.Phase.ToArray() ?? [];

    public ushort[] GainWords => Channels?.Gain.ToArray() ?? [];
}

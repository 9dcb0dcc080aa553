using System.Runtime.InteropServices;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Holds a user's own weights or words. It can be cleared and filled again, so that a command allocates nothing once
/// the lists have grown. A list that was not given is empty.
/// </summary>
internal sealed class GivenBeam
{
    /// <summary>Gets the weights' linear amplitudes, in port order.</summary>
    public List<double> Amplitudes { get; } = [];

    /// <summary>Gets the weights' phases, in port order.</summary>
    public List<double> PhasesDeg { get; } = [];

    /// <summary>Gets the phase words, in channel order. Each is a whole number that fits 16 bits.</summary>
    public List<double> PhaseWords { get; } = [];

    /// <inheritdoc cref="PhaseWords"/>
    public List<double> GainWords { get; } = [];

    public bool IsWords => PhaseWords.Count > 0;

    /// <summary>Returns the weights' amplitudes, or the design's where none were given.</summary>
    public ReadOnlySpan<double> AmplitudesOr(ArrayDesign design) =>
        Amplitudes.Count > 0 ? CollectionsMarshal.AsSpan(Amplitudes) : design.Amplitudes.AsSpan();

    public void Clear()
    {
        Amplitudes.Clear();
        PhasesDeg.Clear();
        PhaseWords.Clear();
        GainWords.Clear();
    }
}

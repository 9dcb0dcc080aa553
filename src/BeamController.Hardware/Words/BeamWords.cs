using System.Numerics;
using System.Runtime.InteropServices;

namespace BeamController.Hardware;

/// <summary>The words of one beam, in channel order. Made once and filled for each command.</summary>
public sealed class BeamWords
{
    private readonly ushort[] _gain;

    internal BeamWords(int channels, bool hasGain)
    {
        Channels = channels;
        PhaseVectors = new Vector<ushort>[(channels + Vector<ushort>.Count - 1) / Vector<ushort>.Count];
        _gain = hasGain ? new ushort[channels] : [];
    }

    public int Channels { get; }

    public Span<ushort> Phase => MemoryMarshal.Cast<Vector<ushort>, ushort>(PhaseVectors.AsSpan())[..Channels];

    /// <summary>Empty where the profile has no gain control.</summary>
    public Span<ushort> Gain => _gain;

    /// <summary>The phase words padded to whole vectors, so that kernels need no scalar tail.</summary>
    internal Vector<ushort>[] PhaseVectors { get; }

    public BeamWords Copy()
    {
        var copy = new BeamWords(Channels, _gain.Length > 0);
        CopyTo(copy);
        return copy;
    }

    public void CopyTo(BeamWords other)
    {
        Phase.CopyTo(other.Phase);
        Gain.CopyTo(other.Gain);
    }
}

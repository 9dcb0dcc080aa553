namespace BeamController.Hardware;

/// <summary>The words of one beam, in port order unless said otherwise. Made once and filled for each command.</summary>
public sealed class BeamWords
{
    private readonly ushort[] _gain;

    internal BeamWords(int channels, bool hasGain)
    {
        Channels = channels;
        PaddedPhase = new ushort[channels + PhaseKernel.Padding];
        _gain = hasGain ? new ushort[channels] : [];
    }

    public int Channels { get; }

    public Span<ushort> Phase => PaddedPhase.AsSpan(0, Channels);

    /// <summary>Empty where the profile has no gain control.</summary>
    public Span<ushort> Gain => _gain;

    /// <summary>The phase words padded to whole vectors, so that kernels need no scalar tail.</summary>
    internal ushort[] PaddedPhase { get; }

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

using System.Numerics;

namespace BeamController.Hardware;

/// <summary>
/// Holds, for the phase or the gain of every port, the two words on either side of the wanted setting: the one that it
/// has, and the other. Each comes with its ratio, which is what it gives over what is wanted.
/// </summary>
internal sealed class WordPair(int ports)
{
    private readonly ushort[] _otherWords = new ushort[ports];

    public ushort[] Words { get; } = new ushort[ports];

    public Complex[] Ratios { get; } = new Complex[ports];

    public Complex[] OtherRatios { get; } = new Complex[ports];

    public void Set(int port, ushort word, Complex ratio, ushort otherWord, Complex otherRatio)
    {
        Words[port] = word;
        Ratios[port] = ratio;
        _otherWords[port] = otherWord;
        OtherRatios[port] = otherRatio;
    }

    public void Swap(int port) => Set(port, _otherWords[port], OtherRatios[port], Words[port], Ratios[port]);
}

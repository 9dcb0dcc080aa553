namespace BeamController.Hardware;

/// <summary>
/// Holds a gain control's settings in rising order. A setting's index in that order is called its place.
/// </summary>
internal sealed class GainLadder
{
    private readonly ushort[] _words;
    private readonly double[] _amplitudes;
    private readonly double[] _amplitudeOfWord;

    public GainLadder(GainControl gain)
    {
        ushort[] allWords = [.. Enumerable.Range(0, 1 << gain.Bits).Select(word => (ushort)word)];
        _amplitudeOfWord = [.. allWords.Select(word => gain.IsSetting(word) ? gain.Amplitude(word) : 0)];
        _words = [.. allWords.Where(gain.IsSetting).OrderBy(AmplitudeOf)];
        _amplitudes = [.. _words.Select(AmplitudeOf)];
    }

    public double LowestAmplitude => _amplitudes[0];

    public double AmplitudeOf(ushort word) => _amplitudeOfWord[word];

    /// <summary>Returns the words on either side of an amplitude, or the last two where it lies beyond them.</summary>
    public (ushort Below, ushort Above) Around(double amplitude)
    {
        var found = _amplitudes.AsSpan().BinarySearch(amplitude);
        var above = Math.Min(_words.Length - 1, Math.Max(1, found < 0 ? ~found : found));
        return (_words[Math.Max(0, above - 1)], _words[above]);
    }
}

using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>Sets a channel's amplitude. Amplitudes are relative to the highest setting.</summary>
public abstract record GainControl
{
    private readonly int _settingBits;

    private protected GainControl(int bits)
    {
        WordWidth.Require(bits);
        _settingBits = bits;
    }

    /// <summary>Gets the width of a word on the wire, which also holds <see cref="OffWord"/>.</summary>
    public int Bits => WordWidth.WithOffWord(_settingBits, OffWord);

    /// <summary>Gets the word that silences the channel, or null where there is none.</summary>
    public ushort? OffWord { get; init; }

    /// <summary>Gets the range from the highest setting down to the lowest.</summary>
    public abstract double RangeDb { get; }

    /// <summary>
    /// Gets a text that differs wherever the amplitudes on offer do. Designs store it, so its wording must never
    /// change.
    /// </summary>
    internal abstract string Fingerprint { get; }

    /// <summary>Returns the amplitude that a word gives, which is 1 at the highest setting and 0 when off.</summary>
    public double Amplitude(ushort word) => word == OffWord ? 0 : Units.DbToAmplitude(GainDb(word));

    /// <summary>
    /// Returns the setting that is nearest in dB, or the lowest one for anything below the range. An amplitude of zero
    /// gets the off word, where there is one.
    /// </summary>
    public ushort NearestWord(double amplitude)
    {
        if (amplitude == 0 && OffWord is { } offWord)
            return offWord;
        return NearestSetting(Units.AmplitudeToDb(amplitude));
    }

    /// <summary>Returns whether a word selects a gain, which the off word does not.</summary>
    internal virtual bool IsSetting(ushort word) => word < 1 << _settingBits && word != OffWord;

    private protected abstract double GainDb(ushort word);

    private protected abstract ushort NearestSetting(double gainDb);
}

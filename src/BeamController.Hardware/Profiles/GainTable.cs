namespace BeamController.Hardware;

/// <summary>Describes a gain control by its settings, which may be given in any order.</summary>
internal sealed record GainTable : GainControl
{
    // The settings are sorted by rising gain, which is relative to the highest.
    private readonly double[] _gainsDb;
    private readonly ushort[] _words;

    public GainTable(int bits, IEnumerable<(ushort Word, double GainDb)> settings)
        : base(bits)
    {
        var rising = settings.OrderBy(setting => setting.GainDb).ToArray();
        _words = [.. rising.Select(setting => setting.Word)];
        _gainsDb = [.. rising.Select(setting => setting.GainDb - rising[^1].GainDb)];
    }

    public override double RangeDb => -_gainsDb[0];

    internal override string Fingerprint => Invariant($"{_words.Length} gains {MeasurementDigest.Of(_gainsDb)}");

    internal override bool IsSetting(ushort word) => word != OffWord && _words.AsSpan().Contains(word);

    private protected override double GainDb(ushort word)
    {
        var setting = Array.IndexOf(_words, word);
        return setting >= 0 ? _gainsDb[setting] : double.NegativeInfinity;
    }

    private protected override ushort NearestSetting(double gainDb) => _words[Sorted.NearestIndex(_gainsDb, gainDb)];
}

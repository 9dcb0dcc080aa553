namespace BeamController.Hardware;

/// <summary>Cuts one beam into words frames that fit the device: gain words first, where they changed, then phase words.</summary>
internal sealed class BeamFramer(SteeringTables tables)
{
    private readonly BeamWords _beam = tables.CreateWords();
    private bool _deviceHasGain;
    private WordBank _bank;
    private int _nextChannel;

    /// <summary>The least payload that still carries one word.</summary>
    public int SmallestPayload => new WordsHeader(false, default, 0, 1, Math.Max(tables.Profile.Phase.Bits, tables.Profile.Gain?.Bits ?? 0)).PayloadBytes;

    public bool IsComplete => _bank == WordBank.Phase && _nextChannel == _beam.Channels;

    public void Begin(BeamWords beam)
    {
        _deviceHasGain &= beam.Gain.SequenceEqual(_beam.Gain);
        beam.CopyTo(_beam);
        Rewind();
    }

    /// <summary>Starts the beam again, taking nothing for granted about what the device holds.</summary>
    public void ForgetDevice()
    {
        _deviceHasGain = false;
        Rewind();
    }

    /// <summary>The device has acknowledged the whole beam, so its gain words need not be sent again.</summary>
    public void Confirm() => _deviceHasGain = true;

    /// <param name="latch">Whether the beam's last frame is to make it live.</param>
    /// <returns>The frame's length.</returns>
    public int WriteNext(Span<byte> frame, ushort sequence, int largestPayload, bool latch)
    {
        var isPhase = _bank == WordBank.Phase;
        var bits = isPhase ? tables.Profile.Phase.Bits : tables.Profile.Gain!.Bits;
        var count = Math.Min(_beam.Channels - _nextChannel, WordsHeader.WordsThatFit(largestPayload, bits));
        var endsBank = _nextChannel + count == _beam.Channels;
        var header = new WordsHeader(latch && isPhase && endsBank, _bank, _nextChannel, count, bits);
        header.Write(frame[Frame.HeaderBytes..]);
        BitPacking.Pack((isPhase ? _beam.Phase : _beam.Gain).Slice(_nextChannel, count), bits, frame[(Frame.HeaderBytes + WordsHeader.Bytes)..]);

        (_bank, _nextChannel) = endsBank && !isPhase ? (WordBank.Phase, 0) : (_bank, _nextChannel + count);
        return Frame.Seal(frame, FrameType.Words, sequence, header.PayloadBytes);
    }

    private void Rewind() => (_bank, _nextChannel) = (_deviceHasGain || _beam.Gain.IsEmpty ? WordBank.Phase : WordBank.Gain, 0);
}

using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>A front end in software: it obeys the real frames, and knows of a beam only what its words say. Thread-safe.</summary>
internal sealed class SimulatedFrontEnd(SteeringTables tables, ushort largestPayload = SimulatedFrontEnd.DefaultLargestPayload)
{
    public const ushort DefaultLargestPayload = 1024;

    private readonly Lock _gate = new();
    private readonly BeamWords _staged = tables.CreateWords();
    private readonly BeamWords _live = tables.CreateWords();
    private bool _greeted;
    private bool _hasBeam;
    private (ushort Sequence, AckStatus Status) _previous;

    /// <summary>Raised with the live words, which the handler must not keep.</summary>
    public event Action<BeamWords>? Latched;

    public long Latches { get; private set; }

    /// <summary>A copy of the live words; null from power-up until the first latch.</summary>
    public BeamWords? LiveWords()
    {
        lock (_gate)
            return _hasBeam ? _live.Copy() : null;
    }

    /// <summary>Where the live words really point, found by searching their far field.</summary>
    public Direction? Pointing(double frequencyHz) => LiveWords() is { } words ? PatternMetrics.FindPeak(tables.FieldOf(words, frequencyHz)) : null;

    /// <summary>As a power cycle.</summary>
    public void Reset()
    {
        lock (_gate)
        {
            (_greeted, _hasBeam) = (false, false);
            _live.Phase.Clear();
            _live.Gain.Clear();
        }
    }

    /// <returns>The length of the acknowledgement; 0 for a damaged frame, which gets none.</returns>
    public int Answer(ReadOnlySpan<byte> bytes, Span<byte> ack)
    {
        if (!Frame.TryRead(bytes, out var frame))
            return 0;
        lock (_gate)
        {
            var status = frame.Type == FrameType.Hello ? Greet(frame.Payload)
                : !_greeted ? AckStatus.HelloNeeded
                : frame.Sequence == _previous.Sequence ? _previous.Status
                : Obey(frame);
            _previous = (frame.Sequence, status);
            return Frame.WriteAck(ack, frame.Sequence, status, largestPayload);
        }
    }

    private AckStatus Greet(ReadOnlySpan<byte> payload)
    {
        _live.CopyTo(_staged);
        _greeted = payload is [Frame.ProtocolVersion];
        return _greeted ? AckStatus.Done : AckStatus.Refused;
    }

    private AckStatus Obey(Frame frame) => frame.Type switch
    {
        _ when frame.Payload.Length > largestPayload => AckStatus.Refused,
        FrameType.Words when frame.Payload.Length >= WordsHeader.Bytes => Stage(WordsHeader.Read(frame.Payload), frame.Payload),
        FrameType.Latch => Latch(),
        FrameType.Ping => AckStatus.Done,
        _ => AckStatus.Refused,
    };

    private AckStatus Stage(WordsHeader header, ReadOnlySpan<byte> payload)
    {
        var bits = header.Bank switch { WordBank.Phase => tables.Profile.Phase.Bits, WordBank.Gain => tables.Profile.Gain?.Bits, _ => null };
        if (header.Bits != bits || header.FirstChannel + header.Count > _staged.Channels || header.PayloadBytes != payload.Length)
            return AckStatus.Refused;
        var bank = header.Bank == WordBank.Phase ? _staged.Phase : _staged.Gain;
        BitPacking.Unpack(payload[WordsHeader.Bytes..], header.Bits, bank.Slice(header.FirstChannel, header.Count));
        return header.Latch ? Latch() : AckStatus.Done;
    }

    private AckStatus Latch()
    {
        _staged.CopyTo(_live);
        _hasBeam = true;
        Latches++;
        Latched?.Invoke(_live);
        return AckStatus.Done;
    }
}

namespace BeamController.Hardware;

/// <summary>
/// The controller's side of the frame protocol, as a state machine that never waits. One frame is outstanding at a time, and
/// the latch rides on a beam's last frame, so it only leaves once all others are acknowledged. After any doubt it starts
/// again with a hello, which drops whatever was staged. Not thread-safe; times are on any one monotonic clock.
/// </summary>
internal sealed class FrontEndSession(IFrontEndLink link, SteeringTables tables, SessionOptions options)
{
    private static readonly TimeSpan SlowHelloInterval = TimeSpan.FromMilliseconds(250);

    private readonly BeamFramer _framer = new(tables);
    private readonly byte[] _frame = new byte[Frame.MaxBytes];
    private LinkHealth _health = new() { Detail = "Not opened yet." };
    private int _frameBytes;
    private ushort _sequence;
    private FrameType? _outstanding;
    private int _sends;
    private AckStatus? _answer;
    private TimeSpan _beamExpiry;
    private int _beamRestarts;
    private bool _latchWasSent;

    public LinkHealth Health => _health;

    public bool IsSendingBeam { get; private set; }

    public bool CanBegin => _health.Status == LinkStatus.Up && !IsSendingBeam;

    /// <summary>When <see cref="Step"/> next has something to do unasked.</summary>
    public TimeSpan NextDue { get; private set; } = TimeSpan.MaxValue;

    public void Opened()
    {
        (_health.Status, _health.Detail) = (LinkStatus.Connecting, "Waiting for the front end to answer hello.");
        (_outstanding, _answer, NextDue) = (null, null, TimeSpan.Zero);
    }

    public void Closed(string reason)
    {
        (_health.Status, _health.Detail) = (LinkStatus.Down, reason);
        (_outstanding, _answer, NextDue) = (null, null, TimeSpan.MaxValue);
    }

    /// <summary>Only notes the answer, so it is safe to call from within a send.</summary>
    public void Received(ReadOnlySpan<byte> bytes)
    {
        if (_outstanding is not null && _answer is null && Frame.TryRead(bytes, out var frame) && frame.Sequence == _sequence
            && frame.TryReadAck(out var status, out var largestPayload))
        {
            (_answer, _health.LargestPayload) = (status, largestPayload);
        }
    }

    /// <summary>Starts a beam. A ping that is still unanswered is given up, since the beam's frames ask the same question.</summary>
    public void Begin(BeamWords words, TimeSpan expiry)
    {
        _framer.Begin(words);
        (IsSendingBeam, _beamExpiry, _beamRestarts, _latchWasSent) = (true, expiry, 0, false);
        (_outstanding, _answer) = (null, null);
    }

    /// <summary>Does the next thing that is due. Call it until it returns <see cref="SessionEvent.None"/>.</summary>
    public SessionEvent Step(TimeSpan now)
    {
        if (_health.Status == LinkStatus.Down)
            return IsSendingBeam ? EndBeam(SessionEvent.LinkLost) : SessionEvent.None;
        if (_answer is { } answer && _outstanding is { } answered)
        {
            (_outstanding, _answer, NextDue) = (null, null, now + options.PingInterval);
            return OnAnswer(answered, answer, now);
        }

        if (_outstanding is not null)
            return now >= NextDue ? OnSilence(now) : SessionEvent.None;
        if (IsSendingBeam && _health.Status == LinkStatus.Up)
            return SendWords(now);
        if (now < NextDue)
            return SessionEvent.None;

        var isHello = _health.Status == LinkStatus.Connecting;
        _frame[Frame.HeaderBytes] = Frame.ProtocolVersion;
        var type = isHello ? FrameType.Hello : FrameType.Ping;
        return SendNew(type, Frame.Seal(_frame, type, ++_sequence, isHello ? 1 : 0), now);
    }

    private SessionEvent OnAnswer(FrameType answered, AckStatus answer, TimeSpan now)
    {
        if (answered == FrameType.Hello && answer != AckStatus.Done)
            return StartOver("The front end refused hello. Check that it speaks protocol version 1.", SessionEvent.Refused, now + options.PingInterval);
        if (_health.LargestPayload < _framer.SmallestPayload)
            return StartOver("The front end's largest payload is too small for one word.", SessionEvent.Refused, now + options.PingInterval);

        switch (answer)
        {
            case AckStatus.Done when answered == FrameType.Hello:
                (_health.Status, _health.Detail) = (LinkStatus.Up, null);
                _framer.ForgetDevice();
                return SessionEvent.Greeted;
            case AckStatus.Done when answered == FrameType.Words && _framer.IsComplete:
                _framer.Confirm();
                IsSendingBeam = false;
                return SessionEvent.Latched;
            case AckStatus.Done:
                return SessionEvent.Progress;
            case AckStatus.HelloNeeded:
                _health.Resets++;
                var givesUp = IsSendingBeam && ++_beamRestarts > options.Retries;
                return StartOver("The front end was reset.", givesUp ? SessionEvent.NoAnswer : null, givesUp ? now + options.AckTimeout : now);
            default:
                return StartOver("The front end refused a frame. Check its channel count and word width.", SessionEvent.Refused, now + options.AckTimeout);
        }
    }

    private SessionEvent OnSilence(TimeSpan now)
    {
        const string Silent = "The front end does not answer. Check its power, its cable and the baud rate or topics.";
        if (IsSendingBeam && _outstanding == FrameType.Words && now >= _beamExpiry)
            return StartOver(Silent, Expiry, now);
        if (_sends <= options.Retries)
        {
            _health.Retries++;
            return Transmit(now);
        }

        if (_outstanding != FrameType.Hello)
            return StartOver(Silent, SessionEvent.NoAnswer, now);

        // Hello goes on for ever, with one sequence, so that a late answer still counts.
        _health.Detail = Silent;
        Transmit(now);
        NextDue += SlowHelloInterval;
        return EndBeam(SessionEvent.NoAnswer);
    }

    // Once a latch has left, nobody knows whether the beam went live in time.
    private SessionEvent Expiry => _latchWasSent ? SessionEvent.NoAnswer : SessionEvent.Expired;

    private SessionEvent SendWords(TimeSpan now)
    {
        if (now >= _beamExpiry)
            return StartOver("A beam expired half sent.", Expiry, now);
        var length = _framer.WriteNext(_frame, ++_sequence, _health.LargestPayload, latch: true);
        _latchWasSent |= _framer.IsComplete;
        return SendNew(FrameType.Words, length, now);
    }

    private SessionEvent SendNew(FrameType type, int length, TimeSpan now)
    {
        (_outstanding, _frameBytes, _sends) = (type, length, 0);
        return Transmit(now);
    }

    private SessionEvent Transmit(TimeSpan now)
    {
        _sends = Math.Min(_sends, options.Retries) + 1;
        _health.FramesSent++;
        NextDue = now + options.AckTimeout + link.TransitTime(_frameBytes + Frame.AckBytes);
        link.Send(_frame.AsSpan(0, _frameBytes));
        return SessionEvent.Progress;
    }

    /// <param name="beamOutcome">Null to send the beam again after the hello.</param>
    private SessionEvent StartOver(string reason, SessionEvent? beamOutcome, TimeSpan helloAt)
    {
        link.DiscardUnsent();
        (_health.Status, _health.Detail, _outstanding, NextDue) = (LinkStatus.Connecting, reason, null, helloAt);
        return beamOutcome is { } outcome ? EndBeam(outcome) : SessionEvent.Progress;
    }

    private SessionEvent EndBeam(SessionEvent outcome)
    {
        var wasSending = IsSendingBeam;
        IsSendingBeam = false;
        return wasSending ? outcome : SessionEvent.Progress;
    }
}

namespace BeamController.Hardware;

/// <summary>A line to a simulated front end in this process, which can drop, damage and delay frames and reset the device.</summary>
internal sealed class SimulatorLink(IFrontEndDevice device, TimeProvider time) : IFrontEndLink
{
    private const int MostDelayedFrames = 1024;

    private readonly Lock _gate = new();
    private readonly Lock _delivering = new();
    private readonly Queue<(byte[] Frame, long SentAt)> _delayed = new();
    private ILinkListener? _listener;
    private ITimer? _timer;

    public string Description => "the simulator";

    /// <summary>Replaced when a reload describes other hardware.</summary>
    public IFrontEndDevice Device { get; set; } = device;

    /// <summary>Asked once for each frame.</summary>
    public Func<Fault> NextFault { get; set; } = () => Fault.None;

    /// <summary>How long each frame takes to reach the device. Frames keep their order.</summary>
    public TimeSpan Delay { get; init; }

    public void Start(ILinkListener listener)
    {
        _listener = listener;
        _timer = time.CreateTimer(_ => DeliverDue(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        listener.OnOpened();
    }

    public void Send(ReadOnlySpan<byte> frame)
    {
        if (Delay == TimeSpan.Zero)
        {
            Deliver(frame);
            return;
        }

        lock (_gate)
        {
            if (_delayed.Count < MostDelayedFrames)
                _delayed.Enqueue((frame.ToArray(), time.GetTimestamp()));
            if (_delayed.Count == 1)
                _timer?.Change(Delay, Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose() => _timer?.Dispose();

    private static byte[] Damaged(ReadOnlySpan<byte> bytes)
    {
        var copy = bytes.ToArray();
        if (copy.Length > 0)
            copy[copy.Length / 2] ^= 0x10;
        return copy;
    }

    private void DeliverDue()
    {
        lock (_delivering)
        {
            while (TakeDue() is { } frame)
                Deliver(frame);
        }
    }

    private byte[]? TakeDue()
    {
        lock (_gate)
        {
            if (!_delayed.TryPeek(out var next))
                return null;
            var wait = Delay - time.GetElapsedTime(next.SentAt);
            if (wait <= TimeSpan.Zero)
                return _delayed.Dequeue().Frame;
            _timer?.Change(wait, Timeout.InfiniteTimeSpan);
            return null;
        }
    }

    private void Deliver(ReadOnlySpan<byte> frame)
    {
        var fault = NextFault();
        if (fault == Fault.Reset)
            Device.Reset();
        if (fault == Fault.DropFrame)
            return;

        Span<byte> ack = stackalloc byte[IFrontEndDevice.MaxAnswerBytes];
        ack = ack[..Device.Answer(fault == Fault.DamageFrame ? Damaged(frame) : frame, ack)];
        if (!ack.IsEmpty && fault != Fault.DropAnswer)
            _listener?.OnFrame(fault == Fault.DamageAnswer ? Damaged(ack) : ack);
    }
}

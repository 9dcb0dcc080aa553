namespace BeamController.Control;

/// <summary>The thread that wakes a <see cref="SteeringLoop"/> for its time-outs and pings.</summary>
internal sealed class LoopTicker : IDisposable
{
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(1);

    private readonly SteeringLoop _loop;
    private readonly AutoResetEvent _wake = new(false);
    private readonly Thread _thread;
    private volatile bool _isStopping;

    public LoopTicker(SteeringLoop loop)
    {
        _loop = loop;
        _loop.DueSooner += Wake;
        _thread = new Thread(Run) { Name = "steering clock", IsBackground = true };
        _thread.Start();
    }

    public void Dispose()
    {
        _loop.DueSooner -= Wake;
        _isStopping = true;
        Wake();
        _thread.Join(LongestSleep / 4);
    }

    private void Wake() => _wake.Set();

    private void Run()
    {
        while (!_isStopping)
            _wake.WaitOne((int)Math.Ceiling(Math.Clamp(_loop.Tick().TotalMilliseconds, 0, LongestSleep.TotalMilliseconds)));
    }
}

using System.Diagnostics;
using BeamController.Synthesis;

namespace BeamController.Cli;

/// <summary>Progress on standard error, once a run has taken a second: one line that is rewritten on a terminal, and a line a second elsewhere.</summary>
internal sealed class ProgressLine : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(Console.IsErrorRedirected ? 1 : 0.2);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _gate = new();
    private TimeSpan _due = TimeSpan.FromSeconds(1);
    private int _shownLength;

    public SynthesisControl Control(CancellationToken cancellation = default) => new(Report, cancellation);

    public void Dispose()
    {
        if (_shownLength > 0)
            Console.Error.Write($"\r{new string(' ', _shownLength)}\r");
        _shownLength = 0;
    }

    private void Report(Func<string> describe)
    {
        lock (_gate)
        {
            if (_clock.Elapsed < _due)
                return;
            _due = _clock.Elapsed + Interval;
            var text = $"{_clock.Elapsed.TotalSeconds:0} s: {Arrays.Spelling.Printable(describe())}";
            Console.Error.Write(Console.IsErrorRedirected ? text + "\n" : $"\r{text.PadRight(_shownLength)}");
            _shownLength = Console.IsErrorRedirected ? 0 : Math.Max(_shownLength, text.Length);
        }
    }
}

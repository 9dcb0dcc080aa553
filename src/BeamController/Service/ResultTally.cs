using BeamController.Control;
using Prometheus;

namespace BeamController.Service;

/// <summary>Counts results and keeps the last few on their way to the broker, without allocating.</summary>
internal sealed class ResultTally : IResultSink
{
    private const int ResultsKept = 100;

    private readonly IResultSink _next;
    private readonly Dictionary<CommandStatus, Counter.Child> _countsByStatus;
    private readonly Histogram _latency;
    private readonly DatedResult[] _ring = new DatedResult[ResultsKept];
    private readonly Lock _ringGate = new();
    private long _writtenToRing;

    public ResultTally(IResultSink next, IMetricFactory metrics)
    {
        _next = next;

        var commands = metrics.CreateCounter(
            "beamctl_commands_total",
            "Commands and control messages by their outcome.",
            ["status"]
        );
        _countsByStatus = CommandResult.StatusNames.ToDictionary(
            name => name.Key,
            name => commands.WithLabels(name.Value)
        );

        double[] bucketsS = [25e-6, 50e-6, 1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 0.01, 0.025, 0.05, 0.1, 0.25, 1];
        _latency = metrics.CreateHistogram(
            "beamctl_command_latency_seconds",
            "From an immediate command's arrival to its confirmation.",
            new HistogramConfiguration { Buckets = bucketsS }
        );
    }

    /// <summary>
    /// Returns whether a result's latency measures the controller. A timed command's does not, since it is mostly the
    /// wait that was asked for.
    /// </summary>
    public static bool HasLatency(in CommandResult result) =>
        result is { Status: CommandStatus.Applied or CommandStatus.Sent, Late: null };

    public void Deliver(in CommandResult result, object? context)
    {
        _countsByStatus[result.Status].Inc();
        if (HasLatency(result))
            _latency.Observe(result.Latency.TotalSeconds);

        // The page can do without one result, but steering cannot wait for the page.
        if (_ringGate.TryEnter())
        {
            _ring[_writtenToRing % ResultsKept] = new DatedResult(result, DateTimeOffset.UtcNow);
            _writtenToRing++;
            _ringGate.Exit();
        }

        _next.Deliver(result, context);
    }

    /// <summary>Returns the results that are kept, newest first.</summary>
    public DatedResult[] Recent()
    {
        var count = Math.Min(ResultsKept, Interlocked.Read(ref _writtenToRing));
        var recent = new DatedResult[count];
        lock (_ringGate)
        {
            var newest = _writtenToRing - 1;
            for (var age = 0; age < recent.Length; age++)
                recent[age] = _ring[(newest - age) % ResultsKept];
        }

        return recent;
    }
}

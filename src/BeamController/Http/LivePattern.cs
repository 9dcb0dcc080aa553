using System.Diagnostics;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Service;

namespace BeamController.Http;

/// <summary>
/// Keeps the pattern of the confirmed words. However many pages ask, one pattern is worked out at a time, off the
/// pool whose threads bring commands, and for at most a tenth of the time.
/// </summary>
internal sealed class LivePattern(ArrayController controller)
{
    // The next pattern starts no sooner than this many times the last one's duration after the last one's start.
    private const int PeriodOverDuration = 10;

    private static readonly byte[] NoPattern = [.. "null"u8];

    private readonly Lock _gate = new();
    private Task<byte[]> _latest = Task.FromResult(NoPattern);
    private string? _latestRevision;
    private long _restUntilTimestamp;

    /// <summary>Returns the latest pattern as JSON, and starts on a new one if that is both needed and due.</summary>
    public Task<byte[]> CurrentAsync()
    {
        var revision = Revisions.OfPattern(controller.State);
        lock (_gate)
        {
            var isUpToDate = _latestRevision == revision;
            var isResting = Stopwatch.GetTimestamp() < _restUntilTimestamp;
            if (!_latest.IsCompleted || isUpToDate || isResting)
                return _latest;

            _latestRevision = revision;
            _latest = OwnThread.Run(() => WorkOut(revision), CancellationToken.None);
            return _latest;
        }
    }

    private byte[] WorkOut(string? revision)
    {
        Work.StaysOnThisThread = true;
        var start = Stopwatch.GetTimestamp();
        var pattern = WritePattern(revision);
        lock (_gate)
        {
            var duration = Stopwatch.GetTimestamp() - start;
            _restUntilTimestamp = start + PeriodOverDuration * duration;
        }

        return pattern;
    }

    private byte[] WritePattern(string? revision)
    {
        if (controller.Loop.ConfirmedWords() is not { } confirmed)
            return NoPattern;

        var (beam, words, tables) = confirmed;
        return JsonFile.Write(json => PatternReport.Write(json, beam, words, tables, revision), indented: false);
    }
}

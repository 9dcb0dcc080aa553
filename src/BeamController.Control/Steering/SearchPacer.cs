using BeamController.Hardware;
using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>
/// Keeps the searches for nulls out of a mute's way. They run under the loop's lock, so a mute interrupts one, and they
/// leave the thread that brings commands free to bring that mute. The loop's lock guards it.
/// </summary>
internal sealed class SearchPacer(LoopClock clock)
{
    // A shorter search than this is no more in the way than a frame is.
    private static readonly TimeSpan BriefSearch = TimeSpan.FromMilliseconds(0.25);

    // A long search waits for this, so that the loop's own thread starts it and not the one that brought the command.
    private static readonly TimeSpan HandOver = TimeSpan.FromMilliseconds(0.5);

    // A search is long from about this many ports times nulls, where a wide null counts as several.
    private const int LeastTermsOfLongSearch = 16_384;
    private const int NullsPerWideNull = 16;

    private TimeSpan _restsUntil;
    private TimeSpan? _handedOverAt;

    /// <summary>Gets what a mute raises while it waits for the lock. Any thread may use it.</summary>
    public SearchInterrupter Interrupter { get; } = new();

    /// <summary>Gets the time before which no beam of the controller's own is searched.</summary>
    public TimeSpan RestsUntil => _restsUntil;

    /// <summary>Returns when a command that is due may be begun.</summary>
    public TimeSpan StartTime(Request request, int ports)
    {
        ref readonly var shape = ref request.Command.Aim.Shape;
        if (!shape.IsSearched || request.Command.ApplyAt is not null)
            return TimeSpan.Zero;

        var nulls = 1;
        foreach (ref readonly var aim in shape.Nulls.Items)
            nulls += aim.WidthDeg > 0 ? NullsPerWideNull : 1;
        if (ports * nulls < LeastTermsOfLongSearch)
            return _restsUntil;

        // A newer command that takes this one's place keeps its time, or a flood would never have its turn.
        _handedOverAt ??= clock.Now + HandOver;
        return Later(_restsUntil, _handedOverAt.Value);
    }

    /// <summary>
    /// Works a beam's words out. After a search the next one waits as long again, so others get the lock.
    /// </summary>
    /// <returns>False if the search has given way to a mute.</returns>
    public bool TryPrepare(PreparedBeam room, in Beam beam, int sweepPoint = 0)
    {
        _handedOverAt = null;
        if (!beam.Shape.IsSearched)
        {
            room.Prepare(beam, sweepPoint);
            return true;
        }

        var start = clock.Now;
        room.Prepare(beam, sweepPoint, Interrupter);
        var duration = clock.Now - start;

        if (duration > BriefSearch)
            _restsUntil = start + 2 * duration;
        return !room.WasInterrupted;
    }

    /// <summary>
    /// Does what <see cref="TryPrepare"/> does, but takes the live words if they were searched for this beam.
    /// </summary>
    public bool TryPrepareAgain(PreparedBeam room, in Beam beam, PreparedBeam live)
    {
        var isSearchedAlready = beam.Shape.IsSearched && live.Tables == room.Tables && live.Beam == beam;
        if (!isSearchedAlready)
            return TryPrepare(room, beam);

        room.CopyFrom(live);
        room.IsPoseOutdated = false;
        return true;
    }
}

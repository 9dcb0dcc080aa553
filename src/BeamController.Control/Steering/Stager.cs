using BeamController.Hardware;
using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>
/// Sends the words of the next timed command ahead, so that at its time only the latch is left to send. A front end has
/// room for one staged beam, and any other beam that is sent overwrites it.
/// </summary>
internal sealed class Stager(
    SteeringTables tables,
    IFrontEnd frontEnd,
    Inbox inbox,
    LiveBeam live,
    SearchPacer searches,
    LoopOptions options
)
{
    // Another beam and then the staged one again take two beams' time, and a quarter is added in case they are slower.
    private const double BeamsOfAnInterruption = 2.5;

    // If the two differ in gain, each carries its gain words too.
    private const double GainWordsFactor = 2;

    // Staging starts this long before no interruption fits any more, which leaves room for a retry.
    private static readonly TimeSpan Lead = TimeSpan.FromMilliseconds(100);

    // A live beam that has not moved for this long is taken to be still, so that staged words are likely to last.
    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(100);

    private Attempt _attempt = Attempt.None;
    private long _requestNumber;
    private TimeSpan _settledAt = TimeSpan.Zero;

    /// <summary>What has been done for the request whose number is kept.</summary>
    private enum Attempt
    {
        /// <summary>Nothing has been staged, or what was staged is of no use any more.</summary>
        None,

        /// <summary>
        /// The request's beam is not allowed at this pose. If it is by its time, it is sent whole then.
        /// </summary>
        NotAllowed,

        /// <summary>The request's words were given to the front end, which says whether it holds them.</summary>
        Sent,
    }

    /// <summary>Gets the beam that was staged last.</summary>
    public PreparedBeam Prepared { get; private set; } = new(tables);

    /// <summary>Gets or sets how long the words of the last beam took to reach the front end.</summary>
    public TimeSpan BeamDuration { get; set; }

    /// <summary>Returns whether this request's words wait in the front end.</summary>
    public bool Holds(Request request) => AttemptFor(request) == Attempt.Sent && frontEnd.HasStagedBeam;

    /// <summary>
    /// Returns the time from which the line is kept for a request: a track or a sweep stands still, since the request
    /// could not be staged in time after one more of its beams.
    /// </summary>
    public TimeSpan LineReservedFrom(Request timed)
    {
        if (AttemptFor(timed) == Attempt.NotAllowed)
            return Never;

        var interruption = BeamsOfAnInterruption * BeamDuration;
        if (MayChangeGain(timed))
            interruption *= GainWordsFactor;

        // On a quick line a beam's time is lost in the scheduler's jitter, so a margin of its own is kept.
        var margin = options.TrackInterval / 2;
        return inbox.DueTime(timed) - interruption - margin;
    }

    /// <summary>
    /// Returns when a request is to be staged: once the live beam is still, or else when its time draws near.
    /// </summary>
    public TimeSpan StagingTime(Request timed)
    {
        if (!frontEnd.Abilities.CanStage || Holds(timed) || AttemptFor(timed) == Attempt.NotAllowed)
            return Never;
        return Earlier(_settledAt, LineReservedFrom(timed) - Lead);
    }

    /// <summary>Begins to stage a request, unless its beam is not allowed in this situation.</summary>
    /// <returns>Whether the front end has been given words.</returns>
    public bool TryStage(Request timed, BeamPlanner planner, in Situation situation)
    {
        _requestNumber = timed.Number;
        var error = planner.Plan(timed.Command, situation, out var beam, out var sweepPoint);
        if (error is not null)
        {
            _attempt = Attempt.NotAllowed;
            return false;
        }

        var isWhole = searches.TryPrepare(Prepared, beam, sweepPoint);
        if (Prepared.Report.Outcome != ShapeOutcome.Formed)
        {
            _attempt = isWhole ? Attempt.NotAllowed : Attempt.None;
            return false;
        }

        _attempt = Attempt.Sent;
        frontEnd.Stage(Prepared.Words);
        return true;
    }

    /// <summary>Gives up what was staged, so that the next timed request is staged afresh.</summary>
    public void Discard() => _attempt = Attempt.None;

    /// <summary>Puts staging off, because the beams are moving and would overwrite or outdate what is staged.</summary>
    public void NoteMovement(TimeSpan now) => _settledAt = now + SettlingTime;

    /// <summary>
    /// Has staged words that depend on the pose worked out again, if there is still time to send them.
    /// </summary>
    public void PoseChanged(TimeSpan now)
    {
        if (inbox.NextTimed is not { } timed || now >= LineReservedFrom(timed))
            return;

        // A sweep starts at its first allowed point, and a refused beam may be allowed now, so these depend on it too.
        var dependsOnPose = timed.Command.Aim.DependsOnPose || timed.Command.Sweep is not null;
        if (dependsOnPose || AttemptFor(timed) == Attempt.NotAllowed)
        {
            Discard();
            NoteMovement(now);
        }
    }

    /// <summary>Makes room for the words of other tables.</summary>
    public void Adopt(SteeringTables other)
    {
        Prepared = new PreparedBeam(other);
        Discard();
    }

    private Attempt AttemptFor(Request request) => request.Number == _requestNumber ? _attempt : Attempt.None;

    // The gain words are only known once the request has been staged for the first time.
    private bool MayChangeGain(Request timed)
    {
        if (Prepared.Words.Gain.IsEmpty)
            return false;
        return timed.Number != _requestNumber || !Prepared.HasSameGainWords(live.Prepared);
    }
}

using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>
/// Decides what may radiate. The driver asks it after every event, and sends no beam that it objects to.
/// </summary>
/// <remarks>
/// <para>
/// The order of authority is a mute, the keep-out sectors, the silence action, and last the beam that was asked for.
/// </para>
/// <para>
/// A mute, and the action at a silence, a start or a stop, are orders. An order replaces the keeper's aim the moment
/// that it is given, whether or not the front end can be reached, and only a later command that goes live replaces it
/// again. So nothing that happens in between can bring an older beam back.
/// </para>
/// </remarks>
internal sealed class Guard(
    BeamPlanner planner,
    SafetyPolicy policy,
    Inbox inbox,
    BeamKeeper keeper,
    LiveBeam live,
    Platform platform
)
{
    private readonly SilenceWatch _silence = new(policy.SilenceTimeout);
    private BeamPlanner _planner = planner;
    private SafetyPolicy _policy = policy;
    private Objection _lastOrder = Objection.Mute;
    private long _lastMuteNumber;
    private bool _isOrderOwed;
    private bool _isEscapeOwed;

    /// <summary>
    /// Gets a count that rises with every order. A beam that was begun under a lower one is overruled.
    /// </summary>
    public long OrderCount { get; private set; }

    /// <summary>
    /// Gets whether the guard's beam must go before all others, to obey an order or to leave a sector.
    /// </summary>
    public bool IsUrgent => _isOrderOwed || _isEscapeOwed;

    public bool IsMuteStanding => keeper.Mode == BeamMode.Muted;

    public bool IsTrackerSilent => _silence.IsSilent;

    public TimeSpan? SilenceTimeout => _policy.SilenceTimeout;

    public bool IsStopping { get; private set; }

    /// <summary>Gets whether the controller is stopping, and the front end is as it is to be left.</summary>
    public bool HasHadLastWord => IsStopping && !IsUrgent;

    /// <summary>Gets the error code of what keeps the beam from its aim, or null if nothing does.</summary>
    public string? BlockedBy { get; private set; }

    /// <summary>
    /// Gets the controller's own park. It is at the last beam's frequency, which the transmitter is on.
    /// </summary>
    private Aim OwnPark =>
        Aim.Park with
        {
            FrequencyHz = live.FrequencyInUseHz,
            IsAtFrequencyInUse = live.FrequencyInUseHz is not null,
        };

    /// <summary>Returns when the tracker will count as silent.</summary>
    /// <param name="commandUnderWay">
    /// When the command came that is being sent or is next, if that is going well.
    /// </param>
    public TimeSpan SilenceDue(TimeSpan? commandUnderWay)
    {
        // A command that came in time gets its turn, even on a line that takes longer than the time-out.
        var cameInTime = commandUnderWay is { } cameAt && cameAt <= _silence.Due;
        return cameInTime ? Never : _silence.Due;
    }

    /// <summary>Notes a sign of life from the tracker.</summary>
    public void Heard(TimeSpan at) => _silence.Heard(at);

    /// <summary>Notes a command that is a sign of life unless it goes on to expire.</summary>
    public void HeardUnlessItExpires(TimeSpan at) => _silence.Presume(at);

    /// <summary>Notes that such a command has expired.</summary>
    public void NoteExpiry() => _silence.StopPresuming();

    public void Start(TimeSpan now) => Act(_policy.OnStart, Objection.Silence, now, time: default);

    public void Stop(TimeSpan now, DateTimeOffset time)
    {
        IsStopping = true;

        // Nothing that waits may follow the last order.
        if (_policy.OnStop != SafetyAction.Hold)
            inbox.FinishAllButMute(CommandStatus.Failed, CommandErrors.Stopping);
        Act(_policy.OnStop, Objection.Stop, now, time);
    }

    /// <summary>Makes a standing order of a mute whose turn has come, before anything of it has been sent.</summary>
    public void NoteMute(TimeSpan now)
    {
        if (inbox.DueMute is not { } mute || mute.Number == _lastMuteNumber || !_planner.Tables.CanMute)
            return;

        _lastMuteNumber = mute.Number;
        Order(Aim.Mute, mute.Command.Id, Objection.Mute, now);
    }

    public void MeetSilence(TimeSpan now, DateTimeOffset time)
    {
        // The commands end first, since one that might have expired counts as a sign of life when it does.
        if (_policy.OnSilence != SafetyAction.Hold)
            inbox.FinishDueButMute(CommandStatus.Superseded, CommandErrors.Silence);
        _silence.TimeOut();
        Act(_policy.OnSilence, Objection.Silence, now, time);
    }

    /// <summary>Holds the live beam against the sectors, after it, the pose or the sectors have changed.</summary>
    public void CheckLiveBeam()
    {
        _isEscapeOwed = live.Held is { } held && IsKeptOut(held);
        if (live.InSequence is not { } beams || _planner.Limits.KeepOut.Length == 0)
            return;

        var situation = platform.At(default);
        for (var index = 0; index < beams.Count && !_isEscapeOwed; index++)
            _isEscapeOwed = _planner.IsKeptOut(beams[index], situation);
    }

    /// <summary>
    /// Notes that the front end may hold any words, so that it has yet to obey the order that stands.
    /// </summary>
    public void NoteLostWords() => _isOrderOwed |= keeper.IsOrder || IsMuteStanding;

    /// <summary>Returns whether a beam lies in a sector, by the last pose and the last reload.</summary>
    public bool IsKeptOut(in Beam beam) => _planner.IsKeptOut(beam, platform.At(default));

    /// <summary>Returns why a beam that is on its way must not go live, or null if it may.</summary>
    /// <param name="orderCount">What <see cref="OrderCount"/> was when the beam was begun.</param>
    public Objection? ObjectTo(PreparedBeam outgoing, long orderCount)
    {
        // Nothing outranks a mute, whether it was ordered or is the way out of a sector.
        if (outgoing.Beam.IsMuted)
            return null;
        if (orderCount != OrderCount)
            return _lastOrder;
        return outgoing.IsPoseOutdated && IsKeptOut(outgoing.Beam) ? Objection.KeepOut : null;
    }

    /// <summary>Returns what is to radiate between commands.</summary>
    public Verdict Decide(in Situation situation, TimeSpan now)
    {
        if (keeper.Advance(_planner, situation, now) is not { } aim)
        {
            BlockedBy = null;
            return live.Held is null ? new Verdict(null, BeamMode.None) : FallBack(aim: null, situation);
        }

        if (keeper.IsOrder && aim.Kind == AimKind.Park)
            aim = OwnPark;

        // A sweep that is still blocked looks for a point in its own time, which bounds the work that poses cause.
        var maySkip = BlockedBy is null || _isEscapeOwed;
        BlockedBy = _planner.Probe(aim, situation, out var wanted) ?? keeper.ProbeTriggeredSweep(_planner, situation);
        if (BlockedBy is not null && maySkip && keeper.SkipPoint(_planner, situation) is { } next)
            BlockedBy = _planner.Probe(next, situation, out wanted);
        return BlockedBy is null ? new Verdict(wanted, keeper.Mode) : FallBack(aim, situation);
    }

    /// <summary>
    /// Returns what the parts that can be reached are to radiate while another cannot, or null to leave them.
    /// </summary>
    /// <param name="isSplit">Whether some of them may have a beam that the whole array never had.</param>
    public Beam? DecideForSomeParts(in Situation situation, TimeSpan now, bool isSplit)
    {
        // The missing part keeps its old beam, so no new one can be formed. What must go is switched off instead.
        Beam? mute = _planner.Probe(Aim.Mute, situation, out var muted) is null ? muted : null;
        if (IsUrgent)
            return mute ?? Decide(situation, now).Beam;
        if (live.CanBeFormed)
            return live.Held;
        return isSplit ? mute : null;
    }

    /// <summary>Returns the controller's own park, or null if it is not allowed.</summary>
    public Beam? AllowedPark(in Situation situation) =>
        _planner.Probe(OwnPark, situation, out var park) is null ? park : null;

    /// <summary>
    /// Returns the beam that a silence would lead to now, or null if the front end is to hold its beam.
    /// </summary>
    public Beam? FailSafeBeam(in Situation situation)
    {
        // After a clean stop, the action for that stands.
        if (_policy.OnSilence == SafetyAction.Hold || _policy.SilenceTimeout is null || HasHadLastWord)
            return null;

        var aim = _policy.OnSilence == SafetyAction.Mute ? Aim.Mute : OwnPark;
        return _planner.Probe(aim, situation, out var beam) is null ? beam : FallBack(OwnPark, situation).Beam;
    }

    /// <summary>Notes that the front end is as the last verdict wants it.</summary>
    /// <param name="orderCount">What <see cref="OrderCount"/> was when that verdict was given.</param>
    public void Satisfied(long orderCount)
    {
        _isEscapeOwed = false;
        if (orderCount == OrderCount)
            _isOrderOwed = false;
    }

    /// <summary>
    /// Makes a command that has gone live the aim to keep, unless an order has been given since it was begun.
    /// </summary>
    /// <param name="orderCount">What <see cref="OrderCount"/> was when the command was begun.</param>
    public void KeepUnlessOverruled(in SteerCommand command, int sweepPoint, long orderCount, TimeSpan now)
    {
        _silence.Heard(now);
        if (orderCount != OrderCount)
            return;

        keeper.Keep(command, sweepPoint, now);
        BlockedBy = null;
    }

    /// <summary>
    /// Puts a reload's sectors and settings in force, even while a beam of the old tables is on its way.
    /// </summary>
    /// <param name="withNewSectors">A planner of the tables in use, with the reload's sectors.</param>
    public void AdoptRules(BeamPlanner withNewSectors, SafetyPolicy newPolicy)
    {
        var changesSilence =
            (newPolicy.SilenceTimeout, newPolicy.OnSilence) != (_policy.SilenceTimeout, _policy.OnSilence);
        if (changesSilence)
            _silence.Restart(newPolicy.SilenceTimeout);

        _planner = withNewSectors;
        _policy = newPolicy;
        CheckLiveBeam();
    }

    /// <summary>Forms beams with a reload's tables from now on.</summary>
    public void AdoptTables(BeamPlanner other)
    {
        _planner = other;
        CheckLiveBeam();
    }

    private void Act(SafetyAction action, Objection objection, TimeSpan now, DateTimeOffset time)
    {
        if (action == SafetyAction.Hold)
        {
            keeper.Freeze(_planner, time, now);
            live.StopMoving();
        }
        else if (IsMuteStanding)
        {
            // No action of the controller's own ends a mute. Ordering it again stops a command that is about to.
            Order(Aim.Mute, keeper.Id, objection, now);
        }
        else
        {
            Order(action == SafetyAction.Mute ? Aim.Mute : Aim.Park, id: default, objection, now);
        }
    }

    private void Order(in Aim aim, in ShortText id, Objection objection, TimeSpan now)
    {
        keeper.KeepOrder(aim, id, now);
        live.StopMoving();
        OrderCount++;
        BlockedBy = null;
        _lastOrder = objection;
        _isOrderOwed = true;
    }

    /// <summary>Returns the first of these that is allowed: hold, mute, park, the nearest allowed direction.</summary>
    /// <param name="aim">The aim that is blocked.</param>
    private Verdict FallBack(Aim? aim, in Situation situation)
    {
        // A park is asked for in order to get the beam away, so holding it is no way out.
        var isPark = aim?.Kind == AimKind.Park;

        // Nor is a mute that a reload's profile cannot form, since a reset would end it.
        var isLostMute = live.Held is { IsMuted: true } && !live.CanBeFormed;
        var mayHold = !isPark && !isLostMute;
        if (mayHold && live.Held is { } held && !IsKeptOut(held))
            return new Verdict(live.CanBeFormed ? _planner.WithNullsOf(aim, held, situation) : null, live.ModeAtRest);

        if (_planner.Probe(Aim.Mute, situation, out var muted) is null)
            return new Verdict(muted, BeamMode.Muted);

        if (_planner.Probe(OwnPark, situation, out var parked) is null)
            return new Verdict(parked, BeamMode.Parked);

        var wanted = aim is { } blocked ? _planner.DirectionOf(blocked, situation) : null;
        var origin = wanted ?? live.Held?.Direction ?? Arrays.Direction.Boresight;
        if (NearestAllowed.Find(_planner, origin, OwnPark, situation) is { } nearest)
            return new Verdict(nearest, BeamMode.Fixed);

        // Nothing is allowed and the array cannot be muted. It keeps its words, but is not given them again.
        return new Verdict(null, live.ModeAtRest);
    }
}

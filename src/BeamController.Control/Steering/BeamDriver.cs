using BeamController.Hardware;
using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>Takes beams to the front end, one at a time, and sees each through. The loop's lock guards it.</summary>
/// <remarks>
/// A front end stages a beam's words out of sight, and a latch makes them all live at once. The kept beam is the one
/// that the <see cref="Guard"/> wants between commands, such as a track's next step. Whenever the front end is ready,
/// the first of these that applies becomes the <see cref="Errand"/>:
/// <list type="number">
/// <item>A mute command.</item>
/// <item>The kept beam, if the guard says that it is urgent.</item>
/// <item>Any other command that is due. It is only latched if its words were staged.</item>
/// <item>The kept beam, if the front end has lost it.</item>
/// <item>The kept beam, if it has moved and the line is not reserved for a timed command.</item>
/// <item>Staging the next timed command.</item>
/// </list>
/// The front end's chores come last, but for the turns that the <see cref="ChoreSchedule"/> gives them.
/// An errand that the guard objects to is interrupted after the message that is on the line.
/// </remarks>
internal sealed class BeamDriver(
    BeamPlanner planner,
    IFrontEnd frontEnd,
    Inbox inbox,
    Guard guard,
    BeamKeeper keeper,
    LiveBeam live,
    Platform platform,
    SearchPacer searches,
    LoopOptions options,
    LoopClock clock
)
{
    private readonly Stager _stager = new(planner.Tables, frontEnd, inbox, live, searches, options);
    private readonly CommandOutcomes _outcomes = new(frontEnd, inbox, platform, options, clock);
    private readonly BoardSweep _boardSweep = new(frontEnd, keeper, live);
    private readonly Provisioner _provisioner = new(planner.Tables, frontEnd, guard, platform);
    private readonly ChoreSchedule _chores = new(frontEnd, guard);
    private readonly Shelter? _shelter = frontEnd is FrontEndGroup group ? new(group, guard, platform, clock) : null;
    private ErrandRecord _errand;

    // This beam goes live if the errand succeeds. Staged words are the stager's own until their latch.
    private PreparedBeam _outgoing = new(planner.Tables);

    // The front end may have lost its words, and the guard has not been asked for them since.
    private bool _mustRestore;

    public BeamPlanner Planner { get; private set; } = planner;

    /// <summary>Gets when each kind of errand may next begin.</summary>
    public Timetable Times => field ??= new(frontEnd, inbox, guard, keeper, _stager, _boardSweep, _chores, searches);

    /// <summary>Gets the command that is on its way, or else the next that is due.</summary>
    public Request? NextResultOwed => _errand.Request ?? inbox.NextDue;

    /// <summary>Gets when <see cref="Step"/> next has something to do, unless news comes first.</summary>
    public TimeSpan NextDue
    {
        get
        {
            var nextRelease = inbox.NextTimed is { } timed ? inbox.DueTime(timed) : Never;
            var nextErrand = frontEnd.IsReady ? Times.NextErrand(clock.Now) : Never;
            var nextOwn = Earlier(Earlier(nextRelease, nextErrand), _provisioner.Due);
            return Earlier(Earlier(frontEnd.NextDue, _outcomes.NextGiveUp), nextOwn);
        }
    }

    /// <summary>Gets how often a triggered sweep has had to start from its first point again.</summary>
    public long SweepRestarts { get; private set; }

    public bool FollowsTrigger => keeper.Plan is { IsTriggered: true } || _errand.Kind == Errand.RunSweep;

    public bool IsSweepOnBoard => _boardSweep.IsRunning;

    /// <summary>Gets whether a stop has yet to end what the front end would go on to do by itself.</summary>
    public bool IsLeavingUnfinished
    {
        get
        {
            if (!guard.IsStopping || frontEnd.Health.Status != LinkStatus.Up)
                return false;
            return _boardSweep.IsRunning || _mustRestore || frontEnd.Chores == ChoreUrgency.Vital;
        }
    }

    /// <summary>Does the next thing that is due.</summary>
    /// <returns>False once nothing more can happen until the front end speaks or time passes.</returns>
    public bool Step(TimeSpan now)
    {
        // Whatever ends without a message is a step of its own, so that the guard is asked before the line is used.
        if (_outcomes.GiveUpOverdue(now))
            return true;

        var hasBegun = false;
        if (frontEnd.IsReady)
            hasBegun = BeginNextErrand(now);
        else if (_shelter is { IsNeeded: true })
            hasBegun = BeginSheltering(_shelter, now);
        else
            ClearTheWay();
        if (hasBegun && !frontEnd.IsBusy)
            return true;

        var news = frontEnd.Step(now);
        ActOn(news, now);
        return hasBegun || news != FrontEndEvent.None || _provisioner.ProvideIfDue(now);
    }

    /// <summary>Has every beam that was planned at the old pose looked at again: outgoing, staged and live.</summary>
    public void PoseChanged(TimeSpan now)
    {
        _outgoing.IsPoseOutdated = true;
        _stager.PoseChanged(now);
        keeper.Refresh(now);
        guard.CheckLiveBeam();

        // Without sectors, the pose matters only to beams that are fixed to the world.
        if (Planner.Limits.KeepOut.Length > 0)
            RecheckStandingBeams(now);
        else if (_boardSweep.Sequence is not { IsWorldFixed: false })
            _boardSweep.Recheck(Planner, platform.At(default), now);
    }

    /// <summary>
    /// Takes other sectors and safety settings, which the beam on its way is held against as after a turn.
    /// </summary>
    public void AdoptRules(BeamPlanner other, SafetyPolicy policy)
    {
        // Beams may be formed with the old tables until the new ones are taken, and those too must keep out.
        Planner = Planner.WithSectorsOf(other);
        _outgoing.IsPoseOutdated = true;
        guard.AdoptRules(Planner, policy);
        RecheckStandingBeams(clock.Now);
    }

    /// <summary>Takes other tables and limits, while no beam is on its way. The live beam stays where it is.</summary>
    /// <param name="isSameFrontEnd">Whether the tables describe the front end as the old ones did.</param>
    public void AdoptTables(BeamPlanner other, bool isSameFrontEnd)
    {
        Planner = other;
        _outgoing = new PreparedBeam(other.Tables);
        _stager.Adopt(other.Tables);
        _provisioner.Adopt(other.Tables);
        TakeSweepBack();
        _boardSweep.Forget();
        frontEnd.Adopt(other.Tables, isSameFrontEnd);
        live.Adopt(other);
        guard.AdoptTables(other);
        _mustRestore = true;
    }

    /// <summary>Fails the command that is on its way, and all that wait.</summary>
    public void FailAll(CommandError error)
    {
        var ended = EndErrand();
        if (ended.Request is { } underWay)
            inbox.Finish(underWay, CommandStatus.Failed, error);
        inbox.FinishAll(CommandStatus.Failed, error);
    }

    /// <summary>Has the beams that the front end holds for later held against the pose and the sectors.</summary>
    private void RecheckStandingBeams(TimeSpan now)
    {
        _boardSweep.Recheck(Planner, platform.At(default), now);
        _provisioner.NoteSituation();
        _shelter?.Outdate();
    }

    private void ClearTheWay()
    {
        InterruptIfGuardObjects();
        if (_shelter?.HurryMute(Planner.Tables) == true)
            live.MarkLost();
    }

    private void InterruptIfGuardObjects()
    {
        // Staging and pings make nothing live, so they only have to get out of the way.
        if (_errand.Kind is Errand.None or Errand.StageCommand)
        {
            if (guard.IsUrgent)
                frontEnd.Interrupt();
            return;
        }

        var objection = _errand.Objection ?? guard.ObjectTo(_outgoing, _errand.OrderCount);
        if (_errand.Kind == Errand.RunSweep && _boardSweep.IsOutdated)
            objection ??= Objection.KeepOut;

        // Loading can take seconds, and the command that waits would end the sweep anyway.
        if (_errand.Kind == Errand.RunSweep && !_boardSweep.IsLoaded && inbox.NextDue is not null)
            objection ??= Objection.NewerCommand;
        if (objection is null)
            return;

        _errand = _errand with { Objection = objection };
        frontEnd.Interrupt();
    }

    /// <returns>Whether anything was due.</returns>
    private bool BeginNextErrand(TimeSpan now)
    {
        // A memory that is loaded anew, as after a fault, loses its running sequence.
        var wasDropped = _boardSweep.DropIfStale(upcoming: (inbox.NextDue ?? inbox.NextTimed)?.Command.Sweep);
        if (wasDropped || !_boardSweep.IsLoaded)
            TakeSweepBack();
        if (
            !guard.IsUrgent
            && !_mustRestore
            && !inbox.HasDueThatCannotWait
            && _chores.HasTurn(now, Times.LineReservedFrom)
        )
        {
            _chores.DoChore(now);
            return true;
        }

        var keptBeamGoesFirst = guard.IsUrgent && inbox.DueMute is null;
        var command = keptBeamGoesFirst || now < Times.Command ? null : inbox.TakeDue();
        if (command is not null)
            BeginCommand(command, now);
        else if (keptBeamGoesFirst || _mustRestore || now >= Times.KeptBeam(now))
            BeginKeptBeam(now);
        else if (now >= Times.Staging)
            BeginStaging(now);
        else if (now >= Times.Chore(now))
            _chores.DoChore(now);
        else
            return false;
        return true;
    }

    private bool BeginSheltering(Shelter shelter, TimeSpan now)
    {
        if (shelter.TryBegin(_outgoing, now))
            BeginErrand(Errand.ShelterParts, request: null, now);
        else if (frontEnd.Chores == ChoreUrgency.Vital)
            _chores.DoChore(now);
        else
            return false;
        return true;
    }

    private void BeginCommand(Request request, TimeSpan now)
    {
        // The pose and the tables may have changed while the command waited, so it is held against the limits again.
        var situation = platform.At(clock.UtcNow);
        var triggered = request.Command.Sweep is { IsTriggered: true } sweep ? sweep : null;
        var isStaged =
            triggered is null && _stager.Holds(request) && !Planner.IsKeptOut(_stager.Prepared.Beam, situation);
        if (isStaged)
        {
            // The words were worked out earlier, and the last poses before the latch are not staged any more.
            _outgoing.CopyFrom(_stager.Prepared);
            _outgoing.IsPoseOutdated = true;

            BeginErrand(Errand.LatchCommand, request, now);
            frontEnd.Latch(request.Expiry);
            return;
        }

        var error = Planner.Plan(request.Command, situation, out var beam, out var sweepPoint);
        if (triggered is not null)
            error ??= _boardSweep.ComposeTriggered(triggered, Planner, situation);
        if (error is null && !searches.TryPrepare(_outgoing, beam, sweepPoint))
        {
            inbox.PutBack(request);
            return;
        }

        error ??= ShapeErrors.OfSearch(_outgoing.Report);
        if (error is not null)
        {
            inbox.Finish(request, CommandStatus.Rejected, error);
            return;
        }

        if (triggered is not null)
        {
            BeginSweepOnBoard(step: 0, request, now);
            return;
        }

        BeginErrand(Errand.SendCommand, request, now);
        frontEnd.Send(_outgoing.Words, request.Expiry);
    }

    private void BeginKeptBeam(TimeSpan now)
    {
        TakeSweepBack();
        var isRestoring = _mustRestore;
        _mustRestore = false;
        var situation = platform.At(clock.UtcNow);
        var verdict = guard.Decide(situation, now);
        if (verdict.Mode == BeamMode.Sweep)
        {
            if (_boardSweep.StepToHandOver(Planner, situation, now) is { } step)
            {
                BeginSweepOnBoard(step, request: null, now);
                return;
            }

            // Nothing but the front end can follow a trigger.
            if (keeper.Plan!.IsTriggered && _boardSweep.ComposeTriggered(keeper.Plan, Planner, situation) is not null)
                keeper.EndSweep();
            verdict = verdict with { Mode = keeper.Mode };
        }

        if (verdict.Beam is not { } beam)
        {
            live.StopMoving();
            KeptBeamStands(now, guard.OrderCount);
            return;
        }

        if (!searches.TryPrepareAgain(_outgoing, beam, live.Prepared))
        {
            _mustRestore = isRestoring;
            keeper.Refresh(now);
            return;
        }

        // A beam that has moved by less than one step of the phase shifters needs no message.
        if (live.HasWordsOf(_outgoing))
        {
            live.Report = _outgoing.Report;
            live.Relabel(beam, verdict.Mode);
            KeptBeamStands(now, guard.OrderCount);
            return;
        }

        if (verdict.Mode == BeamMode.Sweep)
            _outgoing.MarkRecurring();

        // While the beam moves, each step overwrites what is staged, so staging waits. Restoring it is no such step.
        if (live.IsInFrontEnd)
            _stager.NoteMovement(now);
        BeginErrand(Errand.SendKeptBeam, request: null, now);
        _errand = _errand with { KeptMode = verdict.Mode };
        frontEnd.Send(_outgoing.Words, Never);
    }

    private void BeginSweepOnBoard(int step, Request? request, TimeSpan now)
    {
        var sequence = _boardSweep.Sequence!;
        _outgoing.Prepare(sequence.BeamOf(step), sequence.PointOf(step));
        if (request is null)
            keeper.MoveSweepTo(_outgoing.SweepPoint);
        if (request is null && sequence.Plan.IsTriggered)
            SweepRestarts++;

        BeginErrand(Errand.RunSweep, request, now);
        _errand = _errand with { KeptMode = BeamMode.Sweep };
        frontEnd.Sequencer!.Run(sequence, step, _outgoing.Words, request?.Expiry ?? Never);
    }

    private void TakeSweepBack() => _mustRestore |= _boardSweep.TakeBack();

    private void FollowSweepOnBoard()
    {
        if (!_boardSweep.IsRunning)
            return;
        if (_boardSweep.Follow() is not { } beam)
        {
            TakeSweepBack();
            return;
        }

        _outgoing.Prepare(beam);
        _outgoing = live.Replace(_outgoing);
        live.RecordKept(beam, keeper.Mode, keeper.Id, clock.UtcNow);
        _provisioner.NoteFrequency();
    }

    /// <summary>
    /// Notes that nothing more need be sent for the guard's verdict, which also starts a sweep's dwell.
    /// </summary>
    private void KeptBeamStands(TimeSpan since, long orderCount)
    {
        keeper.WentLive(since);
        guard.Satisfied(orderCount);
    }

    private void BeginStaging(TimeSpan now)
    {
        var timed = inbox.NextTimed!;
        var situationAtItsTime = platform.At(timed.Command.ApplyAt!.Value);
        var hasBegun = _stager.TryStage(timed, Planner, situationAtItsTime);

        // The front end has room for one sequence, so the next is loaded ahead only while no sweep needs that.
        if (hasBegun && timed.Command.Sweep is { IsTriggered: true } sweep && keeper.Plan is null)
            _boardSweep.ComposeTriggered(sweep, Planner, situationAtItsTime);
        if (hasBegun)
            BeginErrand(Errand.StageCommand, request: null, now);
    }

    private void BeginErrand(Errand kind, Request? request, TimeSpan begunAt)
    {
        // Any other beam takes the staged words' place in the front end.
        if (kind != Errand.StageCommand)
        {
            _stager.Discard();
            TakeSweepBack();
        }
        _errand = new ErrandRecord(kind, request, begunAt, guard.OrderCount);
    }

    private ErrandRecord EndErrand()
    {
        var ended = _errand;
        _errand = default;
        return ended;
    }

    private void ActOn(FrontEndEvent news, TimeSpan now)
    {
        switch (news)
        {
            case FrontEndEvent.None or FrontEndEvent.Progress:
                break;
            case FrontEndEvent.Greeted:
                LoseLiveBeam();
                _chores.NoteGreeting(now);
                _boardSweep.NoteGreeting();
                break;
            case FrontEndEvent.Stepped:
                FollowSweepOnBoard();
                break;
            case FrontEndEvent.Staged:
                _stager.BeamDuration = now - _errand.BegunAt;
                EndErrand();
                break;
            case FrontEndEvent.Latched:
                OnLatched(EndErrand(), now);
                break;
            default:
                OnGivenUp(EndErrand(), news, now);
                break;
        }
    }

    private void LoseLiveBeam()
    {
        _boardSweep.TakeBack();
        live.MarkLost();
        guard.NoteLostWords();
        _mustRestore = true;
    }

    private void OnGivenUp(in ErrandRecord errand, FrontEndEvent cause, TimeSpan now)
    {
        // Only a clean interruption leaves the live words as they were. They may have been lost before it, though.
        if (cause != FrontEndEvent.Interrupted || !live.IsInFrontEnd)
            LoseLiveBeam();
        keeper.Refresh(now);
        if (errand.Request is { } request)
            _outcomes.Fail(request, cause, errand.Objection);
    }

    private void OnLatched(in ErrandRecord errand, TimeSpan now)
    {
        // The two buffers change roles: the outgoing words are now live, and the old live ones are free for the next
        // beam.
        var latched = _outgoing;
        var previousHz = live.FrequencyInUseHz;
        _outgoing = live.Replace(latched);
        _mustRestore = false;

        _boardSweep.NoteLatch(startsSequence: errand.Kind == Errand.RunSweep);
        _chores.NoteBeam(errand.BegunAt, now);

        // A latch alone, or the loading of a sweep, says nothing of how long a beam's words take.
        if (errand.Kind is not (Errand.LatchCommand or Errand.RunSweep))
            _stager.BeamDuration = now - errand.BegunAt;

        if (errand.Request is { } command)
            RecordCommand(command, latched, errand.OrderCount, now);
        else
            live.RecordKept(latched.Beam, errand.KeptMode, keeper.Id, clock.UtcNow);
        KeptBeamStands(frontEnd.LastSentAt, errand.OrderCount);
        if (live.FrequencyInUseHz != previousHz)
            _provisioner.NoteFrequency();

        // An order or a pose that came after the latch had left could not stop it, and is acted on now.
        if (errand.OrderCount != guard.OrderCount)
            live.StopMoving();
        if (latched.IsPoseOutdated)
        {
            keeper.Refresh(now);
            guard.CheckLiveBeam();
        }

        if (errand.Request is { } request)
            _outcomes.Succeed(request, latched, previousHz, Planner);
    }

    private void RecordCommand(Request request, PreparedBeam latched, long orderCount, TimeSpan now)
    {
        if (latched.Beam.Given is { } given)
            inbox.GivenBeams.KeepAsLive(given);
        guard.KeepUnlessOverruled(request.Command, latched.SweepPoint, orderCount, now);
        live.Record(latched.Beam, BeamKeeper.ModeOf(request.Command), request.Command.Id, clock.UtcNow);
    }
}

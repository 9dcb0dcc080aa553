using BeamController.Arrays;
using BeamController.Hardware;
using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>Takes commands and poses, and gives each command exactly one result.</summary>
/// <remarks>
/// It has no thread of its own. Whichever thread brings a command, an acknowledgement or a tick runs it, under one
/// lock, as far as it can go without waiting. So a command reaches the wire with no hand-over between threads.
/// </remarks>
internal sealed class SteeringLoop : IFrontEndOwner
{
    // A track or a sweep that keeps a run going for this long rests, so that a mute can get the lock.
    private static readonly TimeSpan LongestRun = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan RestAfterLongRun = TimeSpan.FromMilliseconds(1);

    private readonly Lock _gate = new();
    private readonly TaskCompletionSource _death = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IFrontEnd _frontEnd;
    private readonly LoopClock _clock;
    private readonly Platform _platform;
    private readonly Inbox _inbox;
    private readonly Admission _admission;
    private readonly LiveBeam _live;
    private readonly Guard _guard;
    private readonly BeamKeeper _keeper;
    private readonly BeamDriver _driver;
    private readonly Reloader _reloader;
    private readonly SearchPacer _searches;
    private Phase _phase = Phase.Serving;
    private TimeSpan _nextTick = Never;
    private bool _isInsideRun;
    private bool _wasCommanded;

    public SteeringLoop(BeamPlanner planner, IFrontEnd frontEnd, LoopOptions options, TimeProvider time)
    {
        PrepareWords(planner);
        _frontEnd = frontEnd;
        _clock = new LoopClock(time);
        _platform = new Platform(options.Platform);
        _inbox = new Inbox(options, _clock);
        _keeper = new BeamKeeper(options);
        _live = new LiveBeam(planner.Tables);
        _guard = new Guard(planner, options.Safety, _inbox, _keeper, _live, _platform);
        _admission = new Admission(_inbox, _guard, _platform, _clock);
        _searches = new SearchPacer(_clock);
        _driver = new BeamDriver(
            planner,
            frontEnd,
            _inbox,
            _guard,
            _keeper,
            _live,
            _platform,
            _searches,
            options,
            _clock
        );
        _reloader = new Reloader(_driver, _guard, _inbox, frontEnd);
        _inbox.EndedInTime += _guard.Heard;
        _inbox.ExpiredSinceArrival += _guard.NoteExpiry;
        _guard.Start(_clock.Now);
    }

    /// <summary>Makes a loop for one front end at the far end of a link.</summary>
    public SteeringLoop(BeamPlanner planner, IFrontEndLink link, LoopOptions options, TimeProvider time)
        : this(planner, new FrontEndSession(link, planner.Tables, options.Session), options, time) { }

    /// <summary>Raised when <see cref="Tick"/> is due sooner than it last said.</summary>
    public event Action? DueSooner;

    private enum Phase
    {
        Serving,

        /// <summary>New commands fail, and those already taken may finish.</summary>
        Draining,

        /// <summary>Every command has had its result, and nothing more is sent.</summary>
        Stopped,
    }

    /// <summary>Gets a task that faults if the loop itself throws. The loop has stopped by then.</summary>
    public Task Death => _death.Task;

    public bool HasStopped => _phase == Phase.Stopped;

    public BeamPlanner Planner => _driver.Planner;

    public IFrontEnd FrontEnd => _frontEnd;

    public IAnswerWatcher? AnswerWatcher { get; init; }

    /// <summary>Gets whether no command that is due is owed a result, and no beam is on its way or urgent.</summary>
    public bool IsIdle
    {
        get
        {
            lock (_gate)
            {
                var isWorkLeft = _guard.IsUrgent || _driver.IsLeavingUnfinished;
                return _driver.NextResultOwed is null && !_frontEnd.IsBusy && !isWorkLeft;
            }
        }
    }

    /// <summary>
    /// Gets whether the front end has yet to confirm a mute, a safety action or a way out of a sector.
    /// </summary>
    public bool IsSafetyOwed
    {
        get
        {
            lock (_gate)
                return _guard.IsUrgent;
        }
    }

    /// <summary>Gets whether a mute waits for the lock, so that whoever holds it is to give way.</summary>
    public bool IsMuteWaiting => _searches.Interrupter.IsRaised;

    Lock IFrontEndOwner.Gate => _gate;

    private bool IsFrontEndAnswering => _frontEnd.Health.Status == LinkStatus.Up && !_frontEnd.IsAnswerOverdue;

    private CommandError StopError => Death.IsFaulted ? CommandErrors.Faulted : CommandErrors.Stopping;

    private TimeSpan SilenceDue
    {
        get
        {
            var underWay = IsFrontEndAnswering ? _driver.NextResultOwed : null;
            return _guard.SilenceDue(underWay is null ? null : _inbox.DueTime(underWay));
        }
    }

    private TimeSpan NextDue => Earlier(_driver.NextDue, SilenceDue);

    /// <summary>Starts to connect to the front end.</summary>
    public void Start() => _frontEnd.Start(this);

    public ControllerState State()
    {
        lock (_gate)
        {
            var situation = _platform.At(default);
            var confirmed = _live.Confirmed;
            var activity = new Activity(
                _live.Mode,
                _keeper.Mode,
                _guard.BlockedBy,
                _keeper.SweepPoint,
                _inbox.TimedCount,
                _guard.IsTrackerSilent,
                _inbox.Duplicates
            )
            {
                IsSweepOnBoard = _driver.IsSweepOnBoard,
                SweepRestarts = _driver.SweepRestarts,
            };
            return new ControllerState(Planner)
            {
                Beam = confirmed,
                Shape = _live.Report,
                TablesOfWords = _live.Prepared.Tables,
                IsLive = _live.IsInFrontEnd && IsFrontEndAnswering && !_frontEnd.IsBeamPartlyLive,
                FrontEndConfirms = _frontEnd.Abilities.Confirms,
                IsInSector = _live.Held is { } held && _guard.IsKeptOut(held),
                Bearing = situation.BearingOf(confirmed?.Beam.Direction ?? Direction.Boresight),
                Link = _frontEnd.Health,
                Parts = new PartReports([.. _frontEnd.Report()]),
                Activity = activity,
                Pose = _platform.State(_clock.Now),
                ArrayAxes = situation.ArrayAxes,
            };
        }
    }

    /// <summary>
    /// Returns a copy of the words that the front end last confirmed, or null if it has confirmed none.
    /// </summary>
    public ConfirmedWords? ConfirmedWords()
    {
        lock (_gate)
        {
            if (_live.Confirmed is not { } confirmed)
                return null;
            return new ConfirmedWords(confirmed.Beam, _live.Prepared.Words.Copy(), _live.Prepared.Tables);
        }
    }

    /// <summary>
    /// Takes a command in JSON. A good one allocates nothing on its way to the wire, unless it is a sweep.
    /// </summary>
    public void Submit(ReadOnlySpan<byte> payload, in Envelope envelope)
    {
        var arrival = _clock.Now;
        var error = CommandParser.Parse(payload, out var command, Planner.MaxCommandBytes, _inbox.GivenBeams);
        if (envelope.IsRetained)
            error ??= CommandErrors.Retained;
        Open(payload, command, envelope, arrival, error);
    }

    /// <summary>Takes a typed command, which is checked by the same rules as one in JSON.</summary>
    public void Submit(BeamCommand typed, IResultSink sink)
    {
        var arrival = _clock.Now;
        var error = TypedCommands.Convert(typed, out var command, _inbox.GivenBeams);
        Open([], command, new Envelope(sink), arrival, error);
    }

    /// <summary>Takes a command of a demonstration, which ends for good when any other source sends one.</summary>
    /// <returns>False once one has.</returns>
    public bool SubmitUnlessCommanded(BeamCommand typed, IResultSink sink)
    {
        var error = TypedCommands.Convert(typed, out var command);
        lock (_gate)
        {
            if (_wasCommanded)
                return false;

            Take(_inbox.Open([], command, new Envelope(sink), _clock.Now), error);
            return true;
        }
    }

    /// <summary>Takes a pose in JSON. What is wrong with a bad one shows in the state.</summary>
    public void SubmitPose(ReadOnlySpan<byte> payload)
    {
        var fields = PoseParser.Read(payload);
        SubmitPose(ref fields);
    }

    /// <summary>Takes a pose's fields. What is wrong with them becomes their error.</summary>
    public void SubmitPose(ref CommandDraft fields)
    {
        lock (_gate)
        {
            var hasChanged = _platform.Update(ref fields, _clock.Now, _clock.UtcNow);
            if (hasChanged)
                _driver.PoseChanged(_clock.Now);
            Run();
        }
    }

    /// <summary>Notes that the tracker has shown that it is there, other than by a command.</summary>
    public void NoteTracker()
    {
        lock (_gate)
        {
            _guard.Heard(_clock.Now);
            Run();
        }
    }

    /// <summary>
    /// Takes other sectors and safety settings at once, and other tables and limits once no beam is on its way. The
    /// beam stays where it is.
    /// </summary>
    /// <param name="replacingFrontEnd">
    /// Is called under the lock just before the change, if the new tables describe another front end.
    /// </param>
    /// <returns>False, with nothing changed, if a mute stands or waits and the new tables cannot mute.</returns>
    public bool TryReconfigure(BeamPlanner planner, SafetyPolicy policy, Action replacingFrontEnd)
    {
        // This work grows with the array, so it is done outside the lock.
        PrepareWords(planner);
        var comparedWith = Planner;
        var isSameFrontEnd = FrontEndSignature.AreSame(comparedWith.Tables, planner.Tables);
        lock (_gate)
        {
            var keepsFrontEnd = isSameFrontEnd && Planner == comparedWith;
            var isTaken = _reloader.TryBegin(planner, policy, keepsFrontEnd ? null : replacingFrontEnd);
            Run();
            return isTaken;
        }
    }

    /// <summary>
    /// Takes tables that differ from a planner's only in having better words, as a reload would. Nothing happens if
    /// that planner has been replaced meanwhile.
    /// </summary>
    public void Improve(BeamPlanner present, SteeringTables improved)
    {
        var planner = present.WithTables(improved);
        PrepareWords(planner);
        lock (_gate)
        {
            _reloader.BeginImprovement(present, planner);
            Run();
        }
    }

    /// <summary>Does what is due, and returns how long it is until something next is.</summary>
    public TimeSpan Tick()
    {
        lock (_gate)
        {
            // The caller is awake and gets the next time as the result, so this run need not raise DueSooner.
            _nextTick = TimeSpan.MinValue;
            Run();
            _nextTick = _phase == Phase.Stopped ? Never : NextDue;
            return _nextTick == Never ? Never : _nextTick - _clock.Now;
        }
    }

    /// <summary>Fails new commands from now on, and begins what is to be done at the stop.</summary>
    public void StopTaking()
    {
        lock (_gate)
        {
            if (_phase != Phase.Serving)
                return;

            _phase = Phase.Draining;
            _guard.NoteMute(_clock.Now);
            _guard.Stop(_clock.Now, _clock.UtcNow);
            Run();
        }
    }

    /// <summary>Fails every command that is still owed a result, and sends nothing more.</summary>
    public void Abandon()
    {
        lock (_gate)
        {
            _phase = Phase.Stopped;
            _live.StopMoving();
            _driver.FailAll(StopError);
        }
    }

    void IFrontEndOwner.Run() => Run();

    // A mute must not wait for the search for its words, nor a command for the room that its shape needs.
    private static void PrepareWords(BeamPlanner planner)
    {
        _ = planner.Tables.Shaper;
        if (planner.Tables.CanMute)
            planner.Tables.PrepareMute();
    }

    private void Open(
        ReadOnlySpan<byte> payload,
        in SteerCommand command,
        in Envelope envelope,
        TimeSpan arrival,
        CommandError? error
    )
    {
        // Whoever has the lock gives way to a mute, and its work goes on when this thread runs the loop.
        var isMute = error is null && command is { Aim.Kind: AimKind.Mute, ApplyAt: null };
        if (isMute)
            _searches.Interrupter.Raise();
        lock (_gate)
        {
            if (isMute)
                _searches.Interrupter.Lower();
            _wasCommanded = true;
            Take(_inbox.Open(payload, command, envelope, arrival), error);
        }
    }

    /// <param name="request">Null for a redelivery, which is ignored.</param>
    /// <param name="error">What is wrong with the command in itself.</param>
    private void Take(Request? request, CommandError? error)
    {
        if (request is null)
            return;

        if (error is not null)
        {
            _inbox.Finish(request, CommandStatus.Rejected, error);
        }
        else if (_phase != Phase.Serving)
        {
            _inbox.Finish(request, CommandStatus.Failed, StopError);
        }
        else if (request.Command.Cancels)
        {
            _admission.Cancel(request);
        }
        else
        {
            _admission.Admit(request, Planner);
        }

        Run();
    }

    private void Run()
    {
        // A link may answer from within its Send. The run that is under way then sees the answer.
        if (_isInsideRun || _phase == Phase.Stopped)
            return;

        _isInsideRun = true;
        try
        {
            StepUntilNothingIsDue();
            WakeTickerIfDueSooner();
        }
        catch (Exception fault)
        {
            // The caller is some library's thread, which would swallow this and leave a controller that looks alive.
            _death.TrySetException(fault);
            _live.MarkLost();
            Abandon();
        }
        finally
        {
            _isInsideRun = false;
        }
    }

    private void StepUntilNothingIsDue()
    {
        var start = _clock.Now;
        var now = start;
        while (Step(now) && !IsMuteWaiting)
        {
            // Each command is worked off once, but a sweep whose beams take longer than its dwell would never end.
            now = _clock.Now;
            if (now - start > LongestRun)
                _driver.Times.RestsUntil = now + RestAfterLongRun;
        }
    }

    /// <summary>Tells the guard of all that has fallen due, and only then lets the driver move.</summary>
    private bool Step(TimeSpan now)
    {
        _inbox.ReleaseTimed();
        _guard.NoteMute(now);
        _reloader.FinishIfPossible();
        if (now >= SilenceDue)
            _guard.MeetSilence(now, _clock.UtcNow);
        return _driver.Step(now);
    }

    private void WakeTickerIfDueSooner()
    {
        var due = NextDue;
        if (due >= _nextTick)
            return;

        _nextTick = due;
        DueSooner?.Invoke();
    }
}

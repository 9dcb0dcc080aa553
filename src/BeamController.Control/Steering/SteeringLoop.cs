using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// Takes commands, lets the newest win, and gives each exactly one result. It has no thread of its own: whichever thread brings
/// a command, a frame or a tick runs it as far as it can go without waiting, so a command reaches the wire with no hand-over.
/// </summary>
internal sealed class SteeringLoop : ILinkListener
{
    private static readonly CommandError Retained = new(ErrorCodes.Retained, "A retained command would steer again after every restart. Publish it without the retain flag.");
    private static readonly CommandError Expired = new(ErrorCodes.Expired, "The command expired before it could be applied. Check that the clocks agree.");
    private static readonly CommandError NoAnswer = new(ErrorCodes.NoAnswer, "The front end did not confirm the beam. It gets the last confirmed beam back once it answers.");
    private static readonly CommandError Refused = new(ErrorCodes.Refused, "The front end refused the beam. Check that the array and the profile match its channels and word widths.");
    private static readonly CommandError Stopping = new(ErrorCodes.Stopping, "The controller stopped before the front end confirmed the beam.");
    private static readonly TimeSpan Never = TimeSpan.MaxValue;

    private readonly Lock _gate = new();
    private readonly TaskCompletionSource _death = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly FrontEndSession _session;
    private readonly TimeProvider _time;
    private readonly long _origin;
    private readonly TimeSpan _linkPatience;
    private BeamPlanner _planner;
    private (BeamPlanner Planner, Action Adopting)? _nextPlanner;
    private SteerCommand _confirmedCommand;
    private BeamWords _sendingWords, _confirmedWords;
    private Request? _waiting, _sending;
    private ConfirmedBeam? _confirmed;
    private bool _isLive, _isRunning, _isStopping;
    private TimeSpan _nextTick = Never;

    /// <param name="linkPatience">How long a command waits for a front end that is not ready.</param>
    public SteeringLoop(BeamPlanner planner, IFrontEndLink link, SessionOptions options, TimeSpan linkPatience, TimeProvider time)
    {
        (_planner, _linkPatience, _time, _origin) = (planner, linkPatience, time, time.GetTimestamp());
        _session = new FrontEndSession(link, ProtocolOf(planner), options);
        (_sendingWords, _confirmedWords) = (planner.Tables.CreateWords(), planner.Tables.CreateWords());
    }

    /// <summary>Raised when <see cref="Tick"/> is due sooner than it last said.</summary>
    public event Action? DueSooner;

    /// <summary>Faults if the loop itself throws. It takes no command after that.</summary>
    public Task Death => _death.Task;

    public BeamPlanner Planner => _planner;

    public bool IsIdle
    {
        get
        {
            lock (_gate)
                return _waiting is null && _sending is null;
        }
    }

    private TimeSpan Now => _time.GetElapsedTime(_origin);

    private TimeSpan NextDue => _waiting is { } waiting ? Earlier(_session.NextDue, GiveUpTime(waiting)) : _session.NextDue;

    public ControllerState State()
    {
        lock (_gate)
            return new ControllerState(_confirmed, _isLive && _session.Health.Status == LinkStatus.Up, _session.Health, _planner);
    }

    /// <summary>A copy of the words that the front end last confirmed, with the beam that they form.</summary>
    public (Beam Beam, BeamWords Words, SteeringTables Tables)? ConfirmedWords()
    {
        lock (_gate)
            return _confirmed is { } confirmed ? (confirmed.Beam, _confirmedWords.Copy(), _planner.Tables) : null;
    }

    public void Submit(ReadOnlySpan<byte> payload, in Envelope envelope)
    {
        var arrival = Now;
        var beam = default(Beam);
        var error = CommandParser.Parse(payload, out var command) ?? (envelope.IsRetained ? Retained : null);
        var lifetime = Earlier(command.ExpiresAt - _time.GetUtcNow() ?? Never, envelope.Lifetime ?? Never);
        lock (_gate)
        {
            error ??= _planner.Plan(command, out beam);
            var request = new Request(command, beam, envelope, arrival, lifetime == Never ? Never : arrival + lifetime);
            if (error is not null)
                Finish(request, CommandStatus.Rejected, error);
            else if (lifetime <= TimeSpan.Zero)
                Finish(request, CommandStatus.Expired, Expired);
            else if (_isStopping)
                Finish(request, CommandStatus.Failed, Stopping);
            else
                Accept(request);
        }
    }

    /// <summary>Takes other tables once no beam is on its way, and forms the current beam anew with them.</summary>
    public void Reconfigure(BeamPlanner planner, Action adopting)
    {
        lock (_gate)
        {
            _nextPlanner = (planner, adopting);
            Run();
        }
    }

    /// <summary>Does what is due, and returns how long until something next is.</summary>
    public TimeSpan Tick()
    {
        lock (_gate)
        {
            _nextTick = TimeSpan.Zero;
            Run();
            _nextTick = Death.IsCompleted ? Never : NextDue;
            return _nextTick == Never ? Never : _nextTick - Now;
        }
    }

    /// <summary>Fails new commands from now on, and lets those already taken finish.</summary>
    public void StopTaking()
    {
        lock (_gate)
            _isStopping = true;
    }

    /// <summary>Fails every command that is still owed a result.</summary>
    public void Abandon()
    {
        lock (_gate)
        {
            _isStopping = true;
            Finish(ref _sending, CommandStatus.Failed, Stopping);
            Finish(ref _waiting, CommandStatus.Failed, Stopping);
        }
    }

    public void OnOpened()
    {
        lock (_gate)
        {
            _session.Opened();
            Run();
        }
    }

    public void OnClosed(string reason)
    {
        lock (_gate)
        {
            _session.Closed(reason);
            Run();
        }
    }

    public void OnFrame(ReadOnlySpan<byte> frame)
    {
        lock (_gate)
        {
            _session.Received(frame);
            Run();
        }
    }

    private static TimeSpan Earlier(TimeSpan a, TimeSpan b) => a < b ? a : b;

    private static WireProtocol ProtocolOf(BeamPlanner planner) => planner.Tables.Profile.Wire.CreateProtocol(planner.Tables.Profile, planner.Tables.Wiring);

    private void Adopt(BeamPlanner planner)
    {
        (_planner, _nextPlanner, _isLive) = (planner, null, false);
        (_sendingWords, _confirmedWords) = (planner.Tables.CreateWords(), planner.Tables.CreateWords());
        _session.Adopt(ProtocolOf(planner));
        _confirmed = _confirmed is { } confirmed && planner.Plan(_confirmedCommand, out var beam) is null ? confirmed with { Beam = beam } : null;
        if (_confirmed is { } kept)
            planner.Fill(kept.Beam, _confirmedWords);
        if (_waiting is { } waiting && planner.Plan(waiting.Command, out beam) is var error)
        {
            _waiting = waiting with { Beam = beam };
            if (error is not null)
                Finish(ref _waiting, CommandStatus.Rejected, error);
        }
    }

    private void Accept(in Request request)
    {
        Finish(ref _waiting, CommandStatus.Superseded, null);
        _waiting = request;
        Run();
    }

    private void Run()
    {
        // A link may answer from within its Send. The run that is under way then sees the answer.
        if (_isRunning || Death.IsCompleted)
            return;
        _isRunning = true;
        try
        {
            while (Step(Now))
            {
            }

            if (NextDue < _nextTick)
            {
                _nextTick = NextDue;
                DueSooner?.Invoke();
            }
        }
        catch (Exception fault)
        {
            // The caller is some library's thread, which would swallow this and leave a controller that looks alive.
            _death.TrySetException(fault);
            Abandon();
        }
        finally
        {
            _isRunning = false;
        }
    }

    private bool Step(TimeSpan now)
    {
        if (_nextPlanner is var (planner, adopting) && !_session.IsSendingBeam)
        {
            adopting();
            Adopt(planner);
        }

        StartNextBeam(now);
        var happened = _session.Step(now);
        switch (happened)
        {
            case SessionEvent.Greeted:
                _isLive = false;
                break;
            case SessionEvent.Latched:
                Confirm();
                break;
            case SessionEvent.Expired:
                Finish(ref _sending, CommandStatus.Expired, Expired);
                break;
            case SessionEvent.NoAnswer or SessionEvent.Refused or SessionEvent.LinkLost:
                Finish(ref _sending, CommandStatus.Failed, happened switch { SessionEvent.NoAnswer => NoAnswer, SessionEvent.Refused => Refused, _ => LinkDown() });
                break;
        }

        return happened != SessionEvent.None;
    }

    private void StartNextBeam(TimeSpan now)
    {
        if (_waiting is { } stale && now >= GiveUpTime(stale))
        {
            var isExpired = now >= stale.Expiry;
            Finish(ref _waiting, isExpired ? CommandStatus.Expired : CommandStatus.Failed, isExpired ? Expired : LinkDown());
        }

        if (!_session.CanBegin)
            return;
        if (_waiting is { } next)
        {
            (_sending, _waiting) = (next, null);
            _planner.Fill(next.Beam, _sendingWords);
            _session.Begin(_sendingWords, next.Expiry);
        }
        else if (!_isLive && _confirmed is not null)
        {
            _session.Begin(_confirmedWords, Never);
        }
    }

    // Behind a beam that is on its way, the wait is bounded by that beam's retries.
    private TimeSpan GiveUpTime(in Request waiting) =>
        _session.Health.Status == LinkStatus.Up ? waiting.Expiry : Earlier(waiting.Expiry, waiting.Arrival + _linkPatience);

    private void Confirm()
    {
        _isLive = true;
        if (_sending is not { } applied)
            return;
        (_confirmedWords, _sendingWords) = (_sendingWords, _confirmedWords);
        _confirmed = new ConfirmedBeam((_confirmed?.Number ?? 0) + 1, applied.Command.Id, applied.Beam, _time.GetUtcNow());
        _confirmedCommand = applied.Command;
        Finish(ref _sending, _session.Protocol.IsConfirmed ? CommandStatus.Applied : CommandStatus.Sent, null);
    }

    private CommandError LinkDown() => new(ErrorCodes.LinkDown, $"The front end cannot be reached. {_session.Health.Detail}");

    private void Finish(ref Request? slot, CommandStatus status, CommandError? error)
    {
        if (slot is not { } request)
            return;
        slot = null;
        Finish(request, status, error);
    }

    private void Finish(in Request request, CommandStatus status, CommandError? error) =>
        request.Envelope.Sink.Deliver(new CommandResult(request.Command.Id, status, error, Now - request.Arrival, status <= CommandStatus.Sent ? request.Beam.Set?.Beam : null), request.Envelope.Context);
}

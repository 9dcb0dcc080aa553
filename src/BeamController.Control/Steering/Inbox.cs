using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>
/// Holds the commands that have been accepted and not yet sent: a bounded queue of those that wait for their time, and
/// one of each <see cref="Turn"/> that is due. Every result leaves through <see cref="Finish"/>, once.
/// </summary>
internal sealed class Inbox(LoopOptions options, LoopClock clock)
{
    private const int Turns = (int)Turn.Immediate + 1;

    // Besides those that wait, one request may be on its way and one is being admitted.
    private const int RequestsInHand = 2;

    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(7);

    private readonly RecentCommands _recent = new(options.DuplicateWindow);
    private readonly Request?[] _due = new Request?[Turns];
    private readonly List<Request> _timed = new(options.MostTimedCommands);
    private readonly Stack<Request> _spare = new(
        Enumerable.Range(0, options.MostTimedCommands + Turns + RequestsInHand).Select(_ => new Request())
    );

    private long _opened;

    /// <summary>
    /// Raised with its time of arrival when a command that might have expired has ended in another way.
    /// </summary>
    public event Action<TimeSpan>? EndedInTime;

    /// <summary>Raised when a command that had not expired on its arrival has done so since.</summary>
    public event Action? ExpiredSinceArrival;

    /// <summary>
    /// Gets what lends the room for users' own weights, which each request gives back with its result.
    /// </summary>
    public GivenBeamPool GivenBeams { get; } = new();

    /// <summary>Gets the commands that are due, in the order of their turns. A turn without one is null.</summary>
    public ReadOnlySpan<Request?> Due => _due;

    /// <summary>Gets the command to send next, if any is due.</summary>
    public Request? NextDue => Array.Find(_due, request => request is not null);

    public Request? DueMute => _due[(int)Turn.Mute];

    /// <summary>Gets whether a mute, a park or a timed command is due.</summary>
    public bool HasDueThatCannotWait => NextDue != _due[(int)Turn.Immediate];

    /// <summary>Gets whether a mute waits for its time.</summary>
    public bool HasTimedMute => _timed.Exists(request => request.Command.Aim.Kind == AimKind.Mute);

    /// <summary>Gets the first command whose time has not come yet.</summary>
    public Request? NextTimed => _timed.Count > 0 ? _timed[0] : null;

    /// <summary>Gets how many timed commands have not been sent, whether or not their time has come.</summary>
    public int TimedCount
    {
        get
        {
            var count = _timed.Count;
            foreach (var request in _due)
            {
                if (request?.Command.ApplyAt is not null)
                    count++;
            }

            return count;
        }
    }

    /// <summary>Gets how many redeliveries have been ignored.</summary>
    public long Duplicates { get; private set; }

    /// <summary>Makes the request for a command that has just come, which is owed a result from now on.</summary>
    /// <returns>Null for a redelivery, which is the same command and has had its result, or will have.</returns>
    public Request? Open(ReadOnlySpan<byte> payload, in SteerCommand command, in Envelope envelope, TimeSpan arrival)
    {
        var fingerprint = RecentCommands.FingerprintOf(payload, command, envelope);
        if (fingerprint is { } hash)
        {
            if (_recent.IsRedelivery(hash, command, envelope, arrival))
            {
                Duplicates++;
                GivenBeams.Return(command.Aim.Given);
                return null;
            }

            _recent.Add(hash, arrival);
        }

        _opened++;
        var request = _spare.Pop();
        request.Number = _opened;
        request.Command = command;
        request.Envelope = envelope;
        request.Arrival = arrival;
        request.Expiry = ExpiryOf(command, envelope, arrival);
        request.Fingerprint = fingerprint;
        request.IsSignOfLifePending = false;
        return request;
    }

    /// <summary>Lets a request wait for its turn.</summary>
    /// <returns>Null if it was accepted.</returns>
    public CommandError? Accept(Request request)
    {
        if (request.Command.ApplyAt is { } applyAt)
            return AcceptTimed(request, applyAt);

        // A timed command whose time came before this one did is the older of the two.
        ReleaseTimed();
        MakeDue(request);
        return null;
    }

    /// <summary>Makes the timed commands whose time has come due, in the order of their times.</summary>
    public void ReleaseTimed()
    {
        while (_timed.Count > 0 && _timed[0].Command.ApplyAt <= clock.UtcNow)
        {
            var request = _timed[0];
            _timed.RemoveAt(0);

            // One that has expired unnoticed must not displace a command that can still be sent.
            if (request.Expiry <= clock.Now && request.Command.Aim.Kind != AimKind.Mute)
                Finish(request, CommandStatus.Expired, CommandErrors.Expired);
            else
                MakeDue(request);
        }
    }

    /// <summary>Withdraws the unsent timed commands that have this id, or all of them if it is empty.</summary>
    /// <returns>Null unless no command with the id was waiting.</returns>
    public CommandError? Cancel(in ShortText id)
    {
        var countBefore = TimedCount;

        // A mute whose time has come is a standing order already.
        for (var turn = (int)Turn.Park; turn < Turns; turn++)
            TryCancel(_due[turn], id);

        var index = 0;
        while (index < _timed.Count)
        {
            // Finishing a request takes it off the list, which brings the next one to this index.
            var isCancelled = TryCancel(_timed[index], id);
            if (!isCancelled)
                index++;
        }

        var missedItsId = !id.IsEmpty && TimedCount == countBefore;
        return missedItsId ? CommandErrors.NotWaiting : null;
    }

    /// <summary>Takes the command to send now, if any is due.</summary>
    public Request? TakeDue()
    {
        var due = NextDue;
        if (due is not null)
            Remove(due);
        return due;
    }

    /// <summary>Puts a command that has just been taken back into its turn.</summary>
    public void PutBack(Request request) => _due[(int)TurnOf(request.Command)] = request;

    /// <summary>Returns the earliest time at which a command can be sent.</summary>
    public TimeSpan DueTime(Request request) =>
        request.Command.ApplyAt is { } applyAt ? Later(clock.When(applyAt), request.Arrival) : request.Arrival;

    /// <summary>Ends every command that is due, unless it is a mute.</summary>
    public void FinishDueButMute(CommandStatus status, CommandError error) => FinishFrom(Turn.Park, status, error);

    /// <summary>Ends every command that waits, unless it is a mute that is due.</summary>
    public void FinishAllButMute(CommandStatus status, CommandError error)
    {
        FinishDueButMute(status, error);
        while (NextTimed is { } timed)
            Finish(timed, status, error);
    }

    /// <summary>Ends every command that waits.</summary>
    public void FinishAll(CommandStatus status, CommandError error)
    {
        FinishFrom(Turn.Mute, status, error);
        FinishAllButMute(status, error);
    }

    /// <summary>Gives a request its result. The request must not be used afterwards.</summary>
    /// <param name="details">What else the result tells.</param>
    public void Finish(
        Request request,
        CommandStatus status,
        CommandError? error = null,
        CommandResult details = default
    )
    {
        Remove(request);

        // A command that never steered may be tried again as it is.
        var neverSteered = status is CommandStatus.Rejected or CommandStatus.Failed;
        if (neverSteered && request.Fingerprint is { } fingerprint)
            _recent.Forget(fingerprint);
        if (request.IsSignOfLifePending && status == CommandStatus.Expired)
            ExpiredSinceArrival?.Invoke();
        else if (request.IsSignOfLifePending)
            EndedInTime?.Invoke(request.Arrival);

        var envelope = request.Envelope;
        var result = details with
        {
            JsonId = request.Command.Id,
            Status = status,
            Error = error,
            Latency = clock.Now - request.Arrival,
        };
        Recycle(request);
        envelope.Sink.Deliver(result, envelope.Context);
    }

    private static Turn TurnOf(in SteerCommand command) =>
        command switch
        {
            { Aim.Kind: AimKind.Mute } => Turn.Mute,
            { Aim.Kind: AimKind.Park } => Turn.Park,
            { ApplyAt: not null } => Turn.Timed,
            _ => Turn.Immediate,
        };

    private TimeSpan ExpiryOf(in SteerCommand command, in Envelope envelope, TimeSpan arrival)
    {
        var expiry = command.ExpiresAt is { } expiresAt ? clock.When(expiresAt) : Never;

        // A message's own lifetime is about its delivery, and a timed command has been delivered.
        if (command.ApplyAt is null && envelope.Lifetime is { } lifetime)
            return Earlier(expiry, arrival + lifetime);
        return expiry;
    }

    private CommandError? AcceptTimed(Request request, DateTimeOffset applyAt)
    {
        if (applyAt - clock.UtcNow > LongestWait)
            return CommandErrors.TooFarAhead;
        if (TimedCount >= options.MostTimedCommands)
        {
            return new CommandError(
                ErrorCodes.QueueFull,
                Invariant($"{TimedCount} timed commands are waiting already. Cancel some, or send this one later.")
            );
        }

        var place = _timed.Count;
        while (place > 0 && _timed[place - 1].Command.ApplyAt > applyAt)
            place--;
        _timed.Insert(place, request);
        return null;
    }

    private void MakeDue(Request request)
    {
        var turn = TurnOf(request.Command);
        if (request.Command.AlsoCancelsAll)
            Cancel(id: default);

        // A mute stands from now on, however long the front end takes, so it can no longer expire.
        if (turn == Turn.Mute)
            request.Expiry = Never;

        FinishFrom(turn, CommandStatus.Superseded, error: null);
        _due[(int)turn] = request;
    }

    private void FinishFrom(Turn first, CommandStatus status, CommandError? error)
    {
        for (var turn = (int)first; turn < Turns; turn++)
        {
            if (_due[turn] is { } request)
                Finish(request, status, error);
        }
    }

    private bool TryCancel(Request? request, in ShortText id)
    {
        if (request?.Command.ApplyAt is null || !(id.IsEmpty || request.Command.Id == id))
            return false;

        Finish(request, CommandStatus.Superseded, CommandErrors.Cancelled);
        return true;
    }

    private void Remove(Request request)
    {
        var turn = (int)TurnOf(request.Command);
        if (_due[turn] == request)
            _due[turn] = null;
        else if (request.Command.ApplyAt is not null)
            _timed.Remove(request);
    }

    // A spare request must not keep a message or a sweep's points alive.
    private void Recycle(Request request)
    {
        request.Envelope = default;
        request.Command.Sweep = null;
        GivenBeams.Return(request.Command.Aim.Given);
        request.Command.Aim.Given = null;
        _spare.Push(request);
    }
}

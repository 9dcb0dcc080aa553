using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>
/// Keeps the aim that is wanted between commands, and carries it on along its track or from point to point of its
/// sweep. That is the aim of the last applied command, or of a later order of the guard.
/// </summary>
internal sealed class BeamKeeper(LoopOptions options)
{
    private Keeping _keeping = Keeping.Nothing;
    private Aim _aim;
    private RunningSweep _sweep;
    private TimeSpan _updateDue = Never;

    private enum Keeping
    {
        Nothing,
        OneAim,
        Sweep,
        Order,
    }

    /// <summary>
    /// Gets the id of the command that is carried on. It is empty for an aim of the controller's own.
    /// </summary>
    public ShortText Id { get; private set; }

    /// <summary>Gets whether the aim is an order of the guard, and not a command that was applied.</summary>
    public bool IsOrder => _keeping == Keeping.Order;

    public int? SweepPoint => _keeping == Keeping.Sweep ? _sweep.Point : null;

    /// <summary>Gets the sweep that is carried on, or null.</summary>
    public SweepPlan? Plan => _keeping == Keeping.Sweep ? _sweep.Plan : null;

    /// <summary>Gets whether the words of the aim are searched.</summary>
    public bool IsSearched => _aim.Shape.IsSearched;

    /// <summary>Gets when the guard must be asked for the beam again.</summary>
    public TimeSpan Due => _keeping == Keeping.Sweep ? Earlier(_updateDue, _sweep.NextPointDue) : _updateDue;

    /// <summary>Gets what the array is wanted to do, which the guard may not allow.</summary>
    public BeamMode Mode =>
        _keeping switch
        {
            Keeping.Nothing => BeamMode.None,
            Keeping.Sweep => BeamMode.Sweep,
            _ => ModeOf(_aim),
        };

    /// <summary>Takes a command whose first beam has gone live.</summary>
    /// <param name="sweepPoint">The point that the beam was for, if the command is a sweep.</param>
    public void Keep(in SteerCommand command, int sweepPoint, TimeSpan now)
    {
        Id = command.Id;
        if (command.Sweep is { } plan)
        {
            _keeping = Keeping.Sweep;
            _sweep = new RunningSweep(plan, sweepPoint);
            _aim = _sweep.Aim;
        }
        else
        {
            _keeping = Keeping.OneAim;
            _aim = command.Aim;
            _aim.Shape.MayDropNulls = true;
        }

        ScheduleUpdate(now);
    }

    /// <summary>Takes an order of the guard, whose beam is due at once.</summary>
    public void KeepOrder(in Aim aim, in ShortText id, TimeSpan now)
    {
        Id = id;
        _keeping = Keeping.Order;
        _aim = aim;
        Refresh(now);
    }

    /// <summary>Stops a track or a sweep where it is.</summary>
    public void Freeze(BeamPlanner planner, DateTimeOffset time, TimeSpan now)
    {
        _aim.Freeze(planner.SecondsAlong(_aim, time));
        if (_keeping == Keeping.Sweep)
            EndSweep();
        Refresh(now);
    }

    /// <summary>Makes the beam due, because something that it depends on has changed.</summary>
    public void Refresh(TimeSpan now) => _updateDue = _keeping == Keeping.Nothing ? Never : now;

    /// <summary>
    /// Notes that the aim's beam is live, or that it has been passed over. A sweep's dwell starts then.
    /// </summary>
    public void WentLive(TimeSpan at)
    {
        if (_keeping == Keeping.Sweep)
            _sweep.WentLive(at, options.TrackInterval);
    }

    /// <summary>Carries the aim on to this moment and returns it, or returns null if there is none.</summary>
    public Aim? Advance(BeamPlanner planner, in Situation situation, TimeSpan now)
    {
        if (_keeping == Keeping.Nothing)
            return null;

        if (_keeping == Keeping.Sweep && now >= _sweep.NextPointDue)
            MoveSweepOn(planner, situation);
        var horizon = planner.Limits.TrackHorizon;
        if (_aim.IsMoving && situation.Time - _aim.MeasuredAt >= horizon)
            _aim.Freeze(horizon.TotalSeconds);
        ScheduleUpdate(now);
        return _aim;
    }

    /// <summary>
    /// Moves a sweep on before its dwell is over and returns its aim, or returns null if there is no sweep.
    /// </summary>
    public Aim? SkipPoint(BeamPlanner planner, in Situation situation)
    {
        if (Plan is not { IsTriggered: false })
            return null;

        MoveSweepOn(planner, situation);
        return _aim;
    }

    /// <summary>
    /// Returns the error code of a triggered sweep's first point that is not allowed, or null. Such a sweep skips no
    /// point, since every later pulse would then get another's beam.
    /// </summary>
    public string? ProbeTriggeredSweep(BeamPlanner planner, in Situation situation)
    {
        if (Plan is not { IsTriggered: true } plan)
            return null;

        foreach (ref readonly var point in plan.Points.AsSpan())
        {
            if (planner.Probe(point, situation, out _) is { } code)
                return code;
        }

        return null;
    }

    /// <summary>Puts the sweep at the point that the front end has taken it to.</summary>
    public void MoveSweepTo(int point)
    {
        _sweep = new RunningSweep(_sweep.Plan, point);
        _aim = _sweep.Aim;
    }

    /// <summary>Keeps the sweep's present point from now on.</summary>
    public void EndSweep()
    {
        _keeping = Keeping.OneAim;
        _aim.Shape.MayDropNulls = true;
    }

    /// <summary>Returns what a command wants the array to do.</summary>
    public static BeamMode ModeOf(in SteerCommand command) =>
        command.Sweep is null ? ModeOf(command.Aim) : BeamMode.Sweep;

    private static BeamMode ModeOf(in Aim aim) =>
        aim switch
        {
            { IsMoving: true } => BeamMode.Track,
            { IsWorldFixed: true } => BeamMode.World,
            { Kind: AimKind.Park } => BeamMode.Parked,
            { Kind: AimKind.Mute } => BeamMode.Muted,
            _ => BeamMode.Fixed,
        };

    private void MoveSweepOn(BeamPlanner planner, in Situation situation)
    {
        var goesOn = _sweep.MoveOn(planner, situation);
        _aim = _sweep.Aim;
        if (!goesOn)
            EndSweep();
    }

    private void ScheduleUpdate(TimeSpan now) => _updateDue = _aim.IsMoving ? now + options.TrackInterval : Never;
}

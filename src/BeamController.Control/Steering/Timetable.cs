using BeamController.Hardware;
using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>
/// Says when each of the <see cref="BeamDriver"/>'s errands may next begin, once the front end is ready.
/// </summary>
internal sealed class Timetable(
    IFrontEnd frontEnd,
    Inbox inbox,
    Guard guard,
    BeamKeeper keeper,
    Stager stager,
    BoardSweep boardSweep,
    ChoreSchedule chores,
    SearchPacer searches
)
{
    /// <summary>
    /// Gets or sets the time before which a track or a sweep does not move on, so that others get the lock.
    /// </summary>
    public TimeSpan RestsUntil { get; set; }

    public TimeSpan Command => inbox.NextDue is { } due ? searches.StartTime(due, stager.Prepared.Tables.Ports) : Never;

    public TimeSpan Staging => inbox.NextTimed is { } timed ? stager.StagingTime(timed) : Never;

    public TimeSpan LineReservedFrom => inbox.NextTimed is { } timed ? stager.LineReservedFrom(timed) : Never;

    public TimeSpan NextErrand(TimeSpan now) => Earlier(Earlier(Command, KeptBeam(now)), Earlier(Staging, Chore(now)));

    /// <summary>Returns when the kept beam may move on, which it may not while the line is reserved.</summary>
    public TimeSpan KeptBeam(TimeSpan now)
    {
        var awaitsStart =
            keeper.Plan is { IsTriggered: true } plan && guard.BlockedBy is null && boardSweep.HasLoaded(plan);
        var due = awaitsStart ? RestsUntil : Later(keeper.Due, RestsUntil);
        if (keeper.IsSearched)
            due = Later(due, searches.RestsUntil);

        // A command that waits for its search is about to take the kept beam's place.
        var isOutOfTurn = boardSweep.IsRunning || inbox.NextDue is not null;
        return isOutOfTurn || Later(due, now) >= LineReservedFrom ? Never : due;
    }

    public TimeSpan Chore(TimeSpan now)
    {
        if (frontEnd.Chores == ChoreUrgency.None)
            return Never;

        var nextUse = Earlier(Earlier(Command, KeptBeam(now)), LineReservedFrom);
        return chores.GapTime(Later(now, RestsUntil), nextUse);
    }
}

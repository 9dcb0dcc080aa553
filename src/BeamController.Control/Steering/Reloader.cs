using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// Puts a reload in force in two steps: its sectors and safety settings at once, and its tables and limits as soon as
/// no beam is on its way. The loop's lock guards it.
/// </summary>
internal sealed class Reloader(BeamDriver driver, Guard guard, Inbox inbox, IFrontEnd frontEnd)
{
    private BeamPlanner? _waiting;

    // This is null if the waiting tables describe the same front end as those in use.
    private Action? _replacingFrontEnd;

    // Tables that only have better words can wait, and a triggered sweep would lose its place among the pulses.
    private bool _isOnlyImprovement;

    /// <summary>
    /// Begins to take tables with better words in place of the present ones, unless a reload is under way.
    /// </summary>
    public void BeginImprovement(BeamPlanner present, BeamPlanner improved)
    {
        if (_waiting is not null || driver.Planner != present)
            return;

        _waiting = improved;
        _replacingFrontEnd = null;
        _isOnlyImprovement = true;
    }

    /// <summary>Begins a reload, unless a mute stands or waits and the new tables cannot mute.</summary>
    /// <param name="replacingFrontEnd">
    /// Is called just before the tables change, or is null if they describe the same front end.
    /// </param>
    public bool TryBegin(BeamPlanner planner, SafetyPolicy policy, Action? replacingFrontEnd)
    {
        if (WouldEndMute(planner))
            return false;

        _waiting = planner;
        _isOnlyImprovement = false;
        _replacingFrontEnd = replacingFrontEnd;
        driver.AdoptRules(planner, policy);
        return true;
    }

    /// <summary>Has the driver take the waiting tables, if there are any and this is a safe moment.</summary>
    public void FinishIfPossible()
    {
        if (_waiting is not { } planner || frontEnd.IsBusy || WouldEndMute(planner))
            return;

        if (_isOnlyImprovement && (driver.FollowsTrigger || guard.IsUrgent))
            return;

        // Another front end has to be greeted first, and an urgent beam that can go now does not wait for that.
        var isSameFrontEnd = _replacingFrontEnd is null;
        if (!isSameFrontEnd && guard.IsUrgent && frontEnd.IsReady)
            return;

        _waiting = null;
        _replacingFrontEnd?.Invoke();
        driver.AdoptTables(planner, isSameFrontEnd);
    }

    private bool WouldEndMute(BeamPlanner planner) =>
        !planner.Tables.CanMute && (guard.IsMuteStanding || inbox.HasTimedMute);
}

using BeamController.Hardware;
using static BeamController.Control.LoopClock;

namespace BeamController.Control;

/// <summary>
/// Gives commands the results that depend on the front end: applied, failed, or given up while waiting for it.
/// </summary>
internal sealed class CommandOutcomes(
    IFrontEnd frontEnd,
    Inbox inbox,
    Platform platform,
    LoopOptions options,
    LoopClock clock
)
{
    /// <summary>
    /// Gets when the first of the commands that are due expires, or has waited too long for the front end.
    /// </summary>
    public TimeSpan NextGiveUp
    {
        get
        {
            var first = Never;
            foreach (var request in inbox.Due)
                first = Earlier(first, GiveUpTime(request));
            return first;
        }
    }

    /// <returns>Whether any command was given up.</returns>
    public bool GiveUpOverdue(TimeSpan now)
    {
        var hasGivenUp = false;
        foreach (var request in inbox.Due)
        {
            if (request is null || now < GiveUpTime(request))
                continue;

            if (now >= request.Expiry)
                inbox.Finish(request, CommandStatus.Expired, CommandErrors.Expired);
            else
                inbox.Finish(request, CommandStatus.Failed, LinkDown(request));
            hasGivenUp = true;
        }

        return hasGivenUp;
    }

    /// <summary>Ends a command whose beam has gone live.</summary>
    /// <param name="previousHz">The frequency that was in use before it.</param>
    public void Succeed(Request request, PreparedBeam latched, double? previousHz, BeamPlanner planner)
    {
        var beam = latched.Beam;
        TimeSpan? late = null;
        if (request.Command.ApplyAt is { } applyAt)
            late = Later(frontEnd.LastArrivesAt - clock.When(applyAt), TimeSpan.Zero);

        var details = new CommandResult
        {
            Stored = beam.Set?.Beam,
            Pointed = beam.Direction,
            HasMuted = beam.IsMuted,
            Late = late,
            Shape = latched.Report,
            Warning = WarningFor(request.Command, latched, previousHz, planner),
            TimedWaiting = beam.IsMuted ? inbox.TimedCount : 0,
        };
        var status = frontEnd.Abilities.Confirms ? CommandStatus.Applied : CommandStatus.Sent;
        inbox.Finish(request, status, error: null, details);
    }

    /// <summary>Ends a command whose beam the front end has given up.</summary>
    /// <param name="objection">Why the front end was told to stop, if it was.</param>
    public void Fail(Request request, FrontEndEvent cause, Objection? objection)
    {
        if (cause == FrontEndEvent.Interrupted)
        {
            inbox.Finish(request, objection!.Status, objection.Error);
            return;
        }

        var error = cause switch
        {
            FrontEndEvent.Expired => CommandErrors.Expired,
            FrontEndEvent.InterruptedInDoubt => CommandErrors.Interrupted,
            FrontEndEvent.NoAnswer => IsMute(request) ? CommandErrors.MuteNoAnswer : CommandErrors.NoAnswer,
            FrontEndEvent.Refused => Refused(request),
            _ => LinkDown(request),
        };
        var isPartToBlame = cause is FrontEndEvent.NoAnswer or FrontEndEvent.Refused or FrontEndEvent.LinkLost;
        if (isPartToBlame && frontEnd.Health.FailedPart is { } part)
            error = error with { Message = $"{part} {error.Message}" };
        inbox.Finish(request, cause == FrontEndEvent.Expired ? CommandStatus.Expired : CommandStatus.Failed, error);
    }

    private static bool IsMute(Request request) => request.Command.Aim.Kind == AimKind.Mute;

    private TimeSpan GiveUpTime(Request? due)
    {
        if (due is null)
            return Never;

        // While the link is up a command only waits behind other beams, and their retries bound that wait.
        if (frontEnd.Health.Status == LinkStatus.Up)
            return due.Expiry;
        return Earlier(due.Expiry, inbox.DueTime(due) + options.LinkPatience);
    }

    private string? WarningFor(in SteerCommand command, PreparedBeam latched, double? previousHz, BeamPlanner planner)
    {
        var beam = latched.Beam;
        if (beam.IsMuted && !planner.Tables.CanSwitchOff)
            return WarningCodes.OnlyTurnedDown;

        // Those who park often give no frequency. If the transmitter is on another, the beam points elsewhere.
        var isUntunedPark = command.Aim is { Kind: AimKind.Park, FrequencyHz: null };
        if (isUntunedPark && previousHz is { } inUseHz && inUseHz != beam.FrequencyHz)
            return WarningCodes.DesignFrequency;

        var usesPose = command.Aim.DependsOnPose || planner.Limits.KeepOut.Length > 0;
        if (usesPose && platform.IsStale(clock.Now))
            return WarningCodes.StalePose;
        if (BeamWarnings.Of(beam, latched.Report, planner.Tables) is { } code)
            return code;

        var awaitsBetterWords = planner.Tables.IsProvisional && !beam.IsMuted && beam.Given is null;
        return awaitsBetterWords && !beam.Shape.IsSearched ? WarningCodes.StillOptimising : null;
    }

    private CommandError Refused(Request request)
    {
        if (frontEnd.Health.LastRefusal is not { } reason)
            return IsMute(request) ? CommandErrors.MuteRefused : CommandErrors.Refused;

        var sequel = IsMute(request) ? " The array may still radiate. The mute stands, and is sent again." : "";
        return new(ErrorCodes.Refused, reason + sequel);
    }

    private CommandError LinkDown(Request request)
    {
        var sequel = IsMute(request) ? ", and may still radiate. The mute stands, and is sent once it answers" : "";
        return new(ErrorCodes.LinkDown, $"The front end cannot be reached{sequel}. {frontEnd.Health.Detail}");
    }
}

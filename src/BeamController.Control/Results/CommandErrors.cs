using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>The errors whose words never change, made once so that giving them allocates nothing.</summary>
internal static class CommandErrors
{
    public static readonly CommandError Retained = new(
        ErrorCodes.Retained,
        "A retained message would act again after every restart. Publish it without the retain flag."
    );

    public static readonly CommandError Expired = new(
        ErrorCodes.Expired,
        "The command expired before it could be applied. Check that the clocks agree."
    );

    public static readonly CommandError StaleTrack = new(
        ErrorCodes.Expired,
        "measuredAt is further from now than the tracking horizon. Check that the clocks agree."
    );

    public static readonly CommandError TooFarAhead = new(
        ErrorCodes.BadValue,
        "applyAt lies more than a week ahead. Check that the clocks agree."
    );

    public static readonly CommandError Cancelled = new(
        ErrorCodes.Cancelled,
        "The command was cancelled while it waited."
    );

    public static readonly CommandError NotWaiting = new(
        ErrorCodes.NotWaiting,
        "No timed command with this id is waiting. It may have been applied already."
    );

    public static readonly CommandError NoTrigger = new(
        ErrorCodes.CannotTrigger,
        "A triggered sweep needs one front end, with slots and a trigger input. Give dwellMs in place of trigger."
    );

    public static readonly CommandError CannotMute = new(
        ErrorCodes.CannotMute,
        "The profile has neither a gain control nor an off word, so the array cannot be muted."
    );

    public static readonly CommandError NoViews = new(
        ErrorCodes.UnknownView,
        "view is for a design that has stored sets for its scan angles. Remove it."
    );

    public static readonly CommandError BeyondDelayRange = new(
        ErrorCodes.BeyondDelayRange,
        "The delay lines are too short for this direction. Stay nearer to boresight."
    );

    public static readonly CommandError SetWithoutDirection = new(
        ErrorCodes.KeepOut,
        "This stored set does not say where it points, so it cannot be held against the keep-out sectors. "
            + "Give it thetaDeg and phiDeg."
    );

    public static readonly CommandError GivenWithoutDirection = new(
        ErrorCodes.KeepOut,
        "These weights or words do not say where they point, so they cannot be held against the keep-out sectors. "
            + "Add a direction, such as \"direction\": {\"thetaDeg\": 20, \"phiDeg\": 0}."
    );

    public static readonly CommandError NoPosition = new(
        ErrorCodes.NoPosition,
        "The array's position is not known. Set Platform:LatitudeDeg and LongitudeDeg, or publish a pose."
    );

    public static readonly CommandError AtTheArray = new(
        ErrorCodes.AtTheArray,
        "The target is where the array is, which gives no direction."
    );

    public static readonly CommandError NoAnswer = new(
        ErrorCodes.NoAnswer,
        "The front end did not confirm the beam. It gets the last confirmed beam back once it answers."
    );

    public static readonly CommandError Refused = new(
        ErrorCodes.Refused,
        "The front end refused the beam. Check that the array and the profile match its channels and word widths, "
            + "or a bridge's selects and room."
    );

    public static readonly CommandError MuteNoAnswer = new(
        ErrorCodes.NoAnswer,
        "The front end did not confirm the mute, and may still radiate. The mute stands, and is sent once it answers."
    );

    public static readonly CommandError MuteRefused = new(
        ErrorCodes.Refused,
        "The front end refused the mute, and may still radiate. The mute stands, and is sent again. "
            + "Check that the array and the profile match its channels and word widths."
    );

    public static readonly CommandError Silence = new(
        ErrorCodes.Silence,
        "The silence time-out passed while the command waited for the front end. Send it again."
    );

    public static readonly CommandError CarriedIntoSector = new(
        ErrorCodes.KeepOut,
        "The platform turned the beam into a keep-out sector while it was being sent."
    );

    public static readonly CommandError Interrupted = new(
        ErrorCodes.Interrupted,
        "The beam had to give way to a safety rule before the front end confirmed it. It may have been live briefly."
    );

    public static readonly CommandError Faulted = new(
        ErrorCodes.Stopping,
        "An exception has stopped the controller. The log, or the controller's Fault, holds it."
    );

    public static readonly CommandError Stopping = new(
        ErrorCodes.Stopping,
        "The controller stopped before the front end confirmed the beam."
    );

    public static CommandError NoRoomForSequence(SweepSequence sequence, DeviceReport device)
    {
        var beams = Math.Max(0, device.Slots - SlotPlan.ReservedBeams);
        return new(
            ErrorCodes.CannotTrigger,
            Invariant($"The sweep has {sequence.Steps.Count} points with {sequence.BeamCount} different beams, ")
                + Invariant($"but the front end has room for {device.SequenceSteps} with {beams}. ")
                + "Shorten the sweep, or give the firmware more memory."
        );
    }
}

using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// What a controller knew at one moment. The beam that it describes is the last that the front end confirmed.
/// </summary>
public sealed record ControllerState
{
    // No result carries this warning, since a command into a sector is rejected.
    private const string InKeepOutWarning = "in-keep-out";

    internal ControllerState(BeamPlanner planner) => Planner = planner;

    /// <summary>Gets what the array does, as far as the front end has confirmed it.</summary>
    public BeamMode Mode => Activity.Mode;

    /// <summary>
    /// Gets what the array is wanted to do. It differs while that is blocked, or has not been confirmed.
    /// </summary>
    public BeamMode WantedMode => Activity.WantedMode;

    /// <summary>
    /// Gets whether the front end confirms beams. If not, all that is said of the beam is only what was sent.
    /// </summary>
    public bool FrontEndConfirms { get; internal init; }

    /// <summary>Gets fixed words for where the array is not as it should be, such as "only-turned-down".</summary>
    public IReadOnlyList<string> Warnings => [.. ListWarnings()];

    /// <summary>
    /// Gets whether the front end is known to have the beam. It is false from the first time-out or reset.
    /// </summary>
    public bool IsLive { get; internal init; }

    /// <summary>Gets the id of the command that the beam came from, if it had one.</summary>
    public string? CommandId => Beam?.Id.ToId();

    /// <summary>
    /// Gets where the beam points in the array's frame. It is null with no beam, and for a muted array.
    /// </summary>
    public Direction? Direction => Beam?.Beam.Direction;

    /// <summary>
    /// Gets where the beam points in the world at the present pose or, with no direction, where boresight does.
    /// </summary>
    public Bearing Bearing { get; internal init; }

    /// <summary>Gets the frequency that the beam was formed for, or null with no beam.</summary>
    public double? FrequencyHz => Beam?.Beam.FrequencyHz;

    /// <summary>Gets the stored set that the beam is, if it is one.</summary>
    public StoredBeam? Stored => Beam?.Beam.Set?.Beam;

    /// <summary>
    /// Gets the depth that the words reach at each of the beam's nulls, at the pose that they were made for.
    /// </summary>
    public IReadOnlyList<double> NullDepthsDb => Beam is null ? [] : Shape.ListDepthsDb();

    /// <summary>Gets the error code of what keeps the beam from its aim, such as "keep-out", or else null.</summary>
    public string? BlockedBy => Activity.BlockedBy;

    /// <summary>Gets how many timed commands wait for their time.</summary>
    public int TimedWaiting => Activity.TimedWaiting;

    /// <summary>Gets whether the silence time-out has passed since the last command.</summary>
    public bool IsTrackerSilent => Activity.IsTrackerSilent;

    /// <summary>Gets whether the platform's pose is overdue, so that world directions go by an old one.</summary>
    public bool IsPoseStale => Pose.IsStale;

    /// <summary>Gets the state of the connection to the front end.</summary>
    public LinkHealth Link { get; internal init; }

    internal ConfirmedBeam? Beam { get; init; }

    internal ShapeReport Shape { get; init; }

    /// <summary>Gets whether the beam lies in a keep-out sector at the present pose.</summary>
    internal bool IsInSector { get; init; }

    /// <summary>
    /// Gets the tables that the confirmed words came from. They are the planner's, except after a reload.
    /// </summary>
    internal SteeringTables? TablesOfWords { get; init; }

    internal PartReports Parts { get; init; } = new([]);

    internal Activity Activity { get; init; }

    internal PoseState Pose { get; init; }

    /// <summary>Gets the array's axes in east, north and up, at the present pose.</summary>
    internal Rotation ArrayAxes { get; init; }

    internal BeamPlanner Planner { get; }

    /// <summary>Returns whether the states are the same but for the count of frames, which every ping raises.</summary>
    internal bool SaysTheSameAs(ControllerState? other)
    {
        if (other is null)
            return false;

        var otherLink = other.Link with { FramesSent = Link.FramesSent };
        return this == other with { Link = otherLink };
    }

    private IEnumerable<string> ListWarnings()
    {
        if (Beam is null)
            yield return WarningCodes.WordsUnknown;
        if (Beam is { Beam.IsMuted: true } && TablesOfWords is { CanSwitchOff: false })
            yield return WarningCodes.OnlyTurnedDown;
        if (IsInSector)
            yield return InKeepOutWarning;
        if (IsPoseStale)
            yield return WarningCodes.StalePose;
        if (Beam is { } confirmed && BeamWarnings.DropsNull(confirmed.Beam, Shape))
            yield return WarningCodes.NullDropped;
        if (Planner.Tables.IsProvisional)
            yield return WarningCodes.StillOptimising;
    }
}

using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// A command for an <see cref="ArrayController"/>. Make one with a way of pointing, and add the optional parts with
/// <c>with</c>: <c>BeamCommand.AtAngle(30) with { FrequencyHz = 27.5e9 }</c>.
/// </summary>
/// <remarks>
/// It means what the JSON command with the same fields means, and is checked by the same rules when it is submitted: a
/// bad value gives a rejected result, not an exception.
/// </remarks>
public sealed record BeamCommand
{
    private readonly BeamNull[] _nulls = [];

    private BeamCommand(Field? marker, params (Field Field, double Number)[] numbers)
    {
        Marker = marker;
        Numbers = numbers;
    }

    /// <summary>Gets the command that goes to the park direction.</summary>
    public static BeamCommand Park { get; } = new(Field.Park);

    /// <summary>Gets the command that switches every channel off, or else turns it down as far as it goes.</summary>
    public static BeamCommand Mute { get; } = new(Field.Mute);

    /// <summary>Gets the command that mutes, and withdraws every timed command, since one would end the mute.</summary>
    public static BeamCommand MuteAndCancelAll { get; } = new(Field.Mute) { AlsoCancelsAll = true };

    /// <summary>Gets the command that withdraws every timed command that is waiting.</summary>
    public static BeamCommand CancelAll { get; } = new(Field.CancelAll);

    /// <summary>Gets a name of up to 128 bytes, which the result and the state repeat.</summary>
    public string? Id { get; init; }

    /// <summary>Gets the frequency to steer at. The default is the design's.</summary>
    public double? FrequencyHz { get; init; }

    /// <summary>
    /// Gets the field of view in which a minimax design looks a direction up. The default is its first.
    /// </summary>
    public string? View { get; init; }

    /// <summary>Gets up to 8 nulls, for a direction, a track or a sweep. The list is copied.</summary>
    public IReadOnlyList<BeamNull> Nulls
    {
        get => _nulls;
        init => _nulls = TakeNulls(value);
    }

    /// <summary>Gets the taper: "uniform", or one that the design names. The default is the design's own.</summary>
    public string? Taper { get; init; }

    /// <summary>
    /// Gets the axis across which the beam is a monopulse difference beam. The default is the sum beam.
    /// </summary>
    public DifferenceAxis? Difference { get; init; }

    /// <summary>
    /// Gets where the user's own weights or words point, as a still direction in the array's frame. Without it they are
    /// rejected while there are keep-out sectors.
    /// </summary>
    public BeamCommand? Direction { get; init; }

    /// <summary>Gets the time at which the beam is to go live. The default is at once.</summary>
    public DateTimeOffset? ApplyAt { get; init; }

    /// <summary>Gets the time after which the command's first beam must not be sent.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    /// <summary>
    /// Gets the time at which a moving direction or target was measured. The default is when it is applied.
    /// </summary>
    public DateTimeOffset? MeasuredAt { get; init; }

    /// <summary>Gets the way of pointing, if that is a field which holds no number.</summary>
    internal Field? Marker { get; }

    internal (Field Field, double Number)[] Numbers { get; }

    /// <summary>Gets whether a sweep moves on at the front end's trigger, and not after a dwell.</summary>
    internal bool IsTriggered { get; private init; }

    /// <summary>Gets the name of the stored set, or the id of the command to cancel.</summary>
    internal string? Name { get; private init; }

    /// <summary>Gets the lists of the user's own weights or words.</summary>
    internal (Field Field, double[] Numbers)[] Lists { get; private init; } = [];

    internal BeamCommand[] Points { get; private init; } = [];

    internal bool AlsoCancelsAll { get; private init; }

    internal bool Loops { get; private init; }

    /// <summary>Points at an angle from boresight in the x-z plane, positive toward +x.</summary>
    /// <param name="rateDegPerS">Makes a track, which the controller follows between commands.</param>
    public static BeamCommand AtAngle(double angleDeg, double rateDegPerS = 0) =>
        new(null, (Field.AngleDeg, angleDeg), (Field.AngleRateDegPerS, rateDegPerS));

    /// <summary>Points at theta from +z and phi from +x toward +y. Rates make a track.</summary>
    public static BeamCommand AtThetaPhi(
        double thetaDeg,
        double phiDeg,
        double thetaRateDegPerS = 0,
        double phiRateDegPerS = 0
    ) =>
        new(
            null,
            (Field.ThetaDeg, thetaDeg),
            (Field.PhiDeg, phiDeg),
            (Field.ThetaRateDegPerS, thetaRateDegPerS),
            (Field.PhiRateDegPerS, phiRateDegPerS)
        );

    /// <summary>Points at the direction cosines along x and y.</summary>
    public static BeamCommand AtUV(double u, double v) => new(null, (Field.U, u), (Field.V, v));

    /// <summary>
    /// Points at an azimuth, clockwise from true north, and an elevation above the horizon. The beam stays there as the
    /// platform moves. Rates make a track.
    /// </summary>
    public static BeamCommand AtBearing(
        double azimuthDeg,
        double elevationDeg,
        double azimuthRateDegPerS = 0,
        double elevationRateDegPerS = 0
    ) =>
        new(
            null,
            (Field.AzimuthDeg, azimuthDeg),
            (Field.ElevationDeg, elevationDeg),
            (Field.AzimuthRateDegPerS, azimuthRateDegPerS),
            (Field.ElevationRateDegPerS, elevationRateDegPerS)
        );

    /// <summary>Points at a place, as seen from the platform's position.</summary>
    /// <param name="velocityMPerS">East, north and up as x, y and z, at the target. It makes a track.</param>
    public static BeamCommand AtTarget(Geodetic place, Vector3D velocityMPerS = default) =>
        new(
            Field.Target,
            (Field.LatitudeDeg, place.LatitudeDeg),
            (Field.LongitudeDeg, place.LongitudeDeg),
            (Field.AltitudeM, place.AltitudeM),
            (Field.EastMPerS, velocityMPerS.X),
            (Field.NorthMPerS, velocityMPerS.Y),
            (Field.UpMPerS, velocityMPerS.Z)
        );

    /// <summary>Takes the design's stored set of this name, at the command's frequency.</summary>
    public static BeamCommand Stored(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(Field.Beam) { Name = name };
    }

    /// <summary>Takes the user's own weights, which are calibrated and rounded to the nearest words.</summary>
    /// <param name="phasesDeg">A phase for each port. A positive one is a lead.</param>
    /// <param name="amplitudes">
    /// A linear amplitude for each port, on any scale. The default is the design's taper.
    /// </param>
    public static BeamCommand WithWeights(IEnumerable<double> phasesDeg, IEnumerable<double>? amplitudes = null) =>
        new(Field.Weights) { Lists = TakeLists((Field.PhasesDeg, phasesDeg), (Field.Amplitudes, amplitudes)) };

    /// <summary>Takes the user's own words, which go out as they are.</summary>
    /// <param name="phaseWords">A word for each of the front end's channels, in their order.</param>
    /// <param name="gainWords">The same for the gain control. The default is the words of the design's taper.</param>
    public static BeamCommand WithWords(IEnumerable<ushort> phaseWords, IEnumerable<ushort>? gainWords = null) =>
        new(Field.PhaseWords)
        {
            Lists = TakeLists(
                (Field.PhaseWords, phaseWords.Select(word => (double)word)),
                (Field.GainWords, gainWords?.Select(word => (double)word))
            ),
        };

    /// <summary>Forms beams in turn, until the last or the next command.</summary>
    /// <param name="points">Up to 4096 still directions or stored sets. Each may have a frequency and a view.</param>
    /// <param name="dwell">How long each beam stays, from its latch.</param>
    /// <param name="loop">Whether the first point follows the last.</param>
    public static BeamCommand Sweep(IEnumerable<BeamCommand> points, TimeSpan dwell, bool loop = false) =>
        new(Field.Sweep, (Field.DwellMs, dwell.TotalMilliseconds)) { Points = TakePoints(points), Loops = loop };

    /// <summary>
    /// Has the front end form beams in turn, one more at each pulse on its trigger input. The result tells that it has
    /// the first beam, and waits for pulses.
    /// </summary>
    /// <param name="points">Up to 4096 stored sets or directions that are fixed to the array.</param>
    /// <param name="loop">Whether the first point follows the last.</param>
    public static BeamCommand TriggeredSweep(IEnumerable<BeamCommand> points, bool loop = false) =>
        new(Field.Sweep)
        {
            Points = TakePoints(points),
            Loops = loop,
            IsTriggered = true,
        };

    /// <summary>
    /// Withdraws the waiting timed command that has this id. One whose id was a JSON number needs a JSON cancel.
    /// </summary>
    public static BeamCommand Cancel(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        return new(Field.Cancel) { Name = id };
    }

    /// <summary>Returns whether both commands ask for the same.</summary>
    public bool Equals(BeamCommand? other)
    {
        if (other is null)
            return false;

        var pointsAlike = Marker == other.Marker && Name == other.Name && Numbers.SequenceEqual(other.Numbers);
        var sweepsAlike =
            Loops == other.Loops && IsTriggered == other.IsTriggered && Points.SequenceEqual(other.Points);
        var timesAlike = ApplyAt == other.ApplyAt && ExpiresAt == other.ExpiresAt && MeasuredAt == other.MeasuredAt;
        var namesAlike = Id == other.Id && View == other.View;
        var restAlike = namesAlike && FrequencyHz == other.FrequencyHz && AlsoCancelsAll == other.AlsoCancelsAll;
        var beamsAlike = pointsAlike && HasShapeOf(other);
        return beamsAlike && sweepsAlike && timesAlike && restAlike;
    }

    /// <summary>Returns the command's fields for a log, under their names in JSON.</summary>
    public override string ToString() => TypedCommands.Describe(this);

    public override int GetHashCode() => HashCode.Combine(Marker, Name, Id, Numbers.FirstOrDefault());

    private bool HasShapeOf(BeamCommand other)
    {
        var listsAlike =
            Lists.Length == other.Lists.Length
            && Lists.Zip(other.Lists).All(pair => pair.First.Numbers.SequenceEqual(pair.Second.Numbers));
        var shapesAlike = Taper == other.Taper && Difference == other.Difference && Nulls.SequenceEqual(other.Nulls);
        return listsAlike && shapesAlike && Direction == other.Direction;
    }

    private static BeamNull[] TakeNulls(IReadOnlyList<BeamNull> nulls)
    {
        if (nulls.Any(spot => spot?.Direction is null))
            throw new ArgumentException("One of the nulls has no direction.", nameof(nulls));
        return [.. nulls];
    }

    private static (Field, double[])[] TakeLists(params (Field Field, IEnumerable<double>? Numbers)[] lists) =>
        [
            .. lists
                .Where(list => list.Numbers is not null)
                .Select(list => (list.Field, list.Numbers!.Take(ArrayLayout.MaxElements + 1).ToArray())),
        ];

    private static BeamCommand[] TakePoints(IEnumerable<BeamCommand> points)
    {
        // One point past the limit is enough to reject the command, so an endless sequence ends too.
        BeamCommand[] taken = [.. points.Take(SweepParser.MostPoints + 1)];
        if (Array.Exists(taken, point => point is null))
            throw new ArgumentException("A point of the sweep is null.", nameof(points));
        return taken;
    }
}

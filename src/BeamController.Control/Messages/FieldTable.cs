using static BeamController.Control.FieldPlaces;
using static BeamController.Control.FieldReaders;

namespace BeamController.Control;

/// <summary>
/// Says of every field where it may stand, how it is read, and within which limits a number must lie.
/// </summary>
internal static class FieldTable
{
    private const FieldPlaces AnyBeam = Command | SweepPoint;
    private const FieldPlaces Coordinate = Command | SweepPoint | Raster | Null;
    private const FieldPlaces ArrayCoordinate = Coordinate | FieldPlaces.Direction;
    private const FieldPlaces Position = Target | FieldPlaces.Pose;

    // No target moves this fast, in degrees or metres a second. The limit keeps every product with a time finite.
    private const double FastestRate = 1e6;

    // An angle that wraps may be given past a full turn, as a rotator with overlap gives it.
    private const double TwoTurnsDeg = 720;

    // A place may lie anywhere from under the deepest mine to beyond the planets.
    private const double DeepestM = -1e5;
    private const double FarthestM = 1e13;

    // No line takes beams more quickly than this.
    private const double ShortestDwellMs = 0.1;

    // A phase of this many degrees still holds its fraction of a turn well.
    private const double LargestInList = 1e9;

    private static readonly FieldDefinition[] Rows =
    [
        new(Field.Id, Command, ReadId),
        new(Field.AngleDeg, ArrayCoordinate, ReadNumber, -180, 180),
        new(Field.ThetaDeg, ArrayCoordinate, ReadNumber, -180, 180),
        new(Field.PhiDeg, ArrayCoordinate, ReadNumber, -TwoTurnsDeg, TwoTurnsDeg),
        new(Field.U, ArrayCoordinate, ReadNumber),
        new(Field.V, ArrayCoordinate, ReadNumber),
        new(Field.AzimuthDeg, Coordinate, ReadNumber, -TwoTurnsDeg, TwoTurnsDeg),
        new(Field.ElevationDeg, Coordinate, ReadNumber, -90, 90),
        new(Field.Target, AnyBeam | Null, ReadTarget),
        new(Field.Beam, AnyBeam, ReadBeamName),
        new(Field.Sweep, Command, SweepParser.Read),
        new(Field.Park, Command, ReadTrue),
        new(Field.Mute, Command, ReadMute),
        new(Field.Cancel, Command, ReadCancelledId),
        new(Field.CancelAll, Command, ReadTrue),
        new(Field.View, AnyBeam, ReadView),
        new(Field.FrequencyHz, AnyBeam, ReadNumber),
        new(Field.ApplyAt, Command, ReadApplyAt),
        new(Field.ExpiresAt, Command, ReadExpiresAt),
        new(Field.AngleRateDegPerS, Command, ReadNumber, -FastestRate, FastestRate),
        new(Field.ThetaRateDegPerS, Command, ReadNumber, -FastestRate, FastestRate),
        new(Field.PhiRateDegPerS, Command, ReadNumber, -FastestRate, FastestRate),
        new(Field.AzimuthRateDegPerS, Command, ReadNumber, -FastestRate, FastestRate),
        new(Field.ElevationRateDegPerS, Command, ReadNumber, -FastestRate, FastestRate),
        new(Field.Velocity, Command, ReadVelocity),
        new(Field.MeasuredAt, Command | FieldPlaces.Pose, ReadMeasuredAt),
        new(Field.LatitudeDeg, Position, ReadNumber, -90, 90),
        new(Field.LongitudeDeg, Position, ReadNumber, -360, 360),
        new(Field.AltitudeM, Position, ReadNumber, DeepestM, FarthestM),
        new(Field.HeadingDeg, FieldPlaces.Pose, ReadNumber, -TwoTurnsDeg, TwoTurnsDeg),
        new(Field.PitchDeg, FieldPlaces.Pose, ReadNumber, -180, 180),
        new(Field.RollDeg, FieldPlaces.Pose, ReadNumber, -180, 180),
        new(Field.EastMPerS, Velocity, ReadNumber, -FastestRate, FastestRate),
        new(Field.NorthMPerS, Velocity, ReadNumber, -FastestRate, FastestRate),
        new(Field.UpMPerS, Velocity, ReadNumber, -FastestRate, FastestRate),
        new(Field.Points, Sweep, SweepParser.ReadPoints),
        new(Field.Raster, Sweep, RasterParser.Read),
        new(Field.DwellMs, Sweep, ReadNumber, ShortestDwellMs, TimeSpan.MillisecondsPerDay),
        new(Field.Loop, Sweep, ReadBoolean),
        new(Field.Trigger, Sweep, ReadTrue),
        new(Field.Nulls, Command, ShapeParser.ReadNulls),
        new(Field.WidthDeg, Null, ReadNumber, 0, 90),
        new(Field.Optional, Null, ReadBoolean),
        new(Field.Taper, Command, ReadTaperName),
        new(Field.Difference, Command, ShapeParser.ReadDifference),
        new(Field.Weights, Command, GivenBeamParser.ReadWeights),
        new(Field.Amplitudes, Weights, GivenBeamParser.ReadList, 0, LargestInList),
        new(Field.PhasesDeg, Weights, GivenBeamParser.ReadList, -LargestInList, LargestInList),
        new(Field.PhaseWords, Command, GivenBeamParser.ReadList, 0, ushort.MaxValue),
        new(Field.GainWords, Command, GivenBeamParser.ReadList, 0, ushort.MaxValue),
        new(Field.Direction, Command, GivenBeamParser.ReadDirection),
    ];

    private static readonly FieldDefinition[] ByField =
    [
        .. Enum.GetValues<Field>().Select(field => Rows.Single(row => row.Field == field)),
    ];

    public static FieldSet OfCommand { get; } = In(Command);

    public static FieldSet OfPose { get; } = In(FieldPlaces.Pose);

    public static FieldSet OfTarget { get; } = In(Target);

    public static FieldSet OfVelocity { get; } = In(Velocity);

    public static FieldSet OfSweep { get; } = In(Sweep);

    public static FieldSet OfSweepPoint { get; } = In(SweepPoint);

    public static FieldSet OfRaster { get; } = In(Raster);

    public static FieldSet OfNull { get; } = In(Null);

    public static FieldSet OfWeights { get; } = In(Weights);

    public static FieldSet OfDirection { get; } = In(FieldPlaces.Direction);

    public static FieldDefinition Row(Field field) => ByField[(int)field];

    /// <summary>Returns the field's name as it is written in JSON.</summary>
    public static string Name(this Field field) => Row(field).Name;

    private static FieldSet In(FieldPlaces place) =>
        FieldSet.Of([.. Rows.Where(row => row.Places.HasFlag(place)).Select(row => row.Field)]);
}

using BeamController.Arrays;
using static BeamController.Control.FieldSet;

namespace BeamController.Control;

/// <summary>Says which fields make a way of pointing, what may go with each, and the aim that they give.</summary>
internal static class PointingRules
{
    public const string NotOneWay =
        "Give exactly one way of pointing: angleDeg; thetaDeg with phiDeg; u with v; azimuthDeg with elevationDeg; "
        + "target; beam; sweep; weights; phaseWords; park; or mute.";

    // Direction cosines printed to six places can land this far outside the unit circle.
    private const double UnitCircleSlack = 2e-6;

    private static readonly FieldSet Times = Of(Field.ApplyAt, Field.ExpiresAt);
    private static readonly FieldSet WithAnyBeam = Times.With(Field.FrequencyHz);
    private static readonly FieldSet Shapes = Of(Field.Nulls, Field.Taper, Field.Difference);
    private static readonly FieldSet WithAnyDirection = WithAnyBeam | Shapes | Of(Field.View, Field.MeasuredAt);
    private static readonly FieldSet WithGivenBeam = WithAnyBeam.With(Field.Direction);
    private static readonly FieldSet PolarRates = Of(Field.ThetaRateDegPerS, Field.PhiRateDegPerS);
    private static readonly FieldSet BearingRates = Of(Field.AzimuthRateDegPerS, Field.ElevationRateDegPerS);

    private static readonly WayOfPointing[] Ways =
    [
        new(Of(Field.AngleDeg), WithAnyDirection.With(Field.AngleRateDegPerS), AimByAngle),
        new(Of(Field.ThetaDeg, Field.PhiDeg), WithAnyDirection | PolarRates, AimByThetaAndPhi),
        new(Of(Field.U, Field.V), WithAnyDirection, AimByCosines),
        new(Of(Field.AzimuthDeg, Field.ElevationDeg), WithAnyDirection | BearingRates, AimByBearing),
        new(Of(Field.Target), WithAnyDirection.With(Field.Velocity), AimAtTarget),
        new(Of(Field.Beam), WithAnyBeam, (ref draft) => draft.Command.Aim.Kind = AimKind.Stored),
        new(Of(Field.Sweep), WithAnyBeam.With(Field.View) | Shapes, ShareWithSweepPoints),
        new(Of(Field.Weights), WithGivenBeam, (ref draft) => draft.Command.Aim.Kind = AimKind.Given),
        new(Of(Field.PhaseWords), WithGivenBeam.With(Field.GainWords), (ref draft) =>
            draft.Command.Aim.Kind = AimKind.Given
        ),
        new(Of(Field.Park), WithAnyBeam, (ref draft) => draft.Command.Aim.Kind = AimKind.Park),
        new(Of(Field.Mute), Times, (ref draft) => draft.Command.Aim.Kind = AimKind.Mute),
        new(Of(Field.Mute, Field.CancelAll), Times, MuteAndCancelAll),
        new(Of(Field.Cancel), Companions: default, (ref draft) => draft.Command.Cancels = true),
        new(Of(Field.CancelAll), Companions: default, (ref draft) => draft.Command.Cancels = true),
    ];

    private static readonly FieldSet OfAllWays = Ways.Aggregate(default(FieldSet), (all, way) => all | way.Fields);
    private static readonly FieldSet AllCompanions = FieldTable.OfCommand.Except(OfAllWays.With(Field.Id));

    /// <summary>
    /// Checks the draft's fields together, and works out its command. A draft with a fault is left alone.
    /// </summary>
    /// <param name="notOneWay">What to say if the fields are not exactly one way of pointing.</param>
    public static void Complete(ref CommandDraft draft, string notOneWay = NotOneWay)
    {
        if (draft.Error is not null)
            return;

        draft.CheckRanges();
        if (draft.Command.ExpiresAt <= draft.Command.ApplyAt)
            draft.Fail(ErrorCodes.BadValue, "expiresAt must lie after applyAt.");
        if (WayOf(draft.Present) is not { } way)
        {
            draft.Fail(ErrorCodes.BadPointing, notOneWay);
            return;
        }

        var misplaced = (draft.Present & AllCompanions).Except(way.Companions);
        if (!misplaced.IsEmpty)
        {
            var message = $"{misplaced.Names()[0]} does not go with {way.Fields.Names()[0]}. Remove it.";
            draft.Fail(ErrorCodes.BadPointing, message);
        }

        draft.Command.Aim.FrequencyHz = draft.Optional(Field.FrequencyHz);
        way.Complete(ref draft);
    }

    private static WayOfPointing? WayOf(FieldSet present)
    {
        foreach (var way in Ways)
        {
            if ((present & OfAllWays) == way.Fields)
                return way;
        }

        return null;
    }

    private static void MuteAndCancelAll(ref CommandDraft draft)
    {
        draft.Command.Aim.Kind = AimKind.Mute;
        draft.Command.AlsoCancelsAll = true;
    }

    private static void AimByAngle(ref CommandDraft draft)
    {
        var angles = new PolarMotion(draft[Field.AngleDeg], PhiDeg: 0, draft[Field.AngleRateDegPerS], PhiDegPerS: 0);
        draft.Command.Aim.PointAlong(AimKind.Array, angles);
    }

    private static void AimByThetaAndPhi(ref CommandDraft draft)
    {
        var angles = new PolarMotion(
            draft[Field.ThetaDeg],
            draft[Field.PhiDeg],
            draft[Field.ThetaRateDegPerS],
            draft[Field.PhiRateDegPerS]
        );
        draft.Command.Aim.PointAlong(AimKind.Array, angles);
    }

    // Theta runs down from the zenith and phi anticlockwise from east, so both run against a bearing's angles.
    private static void AimByBearing(ref CommandDraft draft)
    {
        var angles = new PolarMotion(
            90 - draft[Field.ElevationDeg],
            90 - draft[Field.AzimuthDeg],
            -draft[Field.ElevationRateDegPerS],
            -draft[Field.AzimuthRateDegPerS]
        );
        draft.Command.Aim.PointAlong(AimKind.Bearing, angles);
    }

    private static void AimByCosines(ref CommandDraft draft)
    {
        var u = draft[Field.U];
        var v = draft[Field.V];
        if (double.Hypot(u, v) > 1 + UnitCircleSlack)
            draft.Fail(ErrorCodes.BadValue, "u and v are no direction: the sum of their squares must not exceed 1.");

        draft.Command.Aim.Kind = AimKind.Array;
        draft.Command.Aim.Vector = Direction.FromUV(u, v).Unit;
    }

    private static void AimAtTarget(ref CommandDraft draft)
    {
        var place = new Geodetic(draft[Field.LatitudeDeg], draft[Field.LongitudeDeg], draft[Field.AltitudeM]);
        var localVelocity = new Vector3D(draft[Field.EastMPerS], draft[Field.NorthMPerS], draft[Field.UpMPerS]);
        draft.Command.Aim.Kind = AimKind.Target;
        draft.Command.Aim.Vector = place.EarthCentredM;
        draft.Command.Aim.VelocityMPerS = place.LocalAxes.Outward(localVelocity);
    }

    /// <summary>Gives the command's shape to the points, and its frequency and view to those that have none.</summary>
    private static void ShareWithSweepPoints(ref CommandDraft draft)
    {
        ref readonly var shape = ref draft.Command.Aim.Shape;
        if (draft.Command.Sweep!.IsTriggered && shape.HasWorldFixedNull)
            draft.Fail(ErrorCodes.BadPointing, "A triggered sweep takes only nulls in the array's own angles.");

        foreach (ref var point in draft.Command.Sweep.Points.AsSpan())
        {
            if (!shape.IsPlain && !point.IsDirection)
                draft.Fail(ErrorCodes.BadPointing, "nulls, taper and difference do not go with a sweep's stored sets.");
            point.Shape = shape;
            point.FrequencyHz ??= draft.Command.Aim.FrequencyHz;
            if (point.View.IsEmpty && point.IsDirection)
                point.View = draft.Command.Aim.View;
        }
    }
}

using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// Turns an aim into a beam, for the service and for offline use alike. Every limit is enforced here. Each Plan method
/// returns null if the aim is within the limits, and only then is its beam of any use.
/// </summary>
/// <param name="catalogue">The catalogue of these tables, if another planner has made it already.</param>
internal sealed class BeamPlanner(SteeringTables tables, SteeringLimits limits, BeamCatalogue? catalogue = null)
{
    // A direction on the horizon or on the scan limit is allowed, whichever way its cosine was rounded.
    private const double CosineSlack = 1e-12;

    private static readonly HashSet<string> OutOfReachCodes =
    [
        ErrorCodes.BehindArray,
        ErrorCodes.PastScanLimit,
        ErrorCodes.BeyondDelayRange,
        ErrorCodes.NoSetInDirection,
        ErrorCodes.AtTheArray,
    ];

    private readonly BeamCatalogue _catalogue = catalogue ?? new(tables.Sets, tables.Design.Layout);
    private readonly ShapePlanner _shapes = new(tables);
    private readonly FrequencyBand _hardwareBand = tables.Model.Band ?? new FrequencyBand(0, double.MaxValue);
    private readonly double _leastCosine = double.CosPi((limits.MaxScanDeg ?? 180) / 180) - CosineSlack;

    public SteeringTables Tables => tables;

    public SteeringLimits Limits => limits;

    public string ArrayName { get; init; } = "";

    public int MaxCommandBytes { get; } = CommandParser.MaxBytesFor(tables);

    public FrequencyBand Band { get; } = limits.BandFor(tables);

    /// <summary>Gets how far a stored set may lie from a direction, or null if directions get pencil beams.</summary>
    public double? DirectionToleranceDeg { get; } = ToleranceOf(tables, limits);

    /// <summary>
    /// Returns whether an aim that was refused with this error may be allowed at another time or pose.
    /// </summary>
    public static bool MayPass(CommandError error, in Aim aim)
    {
        if (error.Code is ErrorCodes.KeepOut or ErrorCodes.NullInMainLobe)
            return true;

        var movesAcrossArray = aim.IsWorldFixed || aim.IsMoving;
        return movesAcrossArray && OutOfReachCodes.Contains(error.Code);
    }

    /// <summary>Returns a planner with these tables and limits, but with the keep-out sectors of another.</summary>
    public BeamPlanner WithSectorsOf(BeamPlanner other) =>
        new(tables, limits with { KeepOut = other.Limits.KeepOut }, _catalogue) { ArrayName = ArrayName };

    /// <summary>Returns a planner with these limits, and other tables for the same array and hardware.</summary>
    public BeamPlanner WithTables(SteeringTables other) => new(other, limits) { ArrayName = ArrayName };

    /// <summary>Plans a command's first beam. A sweep starts at its first point that is allowed now.</summary>
    /// <param name="point">The index of that point.</param>
    public CommandError? Plan(in SteerCommand command, in Situation situation, out Beam beam, out int point)
    {
        if (command.Sweep is { } sweep)
            return PlanSweep(sweep, situation, out beam, out point);

        point = 0;
        return Plan(command.Aim, situation, out beam);
    }

    public CommandError? Plan(in Aim aim, in Situation situation, out Beam beam) =>
        Plan(aim, situation, Wording.Full, out beam);

    /// <summary>Plans a beam of the controller's own accord, without allocating.</summary>
    /// <returns>The error's code, or null if the aim is within the limits.</returns>
    public string? Probe(in Aim aim, in Situation situation, out Beam beam) =>
        Plan(aim, situation, Wording.CodeOnly, out beam)?.Code;

    /// <summary>
    /// Holds a beam against the sectors. One that was allowed may have been carried into one by the platform.
    /// </summary>
    public CommandError? CheckKeepOut(in Beam beam, in Situation situation) =>
        CheckKeepOut(beam, situation, Wording.Full);

    public bool IsKeptOut(in Beam beam, in Situation situation) =>
        CheckKeepOut(beam, situation, Wording.CodeOnly) is not null;

    /// <summary>
    /// Returns where an aim lies in the array's frame, allowed or not, or null if it gives no direction.
    /// </summary>
    public Direction? DirectionOf(in Aim aim, in Situation situation)
    {
        if (aim.Kind == AimKind.Park)
            return DirectionOf(limits.Park.AtFrequencyOf(aim), situation);
        if (aim.Kind == AimKind.Stored)
            return _catalogue.DirectionOf(aim.BeamName, aim.FrequencyHz ?? tables.Design.FrequencyHz);

        var isLocated = Locate(aim, situation, out var direction) is null;
        return isLocated ? direction : null;
    }

    /// <summary>
    /// Returns a beam of other tables as these form it, or null if they cannot. The limits on commands do not count,
    /// since a beam that is live may stay.
    /// </summary>
    public Beam? FormAgain(in Beam beam)
    {
        if (beam.IsMuted)
            return tables.CanMute ? beam : null;
        if (beam.Set is { } old)
            return SetNamed(ShortText.From(old.Beam.Name), beam.FrequencyHz) is { } set ? Beam.Stored(set) : null;

        var hardwareCovers = _hardwareBand.Contains(beam.FrequencyHz);
        if (!hardwareCovers)
            return null;
        if (beam.Given is { } given)
            return tables.Shaper.Given.FindMisfit(given) is null ? beam : null;

        var direction = beam.Direction!.Value;
        var shape = beam.Shape == default ? beam.Shape : _shapes.FormAgain(beam.Shape, direction, beam.FrequencyHz);
        return shape is { } formed && CanReach(direction, beam.FrequencyHz, formed)
            ? beam with
            {
                Shape = formed,
            }
            : null;
    }

    /// <summary>
    /// Returns a beam that waits for its blocked aim, with that aim's nulls where the pose now puts them.
    /// </summary>
    public Beam WithNullsOf(in Aim? blocked, in Beam held, in Situation situation)
    {
        if (held.Shape.Nulls.Count == 0 || blocked is not { Shape.HasWorldFixedNull: true } aim)
            return held;

        aim.Shape.MayDropNulls = true;
        var error = _shapes.Plan(
            aim.Shape,
            held.Direction!.Value,
            held.FrequencyHz,
            situation,
            Wording.CodeOnly,
            out var shape
        );
        return error is null ? held with { Shape = shape } : held;
    }

    /// <summary>Returns how far a track is carried on at this time, which is no further than the horizon.</summary>
    public double SecondsAlong(in Aim aim, DateTimeOffset time)
    {
        if (aim.MeasuredAt is not { } measuredAt)
            return 0;

        var age = time - measuredAt;
        var horizonS = limits.TrackHorizon.TotalSeconds;
        return Math.Clamp(age.TotalSeconds, -horizonS, horizonS);
    }

    private static double? ToleranceOf(SteeringTables tables, SteeringLimits limits)
    {
        if (tables.Sets.Count == 0)
            return null;
        return limits.DirectionToleranceDeg ?? tables.Design.DirectionToleranceDeg;
    }

    private CommandError? Plan(in Aim aim, in Situation situation, Wording wording, out Beam beam)
    {
        var frequencyHz = aim.FrequencyHz ?? tables.Design.FrequencyHz;
        switch (aim.Kind)
        {
            case AimKind.Mute:
                beam = Beam.Muted(frequencyHz);
                return tables.CanMute ? null : CommandErrors.CannotMute;
            case AimKind.Park:
                return Plan(limits.Park.AtFrequencyOf(aim), situation, wording, out beam);
            case AimKind.Stored:
                return PlanNamedSet(aim, frequencyHz, situation, wording, out beam);
            case AimKind.Given:
                return PlanGivenBeam(aim, frequencyHz, situation, wording, out beam);
            default:
                return PlanDirection(aim, frequencyHz, situation, wording, out beam);
        }
    }

    private CommandError? PlanSweep(SweepPlan sweep, in Situation situation, out Beam beam, out int point)
    {
        beam = default;
        point = 0;
        var hasAllowedPoint = false;
        for (var index = 0; index < sweep.Points.Length; index++)
        {
            // Thousands of points may be refused, and only one refusal is told.
            var error = Plan(sweep.Points[index], situation, Wording.CodeOnly, out var candidate);
            if (error is not null && (sweep.IsTriggered || !MayPass(error, sweep.Points[index])))
                return Explain(Invariant($"Point {index} of the sweep"), sweep.Points[index], situation);

            if (error is null && !hasAllowedPoint)
            {
                hasAllowedPoint = true;
                beam = candidate;
                point = index;
            }
        }

        return hasAllowedPoint
            ? null
            : Explain("No point of the sweep is allowed. The first", sweep.Points[0], situation);
    }

    private CommandError Explain(string introduction, in Aim refused, in Situation situation)
    {
        var error = Plan(refused, situation, out _)!;
        return error with { Message = $"{introduction}: {error.Message}" };
    }

    private StoredSet? SetNamed(in ShortText name, double frequencyHz)
    {
        _catalogue.Find(name, frequencyHz, Wording.CodeOnly, out var set);
        return set;
    }

    private CommandError? PlanNamedSet(
        in Aim aim,
        double frequencyHz,
        in Situation situation,
        Wording wording,
        out Beam beam
    )
    {
        beam = default;
        var missing = _catalogue.Find(aim.BeamName, frequencyHz, wording, out var set);
        if (missing is not null)
            return missing;

        beam = Beam.Stored(set!);
        return CheckLimits(beam, BandOf(aim), situation, wording);
    }

    private CommandError? PlanGivenBeam(
        in Aim aim,
        double frequencyHz,
        in Situation situation,
        Wording wording,
        out Beam beam
    )
    {
        Direction? stated = aim.Vector == default ? null : Direction.Along(aim.Vector);
        beam = new Beam(stated, frequencyHz) { Given = aim.Given };
        if (tables.Shaper.Given.FindMisfit(aim.Given!) is { } misfit)
            return new CommandError(ErrorCodes.BadValue, misfit);
        return CheckLimits(beam, BandOf(aim), situation, wording);
    }

    private CommandError? PlanShape(in WantedShape wanted, in Situation situation, Wording wording, ref Beam beam)
    {
        if (DirectionToleranceDeg is not null)
            return ShapeErrors.OnStoredSets;

        var direction = beam.Direction!.Value;
        if (_shapes.Plan(wanted, direction, beam.FrequencyHz, situation, wording, out var shape) is { } refused)
            return refused;

        beam = beam with { Shape = shape };
        if (shape.Taper is { } taper && !tables.Design.Faces(direction, taper.Amplitudes))
            return wording == Wording.Full ? LimitErrors.FacedByNone(direction) : BareErrors.BehindArray;
        return CanReach(direction, beam.FrequencyHz, shape) ? null : CommandErrors.BeyondDelayRange;
    }

    private bool CanReach(Direction direction, double frequencyHz, in BeamShape shape) =>
        tables.CanReach(direction, frequencyHz, shape.Taper?.Amplitudes ?? tables.Design.Amplitudes);

    private CommandError? PlanDirection(
        in Aim aim,
        double frequencyHz,
        in Situation situation,
        Wording wording,
        out Beam beam
    )
    {
        beam = default;
        var lost = Locate(aim, situation, out var direction);
        if (lost is not null)
            return lost;
        if (!aim.View.IsEmpty && DirectionToleranceDeg is null)
            return CommandErrors.NoViews;

        beam = new Beam(direction, frequencyHz);
        var refused = CheckLimits(beam, BandOf(aim), situation, wording);
        if (refused is not null)
            return refused;
        if (!aim.Shape.IsPlain)
            return PlanShape(aim.Shape, situation, wording, ref beam);
        if (DirectionToleranceDeg is not { } toleranceDeg)
            return tables.CanReach(direction, frequencyHz) ? null : CommandErrors.BeyondDelayRange;

        // The nearest stored set takes the pencil's place. It points a little elsewhere, so it is checked too.
        var missing = _catalogue.Find(direction, aim.View, frequencyHz, toleranceDeg, wording, out var nearest);
        if (missing is not null)
            return missing;

        beam = Beam.Stored(nearest!);
        return CheckLimits(beam, BandOf(aim), situation, wording);
    }

    /// <summary>Finds where the aim lies in the array's frame, at the situation's time and pose.</summary>
    private CommandError? Locate(in Aim aim, in Situation situation, out Direction direction) =>
        situation.Locate(aim.Kind, aim.After(SecondsAlong(aim, situation.Time)), out direction);

    // A reload may narrow the band under a live beam. The transmitter stays where it is, and so must a park.
    private FrequencyBand BandOf(in Aim aim) => aim.IsAtFrequencyInUse ? _hardwareBand : Band;

    private CommandError? CheckLimits(in Beam beam, FrequencyBand band, in Situation situation, Wording wording)
    {
        var explains = wording == Wording.Full;
        if (!band.Contains(beam.FrequencyHz))
            return explains ? LimitErrors.OutOfBand(beam.FrequencyHz, band) : BareErrors.OutOfBand;

        var scan = ScanOf(beam);
        if (beam.Set is null && tables.Design.Layout.IsFlat && scan.W < -CosineSlack)
            return explains ? LimitErrors.BehindArray(scan) : BareErrors.BehindArray;
        if (
            beam is { Set: null, Direction: { } direction }
            && !tables.Design.Faces(direction, tables.Design.Amplitudes)
        )
        {
            return explains ? LimitErrors.FacedByNone(direction) : BareErrors.BehindArray;
        }

        if (scan.W < _leastCosine)
            return explains ? LimitErrors.PastScanLimit(scan, limits.MaxScanDeg) : BareErrors.PastScanLimit;
        return CheckKeepOut(beam, situation, wording);
    }

    private CommandError? CheckKeepOut(in Beam beam, in Situation situation, Wording wording)
    {
        if (limits.KeepOut.Length == 0 || beam.IsMuted)
            return null;
        if (beam.Direction is not { } direction)
            return beam.Set is null ? CommandErrors.GivenWithoutDirection : CommandErrors.SetWithoutDirection;

        // A line's stored set may be stated anywhere on its cone. It is also held where a command to its angle would
        // be.
        var error = CheckSectors(direction, situation, wording);
        if (error is null && beam.Set is not null)
            return CheckSectors(ScanOf(beam), situation, wording);
        return error;
    }

    private CommandError? CheckSectors(Direction direction, in Situation situation, Wording wording)
    {
        var bearing = situation.BearingOf(direction);
        foreach (var sector in limits.KeepOut)
        {
            if (sector.Contains(bearing))
                return wording == Wording.Full ? LimitErrors.InSector(bearing, sector) : BareErrors.KeepOut;
        }

        return null;
    }

    /// <summary>Returns the direction that says how far from boresight a beam is scanned.</summary>
    private Direction ScanOf(in Beam beam)
    {
        if (beam.Direction is not { } direction)
            return Direction.Boresight;

        // A line's mask may be drawn along any cut through its cone, which says nothing of how far it scans.
        return beam.Set is null ? direction : tables.Design.Layout.NearestToBoresight(direction);
    }
}

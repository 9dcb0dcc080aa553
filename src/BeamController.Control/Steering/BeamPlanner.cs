using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>A beam that the array may form.</summary>
/// <param name="Direction">Null only for a stored set that does not say where it points.</param>
/// <param name="Set">Null for closed-form phases.</param>
internal readonly record struct Beam(Direction? Direction, double FrequencyHz, StoredSet? Set = null);

/// <summary>The one path from a command to words, for the service and for offline use alike.</summary>
internal sealed class BeamPlanner(SteeringTables tables, SteeringLimits limits)
{
    private const double Rounding = 1e-12;

    private readonly BeamCatalogue _catalogue = new(tables.Sets, tables.Design.Layout);
    private readonly double _leastCosine = double.CosPi((limits.MaxScanDeg ?? 180) / 180) - Rounding;

    public SteeringTables Tables => tables;

    public string ArrayName { get; init; } = "";

    public SteeringLimits Limits => limits;

    public FrequencyBand Band { get; } = limits.BandFor(tables);

    /// <summary>Null where a direction gets closed-form phases, and not a stored set.</summary>
    public double? DirectionToleranceDeg { get; } = tables.Sets.Count > 0 ? limits.DirectionToleranceDeg ?? tables.Design.DirectionToleranceDeg : null;

    /// <returns>Null where the command is within the limits.</returns>
    public CommandError? Plan(in SteerCommand command, out Beam beam)
    {
        beam = new Beam(command.Direction, command.FrequencyHz ?? tables.Design.FrequencyHz);
        var isByName = !command.BeamName.IsEmpty;
        if (!command.View.IsEmpty && (isByName || DirectionToleranceDeg is null))
            return new(ErrorCodes.UnknownView, "view goes with a direction, on a design that has stored sets for its scan angles. Remove it.");
        if (!isByName && Check(beam) is { } refused)
            return refused;
        if (!isByName && DirectionToleranceDeg is null)
        {
            return tables.CanReach(command.Direction, beam.FrequencyHz) ? null
                : new(ErrorCodes.BeyondDelayRange, "The delay lines are too short for this direction. Stay nearer to boresight.");
        }

        var missing = isByName
            ? _catalogue.Find(command.BeamName, beam.FrequencyHz, out var set)
            : _catalogue.Find(command.Direction, command.View, beam.FrequencyHz, DirectionToleranceDeg!.Value, out set);
        if (missing is not null)
            return missing;
        beam = new Beam(set!.Beam.Direction, set.Beam.FrequencyHz, set);
        return Check(beam);
    }

    public void Fill(in Beam beam, BeamWords words)
    {
        if (beam.Set is { } set)
            set.Words.CopyTo(words);
        else
            tables.Steer(beam.Direction!.Value, beam.FrequencyHz, words);
    }

    private CommandError? Check(in Beam beam)
    {
        if (!Band.Contains(beam.FrequencyHz))
            return new(ErrorCodes.OutOfBand, $"{Units.FormatFrequency(beam.FrequencyHz)} is outside the band, {Band}. Give frequencyHz in hertz, within the band.");
        if (beam.Direction is not { } direction)
            return null;

        // A line's mask may be drawn along any cut through its cone, which says nothing of how far it scans.
        if (beam.Set is not null)
            direction = tables.Design.Layout.NearestToBoresight(direction);
        else if (tables.Design.Layout.IsFlat && direction.W < -Rounding)
            return new(ErrorCodes.BehindArray, Invariant($"The direction is {direction.ThetaDeg:0.###} degrees from boresight, behind this flat array. Stay within 90."));
        return direction.W < _leastCosine
            ? new(ErrorCodes.PastScanLimit, Invariant($"The direction is {direction.ThetaDeg:0.###} degrees from boresight, past the scan limit of {limits.MaxScanDeg}."))
            : null;
    }
}

using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>A beam that the array may form.</summary>
internal readonly record struct Beam(Direction Direction, double FrequencyHz);

/// <summary>The one path from a command to words, for the service and for offline use alike.</summary>
internal sealed class BeamPlanner(SteeringTables tables, SteeringLimits limits)
{
    private const double Rounding = 1e-12;

    private readonly double _leastCosine = double.CosPi((limits.MaxScanDeg ?? 180) / 180) - Rounding;

    public SteeringTables Tables => tables;

    public SteeringLimits Limits => limits;

    public FrequencyBand Band { get; } = limits.BandFor(tables);

    /// <returns>Null where the command is within the limits.</returns>
    public CommandError? Plan(in SteerCommand command, out Beam beam)
    {
        beam = new Beam(command.Direction, command.FrequencyHz ?? tables.Design.FrequencyHz);
        if (!Band.Contains(beam.FrequencyHz))
            return new(ErrorCodes.OutOfBand, $"{Units.FormatFrequency(beam.FrequencyHz)} is outside the band, {Band}. Give frequencyHz in hertz, within the band.");
        if (tables.Design.Layout.IsFlat && beam.Direction.W < -Rounding)
            return new(ErrorCodes.BehindArray, Invariant($"The direction is {beam.Direction.ThetaDeg:0.###} degrees from boresight, behind this flat array. Stay within 90."));
        if (beam.Direction.W < _leastCosine)
            return new(ErrorCodes.PastScanLimit, Invariant($"The direction is {beam.Direction.ThetaDeg:0.###} degrees from boresight, past the scan limit of {limits.MaxScanDeg}."));
        return null;
    }

    public void Fill(in Beam beam, BeamWords words) => tables.Steer(beam.Direction, beam.FrequencyHz, words);
}

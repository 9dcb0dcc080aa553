using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>
/// Says where the source stands. For an array that transmits, that is where the meter's antenna stands.
/// </summary>
/// <param name="PositionM">Its position in the array frame, or null where it is in the far field.</param>
internal sealed record AirSource(Direction Direction, Vector3D? PositionM = null)
{
    public static AirSource At(Vector3D positionM) => new(Direction.Along(positionM), positionM);

    /// <summary>Returns what a unit weight on a port gives at the source, on any common scale.</summary>
    /// <exception cref="InputException">The elements' patterns do not cover the way to the source.</exception>
    public Complex PathTo(AntennaArray array, int port, double frequencyHz)
    {
        var position = array.PortPositions[port];
        var wave = new Feed(Direction, PositionM);
        var path = Complex.FromPolarCoordinates(
            wave.Amplitude(position),
            -Units.WavenumberRadPerM(frequencyHz) * wave.ExtraPathM(position)
        );
        var seen = PositionM is { } source ? Direction.Along(source - position) : Direction;
        return array.FacesAway(port, seen) ? 0 : path * array.FieldOf(port, seen, frequencyHz);
    }

    public override string ToString() =>
        PositionM is { } at
            ? Invariant($"x {at.X:0.####}, y {at.Y:0.####}, z {at.Z:0.####} m")
            : Invariant($"theta {Direction.ThetaDeg:0.###}, phi {Direction.PhiDeg:0.###} deg");
}

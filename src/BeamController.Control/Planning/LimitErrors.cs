using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>The errors that say which limit a beam breaks, and by what.</summary>
internal static class LimitErrors
{
    public static CommandError OutOfBand(double frequencyHz, FrequencyBand band)
    {
        var given = Units.FormatFrequency(frequencyHz);
        var guess = frequencyHz is > 0 and < Units.LowestFrequencyHz ? $": {FrequencyText.Guess(frequencyHz)}" : ".";
        var message =
            $"{given} is outside the band, {band}{guess} Give a frequency within it; frequencyHz is in hertz.";
        return new CommandError(ErrorCodes.OutOfBand, message);
    }

    public static CommandError BehindArray(Direction direction) =>
        new(ErrorCodes.BehindArray, $"{FromBoresight(direction)}, behind this flat array. Stay within 90.");

    public static CommandError FacedByNone(Direction direction) =>
        new(
            ErrorCodes.BehindArray,
            Invariant(
                $"Every working element faces away from theta {direction.ThetaDeg:0.##}, phi {direction.PhiDeg:0.##}. "
            ) + "Point the beam where the elements' normals point."
        );

    public static CommandError PastScanLimit(Direction direction, double? maxScanDeg) =>
        new(ErrorCodes.PastScanLimit, Invariant($"{FromBoresight(direction)}, past the scan limit of {maxScanDeg}."));

    public static CommandError InSector(Bearing bearing, KeepOutSector sector)
    {
        var place = Invariant($"Azimuth {bearing.AzimuthDeg:0.##}, elevation {bearing.ElevationDeg:0.##}");
        return new(ErrorCodes.KeepOut, $"{place} lies in the keep-out sector {Spelling.Quote(sector.Name)}.");
    }

    private static string FromBoresight(Direction direction) =>
        Invariant($"The direction is {direction.ThetaDeg:0.###} degrees from boresight");
}

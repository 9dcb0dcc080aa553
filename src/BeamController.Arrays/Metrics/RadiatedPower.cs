using MathNet.Numerics.Integration;

namespace BeamController.Arrays;

/// <summary>Integrals of the squared field over solid angle.</summary>
internal static class RadiatedPower
{
    public static double Total(FarField field) => 4 * Math.PI * field.Factor.MeanPower();

    /// <summary>The part that goes into z > 0.</summary>
    public static double InFront(FarField field, double total) =>
        field.ExtentWavelengths.Z == 0 ? total / 2 : BetweenPolarAngles(field, 0, Math.PI / 2);

    // The power holds no harmonic above k times the array's diameter, so these rules are exact to rounding.
    private static double BetweenPolarAngles(FarField field, double fromRad, double toRad)
    {
        var harmonics = (int)(Math.Tau * field.ExtentWavelengths.Length) + 24;
        double Ring(double theta) => Math.Sin(theta) * Math.Tau * Enumerable.Range(0, harmonics)
            .Average(i => field.PowerAt(Direction.FromThetaPhiDeg(double.RadiansToDegrees(theta), 360.0 * i / harmonics)));
        return GaussLegendreRule.Integrate(Ring, fromRad, toRad, harmonics / 2 + 8);
    }
}

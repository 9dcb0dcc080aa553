using MathNet.Numerics.Integration;

namespace BeamController.Arrays;

/// <summary>
/// Integrates over half of the sphere, by Gauss's rule in theta and by evenly spaced nodes in phi. The halves are taken
/// apart, since an element's pattern may end abruptly at the horizon.
/// </summary>
internal sealed class HemisphereRule
{
    private const int SpareRings = 8;

    private readonly double[] _thetasRad;
    private readonly double[] _solidAngles;

    private HemisphereRule(int harmonics, double fromRad, double toRad)
    {
        var rule = new GaussLegendreRule(fromRad, toRad, harmonics / 2 + SpareRings);
        NodesPerRing = harmonics;
        _thetasRad = rule.Abscissas;
        _solidAngles =
        [
            .. rule.Weights.Zip(_thetasRad, (weight, theta) => weight * Math.Sin(theta) * Math.Tau / harmonics),
        ];
    }

    public int Rings => _thetasRad.Length;

    public int NodesPerRing { get; }

    /// <param name="harmonics">How many harmonics the power can hold around a circle.</param>
    public static HemisphereRule Front(int harmonics) => new(harmonics, 0, Math.PI / 2);

    /// <inheritdoc cref="Front"/>
    public static HemisphereRule Back(int harmonics) => new(harmonics, Math.PI / 2, Math.PI);

    public Direction DirectionOf(int ring, int node) =>
        Direction.FromThetaPhiDeg(double.RadiansToDegrees(_thetasRad[ring]), 360.0 * node / NodesPerRing);

    public double SolidAngleOfNode(int ring) => _solidAngles[ring];

    /// <summary>Returns the integral of a field's power.</summary>
    public double Integrate(FarField field)
    {
        var ringPowers = new double[Rings];
        Work.ForEach(Rings, field.IsWorthAllCores((long)Rings * NodesPerRing), ring =>
        {
            for (var node = 0; node < NodesPerRing; node++)
                ringPowers[ring] += _solidAngles[ring] * field.PowerAt(DirectionOf(ring, node));
        });
        return ringPowers.Sum();
    }
}

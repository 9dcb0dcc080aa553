using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace BeamController.Arrays;

/// <summary>
/// Measures the main lobe's widths and the power within it, by walking down from its peak along great circles. A
/// circle is named by its unit tangent at the peak.
/// </summary>
internal sealed class MainLobe(FarField field, Direction peak)
{
    private const int StepsPerLobe = 24;

    // The enclosed power is averaged over this many spokes, and integrated along each by Gauss's rule.
    private const int Spokes = 72;
    private const int QuadratureOrderAcrossCone = 64;
    private const int QuadratureOrderOnSpoke = 32;

    private const double HalfPowerAccuracyRad = 1e-10;
    private const int MostBisections = 50;
    private const int Trisections = 40;

    // A rise by less than this factor is rounding, and does not end the lobe.
    private const double LeastRise = 1 + 1e-9;

    // A peak that is nearer to an axis than this sine lies on it, and has no tangent toward it.
    private const double OnAxisSine = 1e-6;

    private readonly double _leastRise = Math.Max(LeastRise, 1 + field.PowerError);
    private readonly double _peakPower = field.PowerAt(peak);
    private readonly double _stepRad = 1 / (StepsPerLobe * SearchAxis.LobesPerRadian(field.ExtentWavelengths.Length));

    /// <summary>
    /// Gets the tangent of the cut that runs in azimuth or holds a linear array's axis, or else the x axis.
    /// </summary>
    public Vector3D Along { get; } = TangentToward(peak, FirstAxis(field.Layout, peak));

    /// <summary>Gets the tangent of the cut that is square to <see cref="Along"/>.</summary>
    public Vector3D Across => peak.Unit.Cross(Along);

    /// <summary>Returns the width between the half-power points, or null where a side never falls that far.</summary>
    public double? HalfPowerWidthDeg(Vector3D tangent) => ToDegrees(HalfPowerRad(tangent) + HalfPowerRad(-1 * tangent));

    /// <summary>Returns the width between the first minima, or null where a side has none.</summary>
    public double? FirstNullWidthDeg(Vector3D tangent) =>
        ToDegrees(FirstMinimumRad(tangent) + FirstMinimumRad(-1 * tangent));

    /// <summary>Returns the integral of the power over the solid angle inside the first minima.</summary>
    public double EnclosedPower() => field.Layout.ConeAxis is { } axis ? PowerInCone(axis) : PowerInPencil();

    private static double? ToDegrees(double? radians) => radians * 180 / Math.PI;

    private static double SpokeAngleRad(int spoke) => Math.Tau * (spoke + 0.5) / Spokes;

    private static Vector3D FirstAxis(ArrayLayout layout, Direction peak)
    {
        if (layout.Facing is { IsTowardHorizon: true })
            return Direction.FromThetaPhiDeg(90, peak.PhiDeg + 90).Unit;
        return layout.LongAxis ?? Vector3D.UnitX;
    }

    private static Vector3D TangentToward(Direction from, Vector3D axis)
    {
        var across = axis.Across(from.Unit);
        if (across.Length > OnAxisSine)
            return across.Normalised();

        // At end-fire the cut through broadside is taken, in the sense that it has just short of end-fire.
        return -Math.Sign(from.Unit.Dot(axis)) * SearchDomain.Broadside(from.Unit);
    }

    /// <summary>
    /// Finds a minimum by ternary search. MathNet's golden section widens its bracket or throws where the floor is
    /// flat, as it is behind a ground plane.
    /// </summary>
    private static double Minimise(Func<double, double> function, double low, double high)
    {
        for (var i = 0; i < Trisections; i++)
        {
            var third = (high - low) / 3;
            if (function(low + third) <= function(high - third))
                high -= third;
            else
                low += third;
        }

        return (low + high) / 2;
    }

    /// <summary>
    /// Integrates a line's lobe, which is a cone about its axis. A ring of that cone has the solid angle 2 pi d(sine).
    /// </summary>
    private double PowerInCone(Vector3D axis)
    {
        var broadsides = BroadsidesAround(axis);
        double RingPower(double angleRad) =>
            broadsides.Average(broadside => field.PowerAt(broadside.Turn(axis, angleRad))) * Math.Cos(angleRad);

        // The angles are from broadside, and stop at end-fire.
        var peakRad = Math.Asin(Math.Clamp(peak.Unit.Dot(axis), -1, 1));
        var fromRad = Math.Max(-Math.PI / 2, peakRad - (FirstMinimumRad(-1 * Along) ?? Math.PI));
        var toRad = Math.Min(Math.PI / 2, peakRad + (FirstMinimumRad(Along) ?? Math.PI));
        return Math.Tau * GaussLegendreRule.Integrate(RingPower, fromRad, toRad, QuadratureOrderAcrossCone);
    }

    /// <summary>
    /// Returns directions square to a line and all around it. One will do if the field is alike there.
    /// </summary>
    private Direction[] BroadsidesAround(Vector3D axis)
    {
        var broadside = Direction.Along(SearchDomain.Broadside(axis));
        if (field.Array.IsIsotropic && field.Layout.LineAxis is not null)
            return [broadside];

        var aroundAxis = axis.Cross(broadside.Unit);
        return [.. Enumerable.Range(0, Spokes).Select(spoke => broadside.Turn(aroundAxis, SpokeAngleRad(spoke)))];
    }

    /// <summary>Integrates a pencil beam along spokes that run out from its peak.</summary>
    private double PowerInPencil() => Math.Tau * Enumerable.Range(0, Spokes).Average(PowerOnSpoke);

    private double PowerOnSpoke(int spoke)
    {
        var (sin, cos) = Math.SinCos(SpokeAngleRad(spoke));
        var tangent = cos * Along + sin * Across;
        double RingPower(double angleRad) => Power(tangent, angleRad) * Math.Sin(angleRad);

        // Only the front of a flat array counts, so a spoke ends at the horizon if no minimum comes first.
        var horizonRad = field.IsFlat ? Math.Atan2(peak.W, -tangent.Z) : Math.PI;
        var edgeRad = Math.Min(Math.Abs(horizonRad), FirstMinimumRad(tangent) ?? Math.PI);
        return GaussLegendreRule.Integrate(RingPower, 0, edgeRad, QuadratureOrderOnSpoke);
    }

    private double Power(Vector3D tangent, double radians) => field.PowerAt(peak.Turn(tangent, radians));

    private double? HalfPowerRad(Vector3D tangent)
    {
        double OverHalf(double angle) => Power(tangent, angle) / _peakPower - 0.5;

        for (var angle = 0.0; angle < Math.PI; angle += _stepRad)
        {
            var next = angle + _stepRad;
            if (OverHalf(next) < 0)
            {
                var isFound = Bisection.TryFindRoot(
                    OverHalf,
                    angle,
                    next,
                    HalfPowerAccuracyRad,
                    MostBisections,
                    out var root
                );
                return isFound ? root : angle + _stepRad / 2;
            }
        }

        return null;
    }

    private double? FirstMinimumRad(Vector3D tangent)
    {
        var power = Power(tangent, _stepRad);
        for (var angle = _stepRad; angle < Math.PI; angle += _stepRad)
        {
            var nextPower = Power(tangent, angle + _stepRad);
            var rises = nextPower > power * _leastRise && (field.DipShare == 1 || power < field.DipShare * _peakPower);
            if (nextPower == 0 || rises)
                return Minimise(at => Power(tangent, at), angle - _stepRad, angle + _stepRad);
            power = nextPower;
        }

        return null;
    }
}

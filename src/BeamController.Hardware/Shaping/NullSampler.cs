using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>Covers a wide null with directions that are close enough for the field to stay low between them.</summary>
internal sealed class NullSampler(ArrayLayout layout)
{
    /// <summary>The gap between the directions that are nulled, as a share of a wavelength over the aperture.</summary>
    public const double NulledGap = 0.45;

    /// <summary>The gap between those at which the depth is measured.</summary>
    public const double MeasuredGap = NulledGap / 3;

    private const int FewestOnRing = 6;

    /// <summary>Fills in a null's directions as far as there is room, and returns how many it has.</summary>
    public int Fill(in NullSpot spot, double frequencyHz, double gap, Span<Direction> directions)
    {
        if (spot.WidthDeg == 0)
            return Put(directions, 0, spot.Direction);

        var radiusRad = double.DegreesToRadians(spot.WidthDeg / 2);
        var apertureWavelengths = Math.Max(1, layout.ExtentM.Length / Units.WavelengthM(frequencyHz));

        // Even a narrow null is measured at more directions than it is nulled at.
        var gapRad = gap * Math.Min(1 / apertureWavelengths, radiusRad / NulledGap);
        return layout.LineAxis is { } axis
            ? FillCut(spot.Direction, axis, radiusRad, gapRad, directions)
            : FillDisc(spot.Direction, radiusRad, gapRad, directions);
    }

    /// <summary>
    /// A line's field depends only on the angle to its axis, so one cut through the cone stands for all of it.
    /// </summary>
    private static int FillCut(
        Direction middle,
        Vector3D axis,
        double radiusRad,
        double gapRad,
        Span<Direction> directions
    )
    {
        var square = middle.Unit.Across(axis);
        var across = square.Length > 1e-9 ? square.Normalised() : SearchDomain.Broadside(axis);
        var fromAxisRad = Math.Acos(Math.Clamp(middle.Unit.Dot(axis), -1, 1));
        var highest = Math.Cos(Math.Max(0, fromAxisRad - radiusRad));
        var lowest = Math.Cos(Math.Min(Math.PI, fromAxisRad + radiusRad));
        var gaps = (int)Math.Clamp(Math.Ceiling((highest - lowest) / gapRad), 2, directions.Length + 2);
        for (var i = 0; i <= gaps; i++)
        {
            var cosine = double.Lerp(lowest, highest, (double)i / gaps);
            Put(directions, i, Direction.Along(cosine * axis + Math.Sqrt(Math.Max(0, 1 - cosine * cosine)) * across));
        }

        return gaps + 1;
    }

    private static int FillDisc(Direction middle, double radiusRad, double gapRad, Span<Direction> directions)
    {
        var first = SearchDomain.Broadside(middle.Unit);
        var second = middle.Unit.Cross(first);
        var rings = Math.Ceiling(radiusRad / gapRad - 1e-9);
        var count = Put(directions, 0, middle);
        for (var ring = 1; ring <= rings && count <= directions.Length; ring++)
        {
            var ringRad = radiusRad * ring / rings;
            var onRing = Math.Max(FewestOnRing, (int)Math.Round(Math.Tau * Math.Sin(ringRad) / gapRad));
            for (var i = 0; i < onRing; i++)
            {
                var (sin, cos) = double.SinCosPi((2.0 * i + ring) / onRing);
                count = Put(directions, count, middle.Turn(cos * first + sin * second, ringRad));
            }
        }

        return count;
    }

    /// <returns>The count with this direction.</returns>
    private static int Put(Span<Direction> directions, int index, Direction direction)
    {
        if (index < directions.Length)
            directions[index] = direction;
        return index + 1;
    }
}

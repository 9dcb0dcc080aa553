using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>One beam at one frequency, which is either steered by direction or one of the stored sets.</summary>
/// <param name="ScanDeg">The scan angle of a steered beam.</param>
/// <param name="SetIndex">The index of a stored set among the design's beams.</param>
internal sealed record ScanPoint(Direction Aim, double FrequencyHz, double? ScanDeg = null, int? SetIndex = null)
{
    private const int MostFrequenciesListed = 50;

    /// <summary>Returns a steered beam for each angle at each frequency.</summary>
    /// <param name="phiDeg">
    /// The plane of the scan, or null for the plane of a line, and that of broadside for others.
    /// </param>
    /// <param name="frequenciesHz">The frequencies, or null for the design's.</param>
    public static ScanPoint[] Over(ArrayDesign design, double[] anglesDeg, double? phiDeg, double[]? frequenciesHz)
    {
        var hasBack = !design.Layout.IsFlat && design.Layout.ConeAxis is null;
        if (!hasBack && anglesDeg.Any(deg => Math.Abs(deg) > 90))
        {
            throw new InputException(
                "--angles: a line or a flat array scans from -90 to 90 degrees. Stay within that."
            );
        }

        var points = new List<ScanPoint>();
        foreach (var frequencyHz in frequenciesHz ?? [design.FrequencyHz])
        {
            foreach (var angleDeg in anglesDeg)
            {
                var aim = AimAt(design.Layout, angleDeg, phiDeg);
                design.RequireFieldToward(aim, frequencyHz);
                points.Add(new ScanPoint(aim, frequencyHz, angleDeg));
            }
        }

        return [.. points];
    }

    /// <summary>Returns the design's stored sets.</summary>
    /// <param name="frequenciesHz">The frequencies of the sets to take, or null for all.</param>
    public static ScanPoint[] OfSets(ArrayDesign design, double[]? frequenciesHz)
    {
        foreach (var frequencyHz in frequenciesHz ?? [])
            RequireSetAt(design, frequencyHz);

        var points = new List<ScanPoint>();
        foreach (var (index, beam) in design.Beams.Index())
        {
            if (frequenciesHz is null || frequenciesHz.Any(beam.IsAt))
                points.Add(new ScanPoint(AimOf(design, beam), beam.FrequencyHz, SetIndex: index));
        }

        return [.. points];
    }

    private static Direction AimAt(ArrayLayout layout, double angleDeg, double? phiDeg)
    {
        if (phiDeg is null && layout.Facing is null && layout.LongAxis is { } axis)
        {
            var broadside = Direction.Along(SearchDomain.Broadside(axis));
            return broadside.Turn(axis, double.DegreesToRadians(angleDeg));
        }

        return Direction.FromThetaPhiDeg(angleDeg, phiDeg ?? layout.Broadside.PhiDeg);
    }

    private static Direction AimOf(ArrayDesign design, StoredBeam beam)
    {
        if (beam.Direction is { } stated)
            return stated;

        // A set that names no direction is taken to aim at its own peak.
        var field = design.FieldOf(beam.Weights(), beam.FrequencyHz);
        return PatternMetrics.TryFindPeak(field) ?? Direction.Boresight;
    }

    private static void RequireSetAt(ArrayDesign design, double frequencyHz)
    {
        if (design.Beams.Any(beam => beam.IsAt(frequencyHz)))
            return;

        var stored = design.Beams.Select(beam => Units.FormatFrequency(beam.FrequencyHz)).Distinct();
        throw new InputException(
            $"--frequencies: no set is stored at {Units.FormatFrequency(frequencyHz)}. "
                + $"Choose from {string.Join(", ", stored.Take(MostFrequenciesListed))}."
        );
    }
}

using MathNet.Numerics.Statistics;

namespace BeamController.Synthesis;

/// <summary>
/// Says how wide a refined panel's main lobe may be, on spokes around the beam. Widths are direction cosines.
/// </summary>
internal sealed class PanelBeam
{
    // Real amplitudes give a pattern that is alike on opposite sides, so the spokes cover half a turn.
    public const int Spokes = 12;

    private readonly double _endInHalfPowers;

    public PanelBeam(TaperedPanel start, double maxWideningPercent)
    {
        double Widened(double halfPower) =>
            Math.Sin(Math.Min(Math.PI / 2, Math.Asin(Math.Min(1, halfPower)) * (1 + maxWideningPercent / 100)));

        var cuts = CutsOf(start);
        WidestHalfPowers = Array.ConvertAll(cuts, cut => Widened(cut.HalfPower()));

        // On one spoke a lobe may merge with the main one, so the main lobe keeps the shape of its half-power outline.
        _endInHalfPowers = cuts.Select(cut => Shoulder.EndOfMainLobe(cut) / Math.Min(1, cut.HalfPower())).Median();
    }

    /// <summary>Gets how late the main lobe may fall to half power on each spoke.</summary>
    public double[] WidestHalfPowers { get; }

    public static double AngleRad(int spoke) => Math.PI * spoke / Spokes;

    /// <summary>Returns the pattern along each spoke.</summary>
    public static LineFactor[] CutsOf(TaperedPanel panel) =>
        [.. Enumerable.Range(0, Spokes).Select(spoke => panel.CutAt(AngleRad(spoke)))];

    /// <summary>Returns where the widest main lobe ends, at any angle from x.</summary>
    public double EndAt(double angleRad)
    {
        var place = (angleRad / Math.PI + 2) * Spokes;
        var before = (int)place;
        return _endInHalfPowers
            * double.Lerp(WidestHalfPowers[before % Spokes], WidestHalfPowers[(before + 1) % Spokes], place - before);
    }

    /// <summary>Returns whether a panel's beam is narrow enough on every spoke.</summary>
    public bool Admits(LineFactor[] cuts) =>
        cuts.Zip(WidestHalfPowers).All(spoke => Math.Min(1, spoke.First.HalfPower()) <= spoke.Second);

    /// <summary>
    /// Returns the highest power on the spokes beyond the widest main lobe, which a broad skirt raises.
    /// </summary>
    public double HighestBeyond(LineFactor[] cuts, double reach) =>
        cuts.Select((cut, spoke) => cut.Highest(EndAt(AngleRad(spoke)), reach)).Max();
}

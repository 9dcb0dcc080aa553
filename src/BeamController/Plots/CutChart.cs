using BeamController.Analysis;
using BeamController.Synthesis;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace BeamController.Plots;

/// <summary>Draws patterns along a cut, with their masks. Sizes are in pixels.</summary>
internal static class CutChart
{
    private const int Width = 960;
    private const int LeastHeight = 460;
    private const int LegendMargins = 100;
    private const int LegendRowHeight = 22;

    private const double UsualFloorDb = -60;
    private const double RoomBelowBoundsDb = 10;
    private const double RoomAboveLinesDb = 3;

    private const float LoneIdealLineWidth = 1.5f;
    private const float PairedIdealLineWidth = 2.5f;
    private const float QuantisedLineWidth = 1.2f;
    private const float BoundLineWidth = 2;
    private const double FaintOpacity = 0.35;
    private const double BoundDarkening = 0.4;

    // On a wide cut the ticks divide a right angle. On a narrow one ScottPlot's round numbers serve.
    private const double CoarseTickDeg = 30;
    private const double FineTickDeg = 15;
    private const double WidestSpanForFineTicksDeg = 180;
    private const double NarrowestSpanForFineTicksDeg = 120;

    /// <summary>Draws the cut and saves the picture.</summary>
    /// <param name="floorDb">The lowest level shown, or null for one that leaves room below the masks.</param>
    public static void Draw(Picture picture, string title, CutData data, double? floorDb)
    {
        var panel = Panels.Create(AngleLabel(data.Cut), LevelLabel(data.Scale));
        AddLines(panel, data);
        SetAxes(panel, data, floorDb);
        panel.ShowLegend(Edge.Right);

        var legendRows = data.Ideal.Length + data.Quantised.Length + data.Bounds.Length;
        var height = Math.Max(LeastHeight, LegendMargins + LegendRowHeight * legendRows);
        picture.Save(title, new PanelGrid(Width, height), panel);
    }

    /// <summary>
    /// Adds the patterns and the bounds, whose points may have been moved to where a chart wants them.
    /// </summary>
    public static void AddLines(Plot panel, CutData data)
    {
        AddPatterns(panel, data);
        AddBounds(panel, data);
    }

    /// <summary>Returns the lowest level to show. In dBi it counts from the highest.</summary>
    public static double BottomDb(CutData data, double? floorDb, double usualFloorDb)
    {
        var zeroDb = data.Scale == LevelScale.Isotropic ? data.HighestLevelDb() : 0;
        var belowBoundsDb = data.Bounds.Length > 0 ? data.LowestBoundDb() - RoomBelowBoundsDb : double.MaxValue;
        return zeroDb + floorDb ?? Math.Min(zeroDb + usualFloorDb, belowBoundsDb);
    }

    public static string LevelLabel(LevelScale scale) =>
        scale switch
        {
            LevelScale.Mask => "Level on the mask's scale (dB)",
            LevelScale.Isotropic => "Gain (dBi)",
            _ => "Level relative to the ideal peak (dB)",
        };

    public static string AngleLabel(Cut cut) =>
        cut.Sweep switch
        {
            Sweep.AngleDeg => "Angle from boresight toward +x (degrees)",
            Sweep.ThetaDeg => Invariant($"Theta (degrees), at phi {cut.FixedDeg:0.##}°"),
            _ => Invariant($"Phi (degrees), at theta {cut.FixedDeg:0.##}°"),
        };

    private static void AddPatterns(Plot panel, CutData data)
    {
        foreach (var (n, ideal) in data.Ideal.Index())
        {
            var colour = Panels.Colour(n);
            if (data.Quantised.Length == 0)
            {
                panel.AddLine(ideal, colour, LoneIdealLineWidth);
            }
            else if (data.Ideal.Length == 1)
            {
                panel.AddLine(ideal, colour, PairedIdealLineWidth);
                panel.AddLine(data.Quantised[n], Panels.Colour(1), QuantisedLineWidth);
            }
            else
            {
                // Colours tell the frequencies apart, so the ideal line of each is the faint one.
                panel.AddLine(ideal, colour.WithAlpha(FaintOpacity), PairedIdealLineWidth);
                panel.AddLine(data.Quantised[n], colour, QuantisedLineWidth);
            }
        }
    }

    private static void AddBounds(Plot panel, CutData data)
    {
        // More bounds than an upper and a lower one means that the frequencies have their own.
        var areColoured = data.Bounds.Length > 2;
        foreach (var (n, bound) in data.Bounds.Index())
        {
            var colour = areColoured ? Panels.Colour(n % data.Ideal.Length).Darken(BoundDarkening) : Colors.Black;
            var line = panel.AddLine(bound, colour, BoundLineWidth);
            line.LinePattern = data.LowerBounds.Contains(bound) ? LinePattern.Dotted : LinePattern.Solid;
        }
    }

    private static void SetAxes(Plot panel, CutData data, double? floorDb)
    {
        var fromDeg = data.Ideal[0].X[0];
        var toDeg = data.Ideal[0].X[^1];
        var bottomDb = BottomDb(data, floorDb, UsualFloorDb);
        var topDb = data.HighestLevelDb() + RoomAboveLinesDb;
        panel.Axes.SetLimits(fromDeg, toDeg, bottomDb, topDb);

        var spanDeg = toDeg - fromDeg;
        if (spanDeg > WidestSpanForFineTicksDeg)
            panel.Axes.Bottom.TickGenerator = new NumericFixedInterval(CoarseTickDeg);
        else if (spanDeg >= NarrowestSpanForFineTicksDeg)
            panel.Axes.Bottom.TickGenerator = new NumericFixedInterval(FineTickDeg);
    }
}

using BeamController.Analysis;
using ScottPlot;

namespace BeamController.Plots;

/// <summary>Draws a pattern over u and v, with its levels as colours.</summary>
internal static class MapChart
{
    private const double UsualFloorDb = -50;

    // The axes leave a little room around the unit circle.
    private const double AxisLimit = 1.02;

    private const int SquarePixels = 610;
    private const int PixelsPerLegendRow = 22;
    private const double LabelsPerRow = 2;

    // None of these is a colour of the map.
    private static readonly Color[] OutlineColours =
    [
        Colors.Red,
        Colors.Magenta,
        Colors.DarkOrange,
        Colors.Silver,
        Colors.DeepSkyBlue,
        Colors.Sienna,
        Colors.Pink,
    ];

    private static readonly PanelGrid Grid = new(PanelWidth: 820, PanelHeight: 680);

    /// <summary>Draws the map and saves the picture.</summary>
    /// <param name="floorDb">The lowest level that has a colour of its own, or null for the usual one.</param>
    public static void Draw(
        Picture picture,
        string title,
        MapData data,
        Series[] outlines,
        double? floorDb,
        bool isInDbi
    )
    {
        var panel = Panels.Create("u = sin(theta) cos(phi)", "v = sin(theta) sin(phi)");
        var topDb = isInDbi ? data.PeakDb : 0;
        var map = panel.Add.Heatmap(Raised(data.LevelsDb, topDb));
        map.CellAlignment = Alignment.LowerLeft;
        map.Rectangle = new CoordinateRect(left: -1, right: 1, bottom: -1, top: 1);
        map.ManualRange = new ScottPlot.Range(topDb + (floorDb ?? UsualFloorDb), topDb);
        map.Smooth = true;
        map.Update();

        AddOutlines(panel, outlines);
        panel.AddColourBar(map, isInDbi ? $"Gain (dBi), at most {topDb:0.0}" : "Level relative to the peak (dB)");
        panel.HideGrid();

        // The legend gets room of its own under the circle, so that it hides no lobe.
        var legendRows = Math.Ceiling(outlines.DistinctBy(outline => outline.Label).Count() / LabelsPerRow);
        var legendPixels = legendRows == 0 ? 0 : (int)(legendRows + 1) * PixelsPerLegendRow;
        var bottom = -AxisLimit * (1 + 2.0 * legendPixels / SquarePixels);
        panel.Axes.SetLimits(-AxisLimit, AxisLimit, bottom, AxisLimit);

        // These margins leave a square, so that the circle is round.
        panel.Layout.Fixed(new PixelPadding(left: 80, right: 130, bottom: 60, top: 10));
        picture.Save(title, Grid with { PanelHeight = Grid.PanelHeight + legendPixels }, panel);
    }

    private static void AddOutlines(Plot panel, Series[] outlines)
    {
        // Regions with the same bounds share a colour and a line of the legend.
        foreach (var (index, alike) in outlines.GroupBy(outline => outline.Label).Index())
        {
            foreach (var (place, outline) in alike.Index())
            {
                var line = panel.Add.ScatterLine(outline.X, outline.Y, OutlineColours[index % OutlineColours.Length]);
                line.LineWidth = 2;

                // The bounds inside and outside a shape share its edge, and both must show.
                line.LinePattern = outline.Label.StartsWith(RegionOutlines.Outside, StringComparison.Ordinal)
                    ? LinePattern.DenselyDashed
                    : LinePattern.Solid;
                line.LegendText = place == 0 ? alike.Key : "";

                // A region that is a single direction has no line to show.
                var isPoint = outline.X.Distinct().Count() == 1 && outline.Y.Distinct().Count() == 1;
                line.MarkerSize = isPoint ? 5 : 0;
            }
        }

        panel.ShowLegend(Alignment.LowerLeft, Orientation.Horizontal);
        panel.Legend.IsVisible = outlines.Length > 0;
    }

    private static double[,] Raised(double[,] levelsDb, double byDb)
    {
        var raised = (double[,])levelsDb.Clone();
        for (var row = 0; row < raised.GetLength(0); row++)
        {
            for (var column = 0; column < raised.GetLength(1); column++)
                raised[row, column] += byDb;
        }

        return raised;
    }
}

using BeamController.Analysis;
using BeamController.Synthesis;
using ScottPlot;
using ScottPlot.AxisRules;

namespace BeamController.Plots;

/// <summary>
/// Draws a cut in polar form, on a circle of radius 1. Boresight is up, and a cut in phi is seen from +z with +x to the
/// right.
/// </summary>
internal static class PolarChart
{
    private const double UsualFloorDb = -40;
    private const double RingStepDb = 10;
    private const double SpokeStepDeg = 30;
    private const double LabelRadius = 1.08;
    private const double Margin = 1.17;
    private const int FontSize = 12;

    // A peak that is this little above a ring needs no further one.
    private const double SlackDb = 0.6;

    private static readonly PanelGrid WholeGrid = new(PanelWidth: 900, PanelHeight: 700);
    private static readonly PanelGrid HalfGrid = new(PanelWidth: 960, PanelHeight: 470);

    /// <param name="floorDb">The level at the centre, or null for the usual one.</param>
    public static void Draw(Picture picture, string title, CutData data, double? floorDb)
    {
        var topDb = RingStepDb * Math.Ceiling((data.HighestLevelDb() - SlackDb) / RingStepDb) + 0.0;
        var bottomDb = Math.Min(topDb - RingStepDb, CutChart.BottomDb(data, floorDb, UsualFloorDb));
        var anglesDeg = data.Ideal[0].X;
        var isHalf = data.Cut.Sweep != Sweep.PhiDeg && anglesDeg[0] >= -90 && anglesDeg[^1] <= 90;
        double RadiusOf(double levelDb) => Math.Max(0, (levelDb - bottomDb) / (topDb - bottomDb));
        Series[] Bent(Series[] lines) =>
            [.. lines.Select(line => ToPlane(data.Cut, line with { Y = Array.ConvertAll(line.Y, RadiusOf) }))];

        var panel = Panels.Create(
            $"{CutChart.AngleLabel(data.Cut)}. Rings: {CutChart.LevelLabel(data.Scale)}",
            yLabel: ""
        );
        var wholeRangeDeg =
            anglesDeg[0] >= 0 && anglesDeg[^1] > 180 ? (From: 0.0, To: 360.0) : (From: -180.0, To: 180.0);
        var (fromDeg, toDeg) = isHalf ? (-90, 90) : wholeRangeDeg;
        for (var ringDb = topDb; ringDb > bottomDb; ringDb -= RingStepDb)
            AddRing(panel, data.Cut, Series.Steps(fromDeg, toDeg, count: 361), RadiusOf(ringDb), $"{ringDb:0}");
        for (var spokeDeg = toDeg; spokeDeg >= fromDeg && spokeDeg > toDeg - 360; spokeDeg -= SpokeStepDeg)
            AddSpoke(panel, data.Cut, spokeDeg);

        CutChart.AddLines(
            panel,
            new CutData(
                data.Cut,
                data.Scale,
                Bent(data.Ideal),
                Bent(data.Quantised),
                Bent(data.UpperBounds),
                Bent(data.LowerBounds)
            )
        );
        HideAxes(panel);
        panel.Axes.SetLimits(-Margin, Margin, isHalf ? 1 - Margin : -Margin, Margin);
        panel.Axes.Rules.Add(new SquareZoomOut(panel.Axes.Bottom, panel.Axes.Left));
        panel.ShowLegend(Edge.Right);
        picture.Save(title, isHalf ? HalfGrid : WholeGrid, panel);
    }

    private static Coordinates PointAt(Cut cut, double angleDeg, double radius)
    {
        var (sin, cos) = double.SinCosPi(angleDeg / 180);
        return cut.Sweep == Sweep.PhiDeg
            ? new Coordinates(radius * cos, radius * sin)
            : new Coordinates(radius * sin, radius * cos);
    }

    /// <summary>Turns a line of angles and radii into one of x and y.</summary>
    private static Series ToPlane(Cut cut, Series line)
    {
        Coordinates[] points = [.. line.X.Zip(line.Y, (angleDeg, radius) => PointAt(cut, angleDeg, radius))];
        return line with
        {
            X = Array.ConvertAll(points, point => point.X),
            Y = Array.ConvertAll(points, point => point.Y),
        };
    }

    private static void AddRing(Plot panel, Cut cut, double[] anglesDeg, double radius, string label)
    {
        panel.AddLine(
            ToPlane(cut, new Series(Label: "", anglesDeg, Array.ConvertAll(anglesDeg, _ => radius))),
            Colors.LightGray,
            width: 1
        );
        AddLabel(panel, label, new Coordinates(-radius, 0), Alignment.UpperLeft);
    }

    private static void AddSpoke(Plot panel, Cut cut, double angleDeg)
    {
        panel.AddLine(ToPlane(cut, new Series(Label: "", [angleDeg, angleDeg], [0, 1])), Colors.LightGray, width: 1);
        AddLabel(panel, $"{angleDeg % 360:0}°", PointAt(cut, angleDeg, LabelRadius), Alignment.MiddleCenter);
    }

    private static void AddLabel(Plot panel, string label, Coordinates at, Alignment alignment)
    {
        var text = panel.Add.Text(label, at);
        text.LabelFontSize = FontSize;
        text.LabelAlignment = alignment;
    }

    private static void HideAxes(Plot panel)
    {
        panel.HideGrid();
        foreach (var axis in panel.Axes.GetAxes())
        {
            axis.FrameLineStyle.Width = 0;
            axis.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
        }
    }
}

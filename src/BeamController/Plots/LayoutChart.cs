using BeamController.Analysis;
using ScottPlot;
using ScottPlot.AxisRules;
using ScottPlot.Colormaps;

namespace BeamController.Plots;

/// <summary>Draws an array's elements, with their amplitudes as colours. Sizes are in pixels.</summary>
internal static class LayoutChart
{
    // This leaves room for the labels of the outermost elements.
    private const double Margin = 0.14;
    private const int LabelFontSize = 10;

    private const string AmplitudeLabel = "Amplitude (share of the greatest)";

    // A line's amplitudes run from 0 to 1, and their axis leaves room for the markers at both ends.
    private const double AmplitudeAxisBottom = -0.04;
    private const double AmplitudeAxisTop = 1.15;

    private static readonly PanelGrid LineGrid = new(PanelWidth: 830, PanelHeight: 420);
    private static readonly PanelGrid PlaneGrid = new(PanelWidth: 830, PanelHeight: 680);

    public static void Draw(Picture picture, string title, LayoutData data)
    {
        var panel = CreatePanel(data);
        var colours = new AmplitudeColours();
        AddElements(panel, data, colours.Colormap);
        panel.AddColourBar(colours, AmplitudeLabel);

        var isLine = data.View == LayoutView.AlongX;
        panel.Axes.Margins(horizontal: Margin, vertical: Margin);
        panel.Axes.AutoScale();
        if (isLine)
            panel.Axes.SetLimitsY(AmplitudeAxisBottom, AmplitudeAxisTop);
        else if (!data.IsUnrolled)
            panel.Axes.Rules.Add(new SquareZoomOut(panel.Axes.Bottom, panel.Axes.Left));

        panel.Layout.Fixed(new PixelPadding(left: 90, right: 130, bottom: 60, top: 10));
        picture.Save(title, isLine ? LineGrid : PlaneGrid, panel);
    }

    private static Plot CreatePanel(LayoutData data)
    {
        string Axis(string name) => $"{name} ({data.Unit})";
        return data.View switch
        {
            LayoutView.AlongX => Panels.Create(Axis("x"), AmplitudeLabel),
            LayoutView.XY => Panels.Create(Axis("x"), Axis("y")),
            LayoutView.XZ => Panels.Create(Axis("x"), Axis("z")),
            LayoutView.YZ => Panels.Create(Axis("y"), Axis("z")),
            LayoutView.AboutZ => Panels.Create("Angle about z, from +x toward +y (degrees)", Axis("z")),
            LayoutView.AboutX => Panels.Create("Angle about x, from +y toward +z (degrees)", Axis("x")),
            _ => Panels.Create("Angle about y, from +z toward +x (degrees)", Axis("y")),
        };
    }

    private static void AddElements(Plot panel, LayoutData data, IColormap colours)
    {
        var size = MarkerSize(data.Points.Length);
        var firstOff = Array.FindIndex(data.Points, point => point.IsOff);
        foreach (var (n, point) in data.Points.Index())
        {
            if (data.View == LayoutView.AlongX)
            {
                var stem = panel.Add.Line(point.Horizontal, 0, point.Horizontal, point.Vertical);
                stem.Color = Colors.LightGray;
            }

            var shape = point.IsOff ? MarkerShape.Eks : MarkerShape.FilledCircle;
            var colour = point.IsOff ? Colors.Red : colours.GetColor(point.Amplitude);
            var marker = panel.Add.Marker(point.Horizontal, point.Vertical, shape, size, colour);

            if (point.Label is { } label)
            {
                var text = panel.Add.Text(label, point.Horizontal, point.Vertical);
                text.LabelFontSize = LabelFontSize;
                text.LabelAlignment = Alignment.LowerCenter;
                text.OffsetY = -size / 2;
            }

            // One entry in the legend stands for all that are off.
            if (n == firstOff)
                marker.LegendText = "Off";
        }
    }

    /// <summary>Returns a size at which the markers of a square grid of so many elements do not touch.</summary>
    private static float MarkerSize(int count)
    {
        const double RowOfMarkers = 450;
        const int Smallest = 2;
        const int LargestOfFew = 11;
        const int LargestOfMany = 7;
        const int MostThatAreFew = 100;

        var largest = count > MostThatAreFew ? LargestOfMany : LargestOfFew;
        return (float)Math.Clamp(RowOfMarkers / Math.Sqrt(count), Smallest, largest);
    }

    /// <summary>The scale of the colour bar, from no amplitude to the greatest.</summary>
    private sealed class AmplitudeColours : IHasColorAxis
    {
        public IColormap Colormap { get; set; } = new Viridis();

        public ScottPlot.Range GetRange() => new(0, 1);
    }
}

using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>The elements and their amplitudes, seen from the side that shows the most of the layout.</summary>
/// <param name="Unit">The unit of the positions, "mm" or "m".</param>
internal sealed record LayoutData(LayoutView View, string Unit, LayoutPoint[] Points)
{
    // A smaller array is shown in millimetres.
    private const double LeastExtentInMetres = 2;

    public bool IsUnrolled => View is LayoutView.AboutX or LayoutView.AboutY or LayoutView.AboutZ;

    /// <summary>Lays out the array of a field, with the amplitudes of its weights.</summary>
    public static LayoutData Of(FarField field)
    {
        var layout = field.Layout;
        var isInMillimetres = layout.ExtentM.Length < LeastExtentInMetres;
        var unitsPerMetre = isInMillimetres ? 1000 : 1;
        var amplitudes = ElementAmplitudes(field);

        LayoutData In(LayoutView view)
        {
            var points = layout.Elements.Zip(amplitudes, (element, amplitude) =>
                Place(view, element, amplitude, unitsPerMetre)
            );
            return new LayoutData(view, isInMillimetres ? "mm" : "m", [.. points]);
        }

        var projected = In(ViewOf(layout.ExtentM));
        if (layout.ExtentM is { X: 0 } or { Y: 0 } or { Z: 0 })
            return projected;

        // Of views that show equally many, the first is taken.
        LayoutData[] views = [projected, In(LayoutView.AboutZ), In(LayoutView.AboutX), In(LayoutView.AboutY)];
        return views.MaxBy(view => view.CountApart())!;
    }

    /// <summary>
    /// Returns the layout with each element's ports beside it, and with the chip and channel that each is wired to.
    /// </summary>
    /// <param name="wiring">The wiring, or null for the ports alone.</param>
    public LayoutData Labelled(int portsPerElement, ChannelMap? wiring)
    {
        var chips = wiring?.Chips ?? [];
        string PlaceOf(int chip, int channel) =>
            chips.Count > 1 ? Invariant($"{chip}:{channel}") : Invariant($"ch {channel}");
        var places = (
            from chip in chips.Index()
            from channel in chip.Item.Ports.Index()
            where channel.Item is not null
            select (channel.Item!.Value, PlaceOf(chip.Index, channel.Index))
        ).ToDictionary();

        LayoutPoint WithLabel(LayoutPoint point, int element)
        {
            int[] ports = [.. Enumerable.Range(element * portsPerElement, portsPerElement)];
            var label =
                string.Join(",", ports) + (point.Element.Name is { } name ? $" {Spelling.Printable(name)}" : "");
            return point with
            {
                Label = wiring is null ? label : $"{label}\n{string.Join(",", ports.Select(port => places[port]))}",
            };
        }

        return this with
        {
            Points = [.. Points.Select(WithLabel)],
        };
    }

    private static LayoutPoint Place(LayoutView view, Element element, double amplitude, double unitsPerMetre)
    {
        static double AngleDeg(double from, double toward) =>
            Math.Round(double.RadiansToDegrees(Math.Atan2(toward, from)) + 360, 3) % 360;

        var position = unitsPerMetre * element.PositionM;
        return view switch
        {
            LayoutView.AlongX => new(element, position.X, amplitude, amplitude),
            LayoutView.XY => new(element, position.X, position.Y, amplitude),
            LayoutView.XZ => new(element, position.X, position.Z, amplitude),
            LayoutView.YZ => new(element, position.Y, position.Z, amplitude),
            LayoutView.AboutZ => new(element, AngleDeg(position.X, position.Y), position.Z, amplitude),
            LayoutView.AboutX => new(element, AngleDeg(position.Y, position.Z), position.X, amplitude),
            _ => new(element, AngleDeg(position.Z, position.X), position.Y, amplitude),
        };
    }

    private static LayoutView ViewOf(Vector3D extent)
    {
        if (extent is { Y: 0, Z: 0 })
            return LayoutView.AlongX;

        var isUpright = extent.Z > Math.Min(extent.X, extent.Y);
        if (!isUpright)
            return LayoutView.XY;
        return extent.Y > extent.X ? LayoutView.YZ : LayoutView.XZ;
    }

    /// <summary>Returns each element's amplitude, which has the power of all its ports, over the greatest.</summary>
    private static double[] ElementAmplitudes(FarField field)
    {
        var portAmplitudes = field.Weights.Select(weight => weight.Magnitude);
        var elements = portAmplitudes.Chunk(field.Array.Element.PortsPerElement);
        var powers = elements.Select(ports => ports.Sum(amplitude => amplitude * amplitude));
        return Tapers.Normalised([.. powers.Select(Math.Sqrt)]);
    }

    /// <summary>Returns how many elements show, where those that lie on one another count once.</summary>
    private int CountApart()
    {
        const int CellsPerSide = 2000;
        var width = Points.Max(point => point.Horizontal) - Points.Min(point => point.Horizontal);
        var height = Points.Max(point => point.Vertical) - Points.Min(point => point.Vertical);
        static double CellOf(double value, double span) => Math.Round(CellsPerSide * value / span);
        return Points.DistinctBy(point => (CellOf(point.Horizontal, width), CellOf(point.Vertical, height))).Count();
    }
}

using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>The elements and their amplitudes, seen from the side that shows the most of the layout.</summary>
/// <param name="Unit">The unit of the positions, "mm" or "m".</param>
internal sealed record LayoutData(LayoutView View, string Unit, LayoutPoint[] Points)
{
    // A smaller array is shown in millimetres.
    private const double LeastExtentInMetres = 2;

    /// <summary>Lays out the array of a field, with the amplitudes of its weights.</summary>
    public static LayoutData Of(FarField field)
    {
        var layout = field.Layout;
        var view = ViewOf(layout.ExtentM);
        var isInMillimetres = layout.ExtentM.Length < LeastExtentInMetres;
        var unitsPerMetre = isInMillimetres ? 1000 : 1;

        LayoutPoint Place(Element element, double amplitude)
        {
            var position = unitsPerMetre * element.PositionM;
            return view switch
            {
                LayoutView.AlongX => new(position.X, amplitude, amplitude, element.IsOff),
                LayoutView.XY => new(position.X, position.Y, amplitude, element.IsOff),
                LayoutView.XZ => new(position.X, position.Z, amplitude, element.IsOff),
                _ => new(position.Y, position.Z, amplitude, element.IsOff),
            };
        }

        var points = layout.Elements.Zip(ElementAmplitudes(field), Place);
        return new LayoutData(view, isInMillimetres ? "mm" : "m", [.. points]);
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
}

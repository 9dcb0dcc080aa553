namespace BeamController.Arrays;

/// <summary>Chooses the transform that suits a layout.</summary>
internal static class PatternTransforms
{
    // Heights within this many wavelengths move no element's phase by more than 3.6 degrees.
    private const double PlanarHeightWavelengths = 0.01;

    // These keep a transform within about 60 MB.
    private const double MostPlanarCells = 4.5e6;
    private const double MostDirectTerms = 4e6;

    /// <summary>Returns a transform over the visible region, or null where the array is too large for one.</summary>
    public static IPatternTransform? OverVisible(AntennaArray array, double frequencyHz, double samplesPerLobe)
    {
        // The ports of one element have patterns of their own, and so have elements that face their own ways. Their
        // array factor says nothing of the field.
        if (array.Element.PortsPerElement > 1 || array.Layout.Facing is not null)
            return null;

        var layout = array.Layout;
        var wavelengthM = Units.WavelengthM(frequencyHz);
        TransformAxis AxisAlong(Vector3D axis) =>
            new([.. layout.Positions.Select(position => position.Dot(axis) / wavelengthM)], samplesPerLobe, reach: 1);

        if (layout.LineAxis is { } line)
            return Planar(AxisAlong(line), AxisAlong(default));
        if (layout.ExtentM.Z <= PlanarHeightWavelengths * wavelengthM)
            return Planar(AxisAlong(Vector3D.UnitX), AxisAlong(Vector3D.UnitY));

        var lobesPerRadian = Math.Max(1, layout.ExtentM.Length / wavelengthM);
        var samples = 4 * Math.PI * Math.Pow(samplesPerLobe * lobesPerRadian, 2);
        return samples * layout.Count > MostDirectTerms ? null : new DirectTransform(layout, frequencyHz, (int)samples);
    }

    private static PlanarTransform? Planar(TransformAxis u, TransformAxis v)
    {
        var cells = Math.Max((double)u.Samples * v.Samples, (double)u.Length * v.Cells);
        return cells > MostPlanarCells ? null : new PlanarTransform(u, v);
    }
}

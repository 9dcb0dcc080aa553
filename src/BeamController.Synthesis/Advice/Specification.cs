namespace BeamController.Synthesis;

/// <summary>What a linear array has to do. Lengths are in wavelengths.</summary>
/// <param name="BeamwidthDeg">The half-power width at broadside.</param>
/// <param name="SideLobeLevelDb">Negative; it must hold at every angle of the scan.</param>
internal sealed record Specification(double BeamwidthDeg, double SideLobeLevelDb, double MaxAperture)
{
    public double TolerancePercent { get; init; } = 5;

    public double ScanDeg { get; init; }

    public double MaxDynamicRange { get; init; } = 1e6;

    public double MinSpacing { get; init; } = 0.25;

    /// <summary>The furthest direction cosine from the beam that the scan brings into view.</summary>
    public double Reach => 1 + double.SinPi(ScanDeg / 180);

    public double LobeLimit => Math.Pow(10, SideLobeLevelDb / 10);

    public double WidestSine => double.SinPi(Math.Min(180, BeamwidthDeg * (1 + TolerancePercent / 100)) / 360);

    public double NarrowestSine => double.SinPi(BeamwidthDeg * (1 - TolerancePercent / 100) / 360);
}

internal enum Limit
{
    Aperture,
    SideLobeLevel,
    Beamwidth,
    DynamicRange,
    Spacing,
    Scan,
}

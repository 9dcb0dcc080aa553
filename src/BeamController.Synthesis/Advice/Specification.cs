using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>States what a line or a panel has to do. Lengths are in wavelengths.</summary>
/// <param name="BeamwidthDeg">The half-power width at broadside.</param>
/// <param name="SideLobeLevelDb">The highest side lobe allowed at any angle of the scan. It is negative.</param>
/// <param name="MaxAperture">
/// The greatest distance between a line's outermost elements, or a panel's longest side.
/// </param>
internal sealed record Specification(double BeamwidthDeg, double SideLobeLevelDb, double MaxAperture)
{
    public const double DefaultTolerancePercent = 5;
    public const double DefaultMinSpacing = 0.25;

    /// <summary>Gets how far the half-power width may lie to either side of the one that is wanted.</summary>
    public double TolerancePercent { get; init; } = DefaultTolerancePercent;

    /// <summary>Gets the widest angle from broadside to which the beam is steered.</summary>
    public double ScanDeg { get; init; }

    /// <summary>Gets the greatest ratio of the largest amplitude to the smallest.</summary>
    public double MaxDynamicRange { get; init; } = 1e6;

    /// <summary>Gets the least gap between two elements.</summary>
    public double MinSpacing { get; init; } = DefaultMinSpacing;

    /// <summary>Gets the furthest direction cosine from the beam that the scan brings into view.</summary>
    public double Reach => 1 + double.SinPi(ScanDeg / 180);

    /// <summary>Gets the side-lobe level as a share of the peak's power.</summary>
    public double LobeLimit => Units.DbToPower(SideLobeLevelDb);

    /// <summary>Gets the direction cosine of the half-power point of the widest beam that will do.</summary>
    public double WidestSine => SineOfHalf(Math.Min(180, BeamwidthDeg * (1 + TolerancePercent / 100)));

    /// <summary>Gets the direction cosine of the half-power point of the narrowest beam that will do.</summary>
    public double NarrowestSine => SineOfHalf(BeamwidthDeg * (1 - TolerancePercent / 100));

    private static double SineOfHalf(double widthDeg) => double.SinPi(widthDeg / 360);
}

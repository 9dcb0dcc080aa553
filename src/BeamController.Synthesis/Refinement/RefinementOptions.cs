namespace BeamController.Synthesis;

/// <summary>Sets what the <see cref="Refiner"/> may change, and the limits that it keeps.</summary>
/// <param name="Freedom">Whether the positions, the amplitudes or both may change.</param>
/// <param name="ScanDeg">The widest steering angle from broadside at which the side lobes count, in degrees.</param>
/// <param name="MaxWideningPercent">How much wider the half-power width may become, in percent.</param>
public sealed record RefinementOptions(
    RefinementFreedom Freedom = RefinementFreedom.Both,
    double ScanDeg = 90,
    double MaxWideningPercent = 15
)
{
    /// <summary>
    /// Gets how near elements may come to each other, in wavelengths at the design frequency. Where this is null, the
    /// least gap at the start is the limit. It is that too for a line whose gap is less, and for a panel whose elements
    /// cannot be parted that far without higher lobes.
    /// </summary>
    public double? MinSpacingWavelengths { get; init; }
}

using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>A null in the array's frame.</summary>
/// <param name="WidthDeg">The whole angle of the cone that is to be quiet, or zero for a single direction.</param>
/// <param name="IsInMainLobe">Whether it lies where no null can be. It is then measured, but not formed.</param>
internal readonly record struct NullSpot(Direction Direction, double WidthDeg, bool IsInMainLobe = false)
{
    /// <summary>Gets whether the beam may go without it while it lies in the main lobe.</summary>
    public bool IsOptional { get; init; }
}

namespace BeamController.Control;

/// <summary>A direction in which a beam is to have a null.</summary>
/// <param name="Direction">
/// A still direction or target, such as <c>BeamCommand.AtBearing(90, 10)</c>. One in the world follows the pose.
/// </param>
/// <param name="WidthDeg">The whole angle of the cone that is to be quiet, or zero for the direction alone.</param>
public sealed record BeamNull(BeamCommand Direction, double WidthDeg = 0)
{
    /// <summary>
    /// Gets whether the beam is formed without this null while it lies in the main lobe. By default the command is then
    /// rejected.
    /// </summary>
    public bool IsOptional { get; init; }
}

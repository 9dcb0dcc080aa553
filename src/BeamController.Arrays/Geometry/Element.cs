namespace BeamController.Arrays;

/// <summary>Describes one element of a layout.</summary>
/// <param name="PositionM">The element's position in the array frame, in metres.</param>
/// <param name="Name">The user's name for the element, if it has one.</param>
/// <param name="IsOff">Whether the element radiates nothing. It keeps its channel all the same.</param>
public readonly record struct Element(Vector3D PositionM, string? Name = null, bool IsOff = false)
{
    /// <summary>
    /// Gets the unit vector along which the element faces, or null where it is not stated, which means +z.
    /// </summary>
    public Vector3D? Normal { get; init; }
}

using BeamController.Arrays;

namespace BeamController.Control;

/// <summary>Where a command wants a null, which may depend on the platform's pose.</summary>
/// <param name="Vector">As for an <see cref="Aim"/> of the same kind.</param>
/// <param name="IsOptional">Whether the beam is to go without the null while that lies in its main lobe.</param>
internal readonly record struct NullAim(AimKind Kind, Vector3D Vector, double WidthDeg, bool IsOptional);

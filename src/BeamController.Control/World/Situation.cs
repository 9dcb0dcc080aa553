using BeamController.Arrays;

namespace BeamController.Control;

/// <summary>Where the array is and how it is turned, at one moment.</summary>
/// <param name="ArrayAxes">The array's axes in east, north and up.</param>
internal readonly record struct Situation(Geodetic? Position, Rotation ArrayAxes, DateTimeOffset Time)
{
    private const double NearestTargetM = 1e-3;

    /// <summary>Finds where a direction or a target lies in the array's frame.</summary>
    /// <param name="vector">As for an <see cref="Aim"/> of this kind.</param>
    /// <returns>Null if it was found.</returns>
    public CommandError? Locate(AimKind kind, Vector3D vector, out Direction direction)
    {
        direction = default;
        if (kind == AimKind.Target)
        {
            if (Position is not { } here)
                return CommandErrors.NoPosition;
            vector = here.LocalAxes.Inward(vector - here.EarthCentredM);
        }

        if (vector.Length < NearestTargetM)
            return CommandErrors.AtTheArray;

        direction = Direction.Along(kind is AimKind.Bearing or AimKind.Target ? ArrayAxes.Inward(vector) : vector);
        return null;
    }

    /// <summary>Returns where a direction of the array's frame points in the world.</summary>
    public Bearing BearingOf(Direction direction) => Bearing.Of(ArrayAxes.Outward(direction.Unit));
}

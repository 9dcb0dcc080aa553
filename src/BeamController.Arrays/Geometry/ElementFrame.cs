namespace BeamController.Arrays;

/// <summary>
/// Holds an element's own axes in the array frame. Its pattern is given in these, with z as its normal.
/// </summary>
internal readonly record struct ElementFrame(Vector3D X, Vector3D Y, Vector3D Z)
{
    // A normal counts as lying along an axis within this sine.
    private const double Tolerance = 1e-6;

    /// <summary>Returns the frame of every element, from their normals.</summary>
    /// <remarks>
    /// A sheet that is bent about the array's x or y keeps that axis. On any other surface the elements stand upright,
    /// with their own y as near to the array's z as it can be.
    /// </remarks>
    public static ElementFrame[] Of(IReadOnlyList<Vector3D> normals)
    {
        // Normals in a file are rounded, so this is far looser than the tolerance for a single one.
        const double BentAboutAxisSine = 0.01;

        bool IsBentAbout(Vector3D axis) => normals.All(normal => Math.Abs(normal.Dot(axis)) < BentAboutAxisSine);

        if (IsBentAbout(Vector3D.UnitY))
            return [.. normals.Select(normal => WithYToward(Vector3D.UnitY, normal))];
        if (IsBentAbout(Vector3D.UnitX))
            return [.. normals.Select(normal => WithYToward(normal.Cross(Vector3D.UnitX), normal))];
        return [.. normals.Select(Upright)];
    }

    /// <summary>Returns a direction of the array frame as the element sees it.</summary>
    public Direction ToOwn(Direction direction) =>
        Direction.Along(new Vector3D(X.Dot(direction.Unit), Y.Dot(direction.Unit), Z.Dot(direction.Unit)));

    /// <summary>Returns a field of the element's own frame in the array's.</summary>
    public FieldVector ToArray(FieldVector own) =>
        new(
            X.X * own.X + Y.X * own.Y + Z.X * own.Z,
            X.Y * own.X + Y.Y * own.Y + Z.Y * own.Z,
            X.Z * own.X + Y.Z * own.Y + Z.Z * own.Z
        );

    private static ElementFrame Upright(Vector3D normal)
    {
        var isAlongZ = Vector3D.UnitZ.Across(normal).Length < Tolerance;
        return WithYToward(isAlongZ ? Vector3D.UnitY : Vector3D.UnitZ, normal);
    }

    private static ElementFrame WithYToward(Vector3D up, Vector3D normal)
    {
        var y = up.Across(normal).Normalised();
        return new ElementFrame(y.Cross(normal), y, normal);
    }
}

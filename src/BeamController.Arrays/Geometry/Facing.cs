namespace BeamController.Arrays;

/// <summary>Holds which way the elements of a layout face, where they do not all face +z.</summary>
internal sealed class Facing
{
    // Normals whose mean is shorter than this face all around, and prefer no side.
    private const double ShortestMean = 0.1;

    // A direction whose cosine to +z is under this is nearer to the horizon than 30 degrees.
    private const double NearHorizonCosine = 0.5;

    // An element that is within this cosine of side-on counts as side-on, whichever way the rounding went.
    private const double SideOnCosine = 1e-9;

    // Normals within about half a degree of each other differ by no more than the rounding in a file.
    private const double SameWay = 0.01;

    private readonly bool _curvesAboutZ;

    private Facing(Vector3D[] normals)
    {
        var isOneWall = Array.TrueForAll(normals, normal => (normal - normals[0]).Length < SameWay);
        _curvesAboutZ = !isOneWall && Array.TrueForAll(normals, normal => Math.Abs(normal.Z) < SideOnCosine);
        Frames = ElementFrame.Of(normals);
        var mean = 1.0 / normals.Length * normals.Aggregate((sum, normal) => sum + normal);
        if (mean.Length >= ShortestMean)
        {
            Broadside = Direction.Along(mean);
        }
        else
        {
            Broadside = normals.Any(normal => normal.Z > NearHorizonCosine)
                ? Direction.Boresight
                : Direction.Along(Vector3D.UnitX);
        }
    }

    /// <summary>Gets each element's own axes.</summary>
    public ElementFrame[] Frames { get; }

    /// <summary>Gets the direction that the array faces as a whole. For a whole cylinder about z it is +x.</summary>
    public Direction Broadside { get; }

    /// <summary>
    /// Gets whether the array looks along the horizon, so that its beam is best told in azimuth and elevation.
    /// </summary>
    public bool IsTowardHorizon => Math.Abs(Broadside.W) < NearHorizonCosine;

    /// <summary>Returns whether a direction lies behind an element, or exactly to its side.</summary>
    public bool FacesAway(int element, Direction direction)
    {
        // Boresight is where an array parks unless told otherwise, so it must not switch a whole cylinder off.
        if (_curvesAboutZ && direction.W >= 1)
            return false;
        return Frames[element].Z.Dot(direction.Unit) < SideOnCosine;
    }

    /// <summary>Returns the elements' facing, or null where all of them face +z.</summary>
    /// <exception cref="InputException">A normal has no length.</exception>
    public static Facing? Of(IReadOnlyList<Element> elements)
    {
        if (elements.All(element => element.Normal is null))
            return null;

        Vector3D[] normals = [.. elements.Select(element => (element.Normal ?? Vector3D.UnitZ).Normalised())];
        var broken = Array.FindIndex(normals, normal => !double.IsFinite(normal.Length));
        if (broken >= 0)
        {
            throw new InputException(
                Invariant($"The normal of element {broken} has no length. Give the way it faces.")
            );
        }

        var allFaceBoresight = Array.TrueForAll(normals, normal => (normal - Vector3D.UnitZ).Length < SameWay);
        return allFaceBoresight ? null : new Facing(normals);
    }
}

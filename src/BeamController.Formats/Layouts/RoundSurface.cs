using BeamController.Arrays;
using MathNet.Numerics.LinearAlgebra;

namespace BeamController.Formats;

/// <summary>
/// Describes the cylinder or the sphere on which a layout's elements lie. A ring is a cylinder with one row.
/// </summary>
/// <param name="Axis">The cylinder's axis, or the zero vector for a sphere.</param>
internal sealed record RoundSurface(Vector3D Centre, Vector3D Axis)
{
    // The corners of any rectangle lie on a circle, so it takes more places around it than that to tell.
    private const int FewestPlaces = 5;

    // The corners of any box lie on a sphere.
    private const int FewestOnSphere = 9;

    // Elements may stray from the surface by this share of its radius, or of the array's size if that is less.
    private const double MostStrayShare = 0.01;

    private const int PlaceDecimals = 2;

    /// <summary>
    /// Returns the cylinder about x, y or z or else the sphere that holds all elements, if there is one.
    /// </summary>
    public static RoundSurface? Fit(ArrayLayout layout)
    {
        if (layout.LongAxis is not null)
            return null;

        // A flat array can only be a ring. Its rows would fit any wide cylinder about x or y.
        Vector3D[] axes = layout.IsFlat ? [Vector3D.UnitZ] : [Vector3D.UnitZ, Vector3D.UnitY, Vector3D.UnitX, default];
        return axes.Select(axis => FitAbout(axis, layout)).FirstOrDefault(surface => surface is not null);
    }

    /// <summary>Returns the vector from the surface's axis or centre to a position.</summary>
    public Vector3D Outward(Vector3D position) => (position - Centre).Across(Axis);

    private static RoundSurface? FitAbout(Vector3D axis, ArrayLayout layout)
    {
        // On the surface, |p|^2 = 2 c.p + k is linear in the centre c. Positions about their mean keep that well
        // scaled.
        var size = layout.ExtentM.Length;
        var mean = 1.0 / layout.Count * layout.Positions.Aggregate((sum, position) => sum + position);
        Vector3D[] points = [.. layout.Positions.Select(position => (1 / size * (position - mean)).Across(axis))];
        var terms = Matrix<double>.Build.DenseOfRowArrays(
            points.Select(point => new[] { 2 * point.X, 2 * point.Y, 2 * point.Z })
        );
        var squares = Vector<double>.Build.DenseOfEnumerable(points.Select(point => point.Dot(point)));
        var centre = terms.TransposeThisAndMultiply(terms).PseudoInverse() * terms.TransposeThisAndMultiply(squares);

        var surface = new RoundSurface(mean + size * new Vector3D(centre[0], centre[1], centre[2]), axis);
        return surface.Holds(layout) ? surface : null;
    }

    private bool Holds(ArrayLayout layout)
    {
        Vector3D[] outward = [.. layout.Positions.Select(Outward)];
        var radius = outward.Average(vector => vector.Length);
        var mostStray = MostStrayShare * Math.Min(radius, layout.ExtentM.Length);
        if (outward.Any(vector => Math.Abs(vector.Length - radius) > mostStray))
            return false;

        double Rounded(double coordinate) => Math.Round(coordinate / radius, PlaceDecimals);
        var places = outward.DistinctBy(vector => (Rounded(vector.X), Rounded(vector.Y), Rounded(vector.Z))).Count();
        return places >= (Axis == default ? FewestOnSphere : FewestPlaces);
    }
}

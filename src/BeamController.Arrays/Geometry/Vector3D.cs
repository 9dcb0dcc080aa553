namespace BeamController.Arrays;

/// <summary>A vector in the array frame: x and y span the aperture, z is boresight. Positions are in metres.</summary>
public readonly record struct Vector3D(double X, double Y, double Z)
{
    public static Vector3D UnitX => new(1, 0, 0);

    public static Vector3D UnitY => new(0, 1, 0);

    public static Vector3D UnitZ => new(0, 0, 1);

    public double Length => Math.Sqrt(Dot(this));

    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector3D operator *(double scale, Vector3D a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    public Vector3D Cross(Vector3D other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Vector3D Normalised() => 1 / Length * this;

    /// <summary>What is left of this vector without its part along the unit vector <paramref name="axis"/>.</summary>
    public Vector3D Across(Vector3D axis) => this - Dot(axis) * axis;
}

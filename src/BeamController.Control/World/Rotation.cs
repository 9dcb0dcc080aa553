using BeamController.Arrays;

namespace BeamController.Control;

/// <summary>A frame's axes, as seen from the frame outside it.</summary>
internal readonly record struct Rotation(Vector3D X, Vector3D Y, Vector3D Z)
{
    public Vector3D Outward(Vector3D inner) => inner.X * X + inner.Y * Y + inner.Z * Z;

    public Vector3D Inward(Vector3D outer) => new(X.Dot(outer), Y.Dot(outer), Z.Dot(outer));

    /// <summary>A frame within this one, as seen from outside this one.</summary>
    public Rotation Carrying(Rotation inner) => new(Outward(inner.X), Outward(inner.Y), Outward(inner.Z));
}

/// <summary>
/// How a body with x to starboard, y forward and z up is turned: first the heading, clockwise about up; then the pitch, nose up
/// about the new starboard; then the roll, starboard down about the new forward.
/// </summary>
internal readonly record struct Attitude(double HeadingDeg, double PitchDeg, double RollDeg)
{
    public Rotation Axes
    {
        get
        {
            var (sinHeading, cosHeading) = double.SinCosPi(HeadingDeg / 180);
            var (sinPitch, cosPitch) = double.SinCosPi(PitchDeg / 180);
            var (sinRoll, cosRoll) = double.SinCosPi(RollDeg / 180);
            return new Rotation(new(cosHeading, -sinHeading, 0), new(sinHeading, cosHeading, 0), Vector3D.UnitZ)
                .Carrying(new(Vector3D.UnitX, new(0, cosPitch, sinPitch), new(0, -sinPitch, cosPitch)))
                .Carrying(new(new(cosRoll, 0, -sinRoll), Vector3D.UnitY, new(sinRoll, 0, cosRoll)));
        }
    }
}

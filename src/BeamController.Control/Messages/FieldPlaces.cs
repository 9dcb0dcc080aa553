namespace BeamController.Control;

/// <summary>The JSON objects in which a field may stand.</summary>
[Flags]
internal enum FieldPlaces
{
    None = 0,
    Command = 1 << 0,
    Pose = 1 << 1,
    Target = 1 << 2,
    Velocity = 1 << 3,
    Sweep = 1 << 4,
    SweepPoint = 1 << 5,
    Raster = 1 << 6,
    Null = 1 << 7,
    Weights = 1 << 8,
    Direction = 1 << 9,
}

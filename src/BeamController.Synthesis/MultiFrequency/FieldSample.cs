using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Represents a direction at which the solver holds the field between two magnitudes.</summary>
/// <param name="Weight">What the sample stands for in an integral over the mask.</param>
internal sealed record FieldSample(MaskPoint Point, double Weight)
{
    /// <summary>Gets the least magnitude, which is 0 where the mask has no lower bound.</summary>
    public double Lower { get; } = Units.DbToAmplitude(Point.LowerDb);

    /// <summary>Gets the greatest magnitude, which is infinite where the mask has no upper bound.</summary>
    public double Upper { get; } = Units.DbToAmplitude(Point.UpperDb);
}

using System.Numerics;

namespace BeamController.Arrays;

/// <summary>A lossless element whose field goes as cos(theta) to the power <paramref name="exponent"/>, with nothing behind it.</summary>
public sealed class CosineElement(double exponent) : ElementModel
{
    private readonly double _boresightField = Math.Sqrt(2 * (2 * exponent + 1));

    public override Complex Field(int port, Direction direction, double frequencyHz) =>
        direction.W < 0 ? 0 : _boresightField * Math.Pow(direction.W, exponent);
}

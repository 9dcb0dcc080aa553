using System.Numerics;

namespace BeamController.Arrays;

/// <summary>Models a lossless element whose field goes as a power of cos(theta), with nothing behind it.</summary>
/// <param name="exponent">
/// The exponent q of the field, not of the power. The gain at boresight is 2 (2q + 1), or 7.8 dBi for q = 1.
/// </param>
public sealed class CosineElement(double exponent) : ElementModel
{
    private readonly double _boresightField = Math.Sqrt(2 * (2 * exponent + 1));

    /// <summary>Returns the field toward a direction, which is real and the same at every frequency.</summary>
    public override Complex Field(int port, Direction direction, double frequencyHz) => FieldAtCosine(direction.W);

    /// <summary>Returns the field at an angle from the element's normal, given by its cosine.</summary>
    internal double FieldAtCosine(double cosine)
    {
        if (cosine < 0)
            return 0;

        // The usual exponent needs no power, which takes longer than all the rest of a term.
        return _boresightField * (exponent == 1 ? cosine : Math.Pow(cosine, exponent));
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace BeamController.Arrays;

/// <summary>Models a lossless element whose field goes as a power of cos(theta), with nothing behind it.</summary>
/// <param name="exponent">
/// The exponent q of the field, not of the power. The gain at boresight is 2 (2q + 1), or 7.8 dBi for q = 1.
/// </param>
public sealed class CosineElement(double exponent) : ElementModel
{
    // This stands in for a cosine of zero, which has no logarithm.
    private const double SideOnCosine = 1e-300;

    private readonly double _boresightField = Math.Sqrt(2 * (2 * exponent + 1));

    /// <summary>Returns the field toward a direction, which is real and the same at every frequency.</summary>
    public override Complex Field(int port, Direction direction, double frequencyHz) => FieldAtCosine(direction.W);

    internal override Complex TurnedField(int port, ElementFrame frame, Direction direction, double frequencyHz) =>
        FieldAtCosine(frame.Z.Dot(direction.Unit));

    /// <summary>Returns what <see cref="FieldAtCosine"/> does, for a vector of cosines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector<double> FieldAtCosines(Vector<double> cosines)
    {
        var size = Vector.Max(cosines, new Vector<double>(SideOnCosine));
        var shape = exponent == 1 ? size : Vector.Exp(exponent * Vector.Log(size));
        return Vector.ConditionalSelect(
            Vector.LessThan(cosines, Vector<double>.Zero),
            Vector<double>.Zero,
            _boresightField * shape
        );
    }

    /// <summary>Returns the field at an angle from the element's normal, given by its cosine.</summary>
    private double FieldAtCosine(double cosine)
    {
        if (cosine < 0)
            return 0;

        // The usual exponent needs no power, which takes longer than all the rest of a term.
        return _boresightField * (exponent == 1 ? cosine : Math.Pow(cosine, exponent));
    }
}

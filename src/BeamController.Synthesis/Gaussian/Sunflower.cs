using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// Places elements of equal amplitude on a spiral, each a golden angle on from the last, so that no lattice forms and
/// there is no grating lobe. See Vigano, Toso, Caille, Mangenot and Lager, "Sunflower array antenna with adjustable
/// density taper".
/// </summary>
public static class Sunflower
{
    /// <summary>Creates a layout in the x-y plane, numbered from the centre outward.</summary>
    /// <param name="radiusM">The distance of the last element from the origin.</param>
    /// <param name="source">The Gaussian that the density follows by radius, or null for an even density.</param>
    /// <param name="wavelengthM">The wavelength in which the source's sigma is given.</param>
    /// <exception cref="InputException">
    /// There are no elements, or more than <see cref="ArrayLayout.MaxElements"/>.
    /// </exception>
    public static ArrayLayout Layout(int count, double radiusM, GaussianSource? source, double wavelengthM)
    {
        var edgeExponent = Math.Pow((source?.Scale ?? 0) * radiusM / wavelengthM, 2);
        Element At(int index)
        {
            // Each element stands in the middle of a ring that holds an equal share of the source.
            var shareInside = (index + 0.5) / (count - 0.5);
            var bearing = Direction.FromThetaPhiDeg(90, 360 * GoldenRatio.Share(index));
            return new Element(radiusM * RadiusHolding(shareInside, edgeExponent) * bearing.Unit);
        }

        return new ArrayLayout(Enumerable.Range(0, count).Select(At));
    }

    /// <summary>Returns the share of the outer radius within which a share of the source lies.</summary>
    /// <param name="edgeExponent">The density at the outer radius is e to the minus this of that at the centre.</param>
    private static double RadiusHolding(double share, double edgeExponent)
    {
        if (edgeExponent == 0 || share >= 1)
            return Math.Sqrt(share);
        return Math.Sqrt(-SpecialFunctions.Log1p(share * SpecialFunctions.Expm1(-edgeExponent)) / edgeExponent);
    }
}

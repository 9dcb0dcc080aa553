using System.Numerics;
using System.Runtime.CompilerServices;

namespace BeamController.Arrays;

/// <summary>
/// Holds a plane array's factor on a grid of u and v, and interpolates between the samples. A value then costs the same
/// however many elements there are.
/// </summary>
/// <param name="samples">The factor about the array's centre, column by column, so that v runs fastest.</param>
internal sealed class FactorGrid(GridPlan plan, Complex[] samples)
{
    private readonly int _rows = plan.V.Samples;

    public GridPlan Plan => plan;

    public Complex this[int column, int row] => samples[column * _rows + row];

    /// <summary>Returns the array factor, with its phase referred to the origin.</summary>
    /// <param name="q">A vector whose x and y are within the plan's reach.</param>
    public Complex At(Vector3D q)
    {
        var aboutCentre = plan.PlaceOf(q).Read(samples);
        return plan.CentreWavelengths == default ? aboutCentre : aboutCentre * plan.CentrePhasor(q);
    }

    /// <summary>Returns the sum of the samples' powers, each times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WeightedPower(double[] weights)
    {
        var sum = 0.0;
        for (var sample = 0; sample < samples.Length; sample++)
        {
            var real = samples[sample].Real;
            var imaginary = samples[sample].Imaginary;
            sum += weights[sample] * (real * real + imaginary * imaginary);
        }
        return sum;
    }
}

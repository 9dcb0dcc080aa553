using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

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
        var column = plan.U.PlaceOf(q.X);
        var row = plan.V.PlaceOf(q.Y);
        var aboutCentre =
            Stencil.IsOnSample(column) && Stencil.IsOnSample(row)
                ? this[(int)Math.Round(column), (int)Math.Round(row)]
                : Interpolate(column, row);
        var centreTurns = plan.CentreWavelengths.Dot(q);
        return centreTurns == 0 ? aboutCentre : aboutCentre * Complex.FromPolarCoordinates(1, Math.Tau * centreTurns);
    }

    /// <summary>Returns the sum of the samples' powers, each times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WeightedPower(double[] weights)
    {
        var sum = 0.0;
        for (var sample = 0; sample < samples.Length; sample++)
        {
            var (real, imaginary) = (samples[sample].Real, samples[sample].Imaginary);
            sum += weights[sample] * (real * real + imaginary * imaginary);
        }
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Interpolate(double placeInU, double placeInV)
    {
        Span<double> alongU = stackalloc double[Stencil.Taps];
        Span<double> alongV = stackalloc double[Stencil.Taps];
        var (firstColumn, columns) = Stencil.At(placeInU, alongU);
        var (firstRow, rows) = Stencil.At(placeInV, alongV);

        var corner = samples.AsSpan(firstColumn * _rows + firstRow);
        if (rows == Stencil.Taps)
            return SumWholeColumns(corner, _rows, alongU[..columns], alongV);

        var sum = Complex.Zero;
        for (var column = 0; column < columns; column++)
            sum += alongU[column] * corner[column * _rows];
        return sum;
    }

    /// <summary>Joins the columns into one, a vector at a time, and then interpolates along that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex SumWholeColumns(
        ReadOnlySpan<Complex> corner,
        int stride,
        ReadOnlySpan<double> alongU,
        ReadOnlySpan<double> alongV
    )
    {
        Span<Complex> joined = stackalloc Complex[Stencil.Taps];
        var joinedVectors = MemoryMarshal.Cast<Complex, Vector<double>>(joined);
        for (var column = 0; column < alongU.Length; column++)
        {
            var weight = new Vector<double>(alongU[column]);
            var vectors = MemoryMarshal.Cast<Complex, Vector<double>>(corner.Slice(column * stride, Stencil.Taps));
            for (var i = 0; i < vectors.Length; i++)
                joinedVectors[i] = Vector.MultiplyAddEstimate(vectors[i], weight, joinedVectors[i]);
        }

        var real = 0.0;
        var imaginary = 0.0;
        for (var row = 0; row < joined.Length; row++)
        {
            real += alongV[row] * joined[row].Real;
            imaginary += alongV[row] * joined[row].Imaginary;
        }

        return new Complex(real, imaginary);
    }
}

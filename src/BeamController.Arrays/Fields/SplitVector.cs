using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BeamController.Arrays;

/// <summary>
/// Holds complex numbers as all real parts and then all imaginary ones, each padded with zeros to whole vectors.
/// Products in this form are about five times as fast as MathNet's managed complex ones.
/// </summary>
/// <remarks>A copy of this struct shares its numbers with the original.</remarks>
internal readonly struct SplitVector
{
    /// <summary>Creates a vector of zeros.</summary>
    public SplitVector(int count)
    {
        var paddedCount = Phasors.VectorsFor(count) * Vector<double>.Count;
        Count = count;
        Parts = new double[2 * paddedCount];
    }

    /// <summary>Gets how many complex numbers there are, without the padding.</summary>
    public int Count { get; }

    /// <summary>Gets both halves, with their padding.</summary>
    public double[] Parts { get; }

    public Span<Vector<double>> Real => MemoryMarshal.Cast<double, Vector<double>>(Parts.AsSpan(0, Parts.Length / 2));

    public Span<Vector<double>> Imaginary => MemoryMarshal.Cast<double, Vector<double>>(Parts.AsSpan(Parts.Length / 2));

    public Complex this[int index]
    {
        get => new(Parts[index], Parts[Parts.Length / 2 + index]);
        set
        {
            Parts[index] = value.Real;
            Parts[Parts.Length / 2 + index] = value.Imaginary;
        }
    }

    public static SplitVector From(IReadOnlyList<Complex> values)
    {
        var vector = new SplitVector(values.Count);
        for (var n = 0; n < values.Count; n++)
            vector[n] = values[n];
        return vector;
    }

    public Complex[] ToArray()
    {
        var values = new Complex[Count];
        for (var n = 0; n < Count; n++)
            values[n] = this[n];
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Sum()
    {
        var real = Real;
        var imaginary = Imaginary[..real.Length];
        var realSum = Vector<double>.Zero;
        var imaginarySum = Vector<double>.Zero;
        for (var i = 0; i < real.Length; i++)
        {
            realSum += real[i];
            imaginarySum += imaginary[i];
        }

        return new Complex(Vector.Sum(realSum), Vector.Sum(imaginarySum));
    }

    /// <summary>Multiplies each number by the one at its place in another vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyBy(SplitVector other)
    {
        var real = Real;
        var imaginary = Imaginary[..real.Length];
        var otherReal = other.Real[..real.Length];
        var otherImaginary = other.Imaginary[..real.Length];
        for (var i = 0; i < real.Length; i++)
        {
            var productReal = real[i] * otherReal[i] - imaginary[i] * otherImaginary[i];
            imaginary[i] = real[i] * otherImaginary[i] + imaginary[i] * otherReal[i];
            real[i] = productReal;
        }
    }

    /// <summary>Sets each number from a size and a phase in turns. Both spans must include the padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetPolar(ReadOnlySpan<double> sizes, ReadOnlySpan<double> turns)
    {
        var real = Real;
        var imaginary = Imaginary[..real.Length];
        var sizeVectors = MemoryMarshal.Cast<double, Vector<double>>(sizes)[..real.Length];
        var turnVectors = MemoryMarshal.Cast<double, Vector<double>>(turns)[..real.Length];
        for (var i = 0; i < real.Length; i++)
        {
            var (sin, cos) = Phasors.SinCosTurns(turnVectors[i]);
            real[i] = sizeVectors[i] * cos;
            imaginary[i] = sizeVectors[i] * sin;
        }
    }

    /// <summary>Returns the sum of products, with neither side conjugated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Dot(SplitVector other)
    {
        // Slicing every span to one length lets the compiler drop the loop's bounds checks.
        var real = Real;
        var imaginary = Imaginary[..real.Length];
        var otherReal = other.Real[..real.Length];
        var otherImaginary = other.Imaginary[..real.Length];

        // The four products have a sum each, so that no multiplication waits for another.
        var realByReal = Vector<double>.Zero;
        var imaginaryByImaginary = Vector<double>.Zero;
        var realByImaginary = Vector<double>.Zero;
        var imaginaryByReal = Vector<double>.Zero;
        for (var i = 0; i < real.Length; i++)
        {
            realByReal = Vector.MultiplyAddEstimate(real[i], otherReal[i], realByReal);
            imaginaryByImaginary = Vector.MultiplyAddEstimate(imaginary[i], otherImaginary[i], imaginaryByImaginary);
            realByImaginary = Vector.MultiplyAddEstimate(real[i], otherImaginary[i], realByImaginary);
            imaginaryByReal = Vector.MultiplyAddEstimate(imaginary[i], otherReal[i], imaginaryByReal);
        }

        return new Complex(
            Vector.Sum(realByReal - imaginaryByImaginary),
            Vector.Sum(realByImaginary + imaginaryByReal)
        );
    }

    /// <summary>Adds <paramref name="scale"/> times <paramref name="other"/>, or times its conjugate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Complex scale, SplitVector other, bool conjugated = false)
    {
        var real = Real;
        var imaginary = Imaginary[..real.Length];
        var otherReal = other.Real[..real.Length];
        var otherImaginary = other.Imaginary[..real.Length];
        var sign = conjugated ? -1 : 1;
        for (var i = 0; i < real.Length; i++)
        {
            real[i] += otherReal[i] * scale.Real - otherImaginary[i] * (sign * scale.Imaginary);
            imaginary[i] += otherReal[i] * scale.Imaginary + otherImaginary[i] * (sign * scale.Real);
        }
    }
}

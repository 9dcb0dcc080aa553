using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BeamController.Synthesis;

/// <summary>
/// Provides arithmetic on vectors, and on matrices that are kept as rows. The rows are so short that a library call for
/// each would cost more than its arithmetic, and so the products here take them two at a time. Each kernel runs over
/// whole SIMD vectors first, and then over the entries that are left.
/// </summary>
internal static class Rows
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => TensorPrimitives.Dot(a, b);

    /// <summary>Returns the Euclidean norm.</summary>
    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>Adds <paramref name="scale"/> times <paramref name="values"/> to the target.</summary>
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> values) =>
        Combine(target, 1, target, scale, values);

    /// <summary>Sets the target to p a + q b. The target may be either a or b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Span<double> target, double p, ReadOnlySpan<double> a, double q, ReadOnlySpan<double> b)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(target);
        var aVectors = WholeVectors(a)[..sums.Length];
        var bVectors = WholeVectors(b)[..sums.Length];
        for (var k = 0; k < sums.Length; k++)
            sums[k] = aVectors[k] * p + bVectors[k] * q;
        for (var j = sums.Length * Vector<double>.Count; j < target.Length; j++)
            target[j] = a[j] * p + b[j] * q;
    }

    /// <summary>Returns the largest absolute value, or 0 if there are no values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LargestMagnitude(ReadOnlySpan<double> values)
    {
        var vectors = WholeVectors(values);
        var lanes = Vector<double>.Zero;
        foreach (var vector in vectors)
            lanes = Vector.MaxNative(lanes, Vector.Abs(vector));

        var largest = 0.0;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
            largest = double.MaxNative(largest, lanes[lane]);
        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
            largest = double.MaxNative(largest, Math.Abs(value));
        return largest;
    }

    /// <summary>Raises each entry of the target to the magnitude of its value times a positive scale.</summary>
    public static void RaiseToMagnitudes(Span<double> target, double scale, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < target.Length; i++)
            target[i] = double.MaxNative(target[i], scale * Math.Abs(values[i]));
    }

    /// <summary>Adds <paramref name="scale"/> times the product of the matrix and x to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(
        Span<double> target,
        double scale,
        ReadOnlySpan<double[]> matrix,
        ReadOnlySpan<double> x
    )
    {
        var xVectors = WholeVectors(x);
        for (var i = 0; i + 1 < matrix.Length; i += 2)
        {
            var firstRow = WholeVectors(matrix[i])[..xVectors.Length];
            var secondRow = WholeVectors(matrix[i + 1])[..xVectors.Length];
            var firstLanes = Vector<double>.Zero;
            var secondLanes = Vector<double>.Zero;
            for (var k = 0; k < xVectors.Length; k++)
            {
                firstLanes += firstRow[k] * xVectors[k];
                secondLanes += secondRow[k] * xVectors[k];
            }

            var firstSum = Vector.Sum(firstLanes);
            var secondSum = Vector.Sum(secondLanes);
            for (var j = xVectors.Length * Vector<double>.Count; j < x.Length; j++)
            {
                firstSum += matrix[i][j] * x[j];
                secondSum += matrix[i + 1][j] * x[j];
            }

            target[i] += scale * firstSum;
            target[i + 1] += scale * secondSum;
        }

        if (matrix.Length % 2 == 1)
            target[matrix.Length - 1] += scale * Dot(matrix[^1], x);
    }

    /// <summary>Adds <paramref name="scale"/> times the product of the transposed matrix and y to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTransposedProduct(
        Span<double> target,
        double scale,
        ReadOnlySpan<double[]> matrix,
        ReadOnlySpan<double> y
    )
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (var i = 0; i + 1 < matrix.Length; i += 2)
        {
            var firstRow = WholeVectors(matrix[i])[..sums.Length];
            var secondRow = WholeVectors(matrix[i + 1])[..sums.Length];
            var firstScale = scale * y[i];
            var secondScale = scale * y[i + 1];
            for (var k = 0; k < sums.Length; k++)
                sums[k] += firstRow[k] * firstScale + secondRow[k] * secondScale;
            for (var j = sums.Length * Vector<double>.Count; j < target.Length; j++)
                target[j] += matrix[i][j] * firstScale + matrix[i + 1][j] * secondScale;
        }

        if (matrix.Length % 2 == 1)
            AddScaled(target, scale * y[matrix.Length - 1], matrix[^1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> WholeVectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);
}

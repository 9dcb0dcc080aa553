using System.Runtime.CompilerServices;

namespace BeamController.Arrays;

/// <summary>Samples a domain's grid, and finds the samples that no neighbour exceeds.</summary>
internal static class GridPeaks
{
    private const float OutsideDomain = -1;

    // A core takes this many samples at a time.
    private const int SamplesPerStretch = 1024;

    /// <summary>Returns the peaks, highest first.</summary>
    public static List<GridPeak> Of(SearchDomain domain)
    {
        // The samples lie column by column, as a transform's do, so that B runs fastest.
        var power = GC.AllocateUninitializedArray<float>((int)domain.Samples);
        var stretches = (power.Length + SamplesPerStretch - 1) / SamplesPerStretch;
        Work.ForEach(stretches, domain.IsLarge, stretch => Sample(domain, power, stretch * SamplesPerStretch));

        var peaks = FindPeaks(domain, power);
        peaks.Sort((left, right) => right.Power.CompareTo(left.Power));
        return peaks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sample(SearchDomain domain, float[] power, int first)
    {
        var alongA = domain.A;
        var alongB = domain.B;
        var stepA = alongA.Step;
        var stepB = alongB.Step;
        var reader = domain.Reader;

        // Sampling goes a step past the radius, so that a lobe on the rim has a sample.
        var reach = domain.Radius + Math.Max(stepA, stepB);
        var (column, row) = Math.DivRem(first, alongB.Count);
        foreach (ref var sample in power.AsSpan(first, Math.Min(SamplesPerStretch, power.Length - first)))
        {
            var a = alongA.Start + column * stepA;
            var b = alongB.Start + row * stepB;
            var radiusSquared = a * a + b * b;
            if (radiusSquared > reach * reach)
                sample = OutsideDomain;
            else if (reader is not null && radiusSquared <= domain.Radius * domain.Radius)
                sample = (float)reader.PowerOf(column, row, a, b);
            else
                sample = (float)domain.Power(domain.Point(alongA.Clamp(a), alongB.Clamp(b)));

            row++;
            if (row == alongB.Count)
            {
                row = 0;
                column++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<GridPeak> FindPeaks(SearchDomain domain, float[] power)
    {
        var columns = domain.A.Count;
        var rows = domain.B.Count;
        var peaks = new List<GridPeak>();
        for (var column = 0; column < columns; column++)
        {
            var before = power.AsSpan(Math.Max(column - 1, 0) * rows, rows);
            var own = power.AsSpan(column * rows, rows);
            var after = power.AsSpan(Math.Min(column + 1, columns - 1) * rows, rows);
            for (var row = 0; row < rows; row++)
            {
                var level = own[row];
                if (
                    level > 0
                    && IsNoneAbove(level, own, row)
                    && IsNoneAbove(level, before, row)
                    && IsNoneAbove(level, after, row)
                )
                {
                    peaks.Add(new GridPeak(domain.A[column], domain.B[row], level));
                }
            }
        }

        return peaks;
    }

    /// <summary>
    /// Returns whether a column is no higher than a level at a row, and at the rows on either side of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsNoneAbove(float level, ReadOnlySpan<float> column, int row) =>
        column[Math.Max(row - 1, 0)] <= level
        && column[Math.Min(row + 1, column.Length - 1)] <= level
        && column[row] <= level;
}

namespace BeamController.Hardware;

internal static class Sorted
{
    /// <summary>Of two that are equally near, the greater.</summary>
    public static int NearestIndex(ReadOnlySpan<double> rising, double value)
    {
        var found = rising.BinarySearch(value);
        var above = Math.Min(found < 0 ? ~found : found, rising.Length - 1);
        return above > 0 && value - rising[above - 1] < rising[above] - value - 1e-9 ? above - 1 : above;
    }
}

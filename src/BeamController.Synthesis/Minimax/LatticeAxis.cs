namespace BeamController.Synthesis;

/// <summary>Places one coordinate of some elements on evenly spaced cells, of which some may be empty.</summary>
/// <param name="Spacing">The distance between two cells, in wavelengths.</param>
/// <param name="Count">The number of cells from the first element to the last.</param>
/// <param name="Cells">Each element's cell, counted from the middle one.</param>
internal sealed record LatticeAxis(double Spacing, int Count, int[] Cells)
{
    // An element within this many wavelengths of a cell lies on it. The error in its field is then under -160 dB.
    private const double SamePosition = 1e-9;

    /// <summary>Returns the cells for positions in wavelengths, or null if so many cells do not hold them.</summary>
    public static LatticeAxis? Fit(double[] positions, int mostCells)
    {
        double[] sorted = [.. positions.Order()];
        var span = sorted[^1] - sorted[0];
        if (span < SamePosition)
            return new LatticeAxis(Spacing: 0, Count: 1, new int[positions.Length]);

        var gaps = sorted.Zip(sorted.Skip(1), (lower, upper) => upper - lower);
        var leastGap = gaps.Where(gap => gap >= SamePosition).DefaultIfEmpty(span).Min();
        var steps = Math.Round(span / leastGap);
        var spacing = span / steps;
        bool IsOnCell(double position) => Math.Abs(Math.IEEERemainder(position - sorted[0], spacing)) < SamePosition;
        if (steps >= mostCells || !Array.TrueForAll(sorted, IsOnCell))
            return null;

        var count = (int)steps + 1;
        int CellOf(double position) => (int)Math.Round((position - sorted[0]) / spacing) - count / 2;
        return new LatticeAxis(spacing, count, Array.ConvertAll(positions, CellOf));
    }
}

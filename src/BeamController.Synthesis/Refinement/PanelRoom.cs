namespace BeamController.Synthesis;

/// <summary>
/// Keeps a panel's elements apart, and within the box and the circle that held them at the start. Lengths are in
/// wavelengths.
/// </summary>
internal sealed class PanelRoom
{
    /// <summary>How far past the box a descent may carry an element before the penalty alone pulls it back.</summary>
    public const double Overshoot = 0.25;

    // The penalty is soft, so it sets in a little before the least gap is reached.
    private const double GapMarginShare = 1.01;
    private const double Stiffness = 2000;
    private const int MostRepairRounds = 200;

    // Where most elements are this near to their neighbours' limit, none can move far enough to matter.
    private const double JammedGapShare = 1.03;

    private readonly double _radius;
    private readonly double _leastGap;

    /// <param name="minSpacing">How near elements may come, or null for as near as any two are at the start.</param>
    public PanelRoom(TaperedPanel start, double? minSpacing)
    {
        HalfWidth = start.X.Max(Math.Abs);
        HalfHeight = start.Y.Max(Math.Abs);
        _radius = start.X.Zip(start.Y, double.Hypot).Max();
        _leastGap = minSpacing ?? start.ToLayout().MinSpacingM() ?? 0;

        var hemmedIn = PairsNearerThan(JammedGapShare * _leastGap, start)
            .SelectMany(pair => new[] { pair.First, pair.Second });
        IsJammed = hemmedIn.CountBy(element => element).Count(element => element.Value > 2) > start.Count / 2;
    }

    public double HalfWidth { get; }

    public double HalfHeight { get; }

    /// <summary>Gets whether the elements are packed at their least gap, as those of a full lattice are.</summary>
    public bool IsJammed { get; }

    /// <summary>
    /// Returns the penalty on elements that are too near or outside, and adds its slopes to those given.
    /// </summary>
    public double Penalty(TaperedPanel panel, TaperedPanel slopes)
    {
        // The lobes' norm is shared among all elements, so each one's pull on it falls with their number.
        var stiffness = Stiffness / panel.Count;
        var cost = 0.0;
        var wantedGap = GapMarginShare * _leastGap;
        foreach (var (first, second, gap) in PairsNearerThan(wantedGap, panel))
        {
            cost += stiffness * Math.Pow(wantedGap - gap, 2);
            Part(panel, first, second, -2 * stiffness * (wantedGap - gap) / gap, slopes);
        }

        for (var n = 0; n < panel.Count; n++)
        {
            var (x, y) = Inside(panel.X[n], panel.Y[n]);
            cost += stiffness * (Math.Pow(panel.X[n] - x, 2) + Math.Pow(panel.Y[n] - y, 2));
            slopes.X[n] += 2 * stiffness * (panel.X[n] - x);
            slopes.Y[n] += 2 * stiffness * (panel.Y[n] - y);
        }

        return cost;
    }

    /// <summary>Returns a panel nearby that keeps the limits exactly, or null where none is found.</summary>
    public TaperedPanel? Repaired(TaperedPanel panel)
    {
        var repaired = panel with { X = [.. panel.X], Y = [.. panel.Y] };
        for (var round = 0; round < MostRepairRounds; round++)
        {
            for (var n = 0; n < panel.Count; n++)
                (repaired.X[n], repaired.Y[n]) = Inside(repaired.X[n], repaired.Y[n]);

            var tooNear = PairsNearerThan(_leastGap, repaired);
            if (tooNear.Count == 0)
                return repaired;

            foreach (var (first, second, gap) in tooNear)
                Part(repaired, first, second, (Math.Sqrt(GapMarginShare) * _leastGap / gap - 1) / 2, repaired);
        }

        return null;
    }

    /// <summary>
    /// Adds a multiple of the way from the second element to the first to the first, and takes it from the second.
    /// </summary>
    private static void Part(TaperedPanel panel, int first, int second, double multiple, TaperedPanel target)
    {
        var x = multiple * (panel.X[first] - panel.X[second]);
        var y = multiple * (panel.Y[first] - panel.Y[second]);
        target.X[first] += x;
        target.Y[first] += y;
        target.X[second] -= x;
        target.Y[second] -= y;
    }

    private static List<(int First, int Second, double Gap)> PairsNearerThan(double limit, TaperedPanel panel)
    {
        // This keeps two elements in one place from dividing by zero.
        const double LeastGap = 1e-12;

        // In order along x, an element need only meet those that follow it within the limit.
        double[] x = [.. panel.X];
        int[] order = [.. Enumerable.Range(0, panel.Count)];
        Array.Sort(x, order);
        var pairs = new List<(int, int, double)>();
        for (var i = 0; i < order.Length; i++)
        {
            for (var j = i + 1; j < order.Length && x[j] - x[i] < limit; j++)
            {
                var across = panel.Y[order[j]] - panel.Y[order[i]];
                var gap = Math.Sqrt((x[j] - x[i]) * (x[j] - x[i]) + across * across);
                if (gap < limit)
                    pairs.Add((order[i], order[j], Math.Max(gap, LeastGap)));
            }
        }

        return pairs;
    }

    /// <summary>Returns a position itself, or a place on the outline near it where it lies outside.</summary>
    private (double X, double Y) Inside(double x, double y)
    {
        x = Math.Clamp(x, -HalfWidth, HalfWidth);
        y = Math.Clamp(y, -HalfHeight, HalfHeight);
        var scale = Math.Min(1, _radius / double.Hypot(x, y));
        return (scale * x, scale * y);
    }
}

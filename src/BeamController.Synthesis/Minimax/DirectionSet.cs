using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Holds the directions of some regions, as far as they are in an array's view.</summary>
internal sealed class DirectionSet
{
    private const int ChecksPerEdge = 720;

    private static readonly DiscRegion Horizon = new(U: 0, V: 0, Radius: 1);

    private readonly Region[] _regions;
    private readonly bool _isFrontOnly;

    private DirectionSet(ArrayLayout layout, Region[] regions, Region[] outlines)
    {
        // The back of a flat array only mirrors its front.
        _isFrontOnly = layout.IsFlat;
        _regions = regions;
        Outlines = _isFrontOnly ? [.. outlines, Horizon] : outlines;
    }

    /// <summary>Gets the shapes on whose edges the set's own edge lies.</summary>
    public IReadOnlyList<Region> Outlines { get; }

    /// <summary>Gets whether the set holds no direction. One that holds any holds some of its edge, or all.</summary>
    public bool IsEmpty
    {
        get
        {
            var checks = Enumerable.Range(0, ChecksPerEdge).Select(check => (double)check / ChecksPerEdge);
            var onEdges = Outlines.SelectMany(outline => checks.Select(outline.Edge));
            return !onEdges.Prepend(Direction.Boresight).Any(Contains);
        }
    }

    public static DirectionSet Of(ArrayLayout layout, Region region) => new(layout, [region], [region]);

    /// <summary>Returns the directions in which a problem's side lobes count.</summary>
    public static DirectionSet SideLobesOf(MinimaxProblem problem) =>
        new(problem.Array.Layout, problem.SideLobeRegions(), [.. problem.Regions, problem.MainLobe]);

    public bool Contains(Direction direction)
    {
        if (_isFrontOnly && direction.W < 0)
            return false;

        foreach (var region in _regions)
        {
            if (region.Applies(direction))
                return true;
        }

        return false;
    }
}

using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Bounds a pattern over two angles. Where regions overlap, the strictest bound holds.</summary>
public sealed class RegionMask : Mask
{
    private const int SamplesPerLobe = 3;
    private const int SamplesPerLobeOnEdge = 6;

    // A surface's samples go as the square of the fineness, so it is not refined as far as an edge is.
    private const int MostFinenessOnSurface = 2;

    private const int ChecksPerEdge = 720;

    // Directions whose sum is no longer than this cancel, and have no middle.
    private const double ShortestSum = 1e-6;

    private readonly Region[] _regions;
    private readonly bool _isFrontOnly;

    /// <summary>Creates a mask from regions. A direction that is in none of them has no bounds.</summary>
    /// <param name="isFrontOnly">True for a flat array, whose back only mirrors its front and is left out.</param>
    /// <exception cref="InputException">A lower bound is above an upper one, or there is none in view.</exception>
    public RegionMask(IEnumerable<Region> regions, bool isFrontOnly)
    {
        _regions = [.. regions];
        _isFrontOnly = isFrontOnly;

        // Where two regions overlap, an edge of one runs through the other.
        var edgePoints = _regions.SelectMany(PointsAroundEdge).ToArray();
        RequireBoundsInOrder(edgePoints);
        Aim = FindAim(edgePoints);
    }

    /// <inheritdoc/>
    public override Direction Aim { get; }

    internal IReadOnlyList<Region> Regions => _regions;

    internal override object Domain => _isFrontOnly;

    /// <summary>Returns the strictest bounds toward a direction.</summary>
    public MaskPoint At(Direction direction)
    {
        var lowerDb = double.NegativeInfinity;
        var upperDb = double.PositiveInfinity;
        foreach (var region in _regions)
        {
            if (region.Applies(direction))
            {
                lowerDb = Math.Max(lowerDb, region.LowerDb);
                upperDb = Math.Min(upperDb, region.UpperDb);
            }
        }

        return new MaskPoint(direction, lowerDb, upperDb);
    }

    /// <summary>Names a place in both conventions, such as "thetaDeg 30, phiDeg 0 (u 0.5, v 0)".</summary>
    public override string Describe(MaskPoint point)
    {
        var direction = point.Direction;
        return Invariant($"thetaDeg {direction.ThetaDeg:0.##}, phiDeg {direction.PhiDeg:0.##} ")
            + Invariant($"(u {Rounded(direction.U, 3)}, v {Rounded(direction.V, 3)})");
    }

    internal override IReadOnlyList<MaskSheet> Sheets(Vector3D extent, int fineness)
    {
        var perLobe = SamplesPerLobe * Math.Min(fineness, MostFinenessOnSurface);
        var whole = _isFrontOnly ? FrontSheet(extent, perLobe) : SphereSheet(extent, perLobe);

        // A sample on an edge stands for half a cell.
        var edgeWeight = whole.A.Step * whole.B.Step / 2;
        List<MaskSheet> sheets = [whole];
        foreach (var region in _regions)
            sheets.Add(EdgeSheet(region, extent, fineness, edgeWeight));

        if (_isFrontOnly)
        {
            var horizon = new DiscRegion(U: 0, V: 0, Radius: 1);
            sheets.Add(EdgeSheet(horizon, extent, fineness, edgeWeight));
        }

        return sheets;
    }

    private protected override MaskPoint Middle(MaskPoint[] points)
    {
        Vector3D sum = default;
        foreach (var point in points)
            sum += point.Direction.Unit;
        return sum.Length > ShortestSum ? At(Direction.Along(sum)) : points[0];
    }

    /// <summary>Returns a grid in u and v over the unit disc.</summary>
    private MaskSheet FrontSheet(Vector3D extent, int perLobe)
    {
        var uAxis = SearchAxis.Over(-1, 1, extent.X, perLobe);
        var vAxis = SearchAxis.Over(-1, 1, extent.Y, perLobe);
        var cell = uAxis.Step * vAxis.Step;
        return new MaskSheet(uAxis, vAxis, At: (u, v) => At(Direction.FromUV(u, v)), Weight: _ => cell, Radius: 1);
    }

    /// <summary>Returns a grid in theta and phi, in radians, over the sphere.</summary>
    private MaskSheet SphereSheet(Vector3D extent, int perLobe)
    {
        var thetaAxis = SearchAxis.Over(0, Math.PI, extent.Length, perLobe);
        var phiAxis = SearchAxis.Over(0, Math.Tau, extent.Length, perLobe);
        var cell = thetaAxis.Step * phiAxis.Step;
        return new MaskSheet(
            thetaAxis,
            phiAxis,
            At: (theta, phi) => At(Direction.FromThetaPhiRad(theta, phi)),
            Weight: theta => cell * Math.Sin(theta)
        );
    }

    /// <summary>Returns a grid once around a region's edge, in turns.</summary>
    private MaskSheet EdgeSheet(Region region, Vector3D extent, int fineness, double weight)
    {
        // The steps are a multiple of four, so that a box's corners are samples.
        var lobes = region.Perimeter * SearchAxis.LobesPerRadian(extent.Length);
        var steps = 4 * (int)Math.Ceiling(lobes * SamplesPerLobeOnEdge * fineness / 4);
        var around = new SearchAxis(Start: 0, End: 1, Count: steps + 1);
        return new MaskSheet(around, SearchAxis.Unused, At: (turns, _) => OnEdge(region, turns), Weight: _ => weight);
    }

    private IEnumerable<MaskPoint> PointsAroundEdge(Region region) =>
        Enumerable.Range(0, ChecksPerEdge).Select(check => OnEdge(region, (double)check / ChecksPerEdge));

    /// <summary>Returns a point on a region's edge. One that is out of view is drawn onto the horizon.</summary>
    private MaskPoint OnEdge(Region region, double turns)
    {
        var direction = region.Edge(turns);
        var isOutOfView = _isFrontOnly && direction.W < 0;
        return At(isOutOfView ? Direction.FromThetaPhiDeg(90, direction.PhiDeg) : direction);
    }
}

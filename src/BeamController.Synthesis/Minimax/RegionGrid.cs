using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Chooses the directions at which a problem over regions holds its bounds.</summary>
internal sealed class RegionGrid
{
    // A larger grid takes long even to list.
    private const double MostPointsInView = 4e6;

    // The pattern is steepest across an edge, and points there are few, so they lie this much closer together.
    private const int EdgePointsPerStep = 2;
    private const int CornerHalvings = 30;

    // The rows of a hexagonal grid lie this many steps apart. No other grid leaves smaller holes for its points.
    private static readonly double RowPitch = Math.Sqrt(3) / 2;

    private readonly bool _isFrontOnly;
    private readonly double _step;
    private readonly double _stepU;
    private readonly double _stepV;

    /// <exception cref="InputException">The step is too short.</exception>
    public RegionGrid(MinimaxProblem problem)
    {
        _isFrontOnly = problem.Array.Layout.IsFlat;
        _step = double.DegreesToRadians(problem.StepDeg);

        // The step is that along the array's longer side. Along the other, the lobes are wider and so is the step.
        var extent = problem.ExtentWavelengths;
        var lobesInU = SearchAxis.LobesPerRadian(extent.X);
        var lobesInV = SearchAxis.LobesPerRadian(extent.Y);
        _stepU = _step * Math.Max(1, lobesInV / lobesInU);
        _stepV = _step * Math.Max(1, lobesInU / lobesInV) * RowPitch;

        if (PointsInView > MostPointsInView)
        {
            throw new InputException(
                Invariant($"A step of {problem.StepDeg:G3} degrees makes {PointsInView / 1e6:0} million grid points. ")
                    + "Use a longer stepDeg or a smaller array, or remove the regions to hold one cut."
            );
        }
    }

    private double PointsInView =>
        _isFrontOnly ? Math.PI / (_stepU * _stepV) : 4 * Math.PI / (_step * _step * RowPitch);

    /// <summary>Returns the grid's points in a set, and then points along the set's edges.</summary>
    public IEnumerable<Direction> PointsIn(DirectionSet set)
    {
        var surface = _isFrontOnly ? Front() : Sphere();
        return surface.Where(set.Contains).Concat(set.Outlines.SelectMany(outline => AlongEdge(outline, set)));
    }

    /// <summary>Returns the point at which an edge leaves a set, from a place on either side of it.</summary>
    private static Direction Corner(Region outline, DirectionSet set, double insideTurns, double outsideTurns)
    {
        for (var halving = 0; halving < CornerHalvings; halving++)
        {
            var middle = (insideTurns + outsideTurns) / 2;
            if (set.Contains(outline.Edge(middle)))
                insideTurns = middle;
            else
                outsideTurns = middle;
        }

        return outline.Edge(insideTurns);
    }

    private IEnumerable<Direction> AlongEdge(Region outline, DirectionSet set)
    {
        // The steps are a multiple of four, so that a box's corners are points. The last point repeats the first.
        var steps = 4 * (int)Math.Ceiling(outline.Perimeter * EdgePointsPerStep / _step / 4);
        var turns = new SearchAxis(Start: 0, End: 1, Count: steps + 1);
        var wasInside = set.Contains(outline.Edge(0));
        if (wasInside && turns.Count == 1)
            yield return outline.Edge(0);

        for (var i = 1; i < turns.Count; i++)
        {
            var point = outline.Edge(turns[i]);
            var isInside = set.Contains(point);
            if (isInside)
                yield return point;
            if (isInside && !wasInside)
                yield return Corner(outline, set, turns[i], turns[i - 1]);
            if (wasInside && !isInside)
                yield return Corner(outline, set, turns[i - 1], turns[i]);
            wasInside = isInside;
        }
    }

    /// <summary>Yields a hexagonal grid in u and v, within the unit circle.</summary>
    private IEnumerable<Direction> Front()
    {
        var rowsEachSide = (int)(1 / _stepV);
        var columnsEachSide = (int)(1 / _stepU) + 1;
        for (var row = -rowsEachSide; row <= rowsEachSide; row++)
        {
            var shift = int.IsOddInteger(row) ? 0.5 : 0;
            for (var column = -columnsEachSide; column <= columnsEachSide; column++)
            {
                var u = (column + shift) * _stepU;
                var v = row * _stepV;
                if (u * u + v * v < 1)
                    yield return Direction.FromUV(u, v);
            }
        }
    }

    /// <summary>Yields a Fibonacci spiral, which covers the sphere about as evenly.</summary>
    private IEnumerable<Direction> Sphere()
    {
        var goldenAngleRad = Math.PI * (3 - Math.Sqrt(5));
        var count = (int)Math.Ceiling(PointsInView);
        for (var i = 0; i < count; i++)
            yield return Direction.FromThetaPhiRad(Math.Acos(1 - (2 * i + 1.0) / count), i * goldenAngleRad);
    }
}

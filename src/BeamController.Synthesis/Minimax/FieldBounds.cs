using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Lists a problem's bounds on the field: first those of the side lobes, then those of the troughs.</summary>
internal static class FieldBounds
{
    private const double MostCoefficientsOnCut = 1e8;

    /// <exception cref="InputException">The problem is empty or too large, or has the wrong troughs.</exception>
    public static FieldBound[] Of(MinimaxProblem problem, int drivenPorts, bool isOnLattice)
    {
        var hasStrayTroughs = problem.IsOverRegions ? problem.Troughs.Count > 0 : problem.RegionTroughs.Count > 0;
        if (hasStrayTroughs)
            throw new InputException("A problem with Regions takes RegionTroughs, and one along a cut takes Troughs.");
        if (drivenPorts == 0)
            throw NothingToOptimise(problem);

        return problem.IsOverRegions ? OverRegions(problem, drivenPorts, isOnLattice) : OnCut(problem, drivenPorts);
    }

    private static InputException NothingToOptimise(MinimaxProblem problem) =>
        new(
            Invariant($"At {problem.ScanDeg} degrees there is nothing to optimise. ")
                + "Widen the field of view beyond the main lobe, and leave a port uncapped."
        );

    private static FieldBound[] OnCut(MinimaxProblem problem, int drivenPorts)
    {
        var sideLobesDeg = problem.SideLobeRunsDeg().SelectMany(run => run).ToArray();
        if (sideLobesDeg.Length == 0)
            throw NothingToOptimise(problem);

        // Each grid point and each cap is a cone of three rows, and each port has two variables.
        var rows = 3.0 * (sideLobesDeg.Length + drivenPorts);
        if (rows * 2 * drivenPorts > MostCoefficientsOnCut)
        {
            throw new InputException(
                "There are too many ports times grid points for the solver. "
                    + "Use a longer stepDeg or a narrower field of view."
            );
        }

        IEnumerable<FieldBound> BoundsOf(Trough trough)
        {
            var anglesDeg = problem.Grid(trough.FromDeg, trough.ToDeg).Append(trough.ToDeg).Distinct();
            var directions = anglesDeg.Select(problem.Cut.At);
            return directions.Select(at => FieldBound.InTrough(at, trough.LevelDb, trough.IsRelativeToBeam));
        }

        var sideLobes = sideLobesDeg.Select(problem.Cut.At).Select(FieldBound.UnderCeiling);
        return [.. sideLobes, .. problem.Troughs.SelectMany(BoundsOf)];
    }

    private static FieldBound[] OverRegions(MinimaxProblem problem, int drivenPorts, bool isOnLattice)
    {
        RegionLimits.CheckPorts(drivenPorts);
        var grid = new RegionGrid(problem);
        var sideLobes = DirectionSet.SideLobesOf(problem);
        if (!grid.PointsIn(sideLobes).Any())
            throw problem.NoSideLobeInRegions();

        IEnumerable<FieldBound> BoundsOf(RegionTrough trough)
        {
            var directions = grid.PointsIn(DirectionSet.Of(problem.Array.Layout, trough.Region));
            return directions.Select(at => FieldBound.InTrough(at, trough.LevelDb, trough.IsRelativeToBeam));
        }

        // The list stops at the first point too many, so that the refusal is quick.
        var mostPoints = RegionLimits.MostPointsFor(drivenPorts, isOnLattice);
        var underCeiling = grid.PointsIn(sideLobes).Select(FieldBound.UnderCeiling);
        var bounds = underCeiling.Concat(problem.RegionTroughs.SelectMany(BoundsOf)).Take(mostPoints + 1).ToArray();
        return bounds.Length <= mostPoints ? bounds : throw RegionLimits.TooManyPoints(drivenPorts, isOnLattice);
    }
}

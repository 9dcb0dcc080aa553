namespace BeamController.Synthesis;

/// <summary>Turns a minimax optimum into a mask, so that a search for words can aim at it.</summary>
internal static class OptimumMask
{
    /// <summary>Returns the mask that the optimum just meets: its side-lobe ceiling, troughs and gain.</summary>
    public static Mask Of(MinimaxProblem problem, ScanFigures optimum) =>
        problem.IsOverRegions ? OverRegions(problem, optimum) : OnCut(problem, optimum);

    /// <inheritdoc cref="Of"/>
    public static RegionMask OverRegions(MinimaxProblem problem, ScanFigures optimum)
    {
        Region CeilingOf(RegionTrough trough) =>
            trough.Region with
            {
                LowerDb = double.NegativeInfinity,
                UpperDb = optimum.LevelDbi(trough.LevelDb, trough.IsRelativeToBeam),
            };

        var sideLobes = problem.SideLobeRegions().Select(region => region with { UpperDb = optimum.GridLobeDbi });
        Region[] ceilings = [.. sideLobes, .. problem.RegionTroughs.Select(CeilingOf)];

        // A trough may cover the scan direction itself, and the floor must not lie above any ceiling.
        var scan = problem.ScanDirection;
        var ceilingsAtScanDbi = ceilings.Where(ceiling => ceiling.Applies(scan)).Select(ceiling => ceiling.UpperDb);
        var floor = new ConeRegion(scan, 0) { LowerDb = ceilingsAtScanDbi.Append(optimum.GainDbi).Min() };

        // The main lobe has no bounds. It is listed so that the mask is sampled along its edge.
        return new RegionMask([floor, problem.MainLobe, .. ceilings], problem.Array.Layout.IsFlat);
    }

    private static CutMask OnCut(MinimaxProblem problem, ScanFigures optimum)
    {
        var ceilings = new List<Polyline>();
        foreach (var runDeg in problem.SideLobeRunsDeg())
            ceilings.Add(new Polyline([(runDeg[0], optimum.GridLobeDbi), (runDeg[^1], optimum.GridLobeDbi)]));

        foreach (var trough in problem.Troughs)
        {
            var levelDbi = optimum.LevelDbi(trough.LevelDb, trough.IsRelativeToBeam);
            ceilings.Add(new Polyline([(trough.FromDeg, levelDbi), (trough.ToDeg, levelDbi)]));
        }

        // A trough may cover the scan angle itself, and the floor must not lie above any ceiling.
        var ceilingsAtScanDbi = ceilings.Select(ceiling => ceiling.At(problem.ScanDeg).Least);
        var floorDbi = ceilingsAtScanDbi.Append(optimum.GainDbi).Min();
        var floor = new Polyline([(problem.ScanDeg, floorDbi)]);
        return new CutMask(problem.Cut, ceilings, [floor]);
    }
}

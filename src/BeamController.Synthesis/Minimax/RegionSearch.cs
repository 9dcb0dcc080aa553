using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Measures a pattern over the regions of a problem, between the grid's points too. The highest point of a set is
/// either the top of a lobe that lies in it, or a point on its edge.
/// </summary>
internal sealed class RegionSearch
{
    private const int Halvings = 12;
    private const int SamplesPerLobeOnEdge = 12;

    // A lobe's best sample has at least this share of the power at its top.
    private const double WorstSampleShare = 0.5;

    private readonly MinimaxProblem _problem;
    private readonly FarField _field;
    private readonly RegionGrid _grid;
    private readonly DirectionSet _sideLobes;
    private readonly ConeRegion _mainLobe;
    private readonly LobeSearch _lobes;

    public RegionSearch(MinimaxProblem problem, IReadOnlyList<Complex> weights)
    {
        _problem = problem;
        _field = new FarField(problem.Array, weights, problem.FrequencyHz).Quickened();
        _grid = new RegionGrid(problem);
        _sideLobes = DirectionSet.SideLobesOf(problem);
        _mainLobe = problem.MainLobe;

        // An optimum's lobes can be narrower than a taper's, so the usual samples are doubled.
        static SearchAxis Doubled(SearchAxis axis) => axis with { Count = 2 * axis.Count - 1 };
        var visible = SearchDomain.Visible(_field);
        _lobes = new LobeSearch(
            visible with
            {
                A = Doubled(visible.A),
                B = Doubled(visible.B),
                Power = KnownPowerAt,
                Reader = null,
                Halvings = Halvings,
            }
        );
    }

    /// <exception cref="InputException">The regions hold nothing but the main lobe.</exception>
    public ScanFigures Figures()
    {
        var onGrid = HighestOnGrid(_sideLobes) ?? throw _problem.NoSideLobeInRegions();
        var lobe = Highest(_sideLobes, onGrid);

        var scan = _problem.ScanDirection;
        var inMainLobe = Highest(DirectionSet.Of(_field.Layout, _mainLobe), scan);
        var peak = _field.PowerAt(lobe) > _field.PowerAt(inMainLobe) ? lobe : inMainLobe;

        return new ScanFigures(
            GainDbi: _field.GainDbi(scan),
            PeakGainDbi: _field.GainDbi(peak),
            PeakDeg: peak.ThetaDeg,
            GridLobeDbi: _field.GainDbi(onGrid),
            HighestLobeDbi: _field.GainDbi(lobe),
            HighestLobeDeg: lobe.ThetaDeg
        )
        {
            // A peak a hair to one side of phi 0 must not be reported a whole turn from the scan.
            PeakPhiDeg = scan.PhiDeg + Math.IEEERemainder(peak.PhiDeg - scan.PhiDeg, 360),
            HighestLobePhiDeg = lobe.PhiDeg,
        };
    }

    /// <summary>
    /// Returns how many dB the worst trough rises between the grid's points. The rise counts from the trough's level,
    /// or from its highest grid point where that already misses the level.
    /// </summary>
    public double TroughRiseDb(ScanFigures figures)
    {
        var worstDb = 0.0;
        foreach (var trough in _problem.RegionTroughs)
        {
            var set = DirectionSet.Of(_field.Layout, trough.Region);
            if (HighestOnGrid(set) is not { } onGrid)
                continue;

            var levelDbi = figures.LevelDbi(trough.LevelDb, trough.IsRelativeToBeam);
            var heldDbi = Math.Max(levelDbi, _field.GainDbi(onGrid));
            worstDb = Math.Max(worstDb, _field.GainDbi(Highest(set, onGrid)) - heldDbi);
        }

        return worstDb;
    }

    /// <summary>Returns the power, or 0 where the problem does not need patterns that may be unknown there.</summary>
    private double KnownPowerAt(Vector3D point)
    {
        var direction = Direction.Along(point);
        var isKnown =
            _field.Array.Element.CoversSphere || _sideLobes.Contains(direction) || _mainLobe.Applies(direction);
        return isKnown ? _field.PowerAt(direction) : 0;
    }

    private Direction? HighestOnGrid(DirectionSet set) =>
        _grid.PointsIn(set).Cast<Direction?>().MaxBy(point => _field.PowerAt(point!.Value));

    /// <summary>Returns the direction in a set at which the field is strongest.</summary>
    /// <param name="known">A direction in the set. Lobes that are clearly lower than it are not climbed.</param>
    private Direction Highest(DirectionSet set, Direction known)
    {
        var leastPower = WorstSampleShare * _field.PowerAt(known);
        var tops = _lobes.Above(leastPower).Select(top => Direction.Along(top.At));
        var onEdges = set.Outlines.SelectMany(outline => TopsAlong(outline, set, leastPower));
        return tops.Concat(onEdges).Where(set.Contains).Prepend(known).MaxBy(_field.PowerAt);
    }

    private IEnumerable<Direction> TopsAlong(Region outline, DirectionSet set, double leastPower)
    {
        // The search's points are no directions here: their x holds the place on the edge.
        double PowerAt(Vector3D place)
        {
            var direction = outline.Edge(place.X);
            return set.Contains(direction) ? _field.PowerAt(direction) : 0;
        }

        var along = SearchAxis.Over(0, outline.Perimeter, _field.ExtentWavelengths.Length, SamplesPerLobeOnEdge);
        var turns = along with { End = 1 };
        var domain = new SearchDomain(turns, SearchAxis.Unused, (place, _) => new Vector3D(place, 0, 0), PowerAt)
        {
            Halvings = Halvings,
        };
        return new LobeSearch(domain).Above(leastPower).Select(top => outline.Edge(top.At.X));
    }
}

namespace BeamController.Arrays;

/// <summary>
/// Finds lobes on a grid, then climbs to their true tops, so that no figure depends on where the samples fell.
/// </summary>
internal sealed class LobeSearch
{
    // At four samples per lobe in each of two coordinates, a top is at most 1.4 dB above its best sample. Narrow lobes
    // lose more, so a sample is given up only when it has less than this share of the best top's power.
    private const double WorstSampleShare = 0.4;

    // A lobe with at least this share of the highest one's power counts as equally high, as grating lobes do.
    private const double EqualPowerShare = 1 - 1e-6;

    // After this many halvings a climb is near its top, and is given up if it has less than this share of the best.
    private const int RoughHalvings = 3;
    private const double RoughTopShare = 0.8;

    private const int MostClimbsForHighest = 500;
    private const int MostClimbsForList = 10_000;
    private const int MostClimbsAroundAim = 8;
    private const int MostMovesPerHalving = 20;

    private const int DipProbes = 100;

    // A ripple along a fan's ridge parts no lobes. The power must fall to this share for that.
    private const double RidgeDipShare = 0.5;

    // The first side lobes are looked for in steps of this share of the grid's.
    private const double FineStride = 0.25;

    private readonly SearchDomain _domain;

    // These are the samples that no neighbour exceeds, highest first.
    private readonly List<GridPeak> _peaks;

    // These are the climbs from the first peaks, in the same order, as far as they have been needed.
    private readonly List<Foothold> _climbs = [];

    /// <summary>Samples the whole domain, which is most of the work.</summary>
    public LobeSearch(SearchDomain domain)
    {
        _domain = domain;
        _peaks = GridPeaks.Of(domain);
    }

    /// <summary>Gets the power of the highest sample, or 0 where none has any.</summary>
    public double SampledPeak => _peaks.Count > 0 ? _peaks[0].Power : 0;

    /// <summary>
    /// Gets the share of another power from which a power differs from it by no more than their error.
    /// </summary>
    private double SamePowerShare => 1 - _domain.PowerError;

    /// <summary>
    /// Returns the highest lobe. Of equal ones, such as grating lobes, it takes the nearest to
    /// <paramref name="preferred"/>.
    /// </summary>
    public Lobe Highest(Vector3D preferred)
    {
        var lobes = HighestWhere(_ => true);
        var topPower = lobes.Count > 0 ? lobes.Max(lobe => lobe.Power) : 0;

        // A climb ends near a top and not on it, so a preferred point that is as high is the better answer.
        var atPreferred = new Lobe(preferred, _domain.Power(preferred));
        if (atPreferred.Power >= topPower * SamePowerShare)
            return atPreferred;

        var equalLobes = lobes.Where(lobe => lobe.Power >= topPower * EqualPowerShare);
        return equalLobes.MinBy(lobe => (lobe.At - preferred).Length);
    }

    /// <summary>Returns the top of the lobe in which <paramref name="aim"/> lies, even if another is higher.</summary>
    public Lobe Around(Vector3D aim)
    {
        var atAim = new Lobe(aim, _domain.Power(aim));
        var nearPeaks = _peaks.OrderBy(peak => Distance(PointAt(peak.A, peak.B), aim)).Take(MostClimbsAroundAim);

        foreach (var top in nearPeaks.Select(Climb))
        {
            if (!HasDipBetween(top, atAim))
                return atAim.Power >= top.Power * SamePowerShare ? atAim : top;
        }

        // Where a dip parts the aim from all of them, the nearest one stands in.
        return nearPeaks.Select(Climb).FirstOrDefault(atAim);
    }

    /// <summary>Returns the highest lobe that a minimum parts from the main one, or null where there is none.</summary>
    public Lobe? HighestBeside(Lobe main)
    {
        var sampled = HighestWhere(lobe => HasDipBetween(main, lobe));
        var bestPower = sampled.Select(lobe => lobe.Power).DefaultIfEmpty().Max();
        var unsampled = FirstSideLobes(main).Where(foot => foot.Lobe.Power >= bestPower * WorstSampleShare);
        var tops = unsampled.Select(foot => Climb(foot, _domain.Halvings).Lobe);
        var sideLobes = sampled.Concat(tops.Where(top => top.Power > bestPower && HasDipBetween(main, top)));
        return sideLobes.Cast<Lobe?>().MaxBy(lobe => lobe!.Value.Power);
    }

    /// <summary>Returns the tops of the highest lobe and of every lobe that has a sample above a power.</summary>
    public IEnumerable<Lobe> Above(double power) =>
        _peaks.TakeWhile((peak, rank) => rank == 0 || peak.Power > power).Take(MostClimbsForList).Select(Climb);

    /// <summary>Climbs the peaks from the highest down, until none can win any more.</summary>
    /// <returns>Tops that count, among which are the highest one and its equals.</returns>
    private List<Lobe> HighestWhere(Func<Lobe, bool> counts)
    {
        var found = new List<Lobe>();
        var bestPower = 0.0;
        var mostClimbs = Math.Min(_peaks.Count, MostClimbsForHighest);
        for (var rank = 0; rank < mostClimbs && _peaks[rank].Power >= bestPower * WorstSampleShare; rank++)
        {
            if (rank == _climbs.Count)
                _climbs.Add(Climb(FootOf(_peaks[rank]), Math.Min(RoughHalvings, _domain.Halvings)));
            if (_climbs[rank].Lobe.Power < bestPower * RoughTopShare)
                continue;

            _climbs[rank] = Climb(_climbs[rank], _domain.Halvings);
            var top = _climbs[rank].Lobe;
            if (top.Power >= bestPower * EqualPowerShare && counts(top))
            {
                found.Add(top);
                bestPower = Math.Max(bestPower, top.Power);
            }
        }

        return found;
    }

    /// <summary>
    /// Returns a point on the first side lobe to each side of the main lobe of a surface. Under a taper those lobes are
    /// narrow, and the main lobe's flank can hide their samples.
    /// </summary>
    private IEnumerable<Foothold> FirstSideLobes(Lobe main)
    {
        if (_domain.B.Count == 1 || _peaks.Count == 0)
            return [];

        var centre = _peaks.MinBy(peak => Distance(PointAt(peak.A, peak.B), main.At));
        (double A, double B)[] steps =
        [
            (_domain.A.Step, 0),
            (-_domain.A.Step, 0),
            (0, _domain.B.Step),
            (0, -_domain.B.Step),
        ];
        return steps.Select(step => NextTop(centre, FineStride * step.A, FineStride * step.B)).OfType<Foothold>();
    }

    /// <summary>
    /// Walks down from a peak and up again, and returns the point before the next fall, if there is one.
    /// </summary>
    private Foothold? NextTop(GridPeak from, double strideA, double strideB)
    {
        var here = FootOf(from) with { Halvings = 1 };
        var hasFallen = false;
        var hasRisenAgain = false;
        while (_domain.Holds(here.A + strideA, here.B + strideB))
        {
            var a = here.A + strideA;
            var b = here.B + strideB;
            var next = here with { A = a, B = b, Lobe = LobeAt(a, b) };
            var falls = next.Lobe.Power < here.Lobe.Power;
            if (falls && hasRisenAgain)
                return here;

            hasRisenAgain = hasFallen && !falls;
            hasFallen |= falls;
            here = next;
        }

        return null;
    }

    private double Distance(Vector3D from, Vector3D to) => _domain.Fan?.Distance(from, to) ?? (to - from).Length;

    private Vector3D PointAt(double a, double b) => _domain.Point(_domain.A.Clamp(a), _domain.B.Clamp(b));

    private Lobe LobeAt(double a, double b)
    {
        var point = PointAt(a, b);
        return new Lobe(point, _domain.Power(point));
    }

    private Foothold FootOf(GridPeak peak) => new(peak.A, peak.B, LobeAt(peak.A, peak.B), Halvings: 0);

    private Lobe Climb(GridPeak peak) => Climb(FootOf(peak), _domain.Halvings).Lobe;

    /// <summary>
    /// Climbs by compass search: it moves to the highest neighbour, and halves its stride where none is higher. That
    /// needs no derivative, so it also finds a top that lies on the domain's edge.
    /// </summary>
    private Foothold Climb(Foothold here, int untilHalvings)
    {
        var mostMoves = MostMovesPerHalving * untilHalvings;
        for (var move = 0; move < mostMoves && here.Halvings < untilHalvings; move++)
        {
            var next = HighestNeighbour(here, strideInSteps: Math.ScaleB(0.5, -here.Halvings));
            var hasMoved = next.A != here.A || next.B != here.B;
            here = hasMoved ? next : here with { Halvings = here.Halvings + 1 };
        }

        return here;
    }

    /// <summary>Returns the highest point one stride from the centre, or the centre if none is higher.</summary>
    private Foothold HighestNeighbour(Foothold centre, double strideInSteps)
    {
        var best = centre;
        var reachInB = _domain.B.Count > 1 ? 1 : 0;
        for (var i = -1; i <= 1; i++)
        {
            for (var j = -reachInB; j <= reachInB; j++)
            {
                if (i == 0 && j == 0)
                    continue;

                var a = centre.A + i * strideInSteps * _domain.A.Step;
                var b = centre.B + j * strideInSteps * _domain.B.Step;
                var lobe = LobeAt(a, b);
                if (lobe.Power > best.Lobe.Power)
                    best = new Foothold(a, b, lobe, centre.Halvings);
            }
        }

        return best;
    }

    /// <summary>Returns whether the power falls below that of both ends on the way from one to the other.</summary>
    private bool HasDipBetween(Lobe from, Lobe to)
    {
        var isOneRidge = _domain.Fan?.IsOneRidge(from.At, to.At) ?? false;
        var floor = Math.Min(from.Power, to.Power) * (isOneRidge ? RidgeDipShare : _domain.DipShare * EqualPowerShare);
        for (var probe = 1; probe <= DipProbes; probe++)
        {
            // These shares spread evenly, and cannot fall in step with periodic lobes.
            var shareOfWay = GoldenRatio.Share(probe);
            if (_domain.Power(_domain.Between(from.At, to.At, shareOfWay)) < floor)
                return true;
        }

        return false;
    }

    /// <summary>Holds the coordinates that a climb has reached, and what the pattern is there.</summary>
    /// <param name="Halvings">How often the stride has been halved on the way.</param>
    private readonly record struct Foothold(double A, double B, Lobe Lobe, int Halvings);
}

using System.Numerics;
using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// Searches a linear array's words for one cell of angles after another, to lower a <see cref="LineBeamCost"/>.
/// </summary>
internal sealed class LineWordSearch
{
    private const int RoundingsTried = 17;
    private const int OffsetsTried = 12;
    private const int KindredEachWay = 24;

    // A cost above this share of rounding's gains under about 0.3 dB, which is not worth the cell's own pointing error.
    private const double WorthwhileShare = 0.57;

    // With very fine words, a move passes over this fraction of the ring instead of a single state.
    private const int StridesPerRing = 128;

    private readonly LineBeam _beam;
    private readonly WordChoices _choices;
    private readonly LineBeamCost _cost;
    private readonly TabooWalk _walk;

    public LineWordSearch(LineBeam beam, WordChoices choices, int seed)
    {
        _beam = beam;
        _choices = choices;
        _cost = new LineBeamCost(beam, choices);
        _walk = new TabooWalk(choices, _cost.Columns, _cost, seed);
    }

    /// <summary>
    /// Returns the signed distances between cells whose phase ramp the states can nearly make, and last 0. Such cells
    /// can borrow each other's words: on a regular array, one more step per element moves a whole pattern along
    /// unchanged.
    /// </summary>
    public static int[] KindredDistances(LineBeam beam, StateRing ring)
    {
        var allDistances = Enumerable.Range(1, beam.Cells - 1);
        var kindred = allDistances.OrderBy(distance => RampError(beam, ring, distance)).Take(KindredEachWay);
        var bothWays = kindred.SelectMany(distance => new[] { distance, -distance });
        return [.. bothWays, 0];
    }

    /// <summary>Returns the states of the cells at these distances, each steered to this cell.</summary>
    /// <param name="table">The states that every cell has so far.</param>
    public IEnumerable<int[]> Borrowed(int cell, int[] distances, CellWords[] table)
    {
        foreach (var distance in distances)
        {
            var lender = cell - distance;
            if (lender < 0 || lender >= table.Length)
                continue;

            yield return SteeredBy(distance, _choices.Weights(table[lender].Places));

            // Conjugate weights mirror the pattern, so the cell across broadside from the lender can lend too.
            var mirroredWeights = _choices.Weights(table[table.Length - 1 - lender].Places);
            yield return SteeredBy(distance, Array.ConvertAll(mirroredWeights, weight => weight.Conjugate()));
        }
    }

    /// <summary>Walks from the best of many starts, and returns the best states that it meets.</summary>
    /// <param name="hints">Further places to start from.</param>
    public CellWords Search(int cell, int moves, IEnumerable<int[]> hints)
    {
        var sine = -1 + cell * _beam.CellWidth;
        _cost.AimAt(sine);

        var roundings = RoundingsAcrossCell(sine).Select(Costed).ToArray();
        var otherStarts = RoundingsWithOffsets(sine).Concat(hints).Select(Costed);
        var starts = otherStarts.Concat(roundings).ToArray();
        var start = starts.MinBy(candidate => candidate.Cost);
        var best = Walk(start.Places, moves, best: starts.MinBy(candidate => candidate.CostIfAdmitted));

        var worstRoundingCost = roundings.Max(rounding => rounding.Cost);
        return new CellWords(best.Places, BeatsRounding: best.CostIfAdmitted < WorthwhileShare * worstRoundingCost);
    }

    /// <summary>Returns the cost of these places in the cell that was searched last.</summary>
    public double CostOf(int[] places) => _walk.StartAt(places);

    /// <summary>Returns the phase at a position that moves the beam by a number of cells.</summary>
    private static double RampPhase(LineBeam beam, double position, int distance) =>
        -Math.Tau * position * distance * beam.CellWidth;

    /// <summary>Returns the sum of the squared phase errors with which the states make such a ramp.</summary>
    private static double RampError(LineBeam beam, StateRing ring, int distance)
    {
        var sum = 0.0;
        foreach (var position in beam.Positions)
        {
            var phase = RampPhase(beam, position, distance);
            var roundedPhase = ring.Responses[ring.Nearest(phase)].Phase;
            sum += Math.Pow(Math.IEEERemainder(roundedPhase - phase, Math.Tau), 2);
        }

        return sum;
    }

    /// <summary>Moves the beam of some weights by a number of cells, and rounds the result.</summary>
    private int[] SteeredBy(int distance, Complex[] weights)
    {
        var steered = new Complex[weights.Length];
        for (var n = 0; n < weights.Length; n++)
            steered[n] = weights[n] * Complex.FromPolarCoordinates(1, RampPhase(_beam, _beam.Positions[n], distance));
        return _choices.Nearest(steered, offsetRad: 0);
    }

    /// <summary>Returns what plain rounding gives for beams from one edge of the cell to the other.</summary>
    private IEnumerable<int[]> RoundingsAcrossCell(double sine)
    {
        for (var i = 0; i < RoundingsTried; i++)
        {
            var cellsFromMiddle = i / (RoundingsTried - 1.0) - 0.5;
            var phasors = _beam.SteeringPhasors(sine + cellsFromMiddle * _beam.CellWidth);
            yield return _choices.Nearest(phasors, offsetRad: 0);
        }
    }

    /// <summary>Returns roundings of the beam at the cell's middle that differ by a common phase.</summary>
    private IEnumerable<int[]> RoundingsWithOffsets(double sine)
    {
        var phasors = _beam.SteeringPhasors(sine);
        for (var i = 1; i <= OffsetsTried; i++)
        {
            var offsetTurns = GoldenRatio.Share(i);

            // Where the phase is held, a walk could not bring it back from more than half a step away.
            if (_cost.HoldsPhase)
                offsetTurns = (offsetTurns - 0.5) / _choices.Ring.Count;
            yield return _choices.Nearest(phasors, Math.Tau * offsetTurns);
        }
    }

    private CostedPlaces Costed(int[] places)
    {
        var cost = _walk.StartAt(places);
        return new CostedPlaces(places, cost, _cost.Admits(_walk.Field));
    }

    /// <summary>Returns the best admitted places that a walk meets, or the given ones if none is better.</summary>
    private CostedPlaces Walk(int[] start, int moves, CostedPlaces best)
    {
        var stride = Math.Max(1, _choices.Ring.Count / StridesPerRing);
        var record = _walk.StartAt(start);
        for (var move = 0; move < moves; move++)
        {
            var cost = _walk.Move(stride, record);
            record = Math.Min(record, cost);
            if (cost < best.CostIfAdmitted && _cost.Admits(_walk.Field))
                best = new CostedPlaces([.. _walk.Places], cost, IsAdmitted: true);
        }

        return best;
    }

    /// <summary>Holds the channels' places in the ring, their cost, and whether their phase admits them.</summary>
    private readonly record struct CostedPlaces(int[] Places, double Cost, bool IsAdmitted)
    {
        public double CostIfAdmitted => IsAdmitted ? Cost : double.PositiveInfinity;
    }
}

using System.Numerics;
using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// Searches the words of one beam on any layout, so that its whole pattern stays under that of its ideal weights, or
/// else as low as the words allow. It takes tens of milliseconds for a thousand ports, so it is for beams that are
/// kept.
/// </summary>
/// <remarks>
/// The cost is the 8-norm of the field over a ceiling. Each pass gets the cost's slope for every port from one
/// transform and its adjoint, and moves the most promising ports by a step. Fewer move in each pass, and those that
/// moved rest.
/// </remarks>
internal sealed class PatternWordSearch
{
    private const double SamplesPerLobe = 3.5;

    // The passes times the samples are held to this, which is about a second.
    private const double MostSamplesInAll = 3e7;
    private const int MostPasses = 200;
    private const int FewestPasses = 20;
    private const int RestPasses = 6;
    private const double FirstShareMoved = 0.03;

    // Under the ideal pattern, the ceiling stays this many times above the mean power of rounding's errors.
    private const double FloorOverErrorPower = 5;

    // The cost sums this power of each sample's power.
    private const int Order = 4;

    // A decibel of lost gain counts as this many of side lobe.
    private const double LobeDbPerLossDb = 4;

    private readonly IPatternTransform _transform;
    private readonly WordChoices _choices;
    private readonly Complex[] _ideal;
    private readonly double[] _inverseCeilings;
    private readonly Complex[] _fields;
    private readonly Complex[] _slopes;
    private readonly int[] _restsUntil;

    private PatternWordSearch(IPatternTransform transform, WordChoices choices, Complex[] ideal)
    {
        _transform = transform;
        _choices = choices;
        _ideal = ideal;
        _fields = new Complex[transform.Samples];
        _slopes = new Complex[ideal.Length];
        _restsUntil = new int[ideal.Length];

        var errorPower =
            Math.Pow(Math.Tau / choices.Ring.Count, 2) / 12 * ideal.Sum(weight => weight.MagnitudeSquared());
        transform.Forward(ideal, _fields);
        double InverseCeiling(Complex field, int sample) =>
            transform.IsVisible(sample) ? 1 / Math.Max(field.MagnitudeSquared(), FloorOverErrorPower * errorPower) : 0;
        _inverseCeilings = [.. _fields.Select(InverseCeiling)];
    }

    /// <summary>Returns each port's place in the ring, or null where the array is too large to search.</summary>
    /// <param name="phasesRad">The phases that the ports should have.</param>
    /// <param name="start">The places to start from. What is returned is no worse by the cost.</param>
    public static int[]? TryImprove(
        AntennaArray array,
        double frequencyHz,
        WordChoices choices,
        IEnumerable<double> phasesRad,
        int[] start,
        CancellationToken cancellation
    )
    {
        if (PatternTransforms.OverVisible(array, frequencyHz, SamplesPerLobe) is not { } transform)
            return null;

        var amplitudes = choices.Factors.Select(factor => factor.Magnitude);
        var search = new PatternWordSearch(
            transform,
            choices,
            [.. amplitudes.Zip(phasesRad, Complex.FromPolarCoordinates)]
        );
        return search.Run([.. start], cancellation);
    }

    private int[] Run(int[] places, CancellationToken cancellation)
    {
        var passes = (int)Math.Clamp(MostSamplesInAll / _transform.Samples, FewestPasses, MostPasses);
        var holdsPhase = SignalPhase.CanBeHeld(places.Length, _choices.Ring);
        var firstMoves = Math.Max(1, FirstShareMoved * places.Length);
        int[] best = [.. places];
        var bestCost = double.PositiveInfinity;
        for (var pass = 1; pass <= passes; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            var survey = Survey(_choices.Weights(places));
            var isAdmitted = pass == 1 || !holdsPhase || SignalPhase.IsHeld(survey.Signal);
            if (isAdmitted && survey.Cost < bestCost)
            {
                bestCost = survey.Cost;
                places.CopyTo(best, 0);
            }

            var moves = (int)Math.Round(Math.Pow(firstMoves, 1 - (double)pass / passes));
            MoveMostPromising(places, survey, moves, pass);
        }

        return best;
    }

    /// <summary>Works out the cost of some weights, and leaves its slopes for the ports.</summary>
    private Findings Survey(Complex[] weights)
    {
        _transform.Forward(weights, _fields);
        var sum = 0.0;
        var curvature = 0.0;
        for (var sample = 0; sample < _fields.Length; sample++)
        {
            var excess = _fields[sample].MagnitudeSquared() * _inverseCeilings[sample];
            var cubed = excess * excess * excess;
            sum += cubed * excess;
            curvature += cubed * _inverseCeilings[sample];
            _fields[sample] *= cubed * _inverseCeilings[sample];
        }

        _transform.Adjoint(_fields, _slopes);
        var signal = Complex.Zero;
        for (var port = 0; port < weights.Length; port++)
            signal += weights[port] * Complex.Conjugate(_ideal[port]);
        return new Findings(sum, Order * curvature, signal);
    }

    private void MoveMostPromising(int[] places, Findings survey, int moves, int pass)
    {
        var offers = new List<(int Port, int Place, double Change)>();
        for (var port = 0; port < places.Length; port++)
        {
            if (_restsUntil[port] >= pass || _choices.Factors[port] == 0)
                continue;

            var down = _choices.Ring.Beside(places[port], -1);
            var up = _choices.Ring.Beside(places[port], 1);
            var downChange = Estimate(port, places[port], down, survey);
            var upChange = Estimate(port, places[port], up, survey);
            offers.Add(downChange < upChange ? (port, down, downChange) : (port, up, upChange));
        }

        foreach (var (port, place, _) in offers.OrderBy(offer => offer.Change).Take(moves))
        {
            places[port] = place;
            _restsUntil[port] = pass + Math.Min(RestPasses, places.Length / 4);
        }
    }

    /// <summary>Returns about how much one port's move changes the cost, on a scale of its own.</summary>
    private double Estimate(int port, int from, int to, Findings survey)
    {
        var change = _choices.Factors[port] * (_choices.Ring.Responses[to] - _choices.Ring.Responses[from]);
        var ofField =
            2 * (Complex.Conjugate(_slopes[port]) * change).Real + survey.Curvature * change.MagnitudeSquared();

        // Lost signal raises every lobe against the beam, and a move should turn the signal's phase back, not further.
        var ofSignal = change * Complex.Conjugate(_ideal[port]) / survey.Signal.Magnitude;
        var phaseRad = survey.Signal.Phase;
        return ofField
            + 2
                * survey.Sum
                * (phaseRad / SignalPhase.AllowedTangent * ofSignal.Imaginary - LobeDbPerLossDb * ofSignal.Real);
    }

    /// <summary>Holds what a pass has found of the present words.</summary>
    /// <param name="Sum">The sum over the samples, before it is held against the signal.</param>
    /// <param name="Curvature">What a change of weight of size 1 adds to that sum, whatever its phase.</param>
    /// <param name="Signal">The weights' product with the ideal ones.</param>
    private readonly record struct Findings(double Sum, double Curvature, Complex Signal)
    {
        public double Cost => Math.Pow(Sum, 1.0 / Order) / Math.Pow(Signal.MagnitudeSquared(), LobeDbPerLossDb);
    }
}

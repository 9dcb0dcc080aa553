using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Searches the words of one stored set, so that its mask holds after quantisation. The result is never worse than
/// rounding.
/// </summary>
internal sealed class MaskWordSearch
{
    private const int MovesPerRound = 1500;
    private const int OffsetsTried = 16;

    // This bounds the time of a search. A term is one channel's trial move at one sample.
    private const double MostTerms = 4e9;

    // The search keeps each port's field at each sample twice, and this many fill 2 GB.
    private const double MostStoredTerms = 6e7;

    // The search aims this far inside the mask on its samples, and is content with half as much between them.
    private const double ClearanceDb = 0.005;

    // With very fine words, single steps would be too small to make up for the attenuators' errors. So the rounds take
    // turns to move by these fractions of the ring.
    private static readonly int[] StridesPerRing = [64, 256, 1024];

    private readonly SampledSet _sampled;
    private readonly IReadOnlyList<Complex> _weights;
    private readonly WordChoices _choices;
    private readonly SynthesisControl _control;
    private readonly Random _random = new(1);
    private double _terms;

    private MaskWordSearch(
        SampledSet sampled,
        IReadOnlyList<Complex> weights,
        WordChoices choices,
        SynthesisControl control
    )
    {
        _sampled = sampled;
        _weights = weights;
        _choices = choices;
        _control = control;
    }

    private bool MayGoOn => _terms < MostTerms && !_control.IsCancelled;

    /// <summary>Searches for words near the ideal weights, until the mask holds or the budget ends.</summary>
    /// <param name="rounds">The most walks to make.</param>
    public static SearchedWords Run(
        AntennaArray array,
        MaskedSet set,
        IReadOnlyList<Complex> weights,
        WordChoices choices,
        SynthesisControl control,
        int rounds = 24
    ) => new MaskWordSearch(SampledSet.Of(array, set), weights, choices, control).Search(rounds);

    /// <summary>
    /// Returns whether a search would need too much memory, so that only <see cref="BestRounding"/> is left.
    /// </summary>
    public static bool IsTooLarge(AntennaArray array, MaskedSet set) =>
        SampledSet.CountTerms(array, set) > MostStoredTerms;

    /// <summary>
    /// Rounds the weights with several common phase offsets, and returns the words that keep the mask best.
    /// </summary>
    public static SearchedWords BestRounding(
        AntennaArray array,
        MaskedSet set,
        IReadOnlyList<Complex> weights,
        WordChoices choices
    )
    {
        (int[] Places, MaskVerdict Verdict) Round(int offset)
        {
            var places = choices.Nearest(weights, offsetRad: Math.Tau * GoldenRatio.Share(offset));
            return (places, MaskVerdict.Of(new FarField(array, choices.Weights(places), set.FrequencyHz), set.Mask));
        }

        var roundings = Enumerable.Range(0, OffsetsTried).Select(Round).ToArray();
        var best = roundings.MaxBy(rounding => rounding.Verdict.MarginDb);
        return new SearchedWords(
            choices.Words(best.Places),
            choices.Weights(best.Places),
            best.Verdict,
            roundings[0].Verdict
        );
    }

    private SearchedWords Search(int rounds)
    {
        var bestPlaces = _choices.Nearest(_weights, offsetRad: 0);
        var roundedVerdict = _sampled.Judge(_choices.Weights(bestPlaces));
        var bestVerdict = roundedVerdict;
        int[]? resumeAt = null;
        for (var round = 0; round < rounds && MayGoOn && bestVerdict.MarginDb < ClearanceDb / 2; round++)
        {
            var found = Walk(round, resumeAt, earlierExcessDb: -bestVerdict.MarginDb);
            var verdict = _sampled.Judge(_choices.Weights(found.Places));
            if (verdict.MarginDb > bestVerdict.MarginDb)
            {
                bestPlaces = found.Places;
                bestVerdict = verdict;
            }

            // Words that hold on the samples can only fail between them, so the next walk goes on from them with those
            // points watched. Otherwise it starts afresh.
            var holdsOnSamples = found.ExcessDb < 0;
            resumeAt = holdsOnSamples ? found.Places : null;
            if (holdsOnSamples)
                _sampled.Watch(verdict, ClearanceDb);
        }

        return new SearchedWords(_choices.Words(bestPlaces), _choices.Weights(bestPlaces), bestVerdict, roundedVerdict);
    }

    /// <summary>Makes one round's walk, and returns the places on it with the least excess on the samples.</summary>
    /// <param name="resumeAt">Where to start, or null for the best of some roundings with random offsets.</param>
    /// <param name="earlierExcessDb">The least excess before this round, for the reports of progress.</param>
    private WalkResult Walk(int round, int[]? resumeAt, double earlierExcessDb)
    {
        var cost = new MaskCost(_sampled.Samples);
        var walk = new TabooWalk(_choices, ChannelColumns(), cost, seed: round);
        var leastCost = resumeAt is null
            ? walk.StartAtBestOffset(_weights, RandomOffsetsRad())
            : walk.StartAt(resumeAt);
        var best = new WalkResult([.. walk.Places], cost.ExcessDb(walk.Field));

        var stride = Math.Max(1, _choices.Ring.Count / StridesPerRing[round % StridesPerRing.Length]);
        var termsPerMove = 2.0 * _weights.Count * _sampled.Samples.Count;
        for (var move = 0; move < MovesPerRound && MayGoOn && best.ExcessDb > -ClearanceDb; move++)
        {
            var costAfter = walk.Move(stride, leastCost);
            leastCost = Math.Min(leastCost, costAfter);
            _terms += termsPerMove;

            var excessDb = cost.ExcessDb(walk.Field);
            if (excessDb < best.ExcessDb)
                best = new WalkResult([.. walk.Places], excessDb);

            cost.UpdateStress(walk.Field);
            _control.Progress?.Invoke(() => ProgressText(Math.Min(best.ExcessDb, earlierExcessDb)));
        }

        return best;
    }

    private double[] RandomOffsetsRad()
    {
        var offsetsRad = new double[OffsetsTried];
        for (var i = 0; i < offsetsRad.Length; i++)
            offsetsRad[i] = Math.Tau * _random.NextDouble();
        return offsetsRad;
    }

    /// <summary>Turns the rows, one for each sample, into columns, one for each channel.</summary>
    private SplitVector[] ChannelColumns()
    {
        var rows = _sampled.Rows;
        var columns = new SplitVector[rows[0].Count];
        for (var n = 0; n < columns.Length; n++)
        {
            var column = new SplitVector(rows.Count);
            for (var m = 0; m < rows.Count; m++)
                column[m] = rows[m][n];
            columns[n] = column;
        }

        return columns;
    }

    private string ProgressText(double excessDb)
    {
        var set = _sampled.Set;
        var frequency = Units.FormatFrequency(set.FrequencyHz);
        return Invariant($"words of '{set.Name}' at {frequency}, {Math.Max(0, excessDb):0.00} dB from the mask");
    }

    /// <summary>Holds the channels' places, and the worst excess that they give on the samples.</summary>
    private readonly record struct WalkResult(int[] Places, double ExcessDb);
}

using System.Numerics;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>Finds the words of a minimax set.</summary>
internal static class MinimaxWords
{
    /// <summary>The search keeps each port's field at each of its samples twice, and this many fill 400 MB.</summary>
    private const double MostFieldsInSearch = 1.2e7;

    /// <summary>
    /// Searches for the words that come nearest to the optimum's own ceiling and gain. Where the search would be too
    /// large, it takes the nearest words.
    /// </summary>
    public static MinimaxOutcome Find(MinimaxOutcome outcome, ChannelModel hardware, SynthesisControl control)
    {
        var problem = outcome.Problem;
        var beam = outcome.Beam;
        MinimaxOutcome With(ushort[] words, Complex[] weights) =>
            outcome with
            {
                Beam = beam with { PhaseWords = [.. words] },
                Words = ScanFigures.Of(problem, weights),
            };

        var choices = hardware.Choices(beam.Amplitudes.AsSpan(), beam.FrequencyHz);
        var mask = OptimumMask.Of(problem, outcome.Figures);
        if (problem.IsOverRegions && IsTooLargeToSearch(problem, mask))
        {
            var places = choices.Nearest(beam.Weights(), offsetRad: 0);
            return With(choices.Words(places), choices.Weights(places)) with { AreWordsRounded = true };
        }

        var target = new MaskedSet(beam.Name, beam.FrequencyHz, mask);
        var searched = MaskWordSearch.Run(problem.Array, target, beam.Weights(), choices, control, rounds: 1);
        return With(searched.Words, searched.Weights);
    }

    private static bool IsTooLargeToSearch(MinimaxProblem problem, Mask mask)
    {
        var samples = mask.Sheets(problem.ExtentWavelengths, fineness: 1)
            .Sum(sheet => (double)sheet.A.Count * sheet.B.Count);
        return samples * problem.Array.PortCount > MostFieldsInSearch;
    }
}

using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>Runs multi-frequency synthesis, followed by the search for words where there is a profile.</summary>
internal sealed class MultiFrequencyMethod(MultiFrequencyProblem problem) : SynthesisMethod
{
    /// <summary>Where no words fit the mask, weights that lie this far inside it may leave room for some.</summary>
    private static readonly double[] HeadroomsDb = [1.5, 3];

    public IReadOnlyList<MaskedSet> Sets => problem.Sets;

    public override DesignResult Synthesise(ArrayDesign closedForm, DesignOptions options)
    {
        var control = options.Control;
        var hardware = options.HardwareFor(closedForm);
        WarnOfRoundedWords(options);
        var result = MultiFrequencySynthesis.Solve(problem, control);
        var best = new Attempt(result, SearchWords(result.Beams, result.Verdicts, hardware, control));
        if (result.Status == SynthesisStatus.Met && problem.Algorithm == ProjectionAlgorithm.Accelerated)
            best = RetryWithHeadroom(best, hardware, control);

        // All sets share their amplitudes.
        var amplitudes = best.Result.Beams[0].Amplitudes;
        var design = new ArrayDesign(closedForm.FrequencyHz, closedForm.Array, amplitudes)
        {
            Beams = [.. best.Outcomes.Select(outcome => outcome.Beam)],
            Feed = closedForm.Feed,
            WordsSearchedFor = hardware?.Identity,
        };
        var report = Report(best.Outcomes, WhyUnmet(best.Result, control), best.Result.Iterations);
        return new DesignResult(design, report);
    }

    public override DesignResult Review(ArrayDesign saved, DesignOptions options)
    {
        MaskVerdict Judge(StoredBeam beam, MaskedSet set) =>
            MaskVerdict.Of(saved.FieldOf(beam.Weights(), beam.FrequencyHz), set.Mask);

        var hardware = options.HardwareFor(saved);
        WarnOfRoundedWords(options);
        StoredBeam[] beams = [.. problem.Sets.Select(set => FindSet(saved, set.Name, set.FrequencyHz))];
        MaskVerdict[] verdicts = [.. beams.Zip(problem.Sets, Judge)];
        var outcomes = SearchWords(beams, verdicts, hardware, options.Control);

        var searched = outcomes.Select(outcome => outcome.Beam);
        var design = hardware is null ? saved : WithSearchedWords(saved, searched, hardware);
        return new DesignResult(design, Report(outcomes, SynthesisStatus.NotMet, iterations: null));
    }

    /// <summary>Returns the status to report if some set misses its mask.</summary>
    private static SynthesisStatus WhyUnmet(MultiFrequencyResult result, SynthesisControl control)
    {
        if (control.IsCancelled)
            return SynthesisStatus.Cancelled;

        // The weights can meet their masks while the words do not.
        return result.Status == SynthesisStatus.Met ? SynthesisStatus.NotMet : result.Status;
    }

    private static SynthesisReport Report(
        MultiFrequencyOutcome[] outcomes,
        SynthesisStatus statusIfUnmet,
        int? iterations
    )
    {
        var worstFirst = outcomes.Where(outcome => !outcome.Final.IsMet).OrderBy(outcome => outcome.Final.MarginDb);
        string[] shortfalls = [.. worstFirst.Select(outcome => outcome.DescribeShortfall())];
        var status = shortfalls.Length == 0 ? SynthesisStatus.Met : statusIfUnmet;
        return new SynthesisReport(status, iterations, MultiFrequencyOutcome.Tabulate(outcomes), shortfalls);
    }

    private void WarnOfRoundedWords(DesignOptions options)
    {
        if (options.Profile is not null && problem.Sets.Any(set => MaskWordSearch.IsTooLarge(problem.Array, set)))
        {
            options.Warn(
                "The array is too large for its words to be searched. They are rounded, "
                    + "with the common phase that suits each mask best."
            );
        }
    }

    /// <summary>Solves again, ever deeper inside the masks, until the words fit. Returns the best attempt.</summary>
    private Attempt RetryWithHeadroom(Attempt first, ChannelModel? hardware, SynthesisControl control)
    {
        var best = first;
        foreach (var headroomDb in HeadroomsDb)
        {
            if (best.IsMet || control.IsCancelled)
                break;

            var deeper = MultiFrequencySynthesis.Solve(problem with { HeadroomDb = headroomDb }, control);
            if (deeper.Status != SynthesisStatus.Met)
                break;

            var attempt = new Attempt(deeper, SearchWords(deeper.Beams, deeper.Verdicts, hardware, control));
            if (attempt.LeastMarginDb > best.LeastMarginDb)
                best = attempt;
        }

        return best;
    }

    /// <summary>Returns each set's outcome, with searched words if there is hardware to search them for.</summary>
    private MultiFrequencyOutcome[] SearchWords(
        IReadOnlyList<StoredBeam> beams,
        IReadOnlyList<MaskVerdict> verdicts,
        ChannelModel? hardware,
        SynthesisControl control
    )
    {
        MultiFrequencyOutcome OutcomeOf(int index)
        {
            var set = problem.Sets[index];
            var beam = beams[index];
            if (hardware is null)
                return new MultiFrequencyOutcome(set, beam, verdicts[index], Words: null);

            var choices = hardware.Choices(beam.Amplitudes.AsSpan(), beam.FrequencyHz);
            var words = MaskWordSearch.IsTooLarge(problem.Array, set)
                ? MaskWordSearch.BestRounding(problem.Array, set, beam.Weights(), choices)
                : MaskWordSearch.Run(problem.Array, set, beam.Weights(), choices, control);
            var withWords = beam with { PhaseWords = [.. words.Words] };
            return new MultiFrequencyOutcome(set, withWords, verdicts[index], words);
        }

        var outcomes = new MultiFrequencyOutcome[beams.Count];
        Work.ForEach(beams.Count, isLarge: hardware is not null, index => outcomes[index] = OutcomeOf(index));
        return outcomes;
    }

    /// <summary>One run of the synthesis, with what became of its sets.</summary>
    private sealed record Attempt(MultiFrequencyResult Result, MultiFrequencyOutcome[] Outcomes)
    {
        public bool IsMet => Outcomes.All(outcome => outcome.Final.IsMet);

        public double LeastMarginDb => Outcomes.Min(outcome => outcome.Final.MarginDb);
    }
}

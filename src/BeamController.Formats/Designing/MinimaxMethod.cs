using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>
/// Runs minimax synthesis for every scan angle, and reports it beside the uniform and the 30 dB Chebyshev array.
/// </summary>
/// <param name="toleranceDeg">How near to a set's direction a command must come to be given that set.</param>
internal sealed class MinimaxMethod(IReadOnlyList<MinimaxSet> sets, double toleranceDeg) : SynthesisMethod
{
    private const double ChebyshevLevelDb = -30;

    /// <summary>Up to this many ports, a set is solved too quickly to be worth waking other cores for.</summary>
    private const int MostPortsOnOneCore = 50;

    public override DesignResult Synthesise(ArrayDesign closedForm, DesignOptions options)
    {
        var results = SolveAll(closedForm.Array, options.Control);
        StoredBeam[] beams = [.. sets.Zip(results, ToStoredBeam)];

        // Every set has amplitudes of its own. The one nearest to boresight lends the design its amplitudes.
        var central = beams.MinBy(beam => beam.Direction!.Value.ThetaDeg)!;
        var design = new ArrayDesign(closedForm.FrequencyHz, closedForm.Array, central.Amplitudes)
        {
            Feed = closedForm.Feed,
            Beams = [.. beams],
            DirectionToleranceDeg = toleranceDeg,
        };
        return Judge(design, [.. results.Select(result => result.Solution)], options);
    }

    public override DesignResult Review(ArrayDesign saved, DesignOptions options) =>
        Judge(saved, solutions: null, options);

    /// <summary>
    /// Returns the mask that a stored set just meets: its ceiling and its troughs over the regions, and its gain toward
    /// the scan direction. The levels are in dBi, which is the field of the stored weights at unit power.
    /// </summary>
    /// <returns>Null for a set along a cut, and for one that the synthesis does not ask for.</returns>
    internal RegionMask? RegionMaskOf(StoredBeam beam)
    {
        var set = sets.FirstOrDefault(set => set.Name == beam.Name && set.Problem.FrequencyHz == beam.FrequencyHz);
        if (set is not { Problem.IsOverRegions: true })
            return null;
        return OptimumMask.OverRegions(set.Problem, ScanFigures.Of(set.Problem, beam.Weights()));
    }

    private static StoredBeam ToStoredBeam(MinimaxSet set, MinimaxResult result)
    {
        var problem = set.Problem;
        var beam = StoredBeam.FromWeights(set.Name, problem.FrequencyHz, result.Weights);
        return beam with { Direction = problem.ScanDirection, View = set.View };
    }

    private static double[]? TryChebyshev(ArrayLayout layout)
    {
        try
        {
            return Tapers.Chebyshev(layout, ChebyshevLevelDb);
        }
        catch (InputException)
        {
            // Unevenly spaced elements have no such reference.
            return null;
        }
    }

    private static SynthesisStatus WhyUnmet(MinimaxOutcome[] outcomes, SynthesisControl control)
    {
        if (control.IsCancelled)
            return SynthesisStatus.Cancelled;
        if (outcomes.Any(outcome => outcome.Solution?.Status == ConeStatus.Infeasible))
            return SynthesisStatus.Infeasible;
        return SynthesisStatus.NotMet;
    }

    private MinimaxResult[] SolveAll(AntennaArray array, SynthesisControl control)
    {
        var results = new MinimaxResult[sets.Count];
        var solved = 0;
        void Solve(int index)
        {
            results[index] = MinimaxSynthesis.Solve(sets[index].Problem, control.Cancellation);
            var solvedSoFar = Interlocked.Increment(ref solved);
            control.Progress?.Invoke(() => Invariant($"{solvedSoFar} of {sets.Count} beams solved"));
        }

        Work.ForEach(sets.Count, isLarge: array.PortCount > MostPortsOnOneCore, Solve);
        return results;
    }

    /// <summary>Measures the design's sets, searches their words if there is a profile, and reports on them.</summary>
    /// <param name="solutions">One for each set; null where the sets were read, not solved.</param>
    private DesignResult Judge(ArrayDesign design, ConeSolution[]? solutions, DesignOptions options)
    {
        var hardware = options.HardwareFor(design);
        var outcomes = Measure(design, solutions, hardware, options.Control);
        foreach (var warning in outcomes.SelectMany(outcome => outcome.Warnings()))
            options.Warn(warning);
        foreach (var warning in MinimaxBlindSpots.Warnings(outcomes))
            options.Warn(warning);
        if (outcomes.Any(outcome => outcome.AreWordsRounded))
            options.Warn("The array is too large for a search of words over regions, so they are the nearest ones.");

        string[] shortfalls = [.. outcomes.Select(outcome => outcome.DescribeShortfall()).OfType<string>()];
        var status = shortfalls.Length == 0 ? SynthesisStatus.Met : WhyUnmet(outcomes, options.Control);
        var iterations = solutions?.Sum(solution => solution.Iterations);
        var report = new SynthesisReport(status, iterations, MinimaxOutcome.Tabulate(outcomes), shortfalls);
        if (hardware is null)
            return new DesignResult(design, report);

        var searched = outcomes.Select(outcome => outcome.Beam);
        return new DesignResult(WithSearchedWords(design, searched, hardware), report);
    }

    private MinimaxOutcome[] Measure(
        ArrayDesign design,
        ConeSolution[]? solutions,
        ChannelModel? hardware,
        SynthesisControl control
    )
    {
        var uniform = Tapers.Uniform(design.Layout);
        var chebyshev = TryChebyshev(design.Layout);
        MinimaxOutcome OutcomeOf(int index)
        {
            var problem = sets[index].Problem;
            var beam = FindSet(design, sets[index].Name, problem.FrequencyHz);
            var outcome = new MinimaxOutcome(
                problem,
                beam,
                solutions?[index],
                Figures: ScanFigures.Of(problem, beam.Weights()),
                Uniform: ScanFigures.OfTaper(problem, uniform),
                Chebyshev: chebyshev is null ? null : ScanFigures.OfTaper(problem, chebyshev)
            );
            return hardware is null ? outcome : MinimaxWords.Find(outcome, hardware, control);
        }

        var outcomes = new MinimaxOutcome[sets.Count];
        Work.ForEach(sets.Count, isLarge: true, index => outcomes[index] = OutcomeOf(index));
        return outcomes;
    }
}

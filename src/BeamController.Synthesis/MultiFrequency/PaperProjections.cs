using System.Numerics;
using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// Runs the alternating projections as they were published. In the paper's letters, (v, F) are weights and a field that
/// the array can radiate, and (u, g) are weights and a field that the constraints allow.
/// </summary>
internal sealed class PaperProjections
{
    // These are the paper's epsilon and delta.
    private const double LeastDistance = 1e-6;
    private const double LeastProgress = 1e-6;

    private readonly MultiFrequencyProblem _problem;
    private readonly SynthesisControl _control;
    private readonly SampledSet[] _sets;
    private readonly AmplitudeProjection _amplitudeProjection;
    private readonly List<double> _distances = [];

    // Each of these has one entry for each set.
    private readonly SplitVector[] _u;
    private readonly SplitVector[] _v;
    private readonly Complex[][] _g;

    /// <summary>Prepares the paper's start, at which u is zero and g lies on the lower bound.</summary>
    public PaperProjections(MultiFrequencyProblem problem, SynthesisControl control)
    {
        _problem = problem;
        _control = control;
        _sets = SampledSet.AllOf(problem, isExact: true, control);
        _amplitudeProjection = new AmplitudeProjection(problem);
        _u = [.. _sets.Select(_ => new SplitVector(problem.Array.PortCount))];
        _v = [.. _sets.Select(_ => new SplitVector(problem.Array.PortCount))];
        _g = [.. _sets.Select(set => set.Samples.Select(sample => new Complex(sample.Lower, 0)).ToArray())];
    }

    public MultiFrequencyResult Run()
    {
        // A cancellation before the first iteration may have cut the factorisations short, and then they are of no use.
        var isFactored = !_control.IsCancelled;
        while (true)
        {
            // 1. Project each set onto what the array can radiate, and its field back into the mask.
            var squaredDistance = 0.0;
            for (var s = 0; s < _sets.Length; s++)
                squaredDistance += Project(_sets[s], _u[s], _v[s], _g[s], isFactored);
            _distances.Add(Math.Sqrt(squaredDistance));

            // 2. Project the weights onto shared amplitudes.
            var amplitudes = _amplitudeProjection.Project(_v, _u);
            _control.Progress?.Invoke(() => Invariant($"iteration {_distances.Count}, distance {_distances[^1]:G4}"));

            // 3. Apply the stop rule.
            if (ReasonToStop() is { } status)
                return Result(amplitudes, status);
        }
    }

    /// <summary>Sets v = (I + q A*A)^-1 (u + q A*g), and then g to F = Av clipped into the mask.</summary>
    /// <returns>The squared distance from (u, g), as they were, to (v, F).</returns>
    private static double Project(SampledSet set, SplitVector u, SplitVector v, Complex[] g, bool isFactored)
    {
        u.Parts.CopyTo(v.Parts, 0);
        foreach (var (m, sample) in set.Samples.Index())
            v.Add(sample.Weight * g[m], set.Rows[m], conjugated: true);
        if (isFactored)
            set.Map.Solve(v);

        var squaredDistance = u.Parts.Zip(v.Parts, (a, b) => (a - b) * (a - b)).Sum();
        foreach (var (m, sample) in set.Samples.Index())
        {
            var field = set.Rows[m].Dot(v);
            squaredDistance += sample.Weight * (field - g[m]).MagnitudeSquared();

            var upper = Math.Max(sample.Lower, sample.Upper);
            var clipped = Math.Clamp(FastMagnitude.Of(field), sample.Lower, upper);
            g[m] = FastMagnitude.Rescale(field, clipped);
        }

        return squaredDistance;
    }

    /// <summary>Returns the status for stopping now with a mask broken, or null if the iteration goes on.</summary>
    private SynthesisStatus? ReasonToStop()
    {
        if (IsAtRest())
            return SynthesisStatus.NotMet;
        if (_control.IsCancelled)
            return SynthesisStatus.Cancelled;
        if (_distances.Count >= _problem.MaxIterations)
            return SynthesisStatus.OutOfBudget;
        return null;
    }

    private bool IsAtRest()
    {
        var distance = _distances[^1];
        if (distance < LeastDistance)
            return true;
        if (_distances.Count < 2)
            return false;

        var progress = (_distances[^2] - distance) / distance;
        return progress < LeastProgress;
    }

    private MultiFrequencyResult Result(double[] amplitudes, SynthesisStatus status)
    {
        Complex[][] weights = [.. _u.Select(vector => vector.ToArray())];
        MaskVerdict[] verdicts = [.. _sets.Select((set, s) => set.Judge(weights[s]))];
        var result = MultiFrequencyResult.Of(_problem.Sets, amplitudes, weights, verdicts, _distances.Count, status);
        return result with { Distances = _distances };
    }
}

using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Finds values from the magnitudes of their sums alone, by a spectral start and alternating projections. See
/// Netrapalli, Jain and Sanghavi, "Phase retrieval using alternating minimization".
/// </summary>
internal sealed class PhaseRetrieval
{
    private const int PowerIterations = 40;
    private const int MostProjections = 400;

    // The projections have come to rest when the misfit falls to no less than this share of the last.
    private const double RestingShare = 0.9995;

    // A misfit under this share of the magnitudes is no false minimum, once there are many values.
    private const double ClearMisfit = 0.1;

    // Few values make for false minima and for little work, so every start is tried.
    private const int MostValuesForEveryStart = 40;
    private const int StartsForFew = 12;
    private const int StartsForMany = 3;

    private const int RowsPerTask = 512;
    private const double Ridge = 1e-9;

    private readonly SplitVector[] _rows;
    private readonly double[] _magnitudes;
    private readonly NormalEquations _system;

    private PhaseRetrieval(SplitVector[] rows, double[] magnitudes)
    {
        _rows = rows;
        _magnitudes = magnitudes;
        _system = new NormalEquations(rows, rootWeights: null, Ridge * rows.Length, CancellationToken.None);
    }

    private int Count => _rows[0].Count;

    /// <summary>Returns the values whose sums come nearest to the magnitudes.</summary>
    /// <param name="magnitudes">
    /// The magnitude of each row's sum, on a scale on which their mean square is near 1.
    /// </param>
    public static Complex[] Solve(SplitVector[] rows, double[] magnitudes)
    {
        var retrieval = new PhaseRetrieval(rows, magnitudes);
        var isFew = retrieval.Count <= MostValuesForEveryStart;
        var best = retrieval.Project(retrieval.SpectralStart(seed: 0, PowerIterations));
        for (
            var start = 1;
            start < (isFew ? StartsForFew : StartsForMany) && (isFew || best.Misfit > ClearMisfit);
            start++
        )
        {
            // A power iteration that is cut short keeps enough of its random start to end in another minimum.
            var found = retrieval.Project(retrieval.SpectralStart(start, PowerIterations / (2 * start)));
            if (found.Misfit < best.Misfit)
                best = found;
        }

        return best.Values.ToArray();
    }

    /// <summary>Returns the values that the strong readings' rows have most in common.</summary>
    private SplitVector SpectralStart(int seed, int iterations)
    {
        // This weight rises with a reading's power but is bounded, so that no single reading decides.
        const double HalfWeightPower = 0.5;
        static double Emphasis(double power) => power / (power + HalfWeightPower);

        var random = new Random(seed);
        var values = SplitVector.From([
            .. Enumerable
                .Range(0, Count)
                .Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)),
        ]);
        for (var i = 0; i < iterations; i++)
        {
            var scale = 1 / Rows.Norm(values.Parts);
            values = FitTo(values, (row, sum) => scale * Emphasis(_magnitudes[row] * _magnitudes[row]) * sum).Values;
        }

        return values;
    }

    /// <summary>Gives the sums the measured magnitudes and fits the values to those, until nothing changes.</summary>
    private (SplitVector Values, double Misfit) Project(SplitVector values)
    {
        var misfit = double.PositiveInfinity;
        for (var i = 0; i < MostProjections; i++)
        {
            var previous = misfit;
            (values, misfit) = FitTo(values, (row, sum) => FastMagnitude.Rescale(sum, _magnitudes[row]));
            if (misfit > RestingShare * previous && i > 1)
                break;
        }

        return (values, misfit);
    }

    /// <summary>Changes each row's sum, and returns the values that fit the changed sums best.</summary>
    /// <returns>The values, and the rms of the changes.</returns>
    private (SplitVector Values, double Misfit) FitTo(SplitVector values, Func<int, Complex, Complex> change)
    {
        var tasks = (_rows.Length + RowsPerTask - 1) / RowsPerTask;
        var parts = new SplitVector[tasks];
        var squares = new double[tasks];
        Work.ForEach(tasks, isLarge: tasks > 2, task =>
        {
            parts[task] = new SplitVector(Count);
            for (var row = task * RowsPerTask; row < Math.Min(_rows.Length, (task + 1) * RowsPerTask); row++)
            {
                var sum = _rows[row].Dot(values);
                var changed = change(row, sum);
                squares[task] += Math.Pow(FastMagnitude.Of(changed - sum), 2);
                parts[task].Add(changed, _rows[row], conjugated: true);
            }
        });

        foreach (var part in parts.Skip(1))
            parts[0].Add(1, part);
        _system.Solve(parts[0]);
        return (parts[0], Math.Sqrt(squares.Sum() / _rows.Length));
    }
}

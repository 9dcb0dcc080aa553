using System.Numerics;
using BeamController.Arrays;
using MathNet.Numerics.Statistics;

namespace BeamController.Synthesis;

/// <summary>
/// Fits complex values and a drift to power readings, by weighted Gauss-Newton steps from a
/// <see cref="PhaseRetrieval"/>. The same matrix then gives the values' uncertainties.
/// </summary>
/// <remarks>
/// A step's unknowns are each value's change along itself, then each one's change across itself, and then the knots'.
/// </remarks>
internal sealed class PowerFit
{
    // The noise is judged anew before each step, so the first few always change something.
    private const int LeastSteps = 3;
    private const int MostSteps = 10;

    // The fit is done when a step moves the unknowns by less than this many standard errors, in the mean.
    private const double SettledErrors = 0.2;

    // The drift and the common factor are held this stiffly, against the readings' hold on a value.
    private const double GaugeStiffness = 100;
    private const double RidgeShare = 1e-9;
    private const double RmsPerMedian = 1.4826;

    private readonly IReadOnlyList<PowerReading> _readings;
    private readonly int[] _fitted;
    private readonly double[] _amplitudes;
    private readonly DriftCurve _drift;
    private readonly Complex[] _values;
    private readonly int _valueParts;
    private readonly double[][] _slopes;
    private readonly SymmetricMatrix _normal;

    // This is the model that weighted the last step.
    private NoiseModel _noise = new(Floor: 1, Share: 1);

    private PowerFit(IReadOnlyList<PowerReading> readings)
    {
        _readings = readings;
        _fitted = [.. Enumerable.Range(0, readings.Count).Where(index => readings[index].Role != ReadingRole.Check)];
        _drift = new DriftCurve(readings);

        // On this scale the probes have a mean power of about 1, whatever the meter's unit is.
        var usualDb = readings.Select(reading => reading.LevelDb).Median() - Units.PowerToDb(Math.Log(2));
        _amplitudes = [.. readings.Select(reading => Units.DbToAmplitude(reading.LevelDb - usualDb))];

        int[] probes = [.. _fitted.Where(index => readings[index].Role == ReadingRole.Probe)];
        _values = PhaseRetrieval.Solve(
            [.. probes.Select(index => readings[index].Factors)],
            [.. probes.Select(Steadied)]
        );
        _valueParts = readings[0].Factors.Parts.Length;
        _slopes = [.. _fitted.Select(_ => new double[_valueParts + _drift.Knots.Length])];
        _normal = new SymmetricMatrix(_slopes[0].Length);
    }

    /// <summary>Solves for the values. The readings must be in the order in which they were taken.</summary>
    public static PowerSolution Solve(IReadOnlyList<PowerReading> readings)
    {
        var fit = new PowerFit(readings);
        for (var step = 1; step <= MostSteps; step++)
        {
            var movedErrors = fit.Step();
            if (step >= LeastSteps && movedErrors < SettledErrors)
                break;
        }

        return fit.Solution();
    }

    /// <summary>Returns a reading's amplitude without the drift.</summary>
    private double Steadied(int reading) => _amplitudes[reading] / _drift.FactorAt(reading);

    private (Complex[] Sums, double[] Sizes, double[] Residuals) Predict(int[] readings)
    {
        var values = SplitVector.From(_values);
        var sums = Array.ConvertAll(readings, index => _readings[index].Factors.Dot(values));
        var sizes = Array.ConvertAll(sums, sum => sum.Magnitude);
        return (sums, sizes, [.. readings.Zip(sizes, (index, size) => Steadied(index) - size)]);
    }

    /// <summary>Takes one step, and returns its length in standard errors for each unknown.</summary>
    private double Step()
    {
        var (sums, sizes, residuals) = Predict(_fitted);
        _noise = NoiseModel.Of(sizes, residuals);
        double[] rootWeights = [.. sizes.Zip(residuals, _noise.RootWeight)];
        var headings = Array.ConvertAll(_values, value => FastMagnitude.Rescale(value, 1));
        WriteSlopes(sums, SplitVector.From(headings));

        var pull = new double[_normal.Size];
        for (var row = 0; row < _slopes.Length; row++)
            Rows.AddScaled(pull, rootWeights[row] * rootWeights[row] * residuals[row], _slopes[row]);

        _normal.Clear();
        _normal.AddOuterProducts(_slopes, rootWeights);
        HoldCommonFactor();
        _normal.FactorOnAllCores(RidgeShare);
        double[] step = [.. pull];
        _normal.Solve(step);

        // A sum's size falls with the imaginary part of a term, so the change across has the opposite sign.
        for (var n = 0; n < _values.Length; n++)
            _values[n] += headings[n] * new Complex(step[n], -step[_valueParts / 2 + n]);
        Rows.AddScaled(_drift.Knots, 1, step.AsSpan(_valueParts));
        return Math.Sqrt(Math.Abs(Rows.Dot(step, pull)) / step.Length);
    }

    private void WriteSlopes(Complex[] sums, SplitVector headings)
    {
        var turned = new SplitVector(_values.Length);
        for (var row = 0; row < _slopes.Length; row++)
        {
            Array.Clear(turned.Parts);
            turned.Add(Complex.Conjugate(FastMagnitude.Rescale(sums[row], 1)), _readings[_fitted[row]].Factors);
            turned.MultiplyBy(headings);
            turned.Parts.CopyTo(_slopes[row], 0);
            _drift.WriteSlopes(_fitted[row], sums[row].Magnitude, _slopes[row].AsSpan(_valueParts));
        }
    }

    /// <summary>
    /// No reading tells the values' common phase, nor their common size from the drift. So steps keep both, and the
    /// uncertainties are those against the mean of all values.
    /// </summary>
    private void HoldCommonFactor()
    {
        var usualDiagonal = Enumerable.Range(0, _values.Length).Average(n => _normal[n, n]);
        var scale = Math.Sqrt(GaugeStiffness * usualDiagonal / _values.Sum(value => Math.Pow(value.Magnitude, 2)));
        double[][] common = [new double[_normal.Size], new double[_normal.Size]];
        for (var n = 0; n < _values.Length; n++)
        {
            common[0][n] = scale * _values[n].Magnitude;
            common[1][_valueParts / 2 + n] = common[0][n];
        }

        _normal.AddOuterProducts(common);
        for (var i = 0; i < _normal.Size; i++)
            _normal[i, i] += RidgeShare * usualDiagonal;
    }

    private PowerSolution Solution()
    {
        var (_, sizes, residuals) = Predict(_fitted);
        var freedom = Math.Max(1, _fitted.Length - 2 * _values.Length - _drift.Knots.Length + 2);
        var shrinkage = Math.Sqrt((double)freedom / _fitted.Length);

        // The weights came from residuals that the fit has made smaller than the noise is.
        var misfit = Math.Sqrt(
            sizes.Zip(residuals, (size, residual) => Math.Pow(residual * _noise.RootWeight(size, residual), 2)).Sum()
                / freedom
        );
        var errors = Array.ConvertAll(_normal.InverseDiagonal(), variance => misfit * Math.Sqrt(variance));

        int[] checks = [.. Enumerable.Range(0, _readings.Count).Except(_fitted)];
        var (_, checkSizes, checkResiduals) = Predict(checks);
        var left =
            RmsPerMedian
            * Math.Max(residuals.Select(Math.Abs).Median() / shrinkage, checkResiduals.Select(Math.Abs).Median());
        return new PowerSolution(_values, errors[.._values.Length], errors[(_valueParts / 2)..][.._values.Length])
        {
            NoiseDb = Units.AmplitudeToDb(1 + misfit * _noise.ScatterAt(1)),
            UnitLevelDb = _readings[^1].LevelDb - Units.AmplitudeToDb(Steadied(_readings.Count - 1)),
            DriftDb = _drift.SpanDb,
            CheckMissDb = checks
                .Zip(checkSizes, (index, size) => Math.Abs(Units.AmplitudeToDb(Steadied(index) / size)))
                .Median(),
            UnexplainedShare = left / (RmsPerMedian * SpreadOf(_fitted.Select(Steadied))),
            Outliers = sizes.Zip(residuals, _noise.IsOutlier).Count(isOutlier => isOutlier),
        };
    }

    /// <summary>Returns the median distance of some numbers from their median.</summary>
    private static double SpreadOf(IEnumerable<double> numbers)
    {
        double[] all = [.. numbers];
        var median = all.Median();
        return all.Select(number => Math.Abs(number - median)).Median();
    }
}

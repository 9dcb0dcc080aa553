using System.Numerics;
using BeamController.Arrays;
using BeamController.Synthesis;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static BeamController.Benchmarks.Timing;

namespace BeamController.Benchmarks;

/// <summary>
/// Measures the fit of a calibration over the air, beside turning one element at a time with as many readings.
/// </summary>
internal static class CalibrationSuite
{
    private const int ReadingsPerChannel = 10;
    private const double NoiseDb = 0.1;
    private const double FloorDb = -60;
    private const int States = 64;

    public static void Run()
    {
        Heading(
            "Calibration from powers",
            "Channels",
            "Boards",
            "Time to solve",
            "Phase left",
            "Gain left",
            "One at a time: phase left",
            "Times as accurate"
        );
        foreach (var (channels, boards) in new[] { (8, 50), (64, 10), (256, 3), (1024, 1) })
            Measure(channels, boards);
    }

    private static void Measure(int channels, int boards)
    {
        var random = new Random(channels);
        List<double> seconds = [];
        List<Complex> left = [];
        List<Complex> leftByTurning = [];
        for (var board = 0; board < boards; board++)
        {
            Complex[] errors =
            [
                .. Enumerable
                    .Range(0, channels)
                    .Select(_ =>
                        Complex.FromPolarCoordinates(
                            Units.DbToAmplitude(Normal.Sample(random, 0, 1)),
                            Math.Tau * random.NextDouble()
                        )
                    ),
            ];
            var readings = Probe(errors, random);
            PowerSolution? solution = null;
            seconds.Add(Seconds(() => solution = PowerFit.Solve(readings)));
            left.AddRange(Left(errors, solution!.Values));
            leftByTurning.AddRange(Left(errors, TurnOneAtATime(errors, random)));
        }

        static double PhaseDeg(List<Complex> shares) =>
            double.RadiansToDegrees(shares.Select(share => share.Phase).RootMeanSquare());
        var gainDb = left.Select(share => Units.AmplitudeToDb(share.Magnitude)).RootMeanSquare();
        Row(
            channels,
            boards,
            Show(Median(seconds)),
            $"{PhaseDeg(left):0.00}°",
            $"{gainDb:0.000} dB",
            $"{PhaseDeg(leftByTurning):0.0}°",
            $"{PhaseDeg(leftByTurning) / PhaseDeg(left):0.0}"
        );
    }

    private static double LevelDb(Complex field, int channels, Random random)
    {
        var floor =
            Units.DbToAmplitude(FloorDb)
            * channels
            / Math.Sqrt(2)
            * new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
        return Units.AmplitudeToDb((field + floor).Magnitude) + Normal.Sample(random, 0, NoiseDb);
    }

    /// <summary>Takes the readings in the proportions of a real run, with a last factor of 1 for the leakage.</summary>
    private static PowerReading[] Probe(Complex[] errors, Random random)
    {
        SplitVector RandomFactors() =>
            SplitVector.From([
                .. errors.Select(_ => Complex.FromPolarCoordinates(1, Math.Tau * random.Next(States) / States)),
                1,
            ]);

        var values = SplitVector.From([.. errors, 0]);
        var reference = Enumerable
            .Range(0, 4)
            .Select(_ => RandomFactors())
            .MaxBy(factors => factors.Dot(values).Magnitude);
        PowerReading Take(int index)
        {
            var role = index % 16 == 4 ? ReadingRole.Reference : ReadingRole.Probe;
            if (index % (errors.Length > 16 ? 32 : 11) == 10)
                role = ReadingRole.Check;
            var factors = role == ReadingRole.Reference ? reference : RandomFactors();
            return new PowerReading(factors, LevelDb(factors.Dot(values), errors.Length, random), role, Run: 0);
        }

        return [.. Enumerable.Range(0, ReadingsPerChannel * errors.Length - 2).Select(Take)];
    }

    /// <summary>
    /// Turns each element through even steps while the others rest, which is the method of Mano and Katagi. The first
    /// harmonic of the power is the element's field times the conjugate of the others'.
    /// </summary>
    private static Complex[] TurnOneAtATime(Complex[] errors, Random random)
    {
        var whole = errors.Aggregate(Complex.Add);
        Complex Estimate(Complex error)
        {
            var harmonic = Complex.Zero;
            for (var step = 0; step < ReadingsPerChannel; step++)
            {
                var turn = Complex.FromPolarCoordinates(1, Math.Tau * step / ReadingsPerChannel);
                harmonic += Units.DbToPower(LevelDb(whole - error + turn * error, errors.Length, random)) / turn;
            }

            // The method is given the others' true field, which it would have to estimate too.
            return harmonic / Complex.Conjugate(whole - error);
        }

        return Array.ConvertAll(errors, Estimate);
    }

    private static IEnumerable<Complex> Left(Complex[] errors, Complex[] found)
    {
        Complex[] shares = [.. errors.Zip(found, (error, estimate) => estimate / error)];
        var mean = shares.Aggregate(Complex.Add) / shares.Length;
        return shares.Select(share => share / mean);
    }
}

using System.Numerics;
using MathNet.Numerics.Distributions;

namespace BeamController.Tests.OverTheAir;

/// <summary>A board with faults and a noisy meter, whose field is summed without the product's code.</summary>
internal sealed class HiddenBoard
{
    private readonly Random _random;
    private readonly IReadOnlyList<Vector3D> _positions;

    public HiddenBoard(IReadOnlyList<Vector3D> positions, int seed)
    {
        _random = new Random(seed);
        _positions = positions;
        Errors =
        [
            .. positions.Select(_ =>
                Complex.FromPolarCoordinates(Math.Pow(10, Draw() / 20), _random.Between(0, 2 * Math.PI))
            ),
        ];
        DelaysS = new double[positions.Count];
        TruePorts = [.. Enumerable.Range(0, positions.Count)];
        Feed = [.. positions.Select(_ => 1.0)];
    }

    public Complex[] Errors { get; }

    public double[] DelaysS { get; }

    /// <summary>For each port of the profile, the element that its channel really drives.</summary>
    public int[] TruePorts { get; }

    public IReadOnlyList<double> Feed { get; init; }

    public Func<int, Complex> Response { get; init; } = Binary(bits: 6);

    /// <summary>
    /// Where each element faces, for elements whose field is a cosine. Without these they are isotropic.
    /// </summary>
    public IReadOnlyList<Vector3D> Normals { get; init; }

    public double NoiseDb { get; init; } = 0.1;

    /// <summary>Turns a reading's number and its true level into what the meter shows.</summary>
    public Func<int, double, double> Meter { get; init; } = (_, levelDb) => levelDb;

    public int Readings { get; private set; }

    public static Func<int, Complex> Binary(int bits, int sign = 1) =>
        word => Complex.FromPolarCoordinates(1, sign * 2 * Math.PI * word / (1 << bits));

    public Complex[] Weights(IReadOnlyList<int> words, double frequencyHz)
    {
        var weights = new Complex[words.Count];
        foreach (var (stated, port) in TruePorts.Index())
        {
            weights[port] =
                Feed[port]
                * Errors[port]
                * Response(words[stated])
                * Complex.FromPolarCoordinates(1, -2 * Math.PI * frequencyHz * DelaysS[port]);
        }

        return weights;
    }

    public double ReadDb(
        IReadOnlyList<int> words,
        double frequencyHz,
        double thetaDeg,
        double phiDeg,
        Vector3D? near = null
    )
    {
        var weights = Weights(words, frequencyHz);
        if (Normals is not null)
        {
            var toward = Direction.FromThetaPhiDeg(thetaDeg, phiDeg).Unit;
            weights = [.. weights.Zip(Normals, (weight, normal) => weight * Math.Max(0, normal.Dot(toward)))];
        }

        Complex Spherical(Vector3D position) =>
            Complex.FromPolarCoordinates(
                1 / (position - near.Value).Length,
                -2 * Math.PI * frequencyHz / Slow.C * (position - near.Value).Length
            );
        var field = near is null
            ? Slow.Field(_positions, weights, frequencyHz, thetaDeg, phiDeg)
            : _positions.Zip(weights, (at, weight) => weight * Spherical(at)).Aggregate(Complex.Add);

        // The floor lies 60 dB under the coherent beam.
        field += 1e-3 * weights.Sum(weight => weight.Magnitude) / Math.Sqrt(2) * new Complex(Draw(), Draw());
        return Meter(Readings++, Slow.Db(field.Magnitude) - 43 + NoiseDb * Draw());
    }

    /// <summary>Returns what a calibration leaves of each port's error, against the mean of what it leaves.</summary>
    public (double[] PhasesDeg, double[] GainsDb) Left(Calibration calibration, int point = 0)
    {
        Complex LeftOf(PortError found, int port) =>
            Errors[port]
            * Complex.FromPolarCoordinates(
                Math.Pow(10, -found.GainsDb[point] / 20),
                -Slow.Radians(found.PhasesDeg[point]) - 2 * Math.PI * calibration.FrequenciesHz[point] * DelaysS[port]
            );

        Complex[] left = [.. calibration.Ports.Select(LeftOf)];
        var mean = left.Aggregate(Complex.Add) / left.Length;
        return (
            [.. left.Select(error => (error / mean).Phase * 180 / Math.PI)],
            [.. left.Select(error => Slow.Db((error / mean).Magnitude))]
        );
    }

    private double Draw() => Normal.Sample(_random, 0, 1);
}

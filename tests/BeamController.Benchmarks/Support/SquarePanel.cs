using System.Numerics;
using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Benchmarks;

/// <summary>
/// A half-wave square with a Taylor taper at a wavelength of one metre, whose field is summed apart from the product.
/// </summary>
internal sealed class SquarePanel
{
    private const int SamplesPerLobe = 8;

    private readonly int _side;
    private readonly int _bits;

    public SquarePanel(int side, int bits, double sideLobeDb, int nbar)
    {
        _side = side;
        _bits = bits;
        var layout = ArrayLayout.Rectangular(side, side, 0.5, 0.5);
        Design = new ArrayDesign(Units.SpeedOfLightMPerS, layout, Tapers.Taylor(layout, sideLobeDb, nbar));
    }

    public ArrayDesign Design { get; }

    public static Direction Within(Random random, double thetaDeg) =>
        Direction.FromThetaPhiDeg(thetaDeg * random.NextDouble(), 360 * random.NextDouble());

    public SteeringTables Tables(Quantiser quantiser) =>
        new(Design, new HardwareProfile("panel", new BinaryPhaseShifter(_bits, PhaseSense.Lead)), quantiser: quantiser);

    /// <summary>Writes each port's x, y, amplitude and dither, and returns the file's path.</summary>
    public string WritePorts(double[]? ditherTurns = null)
    {
        var lines = Design.Layout.Positions.Select(
            (at, port) => $"{at.X} {at.Y} {Design.Amplitudes[port]} {ditherTurns?[port] ?? 0}\n"
        );
        return Processes.Write("ports.txt", string.Concat(lines));
    }

    /// <summary>Returns the level toward a direction, against the ideal beam's peak.</summary>
    public double LevelDb(BeamWords words, Direction at) => LevelDb(Dot(SumRows(Weights(words), at.U), Phasors(at.V)));

    /// <summary>Returns the highest level outside a square about the beam, against the ideal beam's peak.</summary>
    public double HighestBesideDb(BeamWords words, Direction target, double firstNull)
    {
        var weights = Weights(words);
        var samples = SamplesPerLobe * _side;
        double[] cosines = [.. Enumerable.Range(0, samples + 1).Select(sample => 2.0 * sample / samples - 1)];
        var phasors = Array.ConvertAll(cosines, Phasors);
        var highest = 0.0;
        foreach (var u in cosines)
        {
            var rows = SumRows(weights, u);
            foreach (var (v, alongY) in cosines.Zip(phasors))
            {
                var isBeside = Math.Max(Math.Abs(u - target.U), Math.Abs(v - target.V)) > firstNull;
                if (isBeside && u * u + v * v <= 1)
                    highest = Math.Max(highest, Dot(rows, alongY).Magnitude);
            }
        }

        return LevelDb(highest);
    }

    private static Complex Dot(ReadOnlySpan<Complex> first, Complex[] second)
    {
        var sum = Complex.Zero;
        for (var n = 0; n < first.Length; n++)
            sum += first[n] * second[n];
        return sum;
    }

    private double LevelDb(Complex field) => 20 * Math.Log10(field.Magnitude / Design.Amplitudes.Sum());

    private Complex[] Weights(BeamWords words) =>
        [
            .. words
                .Phase.ToArray()
                .Select(
                    (word, port) =>
                        Complex.FromPolarCoordinates(Design.Amplitudes[port], Math.Tau * word / (1 << _bits))
                ),
        ];

    private Complex[] Phasors(double cosine) =>
        [.. Enumerable.Range(0, _side).Select(n => Complex.FromPolarCoordinates(1, Math.PI * n * cosine))];

    private Complex[] SumRows(Complex[] weights, double u)
    {
        var alongX = Phasors(u);
        return [.. Enumerable.Range(0, _side).Select(row => Dot(weights.AsSpan(row * _side, _side), alongX))];
    }
}

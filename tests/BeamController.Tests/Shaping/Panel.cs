using System.Numerics;

namespace BeamController.Tests.Shaping;

/// <summary>Makes half-wave panels at a wavelength of one metre, and sums their fields the slow way.</summary>
internal static class Panel
{
    public const string Attenuator = """ "gain": {"kind": "attenuator", "bits": 6, "stepDb": 0.5} """;

    public static ArrayDesign Taylor(int columns, int rows, double sideLobeDb = -25)
    {
        var layout = ArrayLayout.Rectangular(columns, rows, 0.5, 0.5);
        return new ArrayDesign(Slow.C, layout, Tapers.Taylor(layout, sideLobeDb, nbar: sideLobeDb < -30 ? 5 : 4));
    }

    public static HardwareProfile Bits(int bits, bool withGain = false) =>
        new("test", new BinaryPhaseShifter(bits, PhaseSense.Lead))
        {
            Gain = withGain ? new StepAttenuator(6, 0.5) : null,
        };

    /// <summary>
    /// Returns the weights of words for <see cref="Bits"/>, with the design's taper where they set no gains.
    /// </summary>
    public static Complex[] Weights(ArrayDesign design, int bits, BeamWords words)
    {
        double[] gains = [.. words.Gain.Numbers().Select(word => Math.Pow(10, -0.5 * word / 20))];
        return Slow.Weights(words.Phase.Numbers(), bits, gains.Length > 0 ? gains : design.Amplitudes);
    }

    public static Complex Field(
        ArrayDesign design,
        Complex[] weights,
        Direction direction,
        double frequencyHz = Slow.C
    ) => Slow.Field(design.Layout.Positions, weights, frequencyHz, direction.ThetaDeg, direction.PhiDeg);

    public static double LevelDb(
        ArrayDesign design,
        Complex[] weights,
        Direction at,
        Direction target,
        double frequencyHz = Slow.C
    ) => Slow.Db((Field(design, weights, at, frequencyHz) / Field(design, weights, target, frequencyHz)).Magnitude);

    public static Direction Within(this Random random, double thetaDeg) =>
        Direction.FromThetaPhiDeg(random.Between(0, thetaDeg), random.Between(0, 360));

    /// <summary>Returns the highest lobe of a square panel outside a square about its beam, against the beam.</summary>
    public static double SideLobeDb(int side, Complex[] weights, Direction target, double firstNull)
    {
        double[] cosines = [.. Slow.Steps(-1, 1, 0.4 / side)];
        Complex[] PhasorsAt(double cosine) =>
            [.. Enumerable.Range(0, side).Select(n => Complex.FromPolarCoordinates(1, Math.PI * n * cosine))];
        Complex[] SumRows(Complex[] alongX) =>
            [.. Enumerable.Range(0, side).Select(row => Dot(weights.AsSpan(row * side, side), alongX))];

        var phasors = Array.ConvertAll(cosines, PhasorsAt);
        var highest = 0.0;
        foreach (var (u, alongX) in cosines.Zip(phasors))
        {
            var rows = SumRows(alongX);
            foreach (var (v, alongY) in cosines.Zip(phasors))
            {
                var isBeside = Math.Max(Math.Abs(u - target.U), Math.Abs(v - target.V)) > firstNull;
                if (isBeside && u * u + v * v <= 1)
                    highest = Math.Max(highest, Dot(rows, alongY).Magnitude);
            }
        }

        return Slow.Db(highest / Dot(SumRows(PhasorsAt(target.U)), PhasorsAt(target.V)).Magnitude);
    }

    private static Complex Dot(ReadOnlySpan<Complex> first, Complex[] second)
    {
        var sum = Complex.Zero;
        for (var n = 0; n < first.Length; n++)
            sum += first[n] * second[n];
        return sum;
    }
}

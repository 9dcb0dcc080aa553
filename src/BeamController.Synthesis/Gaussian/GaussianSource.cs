using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// The continuous Gaussian source whose pattern is a Gaussian pencil beam, after Buttazzoni and others, "Gaussian Approach
/// for the Synthesis of Periodic and Aperiodic Antenna Arrays". Lengths are in wavelengths.
/// </summary>
public readonly record struct GaussianSource(double SigmaRadPerWavelength)
{
    /// <summary>Turns a position into the argument of the error function.</summary>
    internal double Scale => SigmaRadPerWavelength / Math.Sqrt(2);

    /// <param name="levelDb">How far down the beam is at that width: 3 for the half-power width, 100 for the first nulls.</param>
    public static GaussianSource FromBeamwidth(double beamwidthDeg, double levelDb = 3) =>
        new(Math.Tau * Math.Sqrt(10 / (levelDb * Math.Log(10))) * double.SinPi(beamwidthDeg / 360));

    /// <summary>Each element's amplitude is the source's area over its cell. Positions may come in any order and from any origin.</summary>
    public double[] Amplitudes(IReadOnlyList<double> positions)
    {
        if (positions.Count == 1)
            return [1];

        var order = Enumerable.Range(0, positions.Count).OrderBy(n => positions[n]).ToArray();
        var centre = (positions[order[0]] + positions[order[^1]]) / 2;
        var z = order.Select(n => positions[n] - centre).ToArray();
        var amplitudes = new double[z.Length];
        for (var i = 0; i < z.Length; i++)
        {
            var gapBelow = i > 0 ? z[i] - z[i - 1] : z[1] - z[0];
            var gapAbove = i < z.Length - 1 ? z[i + 1] - z[i] : gapBelow;
            amplitudes[order[i]] = Area(z[i] - gapBelow / 2, z[i] + gapAbove / 2);
        }

        return amplitudes;
    }

    /// <summary>The share of the source that lies between two positions.</summary>
    internal double Area(double from, double to)
    {
        if (from + to < 0)
            return Area(-to, -from);

        // In the tail both error functions are near 1, and their difference would be lost.
        return Scale * from > 0.5
            ? (SpecialFunctions.Erfc(Scale * from) - SpecialFunctions.Erfc(Scale * to)) / 2
            : (SpecialFunctions.Erf(Scale * to) - SpecialFunctions.Erf(Scale * from)) / 2;
    }
}

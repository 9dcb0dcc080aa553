using System.Numerics;
using System.Numerics.Tensors;

namespace BeamController.Tests.Support;

/// <summary>
/// A flat array's factor on a square grid of offsets from the beam, sharing no code with the product.
/// </summary>
internal static class SlowPanel
{
    /// <summary>
    /// Returns the highest sample that no falling path joins to the beam, within a reach of it, in dB.
    /// </summary>
    public static double SideLobeDb(ArrayDesign design, double reach, double step)
    {
        var half = (int)Math.Ceiling(reach / step);
        var levels = Magnitudes(design, half, step);
        var isMainLobe = new bool[2 * half + 1, 2 * half + 1];
        var open = new Stack<(int I, int J)>([(half, half)]);
        while (open.TryPop(out var at))
        {
            isMainLobe[at.I, at.J] = true;
            (int I, int J)[] around = [(at.I + 1, at.J), (at.I - 1, at.J), (at.I, at.J + 1), (at.I, at.J - 1)];
            foreach (
                var (i, j) in around.Where(next =>
                    Math.Min(next.I, next.J) >= 0 && Math.Max(next.I, next.J) <= 2 * half
                )
            )
            {
                if (!isMainLobe[i, j] && levels[i, j] <= levels[at.I, at.J])
                    open.Push((i, j));
            }
        }

        var beside =
            from i in Enumerable.Range(0, 2 * half + 1)
            from j in Enumerable.Range(0, 2 * half + 1)
            where !isMainLobe[i, j] && step * double.Hypot(i - half, j - half) <= reach
            select levels[i, j];
        return Slow.Db(beside.Max() / levels[half, half]);
    }

    /// <summary>Returns the whole half-power width at broadside, in the plane at an angle from x.</summary>
    public static double WidthDeg(ArrayDesign design, double phiDeg)
    {
        Complex[] weights = [.. design.Amplitudes.Select(amplitude => (Complex)amplitude)];
        bool IsAboveHalf(double thetaDeg) =>
            Slow.Field(design.Layout.Positions, weights, design.FrequencyHz, thetaDeg, phiDeg).Magnitude
            > design.Amplitudes.Sum() / Math.Sqrt(2);
        return 2 * Slow.Steps(0, 90, 0.005).TakeWhile(IsAboveHalf).Last();
    }

    private static double[,] Magnitudes(ArrayDesign design, int half, double step)
    {
        var wavenumber = 2 * Math.PI * design.FrequencyHz / Slow.C;
        Complex[][] Phasors(Func<Vector3D, double> coordinate) =>
            [
                .. Enumerable
                    .Range(-half, 2 * half + 1)
                    .Select(index =>
                        design
                            .Layout.Positions.Select(position =>
                                Complex.FromPolarCoordinates(1, wavenumber * coordinate(position) * index * step)
                            )
                            .ToArray()
                    ),
            ];

        var alongU = Phasors(position => position.X);
        var alongV = Phasors(position => position.Y);
        var levels = new double[2 * half + 1, 2 * half + 1];
        for (var i = 0; i <= 2 * half; i++)
        {
            Complex[] turned = [.. alongU[i].Zip(design.Amplitudes, (phasor, amplitude) => amplitude * phasor)];
            for (var j = 0; j <= 2 * half; j++)
                levels[i, j] = TensorPrimitives.Dot<Complex>(turned, alongV[j]).Magnitude;
        }

        return levels;
    }
}

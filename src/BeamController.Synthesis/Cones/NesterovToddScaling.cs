using static BeamController.Synthesis.ConeAlgebra;

namespace BeamController.Synthesis;

/// <summary>
/// Holds the Nesterov-Todd scaling W, for which W z = W^-1 s. In each cone, W is a size eta times the hyperbolic
/// rotation that takes the cone's axis to a unit vector w.
/// </summary>
internal sealed class NesterovToddScaling(StandardForm form)
{
    private const int Forward = 1;
    private const int Backward = -1;

    private readonly double[] _w = new double[form.H.Length];
    private readonly double[] _eta = new double[form.Cones.Length];

    /// <summary>Gets each cone's w, one after another.</summary>
    public ReadOnlySpan<double> UnitVectors => _w;

    /// <summary>Gets each cone's eta.</summary>
    public ReadOnlySpan<double> Etas => _eta;

    /// <summary>Finds the scaling for a pair of points inside the cones.</summary>
    public void Update(double[] s, double[] z)
    {
        for (var k = 0; k < form.Cones.Length; k++)
        {
            var cone = form.Cones[k];
            _eta[k] = FindScaling(s.AsSpan(cone), z.AsSpan(cone), _w.AsSpan(cone));
        }
    }

    /// <summary>Returns W v.</summary>
    public double[] Apply(double[] v) => Transform(v, Forward, new double[v.Length]);

    /// <summary>Returns W^-1 v.</summary>
    public double[] ApplyInverse(double[] v) => Transform(v, Backward, new double[v.Length]);

    /// <summary>Writes W^-1 v to another array.</summary>
    public void ApplyInverse(double[] v, double[] result) => Transform(v, Backward, result);

    /// <summary>Writes one cone's unit vector to <paramref name="w"/>, and returns its eta.</summary>
    private static double FindScaling(ReadOnlySpan<double> s, ReadOnlySpan<double> z, Span<double> w)
    {
        var sDepth = Depth(s);
        var zDepth = Depth(z);
        var twiceGamma = Math.Sqrt(2 + 2 * (s[0] * z[0] + TailDot(s, z)) / (sDepth * zDepth));
        w[0] = (s[0] / sDepth + z[0] / zDepth) / twiceGamma;
        for (var i = 1; i < w.Length; i++)
            w[i] = (s[i] / sDepth - z[i] / zDepth) / twiceGamma;
        return Math.Sqrt(sDepth / zDepth);
    }

    /// <summary>Applies W or its inverse, which rotates the other way and has the size 1 / eta.</summary>
    private double[] Transform(double[] v, int sign, double[] result)
    {
        for (var k = 0; k < form.Cones.Length; k++)
        {
            var cone = form.Cones[k];
            var w = _w.AsSpan(cone);
            var from = v.AsSpan(cone);
            var to = result.AsSpan(cone);
            var size = sign == Forward ? _eta[k] : 1 / _eta[k];
            var tailDot = TailDot(w, from);
            to[0] = size * (w[0] * from[0] + sign * tailDot);
            var shift = sign * from[0] + tailDot / (1 + w[0]);
            for (var i = 1; i < w.Length; i++)
                to[i] = size * (from[i] + w[i] * shift);
        }

        return result;
    }
}

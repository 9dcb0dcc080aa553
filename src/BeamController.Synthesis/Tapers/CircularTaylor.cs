using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace BeamController.Synthesis;

/// <summary>
/// Gives the source of Taylor, "Design of circular apertures for narrow beamwidth and low sidelobes". It is a series of
/// nbar Bessel functions of the radius.
/// </summary>
internal sealed class CircularTaylor
{
    private const double NullAccuracy = 1e-12;

    // These are the nulls of an evenly lit disc's pattern, in units of pi, with 0 for its peak in the first place.
    private readonly double[] _evenNulls;
    private readonly double[] _coefficients;

    /// <param name="peakToSideLobe">The ratio of the peak's amplitude to that of the nearest side lobes.</param>
    public CircularTaylor(double peakToSideLobe, int nbar)
    {
        _evenNulls = [0, .. Enumerable.Range(1, nbar).Select(EvenNull)];

        // The pattern's first nbar - 1 nulls are moved. They are dilated to meet the even disc's at null nbar.
        var a = Math.Acosh(peakToSideLobe) / Math.PI;
        double IdealNullSquared(int n) => a * a + Math.Pow(n - 0.5, 2);
        var dilationSquared = Math.Pow(_evenNulls[nbar], 2) / IdealNullSquared(nbar);

        double Coefficient(int m)
        {
            var nullSquared = Math.Pow(_evenNulls[m], 2);
            var product = -1 / SpecialFunctions.BesselJ(0, Math.PI * _evenNulls[m]);
            for (var n = 1; n < nbar; n++)
            {
                var movedNull = 1 - nullSquared / (dilationSquared * IdealNullSquared(n));
                var evenNull = n == m ? 1 : 1 - nullSquared / Math.Pow(_evenNulls[n], 2);
                product = product * movedNull / evenNull;
            }

            return product;
        }

        _coefficients = [1, .. Enumerable.Range(1, nbar - 1).Select(Coefficient)];
    }

    /// <summary>Returns the amplitude, on any scale, at a share of the aperture's radius.</summary>
    public double At(double shareOfRadius) =>
        _coefficients
            .Zip(_evenNulls, (coefficient, at) =>
                coefficient * SpecialFunctions.BesselJ(0, Math.PI * at * shareOfRadius)
            )
            .Sum();

    /// <summary>Returns the nth zero of J1, in units of pi. It lies a little under n + 1/4.</summary>
    private static double EvenNull(int n) =>
        Brent.FindRoot(at => SpecialFunctions.BesselJ(1, Math.PI * at), n, n + 0.5, NullAccuracy);
}

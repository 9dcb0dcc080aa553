using MathNet.Numerics.Statistics;

namespace BeamController.Synthesis;

/// <summary>
/// Says how an amplitude scatters: in part by a share of itself, as a meter's reading in dB does, and in part by a
/// floor. Amplitudes are on a scale on which their mean square is near 1.
/// </summary>
/// <param name="Floor">The amplitude at which both parts are equal.</param>
/// <param name="Share">The scatter of a strong reading, as a share of its amplitude.</param>
internal sealed record NoiseModel(double Floor, double Share)
{
    // A reading that lies further off than this many times the scatter counts less and less.
    private const double OutlierScatters = 4;

    // This turns the median size of normal errors into their rms.
    private const double RmsPerMedian = 1.4826;

    // Readings without any noise still need a scatter to be divided by.
    private const double LeastShare = 1e-7;

    // Under the first of these, a few readings near a null would decide the whole fit.
    private static readonly double[] Floors = [0.15, 0.3, 0.6, 1.2, 2.5, 10];

    /// <summary>Returns the model under which the residuals are the most likely.</summary>
    public static NoiseModel Of(double[] amplitudes, double[] residuals)
    {
        NoiseModel WithFloor(double floor)
        {
            var scaled = amplitudes.Zip(residuals, (amplitude, residual) =>
                Math.Abs(residual) / double.Hypot(amplitude, floor)
            );
            return new NoiseModel(floor, Math.Max(LeastShare, RmsPerMedian * scaled.Median()));
        }

        double Unlikeliness(NoiseModel model) =>
            amplitudes
                .Zip(residuals, (amplitude, residual) =>
                    Math.Log(model.ScatterAt(amplitude))
                    + Math.Pow(Math.Min(OutlierScatters, Math.Abs(residual) / model.ScatterAt(amplitude)), 2) / 2
                )
                .Sum();

        return Floors.Select(WithFloor).MinBy(Unlikeliness)!;
    }

    public double ScatterAt(double amplitude) => Share * double.Hypot(amplitude, Floor);

    public bool IsOutlier(double amplitude, double residual) =>
        Math.Abs(residual) > 2 * OutlierScatters * ScatterAt(amplitude);

    /// <summary>Returns the square root of a reading's weight in the fit.</summary>
    public double RootWeight(double amplitude, double residual)
    {
        var scatter = ScatterAt(amplitude);
        return Math.Min(1, OutlierScatters * scatter / Math.Abs(residual)) / scatter;
    }
}

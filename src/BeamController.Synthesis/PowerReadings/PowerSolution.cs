using System.Numerics;

namespace BeamController.Synthesis;

/// <summary>Holds the values that explain some power readings, up to a common factor, and how well they do.</summary>
/// <param name="AlongErrors">The standard error of each value along itself, on the values' scale.</param>
/// <param name="AcrossErrors">The same square to it.</param>
internal sealed record PowerSolution(Complex[] Values, double[] AlongErrors, double[] AcrossErrors)
{
    /// <summary>Gets the level that a sum of 1 reads, with the drift as it was at the last reading.</summary>
    public double UnitLevelDb { get; init; }

    /// <summary>Gets the scatter of a reading of usual strength about the fit, in dB rms.</summary>
    public double NoiseDb { get; init; }

    /// <summary>Gets how far the level drifted, from its lowest to its highest, in dB.</summary>
    public double DriftDb { get; init; }

    /// <summary>
    /// Gets the median of how far the readings that were not fitted lie from their predictions, in dB.
    /// </summary>
    public double CheckMissDb { get; init; }

    /// <summary>
    /// Gets the scatter that is left, as a share of that of the readings themselves. It is the worse of the fitted and
    /// the checked readings', and is near 1 where the values explain nothing.
    /// </summary>
    public double UnexplainedShare { get; init; }

    /// <summary>Gets how many readings lay so far off that they were all but left out.</summary>
    public int Outliers { get; init; }
}

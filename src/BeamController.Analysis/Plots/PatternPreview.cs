using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>
/// Holds a pattern that is sampled quickly enough to follow a live beam: a cut for a linear array, and a square map
/// over u and v for any other. A large array is sampled more coarsely, and never refused.
/// </summary>
/// <param name="SamplesPerAxis">The number of samples along the cut, or along each side of the map.</param>
/// <param name="LevelsDb">
/// The levels relative to the highest sample, held above a floor. A map's come row by row.
/// </param>
internal sealed record PatternPreview(bool IsCut, int SamplesPerAxis, double[] LevelsDb)
{
    private const double FloorDb = -60;

    // The work is bounded by counting terms, of which there is one for each port in each direction.
    internal const double MostTerms = 6e7;

    // An aperture has about as many lobes as it is wavelengths across, so the sampling follows its extent.
    private const int CutSamplesPerWavelength = 12;
    private const int FewestCutSamples = 720;
    private const int MostCutSamples = 8000;
    private const int MapSamplesPerWavelength = 4;
    private const int SmallestMapSide = 120;
    private const int LargestMapSide = 200;

    /// <summary>Samples a field as finely as its lobes need and the budget allows.</summary>
    /// <exception cref="InputException">The element's pattern does not cover a sampled direction.</exception>
    public static PatternPreview Of(FarField field)
    {
        var extentWavelengths = field.ExtentWavelengths.Length;
        var mostDirections = MostTerms / field.TermsPerSum;

        if (field.Layout.ConeAxis is { } axis)
        {
            var wanted = Math.Clamp(CutSamplesPerWavelength * extentWavelengths, FewestCutSamples, MostCutSamples);
            var samples = OddCount(Math.Min(wanted, mostDirections));
            return new PatternPreview(IsCut: true, samples, RelativeLevelsDb(SampleCut(field, axis, samples)));
        }

        var wantedSide = Math.Clamp(MapSamplesPerWavelength * extentWavelengths, SmallestMapSide, LargestMapSide);
        var side = OddCount(Math.Min(wantedSide, Math.Sqrt(mostDirections)));
        return new PatternPreview(IsCut: false, side, RelativeLevelsDb(SampleMap(field, side)));
    }

    /// <summary>Makes a count odd, so that one sample lies at broadside.</summary>
    private static int OddCount(double count) => (int)count | 1;

    /// <summary>Returns where a sample lies, in even steps from -1 to 1.</summary>
    private static double Position(int sample, int samples) => 2.0 * sample / (samples - 1) - 1;

    /// <summary>Samples the power from one end-fire direction through broadside to the other.</summary>
    private static double[] SampleCut(FarField field, Vector3D axis, int samples)
    {
        var broadside = Direction.Along(SearchDomain.Broadside(axis));
        var power = new double[samples];
        for (var sample = 0; sample < samples; sample++)
        {
            var angleRad = Position(sample, samples) * Math.PI / 2;
            power[sample] = field.PowerAt(broadside.Turn(axis, angleRad));
        }

        return power;
    }

    /// <summary>Samples the power in rows of equal v. It is zero outside the visible region.</summary>
    private static double[] SampleMap(FarField field, int side)
    {
        double[] cosines = [.. Enumerable.Range(0, side).Select(sample => Position(sample, side))];
        // The other cores are left to the steering.
        return UVDisc.SamplePower(field, columnsU: cosines, rowsV: cosines, outside: 0, onAllCores: false);
    }

    /// <summary>Returns each power in decibels against the highest, held above the floor.</summary>
    internal static double[] RelativeLevelsDb(double[] power)
    {
        var peak = Math.Max(power.Max(), double.Epsilon);
        return Array.ConvertAll(power, sample => Math.Max(FloorDb, Units.PowerToDb(sample / peak)));
    }
}

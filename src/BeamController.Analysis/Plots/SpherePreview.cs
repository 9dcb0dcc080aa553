using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>
/// Holds a pattern over the whole sphere, sampled quickly enough to follow a live beam. It is for arrays that also
/// point at the horizon and below it, where a map over u and v would show half a beam or none.
/// </summary>
/// <param name="Columns">The number of samples from phi -180° to 180°, both included.</param>
/// <param name="Rows">The number of samples from theta 0° to 180°, both included.</param>
/// <param name="LevelsDb">The levels relative to the highest sample, held above a floor, row by row.</param>
internal sealed record SpherePreview(int Columns, int Rows, double[] LevelsDb)
{
    // A lobe is about a radian over the extent in wavelengths wide, so this puts about four samples on each.
    private const int StepsPerWavelength = 12;
    private const int FewestSteps = 90;
    private const int MostSteps = 180;

    /// <summary>Samples a field as finely as its lobes need and the budget allows.</summary>
    /// <exception cref="InputException">The element's pattern does not cover a sampled direction.</exception>
    public static SpherePreview Of(FarField field)
    {
        var wanted = Math.Clamp(StepsPerWavelength * field.ExtentWavelengths.Length, FewestSteps, MostSteps);
        var mostDirections = PatternPreview.MostTerms / field.TermsPerSum;
        var affordable = Math.Sqrt(mostDirections / 2);

        // An even number of steps in theta puts one row on the horizon.
        var steps = 2 * Math.Max(1, (int)Math.Min(wanted, affordable) / 2);
        var stepDeg = 180.0 / steps;
        var rows = steps + 1;
        var columns = 2 * steps + 1;

        var power = new double[rows * columns];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                var direction = Direction.FromThetaPhiDeg(row * stepDeg, column * stepDeg - 180);
                power[row * columns + column] = field.PowerAt(direction);
            }
        }

        return new SpherePreview(columns, rows, PatternPreview.RelativeLevelsDb(power));
    }
}

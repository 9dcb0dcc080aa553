namespace BeamController.Arrays;

/// <summary>Gives evenly spaced values of one coordinate, both ends included.</summary>
internal readonly record struct SearchAxis(double Start, double End, int Count)
{
    // A smaller array is sampled as if it were this long, so that no grid is coarse.
    private const double LeastApertureWavelengths = 4;

    // This keeps the count within an int, however large the array is.
    private const double MostStepsPerHalf = 1e8;

    /// <summary>Gets the second axis of a domain that has only one coordinate.</summary>
    public static SearchAxis Unused => new(0, 0, 1);

    public double Step => Count > 1 ? (End - Start) / (Count - 1) : 0;

    public double this[int index] => Start + index * Step;

    /// <summary>Returns how many lobes to allow for in one radian, or in one unit of direction cosine.</summary>
    public static double LobesPerRadian(double apertureWavelengths) =>
        Math.Max(apertureWavelengths, LeastApertureWavelengths);

    /// <summary>
    /// Returns an axis in radians or direction cosines. Its count is odd, so that its middle is a sample.
    /// </summary>
    /// <param name="apertureWavelengths">The array's size, which sets the width of a lobe.</param>
    /// <param name="perLobe">The least number of samples on each lobe.</param>
    public static SearchAxis Over(double start, double end, double apertureWavelengths, int perLobe)
    {
        var stepsPerHalf = Math.Ceiling((end - start) / 2 * perLobe * LobesPerRadian(apertureWavelengths));
        return new SearchAxis(start, end, 1 + 2 * (int)Math.Min(MostStepsPerHalf, stepsPerHalf));
    }

    /// <summary>Returns the samples of a transform that cover the cosines from minus a reach to plus it.</summary>
    public static SearchAxis OnSamples(TransformAxis axis, double reach)
    {
        var stepsPerHalf = (int)Math.Ceiling(reach / axis.Step);
        return new SearchAxis(-stepsPerHalf * axis.Step, stepsPerHalf * axis.Step, 1 + 2 * stepsPerHalf);
    }

    public double Clamp(double value) => Math.Clamp(value, Start, End);
}

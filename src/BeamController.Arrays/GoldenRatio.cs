namespace BeamController.Arrays;

/// <summary>Gives numbers that spread evenly between 0 and 1, however many of them are taken.</summary>
internal static class GoldenRatio
{
    private const double LessOne = 0.6180339887498949;

    /// <summary>Returns the fraction that is left of a multiple of the golden ratio.</summary>
    public static double Share(double multiple) => multiple * LessOne - Math.Floor(multiple * LessOne);
}

using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>
/// One half of a pattern, laid out as a picture: u rises to the right, and row 0 is the top, where v is greatest.
/// </summary>
/// <param name="LevelsDb">The levels relative to the peak, by row and column; NaN outside the unit circle.</param>
/// <param name="PeakDb">The level of the peak, on the scale of the field.</param>
internal sealed record MapData(double[,] LevelsDb, double PeakDb)
{
    // A lobe of an aperture L is 1/L wide and the map is 2 wide, so this gives each lobe 4 cells.
    private const int CellsPerWavelength = 8;
    private const int MostWavelengths = 300;
    private const int FewestCells = 501;

    private const string DrawACut = "Draw a cut instead.";

    /// <summary>Samples a field at the centres of cells that are fine enough to show every lobe.</summary>
    /// <param name="isBack">Whether to show the half toward -z, with u and v as they are in front.</param>
    public static MapData Of(FarField field, bool isBack = false)
    {
        var size = CellsPerSide(field);
        PlotBudget.RequireAffordable(
            (double)size * size * Math.Min(field.Weights.Count, field.TermsPerQuickValue),
            DrawACut
        );

        var cells = Enumerable.Range(0, size);
        double[] columnsU = [.. cells.Select(column => CosineOf(column, size))];
        double[] rowsV = [.. cells.Select(row => -CosineOf(row, size))];
        var powers = UVDisc.SamplePower(
            field.Quickened(),
            columnsU,
            rowsV,
            outside: double.NaN,
            onAllCores: true,
            isBack
        );

        // Max passes over NaN.
        var peakDb = powers.Max(Units.PowerToDb);
        var levelsDb = new double[size, size];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
                levelsDb[row, column] = Units.PowerToDb(powers[row * size + column]) - peakDb;
        }

        return new MapData(levelsDb, peakDb);
    }

    /// <summary>Returns the u of a column's middle, which is also minus the v of that row's.</summary>
    public static double CosineOf(int cell, int size) => (2.0 * cell + 1) / size - 1;

    private static int CellsPerSide(FarField field)
    {
        var widthWavelengths = Math.Max(field.ExtentWavelengths.X, field.ExtentWavelengths.Y);
        if (widthWavelengths > MostWavelengths)
        {
            throw new InputException(
                Invariant($"The array is over {MostWavelengths} wavelengths wide, ")
                    + $"so its lobes are finer than a map can show. {DrawACut}"
            );
        }

        // An odd count puts a cell on boresight.
        var oddCells = (int)(CellsPerWavelength * widthWavelengths) | 1;
        return Math.Max(FewestCells, oddCells);
    }
}

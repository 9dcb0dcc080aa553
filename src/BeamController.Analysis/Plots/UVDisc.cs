using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>Samples one half of a pattern on a grid of the direction cosines u and v.</summary>
internal static class UVDisc
{
    /// <summary>Returns the power at each point of the grid, row by row.</summary>
    /// <param name="columnsU">The u of each column.</param>
    /// <param name="rowsV">The v of each row.</param>
    /// <param name="outside">The value for points outside the unit circle, which are no direction.</param>
    public static double[] SamplePower(
        FarField field,
        double[] columnsU,
        double[] rowsV,
        double outside,
        bool onAllCores,
        bool isBack = false
    )
    {
        var powers = new double[rowsV.Length * columnsU.Length];
        Work.ForEach(rowsV.Length, onAllCores, row =>
        {
            var v = rowsV[row];
            for (var column = 0; column < columnsU.Length; column++)
            {
                var u = columnsU[column];
                var isVisible = double.Hypot(u, v) <= 1;
                powers[row * columnsU.Length + column] = isVisible ? field.PowerAt(DirectionAt(u, v, isBack)) : outside;
            }
        });

        return powers;
    }

    private static Direction DirectionAt(double u, double v, bool isBack)
    {
        var inFront = Direction.FromUV(u, v);
        return isBack ? Direction.Along(inFront.Unit with { Z = -inFront.W }) : inFront;
    }
}

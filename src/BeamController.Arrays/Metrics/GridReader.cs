using System.Runtime.CompilerServices;

namespace BeamController.Arrays;

/// <summary>Reads the samples of a domain in u and v straight from the transform's grid on which they lie.</summary>
internal sealed class GridReader
{
    // Steps that differ by less than this share are one step, but for rounding.
    private const double SameStep = 1e-12;

    private readonly FactorGrid _grid;
    private readonly int _firstColumn;
    private readonly int _firstRow;
    private readonly Func<double, double, double>? _patternPower;

    private GridReader(FactorGrid grid, SearchDomain domain, Func<double, double, double>? patternPower)
    {
        _grid = grid;
        _firstColumn = (int)Math.Round(grid.Plan.U.PlaceOf(domain.A.Start));
        _firstRow = (int)Math.Round(grid.Plan.V.PlaceOf(domain.B.Start));
        _patternPower = patternPower;
    }

    /// <summary>Returns a reader, or null where there is no grid or the domain's samples are not the grid's.</summary>
    /// <param name="patternPower">Gives the element's power at u and v. Null leaves the array factor as it is.</param>
    public static GridReader? For(
        FactorGrid? grid,
        SearchDomain domain,
        Func<double, double, double>? patternPower = null
    )
    {
        static bool IsOn(TransformAxis ofGrid, SearchAxis axis) =>
            Math.Abs(ofGrid.Step - axis.Step) < SameStep * axis.Step;

        var isOnGrid = grid is not null && IsOn(grid.Plan.U, domain.A) && IsOn(grid.Plan.V, domain.B);
        return isOnGrid ? new GridReader(grid!, domain, patternPower) : null;
    }

    /// <summary>Returns the power of the sample in a column and a row of the domain, which lies at u and v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PowerOf(int column, int row, double u, double v)
    {
        var factor = _grid[_firstColumn + column, _firstRow + row];
        var power = factor.Real * factor.Real + factor.Imaginary * factor.Imaginary;
        return _patternPower is null ? power : power * _patternPower(u, v);
    }
}

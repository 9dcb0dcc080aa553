using BeamController.Formats;

namespace BeamController.Analysis;

/// <summary>Lays out the numbers behind each kind of picture as a table.</summary>
internal static class PlotTables
{
    /// <summary>Returns a row for each angle, and a column for each line.</summary>
    public static ReportTable Of(CutData cut)
    {
        var unit = cut.Scale == LevelScale.Isotropic ? "dBi" : "dB";
        (ReportColumn, Func<double, object?>) ColumnOf(Series line)
        {
            // A mask's line has its corners as well as the angles of the patterns.
            var levels = line.X.Zip(line.Y).ToDictionary();
            return (Column($"{line.Label.Replace(",", "", StringComparison.Ordinal)} ({unit})"), angleDeg =>
                levels[angleDeg]
            );
        }

        Series[] lines = [.. cut.Ideal, .. cut.Quantised, .. cut.Bounds];
        return ReportTable.Of(
            cut.Ideal[0].X,
            [(Column(cut.Cut.Name), angleDeg => angleDeg), .. lines.Select(ColumnOf)]
        );
    }

    /// <summary>Returns a row for each cell within the unit circle.</summary>
    public static ReportTable Of(MapData map, bool isInDbi)
    {
        var size = map.LevelsDb.GetLength(0);
        var cells =
            from row in Enumerable.Range(0, size).Reverse()
            from column in Enumerable.Range(0, size)
            where !double.IsNaN(map.LevelsDb[row, column])
            select (Row: row, Column: column);
        return ReportTable.Of(
            cells,
            (Column("u"), cell => MapData.CosineOf(cell.Column, size)),
            (Column("v"), cell => -MapData.CosineOf(cell.Row, size)),
            (Column(isInDbi ? "levelDbi" : "levelDb"), cell =>
                map.LevelsDb[cell.Row, cell.Column] + (isInDbi ? map.PeakDb : 0)
            )
        );
    }

    /// <summary>Returns a row for each element.</summary>
    public static ReportTable Of(LayoutData layout) =>
        ReportTable.Of(
            layout.Points.Index(),
            (Column("index"), point => point.Index),
            (Column("x_mm"), point => 1000 * point.Item.Element.PositionM.X),
            (Column("y_mm"), point => 1000 * point.Item.Element.PositionM.Y),
            (Column("z_mm"), point => 1000 * point.Item.Element.PositionM.Z),
            (Column("amplitude"), point => point.Item.Amplitude),
            (Column("off"), point => point.Item.IsOff),
            (Column("label"), point => point.Item.Label?.Replace('\n', ' '))
        );

    /// <summary>Returns a row for each point of each family.</summary>
    public static ReportTable Of(DesignCurves curves, string xKey) =>
        ReportTable.Of(
            curves
                .Periodic.Select(point => (Family: "periodic", Point: point))
                .Concat(curves.DensityTapered.Select(point => (Family: "density-tapered", Point: point))),
            (Column("family"), row => row.Family),
            (Column(xKey), row => row.Point.X),
            (Column("halfPowerWidthDeg"), row => row.Point.Metrics.HalfPowerWidthDeg),
            (Column("sideLobeLevelDb"), row => row.Point.Metrics.SideLobeLevelDb),
            (Column("directivityDbi"), row => row.Point.Metrics.DirectivityDbi),
            (Column("dynamicRangeDb"), row => row.Point.DynamicRangeDb),
            (Column("leastGapWavelengths"), row => row.Point.LeastGap),
            (Column("greatestGapWavelengths"), row => row.Point.GreatestGap)
        );

    private static ReportColumn Column(string key) => new(key, key);
}

using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>Turns the rows of a positions file into elements, once its columns are known.</summary>
/// <param name="scales">The metres, or degrees, in one unit of each coordinate.</param>
internal sealed class PositionRowReader(
    TextTable table,
    PositionColumn[] columns,
    IReadOnlyDictionary<PositionRole, double> scales
)
{
    private static readonly string[] TrueSpellings = ["TRUE", "T", "YES", "Y", "1", "1.0"];
    private static readonly string[] FalseSpellings = ["FALSE", "F", "NO", "N", "0", "0.0"];

    /// <summary>Returns the truth value that a cell spells, or null if it spells none.</summary>
    public static bool? ParseFlag(string cell)
    {
        var spelling = cell.ToUpperInvariant();
        if (TrueSpellings.Contains(spelling))
            return true;
        if (FalseSpellings.Contains(spelling))
            return false;
        return null;
    }

    public Element Read(TableRow row)
    {
        if (row.Cells.Length > columns.Length)
        {
            throw table.Error(
                row,
                Invariant($"{row.Cells.Length} values stand where {columns.Length} columns are expected. ")
                    + "Check the separator, and use decimal points."
            );
        }

        var position = ColumnOf(PositionRole.Latitude) is null ? Cartesian(row) : EarthCentred(row);
        if (position.Length > FileLimits.MaxLengthM)
            throw table.Error(row, "this position is over 10 000 km from the origin. Check the unit.");

        var isOff = Flag(row, PositionRole.Flag) == true || Flag(row, PositionRole.Enabled) == false;
        return new Element(position, FilledCell(row, PositionRole.Name), isOff) { Normal = Normal(row) };
    }

    private Vector3D? Normal(TableRow row)
    {
        if (ColumnOf(PositionRole.Nx) is null)
            return null;

        double Part(PositionRole role, string name) => table.Number(row, ColumnOf(role)!.Value, name);
        var normal = new Vector3D(
            Part(PositionRole.Nx, "nx"),
            Part(PositionRole.Ny, "ny"),
            Part(PositionRole.Nz, "nz")
        ).Normalised();
        if (double.IsNaN(normal.Length) || normal.Length == 0)
        {
            throw table.Error(
                row,
                "this normal has no usable length. Give the way that the element faces, such as 0, 0, 1."
            );
        }

        return normal;
    }

    private Vector3D Cartesian(TableRow row) =>
        new(
            Coordinate(row, PositionRole.X, "x"),
            Coordinate(row, PositionRole.Y, "y"),
            Coordinate(row, PositionRole.Z, "z")
        );

    private Vector3D EarthCentred(TableRow row)
    {
        var latitudeDeg = Coordinate(row, PositionRole.Latitude, "latitude");
        var longitudeDeg = Coordinate(row, PositionRole.Longitude, "longitude");
        if (Math.Abs(latitudeDeg) > 90 || Math.Abs(longitudeDeg) > 360)
            throw table.Error(row, "this is no latitude and longitude in degrees. Check the order of the columns.");
        return Wgs84.EarthCentredM(latitudeDeg, longitudeDeg, Coordinate(row, PositionRole.Z, "height"));
    }

    private int? ColumnOf(PositionRole role)
    {
        var index = Array.FindIndex(columns, column => column.Role == role);
        return index < 0 ? null : index;
    }

    /// <summary>Returns a row's cell for a role, or null if the cell is empty or there is no such column.</summary>
    private string? FilledCell(TableRow row, PositionRole role)
    {
        if (ColumnOf(role) is not { } column)
            return null;

        var cell = row.CellOrEmpty(column);
        return cell.Length == 0 ? null : cell;
    }

    private double Coordinate(TableRow row, PositionRole axis, string name)
    {
        if (ColumnOf(axis) is not { } column)
            return 0;

        var coordinate = table.Number(row, column, name) * scales[axis];
        return JsonWriting.WithoutNegativeZero(coordinate);
    }

    private bool? Flag(TableRow row, PositionRole role)
    {
        if (FilledCell(row, role) is not { } cell)
            return null;

        return ParseFlag(cell)
            ?? throw table.Error(row, $"the flag {Spelling.Quote(cell)} is not known. Write true or false.");
    }
}

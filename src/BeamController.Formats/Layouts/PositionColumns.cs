namespace BeamController.Formats;

/// <summary>Settles the columns of a positions file, from the array file, the header or else the values.</summary>
internal static class PositionColumns
{
    private const string KnownTitles = "The known titles are x, y, z, nx, ny, nz, index, name, flagged and enabled.";

    private static readonly Dictionary<string, PositionRole> RolesByName = Enum.GetValues<PositionRole>()
        .Where(role => role != PositionRole.Ignore)
        .ToDictionary(EnumText.KebabCase, StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns the columns, and warns of those that are not used.</summary>
    public static PositionColumn[] Find(TextTable table, PositionSettings settings, Action<string> warn)
    {
        var choice = settings.Choice;
        choice.RequireNamesAmong(RolesByName.Keys, table.Path);
        var columns = settings.Roles is { } roles ? Listed(table, roles) : Found(table, settings, warn);
        foreach (var (name, unit) in choice.Units)
        {
            var index = Array.FindIndex(columns, column => column.Role == RolesByName[name]);
            if (index < 0)
                throw table.ColumnError($"{name} has a unit but no column.");
            columns[index] = columns[index] with { Unit = unit.ToLowerInvariant() };
        }

        RequireOneColumnPerAxis(table, columns);
        RequireWholeNormals(table, columns);
        if (settings.Roles is not null)
            return columns;

        int[] unused = [.. Enumerable.Range(0, columns.Length).Where(i => columns[i].Role == PositionRole.Ignore)];
        if (choice.Columns.Count == 0)
            RefuseHeightAlone(table, columns, unused);
        table.WarnOfUnused(unused, choice, KnownTitles, warn);
        return columns;
    }

    private static PositionColumn[] Listed(TextTable table, PositionRole[] roles) =>
        [.. roles.Select((role, column) => Chosen(table, role, column))];

    private static PositionColumn Chosen(TextTable table, PositionRole role, int column) =>
        new(role, PositionHeader.UnitAtEnd(table.Header?.CellOrEmpty(column) ?? ""));

    private static PositionColumn[] Found(TextTable table, PositionSettings settings, Action<string> warn)
    {
        var chosen = settings.Choice.Columns;
        if (table.Header is null && chosen.Count == 0)
        {
            var isGeodetic = settings.Coordinates == Coordinates.Geodetic;
            var byValues = HeaderlessPositions.Columns(table, isGeodetic, warn);
            PositionPreamble.WarnOfUnusedHeader(table, warn);
            return byValues;
        }

        var columns = PositionHeader.Columns(table.Header?.Cells ?? []);
        if (chosen.Count == 0)
            return columns;

        var chosenRoles = chosen.Keys.Select(name => RolesByName[name]).ToArray();
        columns = [.. columns, .. Enumerable.Repeat(PositionColumn.Ignored, table.Width - columns.Length)];
        columns = Array.ConvertAll(columns, column =>
            chosenRoles.Contains(column.Role) ? PositionColumn.Ignored : column
        );
        foreach (var (name, selector) in chosen)
        {
            var index = table.FindColumn(selector);
            if (chosenRoles.Contains(columns[index].Role))
                throw table.ColumnError($"the column {table.Describe(index)} is chosen twice.");
            columns[index] = Chosen(table, RolesByName[name], index);
        }

        return columns;
    }

    private static void RequireOneColumnPerAxis(TextTable table, PositionColumn[] columns)
    {
        var axes = columns
            .Where(column => column.IsCoordinate || column.IsAngle)
            .Select(column => column.Role)
            .ToList();
        if (axes.Count == 0 || axes.Distinct().Count() < axes.Count)
        {
            throw table.ColumnError(
                "each of x, y and z may have one column, and one of them must. "
                    + "Name the columns in a header, or with \"columns\" in the array file."
            );
        }

        var angles = columns.Count(column => column.IsAngle);
        if (angles == 1 || (angles > 0 && (axes.Contains(PositionRole.X) || axes.Contains(PositionRole.Y))))
            throw table.ColumnError("give both latitude and longitude, and then neither x nor y.");
    }

    private static void RequireWholeNormals(TextTable table, PositionColumn[] columns)
    {
        PositionRole[] parts = [.. columns.Where(column => column.IsNormal).Select(column => column.Role)];
        if (parts.Length > 0 && (parts.Length != 3 || parts.Distinct().Count() != 3))
            throw table.ColumnError("a normal needs one column for each of nx, ny and nz. Give all three, or none.");
    }

    private static void RefuseHeightAlone(TextTable table, PositionColumn[] columns, int[] unused)
    {
        var hasPlan = columns.Any(column => column.IsAngle || column.Role is PositionRole.X or PositionRole.Y);
        var numeric = Array.FindAll(unused, column => TextTable.IsNumber(table.Rows[0].CellOrEmpty(column)));
        if (hasPlan || numeric.Length == 0)
            return;

        throw table.ColumnError(
            $"only a height is known, while {string.Join(", ", numeric.Select(table.Describe))} would be ignored. "
                + "Choose the columns with \"columns\": {\"x\": TITLE, \"y\": TITLE} in the array file."
        );
    }
}

using System.Text.RegularExpressions;

namespace BeamController.Formats;

/// <summary>Works out the columns of a positions file from their titles.</summary>
internal static partial class PositionHeader
{
    // The first word of a title gives the column's role.
    private static readonly Dictionary<PositionRole, string[]> WordsByRole = new()
    {
        [PositionRole.Index] = ["idx", "index", "id", "i", "no", "nr", "num", "number", "channel", "ch", "port"],
        [PositionRole.Name] = ["name", "label", "element", "antenna", "ant"],
        [PositionRole.X] = ["x", "xpos", "posx", "e", "east", "easting"],
        [PositionRole.Y] = ["y", "ypos", "posy", "n", "north", "northing"],
        [PositionRole.Z] = ["z", "zpos", "posz", "u", "up", "height", "h", "alt", "altitude"],
        [PositionRole.Latitude] = ["lat", "latitude"],
        [PositionRole.Longitude] = ["lon", "long", "lng", "longitude"],
        [PositionRole.Flag] = ["flag", "flags", "flagged", "off", "disabled", "failed", "bad"],
        [PositionRole.Enabled] = ["enabled", "on", "active"],
    };

    private static readonly string[] FillerWords = ["pos", "position", "coord", "coordinate", "is"];

    // Before a coordinate, as in "ant_x", these only say whose it is.
    private static readonly string[] Prefixes =
    [
        .. "ant antenna element elem el station tile patch feed port centre center mid ref".Split(' '),
        .. "loc location local rel relative offset enu ecef itrf gps".Split(' '),
    ];

    /// <summary>Returns whether a row is the header: it names two coordinates, or one among known titles.</summary>
    public static bool IsHeader(string[] cells)
    {
        if (cells.Any(TextTable.IsNumber))
            return false;

        var columns = Columns(cells);
        var coordinates = columns.Count(column => column.IsCoordinate || column.IsAngle);
        var isHalfKnown = 2 * columns.Count(column => column.Role != PositionRole.Ignore) >= cells.Length;
        return coordinates > 1 || (coordinates == 1 && isHalfKnown);
    }

    /// <summary>Returns a column for each title.</summary>
    public static PositionColumn[] Columns(string[] titles)
    {
        var titleWords = Array.ConvertAll(titles, Words);
        var hasX = titleWords.Any(words => words is ["x", ..]);
        var plain = Array.ConvertAll(titleWords, words => Column(words, hasX));
        var columns = titleWords.Select((words, index) => Prefixed(words, plain) ?? plain[index]).ToArray();

        // Beside x or y, a latitude and a longitude only say where the array stands.
        var hasPlan = columns.Any(column => column.Role is PositionRole.X or PositionRole.Y);

        bool IsUnused(PositionColumn column, int index) =>
            IsOtherQuantity(column, columns) || (hasPlan && column.IsAngle) || IsSecond(column, columns[..index]);

        return [.. columns.Select((column, index) => IsUnused(column, index) ? PositionColumn.Ignored : column)];
    }

    /// <summary>Returns the unit that any title ends with, or nothing.</summary>
    public static string UnitAtEnd(string title)
    {
        var last = new PositionColumn(PositionRole.Ignore, Words(title).Skip(1).LastOrDefault() ?? "");
        return last.KnownUnit is not null || last.DegreesPerUnit is not null ? last.Unit : "";
    }

    /// <summary>Returns the column of a title such as "ant_x", which gives way to a plain "x"; or else null.</summary>
    private static PositionColumn? Prefixed(string[] words, PositionColumn[] plain)
    {
        string[] rest = [.. words.SkipWhile(Prefixes.Contains)];
        var column = Column(rest, headerHasX: false);
        if (rest.Length == words.Length || !(column.IsCoordinate || column.IsAngle))
            return null;
        return plain.Any(other => other.Role == column.Role) ? PositionColumn.Ignored : column;
    }

    private static bool IsSecond(PositionColumn column, PositionColumn[] earlier) =>
        column.Role is PositionRole.Name or PositionRole.Flag or PositionRole.Enabled
        && earlier.Any(other => other.Role == column.Role);

    private static PositionColumn Column(string[] words, bool headerHasX)
    {
        if (words.Length == 0)
            return PositionColumn.Ignored;

        if (NormalRole(words) is { } part)
            return new PositionColumn(part);

        // Beside an x, the letters e, n and u are not east, north and up: n then counts the elements.
        if (headerHasX && words is ["e" or "n" or "u"])
            return new PositionColumn(PositionRole.Index);

        var role = RoleOf(words[0]);
        if (role != PositionRole.Ignore)
        {
            var unitWords = words is [_, "in", _, ..] ? words[2..] : words[1..];
            return new PositionColumn(role, Unit: string.Join(' ', unitWords));
        }

        // Written in one letter case, a coordinate and its unit are a single word, such as "xmm".
        var joined = new PositionColumn(RoleOf(words[0][..1]), Unit: words[0][1..]);
        return joined.IsCoordinate && joined.KnownUnit is not (null or LengthUnit.Inch or LengthUnit.Um)
            ? joined
            : PositionColumn.Ignored;
    }

    /// <summary>
    /// Returns the part of a normal that a title such as "nx", "n_x", "normal x" or "x normal" names.
    /// </summary>
    private static PositionRole? NormalRole(string[] words)
    {
        var match = NormalTitle().Match(string.Concat(words));
        return match.Groups["axis"].Value switch
        {
            "x" => PositionRole.Nx,
            "y" => PositionRole.Ny,
            "z" => PositionRole.Nz,
            _ => null,
        };
    }

    [GeneratedRegex("^(?:(?:n|nrm|norm|normal)(?<axis>[xyz])|(?<axis>[xyz])(?:nrm|norm|normal))$")]
    private static partial Regex NormalTitle();

    private static PositionRole RoleOf(string word) =>
        WordsByRole.Keys.FirstOrDefault(role => WordsByRole[role].Contains(word), PositionRole.Ignore);

    // "x error" beside "x" is another quantity, whereas "x (yard)" alone is x in a unit that will be refused.
    private static bool IsOtherQuantity(PositionColumn column, PositionColumn[] columns) =>
        column.IsCoordinate
        && column.HasUnknownUnit
        && columns.Any(other => other.Role == column.Role && !other.HasUnknownUnit);

    /// <summary>Splits a title into words in lower case, without those that add nothing to its meaning.</summary>
    private static string[] Words(string title)
    {
        var words = Word().Matches(title).Select(word => word.Value.ToLowerInvariant());
        return [.. words.Where(word => !FillerWords.Contains(word))];
    }

    /// <summary>Matches a run of letters, which ends where camel case starts the next word.</summary>
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+")]
    private static partial Regex Word();
}

using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>Brings a table's elements into the array's frame, and notices positions on the Earth.</summary>
internal static class PositionFrame
{
    // A map grid's northing can be as large as the Earth's radius, but no height is as large as this.
    private const double HighestGroundM = 1e4;
    private const double WidestStationDeg = 0.01;
    private const string Turned = "and are turned into east, north and up about their centre.";

    /// <param name="isGeodetic">Whether the elements were read from latitudes and longitudes.</param>
    public static Element[] ToLocal(
        TextTable table,
        Element[] elements,
        Coordinates? stated,
        bool isGeodetic,
        Action<string> warn
    )
    {
        if (stated is not null && isGeodetic != (stated == Coordinates.Geodetic))
        {
            throw table.ColumnError(
                "\"coordinates\": \"geodetic\" goes with the columns latitude and longitude, and any other with x "
                    + "and y. Make them agree, or choose the columns with \"columns\"."
            );
        }

        if (stated == Coordinates.Local)
            return elements;

        var isOnSurface = elements.All(element => EarthPositions.IsOnSurface(element.PositionM));
        if (isOnSurface && elements[0].Normal is not null)
            warn($"{table.Path}: the normals are taken as east, north and up, and are not turned with the positions.");
        if (stated is not null && !isOnSurface)
            throw table.ColumnError("not all of these positions lie on the Earth's surface. Check the unit.");
        if (stated is not null)
            return EarthPositions.ToEastNorthUp(elements);
        return Noticed(table, elements, isGeodetic, isOnSurface, warn);
    }

    /// <summary>Turns positions that are evidently on the Earth, and warns of those that may be.</summary>
    private static Element[] Noticed(
        TextTable table,
        Element[] elements,
        bool isGeodetic,
        bool isOnSurface,
        Action<string> warn
    )
    {
        if (isGeodetic || (isOnSurface && Math.Abs(elements[0].PositionM.Z) > HighestGroundM))
        {
            var frame = isGeodetic ? "geodetic" : "ecef";
            var kind = isGeodetic ? "latitudes and longitudes" : "earth-centred";
            warn($"{table.Path}: the positions are {kind}, {Turned} Settle it with \"coordinates\": \"{frame}\".");
            return EarthPositions.ToEastNorthUp(elements);
        }

        if (isOnSurface || LooksGeodetic(elements))
        {
            var frame = isOnSurface ? "ecef" : "geodetic";
            warn(
                $"{table.Path}: the positions are taken as they are, but may be places on the Earth. "
                    + $"Settle it with \"coordinates\": \"{frame}\" or \"local\"."
            );
        }

        return elements;
    }

    private static bool LooksGeodetic(Element[] elements)
    {
        bool IsAngle(Func<Element, double> axis) =>
            Math.Abs(axis(elements[0])) is > 1 and <= 360 && elements.Max(axis) - elements.Min(axis) < WidestStationDeg;

        return elements.Length > 1
            && IsAngle(element => element.PositionM.X)
            && IsAngle(element => element.PositionM.Y);
    }
}

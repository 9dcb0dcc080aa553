using System.Text.Json;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>Reads an array file's "layout". Every length may be given in metres or in wavelengths.</summary>
internal sealed class LayoutSection(JsonField layout, double wavelengthM, Action<string> warn)
{
    // A round outline keeps more than half of a square lattice, so no larger one can be meant.
    private const int MostBeforeOutline = 2 * ArrayLayout.MaxElements;

    public ArrayLayout Read() => layout.Blame(ReadByKind);

    /// <summary>Returns the least gap that a layout allows, or null if it states none.</summary>
    public static double? StatedMinSpacingWavelengths(JsonField layout, double wavelengthM)
    {
        if (layout.Optional("minSpacingWavelengths") is { } wavelengths)
            return wavelengths.Number();
        return layout.Optional("minSpacingM")?.Number() / wavelengthM;
    }

    /// <summary>Returns both keys of each length: "radius" gives "radiusM" and "radiusWavelengths".</summary>
    private static string[] LengthKeys(params string[] names) =>
        [.. names.SelectMany(name => new[] { name + "M", name + "Wavelengths" })];

    private ArrayLayout ReadByKind() =>
        layout["kind"]
            .Choice(
                "linear",
                "rectangular",
                "triangular",
                "sunflower",
                "cylindrical",
                "circular",
                "aperiodic",
                "density-tapered",
                "file"
            ) switch
        {
            "linear" => ReadLinear(),
            "rectangular" => ReadLattice(isTriangular: false),
            "triangular" => ReadLattice(isTriangular: true),
            "sunflower" => ReadSunflower(),
            "cylindrical" => ReadCylindrical(),
            "circular" => ReadCircular(),
            "aperiodic" => ReadAperiodic(),
            "density-tapered" => ReadDensityTapered(),
            _ => ReadPositionsFile(),
        };

    private ArrayLayout ReadLinear()
    {
        layout.Allowing(["kind", "count", .. LengthKeys("spacing")]);
        return ArrayLayout.Linear(Count("count"), LengthM("spacing"));
    }

    private ArrayLayout ReadLattice(bool isTriangular)
    {
        layout.Allowing([
            "kind",
            "columns",
            "rows",
            "rowOrder",
            "outline",
            .. LengthKeys("spacing", "spacingX", "spacingY", "radius"),
        ]);
        var isRound = layout.Optional("outline")?.Choice("rectangle", "round") == "round";
        var (columns, rows) = ColumnsAndRows(isRound ? MostBeforeOutline : ArrayLayout.MaxElements);
        var spacingXM = LengthM("spacingX", "spacing");
        var spacingYM = LengthM("spacingY", "spacing");

        // One spacing for both axes is the distance to every neighbour, so the triangles are equilateral.
        if (isTriangular && HasLength("spacing"))
            spacingYM *= Math.Sqrt(3) / 2;

        var rowsFall = layout.Optional("rowOrder")?.Choice("rising-y", "falling-y") == "falling-y";
        var stepYM = rowsFall ? -spacingYM : spacingYM;
        if (isRound)
        {
            var radiusM = HasLength("radius") ? LengthM("radius") : Math.Min(columns * spacingXM, rows * spacingYM) / 2;
            return isTriangular
                ? Lattices.RoundTriangular(columns, rows, spacingXM, stepYM, radiusM)
                : Lattices.RoundRectangular(columns, rows, spacingXM, stepYM, radiusM);
        }

        if (HasLength("radius"))
            throw layout.Error("a radius goes with \"outline\": \"round\". Add that, or remove the radius.");
        return isTriangular
            ? Lattices.Triangular(columns, rows, spacingXM, stepYM)
            : ArrayLayout.Rectangular(columns, rows, spacingXM, stepYM);
    }

    private ArrayLayout ReadSunflower()
    {
        layout.Allowing(["kind", "count", .. LengthKeys("radius"), .. TaperSection.GaussianKeys]);
        GaussianSource? source = TaperSection.GaussianKeys.Any(layout.Has)
            ? TaperSection.ReadGaussianSource(layout)
            : null;
        return Sunflower.Layout(Count("count"), LengthM("radius"), source, wavelengthM);
    }

    private ArrayLayout ReadCylindrical()
    {
        layout.Allowing(["kind", "columns", "rows", FacingSection.Key, .. LengthKeys("radius", "spacing")]);
        var (columns, rows) = ColumnsAndRows(ArrayLayout.MaxElements);
        return Lattices.Cylindrical(columns, rows, LengthM("radius"), LengthM("spacing"));
    }

    private ArrayLayout ReadCircular()
    {
        layout.Allowing(["kind", "count", FacingSection.Key, .. LengthKeys("radius")]);
        return ArrayLayout.Circular(Count("count"), LengthM("radius"));
    }

    private ArrayLayout ReadAperiodic()
    {
        layout.Allowing(["kind", "distribution", "alpha", .. LengthKeys("aperture", "minSpacing")]);
        var apertureM = LengthM("aperture");
        var minSpacingM = LengthM("minSpacing");
        var distribution = layout["distribution"].Choice<AperiodicDistribution>();
        var alpha = layout["alpha"].Positive();
        return ArrayLayout.OnXAxis(AperiodicPositions.Create(apertureM, minSpacingM, distribution, alpha));
    }

    private ArrayLayout ReadDensityTapered()
    {
        var lengthKeys = LengthKeys("sourceLength", "aperture");
        layout.Allowing(["kind", "count", "placement", .. lengthKeys, .. TaperSection.GaussianKeys]);
        var source = TaperSection.ReadGaussianSource(layout);
        var placement = layout.Optional("placement")?.Choice<CellPlacement>() ?? CellPlacement.Midpoints;
        var lengthWavelengths = LengthM("sourceLength", "aperture") / wavelengthM;
        var count = Count("count");

        // An aperture runs from the first element to the last. The continuous source reaches beyond them.
        var isAperture = HasLength("aperture");
        var positionsWavelengths = isAperture
            ? DensityTaper.PositionsSpanning(source, count, lengthWavelengths, placement)
            : DensityTaper.Positions(source, count, lengthWavelengths, placement);
        return ArrayLayout.OnXAxis(positionsWavelengths.Select(position => position * wavelengthM));
    }

    private ArrayLayout ReadPositionsFile()
    {
        layout.Allowing(["kind", "path", "unit", "coordinates", FacingSection.Key, .. TableChoice.Keys]);

        // The columns are either listed in their order, or chosen by name as in any table.
        var list = layout.Optional("columns") is { Kind: JsonValueKind.Array } listed ? listed : null;
        var roles = list?.Items(1).Select(column => column.Choice<PositionRole>()).ToArray();
        var settings = new PositionSettings(layout.Optional("unit")?.Choice<LengthUnit>(), roles)
        {
            Choice = TableChoice.Read(list is null ? layout : layout.Without("columns")),
            Coordinates = layout.Optional("coordinates")?.Choice<Coordinates>(),
        };
        return PositionsFile.Read(layout["path"].FilePath(), wavelengthM, settings, warn);
    }

    private (int Columns, int Rows) ColumnsAndRows(int mostElements)
    {
        var columns = Count("columns");
        var rows = Count("rows");
        if ((long)columns * rows > mostElements)
        {
            throw layout.Error(
                Invariant($"{columns} by {rows} is more than the limit of {ArrayLayout.MaxElements} elements.")
            );
        }

        return (columns, rows);
    }

    private bool HasLength(string name) => LengthKeys(name).Any(layout.Has);

    private int Count(string key) => layout[key].Integer(1, ArrayLayout.MaxElements);

    /// <summary>Reads the one of these lengths that is given, in either unit.</summary>
    private double LengthM(params string[] alternatives)
    {
        var (key, length) = layout.OneOf(LengthKeys(alternatives));
        var metresPerUnit = key.EndsWith('M') ? 1 : wavelengthM;
        return length.Positive(FileLimits.MaxLengthIn(metresPerUnit)) * metresPerUnit;
    }
}

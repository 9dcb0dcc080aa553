using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Turns the regions of a mask into lines over u and v, each labelled with its bounds.</summary>
internal static class RegionOutlines
{
    /// <summary>The word with which the label of a bound outside its shape begins.</summary>
    public const string Outside = "Outside";

    // This is a multiple of four, so that a box's corners are points of its line.
    private const int Steps = 360;

    /// <summary>Returns a line for each region that bounds anything and shows on the map.</summary>
    /// <param name="peakDb">
    /// The level of the map's peak, on the scale of the mask. The labels are relative to it.
    /// </param>
    public static Series[] Of(RegionMask mask, double peakDb, bool isBack = false)
    {
        var bounding = mask.Regions.Where(region => double.IsFinite(region.LowerDb) || double.IsFinite(region.UpperDb));
        return
        [
            .. bounding
                .SelectMany(Shapes)
                .Select(region => Outline(region, peakDb, isBack))
                .Where(line => line.X.Any(double.IsFinite)),
        ];
    }

    /// <summary>Returns the plain shapes that a region's edge runs along, each with the region's bounds.</summary>
    private static Region[] Shapes(Region region) =>
        region is SideLobeRegion sideLobes
            ?
            [
                sideLobes.Whole with
                {
                    UpperDb = region.UpperDb,
                },
                sideLobes.MainLobe with
                {
                    UpperDb = region.UpperDb,
                    IsOutside = true,
                },
            ]
            : [region];

    private static Series Outline(Region region, double peakDb, bool isBack)
    {
        Direction[] edge = [.. Enumerable.Range(0, Steps + 1).Select(step => region.Edge((double)step / Steps))];
        double[] OnMap(Func<Direction, double> cosine) =>
            Array.ConvertAll(edge, point => point.W < 0 != isBack ? double.NaN : cosine(point));
        return new Series(Label(region, peakDb), OnMap(point => point.U), OnMap(point => point.V));
    }

    private static string Label(Region region, double peakDb)
    {
        string Level(double levelDb) => Readable.Figure(levelDb - peakDb, decimals: 1)!;

        var side = region.IsOutside ? Outside : "Inside";
        if (!double.IsFinite(region.LowerDb))
            return Invariant($"{side}: at most {Level(region.UpperDb)} dB");
        if (!double.IsFinite(region.UpperDb))
            return Invariant($"{side}: at least {Level(region.LowerDb)} dB");
        return Invariant($"{side}: {Level(region.LowerDb)} to {Level(region.UpperDb)} dB");
    }
}

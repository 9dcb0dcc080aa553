using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Says how a pattern stands to its mask. It is judged on a finer grid than the solver's, with each near miss followed
/// to its worst point.
/// </summary>
/// <param name="MarginDb">The least distance to a bound, in dB. It is negative where the mask is broken.</param>
/// <param name="Worst">The point that has that margin.</param>
/// <param name="IsOverUpper">Whether the margin is to the upper bound, and not to the lower one.</param>
public sealed record MaskVerdict(double MarginDb, MaskPoint Worst, bool IsOverUpper)
{
    private const int Fineness = 3;
    private const int Halvings = 8;

    // Only rounding is forgiven.
    private const double ToleranceDb = 1e-6;

    // The lobe search keeps its samples as floats, so the excess is capped within their range.
    private const double GreatestExcessDb = 300;

    // A lobe's best sample may have only this share of the power at its top, and less on a surface's coarser grid.
    private const double SampledShareOnLine = 0.95;
    private const double SampledShareOnSurface = 0.7;

    /// <summary>Gets whether the pattern is within the mask everywhere, to a millionth of a dB.</summary>
    public bool IsMet => MarginDb >= -ToleranceDb;

    /// <summary>
    /// Gets the worst point of each lobe that is within a little of the worst of all, or outside the mask.
    /// </summary>
    internal IReadOnlyList<(MaskPoint Point, double ExcessDb)> NearMisses { get; private init; } = [];

    /// <summary>Judges a field against a mask. The field is taken as it is, and not scaled to its peak.</summary>
    /// <exception cref="InputException">The element patterns do not cover the mask's directions.</exception>
    public static MaskVerdict Of(FarField field, Mask mask)
    {
        var sheets = mask.Sheets(field.ExtentWavelengths, Fineness);
        var quick = sheets[0].B.Count > 1 ? field.Quickened() : field;
        var nearMisses = sheets.SelectMany(sheet => NearMissesOn(sheet, quick)).ToList();

        var worst = nearMisses.MaxBy(miss => miss.ExcessDb).Point;
        var fieldDb = FieldDb(field, worst);
        var excessDb = Math.Min(worst.ExcessDb(fieldDb), GreatestExcessDb);
        var isOverUpper = fieldDb - worst.UpperDb >= worst.LowerDb - fieldDb;
        return new MaskVerdict(-excessDb, worst, isOverUpper) { NearMisses = nearMisses };
    }

    private static double FieldDb(FarField field, MaskPoint point) => Units.PowerToDb(field.PowerAt(point.Direction));

    /// <summary>
    /// Finds the tops of the excess on one sheet. The lobe search climbs the excess as if it were a power, so that 1
    /// is on the bound. Its points hold the sheet's two coordinates in x and y.
    /// </summary>
    private static IEnumerable<(MaskPoint Point, double ExcessDb)> NearMissesOn(MaskSheet sheet, FarField field)
    {
        double ExcessAsPower(Vector3D coordinates)
        {
            var point = sheet.At(coordinates.X, coordinates.Y);
            var excessDb = point.ExcessDb(FieldDb(field, point));
            return Units.DbToPower(Math.Min(excessDb, GreatestExcessDb));
        }

        var domain = new SearchDomain(sheet.A, sheet.B, (a, b) => new Vector3D(a, b, 0), ExcessAsPower, sheet.Radius)
        {
            // A single corner leaves nowhere to climb.
            Halvings = sheet.A.Count > 1 ? Halvings : 0,
            IsLarge = field.IsWorthAllCores((long)sheet.A.Count * sheet.B.Count),
        };
        var search = new LobeSearch(domain);

        var sampledShare = sheet.B.Count > 1 ? SampledShareOnSurface : SampledShareOnLine;
        var tops = search.Above(sampledShare * Math.Min(1, search.SampledPeak));
        return tops.Select(top => (sheet.At(top.At.X, top.At.Y), Units.PowerToDb(top.Power)));
    }
}

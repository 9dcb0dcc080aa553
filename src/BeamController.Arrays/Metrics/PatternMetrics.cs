namespace BeamController.Arrays;

/// <summary>Holds the figures of one pattern. A figure is null where the pattern has no such feature.</summary>
public sealed record PatternMetrics
{
    // A search of this size takes about half a minute of one core, and 200 MB.
    private const double MostTerms = 2e10;
    private const long MostSamples = 50_000_000;

    /// <summary>Gets the direction of the main lobe's top.</summary>
    public required Direction Peak { get; init; }

    /// <summary>
    /// Gets the whole width between the half-power points, in degrees. It is taken in the cut through the peak that
    /// holds a linear array's axis, or else the x axis. For elements that face the horizon, it is the cut in azimuth.
    /// </summary>
    public double? HalfPowerWidthDeg { get; init; }

    /// <summary>
    /// Gets the whole width between the first minima, in degrees, in the cut of <see cref="HalfPowerWidthDeg"/>.
    /// </summary>
    public double? FirstNullWidthDeg { get; init; }

    /// <summary>
    /// Gets the half-power width in degrees, in the cut square to that of <see cref="HalfPowerWidthDeg"/>. It is null
    /// for a linear array, whose beam is a fan.
    /// </summary>
    public double? CrossHalfPowerWidthDeg { get; init; }

    /// <summary>
    /// Gets the whole width between the first minima, in degrees, in the cut of <see cref="CrossHalfPowerWidthDeg"/>.
    /// </summary>
    public double? CrossFirstNullWidthDeg { get; init; }

    /// <summary>
    /// Gets the highest visible lobe beyond the first minima, in dB relative to the peak. It is negative where that
    /// lobe is the lower.
    /// </summary>
    public double? SideLobeLevelDb { get; init; }

    /// <summary>
    /// Gets the highest lobe of the array factor that any scan can bring into view, in dB relative to the peak. It is
    /// null where the elements have several ports, or are neither on one line nor in one x-y plane.
    /// </summary>
    public double? SideLobeLevelAllScansDb { get; init; }

    /// <summary>
    /// Gets the directivity at the peak, in dBi. It is null where the element patterns do not cover the sphere.
    /// </summary>
    public double? DirectivityDbi { get; init; }

    /// <summary>
    /// Gets the gain at the peak in dBi, with the weights scaled to unit power. It is null for isotropic elements,
    /// which have no gain to speak of. That of cosine elements is at most the directivity.
    /// </summary>
    public double? GainDbi { get; init; }

    /// <summary>
    /// Gets the percentage of the power that is radiated beyond the first minima. For a planar array, only the front
    /// half counts. It is null where the element patterns do not cover the sphere.
    /// </summary>
    public double? SideLobePowerPercent { get; init; }

    /// <summary>
    /// Returns false where the array is so large in wavelengths and elements that searching its pattern would take
    /// minutes.
    /// </summary>
    public static bool CanMeasure(FarField field)
    {
        var visibleSamples = (double)SearchDomain.Visible(field).Samples;
        var allScans = AllScans.EstimateWork(field);
        var integratesOnNodes = !field.Array.IsIsotropic && field.Array.Element.CoversSphere;
        var ofField = visibleSamples + (integratesOnNodes ? RadiatedPower.Nodes(field) : 0);
        if (ofField + allScans.Samples > MostSamples)
            return false;

        var termsPerValue = Math.Min(field.Weights.Count, field.TermsPerQuickValue);
        return ofField * termsPerValue + allScans.Terms <= MostTerms;
    }

    /// <summary>Returns the direction in which the field is strongest.</summary>
    /// <param name="preferred">Of equal lobes, the nearest to this direction is taken. Null means boresight.</param>
    /// <exception cref="InputException">The element patterns do not cover the search.</exception>
    public static Direction FindPeak(FarField field, Direction? preferred = null)
    {
        var visible = new LobeSearch(SearchDomain.Visible(field.Quickened()));
        return Direction.Along(visible.Highest(StartOfSearch(field, preferred)).At);
    }

    /// <summary>
    /// Returns what <see cref="FindPeak"/> does, or null where the array is too large to search, or its element
    /// patterns are not at hand or do not cover the search.
    /// </summary>
    public static Direction? TryFindPeak(FarField field, Direction? preferred = null)
    {
        try
        {
            return CanMeasure(field) ? FindPeak(field, preferred) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Measures a pattern. For a large array, ask <see cref="CanMeasure"/> first.</summary>
    /// <param name="aim">A direction in the main lobe. Without it, the highest lobe is the main one.</param>
    /// <exception cref="InputException">The element patterns do not cover the search.</exception>
    public static PatternMetrics Measure(FarField field, Direction? aim = null)
    {
        field = field.Quickened();
        var visible = new LobeSearch(SearchDomain.Visible(field));
        var start = StartOfSearch(field, aim);
        var top = aim is null ? visible.Highest(start) : visible.Around(start);
        var peak = Direction.Along(top.At);
        var lobe = new MainLobe(field, peak);
        var isLine = field.Layout.ConeAxis is not null;

        double? directivityDbi = null;
        double? powerInView = null;
        if (field.Array.Element.CoversSphere)
        {
            var totalPower = RadiatedPower.Total(field);
            var isPlanar = field.IsFlat && !isLine;
            directivityDbi = Units.PowerToDb(4 * Math.PI * top.Power / totalPower);
            powerInView = isPlanar ? RadiatedPower.InFront(field, totalPower) : totalPower;
        }

        return new PatternMetrics
        {
            Peak = peak,
            HalfPowerWidthDeg = lobe.HalfPowerWidthDeg(lobe.Along),
            FirstNullWidthDeg = lobe.FirstNullWidthDeg(lobe.Along),
            CrossHalfPowerWidthDeg = isLine ? null : lobe.HalfPowerWidthDeg(lobe.Across),
            CrossFirstNullWidthDeg = isLine ? null : lobe.FirstNullWidthDeg(lobe.Across),
            SideLobeLevelDb = HighestSideLobeDb(visible, top),
            SideLobeLevelAllScansDb = AllScans.HighestSideLobeDb(field, peak),
            DirectivityDbi = directivityDbi,
            GainDbi = PeakGain.Dbi(field, peak, directivityDbi),
            SideLobePowerPercent = powerInView is { } power ? PercentOutside(lobe, power) : null,
        };
    }

    private static Vector3D StartOfSearch(FarField field, Direction? wanted) =>
        SearchDomain.VisiblePoint(field, wanted ?? field.Layout.Broadside);

    private static double? HighestSideLobeDb(LobeSearch search, Lobe main) =>
        search.HighestBeside(main) is { } side ? Units.PowerToDb(side.Power / main.Power) : null;

    private static double PercentOutside(MainLobe lobe, double powerInView) =>
        100 * Math.Clamp(1 - lobe.EnclosedPower() / powerInView, 0, 1);
}

using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>
/// Finds the smallest flat arrays that meet a specification in every plane and over the whole scan cone.
/// </summary>
/// <param name="profile">The hardware whose words must meet the specification too, if any.</param>
internal sealed class PanelSearch(
    Specification wanted,
    double frequencyHz,
    HardwareProfile? profile,
    SynthesisControl control
) : IArraySearch
{
    private const int LeastAcross = 2;

    // Even the narrowest beam that a panel of a size can have falls to half power at this over its width.
    private const double LeastHalfPowerTimesWidth = 0.4;

    // Once the grating lobes are out of view, a style whose lobes are still too high gets this many larger sizes.
    private const int MostTriesOnLattice = 6;

    // A sunflower's lobes fall slowly with its size, so it grows by this factor, and by less as its room runs out.
    private const double SunflowerStride = 1.2;
    private const double ShortestSunflowerStride = 1.03;

    // It has no grating lobes, so it starts with its elements this many wavelengths apart.
    private const double WidestSunflowerSpacing = 2;

    // The count is known only roughly before a panel is made.
    private const double RoughCountSlack = 1.1;

    private readonly Lock _nearestLock = new();

    public static string[] FamilyNames => [.. Enum.GetValues<PanelFamily>().Select(family => AdviceNames.Of(family))];

    public IReadOnlyList<string> Families => FamilyNames;

    public string UntaperedFamily => AdviceNames.Of(PanelFamily.Sunflower);

    public double? NearestOnHardwareDb { get; private set; }

    public IReadOnlyList<IProposal> SmallestOfEach()
    {
        if (FileLimits.ComplaintAboutFrequency(frequencyHz, Invariant($"{frequencyHz}")) is { } complaint)
            throw new InputException($"The frequency {complaint}");

        return [.. Enum.GetValues<PanelFamily>().Select(Smallest).OfType<PanelProposal>()];
    }

    public IReadOnlyList<(Limit Limit, double Value)> Relaxations() =>
        PanelRelaxations.Of(wanted, control, relaxed =>
            new PanelSearch(relaxed, frequencyHz, profile: null, SynthesisControl.None).AnyLatticeFits()
        );

    private bool AnyLatticeFits() =>
        PanelStyles
            .Of(PanelFamily.Triangular, wanted, isForWords: false)
            .Concat(PanelStyles.Of(PanelFamily.Rectangular, wanted, isForWords: false))
            .Any(style => SmallestOf(style, mostElements: ArrayLayout.MaxElements) is not null);

    private PanelProposal? Smallest(PanelFamily family)
    {
        control.Progress?.Invoke(() => $"trying {AdviceNames.Of(family)} panels");
        PanelProposal? best = null;

        // The styles go in pairs, so that the result does not depend on the number of cores.
        foreach (var pair in PanelStyles.Of(family, wanted, isForWords: profile is not null).Chunk(2))
        {
            var mostElements = best?.Count ?? ArrayLayout.MaxElements;
            var found = new PanelProposal?[pair.Length];
            Work.ForEach(pair.Length, isLarge: true, i => found[i] = SmallestOf(pair[i], mostElements));
            best = found.Prepend(best).OfType<PanelProposal>().MinBy(panel => (panel.Count, panel.DynamicRange));
        }

        return best;
    }

    /// <summary>Returns a style's first size that fits, or null where none does.</summary>
    private PanelProposal? SmallestOf(PanelShape style, int mostElements)
    {
        var isSunflower = style.Family == PanelFamily.Sunflower;
        var leastWidth = LeastHalfPowerTimesWidth / wanted.WidestSine;
        var widestSpacing = isSunflower ? WidestSunflowerSpacing : style.GratingLobe / wanted.Reach;
        if (leastWidth > wanted.MaxAperture + widestSpacing)
            return null;

        var across = Math.Max(LeastAcross, (int)(leastWidth / widestSpacing));
        var tooSmall = across - 1;
        var tries = 0;
        while (isSunflower || tries < MostTriesOnLattice)
        {
            var shape = style with { Across = across };
            if (shape.RoughCount > Math.Min(ArrayLayout.MaxElements, RoughCountSlack * mostElements))
                return null;

            var panel = Propose(shape);
            if (panel is not null && Fits(panel))
                return SmallestBetween(style, tooSmall, across, panel);
            if (panel is { RoomToGrow: < 1 } && (!panel.HasWantedWidth || panel.Aperture > wanted.MaxAperture))
                return null;

            // A size at which a grating lobe is in view was no real try.
            if (panel is not { GratingLobeClearance: < 1 })
                tries++;

            tooSmall = across;
            across = Math.Max(across + 1, (int)(across * Stride(style, panel, tries)));
        }

        return null;
    }

    /// <summary>
    /// Returns the factor to the next size. A lattice goes to where its grating lobes leave view, and then ever
    /// further.
    /// </summary>
    private static double Stride(PanelShape style, PanelProposal? failed, int tries)
    {
        const double GrowthPerTry = 0.02;

        if (style.Family == PanelFamily.Sunflower)
            return Math.Clamp(failed?.RoomToGrow ?? 1, ShortestSunflowerStride, SunflowerStride);

        var clearance = failed?.GratingLobeClearance ?? 1;

        // A small panel's beam does not scale with its size yet, so one stride is never more than a doubling.
        return clearance < 1 ? Math.Min(2, 1 / clearance) : 1 + GrowthPerTry * tries;
    }

    /// <summary>Bisects between a size that is too small and one that fits.</summary>
    private PanelProposal SmallestBetween(PanelShape style, int tooSmall, int fitting, PanelProposal best)
    {
        while (fitting - tooSmall > 1)
        {
            var across = (tooSmall + fitting) / 2;
            if (Propose(style with { Across = across }) is { } panel && Fits(panel))
            {
                fitting = across;
                best = panel;
            }
            else
            {
                tooSmall = across;
            }
        }

        return best;
    }

    /// <summary>
    /// Returns a panel, or null where its taper needs negative amplitudes or more elements than it has.
    /// </summary>
    private PanelProposal? Propose(PanelShape shape)
    {
        try
        {
            return new PanelProposal(shape, wanted, frequencyHz);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private bool Fits(PanelProposal panel)
    {
        var mayFit =
            panel.HasWantedWidth
            && panel.Aperture <= wanted.MaxAperture
            && panel.DynamicRange <= wanted.MaxDynamicRange;
        if (!mayFit || panel.GratingLobeClearance < 1 || panel.SideLobeLevelDb() > wanted.SideLobeLevelDb)
            return false;
        if (profile is null)
            return true;

        var wordsDb = panel.WordsSideLobeLevelDb(profile);
        if (wordsDb <= wanted.SideLobeLevelDb)
            return true;

        lock (_nearestLock)
            NearestOnHardwareDb = Math.Min(NearestOnHardwareDb ?? wordsDb, wordsDb);
        return false;
    }
}

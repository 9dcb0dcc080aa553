using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>
/// The answer to a specification: the smallest array of each family and which to take, or else what would have to give.
/// </summary>
internal sealed class Consultation
{
    // Equal amplitudes are worth up to a tenth more elements.
    private const double MostElementRatioForEqualAmplitudes = 1.1;

    // Amplitudes with a lower dynamic range count as equal.
    private const double LeastTaperedDynamicRange = 1.001;

    private readonly IArraySearch _search;

    /// <summary>Searches each family for its smallest array.</summary>
    /// <param name="profile">The hardware whose words the search holds to the specification too, if any.</param>
    public Consultation(IArraySearch search, HardwareProfile? profile)
    {
        if (profile?.Wiring is not null)
        {
            throw new InputException(
                "This profile is wired for one board, which fixes the count of elements. Give the chip's own profile."
            );
        }

        _search = search;
        Proposals = search.SmallestOfEach();
        if (Proposals.Count > 0)
        {
            var recommendation = Recommend(Proposals, profile);
            Choice = recommendation.Choice;
            Reason = recommendation.Reason;
        }
        else if (search.NearestOnHardwareDb is { } levelDb)
        {
            Relaxations = [(Limit.SideLobeLevel, Advisor.RoundUp(levelDb))];
            Reason = "Ideal weights would fit, but the profile's words do not. Take more bits, or relax this:";
        }
        else
        {
            Relaxations = search.Relaxations();
            Reason = WhyNothingFits(profile);
        }
    }

    /// <summary>Gets the smallest array of each family that has one which fits.</summary>
    public IReadOnlyList<IProposal> Proposals { get; }

    /// <summary>Gets the proposal to take, or null where nothing fits.</summary>
    public IProposal? Choice { get; }

    /// <summary>Gets the reason for the choice, or else the sentence that leads in the relaxations.</summary>
    public string Reason { get; }

    /// <summary>Gets each limit that is enough to relax by itself, with its nearest value that works.</summary>
    public IReadOnlyList<(Limit Limit, double Value)> Relaxations { get; } = [];

    /// <summary>Gets the families of which no array fits.</summary>
    public IEnumerable<string> FamiliesThatDoNotFit =>
        _search.Families.Except(Proposals.Select(proposal => proposal.Family));

    private Recommendation Recommend(IReadOnlyList<IProposal> proposals, HardwareProfile? profile)
    {
        var fewest = proposals.MinBy(proposal => proposal.Design.Layout.Count)!;
        var dynamicRange = TaperMetrics.DynamicRange(fewest.Design.Amplitudes);
        if (dynamicRange < LeastTaperedDynamicRange)
            return new(fewest, "It has the fewest elements, and equal amplitudes.");

        if (proposals.FirstOrDefault(proposal => proposal.Family == _search.UntaperedFamily) is { } untapered)
        {
            if (profile is { Gain: null })
                return new(untapered, "The profile cannot set amplitudes, and this one needs no taper.");

            if (untapered.Design.Layout.Count <= MostElementRatioForEqualAmplitudes * fewest.Design.Layout.Count)
            {
                return new(
                    untapered,
                    "It is within a tenth of the fewest elements, "
                        + "and with equal amplitudes every amplifier runs at full power."
                );
            }
        }

        var taperDb = Units.AmplitudeToDb(dynamicRange);
        var means = profile?.Gain is null ? "the feed or attenuators" : "the profile's gain words";
        return new(
            fewest,
            Invariant($"It has the fewest elements. Its taper spans {taperDb:F1} dB, which {means} must set.")
        );
    }

    private string WhyNothingFits(HardwareProfile? profile)
    {
        if (Relaxations.Count == 0)
        {
            return "Nothing fits, and relaxing one limit alone is not enough. "
                + "Widen the beam, and relax the dynamic range and the spacing.";
        }

        // The relaxations are searched without the hardware.
        var caveat = profile is null ? "" : " for ideal weights";
        return $"Nothing fits. Any one of these changes is enough{caveat}:";
    }

    private sealed record Recommendation(IProposal Choice, string Reason);
}

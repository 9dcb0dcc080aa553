using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>Finds where the hardware cannot do what the design asks.</summary>
internal static class HardwareWarnings
{
    private const double NotableGainSpreadDb = 1;
    private const int MaxTapersNamed = 10;
    private const int MaxChannelsNamed = 10;

    /// <summary>The checks, in the order of their warnings. Each returns null where it has nothing to say.</summary>
    private static readonly Func<ChannelModel, string?>[] Checks =
    [
        model => UnitSlips.OfGaps(model.Design),
        WordsForOtherHardware,
        model => model.Profile.Phase.Doubt,
        model => model.Calibration?.Doubt,
        OffElementsStillRadiate,
        FarSideStillRadiates,
        MarginsLeaveOutLeakage,
        SetsUseFailedElements,
        TwinBeam,
        UncorrectedGainSpread,
        WeakChannels,
        AmplitudesBelowRange,
    ];

    public static IEnumerable<string> Of(ChannelModel model) =>
        model.Profile.Notes.Concat(Checks.Select(check => check(model)).OfType<string>());

    private static string? WordsForOtherHardware(ChannelModel model)
    {
        if (model.Design.WordsSearchedFor is not { } searchedFor)
            return null;
        var fingerprint = model.Identity.Fingerprint;
        if (searchedFor.Fingerprint == fingerprint)
            return null;

        return $"The stored words were searched for {Spelling.Quote(searchedFor.Profile)} ({searchedFor.Fingerprint}), "
            + $"not for {Spelling.Quote(model.Profile.Name)} ({fingerprint}). "
            + "They are not used: the stored phases are rounded instead, which can break the masks. "
            + "Run 'beamctl design' again with this --profile and --calibration.";
    }

    private static string? OffElementsStillRadiate(ChannelModel model)
    {
        if (!HasLeakingElements(model))
            return null;

        var count = CountOffElements(model.Design);
        if (model.Profile.Gain is { } gain)
            return Invariant($"{count} elements are off and get the lowest gain setting, {gain.RangeDb:0.##} dB down.");

        return Invariant($"{count} elements are off, but the profile has no gain control and no off word: ")
            + "they must be disconnected in the hardware.";
    }

    private static string? FarSideStillRadiates(ChannelModel model)
    {
        var steersByDirection = model.Design.DirectionToleranceDeg is null;
        if (model.Design.Layout.Facing is null || !steersByDirection || HasOffWord(model))
            return null;

        if (model.Profile.Gain is { } gain)
        {
            return Invariant(
                $"Elements that face away from a beam get the lowest gain setting, {gain.RangeDb:0.##} dB down."
            );
        }

        return "Elements that face away from a beam stay on, since the profile has no gain control and no off word. "
            + "They waste their power, and can form a second beam behind the array.";
    }

    private static string? MarginsLeaveOutLeakage(ChannelModel model)
    {
        var design = model.Design;
        if (!HasLeakingElements(model) || design.Beams.IsEmpty || model.Profile.Gain is not { } gain)
            return null;

        var leakageDb = design.Beams.Max(beam => LeakageDb(beam, design.Array, gain));
        return "The stored sets' margins leave out what the elements that are off still radiate, "
            + Invariant($"up to about {leakageDb:0.#} dB against the beam, ")
            + "so their masks may not hold. Disconnect those elements, or give the profile an offWord.";
    }

    private static string? SetsUseFailedElements(ChannelModel model)
    {
        var design = model.Design;
        if (CountOffElements(design) == 0)
            return null;

        var failedAmplitudes = design.Beams.SelectMany(beam =>
            beam.Amplitudes.Where((_, port) => design.Array.IsOff(port))
        );
        if (!failedAmplitudes.Any(amplitude => amplitude > 0))
            return null;

        return "Stored sets are not synthesised again for elements that fail, so their masks may not hold.";
    }

    private static string? TwinBeam(ChannelModel model)
    {
        if (model.Profile.Phase.StateCount != 2 || model.Design.Feed?.PositionM is not null)
            return null;

        return "With two phase states and no feed position, every beam has a twin of equal strength, "
            + "mirrored about the direction that equal words give.";
    }

    private static string? UncorrectedGainSpread(ChannelModel model)
    {
        if (model.Profile.Gain is not null || model.Calibration is not { } calibration)
            return null;

        var gainsDb = calibration.Ports.Select(port => port.GainsDb.Average()).ToArray();
        var spreadDb = gainsDb.Max() - gainsDb.Min();
        if (spreadDb > NotableGainSpreadDb)
        {
            return Invariant($"The calibration's gains differ by {spreadDb:0.#} dB, ")
                + "which a profile without gain control cannot correct.";
        }

        return null;
    }

    private static string? WeakChannels(ChannelModel model)
    {
        if (Levelling.Worst(model) is not { } levelling)
            return null;

        var weak = levelling.WeakPorts;
        var named = weak.Take(MaxChannelsNamed).ToArray();
        var channels = string.Join(", ", named.Select(port => Invariant($"channel {port}")));
        var more = weak.Count > named.Length ? Invariant($" and {weak.Count - named.Length} more") : "";
        var elements = named.Select(port => port / model.Design.Array.Element.PortsPerElement).Distinct();
        return $"The calibration has {channels}{more} (counted from 0) so weak at "
            + $"{Units.FormatFrequency(levelling.FrequencyHz)} that levelling turns the others down by "
            + Invariant($"{levelling.LossDb:0.#} dB. Repair or measure again, or mark what is weak as failed: ")
            + $"Controller:FailedElements={string.Join(',', elements)}.";
    }

    private static string? AmplitudesBelowRange(ChannelModel model)
    {
        if (model.Profile.Gain is not { } gain)
            return null;
        var affected = CountBelowRangeByTaper(model).Where(taper => taper.Count > 0).ToArray();
        if (affected.Length == 0)
            return null;

        var total = affected.Sum(taper => taper.Count);
        var named = affected.Take(MaxTapersNamed).Select(taper => Invariant($"{taper.Count} in {taper.Name}"));
        var ending = affected.Length > MaxTapersNamed ? ", and more." : ".";
        return Invariant($"{total} amplitudes lie below the gain control's range of {gain.RangeDb:0.##} dB ")
            + $"and get its lowest setting, which raises the side lobes: {string.Join(", ", named)}{ending}";
    }

    private static int CountOffElements(ArrayDesign design) => design.Layout.Elements.Count(element => element.IsOff);

    /// <summary>Returns whether some elements are off that no word can silence.</summary>
    private static bool HasLeakingElements(ChannelModel model) =>
        !HasOffWord(model) && CountOffElements(model.Design) > 0;

    private static bool HasOffWord(ChannelModel model) =>
        model.Profile.Gain?.OffWord is not null || model.Profile.Phase.OffWord is not null;

    /// <summary>Returns the level of all the leaks in phase, against all the working ports in phase.</summary>
    private static double LeakageDb(StoredBeam beam, AntennaArray array, GainControl gain)
    {
        var working = beam.Amplitudes.Where((_, port) => !array.IsOff(port)).ToArray();
        var leakingPorts = beam.Amplitudes.Length - working.Length;
        return Units.AmplitudeToDb(leakingPorts * working.Max() / working.Sum()) - gain.RangeDb;
    }

    /// <summary>Counts in the stored sets where directions take those, and otherwise in the design's taper.</summary>
    private static IEnumerable<TaperCount> CountBelowRangeByTaper(ChannelModel model)
    {
        var design = model.Design;
        if (design.DirectionToleranceDeg is null)
        {
            var count = model.CountBelowRange(design.Amplitudes.AsSpan(), design.FrequencyHz);
            yield return new TaperCount("the taper", count);
            yield break;
        }

        foreach (var beam in design.Beams)
        {
            var count = model.CountBelowRange(beam.Amplitudes.AsSpan(), beam.FrequencyHz);
            yield return new TaperCount(Spelling.Quote(beam.Name), count);
        }
    }

    /// <summary>Holds how many of a taper's amplitudes lie below the gain control's range.</summary>
    private readonly record struct TaperCount(string Name, int Count);
}

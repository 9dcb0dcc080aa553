using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>The errors that say why a beam cannot have the taper, the split or the nulls that were asked for.</summary>
internal static class ShapeErrors
{
    public static readonly CommandError OnStoredSets = new(
        ErrorCodes.CannotShape,
        "This design answers a direction with a stored set, which has its own weights. Remove nulls, "
            + "taper and difference."
    );

    private static readonly CommandError NoGainControl = new(
        ErrorCodes.CannotShape,
        "The profile has no gain control, so the taper is the one that is built into the feed network. Remove taper."
    );

    private static readonly CommandError NothingLeftOfTaper = new(
        ErrorCodes.CannotShape,
        "Every element that this taper drives is switched off. Choose another taper."
    );

    public static readonly CommandError NoHalves = new(
        ErrorCodes.CannotShape,
        "The array does not extend along this axis, so it has no two halves there. Give difference the other axis."
    );

    public static readonly CommandError HalvesMove = new(
        ErrorCodes.CannotShape,
        "The elements face their own ways, so the array has no fixed halves. Remove difference, and send weights."
    );

    public static readonly CommandError MoreNullsThanElements = new(
        ErrorCodes.CannotNull,
        "There are as many nulls as working elements, or more, which leaves none for the beam. Ask for fewer."
    );

    public static readonly CommandError BareUnknownTaper = new(ErrorCodes.UnknownTaper, "");
    public static readonly CommandError BareInMainLobe = new(ErrorCodes.NullInMainLobe, "");
    public static readonly CommandError BareTooWide = new(ErrorCodes.CannotNull, "");

    private const string Remedy =
        "Ask for fewer or narrower nulls, or ones further from the beam and its grating lobes.";

    public static CommandError UnknownTaper(string name, IEnumerable<Taper> known) =>
        new(
            ErrorCodes.UnknownTaper,
            $"There is no taper {Spelling.Quote(name)}. "
                + $"The tapers are: {string.Join(", ", known.Select(taper => taper.Name))}."
        );

    /// <summary>Returns why a taper cannot be set on this hardware, or without any.</summary>
    public static CommandError OfUnsetTaper(SteeringTables? tables) =>
        tables is { Profile.Gain: null } ? NoGainControl : NothingLeftOfTaper;

    public static CommandError InMainLobe(int index, in NullSpot spot, Direction target, ArrayLayout layout)
    {
        var apartDeg = layout.NearestToBoresight(spot.Direction).DegreesTo(layout.NearestToBoresight(target));
        var place = spot.WidthDeg > 0 ? "reaches into" : "lies in";
        var cause = layout.ConeAxis is not null ? "A line's beam is a fan, and it" : "It";
        var distance = Invariant($"{cause} is {apartDeg:0.##} degrees from the beam.");
        if (layout is { ConeAxis: null, IsFlat: true } && spot.Direction.W < 0)
        {
            distance =
                "It is the beam's mirror image behind the array, whose isotropic elements radiate to both sides.";
        }

        return new(
            ErrorCodes.NullInMainLobe,
            Invariant($"nulls[{index}] {place} the main lobe, where a null would split the beam. {distance} ")
                + "Steer further from it, or give it \"optional\": true to go without it meanwhile."
        );
    }

    public static CommandError TooWide(int mostDirections) =>
        new(
            ErrorCodes.CannotNull,
            Invariant($"The nulls cover more of the pattern than can be searched, which is {mostDirections} points ")
                + "about a third of a lobe apart. Give a smaller widthDeg, or fewer nulls."
        );

    /// <summary>Returns why a search has not formed its nulls, or null if it has.</summary>
    public static CommandError? OfSearch(in ShapeReport report) =>
        report.Outcome switch
        {
            ShapeOutcome.TooLossy => new(
                ErrorCodes.CannotNull,
                Invariant($"These nulls would cost the beam more than {NullFormer.MostLossDb} dB. {Remedy}")
            ),
            ShapeOutcome.TooShallow => new(
                ErrorCodes.CannotNull,
                $"The array has too few elements, or too coarse words, to make all of these nulls deep. {Remedy}"
            ),
            ShapeOutcome.NoPatterns => new(
                ErrorCodes.CannotNull,
                $"A null needs the elements' own patterns. {report.PatternFault}"
            ),
            _ => null,
        };
}

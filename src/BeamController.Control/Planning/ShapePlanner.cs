using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// Turns a wanted shape into one in the array's frame, and refuses what can be told to be impossible without a search.
/// It allocates only to word an error.
/// </summary>
internal sealed class ShapePlanner(SteeringTables tables)
{
    private readonly Dictionary<ShortText, Taper> _tapers = tables.Tapers.ToDictionary(taper =>
        ShortText.From(taper.Name)
    );

    /// <returns>Null if the shape may be searched, and only then is it of any use.</returns>
    public CommandError? Plan(
        in WantedShape wanted,
        Direction target,
        double frequencyHz,
        in Situation situation,
        Wording wording,
        out BeamShape shape
    )
    {
        shape = default;
        Taper? taper = null;
        if (!wanted.TaperName.IsEmpty && !_tapers.TryGetValue(wanted.TaperName, out taper))
        {
            return wording == Wording.Full
                ? ShapeErrors.UnknownTaper(wanted.TaperName.ToString(), tables.Tapers)
                : ShapeErrors.BareUnknownTaper;
        }

        var nulls = default(NullList<NullSpot>);
        foreach (ref readonly var aim in wanted.Nulls.Items)
        {
            if (situation.Locate(aim.Kind, aim.Vector, out var direction) is { } lost)
                return lost;
            nulls.Add(new NullSpot(direction, aim.WidthDeg) { IsOptional = aim.IsOptional });
        }

        shape = new BeamShape(taper, wanted.Difference, nulls);
        return Check(ref shape, target, frequencyHz, wanted.MayDropNulls, wording);
    }

    /// <summary>Returns a shape of other tables as these form it, or null if they cannot.</summary>
    public BeamShape? FormAgain(BeamShape shape, Direction target, double frequencyHz)
    {
        if (shape.Taper is { } old)
        {
            if (!_tapers.TryGetValue(ShortText.From(old.Name), out var taper))
                return null;
            shape = shape with { Taper = taper };
        }

        return Check(ref shape, target, frequencyHz, mayDropNulls: true, Wording.CodeOnly) is null ? shape : null;
    }

    /// <summary>Checks a shape, and marks the nulls that lie in the main lobe.</summary>
    private CommandError? Check(
        ref BeamShape shape,
        Direction target,
        double frequencyHz,
        bool mayDropNulls,
        Wording wording
    )
    {
        if (shape.Taper is { CanBeSet: false })
            return ShapeErrors.OfUnsetTaper(tables);
        if (!mayDropNulls && CheckAperture(shape) is { } unfit)
            return unfit;
        return MarkNulls(ref shape, target, frequencyHz, mayDropNulls, wording);
    }

    private CommandError? MarkNulls(
        ref BeamShape shape,
        Direction target,
        double frequencyHz,
        bool mayDropNulls,
        Wording wording
    )
    {
        var explains = wording == Wording.Full;
        var given = shape.Nulls;
        var marked = default(NullList<NullSpot>);
        var directions = 0;
        foreach (ref readonly var spot in given.Items)
        {
            // A line's null covers more points as it nears broadside, and a live beam makes do with those that fit.
            directions += tables.Shaper.CountDirections(spot, frequencyHz);
            if (directions > tables.Shaper.MostDirections && !mayDropNulls)
                return explains ? ShapeErrors.TooWide(tables.Shaper.MostDirections) : ShapeErrors.BareTooWide;

            var isInMainLobe = tables.Shaper.IsInMainLobe(spot, target, frequencyHz, shape.Taper);
            if (isInMainLobe && !mayDropNulls && !spot.IsOptional)
            {
                return explains
                    ? ShapeErrors.InMainLobe(marked.Count, spot, target, tables.Design.Layout)
                    : ShapeErrors.BareInMainLobe;
            }

            marked.Add(spot with { IsInMainLobe = isInMainLobe });
        }

        shape = shape with { Nulls = marked };
        return null;
    }

    private CommandError? CheckAperture(in BeamShape shape)
    {
        if (shape.Difference is not null && tables.Design.Layout.Facing is not null)
            return ShapeErrors.HalvesMove;

        var aperture = tables.Shaper.ApertureOf(shape.Taper);
        if (shape.Difference is { } axis && aperture.SidesAcross(axis) is null)
            return ShapeErrors.NoHalves;
        return shape.Nulls.Count >= aperture.WorkingPorts ? ShapeErrors.MoreNullsThanElements : null;
    }
}

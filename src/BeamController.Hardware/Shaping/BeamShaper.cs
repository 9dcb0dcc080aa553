using System.Collections.Immutable;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Makes the words of every beam that is no plain pencil and no stored set, and answers what can be said of one before
/// it is searched. It allocates only when it is made. One thread uses it at a time.
/// </summary>
internal sealed class BeamShaper
{
    private readonly SteeringTables _tables;
    private readonly PortPaths _paths;
    private readonly NullSampler _sampler;
    private readonly NullFormer _former;
    private readonly TaperedAperture _designAperture;
    private readonly Dictionary<Taper, TaperedAperture> _apertures;
    private readonly Direction[] _directions;

    public BeamShaper(SteeringTables tables)
    {
        var design = tables.Design;
        var channels = new TunedChannels(tables.Model);
        _tables = tables;
        _paths = new PortPaths(design);
        _sampler = new NullSampler(design.Layout);
        _former = new NullFormer(tables, channels, _paths, _sampler);
        _directions = new Direction[MostDirections];
        _designAperture = new TaperedAperture(design, design.Amplitudes);
        _apertures = tables
            .Tapers.Where(taper => taper.CanBeSet && taper.Amplitudes != design.Amplitudes)
            .ToDictionary(taper => taper, taper => new TaperedAperture(design, taper.Amplitudes));
        Given = new GivenBeamWriter(tables, channels);
    }

    public GivenBeamWriter Given { get; }

    /// <summary>Gets how many directions the nulls of one beam may cover, which bounds the search's time.</summary>
    public int MostDirections => _former.MostDirections;

    public ImmutableArray<double> AmplitudesOf(Taper? taper) => taper?.Amplitudes ?? _tables.Design.Amplitudes;

    public TaperedAperture ApertureOf(Taper? taper) =>
        taper is null ? _designAperture : _apertures.GetValueOrDefault(taper, _designAperture);

    /// <summary>
    /// Returns how many directions a null covers. Past <see cref="MostDirections"/>, the count is too low.
    /// </summary>
    public int CountDirections(in NullSpot spot, double frequencyHz) =>
        _sampler.Fill(spot, frequencyHz, NullSampler.NulledGap, _directions);

    /// <summary>Returns whether any part of a null lies in the main lobe of a beam.</summary>
    public bool IsInMainLobe(in NullSpot spot, Direction target, double frequencyHz, Taper? taper)
    {
        var aperture = ApertureOf(taper);
        var scale = frequencyHz / _tables.Design.FrequencyHz;
        var count = Math.Min(_directions.Length, CountDirections(spot, frequencyHz));
        foreach (var direction in _directions.AsSpan(0, count))
        {
            // The array factor of a tilted panel has a mirror image behind it, which the elements do not radiate into.
            var isInView = _paths.SharedPattern(direction) > 0 && !IsBehindElements(direction, taper);
            if (isInView && aperture.IsInMainLobe(scale * (direction.Unit - target.Unit)))
                return true;
        }

        return false;
    }

    /// <summary>Fills in the words of a beam toward a direction, and tells what its nulls reach.</summary>
    public ShapeReport Write(
        Direction target,
        double frequencyHz,
        in BeamShape shape,
        BeamWords words,
        SearchInterrupter interrupter
    )
    {
        var amplitudes = AmplitudesOf(shape.Taper);
        if (!shape.IsSearched)
        {
            _tables.Steer(target, frequencyHz, amplitudes, words);
            return default;
        }

        var sides = shape.Difference is { } axis ? ApertureOf(shape.Taper).SidesAcross(axis) : null;
        return _former.Form(new ShapedBeam(target, frequencyHz, shape, amplitudes), sides, words, interrupter);
    }

    private bool IsBehindElements(Direction direction, Taper? taper) =>
        _tables.Design.Array.TurnsPatterns && !_tables.Design.Faces(direction, AmplitudesOf(taper));
}

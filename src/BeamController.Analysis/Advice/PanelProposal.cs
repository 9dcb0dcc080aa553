using System.Text;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>
/// A panel's shape at the least scale that its beam and its gaps allow, which has the fewest lobes in view.
/// </summary>
internal sealed class PanelProposal : IProposal
{
    // This factor keeps a result inside its limits after it has been through a file.
    private const double Guard = 1 + 1e-6;

    // Words are judged at so many directions within the cone, and at so many on its rim.
    private const int DirectionsInCone = 48;
    private const int DirectionsOnRim = 16;

    private readonly PanelShape _shape;
    private readonly Specification _wanted;
    private readonly double _frequencyHz;
    private readonly double _spacing;
    private readonly Lazy<ArrayDesign> _design;
    private readonly Lazy<double?> _sideLobeLevelDb;

    /// <exception cref="InputException">No array file can hold this shape.</exception>
    public PanelProposal(PanelShape shape, Specification wanted, double frequencyHz)
    {
        _shape = shape;
        _wanted = wanted;
        _frequencyHz = frequencyHz;

        // Stretching an array only squeezes its pattern, so the figures at a spacing of a wavelength give all others.
        var unit = DesignOf(shape.ToFile(spacing: 1, Units.SpeedOfLightMPerS, wanted));
        var halfPowers = Array.ConvertAll(PanelBeam.CutsOf(TaperedPanel.Of(unit).Panel), cut => cut.HalfPower());
        var spacingForBeam = halfPowers.Max() / wanted.WidestSine;
        var spacingForGaps = wanted.MinSpacing / (unit.Layout.MinSpacingM() ?? 0);
        _spacing = Guard * Math.Max(spacingForBeam, spacingForGaps);

        Count = unit.Layout.Count;
        Aperture = _spacing * DesignMetrics.LargestExtentM(unit.Layout);
        RoomToGrow = spacingForBeam / spacingForGaps;
        HasWantedWidth = double.IsFinite(_spacing) && halfPowers.Min() / _spacing >= wanted.NarrowestSine;
        DynamicRange = TaperMetrics.DynamicRange(unit.Amplitudes);
        _design = new(() => DesignOf(ToFile()));
        _sideLobeLevelDb = new(() =>
            AllScans.HighestSideLobeDb(
                Design.SteeredField(Direction.Boresight, frequencyHz),
                Direction.Boresight,
                wanted.Reach
            )
        );
    }

    public string Family => AdviceNames.Of(_shape.Family);

    public string Details => _shape.Details;

    public ArrayDesign Design => _design.Value;

    public int Count { get; }

    /// <summary>Gets the longest side, in wavelengths.</summary>
    public double Aperture { get; }

    public double DynamicRange { get; }

    /// <summary>
    /// Gets how many times as many elements fit across before the least gap, and not the beam, sets the scale.
    /// </summary>
    public double RoomToGrow { get; }

    /// <summary>Gets whether the beam's width is within the tolerance in every plane.</summary>
    public bool HasWantedWidth { get; }

    /// <summary>
    /// Gets the nearest grating lobe's distance from the beam, as a share of what the scan brings into view.
    /// </summary>
    public double GratingLobeClearance => _shape.GratingLobe / _spacing / _wanted.Reach;

    public byte[] ToFile() => _shape.ToFile(_spacing, _frequencyHz, _wanted);

    public double? SideLobeLevelDb() => _sideLobeLevelDb.Value;

    public double WordsSideLobeLevelDb(HardwareProfile profile)
    {
        var tables = new SteeringTables(Design, profile);
        var words = tables.CreateWords();
        var worstDb = double.NegativeInfinity;
        foreach (var direction in ScanDirections())
        {
            if (!tables.Steer(direction, _frequencyHz, words))
                return 0;

            var search = new LobeSearch(SearchDomain.Visible(tables.FieldOf(words, _frequencyHz).Quickened()));
            var main = search.Around(direction.Unit);
            if (search.HighestBeside(main) is { } side)
                worstDb = Math.Max(worstDb, Units.PowerToDb(side.Power / main.Power));
        }

        return Math.Max(worstDb, -ArrayQuantities.DeepestSideLobeDb);
    }

    private static ArrayDesign DesignOf(byte[] file) =>
        ArrayFile.Load(JsonFile.Parse(Encoding.UTF8.GetString(file), "The advised array"), new DesignOptions()).Design;

    private IEnumerable<Direction> ScanDirections()
    {
        if (_wanted.ScanDeg == 0)
            return [Direction.Boresight];

        // A spiral covers the cone evenly, and cannot fall in step with a lattice.
        Direction OnSpiral(int index) =>
            Direction.FromThetaPhiDeg(
                _wanted.ScanDeg * Math.Sqrt((double)index / DirectionsInCone),
                360 * GoldenRatio.Share(index)
            );
        Direction OnRim(int index) => Direction.FromThetaPhiDeg(_wanted.ScanDeg, 360.0 * index / DirectionsOnRim);
        return Enumerable
            .Range(0, DirectionsInCone)
            .Select(OnSpiral)
            .Concat(Enumerable.Range(0, DirectionsOnRim).Select(OnRim));
    }
}

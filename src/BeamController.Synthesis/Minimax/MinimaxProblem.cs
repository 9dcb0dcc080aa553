using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Asks for one beam with the lowest ceiling outside the main lobe, either along a cut or over <see cref="Regions"/>.
/// </summary>
public sealed record MinimaxProblem(AntennaArray Array, double FrequencyHz, double ScanDeg, double MainLobeHalfWidthDeg)
{
    // This keeps rounding from deciding on which side of an edge a grid point falls.
    private const double RoundingGuard = 1e-9;

    /// <summary>Gets the region that holds every direction, for lobes that count wherever they are visible.</summary>
    public static Region Everywhere { get; } = new ConeRegion(Direction.Boresight, HalfAngleDeg: 180);

    /// <summary>Gets the cut along which the problem's angles run. With regions, only the scan angle does.</summary>
    public Cut Cut { get; init; }

    /// <summary>Gets the part of the cut in which side lobes count.</summary>
    public (double From, double To) FieldOfViewDeg { get; init; } = (-90, 90);

    /// <summary>
    /// Gets the spacing of the grid on which the ceiling is held. Over the regions of a flat array the grid is even in
    /// u and v, and this is its spacing at boresight, along the array's longer side.
    /// </summary>
    public double StepDeg { get; init; } = 0.5;

    /// <summary>Gets what fixes the scale of the weights.</summary>
    public MinimaxForm Form { get; init; }

    /// <summary>Gets the least gain toward the scan angle in the gain form, or null for no limit.</summary>
    public double? MinGainDbi { get; init; }

    /// <summary>
    /// Gets a cap on the amplitude for each of an element's ports, or for every port, with null for no cap. The caps
    /// are on the form's own scale, before the weights get unit power.
    /// </summary>
    public IReadOnlyList<double?> MaxPortAmplitudes { get; init; } = [null];

    /// <summary>Gets the ranges of angles that must lie deeper than the other side lobes.</summary>
    public IReadOnlyList<Trough> Troughs { get; init; } = [];

    /// <summary>
    /// Gets the regions in which side lobes count, whose own bounds are not used. If there are any, they take the place
    /// of <see cref="FieldOfViewDeg"/>, and the main lobe is a cone. Only the front of a flat array counts.
    /// </summary>
    public IReadOnlyList<Region> Regions { get; init; } = [];

    /// <summary>Gets the troughs of a problem with <see cref="Regions"/>, in place of <see cref="Troughs"/>.</summary>
    public IReadOnlyList<RegionTrough> RegionTroughs { get; init; } = [];

    internal bool IsOverRegions => Regions.Count > 0;

    internal Direction ScanDirection => Cut.At(ScanDeg);

    /// <summary>Gets the cone that a problem over regions leaves free.</summary>
    internal ConeRegion MainLobe => new(ScanDirection, MainLobeHalfWidthDeg);

    /// <summary>Gets the sides of the box around the elements, in wavelengths.</summary>
    internal Vector3D ExtentWavelengths => 1 / Units.WavelengthM(FrequencyHz) * Array.Layout.ExtentM;

    /// <summary>Returns what is left of each region beside the main lobe.</summary>
    internal Region[] SideLobeRegions() => [.. Regions.Select(region => new SideLobeRegion(region, MainLobe))];

    internal InputException NoSideLobeInRegions() =>
        new(
            Invariant($"At {ScanDeg} degrees the regions hold no direction in view outside the main lobe. ")
                + "Widen the regions, or narrow mainLobeHalfWidthDeg."
        );

    /// <summary>Returns the grid's angles outside the main lobe, as one run for each side that has any.</summary>
    internal double[][] SideLobeRunsDeg()
    {
        var sideLobesDeg = Grid(FieldOfViewDeg.From, FieldOfViewDeg.To).Where(IsOutsideMainLobe);
        var sides = sideLobesDeg.GroupBy(deg => deg > ScanDeg);
        return [.. sides.Select(side => side.ToArray())];
    }

    /// <summary>Returns the angles from the start of a range, one step apart, as far as they fit into it.</summary>
    internal IEnumerable<double> Grid(double fromDeg, double toDeg)
    {
        var steps = (int)((toDeg - fromDeg) / StepDeg + RoundingGuard);
        return Enumerable.Range(0, steps + 1).Select(i => fromDeg + i * StepDeg);
    }

    private bool IsOutsideMainLobe(double deg)
    {
        var fromBeamDeg = Math.Abs(Math.IEEERemainder(deg - ScanDeg, 360));
        return fromBeamDeg > MainLobeHalfWidthDeg + RoundingGuard;
    }
}

using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BeamController.Arrays;

/// <summary>
/// Holds all that a <see cref="FactorGrid"/> needs besides the weights, for one plane array at one frequency. Any
/// number of threads may use it at once.
/// </summary>
internal sealed class GridPlan
{
    /// <summary>Interpolating one value takes about as long as summing this many elements.</summary>
    public const int TermsPerValue = 128;

    /// <summary>A power from a grid may be wrong by this share of the peak's.</summary>
    public const double PowerError = 2e-7;

    private const int SamplesPerLobe = 4;

    // Heights within this many wavelengths of each other differ by no more than the grid's own error.
    private const double SameHeightWavelengths = 1e-8;

    // This keeps a grid, and the rows from which it is made, within 400 MB.
    private const double MostCells = 2.5e7;

    // Trials measure one array at one frequency thousands of times, so the last plan for the visible region is kept.
    private static readonly ConditionalWeakTable<AntennaArray, GridPlan> LastPlans = [];

    private readonly double _frequencyHz;
    private readonly ConcurrentQueue<PlanarTransform> _idleTransforms = [];
    private readonly Lazy<GridQuadrature> _quadrature;

    private GridPlan(AntennaArray array, double frequencyHz, double reach)
    {
        var scale = 1 / Units.WavelengthM(frequencyHz);
        var positions = array.Layout.Positions;
        double MiddleAlong(Vector3D axis) => (positions.Min(axis.Dot) + positions.Max(axis.Dot)) / 2;

        // About its centre, the factor turns as slowly as it can from sample to sample.
        var centreM = new Vector3D(MiddleAlong(Vector3D.UnitX), MiddleAlong(Vector3D.UnitY), positions[0].Z);
        TransformAxis AxisAlong(Vector3D axis) =>
            new(
                [.. positions.Select(position => scale * (position - centreM).Dot(axis))],
                SamplesPerLobe,
                reach,
                Stencil.SpareSamples
            );

        _frequencyHz = frequencyHz;
        CentreWavelengths = scale * centreM;
        U = AxisAlong(Vector3D.UnitX);
        V = AxisAlong(Vector3D.UnitY);
        _quadrature = new(() => new GridQuadrature(this, array, frequencyHz));
    }

    public TransformAxis U { get; }

    public TransformAxis V { get; }

    public Vector3D CentreWavelengths { get; }

    /// <summary>
    /// Gets the weights that turn the samples' powers into the radiated power. They are made at first use.
    /// </summary>
    public GridQuadrature Quadrature => _quadrature.Value;

    private double Cells => (double)U.Samples * V.Samples + (double)U.Length * V.Cells;

    /// <summary>
    /// Returns the plan for the visible region, or null where a grid is no gain or would be too large.
    /// </summary>
    public static GridPlan? OverVisible(AntennaArray array, double frequencyHz)
    {
        if (LastPlans.TryGetValue(array, out var last) && last._frequencyHz == frequencyHz)
            return last;

        var plan = Over(array, frequencyHz, reach: 1);
        if (plan is not null)
            LastPlans.AddOrUpdate(array, plan);
        return plan;
    }

    /// <summary>
    /// Returns the plan for cosines up to a reach, or null where a grid is no gain or would be too large.
    /// </summary>
    public static GridPlan? Over(AntennaArray array, double frequencyHz, double reach)
    {
        var isPlane = array.Layout.ExtentM.Z <= SameHeightWavelengths * Units.WavelengthM(frequencyHz);
        if (!isPlane || array.Layout.Facing is not null || !array.HasLikePatterns || array.Layout.Count < TermsPerValue)
            return null;

        // A row is searched along itself, which costs less than a grid over the whole box around a slanting one.
        var leastSideM = Math.Min(array.Layout.ExtentM.X, array.Layout.ExtentM.Y);
        if (array.Layout.LongAxis is not null && leastSideM > Units.WavelengthM(frequencyHz))
            return null;

        var plan = new GridPlan(array, frequencyHz, reach);
        return plan.Cells * array.Element.PortsPerElement <= MostCells ? plan : null;
    }

    /// <summary>Returns where a vector's x and y lie on the grid.</summary>
    public GridPlace PlaceOf(Vector3D q) => new(U.PlaceOf(q.X), V.PlaceOf(q.Y), V.Samples);

    /// <summary>Returns the factor that refers a phase about the array's centre to the origin.</summary>
    public Complex CentrePhasor(Vector3D q) => Complex.FromPolarCoordinates(1, Math.Tau * CentreWavelengths.Dot(q));

    /// <summary>Transforms one weight per element into the array factor.</summary>
    public FactorGrid Sample(ReadOnlySpan<Complex> weights)
    {
        if (!_idleTransforms.TryDequeue(out var transform))
            transform = new PlanarTransform(U, V);

        var samples = GC.AllocateUninitializedArray<Complex>(transform.Samples);
        transform.Forward(weights, samples);
        _idleTransforms.Enqueue(transform);
        return new FactorGrid(this, samples);
    }
}

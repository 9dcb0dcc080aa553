using MathNet.Numerics;

namespace BeamController.Arrays;

/// <summary>Lays out a part of a pattern on one or two coordinates, on a grid that no lobe can slip through.</summary>
/// <param name="A">The first coordinate.</param>
/// <param name="B">The second coordinate, or <see cref="SearchAxis.Unused"/>.</param>
/// <param name="Point">Returns the vector that two coordinates stand for.</param>
/// <param name="Power">Returns the power at such a vector, or at any that <see cref="Between"/> gives.</param>
/// <param name="Radius">Coordinates further than this from zero lie outside the domain.</param>
internal sealed record SearchDomain(
    SearchAxis A,
    SearchAxis B,
    Func<double, double, Vector3D> Point,
    Func<Vector3D, double> Power,
    double Radius = double.PositiveInfinity
)
{
    public const int SamplesPerLobeOnLine = 12;
    private const int SamplesPerLobeOnSurface = 4;

    // More halvings than this would only follow the error of a grid's interpolation.
    private const int HalvingsOnGrid = 14;

    // An axis of its own rounds its count up, which makes its step a little finer than is needed.
    private const double GridStepSlack = 1.1;

    // On the sphere the axes overlap at the seam and the poles, so that a lobe there is not cut in two.
    private const double OverlapRad = 0.1;

    // A line whose cosine to the z axis is above this points at boresight, and has no broadside near it.
    private const double AlongBoresightCosine = 0.999;

    // Two directions that are opposite to within this sine have no one great circle through them.
    private const double OppositeSine = 1e-9;

    /// <summary>Gets the function that gives the point at a share of the way from one point to another.</summary>
    public Func<Vector3D, Vector3D, double, Vector3D> Between { get; init; } =
        (from, to, share) => from + share * (to - from);

    /// <summary>Gets the coordinates of a row that is not quite straight, or null for any other domain.</summary>
    public Fan? Fan { get; init; }

    /// <summary>Gets how often the step is halved on the way to a lobe's top.</summary>
    public int Halvings { get; init; } = 24;

    /// <summary>Gets the share of the peak's power by which a power may be wrong.</summary>
    public double PowerError { get; init; } = FarField.RoundingError;

    /// <inheritdoc cref="FarField.DipShare"/>
    public double DipShare { get; init; } = 1;

    /// <summary>
    /// Gets a quicker way to the power of the samples within the radius, or null where there is none.
    /// </summary>
    public GridReader? Reader { get; init; }

    /// <summary>Gets whether sampling the grid is worth waking the other cores for.</summary>
    public bool IsLarge { get; init; }

    /// <summary>Gets the number of points on the grid, counting those outside the radius.</summary>
    public long Samples => (long)A.Count * B.Count;

    /// <summary>
    /// Returns every real direction that tells something new: a cut for a line, the front for a flat array, and the
    /// sphere for any other. Both are judged in wavelengths.
    /// </summary>
    public static SearchDomain Visible(FarField field)
    {
        var domain = LayOutVisible(field);
        var isFront = field.Layout.LongAxis is null && field.Array.Element.PortsPerElement == 1;
        double PatternPower(double u, double v) =>
            field.Array.FieldOf(0, Direction.FromUV(u, v), field.FrequencyHz).MagnitudeSquared();
        var reader = GridReader.For(field.Grid, domain, field.Array.IsIsotropic ? null : PatternPower);
        return domain with
        {
            Reader = isFront ? reader : null,
            PowerError = field.PowerError,
            DipShare = field.DipShare,
            IsLarge = field.IsWorthAllCores(domain.Samples),
            Halvings = field.Grid is null ? domain.Halvings : HalvingsOnGrid,
        };
    }

    /// <summary>Returns whether two coordinates lie within the axes and the radius.</summary>
    public bool Holds(double a, double b) => A.Clamp(a) == a && B.Clamp(b) == b && double.Hypot(a, b) <= Radius;

    /// <summary>Returns the point of <see cref="Visible"/> that stands for a direction.</summary>
    public static Vector3D VisiblePoint(FarField field, Direction direction) =>
        field.Layout.LineAxis is null ? direction.Unit : field.Layout.NearestToBoresight(direction).Unit;

    /// <summary>Returns the unit vector square to a line that is nearest to boresight.</summary>
    public static Vector3D Broadside(Vector3D axis)
    {
        var reference = Math.Abs(axis.Z) > AlongBoresightCosine ? Vector3D.UnitX : Vector3D.UnitZ;
        return reference.Across(axis).Normalised();
    }

    private static SearchDomain LayOutVisible(FarField field)
    {
        double Power(Vector3D point) => field.PowerAt(Direction.Along(point));

        var extent = field.ExtentWavelengths;
        if (field.Layout.LineAxis is { } axis)
        {
            var broadside = Broadside(axis);
            return new SearchDomain(
                SearchAxis.Over(-1, 1, extent.Length, SamplesPerLobeOnLine),
                SearchAxis.Unused,
                (sine, _) => sine * axis + Math.Sqrt(1 - sine * sine) * broadside,
                Power
            )
            {
                Between = OnGreatCircle,
            };
        }

        if (field.Layout.LongAxis is { } longAxis)
            return AroundRow(field, longAxis, Power);

        if (field.IsFlat)
        {
            return new SearchDomain(
                SurfaceAxis(field.Grid?.Plan.U, reach: 1, extent.X),
                SurfaceAxis(field.Grid?.Plan.V, reach: 1, extent.Y),
                (u, v) => Direction.FromUV(u, v).Unit,
                Power,
                Radius: 1
            )
            {
                Between = OnGreatCircle,
            };
        }

        return new SearchDomain(
            SearchAxis.Over(-OverlapRad, Math.PI + OverlapRad, extent.Length, SamplesPerLobeOnSurface),
            SearchAxis.Over(-OverlapRad, Math.Tau + OverlapRad, extent.Length, SamplesPerLobeOnSurface),
            (thetaRad, phiRad) => Direction.FromThetaPhiRad(thetaRad, phiRad).Unit,
            Power
        )
        {
            Between = OnGreatCircle,
        };
    }

    /// <summary>
    /// Returns an axis in u or v, which runs on a grid's own samples where it can, as those cost least.
    /// </summary>
    public static SearchAxis SurfaceAxis(TransformAxis? ofGrid, double reach, double extentWavelengths)
    {
        var own = SearchAxis.Over(-reach, reach, extentWavelengths, SamplesPerLobeOnSurface);
        var isGridFineEnough = ofGrid is { Step: > 0 } && ofGrid.Step <= own.Step * GridStepSlack;
        return isGridFineEnough ? SearchAxis.OnSamples(ofGrid!, reach) : own;
    }

    /// <summary>
    /// Returns the directions all around a row that is not quite straight, or in front of a flat one.
    /// </summary>
    private static SearchDomain AroundRow(FarField field, Vector3D axis, Func<Vector3D, double> power)
    {
        var positions = field.Layout.Positions;
        var strayM = positions.Max(position => (position - positions[0]).Across(axis).Length);
        var widthWavelengths = 2 * strayM / Units.WavelengthM(field.FrequencyHz);
        var lengthWavelengths = field.ExtentWavelengths.Length;
        var mostRollRad = field.IsFlat ? Math.PI / 2 : Math.PI + OverlapRad;
        var fan = new Fan(axis, lengthWavelengths);
        return new SearchDomain(
            SearchAxis.Over(-Math.PI / 2, Math.PI / 2, lengthWavelengths, SamplesPerLobeOnSurface),
            SearchAxis.Over(-mostRollRad, mostRollRad, widthWavelengths, SamplesPerLobeOnSurface),
            fan.Point,
            power
        )
        {
            Between = fan.Between,
            Fan = fan,
        };
    }

    /// <summary>
    /// Moves by even angles. A straight chord between the two ends of a line would meet no direction but those two.
    /// </summary>
    private static Vector3D OnGreatCircle(Vector3D from, Vector3D to, double share)
    {
        var across = to.Across(from);
        var tangent = across.Length > OppositeSine ? across.Normalised() : Broadside(from);
        var angleRad = Math.Atan2(across.Length, to.Dot(from));
        return Direction.Along(from).Turn(tangent, share * angleRad).Unit;
    }
}

using System.Collections.Immutable;

namespace BeamController.Arrays;

/// <summary>Holds where an array's elements are, in channel order.</summary>
/// <remarks>Positions are in metres in the array frame, where x and y span the aperture and z is boresight.</remarks>
public sealed class ArrayLayout
{
    /// <summary>The most elements that a layout may have, since a frame numbers its channels with 16 bits.</summary>
    public const int MaxElements = 65_535;

    // Surveyed stations follow the ground: heights within this share of the width still have a front and a back.
    private const double FlatHeightShare = 0.05;

    // Measured positions stray a little from their line. A second row, or the third corner of a triangle, strays by
    // more than this share of the mean gap.
    private const double LineStrayShare = 0.2;

    // Elements this near to their line are within 3.6 degrees of its phase in every direction.
    private const double LineStrayWavelengths = 0.01;

    // With elements this near to their line, a beam varies by about a decibel at most around its cone.
    private const double ConeStrayWavelengths = 0.04;

    // Heights that spread further than this weaken the beam's mirror image by more than 3 dB.
    private const double FlatHeightWavelengths = 0.25;

    // A line counts as lying along an axis if its direction cosine is above this.
    private const double AlongAxisCosine = 0.999;

    // This is how far the furthest element lies from the long axis.
    private readonly double _strayM;

    /// <summary>Creates a layout from its elements.</summary>
    /// <param name="elements">The elements, in channel order.</param>
    /// <param name="grid">The columns and rows, where the elements form a rectangle and come row by row.</param>
    /// <exception cref="InputException">
    /// There are no elements or more than <see cref="MaxElements"/>, their number is not the grid's, or all are off.
    /// </exception>
    public ArrayLayout(IEnumerable<Element> elements, GridSize? grid = null)
    {
        Elements = [.. elements];
        if (Count is 0 or > MaxElements)
            throw new InputException(Invariant($"The layout has {Count} elements. Give between 1 and {MaxElements}."));

        if (grid is { } size && (long)size.Columns * size.Rows != Count)
        {
            throw new InputException(
                Invariant($"A grid of {size.Columns} by {size.Rows} does not hold {Count} elements.")
            );
        }

        if (Elements.All(element => element.IsOff))
            throw new InputException("Every element is flagged as off. Leave at least one on; a true flag means off.");

        Grid = grid;
        Positions = [.. Elements.Select(element => element.PositionM)];
        ExtentM = new(ExtentAlong(Vector3D.UnitX), ExtentAlong(Vector3D.UnitY), ExtentAlong(Vector3D.UnitZ));
        Facing = Facing.Of(Elements);
        IsFlat = Facing is null && ExtentM.Z <= FlatHeightShare * Math.Max(ExtentM.X, ExtentM.Y);
        (LongAxis, _strayM) = FindLongAxis();
        // Elements that face their own ways give a row no cone to share.
        ConeAxis = Facing is null ? LongAxis : null;
        LineAxis = ConeAxis;
    }

    /// <summary>Gets the elements, in channel order.</summary>
    public ImmutableArray<Element> Elements { get; }

    /// <summary>Gets each element's position, in metres.</summary>
    public ImmutableArray<Vector3D> Positions { get; }

    /// <summary>Gets the number of elements, counting those that are off.</summary>
    public int Count => Elements.Length;

    /// <summary>Gets the columns and rows of a rectangular layout, or null for any other.</summary>
    public GridSize? Grid { get; }

    /// <summary>Gets the sides of the box around the elements, in metres.</summary>
    public Vector3D ExtentM { get; }

    /// <summary>
    /// Gets whether the heights are small beside the width and the elements face +z, so that the array has a front and
    /// is steered only there.
    /// </summary>
    public bool IsFlat { get; }

    /// <summary>Gets the unit vector along a linear array, or null where the elements are not on one line.</summary>
    /// <remarks>
    /// Its largest component is positive. A single element counts as a line along x. The layout of a design or of a far
    /// field is a line only if every element is within a hundredth of a wavelength of it. A layout by itself knows no
    /// wavelength, and allows a fifth of the mean gap.
    /// </remarks>
    public Vector3D? LineAxis { get; private set; }

    /// <summary>
    /// Gets the direction that the array faces as a whole: boresight, unless the elements' normals say otherwise. For a
    /// whole ring or cylinder that faces outward it is +x.
    /// </summary>
    public Direction Broadside => Facing?.Broadside ?? Direction.Boresight;

    /// <summary>Gets which way the elements face, or null where all face +z.</summary>
    internal Facing? Facing { get; }

    /// <summary>Gets the axis along which the elements form a single row, whatever the wavelength.</summary>
    internal Vector3D? LongAxis { get; }

    /// <summary>Gets the long axis, where the row is straight enough for its beam to be a whole cone.</summary>
    internal Vector3D? ConeAxis { get; private set; }

    /// <summary>Gets whether the elements form a row along x, or very nearly so.</summary>
    internal bool LiesAlongX => LongAxis is { X: > AlongAxisCosine };

    /// <summary>Gets whether the elements form a row along z, or very nearly so.</summary>
    internal bool LiesAlongZ => LongAxis is { Z: > AlongAxisCosine };

    /// <summary>Creates an evenly spaced line, centred on the origin and numbered toward +x.</summary>
    /// <exception cref="InputException">There are no elements, or more than <see cref="MaxElements"/>.</exception>
    public static ArrayLayout Linear(int count, double spacingM) =>
        OnXAxis(Enumerable.Range(0, count).Select(n => Centred(n, count) * spacingM));

    /// <summary>Creates a line with its elements at the given values of x, in metres and in channel order.</summary>
    /// <inheritdoc cref="Linear" path="/exception"/>
    public static ArrayLayout OnXAxis(IEnumerable<double> positionsM) =>
        new(positionsM.Select(x => new Element(new Vector3D(x, 0, 0))));

    /// <summary>
    /// Creates a rectangle in the x-y plane, centred on the origin. It is numbered row by row, from the corner where
    /// x and y are least.
    /// </summary>
    /// <inheritdoc cref="Linear" path="/exception"/>
    public static ArrayLayout Rectangular(int columns, int rows, double spacingXM, double spacingYM)
    {
        var elements =
            from row in Enumerable.Range(0, rows)
            from column in Enumerable.Range(0, columns)
            select new Element(new Vector3D(Centred(column, columns) * spacingXM, Centred(row, rows) * spacingYM, 0));
        return new ArrayLayout(elements, new GridSize(columns, rows));
    }

    /// <summary>
    /// Creates a ring about the origin in the x-y plane. Element n, counted from 1, stands at phi = 360 n / count
    /// degrees, so the last one is on +x.
    /// </summary>
    /// <inheritdoc cref="Linear" path="/exception"/>
    public static ArrayLayout Circular(int count, double radiusM)
    {
        var bearings = Enumerable.Range(1, count).Select(n => Direction.FromThetaPhiDeg(90, 360.0 * n / count));
        return new ArrayLayout(bearings.Select(bearing => new Element(radiusM * bearing.Unit)));
    }

    /// <summary>Returns the same layout with a normal for each element.</summary>
    /// <param name="normalAt">Gives the way that an element faces, from its position in metres.</param>
    /// <exception cref="InputException">A normal has no length.</exception>
    public ArrayLayout WithNormals(Func<Vector3D, Vector3D> normalAt) =>
        new(Elements.Select(element => element with { Normal = normalAt(element.PositionM).Normalised() }), Grid);

    /// <summary>Returns the least distance between two elements in metres, or null for a single element.</summary>
    public double? MinSpacingM()
    {
        if (Count == 1)
            return null;

        // In order along an axis, an element need only meet those that are nearer along it than the best pair so far.
        var axis = LongestSide();
        var sorted = Positions.OrderBy(axis.Dot).ToArray();
        var least = double.PositiveInfinity;
        for (var i = 0; i < sorted.Length; i++)
        {
            for (var j = i + 1; j < sorted.Length && axis.Dot(sorted[j] - sorted[i]) < least; j++)
                least = Math.Min(least, (sorted[j] - sorted[i]).Length);
        }

        return least;
    }

    /// <summary>Returns the direction nearest to boresight that takes the same steering as the given one.</summary>
    /// <remarks>
    /// A line steers a whole cone about its axis, and the result is that cone's direction in front of the line. For
    /// any other layout it is the given direction.
    /// </remarks>
    public Direction NearestToBoresight(Direction direction)
    {
        if (ConeAxis is not { } axis)
            return direction;

        var sine = Math.Clamp(direction.Unit.Dot(axis), -1, 1);
        return Direction.Along(sine * axis + Math.Sqrt(1 - sine * sine) * SearchDomain.Broadside(axis));
    }

    /// <summary>Returns this layout, with what counts as a line judged in wavelengths at a frequency.</summary>
    internal ArrayLayout JudgedAt(double frequencyHz)
    {
        var strayWavelengths = _strayM / Units.WavelengthM(frequencyHz);
        var lineAxis = strayWavelengths > LineStrayWavelengths || Facing is not null ? null : LongAxis;
        var coneAxis = strayWavelengths > ConeStrayWavelengths || Facing is not null ? null : LongAxis;
        if (lineAxis == LineAxis && coneAxis == ConeAxis)
            return this;

        var judged = (ArrayLayout)MemberwiseClone();
        judged.LineAxis = lineAxis;
        judged.ConeAxis = coneAxis;
        return judged;
    }

    /// <summary>Returns whether the heights are so small in wavelengths that the back mirrors the front.</summary>
    internal bool IsFlatAt(double frequencyHz) =>
        IsFlat && ExtentM.Z <= FlatHeightWavelengths * Units.WavelengthM(frequencyHz);

    private static double Centred(int index, int count) => index - (count - 1) / 2.0;

    private double ExtentAlong(Vector3D axis) => Positions.Max(axis.Dot) - Positions.Min(axis.Dot);

    private Vector3D LongestSide()
    {
        if (ExtentM.X >= Math.Max(ExtentM.Y, ExtentM.Z))
            return Vector3D.UnitX;
        return ExtentM.Y >= ExtentM.Z ? Vector3D.UnitY : Vector3D.UnitZ;
    }

    private Vector3D FurthestFrom(Vector3D point) => Positions.MaxBy(position => (position - point).Length);

    private (Vector3D? Axis, double StrayM) FindLongAxis()
    {
        // On a line, the element furthest from any other is an end.
        var start = FurthestFrom(Positions[0]);
        var span = FurthestFrom(start) - start;
        if (span.Length == 0)
            return (Vector3D.UnitX, 0);

        var axis = span.Normalised();
        var toleranceM = LineStrayShare * span.Length / (Count - 1);
        var strayM = Positions.Max(position => (position - start).Across(axis).Length);
        if (strayM > toleranceM)
            return (null, strayM);

        var largestComponent = new[] { axis.X, axis.Y, axis.Z }.MaxBy(Math.Abs);
        return (Math.Sign(largestComponent) * axis, strayM);
    }
}

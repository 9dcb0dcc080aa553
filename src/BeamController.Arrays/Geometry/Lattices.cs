namespace BeamController.Arrays;

/// <summary>
/// Creates regular layouts other than those of <see cref="ArrayLayout"/> itself. All are centred on the origin.
/// </summary>
public static class Lattices
{
    // An element on the outline stays, though rounding may put it this share of the radius beyond.
    private const double OnOutlineShare = 1e-9;

    /// <summary>
    /// Creates a triangular lattice in the x-y plane, in which every other row is shifted by half a gap toward +x. It
    /// is numbered row by row, from the corner where x and y are least.
    /// </summary>
    /// <param name="spacingXM">The gap within a row.</param>
    /// <param name="spacingYM">The gap between rows, which is sqrt(3)/2 of the other for equal triangles.</param>
    /// <exception cref="InputException">
    /// There are no elements, or more than <see cref="ArrayLayout.MaxElements"/>.
    /// </exception>
    public static ArrayLayout Triangular(int columns, int rows, double spacingXM, double spacingYM) =>
        new(Points(columns, rows, spacingXM, spacingYM, row => rows == 1 ? 0 : row % 2 / 2.0 - 0.25));

    /// <summary>Creates the part of a rectangular lattice that lies within a radius, numbered row by row.</summary>
    /// <inheritdoc cref="Triangular" path="/exception"/>
    public static ArrayLayout RoundRectangular(
        int columns,
        int rows,
        double spacingXM,
        double spacingYM,
        double radiusM
    ) => Within(radiusM, Points(columns, rows, spacingXM, spacingYM, _ => 0));

    /// <summary>Creates the part of a triangular lattice that lies within a radius, numbered row by row.</summary>
    /// <inheritdoc cref="Triangular" path="/exception"/>
    public static ArrayLayout RoundTriangular(int columns, int rows, double spacingXM, double spacingYM, double radiusM)
    {
        // A middle row is centred itself. Without one, the two rows beside the centre share the shift. Either way the
        // panel is symmetric about its centre.
        double ShiftOf(int row) => rows % 2 == 1 ? (row + rows / 2) % 2 / 2.0 : row % 2 / 2.0 - 0.25;

        return Within(radiusM, Points(columns, rows, spacingXM, spacingYM, ShiftOf));
    }

    /// <summary>
    /// Creates rings like that of <see cref="ArrayLayout.Circular"/> one above another, from the lowest up. The
    /// elements face outward.
    /// </summary>
    /// <param name="columns">The number of elements in a ring.</param>
    /// <param name="rows">The number of rings.</param>
    /// <param name="spacingM">The gap between rings, along z.</param>
    /// <inheritdoc cref="Triangular" path="/exception"/>
    public static ArrayLayout Cylindrical(int columns, int rows, double radiusM, double spacingM)
    {
        var ring = ArrayLayout.Circular(columns, radiusM).Positions;
        var elements =
            from row in Enumerable.Range(0, rows)
            from onRing in ring
            select new Element(onRing with { Z = Centred(row, rows) * spacingM }) { Normal = onRing.Normalised() };
        return new ArrayLayout(elements);
    }

    private static double Centred(int index, int count) => index - (count - 1) / 2.0;

    /// <param name="shiftOf">Gives the shift of a row along x, in gaps.</param>
    private static IEnumerable<Element> Points(
        int columns,
        int rows,
        double spacingXM,
        double spacingYM,
        Func<int, double> shiftOf
    ) =>
        from row in Enumerable.Range(0, rows)
        from column in Enumerable.Range(0, columns)
        select new Element(
            new Vector3D((Centred(column, columns) + shiftOf(row)) * spacingXM, Centred(row, rows) * spacingYM, 0)
        );

    private static ArrayLayout Within(double radiusM, IEnumerable<Element> elements) =>
        new(elements.Where(element => element.PositionM.Length <= radiusM * (1 + OnOutlineShare)));
}

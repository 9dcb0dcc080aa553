namespace BeamController.Synthesis;

/// <summary>
/// Describes a run of cones by what the solver does with it, so that a block with structure needs no dense matrix. The
/// block requires that M x plus its constants lie in the cones, each of which is a bound followed by a norm's terms.
/// </summary>
internal interface IConeBlock
{
    /// <summary>Gets the number of rows in each cone.</summary>
    IReadOnlyList<int> ConeSizes { get; }

    /// <summary>Gets each row's constant.</summary>
    IReadOnlyList<double> Constants { get; }

    /// <summary>Sets the rows to M x.</summary>
    void Multiply(ReadOnlySpan<double> x, Span<double> rows);

    /// <summary>Adds the product of M's transpose and the rows to x.</summary>
    void AddTransposedProduct(ReadOnlySpan<double> rows, Span<double> x);

    /// <summary>
    /// Adds M' Q M to the normal matrix. In each cone, Q is the square of the factor times 2 v v' - J, where v is w
    /// with its tail negated, and J is the diagonal matrix (1, -1, ..., -1).
    /// </summary>
    /// <param name="w">The unit vectors of the Nesterov-Todd scaling, with one entry for each row.</param>
    /// <param name="factors">One factor for each cone.</param>
    void AddToNormal(SymmetricMatrix normal, ReadOnlySpan<double> w, ReadOnlySpan<double> factors);

    /// <summary>Writes the size of each cone's largest coefficient, after the columns have been scaled.</summary>
    void MeasureCones(ReadOnlySpan<double> columnScales, Span<double> largest);

    /// <summary>Raises each column's entry to the size of its largest coefficient in the scaled cones.</summary>
    void MeasureColumns(ReadOnlySpan<double> coneScales, Span<double> largest);
}

using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Holds the Cholesky factor of r I + A* Q A, for a complex matrix A, weights Q on its rows, and a ridge r.
/// </summary>
internal sealed class NormalEquations
{
    private readonly SymmetricMatrix _factor;

    /// <param name="rootWeights">The square root of each row's weight, or null for weights of 1.</param>
    public NormalEquations(
        IReadOnlyList<SplitVector> rows,
        double[]? rootWeights,
        double ridge,
        CancellationToken cancellation
    )
    {
        double[][] splitRows = [.. rows.Select(row => row.Parts)];
        _factor = new SymmetricMatrix(splitRows[0].Length);
        _factor.AddOuterProducts(splitRows, rootWeights, cancellation);
        ToRealForm(_factor, ridge);
        _factor.Factor(cancellation: cancellation);
    }

    /// <summary>Multiplies a vector by the matrix's inverse, in place.</summary>
    public void Solve(SplitVector rightSide) => _factor.Solve(rightSide.Parts);

    /// <summary>
    /// Turns the products of the rows' real and imaginary parts into the real form of the Hermitian matrix, which is
    /// [Re, -Im; Im, Re].
    /// </summary>
    private static void ToRealForm(SymmetricMatrix matrix, double ridge)
    {
        var half = matrix.Size / 2;
        for (var i = 0; i < half; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var real = matrix[i, j] + matrix[half + i, half + j] + (i == j ? ridge : 0);
                var imaginary = matrix[half + j, i] - matrix[half + i, j];
                matrix[i, j] = real;
                matrix[half + i, half + j] = real;
                matrix[half + j, i] = -imaginary;
                matrix[half + i, j] = imaginary;
            }
        }
    }
}

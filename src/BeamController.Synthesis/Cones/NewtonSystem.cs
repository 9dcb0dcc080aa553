using System.Numerics.Tensors;
using static BeamController.Synthesis.Rows;

namespace BeamController.Synthesis;

/// <summary>
/// Solves the linear system of one iteration, in which G is scaled by W^-1: A'y + G'z = bx, Ax = by, Gx - z = bz. It
/// goes through the normal equations, which are far smaller than the whole system, and refines the solution to win
/// back the digits that they lose.
/// </summary>
internal sealed class NewtonSystem(StandardForm form, NesterovToddScaling scaling)
{
    // These keep the factorisation going where the constraints leave some direction of x free.
    private const double Regularisation = 1e-13;
    private const double EmptyDiagonalEntry = 1e-10;

    private const int MostRefinements = 4;
    private const double RelativeTolerance = 1e-11;

    // The normal matrix is N = G'G + A'A, and the Schur complement is A N^-1 A'.
    private readonly SymmetricMatrix _normal = new(form.C.Length);
    private readonly SymmetricMatrix _schur = new(form.A.Length);

    // A product with G passes through these on its way to or from the scaling.
    private readonly double[] _rows = new double[form.H.Length];
    private readonly double[] _scaledRows = new double[form.H.Length];

    // These are the rows of A N^-1.
    private double[][] _solvedA = [];

    /// <summary>Forms and factors the normal equations for the present scaling.</summary>
    public void Factor()
    {
        form.G.FormNormal(_normal, scaling);
        _normal.AddOuterProducts(form.A);
        RegulariseAndFactor(_normal);

        _solvedA = [.. form.A.Select(row => row.ToArray())];
        for (var i = 0; i < _solvedA.Length; i++)
        {
            _normal.Solve(_solvedA[i]);
            for (var j = 0; j <= i; j++)
                _schur[i, j] = Dot(_solvedA[i], form.A[j]);
        }

        RegulariseAndFactor(_schur);
    }

    /// <summary>Solves the factored system for one right-hand side.</summary>
    public NewtonStep Solve(double[] bx, double[] by, double[] bz)
    {
        // This start meets the third equation, and every correction keeps it met.
        var step = new NewtonStep(new double[bx.Length], new double[by.Length], Array.ConvertAll(bz, value => -value));
        var tolerance = RelativeTolerance * (Norm(bx) + Norm(by));
        var previousError = double.PositiveInfinity;
        for (var round = 0; round <= MostRefinements; round++)
        {
            double[] errorX = [.. bx];
            AddTransposedProduct(errorX, -1, form.A, step.Y);
            scaling.ApplyInverse(step.ScaledZ, _rows);
            form.G.AddTransposedProduct(errorX, -1, _rows);
            double[] errorY = [.. by];
            AddProduct(errorY, -1, form.A, step.X);

            // Refinement that does not halve the error has reached the level of rounding.
            var error = Norm(errorX) + Norm(errorY);
            if (error <= tolerance || error > previousError / 2)
                break;
            previousError = error;

            Correct(step, errorX, errorY);
        }

        return step;
    }

    private static void RegulariseAndFactor(SymmetricMatrix matrix)
    {
        for (var i = 0; i < matrix.Size; i++)
            matrix[i, i] = matrix[i, i] > 0 ? matrix[i, i] * (1 + Regularisation) : EmptyDiagonalEntry;
        matrix.FactorOnAllCores(Regularisation);
    }

    /// <summary>Adds to a step the correction that removes its errors in the first two equations.</summary>
    /// <param name="dx">The first equation's error, which is overwritten by the correction to x.</param>
    /// <param name="dy">The second equation's error, which is overwritten by the correction to y.</param>
    private void Correct(NewtonStep step, double[] dx, double[] dy)
    {
        // Solve for x as if y did not change.
        AddTransposedProduct(dx, 1, form.A, dy);
        _normal.Solve(dx);

        // Solve for the y that makes up what this x misses of the equalities, and take its effect out of x.
        TensorPrimitives.Negate<double>(dy, dy);
        AddProduct(dy, 1, form.A, dx);
        _schur.Solve(dy);
        AddTransposedProduct(dx, -1, _solvedA, dy);

        AddScaled(step.X, 1, dx);
        AddScaled(step.Y, 1, dy);
        form.G.Multiply(dx, _rows);
        scaling.ApplyInverse(_rows, _scaledRows);
        AddScaled(step.ScaledZ, 1, _scaledRows);
    }
}

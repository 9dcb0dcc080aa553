using static BeamController.Synthesis.Rows;

namespace BeamController.Synthesis;

/// <summary>Measures how far a point is from meeting the equations of the embedding.</summary>
internal sealed class EmbeddingResiduals
{
    public EmbeddingResiduals(StandardForm form, EmbeddingPoint point)
    {
        X = new double[point.X.Length];
        AddTransposedProduct(X, 1, form.A, point.Y);
        form.G.AddTransposedProduct(X, 1, point.Z);
        Y = new double[point.Y.Length];
        AddProduct(Y, 1, form.A, point.X);
        Z = new double[point.S.Length];
        form.G.Multiply(point.X, Z);
        AddScaled(Z, 1, point.S);

        DualRayError = Norm(X);
        PrimalRayError = Norm(Y) + Norm(Z);

        AddScaled(X, point.Tau, form.C);
        AddScaled(Y, -point.Tau, form.B);
        AddScaled(Z, -point.Tau, form.H);

        PrimalObjective = Dot(form.C, point.X);
        DualObjective = -Dot(form.B, point.Y) - Dot(form.H, point.Z);
    }

    /// <summary>Gets the dual residual, A'y + G'z + c tau.</summary>
    public double[] X { get; }

    /// <summary>Gets the residual of the equalities, Ax - b tau.</summary>
    public double[] Y { get; }

    /// <summary>Gets the residual of the cones, Gx + s - h tau.</summary>
    public double[] Z { get; }

    /// <summary>Gets the primal objective times tau.</summary>
    public double PrimalObjective { get; }

    /// <summary>Gets the dual objective times tau.</summary>
    public double DualObjective { get; }

    /// <summary>Gets the size of <see cref="Y"/> and <see cref="Z"/> without their terms in tau.</summary>
    public double PrimalRayError { get; }

    /// <summary>Gets the size of <see cref="X"/> without its term in tau.</summary>
    public double DualRayError { get; }

    /// <summary>Returns whether (y, z) is a ray along which the dual objective rises without end.</summary>
    public bool ProvesInfeasible(double tolerance) => DualObjective > 0 && DualRayError <= tolerance * DualObjective;

    /// <summary>Returns whether (x, s) is a ray along which the primal objective falls without end.</summary>
    public bool ProvesUnbounded(double tolerance) =>
        PrimalObjective < 0 && PrimalRayError <= -tolerance * PrimalObjective;
}

namespace BeamController.Synthesis;

/// <summary>
/// Describes a dense second-order cone program: minimise <c>Objective . x</c> under equalities and bounds on norms.
/// </summary>
public sealed class ConeProgram(double[] objective)
{
    /// <summary>Gets the objective's coefficients, one for each variable.</summary>
    public double[] Objective => objective;

    /// <summary>Gets the functions that must be zero.</summary>
    internal List<Affine> Equalities { get; } = [];

    /// <summary>Gets the cones, each as its bound followed by the terms of its norm.</summary>
    internal List<Affine[]> Cones { get; } = [];

    /// <summary>Gets the further cones that have a structure, and so need no dense rows.</summary>
    internal List<IConeBlock> Blocks { get; } = [];

    /// <summary>Requires that <paramref name="value"/> be zero.</summary>
    public void RequireZero(Affine value)
    {
        Validate(value);
        Equalities.Add(value);
    }

    /// <summary>
    /// Requires that the Euclidean norm of <paramref name="terms"/> be at most <paramref name="bound"/>. With no terms,
    /// this only keeps the bound from being negative.
    /// </summary>
    public void RequireNormAtMost(Affine bound, params Affine[] terms)
    {
        var cone = terms.Prepend(bound).ToArray();
        foreach (var row in cone)
            Validate(row);
        Cones.Add(cone);
    }

    private void Validate(Affine value)
    {
        var isValid =
            value.Coefficients.Length == objective.Length
            && double.IsFinite(value.Constant)
            && value.Coefficients.All(double.IsFinite);
        if (!isValid)
            throw new ArgumentException("A constraint needs one finite coefficient for each variable.", nameof(value));
    }
}

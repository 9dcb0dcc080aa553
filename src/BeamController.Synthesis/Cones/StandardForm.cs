using System.Numerics.Tensors;

namespace BeamController.Synthesis;

/// <summary>
/// Holds a program in the form: minimise c . x, with Ax = b, and with s = h - Gx in the cones. It is scaled so that
/// every column and every cone is of about unit size.
/// </summary>
internal sealed class StandardForm
{
    private const int EquilibrationPasses = 6;

    // Each of the program's variables is this, times its column's scale, times the variable of this form.
    private readonly double _commonScale;

    public StandardForm(ConeProgram program)
    {
        C = [.. program.Objective];
        G = new ConeMatrix([new DenseCones(program.Cones, C.Length), .. program.Blocks], C.Length);
        A = [.. program.Equalities.Select(row => row.Coefficients.ToArray())];
        B = [.. program.Equalities.Select(row => -row.Constant)];

        for (var pass = 0; pass < EquilibrationPasses; pass++)
            Equilibrate();
        NormaliseObjective();
        H = G.ScaledConstants();
        _commonScale = NormaliseConstants();
    }

    public ConeMatrix G { get; }

    public double[] H { get; }

    public double[][] A { get; }

    public double[] B { get; }

    public double[] C { get; }

    /// <summary>Gets the rows of G and h that belong to each cone.</summary>
    public Range[] Cones => G.Cones;

    /// <summary>Returns the point x / tau in the program's own units.</summary>
    public double[] Unscaled(double[] x, double tau) =>
        [.. x.Zip(G.ColumnScales, (value, scale) => value * scale * _commonScale / tau)];

    /// <summary>Returns the factor that brings a size to 1. What has no size is left as it is.</summary>
    private static double FactorToUnit(double size) => size > 0 ? 1 / size : 1;

    /// <summary>Makes one pass of Ruiz's method, which scales first the rows and then the columns.</summary>
    private void Equilibrate()
    {
        G.NormaliseCones();
        for (var i = 0; i < A.Length; i++)
        {
            var factor = FactorToUnit(Rows.LargestMagnitude(A[i]));
            TensorPrimitives.Multiply(A[i], factor, A[i]);
            B[i] *= factor;
        }

        var largestInColumn = G.LargestInColumns();
        foreach (var row in A)
            Rows.RaiseToMagnitudes(largestInColumn, 1, row);

        var columnFactors = Array.ConvertAll(largestInColumn, FactorToUnit);
        foreach (var row in A)
            TensorPrimitives.Multiply(row, columnFactors, row);
        TensorPrimitives.Multiply(G.ColumnScales, columnFactors, G.ColumnScales);
    }

    private void NormaliseObjective()
    {
        TensorPrimitives.Multiply(C, G.ColumnScales, C);
        TensorPrimitives.Multiply(C, FactorToUnit(Rows.LargestMagnitude(C)), C);
    }

    /// <summary>Brings h and b to about unit size, and returns what they have been divided by.</summary>
    private double NormaliseConstants()
    {
        // The constants are scaled together, which only rescales x. Taking their median keeps one loose bound from
        // shrinking all the others.
        var magnitudes = H.Concat(B).Select(Math.Abs).Where(magnitude => magnitude > 0).Order().ToArray();
        var median = magnitudes.Length > 0 ? magnitudes[(magnitudes.Length - 1) / 2] : 1;
        TensorPrimitives.Multiply(H, 1 / median, H);
        TensorPrimitives.Multiply(B, 1 / median, B);

        // A cone whose constants are still large is scaled down by itself.
        for (var k = 0; k < Cones.Length; k++)
        {
            var constants = H.AsSpan(Cones[k]);
            var size = Rows.LargestMagnitude(constants);
            if (size > 1)
            {
                TensorPrimitives.Multiply(constants, 1 / size, constants);
                G.ConeScales[k] /= size;
            }
        }

        return median;
    }
}

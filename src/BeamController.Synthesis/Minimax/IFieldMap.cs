using System.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// Stands for the complex matrix E that turns the driven ports' weights into the field toward a list of directions.
/// Only the field's magnitude is bounded, so each direction may have a phase reference of its own.
/// </summary>
internal interface IFieldMap
{
    /// <summary>Sets the fields to E times the weights.</summary>
    void Forward(ReadOnlySpan<Complex> weights, Complex[] fields);

    /// <summary>Adds E's conjugate transpose times the fields to the weights.</summary>
    void AddAdjoint(Complex[] fields, Span<Complex> weights);

    /// <summary>
    /// Adds the matrix of a quadratic form in the weights' real and imaginary parts, which take turns. The form is the
    /// sum over the directions of a |f|^2 + 2 a (q . f)^2, where the field f and q count as vectors in the plane.
    /// </summary>
    /// <param name="sizes">Each direction's a.</param>
    /// <param name="tilts">Each direction's q.</param>
    void AddQuadraticForm(SymmetricMatrix matrix, double[] sizes, Complex[] tilts);

    /// <summary>Returns about the size of each direction's largest entry, with a scale on each port.</summary>
    double[] LargestByDirection(double[] portScales);

    /// <summary>Returns about the size of each port's largest entry, with a scale on each direction.</summary>
    double[] LargestByPort(ReadOnlySpan<double> directionScales);
}

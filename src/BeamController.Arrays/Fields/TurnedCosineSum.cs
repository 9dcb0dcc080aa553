using System.Numerics;
using System.Runtime.CompilerServices;

namespace BeamController.Arrays;

/// <summary>Sums the field of cosine elements that each face their own way, a vector of elements at a time.</summary>
internal sealed class TurnedCosineSum
{
    private readonly CosineElement _element;
    private readonly (Vector<double>[] X, Vector<double>[] Y, Vector<double>[] Z) _positions;
    private readonly (Vector<double>[] X, Vector<double>[] Y, Vector<double>[] Z) _normals;
    private readonly SplitVector _weights;

    public TurnedCosineSum(
        ArrayLayout layout,
        CosineElement element,
        IReadOnlyList<Complex> weights,
        double frequencyHz
    )
    {
        // About half of a cylinder's elements are switched off, and need not be summed.
        int[] driven = [.. Enumerable.Range(0, weights.Count).Where(port => weights[port] != 0)];
        var frames = layout.Facing!.Frames;
        _element = element;
        _positions = Phasors.ToWavelengthVectors(
            [.. driven.Select(port => layout.Positions[port])],
            Units.WavelengthM(frequencyHz)
        );
        _normals = Phasors.ToWavelengthVectors([.. driven.Select(port => frames[port].Z)], wavelengthM: 1);
        _weights = SplitVector.From([.. driven.Select(port => weights[port])]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex At(Direction direction)
    {
        var q = direction.Unit;
        var weightReal = _weights.Real;
        var weightImaginary = _weights.Imaginary;
        var real = Vector<double>.Zero;
        var imaginary = Vector<double>.Zero;
        for (var i = 0; i < weightReal.Length; i++)
        {
            var pattern = _element.FieldAtCosines(_normals.X[i] * q.X + _normals.Y[i] * q.Y + _normals.Z[i] * q.Z);
            var (sin, cos) = Phasors.SinCosTurns(_positions.X[i] * q.X + _positions.Y[i] * q.Y + _positions.Z[i] * q.Z);
            real += pattern * (weightReal[i] * cos - weightImaginary[i] * sin);
            imaginary += pattern * (weightReal[i] * sin + weightImaginary[i] * cos);
        }

        return new Complex(Vector.Sum(real), Vector.Sum(imaginary));
    }
}

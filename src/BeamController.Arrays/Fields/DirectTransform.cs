using System.Numerics;

namespace BeamController.Arrays;

/// <summary>Gives the array factor of any layout from a stored matrix, at directions spread over the sphere.</summary>
internal sealed class DirectTransform : IPatternTransform
{
    private readonly SplitVector[] _rows;

    /// <param name="samples">How many directions cover the whole sphere. A flat layout keeps the front half.</param>
    public DirectTransform(ArrayLayout layout, double frequencyHz, int samples)
    {
        var ports = new PortFields(new AntennaArray(layout), frequencyHz);
        Direction OnSpiral(int sample) =>
            Direction.FromThetaPhiRad(
                Math.Acos(1 - (2.0 * sample + 1) / samples),
                Math.Tau * GoldenRatio.Share(sample)
            );
        _rows = [.. Enumerable.Range(0, layout.IsFlat ? samples / 2 : samples).Select(OnSpiral).Select(ports.Toward)];
    }

    public int Samples => _rows.Length;

    public bool IsVisible(int sample) => true;

    public void Forward(ReadOnlySpan<Complex> weights, Span<Complex> fields)
    {
        var split = SplitVector.From(weights.ToArray());
        for (var sample = 0; sample < _rows.Length; sample++)
            fields[sample] = _rows[sample].Dot(split);
    }

    public void Adjoint(ReadOnlySpan<Complex> fields, Span<Complex> weights)
    {
        var sum = new SplitVector(weights.Length);
        for (var sample = 0; sample < _rows.Length; sample++)
            sum.Add(fields[sample], _rows[sample], conjugated: true);
        sum.ToArray().CopyTo(weights);
    }
}

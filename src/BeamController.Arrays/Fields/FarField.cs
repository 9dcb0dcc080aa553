using System.Numerics;
using MathNet.Numerics;

namespace BeamController.Arrays;

/// <summary>The far field of one set of weights at one frequency: the sum of w exp(+j k r.u), with time going as exp(+j omega t).</summary>
public sealed class FarField
{
    public FarField(ArrayLayout layout, IReadOnlyList<Complex> weights, double frequencyHz)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Count, layout.Count);
        Layout = layout;
        Weights = [.. weights];
        FrequencyHz = frequencyHz;
        Factor = new ArrayFactor(layout.Positions, weights, Units.WavelengthM(frequencyHz));
    }

    public ArrayLayout Layout { get; }

    public IReadOnlyList<Complex> Weights { get; }

    public double FrequencyHz { get; }

    internal ArrayFactor Factor { get; }

    /// <summary>The sides of the box around the elements, in wavelengths. A lobe is about their reciprocal wide.</summary>
    internal Vector3D ExtentWavelengths => 1 / Units.WavelengthM(FrequencyHz) * Layout.ExtentM;

    public Complex At(Direction direction) => Factor.At(direction.Unit);

    public double PowerAt(Direction direction) => At(direction).MagnitudeSquared();
}

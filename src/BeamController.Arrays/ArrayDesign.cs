using System.Collections.Immutable;
using System.Numerics;

namespace BeamController.Arrays;

/// <summary>What is worked out once: the positions and the amplitudes. Steering only changes phases.</summary>
public sealed record ArrayDesign
{
    /// <param name="amplitudes">One per element. Those of elements that are off become zero.</param>
    public ArrayDesign(double frequencyHz, ArrayLayout layout, IReadOnlyList<double> amplitudes)
    {
        if (amplitudes.Count != layout.Count)
            throw new InputException(Invariant($"There are {amplitudes.Count} amplitudes for {layout.Count} elements. Give one each."));
        FrequencyHz = frequencyHz;
        Layout = layout;
        Amplitudes = [.. amplitudes.Select((amplitude, n) => layout.Elements[n].IsOff ? 0 : amplitude)];
        if (!Amplitudes.Any(amplitude => amplitude > 0))
            throw new InputException("No element that is on has an amplitude above zero, so the array would radiate nothing.");
    }

    public double FrequencyHz { get; }

    public ArrayLayout Layout { get; }

    public ImmutableArray<double> Amplitudes { get; }

    /// <summary>The unquantised weights that point the beam at <paramref name="direction"/>.</summary>
    public Complex[] SteeredWeights(Direction direction, double frequencyHz)
    {
        var wavenumber = Math.Tau / Units.WavelengthM(frequencyHz);
        return [.. Layout.Positions.Select((r, n) => Complex.FromPolarCoordinates(Amplitudes[n], -wavenumber * r.Dot(direction.Unit)))];
    }

    public FarField FieldOf(IReadOnlyList<Complex> weights, double frequencyHz) => new(Layout, weights, frequencyHz);

    public FarField SteeredField(Direction direction, double frequencyHz) => FieldOf(SteeredWeights(direction, frequencyHz), frequencyHz);
}

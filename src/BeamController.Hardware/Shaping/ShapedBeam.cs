using System.Collections.Immutable;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>A beam toward a direction with its shape, as the <see cref="BeamShaper"/> works on it.</summary>
/// <param name="Amplitudes">The shape's taper, or else the design's.</param>
internal readonly record struct ShapedBeam(
    Direction Target,
    double FrequencyHz,
    BeamShape Shape,
    ImmutableArray<double> Amplitudes
);

using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Works out what each port's weight gives toward a direction, at any frequency and without allocating.
/// </summary>
/// <remarks>
/// Elements' patterns are taken at the design's frequency. Another would have their files prepared while a beam waits.
/// </remarks>
internal sealed class PortPaths
{
    private readonly ArrayDesign _design;
    private readonly Vector<double>[] _xM;
    private readonly Vector<double>[] _yM;
    private readonly Vector<double>[] _zM;
    private readonly bool _knowsSharedPattern;

    public PortPaths(ArrayDesign design)
    {
        _design = design;
        (_xM, _yM, _zM) = Phasors.ToWavelengthVectors(design.Array.PortPositions, wavelengthM: 1);
        HasOwnPatterns = design.Array is not { HasLikePatterns: true, Element.PortsPerElement: 1 };

        // Asking for the coverage reads any pattern files, so that no command has to wait for them.
        try
        {
            _knowsSharedPattern = design.Array.Element.CoversSphere && !HasOwnPatterns;
        }
        catch (InputException)
        {
            // A saved design steers without its pattern files. Nulls that need them say so when they are asked for.
        }
    }

    /// <summary>Gets whether the ports' patterns differ, so that they decide where a null falls.</summary>
    public bool HasOwnPatterns { get; }

    /// <summary>
    /// Returns the size of the pattern that all ports share, or 1 where there is none that covers the sphere.
    /// </summary>
    public double SharedPattern(Direction direction) =>
        _knowsSharedPattern ? _design.Array.FieldOf(0, direction, _design.FrequencyHz).Magnitude : 1;

    /// <summary>Fills in each port's part of the field, but for a pattern that all of them share.</summary>
    /// <exception cref="InputException">
    /// The ports' own patterns are not at hand, or do not cover the direction.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Direction direction, double frequencyHz, SplitVector weights, SplitVector parts)
    {
        var turnsPerMetre = frequencyHz / Units.SpeedOfLightMPerS * direction.Unit;
        var real = parts.Real;
        var imaginary = parts.Imaginary;
        for (var i = 0; i < real.Length; i++)
        {
            var turns = _xM[i] * turnsPerMetre.X + _yM[i] * turnsPerMetre.Y + _zM[i] * turnsPerMetre.Z;
            (imaginary[i], real[i]) = Phasors.SinCosTurns(turns);
        }

        parts.MultiplyBy(weights);
        if (!HasOwnPatterns)
            return;

        for (var port = 0; port < parts.Count; port++)
            parts[port] *= _design.Array.FieldOf(port, direction, _design.FrequencyHz);
    }
}

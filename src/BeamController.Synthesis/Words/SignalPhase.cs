using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Defines the phase toward the target that chosen words must keep, so that a coherent link survives a change of words.
/// It is zero at the array's phase centre, wherever the origin is: only there does it stay still while a target crosses
/// a beam whose words do not change.
/// </summary>
internal static class SignalPhase
{
    private const double AllowanceDeg = 2.5;

    // With coarser words or fewer ports, one port's step moves the phase by about as much as the allowance. Fewer ports
    // will do where even the widest step, shared among them, is small.
    private const int LeastStates = 8;
    private const int LeastPorts = 16;
    private const double MostSharedStepDeg = 3;

    // Further than this share of the length from the mean, the phase would drift notably within a cell of angles.
    private const double FurthestCentreShare = 0.075;

    /// <summary>Gets the tangent of the angle by which the phase may be off either way.</summary>
    public static double AllowedTangent { get; } = double.TanPi(AllowanceDeg / 180);

    /// <summary>Returns whether the words are fine enough for the phase to be held.</summary>
    public static bool CanBeHeld(int ports, StateRing ring)
    {
        var sharedStepDeg = double.RadiansToDegrees(ring.WidestStepRad) / ports;
        return ring.Count >= LeastStates && (ports >= LeastPorts || sharedStepDeg <= MostSharedStepDeg);
    }

    /// <summary>
    /// Returns whether so many ports share the errors of even steps that, once a <see cref="Dither"/> has scattered
    /// them, the phase keeps within its allowance by itself.
    /// </summary>
    public static bool HoldsByItself(IReadOnlyList<double> amplitudes, int states)
    {
        const double StandardDeviations = 4.5;
        var errorDeg = 360.0 / states / Math.Sqrt(12);
        var meanErrorDeg = errorDeg * Math.Sqrt(amplitudes.Sum(amplitude => amplitude * amplitude)) / amplitudes.Sum();
        return StandardDeviations * meanErrorDeg <= AllowanceDeg;
    }

    /// <summary>
    /// Returns whether a field toward the target, taken at the phase centre, is within the allowance.
    /// </summary>
    public static bool IsHeld(Complex field) => Math.Abs(field.Imaginary) <= AllowedTangent * field.Real;

    /// <summary>Returns the ports' positions from the phase centre.</summary>
    /// <remarks>
    /// That is their mean, weighted by amplitude, or on a line the port next to it. From halfway between two ports, the
    /// very angles that the states can make exactly would put every port halfway between two states.
    /// </remarks>
    public static Vector3D[] CentredPositions(ArrayDesign design)
    {
        var positions = design.Array.PortPositions;
        // The centre stays where it was when an element fails, or the phase of a live beam would jump.
        var amplitudes = design.IntactAmplitudes ?? design.Amplitudes;
        var total = amplitudes.Sum();
        Vector3D centre = default;
        for (var port = 0; port < positions.Length; port++)
            centre += amplitudes[port] / total * positions[port];

        var nearest = positions.MinBy(position => (position - centre).Length);
        var isNear = (nearest - centre).Length <= FurthestCentreShare * design.Layout.ExtentM.Length;
        if (design.Layout.LineAxis is not null && isNear)
            centre = nearest;
        return [.. positions.Select(position => position - centre)];
    }
}

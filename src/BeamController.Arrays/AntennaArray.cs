using System.Collections.Immutable;
using System.Numerics;

namespace BeamController.Arrays;

/// <summary>
/// Joins a layout to its elements' patterns, which is all that the far field depends on besides the weights.
/// </summary>
/// <remarks>A port is one input that takes a weight. Ports are numbered from 0, element by element.</remarks>
public sealed class AntennaArray
{
    /// <summary>Creates an array from a layout and a model of its elements.</summary>
    /// <param name="element">The elements' patterns, or null for isotropic elements.</param>
    /// <exception cref="InputException">There are more ports than <see cref="ArrayLayout.MaxElements"/>.</exception>
    public AntennaArray(ArrayLayout layout, ElementModel? element = null)
    {
        Layout = layout;
        Element = element ?? ElementModel.Isotropic;

        var portsPerElement = Element.PortsPerElement;
        PortPositions = [.. layout.Positions.SelectMany(position => Enumerable.Repeat(position, portsPerElement))];
        if (PortCount > ArrayLayout.MaxElements)
        {
            throw new InputException(
                Invariant($"The array has {PortCount} ports, and may have at most {ArrayLayout.MaxElements}.")
            );
        }
    }

    /// <summary>Gets where the elements are, and which of them are off.</summary>
    public ArrayLayout Layout { get; }

    /// <summary>Gets the model of what each port radiates.</summary>
    public ElementModel Element { get; }

    /// <summary>Gets each port's position in metres, which is that of its element.</summary>
    public ImmutableArray<Vector3D> PortPositions { get; }

    /// <summary>Gets the number of ports, and so of weights, counting those of elements that are off.</summary>
    public int PortCount => PortPositions.Length;

    /// <summary>Gets whether the elements are isotropic, so that the far field is the array factor alone.</summary>
    public bool IsIsotropic => Element == ElementModel.Isotropic;

    /// <summary>
    /// Gets whether every element has the same patterns, so that the field is pattern times array factor.
    /// </summary>
    internal bool HasLikePatterns => Element.IsSameForEveryElement && !TurnsPatterns;

    /// <summary>
    /// Gets whether a shared pattern is turned to each element's normal. A port's own is in the array frame.
    /// </summary>
    internal bool TurnsPatterns => Layout.Facing is not null && Element.IsSameForEveryElement && !IsIsotropic;

    /// <summary>
    /// Returns a port's field for a unit drive, turned to its element's normal, and without its position's phase.
    /// </summary>
    /// <exception cref="InputException">The element model does not cover this direction or frequency.</exception>
    public Complex FieldOf(int port, Direction direction, double frequencyHz) =>
        TurnsPatterns
            ? Element.TurnedField(port, FrameOf(port), direction, frequencyHz)
            : Element.Field(port, direction, frequencyHz);

    /// <summary>Returns whether a port's element has a normal that points away from a direction.</summary>
    /// <remarks>
    /// A beam toward that direction switches such a port off. Where all elements face +z, none faces away.
    /// </remarks>
    public bool FacesAway(int port, Direction direction) =>
        Layout.Facing?.FacesAway(port / Element.PortsPerElement, direction) ?? false;

    /// <summary>Returns whether a port belongs to an element that is off.</summary>
    public bool IsOff(int port) => Layout.Elements[port / Element.PortsPerElement].IsOff;

    /// <summary>Returns an amplitude for every port: each element's on its first port, and zero on the rest.</summary>
    public double[] OnFirstPorts(IReadOnlyList<double> elementAmplitudes)
    {
        var otherPorts = Enumerable.Repeat(0.0, Element.PortsPerElement - 1);
        return [.. elementAmplitudes.SelectMany(amplitude => otherPorts.Prepend(amplitude))];
    }

    /// <summary>Returns this array, with what counts as a line judged in wavelengths at a frequency.</summary>
    internal AntennaArray JudgedAt(double frequencyHz)
    {
        var layout = Layout.JudgedAt(frequencyHz);
        return layout == Layout ? this : new AntennaArray(layout, Element);
    }

    private ElementFrame FrameOf(int port) => Layout.Facing!.Frames[port / Element.PortsPerElement];
}

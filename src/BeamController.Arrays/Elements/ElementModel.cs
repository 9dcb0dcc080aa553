using System.Numerics;

namespace BeamController.Arrays;

/// <summary>Describes what each port of an array radiates for a unit drive.</summary>
public abstract class ElementModel
{
    /// <summary>Gets the model of an element whose field is 1 in every direction.</summary>
    public static ElementModel Isotropic { get; } = new IsotropicElement();

    /// <summary>Gets the number of ports on each element. An array's ports are numbered element by element.</summary>
    public virtual int PortsPerElement => 1;

    /// <summary>
    /// Gets whether every element has the same patterns, so that the field is element pattern times array factor.
    /// </summary>
    public virtual bool IsSameForEveryElement => true;

    /// <summary>
    /// Gets whether the patterns are known in every direction. No power can be integrated from a cut or a sector.
    /// </summary>
    public virtual bool CoversSphere => true;

    /// <summary>Returns a port's field for a unit drive, without the phase that its position adds.</summary>
    /// <param name="port">The port's number in the whole array, counted from 0.</param>
    /// <returns>A field whose squared magnitude is the port's gain, as a ratio to an isotropic radiator.</returns>
    /// <exception cref="InputException">The model does not cover this direction or frequency.</exception>
    public abstract Complex Field(int port, Direction direction, double frequencyHz);

    /// <summary>Returns what <see cref="Field"/> does, for an element whose axes are not the array's.</summary>
    internal virtual Complex TurnedField(int port, ElementFrame frame, Direction direction, double frequencyHz) =>
        Field(port, frame.ToOwn(direction), frequencyHz);

    /// <summary>Radiates the same field in every direction and at every frequency.</summary>
    private sealed class IsotropicElement : ElementModel
    {
        public override Complex Field(int port, Direction direction, double frequencyHz) => 1;
    }
}

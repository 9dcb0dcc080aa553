using System.Numerics;

namespace BeamController.Arrays;

/// <summary>What each port radiates for a unit drive, without the phase that its position adds. The squared magnitude is its gain.</summary>
public abstract class ElementModel
{
    public static ElementModel Isotropic { get; } = new IsotropicElement();

    /// <summary>Ports are numbered element by element.</summary>
    public virtual int PortsPerElement => 1;

    /// <summary>Every element has the same patterns, so the field is element pattern times array factor.</summary>
    public virtual bool IsSameForEveryElement => true;

    /// <summary>False where only a cut or a sector is known, so that no power can be integrated.</summary>
    public virtual bool CoversSphere => true;

    /// <exception cref="InputException">The model does not cover this direction or frequency.</exception>
    public abstract Complex Field(int port, Direction direction, double frequencyHz);

    private sealed class IsotropicElement : ElementModel
    {
        public override Complex Field(int port, Direction direction, double frequencyHz) => 1;
    }
}

using System.Numerics;

namespace BeamController.Analysis;

/// <summary>Holds a complex number with its standard errors along itself and across itself.</summary>
internal readonly record struct Measured(Complex Value, double AlongError, double AcrossError)
{
    public double Error => double.Hypot(AlongError, AcrossError) / Math.Sqrt(2);

    public double PhaseErrorRad => AcrossError / Value.Magnitude;

    public Measured Times(Complex factor) =>
        new(Value * factor, AlongError * factor.Magnitude, AcrossError * factor.Magnitude);
}

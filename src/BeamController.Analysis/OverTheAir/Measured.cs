using System.Numerics;

namespace BeamController.Analysis;

/// <summary>Holds a complex number with its standard errors along itself and across itself.</summary>
internal readonly record struct Measured(Complex Value, double AlongError, double AcrossError)
{
    /// <summary>A phase that is less certain than this tells nothing, as that of a dead channel is.</summary>
    public const double MostUsefulErrorRad = 0.3;

    public double Error => double.Hypot(AlongError, AcrossError) / Math.Sqrt(2);

    public double PhaseErrorRad => AcrossError / Value.Magnitude;

    public Measured Times(Complex factor) =>
        new(Value * factor, AlongError * factor.Magnitude, AcrossError * factor.Magnitude);
}

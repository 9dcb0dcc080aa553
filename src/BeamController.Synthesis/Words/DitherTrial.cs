using System.Numerics;
using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>Rounds a few beams with given offsets, and measures the lobes that the errors make.</summary>
internal sealed class DitherTrial
{
    private const double WidestTrialSine = 0.8;

    // The beams times the samples are held to this, so that all trials together take a few tenths of a second.
    private const double MostTrialSamples = 4e5;
    private const int FewestTrialBeams = 2;
    private const int MostTrialBeams = 24;

    // A decibel of lost gain counts as this many of side lobe.
    private const double LobeDbPerLossDb = 2;

    private readonly WordChoices _choices;
    private readonly IPatternTransform _transform;
    private readonly double[][] _wantedRad;
    private readonly int[] _visibleSamples;
    private readonly Complex[] _fields;

    public DitherTrial(
        ArrayDesign design,
        WordChoices choices,
        IReadOnlyList<Vector3D> positions,
        IPatternTransform transform
    )
    {
        _choices = choices;
        _transform = transform;
        _fields = new Complex[transform.Samples];
        _visibleSamples = [.. Enumerable.Range(0, transform.Samples).Where(transform.IsVisible)];

        var beams = (int)Math.Clamp(MostTrialSamples / transform.Samples, FewestTrialBeams, MostTrialBeams);
        var wavenumber = Units.WavenumberRadPerM(design.FrequencyHz);
        double[] PhasesOf(int beam)
        {
            var thetaRad = Math.Asin(WidestTrialSine * (beam + 0.5) / beams);
            var direction = Direction.FromThetaPhiRad(thetaRad, Math.Tau * GoldenRatio.Share(beam + 1));
            return [.. positions.Select(position => -wavenumber * position.Dot(direction.Unit))];
        }

        _wantedRad = [.. Enumerable.Range(0, beams).Select(PhasesOf)];
    }

    /// <summary>Returns the mean level of the errors' highest lobe, with a charge for the gain that is lost.</summary>
    public double CostDb(double[] offsetsTurns) => _wantedRad.Average(wanted => CostDb(wanted, offsetsTurns));

    private double CostDb(double[] wantedRad, double[] offsetsTurns)
    {
        var ideal = new Complex[wantedRad.Length];
        var errors = new Complex[wantedRad.Length];
        var peak = Complex.Zero;
        var idealPeak = 0.0;
        for (var port = 0; port < errors.Length; port++)
        {
            var factor = _choices.Factors[port];
            var place = _choices.Ring.Nearest(wantedRad[port] + Math.Tau * offsetsTurns[port] - factor.Phase);
            var phasor = Complex.FromPolarCoordinates(1, wantedRad[port]);
            var amplitude = factor.Magnitude;
            ideal[port] = amplitude * phasor;
            errors[port] = factor * _choices.Ring.Responses[place];
            peak += errors[port] * Complex.Conjugate(phasor);
            idealPeak += amplitude;
        }

        // What the words keep of the ideal beam is no error, however weak it is.
        var keptShare = peak / idealPeak;
        for (var port = 0; port < errors.Length; port++)
            errors[port] -= keptShare * ideal[port];
        _transform.Forward(errors, _fields);

        var highestPower = double.Epsilon;
        foreach (var sample in _visibleSamples)
            highestPower = Math.Max(highestPower, _fields[sample].MagnitudeSquared());
        var lobeDb = Units.PowerToDb(highestPower) - Units.AmplitudeToDb(peak.Magnitude);
        return lobeDb - LobeDbPerLossDb * Units.AmplitudeToDb(keptShare.Magnitude);
    }
}

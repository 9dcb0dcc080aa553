using System.Numerics;
using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// Lowers the highest peaks in the spectra of a <see cref="Dither"/>, which is worth about a decibel.
/// </summary>
/// <remarks>
/// With M states, a rounded phasor is a sum of harmonics: the wanted phase times h = 1 + mM, with the size 1 / h. So
/// every beam's pattern is a sum of the same few spectra, those of the offsets times h, each moved to a place of its
/// own.
/// </remarks>
internal sealed class DitherFlattening
{
    private const int HarmonicsEachWay = 2;

    // The passes times the samples are held to this, which is about a tenth of a second.
    private const double MostSamplesInAll = 2e5;
    private const int MostPasses = 24;

    // The first pass moves the offsets by this share of a step, rms, and each later one by less.
    private const double FirstMoveSteps = 0.06;

    // Where the ideal pattern is this many times above the errors' mean power, it is the beam and not an error.
    private const double BeamOverErrorPower = 8;

    private readonly IReadOnlyList<double> _amplitudes;
    private readonly int _states;
    private readonly IPatternTransform _transform;
    private readonly double _errorPower;
    private readonly Complex[] _fields;
    private readonly bool[] _isBeam;

    public DitherFlattening(IReadOnlyList<double> amplitudes, int states, IPatternTransform transform)
    {
        _amplitudes = amplitudes;
        _states = states;
        _transform = transform;
        _errorPower = Math.Pow(Math.PI / states, 2) / 3 * amplitudes.Sum(amplitude => amplitude * amplitude);
        _fields = new Complex[transform.Samples];
        transform.Forward([.. amplitudes.Select(amplitude => new Complex(amplitude, 0))], _fields);
        _isBeam = Array.ConvertAll(_fields, field => field.MagnitudeSquared() > BeamOverErrorPower * _errorPower);
    }

    /// <summary>Returns better offsets, which span no more than the given ones.</summary>
    public double[] Improve(double[] start)
    {
        double[] turns = [.. start];
        var limit = (start.Max() - start.Min()) / 2;
        var passes = (int)Math.Min(MostPasses, MostSamplesInAll / _transform.Samples);
        for (var pass = 0; pass < passes; pass++)
        {
            var slopes = new double[turns.Length];
            for (var m = -HarmonicsEachWay; m <= HarmonicsEachWay; m++)
                AddSlopes(turns, 1 + m * _states, slopes);

            var rmsSlope = Math.Max(1e-100, Math.Sqrt(slopes.Average(slope => slope * slope)));
            var moveTurns = FirstMoveSteps / _states * (1 - (double)pass / passes);
            for (var port = 0; port < turns.Length; port++)
                turns[port] = Math.Clamp(turns[port] - moveTurns * slopes[port] / rmsSlope, -limit, limit);
        }

        return turns;
    }

    /// <summary>
    /// Returns the slope, over the field, of the sixth power of a sample's size. Half the errors' rms is added to that
    /// size first, for the other spectra that will lie on it.
    /// </summary>
    private static double Urgency(double powerOverErrors)
    {
        var size = Math.Sqrt(powerOverErrors) + 1e-9;
        var square = (size + 0.5) * (size + 0.5);
        return square * square * (size + 0.5) / size;
    }

    private void AddSlopes(double[] turns, int harmonic, double[] slopes)
    {
        Complex Part(double offset, int port) =>
            Complex.FromPolarCoordinates(_amplitudes[port], Math.Tau * harmonic * offset) / harmonic;
        Complex[] parts = [.. turns.Select(Part)];
        _transform.Forward(parts, _fields);
        for (var sample = 0; sample < _fields.Length; sample++)
        {
            var isError = harmonic != 1 || !_isBeam[sample];
            _fields[sample] *= isError ? Urgency(_fields[sample].MagnitudeSquared() / _errorPower) : 0;
        }

        var pulls = new Complex[turns.Length];
        _transform.Adjoint(_fields, pulls);
        for (var port = 0; port < slopes.Length; port++)
        {
            var slope = -harmonic * (Complex.Conjugate(pulls[port]) * parts[port]).Imaginary;
            slopes[port] += _amplitudes[port] > 0 ? slope / _amplitudes[port] : 0;
        }
    }
}

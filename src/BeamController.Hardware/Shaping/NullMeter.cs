using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>Measures what a shaped beam's finished words reach, from the words alone and without allocating.</summary>
internal sealed class NullMeter(NullProblem problem, TunedChannels channels, PortPaths paths, NullSampler sampler)
{
    // A perfect null is reported as this, since JSON has no infinity.
    private const double DeepestDb = -200;

    // A null is measured at about nine times as many directions as it is formed at.
    private const int MeasuredPerRow = 12;

    private readonly Direction[] _directions = new Direction[MeasuredPerRow * problem.MostRows];
    private readonly SplitVector _weights = new(problem.Ports);
    private readonly SplitVector _parts = new(problem.Ports);
    private readonly double[] _sizes = problem.NewNumbers();
    private readonly double[] _errorTurns = problem.NewNumbers();

    /// <param name="sides">Each port's side in a difference beam, or null for a pencil.</param>
    public ShapeReport Measure(in ShapedBeam beam, sbyte[]? sides, BeamWords words, SearchInterrupter interrupter)
    {
        ReadWeights(beam.Amplitudes.AsSpan(), words);
        paths.Fill(beam.Target, beam.FrequencyHz, _weights, _parts);
        var signal = SumInPhase(sides).Magnitude;
        double? differenceDepthDb = sides is null ? null : LevelDb(_parts.Sum().Magnitude, signal);

        var depthsDb = default(NullList<double>);
        // Where the elements have no field at all, as along a ground plane, the array factor is all there is to judge
        // by.
        var pattern = paths.SharedPattern(beam.Target);
        var towardTarget = pattern > 0 ? signal * pattern : signal;
        var nulls = beam.Shape.Nulls;
        foreach (ref readonly var spot in nulls.Items)
            depthsDb.Add(LevelDb(HighestField(spot, beam.FrequencyHz, interrupter), towardTarget));
        return new ShapeReport { DepthsDb = depthsDb, DifferenceDepthDb = differenceDepthDb };
    }

    private static double LevelDb(double field, double signal) =>
        Math.Clamp(Units.AmplitudeToDb(field / Math.Max(signal, double.Epsilon)), DeepestDb, -DeepestDb);

    private void ReadWeights(ReadOnlySpan<double> taper, BeamWords words)
    {
        channels.ErrorTurns.CopyTo(_errorTurns, 0);
        var responses = _parts;
        for (var port = 0; port < problem.Ports; port++)
        {
            _sizes[port] = channels.AmplitudeOf(port, taper, words);
            responses[port] = channels.States.ResponseOf(words.Phase[port]);
        }

        _weights.SetPolar(_sizes, _errorTurns);
        _weights.MultiplyBy(responses);
    }

    private Complex SumInPhase(sbyte[]? sides)
    {
        if (sides is null)
            return _parts.Sum();

        var sum = Complex.Zero;
        for (var port = 0; port < sides.Length; port++)
            sum += (double)sides[port] * _parts[port];
        return sum;
    }

    private double HighestField(in NullSpot spot, double frequencyHz, SearchInterrupter interrupter)
    {
        var count = Math.Min(_directions.Length, sampler.Fill(spot, frequencyHz, NullSampler.MeasuredGap, _directions));
        var highest = 0.0;
        for (var i = 0; i < count && !interrupter.IsRaised; i++)
        {
            paths.Fill(_directions[i], frequencyHz, _weights, _parts);
            highest = Math.Max(highest, _parts.Sum().Magnitude * paths.SharedPattern(_directions[i]));
        }

        return highest;
    }
}

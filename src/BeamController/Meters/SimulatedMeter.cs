using System.Diagnostics;
using System.Numerics;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Hardware;
using MathNet.Numerics.Distributions;

namespace BeamController.Meters;

/// <summary>Reads the power that a simulated board's live words give at a source. Any thread may use it.</summary>
internal sealed class SimulatedMeter(SteeringTables tables, TrueBoard board, int seed)
{
    // A unit weight reads this, and a noise floor lies this far under all ports in phase.
    private const double UnitLevelDb = -50;
    private const double FloorDb = -70;

    private readonly Lock _gate = new();
    private readonly Random _random = new(seed);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly BeamWords _words = tables.CreateWords();

    public double NoiseDb { get; init; }

    public double DriftDbPerMinute { get; init; }

    /// <summary>Takes the words that a front end has latched. Only those of its own channels count.</summary>
    public void Latch(ChannelRange channels, BeamWords words)
    {
        lock (_gate)
            tables.Wiring.Part(channels).CopyOwn(words, _words);
    }

    /// <exception cref="InputException">The elements' patterns do not cover the way to the source.</exception>
    public double ReadDb(AirSource source, double frequencyHz)
    {
        lock (_gate)
        {
            var weights = board.Weights(tables.Model, _words, frequencyHz);
            var field = Units.DbToAmplitude(FloorDb) * tables.Ports / Math.Sqrt(2) * new Complex(Draw(), Draw());
            for (var port = 0; port < weights.Length; port++)
                field += weights[port] * source.PathTo(tables.Design.Array, port, frequencyHz);
            return UnitLevelDb
                + Units.AmplitudeToDb(field.Magnitude)
                + NoiseDb * Draw()
                + DriftDbPerMinute * _clock.Elapsed.TotalMinutes;
        }
    }

    private double Draw() => Normal.Sample(_random, mean: 0, stddev: 1);
}

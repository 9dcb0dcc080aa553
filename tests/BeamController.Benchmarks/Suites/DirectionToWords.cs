using BeamController.Arrays;
using BeamController.Hardware;
using BenchmarkDotNet.Attributes;

namespace BeamController.Benchmarks;

[MemoryDiagnoser]
public class DirectionToWords
{
    private readonly Direction _direction = Direction.FromThetaPhiDeg(31, 47);
    private SteeringTables _tables = null!;
    private BeamWords _words = null!;
    private Vector3D[] _positions = [];
    private byte[] _packed = [];

    [Params(32, 256, 4096)]
    public int Elements { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _tables = new SteeringTables(Fixtures.Scattered(Elements), Fixtures.SixBit);
        (_words, _positions, _packed) = (_tables.CreateWords(), [.. _tables.Design.Layout.Positions], new byte[Elements]);
        Scalar();
        var expected = _words.Phase.ToArray();
        Vector();
        if (!_words.Phase.SequenceEqual(expected))
            throw new InvalidOperationException("The contestants disagree.");
    }

    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        var (gradient, positions) = (-64 / Units.WavelengthM(Fixtures.FrequencyHz) * _direction.Unit, _positions);
        var words = _words.Phase;
        for (var n = 0; n < positions.Length; n++)
            words[n] = (ushort)((long)Math.Round(positions[n].Dot(gradient)) & 63);
    }

    [Benchmark]
    public void Vector() => _tables.Steer(_direction, Fixtures.FrequencyHz, _words);

    [Benchmark]
    public void VectorAndPacking()
    {
        Vector();
        BitPacking.Pack(_words.Phase, 6, _packed);
    }
}

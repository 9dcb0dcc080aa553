using System.Runtime.InteropServices;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Puts the way from a direction to words into the integers that a device steers with: a geometry that is loaded once,
/// a tuning for each frequency, and a beam's gradients.
/// </summary>
/// <remarks>
/// A channel's phase is -k r.u, plus its delay times the frequency, less the rest of its error, plus its dither. The
/// delay is treated as one more coordinate, so that cables and a feed's paths need no new tuning when the frequency
/// changes.
/// </remarks>
internal sealed class SteeringLaw
{
    private const double PartsOfTurn = 1L << IntegerSteering.PhaseBits;

    // A gradient is scaled so that its highest bit is this one.
    private const int TopGradientBit = 30;

    private readonly SteeringTables _tables;
    private readonly ChannelMap _wiring;
    private readonly IReadOnlyList<Vector3D> _positions;
    private readonly int _axes;
    private readonly int[] _fixedChannels;
    private readonly BeamWords _ports;
    private readonly BeamWords _channels;
    private readonly double _metresPerUnit;
    private readonly bool _hasRuns;
    private readonly int _indexBits;

    // This is -1 where a higher word means a greater lag, and the index is the word itself.
    private readonly int _sense = 1;

    private SteeringLaw(SteeringTables tables, ChannelMap wiring, PhasePlan plan)
    {
        _tables = tables;
        _wiring = wiring;
        _positions = tables.Rounding.Positions;
        _axes = plan.Axes;
        _ports = tables.CreateWords();
        _channels = wiring.CreateWords();
        _fixedChannels = [.. Enumerable.Range(0, wiring.Channels).Where(IsFixed)];

        var ports = Enumerable.Range(0, wiring.Channels).Select(wiring.PortOf).OfType<int>().ToArray();
        Terms = Array.Exists(ports, port => Model.DelayS(port) != 0) ? _axes + 1 : _axes;
        var coordinatesM = ports.SelectMany(port => Enumerable.Range(0, Terms).Select(term => CoordinateM(port, term)));
        var extentM = coordinatesM.Select(Math.Abs).Append(Units.SpeedOfLightMPerS / tables.Design.FrequencyHz).Max();
        _metresPerUnit = extentM / int.MaxValue;

        _hasRuns = plan.Table is not null;
        _indexBits = _hasRuns ? BinTable.Bits : int.Log2(Shifter.StateCount);
        if (!_hasRuns && Shifter is BinaryPhaseShifter { Sense: PhaseSense.Lag })
            _sense = -1;
    }

    public int Terms { get; }

    public int GeometryBytes => IntegerSteering.GeometryBytes(Terms, _wiring.Channels);

    public int MostTuningBytes
    {
        get
        {
            // One state's run may be cut in two by the start of the turn.
            var runs = _hasRuns ? Math.Min(BinTable.Bins, Shifter.StateCount + 1) : 0;
            var offsetBytes = HasOffsets ? sizeof(uint) * _wiring.Channels : 0;
            var pairBytes = WordPairs.PairBytes * (runs + _fixedChannels.Length);
            return TuningView.HeaderBytes + offsetBytes + pairBytes + BitPacking.BytesFor(_wiring.Channels, GainBits);
        }
    }

    /// <summary>Gets the length of a steer frame's payload without corrections.</summary>
    public int PayloadBytes => SteerHeader.Bytes + sizeof(int) * Terms;

    public bool TuningDependsOnFrequency => Shifter.DependsOnFrequency || Model.Calibration?.Axis.Band is not null;

    private ChannelModel Model => _tables.Model;

    private PhaseShifter Shifter => _tables.Profile.Phase;

    private int GainBits => _tables.Profile.Gain?.Bits ?? 0;

    private bool HasOffsets => Model.Calibration is not null || _tables.Rounding.Dither is not null;

    /// <summary>Returns the law, or null for hardware or a wire format that no device can steer by itself.</summary>
    public static SteeringLaw? For(SteeringTables tables, WireProtocol protocol)
    {
        var isPencilSteered = protocol is WordsProtocol && tables.Design.DirectionToleranceDeg is null;
        if (!isPencilSteered || tables.PhasePlanFor(tables.Design.FrequencyHz) is not { } plan)
            return null;
        return new SteeringLaw(tables, protocol.Wiring, plan);
    }

    public void WriteGeometry(Span<byte> content)
    {
        content.Clear();
        content[0] = (byte)Terms;
        var coordinates = MemoryMarshal.Cast<byte, int>(content[IntegerSteering.GeometryHeaderBytes..]);
        for (var channel = 0; channel < _wiring.Channels; channel++)
        {
            if (_wiring.PortOf(channel) is not { } port)
                continue;

            for (var term = 0; term < Terms; term++)
                coordinates[channel * Terms + term] = (int)Math.Round(CoordinateM(port, term) / _metresPerUnit);
        }
    }

    /// <summary>Writes the tuning for a frequency, and returns its length.</summary>
    /// <param name="gainWords">Gets the tuning's gain words, in channel order.</param>
    public int WriteTuning(double frequencyHz, Span<byte> content, Span<ushort> gainWords)
    {
        var plan = _tables.PhasePlanFor(frequencyHz)!;
        var wordOfBin = plan.Table is { } table ? table.Words : [];
        var tuning = new TuningView(content, _wiring.Channels);
        tuning.WriteHeader(_indexBits, HasOffsets, WriteRuns(wordOfBin, runs: []), _fixedChannels.Length);
        WriteRuns(wordOfBin, tuning.Runs);
        WriteOffsets(frequencyHz, MemoryMarshal.Cast<byte, uint>(tuning.Offsets));

        plan.GainWords.CopyTo(_ports.Gain);
        _tables.WeightQuantiser.SwitchOffFailedPorts(_ports);
        _wiring.ToChannels(_ports, _channels);
        for (var index = 0; index < _fixedChannels.Length; index++)
            WordPairs.Write(tuning.Fixed, index, _fixedChannels[index], _channels.Phase[_fixedChannels[index]]);

        _channels.Gain.CopyTo(gainWords);
        BitPacking.Pack(gainWords, GainBits, tuning.Gains);
        return tuning.GainsAt + BitPacking.BytesFor(gainWords.Length, GainBits);
    }

    /// <summary>Fills a pencil's gradients, and returns a header with its shift and its common phase.</summary>
    public SteerHeader Describe(in BeamOrigin origin, Span<int> gradients)
    {
        var partsPerUnit = _sense * origin.FrequencyHz / Units.SpeedOfLightMPerS * _metresPerUnit * PartsOfTurn;
        var along = -partsPerUnit * origin.Pencil!.Value.Unit;
        Span<double> exact = [along.X, along.Y, along.Z, 0];
        exact[_axes] = partsPerUnit;

        var steepest = double.Epsilon;
        foreach (var gradient in exact[..Terms])
            steepest = Math.Max(steepest, Math.Abs(gradient));

        var shift = Math.Clamp(TopGradientBit - Math.ILogB(steepest), 0, SteerHeader.MostShift);
        for (var term = 0; term < Terms; term++)
            gradients[term] = (int)Math.Round(Math.ScaleB(exact[term], shift));

        // Half a step makes the device round where it would cut off.
        var step = 1L << (IntegerSteering.PhaseBits - _indexBits);
        return default(SteerHeader) with { Shift = shift, CommonPhase = (uint)(step / 2 + origin.OffsetBins * step) };
    }

    /// <summary>Returns the most by which a device's phase can miss the exact one, in a turn's 2^32 parts.</summary>
    public uint ErrorBound(in SteerHeader wave)
    {
        // Each term has a rounded coordinate and a rounded gradient, and the shift and the offset lose a part each.
        var perTerm = Math.ScaleB(2, TopGradientBit - wave.Shift);
        return (uint)Math.Ceiling(Terms * perTerm + 2);
    }

    /// <summary>
    /// Writes where each run of bins with one word starts, if there is room, and returns their count.
    /// </summary>
    private static int WriteRuns(ReadOnlySpan<ushort> wordOfBin, Span<byte> runs)
    {
        var count = 0;
        for (var bin = 0; bin < wordOfBin.Length; bin++)
        {
            if (bin > 0 && wordOfBin[bin] == wordOfBin[bin - 1])
                continue;

            if (!runs.IsEmpty)
                WordPairs.Write(runs, count, bin, wordOfBin[bin]);
            count++;
        }

        return count;
    }

    private void WriteOffsets(double frequencyHz, Span<uint> offsets)
    {
        var blend = Model.BlendAt(frequencyHz);
        for (var channel = 0; channel < offsets.Length; channel++)
        {
            var turns = _wiring.PortOf(channel) is { } port ? _sense * OffsetTurns(port, blend) : 0;
            offsets[channel] = (uint)(long)Math.Round(turns % 1 * PartsOfTurn);
        }
    }

    private double OffsetTurns(int port, FrequencyBlend blend) =>
        (_tables.Rounding.Dither?.Turns[port] ?? 0) - Model.ResidualTurns(port, blend);

    private bool IsFixed(int channel) =>
        _wiring.PortOf(channel) is not { } port || (Shifter.OffWord is not null && _tables.Design.Array.IsOff(port));

    private double CoordinateM(int port, int term)
    {
        if (term == _axes)
            return Model.DelayS(port) * Units.SpeedOfLightMPerS;

        ReadOnlySpan<double> coordinates = [_positions[port].X, _positions[port].Y, _positions[port].Z];
        return coordinates[term];
    }
}

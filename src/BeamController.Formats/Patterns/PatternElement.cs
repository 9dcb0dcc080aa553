using System.Collections.Concurrent;
using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>
/// Takes the element patterns from one solver file for each port. The files are first read when a field is asked for,
/// so a saved design steers on a computer that does not have them.
/// </summary>
internal sealed class PatternElement : ElementModel
{
    private readonly PatternSettings _settings;
    private readonly ArrayLayout _layout;
    private readonly Action<string> _warn;
    private readonly Lazy<PatternFile[]> _files;

    // The values are lazy so that a frequency is prepared, and warned of, once even if several threads ask for it.
    private readonly ConcurrentDictionary<double, Lazy<PortPattern[]>> _patternsByFrequency = new();

    public PatternElement(PatternSettings settings, ArrayLayout layout, Action<string> warn)
    {
        _settings = settings;
        _layout = layout;
        _warn = warn;
        _files = new Lazy<PatternFile[]>(ReadFiles);
    }

    public override int PortsPerElement => _settings.PortsPerElement;

    public override bool IsSameForEveryElement => _settings.IsShared;

    public override bool CoversSphere => PatternsAt(_settings.FrequencyHz).All(pattern => pattern.Grid.CoversSphere);

    /// <summary>Reads the files now, so that their faults come out at once.</summary>
    public void Load(double frequencyHz) => PatternsAt(frequencyHz);

    public override Complex Field(int port, Direction direction, double frequencyHz)
    {
        var pattern = PatternsAt(frequencyHz)[port % _settings.Paths.Count];
        if (pattern.Grid.At(direction) is not { } field)
            throw NotCovered(pattern, direction);
        if (pattern.Block.IsScalar)
            return field.X;
        return field.Component(_settings.Polarisation, direction.ThetaDeg, direction.PhiDeg);
    }

    /// <summary>Turns the field as a vector, so that the chosen polarisation is that of the array frame.</summary>
    internal override Complex TurnedField(int port, ElementFrame frame, Direction direction, double frequencyHz)
    {
        var pattern = PatternsAt(frequencyHz)[port % _settings.Paths.Count];
        var own = frame.ToOwn(direction);
        if (pattern.Grid.At(own) is not { } field)
            throw NotCovered(pattern, own);
        if (pattern.Block.IsScalar)
            return field.X;
        return frame.ToArray(field).Component(_settings.Polarisation, direction.ThetaDeg, direction.PhiDeg);
    }

    /// <summary>
    /// Returns the first port's power in both polarisations, or null where its file does not cover the direction.
    /// </summary>
    public double? PowerToward(Direction direction) => PatternsAt(_settings.FrequencyHz)[0].Grid.At(direction)?.Power;

    private static InputException NotCovered(PortPattern pattern, Direction direction) =>
        new(
            Invariant($"{pattern.Path} does not cover theta {direction.ThetaDeg:0.##}, phi {direction.PhiDeg:0.##}. ")
                + $"It holds {pattern.Block.Coverage()}. Export more, or narrow the cut or the field of view. "
                + "A cut through theta 0 needs a sample there, and the same angles on both sides."
        );

    private PatternFile[] ReadFiles()
    {
        PatternFile[] files = [.. _settings.Paths.Select(path => PatternFile.Read(path, _settings.Choice))];
        FileNotes.Warn(_settings.Paths, files.Select(file => file.Notes), _warn);
        return files;
    }

    private PortPattern[] PatternsAt(double frequencyHz)
    {
        // The factory is static so that looking up a prepared frequency allocates nothing.
        var patterns = _patternsByFrequency.GetOrAdd(
            frequencyHz,
            static (hertz, element) => new Lazy<PortPattern[]>(() => element.Prepare(hertz)),
            this
        );
        return patterns.Value;
    }

    private PortPattern[] Prepare(double frequencyHz)
    {
        PatternBlock ChooseBlock(PatternFile file, string path) =>
            PatternBlockChoice.Choose(file, path, _settings, frequencyHz);

        var blocks = _files.Value.Zip(_settings.Paths, ChooseBlock).ToArray();
        var scaling = GainScaling.For(blocks, _settings.DrivePowersW, _warn);
        var patterns = blocks.Select((block, port) => PreparePort(port, block, scaling.Factors[port])).ToArray();
        foreach (var doubt in PatternChecks.Doubts(patterns, _settings, scaling.IsRealisedGain))
            _warn($"At {Units.FormatFrequency(frequencyHz)}: {doubt}");
        return patterns;
    }

    private PortPattern PreparePort(int port, PatternBlock block, Complex gainFactor)
    {
        var path = _settings.Paths[port];
        if (block.LacksPhase && _settings.IncludesPosition)
        {
            throw new InputException(
                $"{path} holds no phase, so it cannot hold that of its position. Set \"includesPosition\": false."
            );
        }

        var wavelengthM = Units.WavelengthM(block.FrequencyHz ?? _settings.FrequencyHz);
        var positionWavelengths = 1 / wavelengthM * _layout.Positions[port / PortsPerElement];

        // The position's phase is taken out before interpolating, since it can turn many times between two samples.
        Complex Factor(Direction direction)
        {
            var phase = _settings.IncludesPosition ? -Math.Tau * positionWavelengths.Dot(direction.Unit) : 0;
            return gainFactor * Complex.FromPolarCoordinates(1, phase);
        }

        try
        {
            return new PortPattern(path, block, positionWavelengths, block.ToGrid(Factor));
        }
        catch (InputException complaint)
        {
            throw new InputException($"{path}: {complaint.Message}");
        }
    }
}

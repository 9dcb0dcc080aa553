using System.Collections.Immutable;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Turns a direction into words for phase shifters. A binary shifter's words come straight from the kernel. For any
/// other, the kernel gives one of 4096 bins around the turn, and a table gives each bin's nearest state.
/// </summary>
/// <remarks>
/// The kernel's terms are the ports' coordinates, as far as the array extends along them, and then the correction for
/// the ports' errors and their dither, if they have any.
/// </remarks>
internal sealed class PhasePlan : FrequencyPlan
{
    private readonly Rounding _rounding;
    private readonly PhaseShifter _shifter;
    private readonly BinaryPhaseShifter? _binary;
    private readonly PhaseKernel _kernel;
    private readonly int _axes;

    // Plain rounding for a binary shifter needs none of these.
    private readonly StateBins? _bins;
    private readonly PhaseOffsetSearch? _offsetSearch;
    private readonly PhaseHold? _hold;

    // This is null unless the line's table serves at the plan's frequency and taper.
    private AngleTable? _angleTable;

    // Off the design's frequency, rounded words are turned as far as the table's have turned, so that both agree.
    private int _driftBins;

    public PhasePlan(ChannelModel model, Rounding rounding)
        : base(model)
    {
        _rounding = rounding;
        _shifter = model.Profile.Phase;
        _binary = _shifter as BinaryPhaseShifter;

        var positions = rounding.Positions;
        _axes = CountAxes(positions);
        _kernel = new PhaseKernel(positions.Count, terms: HasCorrections ? _axes + 1 : _axes);
        for (var port = 0; port < positions.Count; port++)
        {
            ReadOnlySpan<double> coordinates = [positions[port].X, positions[port].Y, positions[port].Z];
            for (var axis = 0; axis < _axes; axis++)
                _kernel.SetTerm(axis, port, coordinates[axis]);
        }

        // A common offset is a change of the signal's phase, so it is searched only where that cannot be held.
        if (rounding is { ImprovesOnNearest: true, HoldsPhase: true, PhaseHoldsByItself: false })
            _hold = new PhaseHold(model, rounding.Dither);
        if (rounding is { ImprovesOnNearest: true, HoldsPhase: false, Dither: null })
            _offsetSearch = new PhaseOffsetSearch(_shifter, model.Design.Amplitudes);
        if (_binary is null || _hold is not null || _offsetSearch is not null)
            _bins = new StateBins(_shifter);
    }

    /// <summary>Gets how many of x, y and z the array extends along.</summary>
    public int Axes => _axes;

    /// <summary>Gets the word of each bin, or null where phases are rounded straight to words.</summary>
    public BinTable? Table => _bins?.Table;

    private int CorrectionTerm => _axes;

    private bool HasCorrections => Model.HasErrors || _rounding.Dither is not null;

    public override void Tune(double frequencyHz, ImmutableArray<double> amplitudes)
    {
        var isFirstTuning = FrequencyHz == 0;
        base.Tune(frequencyHz, amplitudes);

        var driftTurns = amplitudes == Model.Design.Amplitudes ? _rounding.Table?.CommonDriftTurns(frequencyHz) : null;
        _angleTable = driftTurns is null ? null : _rounding.Table;
        _driftBins = _hold is null ? 0 : (int)Math.Round((driftTurns ?? 0) * BinTable.Bins);
        if (HasCorrections)
        {
            var blend = Model.BlendAt(frequencyHz);
            for (var port = 0; port < Model.Ports; port++)
            {
                var ditherTurns = _rounding.Dither?.Turns[port] ?? 0;
                _kernel.SetTerm(CorrectionTerm, port, ditherTurns - Model.ErrorTurns(port, frequencyHz, blend));
            }
        }

        _hold?.TunePorts(amplitudes.AsSpan(), GainWords, frequencyHz);
        if (_bins is not null && (isFirstTuning || _shifter.DependsOnFrequency))
        {
            _bins.Tune(frequencyHz);
            _hold?.TuneStates(_bins.Table, frequencyHz);
        }
    }

    public override bool Quantise(Direction direction, double frequencyHz, BeamWords words)
    {
        if (_angleTable?.TryLookUp(direction, frequencyHz, words.Phase) == true)
            return true;

        var offsetBins = 0;
        if (_bins is not null)
        {
            Round(direction, frequencyHz, BinTable.Bins, BinTable.Bits, words);
            offsetBins = _offsetSearch?.BestOffset(words.Phase, _bins.ErrorTurns) ?? 0;
            if (_driftBins != 0)
                AddDrift(words.Phase);
            _hold?.Apply(words.Phase);
        }

        // Without an offset or a hold a binary shifter is rounded directly, which is exact where the bins are not.
        if (_binary is not null && offsetBins == 0 && _hold is null)
            Round(direction, frequencyHz, _binary.WordsPerTurn, int.Log2(_binary.StateCount), words);
        else
            _bins!.Table.LookUp(words, offsetBins);

        words.Origin = new BeamOrigin
        {
            Pencil = direction,
            FrequencyHz = frequencyHz,
            OffsetBins = offsetBins + _driftBins,
        };
        return true;
    }

    public override void FillWantedTurns(
        Direction direction,
        double frequencyHz,
        double marginTurns,
        Span<double> turns
    )
    {
        var blend = Model.BlendAt(frequencyHz);
        var turnsPerMetre = -frequencyHz / Units.SpeedOfLightMPerS * direction.Unit;
        var driftTurns = (double)_driftBins / BinTable.Bins;
        for (var port = 0; port < turns.Length; port++)
        {
            var errorTurns = Model.ErrorTurns(port, frequencyHz, blend);
            turns[port] = turnsPerMetre.Dot(_rounding.Positions[port]) - errorTurns + driftTurns;
        }
    }

    private static int CountAxes(IReadOnlyList<Vector3D> positions)
    {
        if (positions.Any(position => position.Z != 0))
            return 3;
        return positions.Any(position => position.Y != 0) ? 2 : 1;
    }

    private void AddDrift(Span<ushort> bins)
    {
        foreach (ref var bin in bins)
            bin = (ushort)((bin + _driftBins) & BinTable.BinMask);
    }

    /// <summary>Rounds each port's phase, -k r.u less its error, to whole steps.</summary>
    private void Round(Direction direction, double frequencyHz, double stepsPerTurn, int bits, BeamWords words)
    {
        var stepsPerMetre = -stepsPerTurn / Units.SpeedOfLightMPerS * frequencyHz * direction.Unit;
        Span<double> factors = [stepsPerMetre.X, stepsPerMetre.Y, stepsPerMetre.Z, 0];
        factors[CorrectionTerm] = stepsPerTurn;
        _kernel.Round(factors, bits, words.PaddedPhase);
    }
}

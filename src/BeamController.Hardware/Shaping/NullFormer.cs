using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Hardware;

/// <summary>
/// Forms nulls and difference beams in the hardware's own words, with its calibration and without its failed elements.
/// The work is bounded and allocates nothing, and the same beam always gets the same words.
/// </summary>
internal sealed class NullFormer
{
    /// <summary>The nulls are refused if they take more than this from the field toward the target.</summary>
    public const double MostLossDb = 3;

    /// <summary>The nulls are refused if the words leave any of them above this.</summary>
    public const double ShallowestWordsDb = -20;

    // They are also refused if even smooth settings leave one above this.
    private const double ShallowestSmoothDb = -35;

    // Smooth settings need not do better than this share of what one step of a mean port changes.
    private const double EnoughShareOfStep = 0.15;

    // Across a wide null, they need not do better than this.
    private const double EnoughWhenWideDb = -55;

    // Phases alone cannot begin to null both sides of a symmetric beam. Offsets of this size break the symmetry.
    private const double NudgeTurns = 0.01;

    // Delay lines need room under the least delay for a null. It turns the signal's phase, so it is kept small.
    private const double DelayMarginTurns = 1.0 / 12;

    private readonly SteeringTables _tables;
    private readonly TunedChannels _channels;
    private readonly PortPaths _paths;
    private readonly NullSampler _sampler;
    private readonly NullProblem _problem;
    private readonly SmoothNuller _smooth;
    private readonly NullWalk _walk;
    private readonly NullMeter _meter;
    private readonly double[] _offsetsTurns;
    private readonly double[] _phasesTurns;
    private readonly double[] _signalSizes;
    private readonly SplitVector _weights;
    private readonly Direction[] _directions;

    public NullFormer(SteeringTables tables, TunedChannels channels, PortPaths paths, NullSampler sampler)
    {
        _tables = tables;
        _channels = channels;
        _paths = paths;
        _sampler = sampler;
        _problem = new NullProblem(tables.Ports);
        _smooth = new SmoothNuller(_problem);
        _meter = new NullMeter(_problem, channels, paths, sampler);
        var holdsPhase = SignalPhase.CanBeHeld(tables.Ports, tables.Model.RingAt(tables.Design.FrequencyHz));
        _walk = new NullWalk(_problem, channels.States, channels.Gains, holdsPhase);
        _phasesTurns = _problem.NewNumbers();
        _signalSizes = _problem.NewNumbers();
        _weights = new SplitVector(tables.Ports);
        _directions = new Direction[_problem.MostRows];

        double Nudge(int port) => NudgeTurns * (GoldenRatio.Share((double)port * port) - 0.5);
        _offsetsTurns = tables.Rounding.Dither?.Turns ?? [.. Enumerable.Range(0, tables.Ports).Select(Nudge)];
    }

    /// <summary>Gets how many directions the nulls of one beam may cover.</summary>
    public int MostDirections => _problem.MostRows - 1;

    /// <summary>
    /// Fills in the words, which lack the nulls where those cannot be formed, and tells what they reach.
    /// </summary>
    /// <param name="sides">Each port's side in a difference beam, or null for a pencil.</param>
    public ShapeReport Form(in ShapedBeam beam, sbyte[]? sides, BeamWords words, SearchInterrupter interrupter)
    {
        _channels.Tune(beam.FrequencyHz);
        try
        {
            var report = Search(beam, beam.Shape.Nulls, sides, words, interrupter);
            if (report.Outcome is ShapeOutcome.TooShallow or ShapeOutcome.TooLossy)
            {
                report = Search(beam, nulls: default, sides, words, interrupter) with
                {
                    Outcome = report.Outcome,
                    LossDb = report.LossDb,
                };
            }

            return interrupter.IsRaised ? new ShapeReport { Outcome = ShapeOutcome.Interrupted } : report;
        }
        catch (InputException uncovered)
        {
            // Without rows, the search gives the beam of the array factor, which needs no patterns.
            Begin(beam, sides, words);
            Finish(beam.Target, words, interrupter);
            return new ShapeReport { Outcome = ShapeOutcome.NoPatterns, PatternFault = uncovered.Message };
        }
    }

    private ShapeReport Search(
        in ShapedBeam beam,
        in NullList<NullSpot> nulls,
        sbyte[]? sides,
        BeamWords words,
        SearchInterrupter interrupter
    )
    {
        Begin(beam, sides, words);
        var startSignal = _problem.Signal.Sum().Magnitude;
        foreach (ref readonly var spot in nulls.Items)
            AddRows(spot, beam.FrequencyHz);
        var hasNulls = _problem.RowCount > 0;
        if (sides is not null)
            AddRow(beam.Target, beam.FrequencyHz);
        if (_problem.RowCount == 0)
        {
            _tables.Steer(beam.Target, beam.FrequencyHz, beam.Amplitudes, words);
            return _meter.Measure(beam, sides, words, interrupter);
        }

        var shallowestField = Units.DbToAmplitude(ShallowestSmoothDb) * _problem.IdealSignal;
        var stepField = _channels.States.StepRad * _problem.IdealSignal / _problem.Ports;
        var enoughField = Math.Min(EnoughShareOfStep * stepField, shallowestField / 2);
        var isWide = _problem.RowCount > nulls.Count + 1;
        if (isWide)
            enoughField = Math.Max(enoughField, Units.DbToAmplitude(EnoughWhenWideDb) * _problem.IdealSignal);
        var highestField = _smooth.Solve(enoughField, isWide, _channels.Gains?.LowestAmplitude ?? 0, interrupter);
        var lossDb = Units.AmplitudeToDb(startSignal / _problem.Signal.Sum().Magnitude);
        if (hasNulls && lossDb > MostLossDb)
            return new ShapeReport { Outcome = ShapeOutcome.TooLossy, LossDb = lossDb };
        if (hasNulls && highestField > shallowestField)
            return new ShapeReport { Outcome = ShapeOutcome.TooShallow };

        Finish(beam.Target, words, interrupter);
        var report = _meter.Measure(beam, sides, words, interrupter);
        var outcome = AreDeepEnough(nulls, report.DepthsDb) ? ShapeOutcome.Formed : ShapeOutcome.TooShallow;
        return report with { Outcome = outcome, LossDb = Units.AmplitudeToDb(_problem.IdealSignal / _walk.Signal) };
    }

    private static bool AreDeepEnough(in NullList<NullSpot> nulls, in NullList<double> depthsDb)
    {
        for (var index = 0; index < nulls.Count; index++)
        {
            if (!nulls.Items[index].IsInMainLobe && depthsDb.Items[index] > ShallowestWordsDb)
                return false;
        }

        return true;
    }

    /// <summary>Sets the problem up for the beam without nulls, and gives the words that beam's gains.</summary>
    private void Begin(in ShapedBeam beam, sbyte[]? sides, BeamWords words)
    {
        var plan = _tables.PlanFor(beam.FrequencyHz, beam.Amplitudes);
        var marginTurns = beam.Shape.Nulls.Count > 0 ? DelayMarginTurns : 0;
        plan.FillWantedTurns(beam.Target, beam.FrequencyHz, marginTurns, _problem.Turns.AsSpan(0, _problem.Ports));
        plan.GainWords.CopyTo(words.Gain);
        _tables.WeightQuantiser.SwitchOffPortsFacingAway(beam.Target, words);
        _problem.RowCount = 0;
        _problem.IdealSignal = 0;

        var quadratureTurns = 0.25;
        for (var port = 0; port < _problem.Ports; port++)
        {
            var side = sides?[port] ?? 1;
            if (side == 0)
            {
                quadratureTurns = -quadratureTurns;
                TakeOutOfBothHalves(port, quadratureTurns, words);
            }

            var amplitude = AmplitudeOf(port, beam, words);
            var facesAway = _tables.Design.Array.FacesAway(port, beam.Target);
            var isGainFree = side != 0 && !facesAway && amplitude > 0 && beam.Amplitudes[port] > 0;
            _problem.Turns[port] += _offsetsTurns[port] - (side < 0 ? 0.5 : 0);
            _problem.Amplitudes[port] = amplitude;
            _problem.Gains[port] = isGainFree ? _channels.Gains?.AmplitudeOf(words.Gain[port]) ?? 0 : 0;
            _signalSizes[port] = side == 0 || facesAway ? 0 : amplitude;
            _problem.IdealSignal += _signalSizes[port];
            _phasesTurns[port] = _offsetsTurns[port];
        }

        _problem.Signal.SetPolar(_signalSizes, _phasesTurns);
        for (var port = 0; port < _problem.Ports; port++)
            _phasesTurns[port] = _problem.Turns[port] + _channels.ErrorTurns[port];
        _weights.SetPolar(_problem.Amplitudes, _phasesTurns);
    }

    /// <summary>
    /// Turns a port on the dividing line down, and sets it in quadrature so that the next cancels it.
    /// </summary>
    private void TakeOutOfBothHalves(int port, double quadratureTurns, BeamWords words)
    {
        _problem.Turns[port] += quadratureTurns;
        if (_tables.Profile.Gain is { } gain)
            words.Gain[port] = gain.NearestWord(0);
    }

    private double AmplitudeOf(int port, in ShapedBeam beam, BeamWords words)
    {
        var getsOffWord =
            _tables.Profile.Phase.OffWord is not null && _tables.Design.Array.FacesAway(port, beam.Target);
        return getsOffWord
            ? 0
            : _channels.States.MeanAmplitude * _channels.AmplitudeOf(port, beam.Amplitudes.AsSpan(), words);
    }

    private void AddRows(in NullSpot spot, double frequencyHz)
    {
        if (spot.IsInMainLobe)
            return;

        var count = _sampler.Fill(spot, frequencyHz, NullSampler.NulledGap, _directions);
        foreach (var direction in _directions.AsSpan(0, Math.Min(count, _directions.Length)))
        {
            // The last row is kept for a difference beam. Behind a ground plane there is nothing to null.
            if (_problem.RowCount < MostDirections && _paths.SharedPattern(direction) > 0)
                AddRow(direction, frequencyHz);
        }
    }

    private void AddRow(Direction direction, double frequencyHz)
    {
        _problem.RowCount++;
        _paths.Fill(direction, frequencyHz, _weights, _problem.Rows[^1]);
    }

    private void Finish(Direction target, BeamWords words, SearchInterrupter interrupter)
    {
        _walk.Choose(words, interrupter);
        words.Origin = default;
        _tables.WeightQuantiser.SwitchOffFailedPorts(words);
        _tables.WeightQuantiser.SwitchOffPortsFacingAway(target, words);
    }
}

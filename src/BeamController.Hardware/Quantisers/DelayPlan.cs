using System.Collections.Immutable;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Turns a direction into words for delay lines. The element nearest the target is delayed most, and the least delayed
/// one gets the shortest state.
/// </summary>
internal sealed class DelayPlan : FrequencyPlan
{
    private const double PsPerMetre = Picoseconds.PerSecond / Units.SpeedOfLightMPerS;

    // The optimised quantiser tries common delays a twentieth of a step apart, short of half a step either way.
    private const int OffsetsPerStep = 20;
    private const int FurthestOffset = OffsetsPerStep / 2 - 1;

    // A rival has to beat the best so far by this factor, so that noise does not decide.
    private const double WorthwhileShare = 0.999;

    private readonly DelayLines _lines;
    private readonly bool _searchesOffset;
    private readonly List<int> _drivenPorts;

    // These are the driven ports that face the last direction. Only they have to fit within the lines' range.
    private readonly List<int> _livePorts;

    // The states are sorted by rising delay.
    private readonly double[] _stateDelaysPs;
    private readonly ushort[] _stateWords;

    private readonly double[] _portErrorsPs;
    private readonly double[] _neededPs;
    private readonly double[] _residualTurns;

    public DelayPlan(ChannelModel model, DelayLines lines, Quantiser quantiser)
        : base(model)
    {
        _lines = lines;
        _searchesOffset = quantiser == Quantiser.Optimised;
        _drivenPorts = new List<int>(model.Ports);
        _livePorts = new List<int>(model.Ports);
        _stateDelaysPs = new double[lines.StateCount];
        _stateWords = new ushort[lines.StateCount];
        _portErrorsPs = new double[model.Ports];
        _neededPs = new double[model.Ports];
        _residualTurns = new double[model.Ports];
    }

    public override void Tune(double frequencyHz, ImmutableArray<double> amplitudes)
    {
        base.Tune(frequencyHz, amplitudes);
        _drivenPorts.Clear();
        for (var port = 0; port < amplitudes.Length; port++)
        {
            if (amplitudes[port] > 0)
                _drivenPorts.Add(port);
        }
        for (var state = 0; state < _stateWords.Length; state++)
        {
            _stateDelaysPs[state] = _lines.DelayPs(state, frequencyHz);
            _stateWords[state] = (ushort)state;
        }

        Array.Sort(_stateDelaysPs, _stateWords);

        var blend = Model.BlendAt(frequencyHz);
        var commonTurns = CommonTurns(blend);
        for (var port = 0; port < _portErrorsPs.Length; port++)
            _portErrorsPs[port] = Picoseconds.PerSecond * Model.ErrorDelayS(port, frequencyHz, blend, commonTurns);
    }

    public override bool Quantise(Direction direction, double frequencyHz, BeamWords words)
    {
        var (leastPs, mostPs) = FindNeededDelays(direction);
        var longestPs = _stateDelaysPs[^1];
        var stepPs = longestPs / (_stateDelaysPs.Length - 1);
        var offsetPs = _searchesOffset ? BestOffsetPs(leastPs, stepPs) : -leastPs;

        words.Phase.Clear();
        foreach (var port in _livePorts)
            words.Phase[port] = _stateWords[NearestState(port, offsetPs)];
        return mostPs - leastPs <= longestPs + stepPs / 2;
    }

    public override void FillWantedTurns(
        Direction direction,
        double frequencyHz,
        double marginTurns,
        Span<double> turns
    )
    {
        var (leastPs, mostPs) = FindNeededDelays(direction);
        var sparePs = Math.Max(0, _stateDelaysPs[^1] - (mostPs - leastPs));
        var marginPs = Math.Min(sparePs / 2, marginTurns * Picoseconds.PerSecond / frequencyHz);
        turns.Clear();
        foreach (var port in _livePorts)
            turns[port] = -frequencyHz * Picoseconds.InSeconds * (_neededPs[port] - leastPs + marginPs);
    }

    private (double LeastPs, double MostPs) FindNeededDelays(Direction direction)
    {
        var positions = Model.Design.Array.PortPositions;
        var leastPs = double.MaxValue;
        var mostPs = double.MinValue;
        _livePorts.Clear();
        foreach (var port in _drivenPorts)
        {
            if (Model.Design.Array.FacesAway(port, direction))
                continue;

            _livePorts.Add(port);
            _neededPs[port] = PsPerMetre * positions[port].Dot(direction.Unit) - _portErrorsPs[port];
            leastPs = Math.Min(leastPs, _neededPs[port]);
            mostPs = Math.Max(mostPs, _neededPs[port]);
        }

        return (leastPs, mostPs);
    }

    /// <summary>
    /// Returns the middle of the shortest arc that holds the live ports' calibrated phases, or zero if that arc does
    /// not cross 180 degrees. Taken from zero, +179 and -179 degrees would be almost a whole period of delay apart.
    /// </summary>
    private double CommonTurns(FrequencyBlend blend)
    {
        var residualTurns = _residualTurns.AsSpan(0, _drivenPorts.Count);
        for (var i = 0; i < residualTurns.Length; i++)
            residualTurns[i] = Math.IEEERemainder(Model.ResidualTurns(_drivenPorts[i], blend), 1);
        residualTurns.Sort();

        // The arc lies opposite the widest gap between the phases.
        var commonTurns = 0.0;
        var widestGap = residualTurns[0] + 1 - residualTurns[^1];
        for (var i = 1; i < residualTurns.Length; i++)
        {
            var gap = residualTurns[i] - residualTurns[i - 1];
            if (gap * WorthwhileShare > widestGap)
            {
                widestGap = gap;
                commonTurns = residualTurns[i] - gap / 2 + 0.5;
            }
        }

        return commonTurns;
    }

    private int NearestState(int port, double offsetPs) =>
        Sorted.NearestIndex(_stateDelaysPs, _neededPs[port] + offsetPs);

    /// <summary>Returns the common delay that leaves the least error. Plain rounding is the first one tried.</summary>
    private double BestOffsetPs(double leastPs, double stepPs)
    {
        var bestOffsetPs = -leastPs;
        var bestVariance = ErrorVariance(bestOffsetPs);
        for (var i = -FurthestOffset; i <= FurthestOffset && bestVariance > 0; i++)
        {
            var offsetPs = i * stepPs / OffsetsPerStep - leastPs;
            var variance = ErrorVariance(offsetPs);
            if (variance < bestVariance * WorthwhileShare)
            {
                bestOffsetPs = offsetPs;
                bestVariance = variance;
            }
        }

        return bestOffsetPs;
    }

    /// <summary>Returns the variance of the ports' rounding errors, weighted by power.</summary>
    private double ErrorVariance(double offsetPs)
    {
        var totalPower = 0.0;
        var errorSum = 0.0;
        var squareSum = 0.0;
        foreach (var port in _livePorts)
        {
            var amplitude = Amplitudes[port];
            var power = amplitude * amplitude;
            var errorPs = _stateDelaysPs[NearestState(port, offsetPs)] - _neededPs[port] - offsetPs;
            totalPower += power;
            errorSum += power * errorPs;
            squareSum += power * errorPs * errorPs;
        }

        return squareSum / totalPower - Math.Pow(errorSum / totalPower, 2);
    }
}

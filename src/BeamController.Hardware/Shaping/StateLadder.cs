using System.Numerics;

namespace BeamController.Hardware;

/// <summary>
/// Holds a phase shifter's states in order of phase at one frequency, and is tuned to another without allocating. A
/// state's index in that order is called its place.
/// </summary>
/// <param name="wraps">
/// Whether phases a whole turn apart are the same. They are not for delay lines that are to keep their bandwidth.
/// </param>
internal sealed class StateLadder(PhaseShifter shifter, bool wraps)
{
    // A phase that lies further than this beyond the end of delay lines is made a whole turn away.
    private const double MostOvershootTurns = 0.2;

    private readonly double[] _turns = new double[shifter.StateCount];
    private readonly int[] _states = new int[shifter.StateCount];

    private readonly Complex[] _responseOfState = new Complex[shifter.StateCount];
    private double _tunedHz;

    /// <summary>Gets the mean of the states' amplitudes.</summary>
    public double MeanAmplitude { get; private set; }

    /// <summary>Gets the mean step between two states.</summary>
    public double StepRad => Math.Tau * (wraps ? 1.0 / _turns.Length : (_turns[^1] - _turns[0]) / (_turns.Length - 1));

    public ushort WordAt(int place) => shifter.WordOf(_states[place]);

    public Complex ResponseAt(int place) => _responseOfState[_states[place]];

    /// <summary>Returns what a word does to the signal, which is zero for the off word.</summary>
    public Complex ResponseOf(ushort word)
    {
        var state = shifter.StateOf(word);
        return state == PhaseShifter.NoState ? Complex.Zero : _responseOfState[state];
    }

    public void Tune(double frequencyHz)
    {
        if (frequencyHz == _tunedHz || (_tunedHz != 0 && !shifter.DependsOnFrequency))
            return;

        _tunedHz = frequencyHz;
        MeanAmplitude = 0;
        for (var state = 0; state < _states.Length; state++)
        {
            var turns = shifter.PhaseTurns(state, frequencyHz);
            _turns[state] = wraps ? turns - Math.Floor(turns) : turns;
            _states[state] = state;
            _responseOfState[state] = shifter.Response(shifter.WordOf(state), frequencyHz);
            MeanAmplitude += _responseOfState[state].Magnitude / _states.Length;
        }

        Array.Sort(_turns, _states);
    }

    /// <summary>
    /// Returns the places on either side of a phase. Beyond the end of delay lines, both are the last.
    /// </summary>
    public (int Below, int Above) Around(double turns)
    {
        var last = _turns.Length - 1;
        var found = _turns.AsSpan().BinarySearch(InRange(turns));
        var above = found < 0 ? ~found : found;
        if (above > 0 && above <= last)
            return (above - 1, above);
        if (wraps)
            return (last, 0);
        return above == 0 ? (0, 0) : (last, last);
    }

    /// <summary>Returns the place that is nearest to a phase.</summary>
    public int Nearest(double turns)
    {
        var (below, above) = Around(turns);
        var errorBelow = Math.Abs(Math.IEEERemainder(_turns[below] - turns, 1));
        var errorAbove = Math.Abs(Math.IEEERemainder(_turns[above] - turns, 1));
        return errorBelow < errorAbove ? below : above;
    }

    private double InRange(double turns)
    {
        if (wraps)
            return turns - Math.Floor(turns);
        if (turns > _turns[^1] + MostOvershootTurns)
            return turns - Math.Ceiling(turns - _turns[^1] - MostOvershootTurns);
        if (turns < _turns[0] - MostOvershootTurns)
            return turns + Math.Ceiling(_turns[0] - MostOvershootTurns - turns);
        return turns;
    }
}

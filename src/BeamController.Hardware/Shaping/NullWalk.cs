using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;
using BeamController.Synthesis;
using MathNet.Numerics;

namespace BeamController.Hardware;

/// <summary>
/// Chooses the words for a <see cref="NullProblem"/> that has been solved with smooth settings. Each setting gets one
/// of the two words on either side of it, which bounds what the nulls can cost.
/// </summary>
/// <remarks>
/// The ports are rounded in turn, each making up for the errors of those before it. Then a walk swaps one word at a
/// time, always the best that has not just been swapped, even uphill. The best words that it meets are kept.
/// </remarks>
/// <param name="holdsPhase">Whether the words are fine enough to keep the <see cref="SignalPhase"/>.</param>
internal sealed class NullWalk(NullProblem problem, StateLadder states, GainLadder? gains, bool holdsPhase)
{
    // The moves times the work of one are held to this, which is about a fifth of a millisecond.
    private const double MostTermsInAll = 1.5e6;
    private const int FewestMoves = 8;
    private const int MostMoves = 170;
    private const int TermsBesideSums = 3;
    private const int LongestRest = 8;

    // At this level under the signal, any real board's errors are far higher, so the walk ends.
    private const double DeepEnoughDb = -100;

    // These weigh a lost share of the signal against the fields at the nulls, when rounding and when walking.
    private const double RoundingLossWeight = 2;
    private const double WalkingLossWeight = 0.04;

    // The signal's phase weighs as much as one step's field at a null when it is off by this share of its allowance.
    private const double RoundingPhaseShare = 0.03;
    private const double WalkingPhaseShare = 0.5;

    private const double LeastStiffness = 1e-30;

    private readonly WordPair _phase = new(problem.Ports);
    private readonly WordPair _gain = new(problem.Ports);
    private readonly Complex[] _fields = new Complex[problem.MostRows];
    private readonly SplitVector _wanted = new(problem.Ports);
    private readonly double[] _wantedSizes = problem.NewNumbers();
    private readonly int[] _sinceBest = new int[MostMoves];

    // Swaps of phase words are numbered as their ports are, and swaps of gain words follow them.
    private readonly SwapTable _swaps = new(
        gains is null ? problem.Ports : 2 * problem.Ports,
        2 * problem.MostRows + 1
    );
    private readonly float[] _sums = new float[2 * problem.MostRows + 1];
    private Complex _signal;
    private double _phaseScale;
    private double _lossWeight;

    /// <summary>Gets the size of the signal with the words that were chosen last.</summary>
    public double Signal => _signal.Magnitude;

    /// <summary>Fills in the words. The gain words must hold those that the problem started from.</summary>
    public void Choose(BeamWords words, SearchInterrupter interrupter)
    {
        _signal = problem.Signal.Sum();
        for (var row = 0; row < problem.RowCount; row++)
            _fields[row] = problem.Rows[row].Sum();

        PairPhases();
        for (var port = 0; port < problem.Ports; port++)
            PairGain(port, gains is null ? default : words.Gain[port]);
        if (gains is not null)
            RoundInTurn(_gain, settled: null);
        RoundInTurn(_phase, settled: _gain);
        Walk(interrupter);

        _phase.Words.CopyTo(words.Phase);
        if (gains is not null)
            _gain.Words.CopyTo(words.Gain);
    }

    /// <summary>
    /// Returns the factor by which the signal's imaginary part counts beside the fields at the nulls.
    /// </summary>
    private double PhaseScale(double shareOfAllowance) =>
        Math.Min(1, states.StepRad / (problem.Ports * shareOfAllowance * SignalPhase.AllowedTangent));

    private void PairGain(int port, ushort startWord)
    {
        var wanted = problem.Gains[port];
        if (wanted == 0)
        {
            _gain.Set(port, startWord, 1, startWord, 1);
            return;
        }

        var (below, above) = gains!.Around(wanted);
        _gain.Set(port, below, gains.AmplitudeOf(below) / wanted, above, gains.AmplitudeOf(above) / wanted);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PairPhases()
    {
        _wantedSizes.AsSpan().Fill(1 / states.MeanAmplitude);
        _wanted.SetPolar(_wantedSizes, problem.Turns);
        for (var port = 0; port < problem.Ports; port++)
        {
            var (below, above) = states.Around(problem.Turns[port]);
            var overWanted = Complex.Conjugate(_wanted[port]);
            var belowRatio = states.ResponseAt(below) * overWanted;
            _phase.Set(
                port,
                states.WordAt(below),
                belowRatio,
                states.WordAt(above),
                states.ResponseAt(above) * overWanted
            );
        }
    }

    /// <summary>
    /// Gives each port the word that leaves the fields so far the lower, unless it is much the further.
    /// </summary>
    /// <param name="settled">The ports' other setting, if that has been rounded already.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RoundInTurn(WordPair pair, WordPair? settled)
    {
        var rows = problem.Rows;
        var phaseWeight = Math.Pow(PhaseScale(RoundingPhaseShare), 2);
        for (var port = 0; port < problem.Ports; port++)
        {
            var signal = problem.Signal[port];
            var slope = new Complex(0, -phaseWeight * _signal.Imaginary) * signal;
            var stiffness = phaseWeight * signal.MagnitudeSquared();
            for (var row = 0; row < rows.Length; row++)
            {
                var part = rows[row][port];
                slope += Complex.Conjugate(_fields[row]) * part;
                stiffness += part.MagnitudeSquared();
            }

            // A port that adds nothing has no stiffness, and still takes its nearer word.
            stiffness = (1 + RoundingLossWeight) * stiffness + LeastStiffness;
            var settledRatio = settled?.Ratios[port] ?? Complex.One;
            var error = settledRatio * (pair.Ratios[port] - 1);
            var otherError = settledRatio * (pair.OtherRatios[port] - 1);
            var cost = 2 * (slope * error).Real + stiffness * error.MagnitudeSquared();
            var otherCost = 2 * (slope * otherError).Real + stiffness * otherError.MagnitudeSquared();
            if (otherCost < cost)
                pair.Swap(port);
            AddToFields(port, otherCost < cost ? otherError : error);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(SearchInterrupter interrupter)
    {
        var swaps = gains is null ? problem.Ports : 2 * problem.Ports;
        var sums = _sums.AsSpan(0, 2 * problem.RowCount + 1);
        _phaseScale = PhaseScale(WalkingPhaseShare);
        _lossWeight = WalkingLossWeight * problem.RowCount * problem.IdealSignal / problem.Ports;
        _swaps.Begin(swaps, sums.Length);
        for (var swap = 0; swap < swaps; swap++)
            Tabulate(swap);

        var moves = (int)Math.Clamp(MostTermsInAll / swaps / (sums.Length + TermsBesideSums), FewestMoves, MostMoves);
        var enoughPower = Math.Pow(Units.DbToAmplitude(DeepEnoughDb) * problem.IdealSignal, 2);
        var longestRest = Math.Min(LongestRest, 1 + problem.Ports / 4);
        var best = Standing();
        var movesSinceBest = 0;
        for (var move = 1; move <= moves && best > enoughPower && !interrupter.IsRaised; move++)
        {
            for (var row = 0; row < problem.RowCount; row++)
                PutField(sums, row, _fields[row]);
            sums[^1] = (float)(_phaseScale * _signal.Imaginary);
            if (_swaps.Cheapest(sums, move) is not { } swap)
                break;

            Make(swap);
            _swaps.Rest(swap, move + 1 + (int)(longestRest * GoldenRatio.Share(move)));
            TabulatePort(PortOf(swap));
            _sinceBest[movesSinceBest] = swap;
            movesSinceBest++;
            var standing = Standing();
            if (standing < best)
            {
                best = standing;
                movesSinceBest = 0;
            }
        }

        // A swap that is made twice is undone.
        foreach (var swap in _sinceBest.AsSpan(0, movesSinceBest))
            Make(swap);
    }

    /// <summary>
    /// Returns the power at the shallowest null, with a heavy charge for a signal whose phase is off.
    /// </summary>
    private double Standing()
    {
        var highest = 0.0;
        foreach (var field in _fields.AsSpan(0, problem.RowCount))
            highest = double.MaxNative(highest, field.MagnitudeSquared());

        var excess = Math.Abs(_signal.Imaginary) - SignalPhase.AllowedTangent * _signal.Real;
        return holdsPhase && excess > 0 ? highest + problem.IdealSignal * (problem.IdealSignal + excess) : highest;
    }

    private static void PutField(Span<float> sums, int row, Complex field)
    {
        sums[2 * row] = (float)field.Real;
        sums[2 * row + 1] = (float)field.Imaginary;
    }

    private int PortOf(int swap) => swap < problem.Ports ? swap : swap - problem.Ports;

    private WordPair PairOf(int swap) => swap < problem.Ports ? _phase : _gain;

    /// <summary>Returns what a swap adds to its port's weight, as a share of the wanted weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex ChangeOf(int swap)
    {
        var port = PortOf(swap);
        var pair = PairOf(swap);
        var other = pair == _phase ? _gain : _phase;
        return other.Ratios[port] * (pair.OtherRatios[port] - pair.Ratios[port]);
    }

    private void TabulatePort(int port)
    {
        Tabulate(port);
        if (gains is not null)
            Tabulate(problem.Ports + port);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tabulate(int swap)
    {
        var rows = problem.Rows;
        var port = PortOf(swap);
        var change = ChangeOf(swap);
        var ofSignal = change * problem.Signal[port];
        var additions = _sums.AsSpan(0, 2 * rows.Length + 1);
        for (var row = 0; row < rows.Length; row++)
            PutField(additions, row, change * rows[row][port]);
        additions[^1] = (float)(_phaseScale * ofSignal.Imaginary);

        // A gain is as free to go down as up, or every one would end on its higher word.
        _swaps.Set(swap, additions, charge: swap == port ? (float)(-2 * _lossWeight * ofSignal.Real) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Make(int swap)
    {
        AddToFields(PortOf(swap), ChangeOf(swap));
        PairOf(swap).Swap(PortOf(swap));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToFields(int port, Complex change)
    {
        var rows = problem.Rows;
        _signal += change * problem.Signal[port];
        for (var row = 0; row < rows.Length; row++)
            _fields[row] += change * rows[row][port];
    }
}

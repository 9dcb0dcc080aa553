using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;
using BeamController.Synthesis;
using MathNet.Numerics;

namespace BeamController.Hardware;

/// <summary>
/// Moves the ports' phases, and their gains where those can move, until the field is zero in every nulled direction. It
/// takes Gauss-Newton steps, each the change that costs the signal least, and pays no heed to the hardware's steps.
/// </summary>
internal sealed class SmoothNuller(NullProblem problem)
{
    // The steps times the work of one are held to this, which is some tens of milliseconds.
    private const double MostTermsInAll = 5e7;
    private const int FewestSteps = 6;
    private const int MostSteps = 24;

    // A step is shortened so that no phase moves further than this, where the slopes no longer hold.
    private const double LongestStepRad = 0.6;

    // A gain control only turns down, which costs level at once. So gains are made this much less mobile than phases.
    private const double GainMobility = 0.25;

    // The rows of a wide null nearly repeat each other, and zeroing all of them would ruin the side lobes for a depth
    // that no board has. So this share of the signal is added to the diagonal at first, and less with each step.
    private const double FirstDampingWhenWide = 0.05;
    private const double DampingRatio = 4;
    private const double LeastDamping = 2e-5;

    // Each row has an equation for its real and one for its imaginary part, and the last is for the signal's phase.
    private readonly SymmetricMatrix _normal = new(2 * problem.MostRows + 2);
    private readonly double[] _multipliers = new double[2 * problem.MostRows + 2];
    private readonly double[] _phaseMobility = problem.NewNumbers();
    private readonly double[] _gainMobility = problem.NewNumbers();
    private readonly double[] _stepTurns = problem.NewNumbers();
    private readonly double[] _stepSizes = problem.NewNumbers();
    private readonly SplitVector _scratch = new(problem.Ports);

    /// <summary>Takes steps until no row's field is above a level, or the budget is spent.</summary>
    /// <param name="lowestGain">The amplitude of the gain control's lowest setting.</param>
    /// <returns>The highest field that is left.</returns>
    public double Solve(double enoughField, bool isWide, double lowestGain, SearchInterrupter interrupter)
    {
        for (var port = 0; port < problem.Ports; port++)
        {
            var amplitude = problem.Amplitudes[port];
            _phaseMobility[port] = amplitude > 0 ? 1 / amplitude : 0;
            _gainMobility[port] = problem.Gains[port] > 0 ? GainMobility * _phaseMobility[port] : 0;
        }

        var termsPerStep = (double)problem.Ports * (problem.RowCount + 2) * (problem.RowCount + 2);
        var steps = (int)Math.Clamp(MostTermsInAll / termsPerStep, FewestSteps, MostSteps);
        var damping = isWide ? FirstDampingWhenWide : LeastDamping;
        var highest = ReadFields();
        for (var step = 0; step < steps && highest > enoughField; step++)
        {
            if (!TryFillNormalMatrix(damping, interrupter))
                break;

            damping = Math.Max(LeastDamping, damping / DampingRatio);

            _normal.Factor();
            _normal.Solve(_multipliers.AsSpan(0, _normal.Size));
            TakeStep(lowestGain);
            highest = ReadFields();
        }

        return highest;
    }

    /// <summary>
    /// Puts the changes that the fields need into the right-hand side, and returns the highest field.
    /// </summary>
    private double ReadFields()
    {
        var highestPower = 0.0;
        for (var row = 0; row < problem.RowCount; row++)
        {
            var field = problem.Rows[row].Sum();
            _multipliers[2 * row] = -field.Real;
            _multipliers[2 * row + 1] = -field.Imaginary;
            highestPower = Math.Max(highestPower, field.MagnitudeSquared());
        }

        _multipliers[2 * problem.RowCount] = -problem.Signal.Sum().Imaginary;
        return Math.Sqrt(highestPower);
    }

    private bool TryFillNormalMatrix(double damping, SearchInterrupter interrupter)
    {
        var rows = problem.Rows;
        var last = 2 * rows.Length;
        _normal.Size = last + 1;
        for (var row = 0; row < rows.Length; row++)
        {
            if (interrupter.IsRaised)
                return false;

            for (var other = 0; other <= row; other++)
            {
                var block = Couple(rows[row], rows[other]);
                _normal[2 * row, 2 * other] = block.RealReal;
                _normal[2 * row, 2 * other + 1] = block.RealImaginary;
                _normal[2 * row + 1, 2 * other] = block.ImaginaryReal;
                _normal[2 * row + 1, 2 * other + 1] = block.ImaginaryImaginary;
            }

            var withSignal = Couple(problem.Signal, rows[row]);
            _normal[last, 2 * row] = withSignal.ImaginaryReal;
            _normal[last, 2 * row + 1] = withSignal.ImaginaryImaginary;
        }

        _normal[last, last] = Couple(problem.Signal, problem.Signal).ImaginaryImaginary;
        for (var i = 0; i <= last; i++)
            _normal[i, i] += damping * problem.IdealSignal;
        return true;
    }

    /// <summary>Returns how the parts of one field move with the change that serves the parts of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Coupling Couple(SplitVector first, SplitVector second)
    {
        var firstReal = first.Real;
        var firstImaginary = first.Imaginary[..firstReal.Length];
        var secondReal = second.Real[..firstReal.Length];
        var secondImaginary = second.Imaginary[..firstReal.Length];
        var phase = NullProblem.Vectors(_phaseMobility)[..firstReal.Length];
        var gain = NullProblem.Vectors(_gainMobility)[..firstReal.Length];
        var realReal = Vector<double>.Zero;
        var realImaginary = Vector<double>.Zero;
        var imaginaryReal = Vector<double>.Zero;
        var imaginaryImaginary = Vector<double>.Zero;
        for (var i = 0; i < firstReal.Length; i++)
        {
            // A change of gain moves a port's part along itself, and a change of phase moves it at right angles.
            var reals = firstReal[i] * secondReal[i];
            var imaginaries = firstImaginary[i] * secondImaginary[i];
            var realByImaginary = firstReal[i] * secondImaginary[i];
            var imaginaryByReal = firstImaginary[i] * secondReal[i];
            realReal += gain[i] * reals + phase[i] * imaginaries;
            realImaginary += gain[i] * realByImaginary - phase[i] * imaginaryByReal;
            imaginaryReal += gain[i] * imaginaryByReal - phase[i] * realByImaginary;
            imaginaryImaginary += gain[i] * imaginaries + phase[i] * reals;
        }

        return new(
            Vector.Sum(realReal),
            Vector.Sum(realImaginary),
            Vector.Sum(imaginaryReal),
            Vector.Sum(imaginaryImaginary)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeStep(double lowestGain)
    {
        var rows = problem.Rows;
        var pull = _scratch;
        Array.Clear(pull.Parts);
        for (var row = 0; row < rows.Length; row++)
            pull.Add(new Complex(_multipliers[2 * row], -_multipliers[2 * row + 1]), rows[row]);
        pull.Add(new Complex(0, -_multipliers[2 * rows.Length]), problem.Signal);

        var longestRad = LongestStepRad;
        for (var port = 0; port < problem.Ports; port++)
        {
            var ofPhase = Math.Abs(_phaseMobility[port] * pull[port].Imaginary);
            var ofGain = Math.Abs(_gainMobility[port] * pull[port].Real);
            longestRad = double.MaxNative(longestRad, double.MaxNative(ofPhase, ofGain));
        }

        var share = LongestStepRad / longestRad;
        for (var port = 0; port < problem.Ports; port++)
        {
            _stepTurns[port] = -share / Math.Tau * _phaseMobility[port] * pull[port].Imaginary;
            problem.Turns[port] += _stepTurns[port];
            _stepSizes[port] = _gainMobility[port] == 0 ? 1 : MoveGain(port, share * pull[port].Real, lowestGain);
        }

        var change = _scratch;
        change.SetPolar(_stepSizes, _stepTurns);
        foreach (var row in rows)
            row.MultiplyBy(change);
        problem.Signal.MultiplyBy(change);
    }

    /// <summary>
    /// Returns the factor by which a gain has moved. One that meets the end of its range stays there.
    /// </summary>
    private double MoveGain(int port, double pull, double lowestGain)
    {
        var before = problem.Gains[port];
        var wanted = before * (1 + _gainMobility[port] * pull);
        problem.Gains[port] = Math.Clamp(wanted, lowestGain, 1);
        if (problem.Gains[port] != wanted)
            _gainMobility[port] = 0;
        return problem.Gains[port] / before;
    }

    private readonly record struct Coupling(
        double RealReal,
        double RealImaginary,
        double ImaginaryReal,
        double ImaginaryImaginary
    );
}

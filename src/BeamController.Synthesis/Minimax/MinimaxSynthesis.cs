using System.Numerics;
using BeamController.Arrays;
using MathNet.Numerics;

namespace BeamController.Synthesis;

/// <summary>
/// Optimises the weights of all ports on their real patterns, after Aslan, "Optimization of virtually aperiodic linear
/// sparse arrays". The variables are each driven port's real and imaginary part, and last the ceiling.
/// </summary>
public sealed class MinimaxSynthesis
{
    // An unfinished solution is still worth having if it meets the constraints this closely.
    private const double UsablePrimalResidual = 1e-3;

    private readonly MinimaxProblem _problem;
    private readonly PortFields _fields;
    private readonly int[] _drivenPorts;
    private readonly ConeProgram _program;

    private MinimaxSynthesis(MinimaxProblem problem)
    {
        _problem = problem;
        _fields = new PortFields(problem.Array, problem.FrequencyHz);
        _drivenPorts = [.. Enumerable.Range(0, problem.Array.PortCount).Where(IsDriven)];

        var ceiling = Variable(WeightVariables);
        _program = new ConeProgram(objective: ceiling.Coefficients);
    }

    private int WeightVariables => 2 * _drivenPorts.Length;

    /// <summary>Finds the weights with the lowest ceiling over the side lobes.</summary>
    /// <exception cref="InputException">
    /// The problem is empty or too large, or the elements radiate nothing toward the scan angle.
    /// </exception>
    public static MinimaxResult Solve(MinimaxProblem problem, CancellationToken cancellation = default) =>
        new MinimaxSynthesis(problem).Solve(cancellation);

    private static int RealIndex(int drivenPort) => 2 * drivenPort;

    private static int ImaginaryIndex(int drivenPort) => 2 * drivenPort + 1;

    private MinimaxResult Solve(CancellationToken cancellation)
    {
        RequireFieldBounds();
        RequireAmplitudeCaps();
        RequireForm();

        var solution = ConeSolver.Solve(_program, cancellation: cancellation);
        return new MinimaxResult(AtUnitPower(WeightsOf(solution)), solution);
    }

    private void RequireFieldBounds()
    {
        var lattice = PortLattice.Fit(_problem.Array, _problem.FrequencyHz, _drivenPorts);
        var bounds = FieldBounds.Of(_problem, _drivenPorts.Length, isOnLattice: lattice is not null);
        var directions = Array.ConvertAll(bounds, bound => bound.Direction);
        IFieldMap map = lattice is null
            ? new DenseFieldMap(_fields, _drivenPorts, directions)
            : new LatticeFieldMap(_problem, _drivenPorts, lattice, directions);
        _program.Blocks.Add(new FieldCones(bounds, map));
    }

    private void RequireAmplitudeCaps()
    {
        for (var i = 0; i < _drivenPorts.Length; i++)
        {
            if (CapOf(_drivenPorts[i]) is { } cap)
                _program.Blocks.Add(new NormLimit(RealIndex(i), count: 2, cap));
        }
    }

    private void RequireForm()
    {
        if (_problem.Form != MinimaxForm.Gain)
        {
            RequireOne(Weight(0));
            return;
        }

        // With a field of 1 toward the scan angle, the gain there is one over the weights' power.
        RequireOne(FieldAt(_problem.ScanDeg));
        if (_problem.MinGainDbi is { } gainDbi)
            _program.Blocks.Add(new NormLimit(first: 0, WeightVariables, Units.DbToAmplitude(-gainDbi)));
    }

    /// <summary>Fixes a complex quantity, given as its real and its imaginary part, at 1.</summary>
    private void RequireOne(Affine[] parts)
    {
        _program.RequireZero(parts[0] with { Constant = -1 });
        _program.RequireZero(parts[1]);
    }

    /// <summary>Returns the solution's weights, or those of the highest gain if the solution is of no use.</summary>
    private Complex[] WeightsOf(ConeSolution solution)
    {
        var isUsable =
            solution.IsSolved || solution is { Status: ConeStatus.Unfinished, PrimalResidual: < UsablePrimalResidual };
        var towardBeam = _fields.Toward(_problem.ScanDirection);
        var weights = new Complex[_problem.Array.PortCount];
        foreach (var (i, port) in _drivenPorts.Index())
        {
            weights[port] = isUsable
                ? new Complex(solution.X[RealIndex(i)], solution.X[ImaginaryIndex(i)])
                : towardBeam[port].Conjugate();
        }

        return weights;
    }

    private Complex[] AtUnitPower(Complex[] weights)
    {
        var norm = Math.Sqrt(weights.Sum(weight => weight.MagnitudeSquared()));
        if (norm > 0)
            return [.. weights.Select(weight => weight / norm)];

        throw new InputException(
            Invariant($"The elements radiate nothing toward {_problem.ScanDeg} degrees. ")
                + "Check the cut and the polarisation."
        );
    }

    private bool IsDriven(int port) => !_problem.Array.IsOff(port) && CapOf(port) != 0;

    private double? CapOf(int port) => _problem.MaxPortAmplitudes[port % _problem.MaxPortAmplitudes.Count];

    private Affine Constant(double value) => new(new double[WeightVariables + 1], value);

    private Affine Variable(int index)
    {
        var variable = Constant(0);
        variable.Coefficients[index] = 1;
        return variable;
    }

    /// <summary>Returns the real and the imaginary part of a driven port's weight.</summary>
    private Affine[] Weight(int drivenPort) => [Variable(RealIndex(drivenPort)), Variable(ImaginaryIndex(drivenPort))];

    /// <summary>Returns the real and the imaginary part of the array's field toward an angle.</summary>
    private Affine[] FieldAt(double deg)
    {
        var portFields = _fields.Toward(_problem.Cut.At(deg));
        var real = Constant(0);
        var imaginary = Constant(0);
        for (var i = 0; i < _drivenPorts.Length; i++)
        {
            var field = portFields[_drivenPorts[i]];
            real.Coefficients[RealIndex(i)] = field.Real;
            real.Coefficients[ImaginaryIndex(i)] = -field.Imaginary;
            imaginary.Coefficients[RealIndex(i)] = field.Imaginary;
            imaginary.Coefficients[ImaginaryIndex(i)] = field.Real;
        }

        return [real, imaginary];
    }
}

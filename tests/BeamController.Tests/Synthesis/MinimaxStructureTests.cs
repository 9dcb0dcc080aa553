using System.Numerics;

namespace BeamController.Tests.Synthesis;

/// <summary>Holds the solver's structured blocks against the same program, written out as dense rows.</summary>
[Trait("Category", "Kernel")]
public sealed class MinimaxStructureTests
{
    // At this frequency a metre is a wavelength.
    private const double FrequencyHz = Slow.C;

    [Theory]
    [InlineData("two-port line", 0, true)]
    [InlineData("thinned triangular", 30, true)]
    [InlineData("uneven", 30, false)]
    public void The_optimum_is_that_of_the_dense_program(string kind, double phiDeg, bool isOnLattice)
    {
        var array = ArrayOf(kind);
        var problem = new MinimaxProblem(array, FrequencyHz, ScanDeg: 20, MainLobeHalfWidthDeg: 15)
        {
            Cut = new Cut(Sweep.ThetaDeg, phiDeg),
            StepDeg = 2,
            MinGainDbi = 16,
            MaxPortAmplitudes = [0.022],
            Troughs = [new Trough(-50, -44, -6, IsRelativeToBeam: false)],
        };

        var solution = MinimaxSynthesis.Solve(problem).Solution;

        var ports = Enumerable.Range(0, array.PortCount).ToArray();
        Assert.Equal(isOnLattice, PortLattice.Fit(array, FrequencyHz, ports) is not null);
        Assert.True(solution.IsSolved);
        Assert.Equal(1, solution.Objective / ConeSolver.Solve(DenseProgram(problem)).Objective, 1e-5);
    }

    [Fact]
    public void A_factorisation_in_tiles_solves_the_system()
    {
        // This size leaves both a block and a tile part full.
        const int Size = 242;
        var random = new Random(1);
        double[] RandomRow() => [.. Enumerable.Range(0, Size).Select(_ => random.NextDouble() - 0.5)];
        double[][] rows = [.. Enumerable.Range(0, 2 * Size).Select(_ => RandomRow())];
        var expected = RandomRow();
        var x = new double[Size];
        foreach (var row in rows)
        {
            var product = row.Zip(expected, (a, b) => a * b).Sum();
            for (var i = 0; i < Size; i++)
                x[i] += product * row[i];
        }

        var matrix = new SymmetricMatrix(Size);
        matrix.AddOuterProducts(rows);
        matrix.FactorOnAllCores(leastPivotShare: 1e-15);
        matrix.Solve(x);

        Assert.All(expected.Zip(x), pair => Assert.Equal(pair.First, pair.Second, 1e-11));
    }

    private static AntennaArray ArrayOf(string kind)
    {
        if (kind == "two-port line")
            return new AntennaArray(ArrayLayout.Linear(24, 0.7), new DualModePatch([0.18, 0.3]));

        var unevenness = kind == "uneven" ? 0.05 : 0;
        Vector3D PositionOf(int index)
        {
            var (row, column) = Math.DivRem(index, 8);
            return new Vector3D(0.6 * (column + row % 2 / 2.0), 0.52 * row + unevenness * Math.Sin(index), 0);
        }

        var kept = Enumerable.Range(0, 56).Where(index => index % 9 != 4);
        return new AntennaArray(new ArrayLayout(kept.Select(index => new Element(PositionOf(index)))));
    }

    private static ConeProgram DenseProgram(MinimaxProblem problem)
    {
        var array = problem.Array;
        var ports = array.PortCount;
        Affine Constant(double value) => new(new double[2 * ports + 1], value);
        Affine Variable(int index, double scale = 1)
        {
            var variable = Constant(0);
            variable.Coefficients[index] = scale;
            return variable;
        }

        Affine[] FieldAt(double thetaDeg)
        {
            var phiDeg = problem.Cut.FixedDeg;
            Complex OfPort(int port) =>
                array.Element.Field(port, Direction.FromThetaPhiDeg(thetaDeg, phiDeg), FrequencyHz)
                * Slow.Field([array.PortPositions[port]], [1], FrequencyHz, thetaDeg, phiDeg);

            var fields = Enumerable.Range(0, ports).Select(OfPort).ToArray();
            double[] real = [.. fields.Select(field => field.Real)];
            double[] imaginary = [.. fields.Select(field => field.Imaginary)];
            return [new([.. real, .. imaginary.Select(part => -part), 0]), new([.. imaginary, .. real, 0])];
        }

        var ceiling = Variable(2 * ports);
        var program = new ConeProgram(ceiling.Coefficients);
        bool IsSideLobe(double deg) => Math.Abs(deg - problem.ScanDeg) > problem.MainLobeHalfWidthDeg;
        foreach (var deg in Slow.Steps(-90, 90, problem.StepDeg).Where(IsSideLobe))
            program.RequireNormAtMost(ceiling, FieldAt(deg));

        var trough = problem.Troughs[0];
        foreach (var deg in Slow.Steps(trough.FromDeg, trough.ToDeg, problem.StepDeg))
            program.RequireNormAtMost(Variable(2 * ports, Math.Pow(10, trough.LevelDb / 20)), FieldAt(deg));

        var cap = Constant(problem.MaxPortAmplitudes[0].Value);
        for (var port = 0; port < ports; port++)
            program.RequireNormAtMost(cap, Variable(port), Variable(ports + port));

        Affine[] weights = [.. Enumerable.Range(0, 2 * ports).Select(index => Variable(index))];
        program.RequireNormAtMost(Constant(Math.Pow(10, -problem.MinGainDbi.Value / 20)), weights);

        var beam = FieldAt(problem.ScanDeg);
        program.RequireZero(beam[0] with { Constant = -1 });
        program.RequireZero(beam[1]);
        return program;
    }
}

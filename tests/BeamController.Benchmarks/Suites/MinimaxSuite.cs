using BeamController.Arrays;
using BeamController.Synthesis;
using static BeamController.Benchmarks.Timing;

namespace BeamController.Benchmarks;

/// <summary>Measures one minimax beam beside CVXOPT, at the paper's size and ten times that, then panels.</summary>
internal static class MinimaxSuite
{
    public static void Run()
    {
        Heading(
            "Minimax, one beam at 30 degrees in the gain form",
            "Elements x ports",
            "Grid points",
            "Iterations",
            "beamctl",
            "CVXOPT",
            "Times as fast",
            "Allocated"
        );
        Compare(scale: 1);
        Compare(scale: 10);

        Heading("Minimax, one beam of a panel over all that is visible", "Elements", "Iterations", "beamctl");
        MeasurePanel(side: 16);
        MeasurePanel(side: 32);
    }

    /// <summary>Returns the paper's problem, with so many times its elements.</summary>
    public static MinimaxProblem ProblemOf(int scale)
    {
        var elements = 16 * scale;
        var array = new AntennaArray(ArrayLayout.Linear(elements, 0.02333), new DualModePatch([0.0061, 0.01013]));
        return new MinimaxProblem(array, FrequencyHz: 9e9, ScanDeg: 30, MainLobeHalfWidthDeg: 8.0 / scale)
        {
            StepDeg = 0.5 / scale,
            MinGainDbi = 16.2 + 10 * Math.Log10(scale),
        };
    }

    private static void Compare(int scale)
    {
        var problem = ProblemOf(scale);
        var gridDeg = problem.SideLobeRunsDeg().SelectMany(run => run).ToArray();
        using var cvxopt = Baseline.Python("minimax.py", FieldsFile(problem, gridDeg), $"{problem.MinGainDbi}");

        MinimaxResult? result = null;
        void Solve() => result = MinimaxSynthesis.Solve(problem);
        var isSmall = scale == 1;
        if (isSmall)
            Warm(Solve);
        var times = InTurns(rounds: isSmall ? 11 : 1, () => Seconds(Solve), cvxopt.Seconds);
        cvxopt.RequireFigure(result!.Solution.Objective, tolerance: 1e-4);

        var ourSeconds = times[0];
        var cvxoptSeconds = times[1];
        Row(
            $"{problem.Array.Layout.Count} x 2",
            gridDeg.Length,
            result.Solution.Iterations,
            Show(ourSeconds),
            Show(cvxoptSeconds),
            $"{cvxoptSeconds / ourSeconds:0.0}",
            $"{BytesAllocated(Solve) / 1e6:0} MB"
        );
    }

    /// <summary>Times a half-wavelength panel on an array file's default grid, 2 dB under its highest gain.</summary>
    private static void MeasurePanel(int side)
    {
        const double FrequencyHz = 10e9;
        var spacingM = Units.WavelengthM(FrequencyHz) / 2;
        var array = new AntennaArray(ArrayLayout.Rectangular(side, side, spacingM, spacingM));
        var problem = new MinimaxProblem(array, FrequencyHz, ScanDeg: 30, MainLobeHalfWidthDeg: 192.0 / side)
        {
            Regions = [MinimaxProblem.Everywhere],
            StepDeg = 14.0 / (side - 1),
            MinGainDbi = 20 * Math.Log10(side) - 2,
        };

        MinimaxResult? result = null;
        var seconds = Seconds(() => result = MinimaxSynthesis.Solve(problem));
        if (!result!.Solution.IsSolved)
            throw new InvalidOperationException($"The panel's solver ended as {result.Solution.Status}.");
        Row($"{side} x {side}", result.Solution.Iterations, Show(seconds));
    }

    /// <summary>Writes a line of the ports' fields for the scan angle and for each grid point.</summary>
    /// <returns>The file's path.</returns>
    private static string FieldsFile(MinimaxProblem problem, double[] gridDeg)
    {
        var portFields = new PortFields(problem.Array, problem.FrequencyHz);
        string Line(double deg)
        {
            var fields = portFields.Toward(Direction.FromAngleDeg(deg)).ToArray();
            return string.Join(' ', fields.Select(field => $"{field.Real} {field.Imaginary}"));
        }

        var lines = gridDeg.Prepend(problem.ScanDeg).Select(Line);
        return Processes.Write("fields.txt", string.Join('\n', lines));
    }
}

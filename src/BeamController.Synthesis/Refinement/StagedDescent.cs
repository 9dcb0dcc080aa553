using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Lowers a line's side lobes in stages. Each stage runs L-BFGS on a <see cref="LobeNorm"/>, from where the last one
/// ended. Angles are direction cosines from the beam, and powers are shares of the peak's.
/// </summary>
internal sealed class StagedDescent
{
    // A stage over the near lobes is worth running only where it reaches this many times as far as the main lobe.
    private const double LeastPartialReachInMainLobes = 8;

    // However short the line is, the whole reach gets this many samples.
    private const double LeastSamples = 500;

    // The penalty on width is soft, so it sets in a little short of the limit.
    private const double PenaltyOnsetShare = 0.995;

    // A stage's line replaces the best one only where its highest lobe has less than this share of that one's power.
    private const double ImprovementShare = 0.999;

    // A low norm over the near lobes lets elements travel far; a high one over all of them then levels what is left.
    private static readonly Stage[] Stages =
    [
        new(ReachShare: 0.125, Squarings: 1, SamplesPerLobe: 3, Iterations: 150),
        new(ReachShare: 0.25, Squarings: 1, SamplesPerLobe: 3, Iterations: 150),
        new(ReachShare: 0.5, Squarings: 1, SamplesPerLobe: 3, Iterations: 200),
        new(ReachShare: 0.75, Squarings: 1, SamplesPerLobe: 3, Iterations: 200),
        new(ReachShare: 1, Squarings: 1, SamplesPerLobe: 3, Iterations: 300),
        new(ReachShare: 1, Squarings: 2, SamplesPerLobe: 3, Iterations: 400),
        new(ReachShare: 1, Squarings: 3, SamplesPerLobe: 4, Iterations: 400),
        new(ReachShare: 1, Squarings: 4, SamplesPerLobe: 5, Iterations: 400),
        new(ReachShare: 1, Squarings: 6, SamplesPerLobe: 8, Iterations: 400),
        new(ReachShare: 1, Squarings: 8, SamplesPerLobe: 12, Iterations: 200),
    ];

    private readonly SynthesisControl _control;
    private readonly LineVariables _variables;
    private readonly double _aperture;

    // The main lobe may fall to half power as late as this.
    private readonly double _widestHalfPower;

    // The side lobes lie between the end of that widest main lobe, and the furthest that the scan shows.
    private readonly double _mainLobeEnd;
    private readonly double _reach;

    // The lobes beyond the first minimum may not rise above the start's, even to lower a shoulder.
    private readonly double _startPowerBeyondMinimum;

    public StagedDescent(TaperedLine start, RefinementOptions options, SynthesisControl control)
    {
        _control = control;
        _aperture = start.Aperture;
        _reach = 1 + double.SinPi(options.ScanDeg / 180);

        var pattern = start.ToPattern();
        var halfPower = pattern.HalfPower();
        var widestHalfPowerRad = Math.Asin(Math.Min(1, halfPower)) * (1 + options.MaxWideningPercent / 100);
        _widestHalfPower = Math.Sin(Math.Min(Math.PI / 2, widestHalfPowerRad));
        _mainLobeEnd = Shoulder.EndOfMainLobe(pattern) * _widestHalfPower / halfPower;

        StartPower = HighestSideLobe(pattern);
        BestPower = StartPower;

        _startPowerBeyondMinimum = HighestBeyondMinimum(pattern);
        Best = start;
        _variables = new LineVariables(start, options.Freedom, options.MinSpacingWavelengths);
    }

    /// <summary>Gets the power of the start's highest side lobe.</summary>
    public double StartPower { get; }

    /// <summary>Gets the best line so far, which is the start until a stage improves on it.</summary>
    public TaperedLine Best { get; private set; }

    /// <summary>Gets the best line's highest power in a lobe or shoulder, or outside the widest main lobe.</summary>
    public double BestPower { get; private set; }

    /// <summary>Runs the stages. Once it is cancelled, each of those that are left ends at its first step.</summary>
    public void Run()
    {
        var x = _variables.Start();
        foreach (var (index, stage) in Stages.Index())
        {
            if (!IsWorthRunning(stage))
                continue;

            x = Descend(stage, stageNumber: index + 1, x);
            KeepIfBetter(_variables.Line(x));
        }
    }

    private bool IsWorthRunning(Stage stage)
    {
        var leastReach = stage.ReachShare < 1 ? LeastPartialReachInMainLobes * _mainLobeEnd : _mainLobeEnd;
        return _variables.Count > 0 && _mainLobeEnd > 0 && stage.ReachShare * _reach > leastReach;
    }

    private LobeNorm NormOf(Stage stage)
    {
        var longestStep = Math.Min(_reach / LeastSamples, 1 / (_aperture * stage.SamplesPerLobe));
        var grid = LineGrid.Spanning(_mainLobeEnd, stage.ReachShare * _reach, longestStep);
        return new LobeNorm(grid, stage.Squarings, PenaltyOnsetShare * _widestHalfPower);
    }

    /// <summary>Runs one stage, and returns the variables with the lowest cost that it met.</summary>
    private double[] Descend(Stage stage, int stageNumber, double[] start)
    {
        var norm = NormOf(stage);
        (double Cost, double[] Gradient) Evaluate(double[] x)
        {
            ReportProgress(stageNumber);
            var cost = norm.Evaluate(_variables.Line(x));
            return (cost.Value, _variables.Gradient(x, cost));
        }

        return Lbfgs.Lowest(Evaluate, start, stage.Iterations, _control.Cancellation);
    }

    private void ReportProgress(int stageNumber) =>
        _control.Progress?.Invoke(() =>
            Invariant($"refining, stage {stageNumber} of {Stages.Length}: {Units.PowerToDb(BestPower):F2} dB")
        );

    /// <summary>Judges a line on its true lobes, so that nothing worse than the start can come out.</summary>
    private void KeepIfBetter(TaperedLine line)
    {
        var pattern = line.ToPattern();
        var power = HighestSideLobe(pattern);

        // A main lobe that spreads over the nearest side lobes has only hidden them, so its skirt counts too.
        var ceiling = Math.Max(power, pattern.Highest(_mainLobeEnd, _reach));
        var isLower =
            ceiling < ImprovementShare * BestPower && HighestBeyondMinimum(pattern) <= _startPowerBeyondMinimum;
        if (isLower && pattern.HalfPower() <= _widestHalfPower)
        {
            Best = line;

            BestPower = ceiling;
        }
    }

    private double HighestSideLobe(LineFactor pattern) => pattern.Highest(Shoulder.EndOfMainLobe(pattern), _reach);

    private double HighestBeyondMinimum(LineFactor pattern) => pattern.Highest(pattern.FirstMinimum, _reach);

    /// <summary>Sets the norm that one stage minimises, and its budget.</summary>
    /// <param name="ReachShare">The share of the scan's reach over which the side lobes count.</param>
    /// <param name="Squarings">The norm's order is two to this power.</param>
    private readonly record struct Stage(double ReachShare, int Squarings, int SamplesPerLobe, int Iterations);
}

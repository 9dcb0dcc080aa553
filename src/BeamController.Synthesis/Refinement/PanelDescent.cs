using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Lowers a panel's side lobes over a scan cone in stages, each of which runs L-BFGS on a <see cref="PanelNorm"/> from
/// where the last one ended. Powers are shares of the peak's.
/// </summary>
internal sealed class PanelDescent
{
    // A stage's panel replaces the best one only where its highest lobe has less than this share of that one's power.
    private const double ImprovementShare = 0.999;

    // A low norm lets elements travel far, and a high one then levels what is left.
    private static readonly Stage[] Stages =
    [
        new(Squarings: 1, SamplesPerLobe: 2, Iterations: 200),
        new(Squarings: 2, SamplesPerLobe: 3, Iterations: 200),
        new(Squarings: 3, SamplesPerLobe: 4, Iterations: 150),
        new(Squarings: 4, SamplesPerLobe: 4, Iterations: 150),
        new(Squarings: 5, SamplesPerLobe: 6, Iterations: 80),
    ];

    private readonly TaperedPanel _start;
    private readonly SynthesisControl _control;
    private readonly PanelBeam _beam;
    private readonly PanelRoom _room;
    private readonly double _reach;

    public PanelDescent(TaperedPanel start, RefinementOptions options, SynthesisControl control)
    {
        _start = start;
        _control = control;
        _reach = 1 + double.SinPi(options.ScanDeg / 180);
        _beam = new PanelBeam(start, options.MaxWideningPercent);
        _room = new PanelRoom(start, options.MinSpacingWavelengths);
        Best = start;
        StartPower = Ceiling(start, PanelBeam.CutsOf(start));
        BestPower = StartPower;
    }

    /// <summary>Gets the start's highest power in a side lobe, or outside the widest main lobe.</summary>
    public double StartPower { get; }

    /// <summary>Gets the best panel so far, which is the start until a stage improves on it.</summary>
    public TaperedPanel Best { get; private set; }

    /// <summary>Gets for the best panel what <see cref="StartPower"/> is for the start.</summary>
    public double BestPower { get; private set; }

    /// <summary>Runs the stages. Once it is cancelled, those that are left are skipped.</summary>
    public void Run(RefinementFreedom freedom)
    {
        var movesPositions = freedom != RefinementFreedom.Amplitudes && !_room.IsJammed;
        Run(new PanelVariables(_start, movesPositions, movesAmplitudes: freedom != RefinementFreedom.Positions));

        // Elements with little room can end where no repair parts them, and the amplitudes alone may still do better.
        if (freedom == RefinementFreedom.Both && movesPositions && BestPower == StartPower)
            Run(new PanelVariables(_start, movesPositions: false, movesAmplitudes: true));
    }

    private void Run(PanelVariables variables)
    {
        var x = variables.Start();
        for (var index = 0; index < Stages.Length && x.Length > 0 && !_control.IsCancelled; index++)
        {
            x = Descend(index, variables, x);
            var panel = variables.Panel(x);
            if ((variables.MovesPositions ? _room.Repaired(panel) : panel) is { } allowed)
                KeepIfBetter(allowed);
        }
    }

    private double[] Descend(int index, PanelVariables variables, double[] start)
    {
        var stage = Stages[index];
        var norm = new PanelNorm(_beam, _room, _reach, stage.SamplesPerLobe, stage.Squarings);

        (double Cost, double[] Gradient) Evaluate(double[] x)
        {
            _control.Progress?.Invoke(() =>
                Invariant($"refining, stage {index + 1} of {Stages.Length}: {Units.PowerToDb(BestPower):F2} dB")
            );
            var panel = variables.Panel(x);
            var slopes = TaperedPanel.Zeros(panel.Count);
            var cost = norm.Evaluate(panel, slopes);
            if (variables.MovesPositions)
                cost += _room.Penalty(panel, slopes);
            return (cost, variables.Gradient(x, slopes));
        }

        return norm.HasSamples ? Lbfgs.Lowest(Evaluate, start, stage.Iterations, _control.Cancellation) : start;
    }

    /// <summary>Judges a panel on its true lobes, so that nothing worse than the start can come out.</summary>
    private void KeepIfBetter(TaperedPanel panel)
    {
        var cuts = PanelBeam.CutsOf(panel);
        var ceiling = Ceiling(panel, cuts);
        if (ceiling < ImprovementShare * BestPower && _beam.Admits(cuts))
        {
            Best = panel;
            BestPower = ceiling;
        }
    }

    /// <summary>
    /// Returns the highest side lobe. A skirt that spreads over the nearest ones only hides them, and counts too.
    /// </summary>
    private double Ceiling(TaperedPanel panel, LineFactor[] cuts) =>
        Math.Max(panel.HighestSideLobe(_reach), _beam.HighestBeyond(cuts, _reach));

    /// <summary>Sets the norm that one stage minimises, and its budget.</summary>
    /// <param name="Squarings">The norm's order is two to this power.</param>
    private readonly record struct Stage(int Squarings, double SamplesPerLobe, int Iterations);
}

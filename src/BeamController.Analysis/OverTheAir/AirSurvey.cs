using System.Numerics;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;

namespace BeamController.Analysis;

/// <summary>
/// Joins the stages' fits into a finding on the wiring, and a calibration for the board as it really is.
/// </summary>
internal sealed class AirSurvey
{
    // A port that a source sees this far under the best seen one is left to the other sources.
    private const double LeastSeenShare = 0.03;

    /// <param name="fits">The fit of every stage of the plan.</param>
    /// <exception cref="UnexplainedException">The fits contradict each other, or are lost in noise.</exception>
    public AirSurvey(ProbeBoard board, AirPlan plan, StageFit[] fits, string name)
    {
        StageFit[] AtFrequency(int frequency) =>
            [.. plan.Sources.Select((_, source) => fits[plan.StageOf(source, frequency)])];

        Board = board;
        Fits = fits;
        Wiring = CanCheckWiring(board, plan) ? WiringCheck.Run(board, AtFrequency(0)) : null;
        Overlaps = Wiring is null && plan.Sources.Length > 1 ? OverlapCheck.Run(board, AtFrequency(0)) : null;
        TrueWiring = Wiring
            ?? WiringFinding.AsStated(board.Ports) with
            {
                IsSenseWrong = Overlaps?.IsSenseWrong == true,
            };

        // Sources that disagree cannot be averaged, so the calibration is then that for the first one's direction.
        var sources = Wiring is { IsConclusive: false } ? 1 : plan.Sources.Length;
        Errors =
        [
            .. plan.FrequenciesHz.Select(
                (_, frequency) => PortErrors.Of(board, AtFrequency(frequency)[..sources], TrueWiring)
            ),
        ];
        Conditions =
        [
            .. Enumerable
                .Range(0, board.Ports)
                .Select(port => Errors.Max(errors => PortErrors.ConditionOf(errors[port]))),
        ];
        Calibration = ToCalibration(name, plan.FrequenciesHz);
    }

    public ProbeBoard Board { get; }

    public StageFit[] Fits { get; }

    /// <summary>Gets what is known of the wiring, or null where fewer than two sources see all ports.</summary>
    public WiringFinding? Wiring { get; }

    /// <summary>
    /// Gets what the overlaps show, or null unless there are several sources and one misses some ports.
    /// </summary>
    public OverlapFinding? Overlaps { get; }

    /// <summary>
    /// Gets the wiring and the sense that the calibration is for: the profile's, with any correction.
    /// </summary>
    public WiringFinding TrueWiring { get; }

    /// <summary>Gets each port's error at each frequency. Ports are the true ones, from here on.</summary>
    public Measured?[][] Errors { get; }

    /// <summary>Gets each port's worst condition at any frequency.</summary>
    public PortCondition[] Conditions { get; }

    public Calibration Calibration { get; }

    /// <summary>
    /// Refuses sources that leave a working element unseen, or that have no element in common to be joined by.
    /// </summary>
    public static void RequireAllSeen(ProbeBoard board, AirPlan plan)
    {
        const int MostNamed = 8;

        var frequencyHz = plan.FrequenciesHz[0];
        if (Unseen(board, plan.Sources, frequencyHz) is { Length: > 0 } unseen)
        {
            var named = string.Join(", ", unseen.Take(MostNamed));
            throw new InputException(
                Invariant($"{unseen.Length} ports face away from every source, such as {named}. ")
                    + "Put the source in front of the array, or add a --source that they face."
            );
        }

        if (CanCheckWiring(board, plan))
            WiringCheck.RequireTelling(board, plan);

        var working = Enumerable.Range(0, board.Ports).Count(port => !board.Array.IsOff(port));
        for (var source = 1; source < plan.Sources.Length; source++)
        {
            var unseenByEither = Unseen(board, plan.Sources[..source], frequencyHz)
                .Union(Unseen(board, [plan.Sources[source]], frequencyHz));
            if (unseenByEither.Count() == working)
            {
                throw new InputException(
                    $"The source at {plan.Sources[source]} sees no element that an earlier one sees. "
                        + "Put a source between them."
                );
            }
        }
    }

    /// <summary>
    /// Returns the words that focus the array on a source with a calibration, as the profile's wiring orders them.
    /// </summary>
    /// <param name="isCorrected">
    /// Whether to steer as the corrected profile will, and not as the present one does.
    /// </param>
    public BeamWords Focus(AirSource source, double frequencyHz, Calibration? calibration, bool isCorrected)
    {
        var wiring = isCorrected ? TrueWiring : WiringFinding.AsStated(Board.Ports);
        var model = new ChannelModel(Board.Model.Design, Board.Model.Profile, calibration);
        var paths = Enumerable
            .Range(0, Board.Ports)
            .Select(port => source.PathTo(Board.Array, port, frequencyHz))
            .ToArray();
        double[] amplitudes = [.. model.Design.Amplitudes.Zip(paths, (amplitude, path) => path == 0 ? 0 : amplitude)];
        var byTruePort = model.CreateWords();
        model.FillGainWords(amplitudes, frequencyHz, byTruePort.Gain);
        var choices = model.Choices(model.Design.Amplitudes.AsSpan(), frequencyHz);

        var words = model.CreateWords();
        foreach (var (stated, port) in wiring.TruePorts.Index())
        {
            var wantedRad = -(paths[port] * choices.Factors[port]).Phase;
            var word = choices.Ring.Words[choices.Ring.Nearest(wiring.IsSenseWrong ? -wantedRad : wantedRad)];
            words.Phase[stated] = amplitudes[port] == 0 ? model.Profile.Phase.OffWord ?? word : word;
            if (!words.Gain.IsEmpty)
                words.Gain[stated] = byTruePort.Gain[port];
        }

        return words;
    }

    /// <summary>Returns the far field that the board has with some words, by what has been measured of it.</summary>
    public FarField FieldOf(BeamWords words, double frequencyHz)
    {
        var weights = new TrueBoard(Calibration, TrueWiring.TruePorts, TrueWiring.IsSenseWrong).Weights(
            Board.Model,
            words,
            frequencyHz
        );
        return Board.Model.Design.FieldOf(
            [.. weights.Select((weight, port) => Conditions[port] == PortCondition.Dead ? 0 : weight)],
            frequencyHz
        );
    }

    private static bool CanCheckWiring(ProbeBoard board, AirPlan plan) =>
        plan.Sources.Length > 1
        && Array.TrueForAll(plan.Sources, source => Unseen(board, [source], plan.FrequenciesHz[0]).Length == 0);

    private static int[] Unseen(ProbeBoard board, AirSource[] sources, double frequencyHz)
    {
        var unseen = Enumerable.Range(0, board.Ports).Where(port => !board.Array.IsOff(port));
        foreach (var source in sources)
        {
            double[] sizes =
            [
                .. Enumerable
                    .Range(0, board.Ports)
                    .Select(port => source.PathTo(board.Array, port, frequencyHz).Magnitude),
            ];
            var leastSize = LeastSeenShare * sizes.Max();
            unseen = unseen.Where(port => sizes[port] <= leastSize);
        }

        return [.. unseen];
    }

    private Calibration ToCalibration(string name, double[] frequenciesHz)
    {
        Complex[]? PathOf(int port) =>
            Conditions[port] == PortCondition.Working ? [.. Errors.Select(errors => errors[port]!.Value.Value)] : null;

        Complex[]?[] paths = [.. Enumerable.Range(0, Board.Ports).Select(PathOf)];
        if (paths.Count(path => path is not null) < 2)
        {
            throw new UnexplainedException(
                "Fewer than two channels stand out of the noise. Raise the source's level, or --average."
            );
        }

        return Calibrator.FromResponses(name, frequenciesHz, paths);
    }
}

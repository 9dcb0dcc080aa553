using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>
/// Holds what one source at one frequency has shown of each port, as the profile's wiring numbers them.
/// </summary>
internal sealed class StageFit
{
    private StageFit(AirSource source, double frequencyHz, int readings, PowerSolution solution, ProbeBoard board)
    {
        Source = source;
        FrequencyHz = frequencyHz;
        Readings = readings;
        Solution = solution;
        Ports = new Measured[board.Ports];
        foreach (var (index, port) in board.ProbedPorts.Index())
        {
            Ports[port] = new Measured(
                solution.Values[index],
                solution.AlongErrors[index],
                solution.AcrossErrors[index]
            );
        }
    }

    public AirSource Source { get; }

    public double FrequencyHz { get; }

    public int Readings { get; }

    public PowerSolution Solution { get; }

    /// <summary>Gets what each port gives at the source. It is zero for one that was not probed.</summary>
    public Measured[] Ports { get; }

    /// <summary>Gets what reaches the meter past the phase shifters, against all ports in phase.</summary>
    public double LeakageDb =>
        Units.AmplitudeToDb(Solution.Values[^1].Magnitude / Ports.Sum(port => port.Value.Magnitude));

    /// <summary>
    /// Returns the level that the meter should read for any words, in the order of the profile's wiring.
    /// </summary>
    public double PredictDb(ProbeBoard board, BeamWords words)
    {
        var profile = board.Model.Profile;
        var sum = Solution.Values[^1];
        foreach (var port in board.ProbedPorts.Where(port => !board.Array.IsOff(port)))
        {
            var share = profile.Gain is { } gain
                ? gain.Amplitude(words.Gain[port]) / gain.Amplitude(gain.NearestWord(1))
                : 1;
            sum += share * profile.Phase.Response(words.Phase[port], FrequencyHz) * Ports[port].Value;
        }

        return Solution.UnitLevelDb + Units.AmplitudeToDb(sum.Magnitude);
    }

    /// <exception cref="UnexplainedException">The readings explain nothing.</exception>
    public static StageFit Of(ProbeBoard board, AirPlan plan, int stage, IReadOnlyList<AirReading> readings)
    {
        if (ReadingFaults.InLevels(readings, board.ProbedPorts.Length) is { } evident)
            throw new UnexplainedException(evident);

        var solution = PowerFit.Solve(board.ToPowerReadings(readings, plan.FrequencyOf(stage)));
        if (ReadingFaults.InFit(readings, solution) is { } cause)
            throw new UnexplainedException(cause);
        return new StageFit(plan.SourceOf(stage), plan.FrequencyOf(stage), readings.Count, solution, board);
    }
}

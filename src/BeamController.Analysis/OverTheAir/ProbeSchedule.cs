using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>
/// Says which words come next in a stage. It goes only by the readings so far, so a run can resume anywhere.
/// </summary>
internal sealed class ProbeSchedule
{
    // The strongest of the first probes becomes the reference, since one near a null would show noise and not drift.
    private const int ProbesBeforeReference = 4;
    private const int ReferenceGap = 16;
    private const int LeastChecks = 7;
    private const int WidestCheckGap = 32;

    private readonly ProbeBoard _board;
    private readonly AirPlan _plan;
    private readonly int _checkGap;

    public ProbeSchedule(ProbeBoard board, AirPlan plan)
    {
        _board = board;
        _plan = plan;
        ReadingsPerStage = plan.ReadingsPerStage(board.Ports);
        _checkGap = Math.Min(WidestCheckGap, ReadingsPerStage / LeastChecks);
    }

    public int ReadingsPerStage { get; }

    /// <summary>Returns the next reading of a stage, without its level.</summary>
    /// <param name="taken">The stage's readings so far.</param>
    public AirReading Next(int stage, int run, IReadOnlyList<AirReading> taken)
    {
        var index = taken.Count;
        var role = RoleOf(index, isFirstOfRun: index > 0 && taken[^1].Run != run);
        var words =
            role == ReadingRole.Reference
                ? taken.Take(ProbesBeforeReference).MaxBy(reading => reading.LevelDb)!.PhaseWords
                : _board.RandomWords(_plan.FrequencyOf(stage), seed: stage * ReadingsPerStage + index);
        return new AirReading(stage, run, role, words, LevelDb: double.NaN);
    }

    private ReadingRole RoleOf(int index, bool isFirstOfRun)
    {
        if (index < ProbesBeforeReference)
            return ReadingRole.Probe;

        var isEnd = isFirstOfRun || index == ReadingsPerStage - 1;
        if (isEnd || (index - ProbesBeforeReference) % ReferenceGap == 0)
            return ReadingRole.Reference;
        return index % _checkGap == _checkGap - 1 ? ReadingRole.Check : ReadingRole.Probe;
    }
}

using System.Diagnostics;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;

namespace BeamController.OverTheAir;

/// <summary>
/// Takes the readings that a plan still lacks, saves each as it comes, and fits each stage as soon as it is whole.
/// </summary>
internal sealed class ProbeRun(ProbeBoard board, SavedReadings saved, Bench bench, SourceMover mover)
{
    private readonly ProbeSchedule _schedule = new(board, saved.Plan);
    private readonly int _number = saved.Readings.Select(reading => reading.Run + 1).DefaultIfEmpty().Max();

    // These cover only this run's own readings, and not its waits for the source.
    private readonly Stopwatch _readingTime = new();
    private int _taken;

    /// <summary>Returns every stage's fit. The source then stands where the last stage has it.</summary>
    /// <exception cref="UnexplainedException">A stage's readings explain nothing.</exception>
    public async Task<StageFit[]> CompleteAsync(FileStream file, ProgressLine progress, CancellationToken stopping)
    {
        var plan = saved.Plan;
        var fits = new StageFit[plan.Stages];
        for (var stage = 0; stage < plan.Stages; stage++)
        {
            var readings = saved.OfStage(stage);
            if (readings.Count < _schedule.ReadingsPerStage || stage == plan.Stages - 1)
            {
                progress.Erase();
                await mover.MoveAsync(stage, isRunsFirst: _taken == 0, stopping);
            }

            while (readings.Count < _schedule.ReadingsPerStage)
            {
                var reading = await TakeAsync(_schedule.Next(stage, _number, readings), stopping);
                ReadingsFile.Add(file, reading);
                readings.Add(reading);
                saved.Readings.Add(reading);
                progress.Control(stopping).Progress!(DescribeProgress);
                if (
                    readings.Count == ReadingFaults.EnoughToSeeStuck
                    && ReadingFaults.InLevels(readings, board.Ports) is { } cause
                )
                {
                    throw new UnexplainedException(cause);
                }
            }

            fits[stage] = StageFit.Of(board, plan, stage, readings);
        }

        return fits;
    }

    private static string Describe(TimeSpan time) =>
        time.TotalMinutes < 2 ? $"{time.TotalSeconds:0} s" : $"{time.TotalMinutes:0} min";

    private async Task<AirReading> TakeAsync(AirReading next, CancellationToken stopping)
    {
        _readingTime.Start();
        var levelDb = await bench.ReadDbAsync(
            board.WordsOf(next.PhaseWords),
            saved.Plan.SourceOf(next.Stage),
            saved.Plan.FrequencyOf(next.Stage),
            stopping
        );
        _readingTime.Stop();
        _taken++;
        return next with { LevelDb = levelDb };
    }

    private string DescribeProgress()
    {
        var total = saved.Plan.Stages * _schedule.ReadingsPerStage;
        var left = _readingTime.Elapsed / _taken * (total - saved.Readings.Count);
        var last = saved.Readings[^1];
        return $"reading {saved.Readings.Count} of {total} at "
            + $"{Units.FormatFrequency(saved.Plan.FrequencyOf(last.Stage))}, "
            + $"{last.LevelDb:0.0} dB; {Describe(left)} left";
    }
}

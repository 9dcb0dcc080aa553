using System.CommandLine;
using System.Text.Json.Nodes;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;
using BeamController.Control;
using BeamController.Meters;
using BeamController.Mqtt;

namespace BeamController.OverTheAir;

/// <summary>
/// Measures a board through its running controller, and then gives the array back the beam that it had.
/// </summary>
internal sealed class AirSession(ParseResult parsed, AirSetUp setUp, string readingsPath, string name)
{
    /// <exception cref="UnexplainedException">The readings explain nothing.</exception>
    /// <exception cref="IOException">The run was stopped or met a fault. The message says how to resume.</exception>
    public async Task<AirResult> RunAsync()
    {
        var plan = AirOptions.ReadPlan(parsed, setUp.Design.FrequencyHz);
        await using var requester = new Requester(setUp.Settings.Mqtt);
        await using var meter = AirOptions.CreateMeter(parsed, requester);
        var array = new RemoteArray(requester, setUp.Settings.Controller.Id)
        {
            MayIgnoreSectors = parsed.GetValue(AirOptions.NotTransmitting),
        };
        var (state, info) = await array.ConnectAsync();
        setUp.RequireSameAs(info, state);

        int[] elementsOff = [.. state["elementsOff"]!.AsArray().Select(element => (int)element!)];
        var board = setUp.BoardWithout(elementsOff);
        setUp.RequireFeasible(board, plan);
        AirSetUp.RequireInBand(info, plan);
        var saved = StartingPoint(board, plan, elementsOff, state);

        using var stop = new StopSignal(includesHangUp: true);
        try
        {
            return await MeasureAsync(board, saved, CreateBench(board, array, meter), stop.Token);
        }
        catch (UnexplainedException)
        {
            SetAside(".failed");
            throw;
        }
        catch (Exception fault) when (fault is IOException or OperationCanceledException)
        {
            // Ctrl-C also reaches a meter's command, whose failure is then no news.
            var cause = stop.Token.IsCancellationRequested ? "Stopped." : fault.Message;
            throw new IOException(
                $"{cause} {saved.Readings.Count} readings are saved in {readingsPath}. "
                    + "Run the same command with --resume to go on.",
                fault
            );
        }
        finally
        {
            await RestoreAsync(array, board, saved.FoundBeam);
        }
    }

    private static async Task RestoreAsync(RemoteArray array, ProbeBoard board, string? foundBeam)
    {
        if (array.LacksConfirmation)
        {
            Terminal.Warn(
                "This link does not confirm its words, so only --settle-ms keeps a reading from coming too early."
            );
        }

        if (!array.IsDisturbed || array is { IsSteeredByAnother: true, HoldsOwnWords: false })
            return;

        // A probe that was on its way has replaced another client's command. That may have been a mute, so no beam
        // comes back.
        var why = "had no known beam before";
        if (array.IsSteeredByAnother)
        {
            foundBeam = null;
            why = "got a probe after the other client's command";
        }

        var resting = new JsonObject { [board.CanMute ? "mute" : "park"] = true };
        var command = foundBeam is null ? resting : JsonNode.Parse(foundBeam)!.AsObject();
        string? fault;
        try
        {
            fault = await array.TryAsync(command);
        }
        catch (IOException lost)
        {
            fault = lost.Message;
        }

        if (fault is not null)
        {
            Terminal.Warn(
                "The array did not get its beam back, and may still have a probe's words. "
                    + $"Steer or mute it. The cause: {fault}"
            );
        }
        else if (foundBeam is null)
        {
            Console.Error.WriteLine($"The array {why}, and is now {(board.CanMute ? "muted" : "parked")}.");
        }
    }

    private Bench CreateBench(ProbeBoard board, RemoteArray array, IMeter meter)
    {
        var safety = setUp.Settings.Safety;
        var actsOnSilence = safety is { SilenceTimeoutMs: > 0, OnSilence: not SafetyAction.Hold };
        return new Bench(board, array, meter)
        {
            Settling = AirOptions.SettlingOf(parsed),
            Averages = (int?)parsed.GetValue(AirOptions.Average) ?? 1,
            MeterTimeout = AirOptions.MeterTimeoutOf(parsed),
            SilenceTimeout = actsOnSilence ? TimeSpan.FromMilliseconds(safety.SilenceTimeoutMs!.Value) : null,
        };
    }

    /// <summary>Returns the readings to go on from, of which a new calibration has none.</summary>
    private SavedReadings StartingPoint(ProbeBoard board, AirPlan plan, int[] elementsOff, JsonObject state)
    {
        if (!parsed.GetValue(AirOptions.Resume))
        {
            var foundBeam = FoundBeam.CommandOf(state)?.ToJsonString();
            RequireNothingToLose();
            return new SavedReadings(board.Fingerprint, elementsOff, plan, foundBeam, Readings: []);
        }

        var saved = ReadingsFile.Read(readingsPath, Terminal.Warn);
        saved.RequireFrom(board, readingsPath);
        if (saved.Plan.Describe() != plan.Describe() || !saved.ElementsOff.SequenceEqual(elementsOff))
        {
            throw new InputException(
                $"{readingsPath} was begun with other flags or other elements off: "
                    + $"{saved.Plan.Describe()}; "
                    + $"elements off: [{string.Join(", ", saved.ElementsOff)}]. Give the same, or "
                    + "delete it to start anew."
            );
        }

        // A run that was killed has left a probe live, and then its file knows what the array had.
        return FoundBeam.IsGiven(state) ? saved : saved with { FoundBeam = FoundBeam.CommandOf(state)?.ToJsonString() };
    }

    /// <summary>
    /// Refuses to write over readings that could be resumed, and keeps those of a finished calibration.
    /// </summary>
    private void RequireNothingToLose()
    {
        if (!File.Exists(readingsPath))
            return;

        var earlier = ReadingsFile.Read(readingsPath, _ => { });
        if (earlier.Readings.Count == 0)
            return;

        var whole = earlier.Plan.Stages * earlier.Plan.ReadingsPerStage(earlier.Readings[0].PhaseWords.Length);
        if (earlier.Readings.Count < whole)
        {
            throw new InputException(
                $"{readingsPath} holds {earlier.Readings.Count} of {whole} readings. "
                    + "Add --resume to go on from them, or delete it to start anew."
            );
        }

        SetAside(".old");
    }

    private void SetAside(string ending)
    {
        var keptPath = readingsPath + ending;
        File.Move(readingsPath, keptPath, overwrite: true);
        Console.Error.WriteLine($"The readings so far are kept as {Spelling.Printable(keptPath)}.");
    }

    private async Task<AirResult> MeasureAsync(
        ProbeBoard board,
        SavedReadings saved,
        Bench bench,
        CancellationToken stopping
    )
    {
        var plan = saved.Plan;
        using var progress = new ProgressLine();
        await using var file = ReadingsFile.Start(readingsPath, saved);
        var run = new ProbeRun(board, saved, bench, new SourceMover(parsed, plan, bench));
        var survey = new AirSurvey(board, plan, await run.CompleteAsync(file, progress, stopping), name);

        // Both beams are read one after the other, so that drift does not come between them.
        var source = plan.Sources[^1];
        var frequencyHz = plan.FrequenciesHz[^1];
        var beforeDb = await bench.ReadDbAsync(
            survey.Focus(source, frequencyHz, setUp.Loaded, isCorrected: false),
            source,
            frequencyHz,
            stopping
        );
        var afterDb = await bench.ReadDbAsync(
            survey.Focus(source, frequencyHz, survey.Calibration, isCorrected: true),
            source,
            frequencyHz,
            stopping
        );
        return new AirResult(survey, setUp, (beforeDb, afterDb));
    }
}

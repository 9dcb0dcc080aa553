using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;
using BeamController.Formats;
using BeamController.Plots;

namespace BeamController.OverTheAir;

/// <summary><c>beamctl calibrate --over-the-air</c> makes a calibration from power readings, new or saved.</summary>
internal static class AirCommand
{
    public static async Task<int> RunAsync(ParseResult parsed, string outPath, string name)
    {
        var savedPath = parsed.GetValue(AirOptions.FromReadings);
        var readingsPath = savedPath
            ?? parsed.GetValue(AirOptions.Readings)
            ?? Path.ChangeExtension(outPath, ".readings.jsonl");
        var settings = CommonOptions.LoadSettings(parsed);
        CommonOptions.RefuseOverwriting(
            outPath,
            readingsPath,
            settings.Controller.ArrayPath,
            settings.Controller.ProfilePath,
            parsed.GetValue(CommonOptions.Config)
        );
        var plotPath = parsed.GetValue(AirOptions.Plot);
        var picture = plotPath is null ? null : new Picture(plotPath, fontPath: null, Terminal.Warn);

        var setUp = AirSetUp.Read(settings);
        AirResult result;
        try
        {
            result = savedPath is null
                ? await new AirSession(parsed, setUp, readingsPath, name).RunAsync()
                : SolveAgain(parsed, setUp, savedPath, name);
        }
        catch (UnexplainedException unexplained)
        {
            Terminal.Error($"The readings explain nothing, so no calibration is written. {unexplained.Message}");
            return ExitCodes.NotMet;
        }

        CalibrationFile.Save(outPath, result.Survey.Calibration);
        result.Print(parsed.GetValue(CommonOptions.Json));
        if (picture is not null)
            result.Draw(picture);
        await Console.Error.WriteLineAsync(
            $"Wrote {Spelling.Printable(outPath)}. Name it in Controller:Calibration, "
                + "and run 'beamctl control --reload'."
        );
        return ExitCodes.Done;
    }

    private static AirResult SolveAgain(ParseResult parsed, AirSetUp setUp, string path, string name)
    {
        if (Array.Find(AirOptions.OfMeasuring, option => parsed.IsGiven(option)) is { } stray)
        {
            throw new InputException(
                $"{stray.Name} does not go with --from-readings, whose file says what was measured. Remove it."
            );
        }

        var saved = ReadingsFile.Read(path, Terminal.Warn);
        var board = setUp.BoardWithout(saved.ElementsOff);
        saved.RequireFrom(board, path);
        setUp.RequireFeasible(board, saved.Plan);
        StageFit FitOf(int stage)
        {
            var readings = saved.OfStage(stage);
            if (readings.Count >= saved.Plan.ReadingsPerStage(board.Ports))
                return StageFit.Of(board, saved.Plan, stage, readings);
            throw new InputException(
                $"{path} lacks readings with the source at {saved.Plan.SourceOf(stage)}. Finish it with --resume."
            );
        }

        var survey = new AirSurvey(board, saved.Plan, [.. Enumerable.Range(0, saved.Plan.Stages).Select(FitOf)], name);
        return new AirResult(survey, setUp, BeamDb: null);
    }
}

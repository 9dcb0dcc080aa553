using BeamController.Tests.Schemas;
using BeamController.Tests.Shaping;

namespace BeamController.Tests.Host;

/// <summary>Drives nulls, own words and the optimised quantiser through the real program.</summary>
public sealed class ShapedBeamTests : IDisposable
{
    private readonly Bench _bench = new();

    [Fact]
    public async Task A_null_stays_on_its_interferer_in_the_boards_words_while_the_platform_rolls()
    {
        var board = _bench.UseSerialBoard();
        _bench.Settings["Controller__Quantiser"] = "Optimised";
        var tracker = await _bench.StartAsync();
        await _bench.Controller.WaitForAsync("optimised words are ready");

        // In the east-west plane, an elevation of 90 - a lies at the angle a, and a roll takes itself off that angle.
        var rejected = 0;
        foreach (var (step, targetDeg) in Slow.Steps(-40, 40, 4).Index())
        {
            var rollDeg = 8 * Math.Sin(step);
            await tracker.PublishAsync(
                Invariant($$"""{"headingDeg": 0, "pitchDeg": 0, "rollDeg": {{rollDeg}}}"""),
                message => message.WithTopic("beam/array1/pose")
            );
            var aim = Invariant(
                $"\"azimuthDeg\": {(targetDeg < 0 ? 270 : 90)}, \"elevationDeg\": {90 - Math.Abs(targetDeg)}"
            );
            var result = await tracker.SteerAsync(aim + """, "nulls": [{"azimuthDeg": 90, "elevationDeg": 80}]""");
            Schema.AssertValid("result", result);
            if (Math.Abs(targetDeg - 10) < 9)
            {
                Assert.Equal("null-in-main-lobe", (string)result["error"]?["code"]);
                rejected++;
                continue;
            }

            var weights = Slow.Weights(board.Phase, 6);
            double Magnitude(double angleDeg) =>
                Slow.Field(Bench.Positions, weights, 10e9, angleDeg - rollDeg).Magnitude;
            Assert.InRange(Magnitude(targetDeg), 12, 13);
            Assert.InRange(Slow.Db(Magnitude(10) / Magnitude(targetDeg)), -200, -50);
            Assert.Equal(Slow.Db(Magnitude(10) / Magnitude(targetDeg)), (double)result["nulls"][0]["depthDb"], 0.1);
        }

        Assert.Equal(4, rejected);
        await Wait.UntilAsync(() =>
            tracker.State["beam"]?["nulls"] is not null
            && tracker.State["warnings"].AsArray().All(code => (string)code != "still-optimising")
        );
        Schema.AssertValid("state", tracker.State);

        var file = _bench.Scratch.Write(
            "words.json",
            $$"""{"phaseWords": [{{string.Join(',', Enumerable.Range(0, 13))}}]}"""
        );
        var steer = await _bench.Beamctl("steer", "--command-file", file).FinishAsync();
        Assert.True(steer.ExitCode == 0, steer.Errors);
        Assert.Equal(Enumerable.Range(0, 13), board.Phase);
    }

    [Fact]
    public async Task Words_analyze_and_export_agree_with_the_slow_sum()
    {
        string[] hardware = ["--profile", "generic-6bit"];
        var book = _bench.Scratch.At("book.csv");
        var running = new[]
        {
            Child
                .Beamctl(["words", "--array", "planar-8x8", .. hardware])
                .FinishAsync("""{"angleDeg": 20, "nulls": [{"thetaDeg": 35, "phiDeg": 170}]}"""),
            Child.RunAsync(["analyze", "planar-8x8", .. hardware, "--angles", "20,-30", "--null", "35,170", "--json"]),
            Child.RunAsync(["export", "--array", "planar-8x8", .. hardware, "--angles", "-10:20:15", "--out", book]),
        };
        var runs = await Task.WhenAll(running);

        var design = Repo.Array("planar-8x8");
        var weights = Slow.Weights(
            runs[0].Json["phaseWords"].AsArray().Select(word => (int)word),
            6,
            design.Amplitudes
        );
        var depthDb = Panel.LevelDb(
            design,
            weights,
            Direction.FromThetaPhiDeg(35, 170),
            Direction.FromAngleDeg(20),
            10e9
        );
        Assert.Equal(depthDb, (double)runs[0].Json["nulls"][0]["depthDb"], 0.1);
        Assert.Equal(depthDb, (double)runs[1].Json["rows"][1]["nullDepthDb"], 0.1);
        Assert.Contains("main lobe", runs[1].Json["warnings"].ToJsonString());

        Assert.Equal(["-10", "5", "20"], Tables.Csv(book).Select(row => row["angleDeg"]));
        Assert.All(Tables.Csv(book), row =>
        {
            var ofRow = Slow.Weights(
                Enumerable.Range(0, 64).Select(channel => (int)Tables.Number(row[$"phase{channel}"])),
                6
            );
            Assert.Equal(Tables.Number(row["angleDeg"]), Slow.PeakDeg(design.Layout.Positions, ofRow, 10e9), 0.3);
        });
    }

    public void Dispose() => _bench.Dispose();
}

using System.Text.Json.Nodes;
using BeamController.Meters;
using MathNet.Numerics.Statistics;
using MQTTnet;

namespace BeamController.Tests.OverTheAir;

public sealed class AirServiceTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("-42.5", -42.5)]
    [InlineData("Found 1 device\r\nlevel: -4.25E+01 dBm\r\n\r\n", -42.5)]
    [InlineData("+3 dBFS", 3)]
    [InlineData("-inf", -400)]
    public void A_meters_last_line_gives_the_level(string answer, double levelDb) =>
        Assert.Equal(levelDb, MeterText.LevelDb(answer, "It"));

    [Theory]
    [InlineData("")]
    [InlineData("-42,5")]
    [InlineData("1e10 -42.5")]
    [InlineData("0.003 W")]
    [InlineData("9.91E37")]
    [InlineData("nan")]
    public void Anything_but_one_level_is_refused(string answer) =>
        Assert.Throws<IOException>(() => MeterText.LevelDb(answer, "It"));

    [Fact]
    public async Task A_run_that_meets_a_fault_gives_the_beam_back_and_resumes_past_a_jump_in_level()
    {
        var board = _bench.UseSerialBoard(largestPayload: 200);
        _bench.Settings["Safety__KeepOut__0__MaxElevationDeg"] = "5";
        var tracker = await _bench.StartAsync();
        await tracker.ApplyAsync(""" "angleDeg": 25 """);
        await Wait.UntilAsync(() => tracker.State["beam"]?["angleDeg"] is not null);
        var found = board.Phase;
        var hidden = new HiddenBoard(Bench.Positions, seed: 1)
        {
            Meter = (reading, levelDb) => levelDb + (reading > 50 ? 3 : 0),
        };
        await ServeMeterAsync(request => hidden.ReadDb(board.Phase, 10e9, (double)request["thetaDeg"], 0), failAt: 50);
        string[] command =
        [
            "calibrate",
            "--over-the-air",
            "--meter-mqtt",
            "lab/meter",
            "--theta",
            "15",
            "--settle-ms",
            "0",
            "--out",
            "board.json",
        ];

        var refused = await _bench.Beamctl(command).FinishAsync();
        Assert.Contains("keep-out", refused.Errors);
        Assert.Single(board.Latches);

        var faulted = await _bench.Beamctl([.. command, "--not-transmitting"]).FinishAsync();
        Assert.Contains("50 readings are saved", faulted.Errors);
        Assert.Equal(found, board.Phase);

        // A line that a power cut has torn must not cost the others.
        await File.AppendAllTextAsync(_bench.Scratch.At("board.readings.jsonl"), """{"stage":0,"ru""");
        var resumed = await _bench.Beamctl([.. command, "--in-chamber", "--resume", "--json"]).FinishAsync();
        var calibration = CalibrationFile.Read(_bench.Scratch.At("board.json"));
        Assert.Equal(found, board.Phase);
        Assert.InRange(hidden.Readings, 0, 10 * Bench.Positions.Length + 1);
        Assert.InRange(hidden.Left(calibration).PhasesDeg.RootMeanSquare(), 0, 1);
        Assert.Equal(
            Slow.Db(hidden.Errors.Sum(error => error.Magnitude)) - 40,
            (double)resumed.Json["beamAfterDb"],
            0.4
        );

        await _bench
            .Beamctl("calibrate", "--from-readings", "board.readings.jsonl", "--out", "again.json")
            .FinishAsync();
        Assert.Equal(calibration.Checksum, CalibrationFile.Read(_bench.Scratch.At("again.json")).Checksum);
    }

    [Fact]
    public async Task The_Phaser_with_two_channels_swapped_and_the_wrong_sense_is_diagnosed()
    {
        Repo.RequireLinux();
        _bench.Settings["Controller__Array"] = "cn0566-phaser";
        _bench.Settings["Controller__Profile"] = "cn0566-phaser";
        _bench.Settings["FrontEnd__Link"] = "Serial";
        _bench.Settings["FrontEnd__SerialPort"] = _bench.SerialPath;
        var simulator = _bench.Beamctl(
            "simulate",
            "--link",
            _bench.SerialPath,
            "--phase-error",
            "180",
            "--gain-error",
            "1",
            "--swap",
            "2,5",
            "--wrong-sense",
            "--meter-port",
            "0",
            "--json"
        );
        await simulator.WaitForAsync("serialPort");
        var address = (string)JsonNode.Parse(simulator.Lines[0])["meter"];
        var tracker = await _bench.StartAsync();
        await tracker.WaitForLinkAsync("up");

        var stuck = await _bench
            .Beamctl(
                "calibrate",
                "--over-the-air",
                "--meter-command",
                "echo $BEAMCTL_THETA_DEG",
                "--theta",
                "-7",
                "--settle-ms",
                "0",
                "--out",
                "board.json"
            )
            .FinishAsync();
        Assert.Equal(3, stuck.ExitCode);
        Assert.Contains("Every reading is 7 dB", stuck.Errors);
        Assert.False(File.Exists(_bench.Scratch.At("board.json")));

        string[] meter =
        [
            "--meter-scpi",
            address,
            "--meter-setup",
            "SOURCE {thetaDeg},{phiDeg};*OPC?",
            "--settle-ms",
            "0",
        ];
        var run = await _bench
            .Beamctl([
                "calibrate",
                "--over-the-air",
                .. meter,
                "--theta",
                "0",
                "--source",
                "10,0",
                "--out",
                "board.json",
                "--json",
            ])
            .FinishAsync("\n");
        var corrected = run.Json["wiring"]["profile"].DeepClone().AsObject();
        Assert.Equal("lag", (string)corrected["phase"]["sense"]);
        Assert.Equal(
            [6, 7, 4, 2, 5, 3, 0, 1],
            corrected["wiring"].AsArray().SelectMany(chip => chip["ports"].AsArray().GetValues<int>())
        );

        // The corrected profile and the calibration together must steer the faulty board to a new direction.
        (corrected["formatVersion"], corrected["name"], corrected["extends"]) = (1, "mended", "cn0566-phaser");
        var words = await _bench
            .Beamctl(
                "words",
                "--profile",
                _bench.Scratch.Write("mended.json", corrected.ToJsonString()),
                "--calibration",
                "board.json"
            )
            .FinishAsync("""{"angleDeg": -32}""");
        await tracker.ApplyAsync(
            $""" "phaseWords": {words.Json["phaseWords"]}, "gainWords": {words.Json["gainWords"]} """
        );
        await Wait.UntilAsync(() => (double?)JsonNode.Parse(simulator.Lines[^1])["angleDeg"] is > -32.5 and < -31.5);
    }

    [Fact]
    public async Task A_mute_from_another_client_stands_and_a_reload_gives_the_beam_back()
    {
        _bench.Settings["Controller__Profile"] = "generic-6bit-attenuator";
        var tracker = await _bench.StartAsync();
        var meter = (await _bench.ConnectAsync()).Client;
        var levels = new Random(1);
        (string Topic, string Payload) interference = ("beam/array1/control", """{"reload": true}""");
        meter.ApplicationMessageReceivedAsync += async received =>
        {
            if (received.ApplicationMessage.Topic != "meter/request")
                return;

            // The reply follows at once, so the next probe leaves before the other result is known.
            var id = JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString())["id"];
            await meter.PublishStringAsync(interference.Topic, interference.Payload);
            await meter.PublishStringAsync("meter/reply", $$"""{"id": "{{id}}", "levelDb": {{levels.Next(50)}} }""");
        };
        await meter.SubscribeAsync("meter/request");
        await tracker.ApplyAsync(""" "angleDeg": 25 """);
        await Wait.UntilAsync(() => tracker.State["beam"]?["angleDeg"] is not null);
        string[] command =
        [
            "calibrate",
            "--over-the-air",
            "--meter-mqtt",
            "meter",
            "--theta",
            "0",
            "--readings-per-channel",
            "100",
            "--out",
        ];

        Assert.Contains("reloaded", (await _bench.Beamctl([.. command, "first.json"]).FinishAsync()).Errors);
        await Wait.UntilAsync(() => (double?)tracker.State["beam"]?["angleDeg"] == 25);

        interference = ("beam/array1/steer", """{"mute": true}""");
        Assert.Contains("Another client", (await _bench.Beamctl([.. command, "second.json"]).FinishAsync()).Errors);
        await Wait.UntilAsync(() => (string)tracker.State["mode"] == "muted");
    }

    [Fact]
    public async Task The_array_is_muted_at_a_prompt_and_a_run_resumed_on_a_terminal_asks_again()
    {
        const string Prompt = "Put the source at theta 10";
        Repo.RequireLinux();
        var python = Repo.Peer("python3");
        _bench.Settings["Controller__Array"] = "cn0566-phaser";
        _bench.Settings["Controller__Profile"] = "cn0566-phaser";
        _bench.Settings["FrontEnd__Link"] = "Mqtt";
        var tracker = await _bench.StartAsync();
        await _bench.Beamctl("simulate", "--meter-mqtt", "meter").WaitForAsync("Simulating a power meter");
        await tracker.WaitForLinkAsync("up");
        await tracker.ApplyAsync(""" "angleDeg": 25 """);
        bool HasItsBeam() => (double?)tracker.State["beam"]?["angleDeg"] == 25;
        await Wait.UntilAsync(HasItsBeam);
        var command = "calibrate --over-the-air --meter-mqtt meter --theta 0 --source 10,0 --out board.json".Split(' ');

        var stopped = _bench.Beamctl(command);
        await stopped.WaitForAsync(Prompt);
        await Wait.UntilAsync(() => (string)tracker.State["mode"] == "muted");
        await stopped.FinishAsync();
        await Wait.UntilAsync(HasItsBeam);

        string[] onTerminal = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", Child.Dotnet, Child.BeamctlDll];
        var resumed = _bench.Own(
            new Child(python, [.. onTerminal, .. command, "--resume"], _bench.Settings, _bench.Scratch.Folder)
        );
        await resumed.WaitForAsync(Prompt);
        await resumed.WriteLineAsync("");
        await resumed.WaitForAsync("The sense is right.");
    }

    private async Task ServeMeterAsync(Func<JsonNode, double> levelDb, int failAt)
    {
        var client = (await _bench.ConnectAsync()).Client;
        var requests = 0;
        client.ApplicationMessageReceivedAsync += async received =>
        {
            if (received.ApplicationMessage.Topic != "lab/meter/request")
                return;

            var request = JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString());
            var reply = new JsonObject { ["id"] = request["id"].DeepClone(), ["levelDb"] = levelDb(request) };
            if (requests++ == failAt)
                reply["error"] = "overload";
            await client.PublishStringAsync("lab/meter/reply", reply.ToJsonString());
        };
        await client.SubscribeAsync("lab/meter/request");
    }
}

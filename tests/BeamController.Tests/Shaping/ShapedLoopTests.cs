using System.Numerics;
using System.Text;
using BeamController.Tests.Additions;

namespace BeamController.Tests.Shaping;

/// <summary>Follows shaped beams through poses, resets, reloads and mutes, on a fake clock.</summary>
public class ShapedLoopTests
{
    private const string Nulled = """ "angleDeg": 10, "nulls": [{"angleDeg": -30}] """;

    private static readonly ArrayDesign Design = Panel.Taylor(8, 8);

    private static SteeringTables Tables => new(Design, Panel.Bits(6, withGain: true));

    [Fact]
    public void A_track_passes_an_interferer_from_a_rolling_platform_with_the_null_on_it_outside_the_main_lobe()
    {
        using var rig = new LoopRig(
            new SteeringTables(Design, Panel.Bits(4)),
            new() { TrackHorizon = TimeSpan.FromSeconds(60) }
        );
        rig.Send(
            """
            {"id": 1, "azimuthDeg": 30, "elevationDeg": 50, "azimuthRateDegPerS": 12,
            "nulls": [{"azimuthDeg": 90, "elevationDeg": 48}]}
            """
        );
        var dropped = 0;
        var held = 0;
        foreach (var step in Enumerable.Range(1, 200))
        {
            var rollDeg = 12 * Math.Sin(step / 9.0);
            rig.Pass(50);
            rig.Pose($"\"headingDeg\": 0, \"pitchDeg\": 0, \"rollDeg\": {rollDeg}");

            var target = Seen(30 + 12 * step * 0.05, 50, rollDeg);
            var interferer = Seen(90, 48, rollDeg);
            var weights = Panel.Weights(Design, 4, rig.Device.LiveWords());
            var state = rig.Loop.State();
            var depthDb = Panel.LevelDb(Design, weights, interferer, target);
            Assert.InRange(Panel.Field(Design, weights, target).Magnitude / Design.Amplitudes.Sum(), 0.9, 1);
            Assert.Equal(depthDb, state.NullDepthsDb[0], 0.1);

            // The first minimum of this taper lies 0.33 from the beam.
            var apart = double.Hypot(target.U - interferer.U, target.V - interferer.V);
            if (apart > 0.33)
            {
                Assert.InRange(depthDb, -200, -55);
                Assert.DoesNotContain("null-dropped", state.Warnings);
                held++;
            }
            else if (apart < 0.2)
            {
                Assert.Contains("null-dropped", state.Warnings);
                dropped++;
            }
        }

        Assert.InRange(held, 80, 200);
        Assert.InRange(dropped, 30, 200);
    }

    [Theory]
    [InlineData(""" "azimuthDeg": 270, "elevationDeg": 50 """, 20, true)]
    [InlineData(
        """ "sweep": {"points": [{"angleDeg": 0}, {"angleDeg": 4}], "dwellMs": 200, "loop": true} """,
        38,
        false
    )]
    public void A_beam_that_waits_for_its_blocked_aim_keeps_following_its_null_and_tells_the_truth(
        string aim,
        double rollDeg,
        bool isHeld
    )
    {
        using var rig = new LoopRig(new SteeringTables(Design, Panel.Bits(6)), new(MaxScanDeg: 45));
        rig.Send($$"""{ {{aim}}, "nulls": [{"azimuthDeg": 90, "elevationDeg": 50}]}""");

        rig.Pose($"\"headingDeg\": 0, \"pitchDeg\": 0, \"rollDeg\": {rollDeg}");
        rig.Pass(500);

        var state = rig.Loop.State();
        var weights = Panel.Weights(Design, 6, rig.Device.LiveWords());
        var depthDb = Panel.LevelDb(Design, weights, Seen(90, 50, rollDeg), state.Direction.Value);
        Assert.NotNull(state.BlockedBy);
        Assert.Equal(depthDb, state.NullDepthsDb[0], 0.1);
        Assert.Equal((isHeld, isHeld), (depthDb < -60, !state.Warnings.Contains("null-dropped")));
    }

    [Fact]
    public void An_optional_null_gives_way_in_the_main_lobe_and_an_empty_list_goes_with_a_mute()
    {
        using var rig = new LoopRig(Tables);

        rig.Steer(1, 3, """, "nulls": [{"angleDeg": 0, "optional": true}, {"angleDeg": 40}]""");
        rig.Steer(2, 30, """, "nulls": [{"angleDeg": 0, "optional": true}]""");
        rig.Send("""{"id": 3, "mute": true, "nulls": []}""");

        Assert.True(rig.ResultOf(1) is { Warning: "null-dropped", NullDepthsDb: [> -1, < -60] });
        Assert.True(rig.ResultOf(2) is { Warning: null, NullDepthsDb: [< -60] });
        Assert.True(rig.IsMuted);
    }

    [Theory]
    [InlineData(Nulled)]
    [InlineData(""" "angleDeg": 10, "difference": "x" """)]
    public void Elements_are_switched_off_even_if_too_few_are_left_for_the_live_beams_nulls(string members)
    {
        using var rig = new LoopRig(Tables);
        rig.Send($"{{{members}}}");

        rig.Reload(tables: new SteeringTables(Design.WithFailed([.. Enumerable.Range(1, 63)]), Tables.Profile));
        rig.Pass(100);

        Assert.Equal([0, .. Enumerable.Repeat(63, 63)], rig.Device.LiveWords().Gain.Numbers());
        Assert.Contains("null-dropped", rig.Loop.State().Warnings);
    }

    [Fact]
    public void A_timed_beam_has_its_world_fixed_null_where_the_last_pose_puts_it()
    {
        using var rig = new LoopRig(new SteeringTables(Design, Panel.Bits(6)));
        rig.Send(
            $$"""
            {"id": 1, "angleDeg": 0, "applyAt": {{rig.In(1000)}}, "nulls": [{"azimuthDeg": 90,
            "elevationDeg": 50}]}
            """
        );
        rig.Pass(300);
        rig.Pose($"\"headingDeg\": 0, \"pitchDeg\": 0, \"rollDeg\": 9");
        rig.Pass(800);

        var weights = Panel.Weights(Design, 6, Assert.Single(rig.Latches).Words);
        Assert.InRange(Panel.LevelDb(Design, weights, Seen(90, 50, 9), Direction.Boresight), -200, -60);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(20)]
    public void A_sweep_keeps_its_null_and_skips_the_points_that_cover_it(int dwellMs)
    {
        using var rig = new BoardRig(new SteeringTables(Design, Panel.Bits(6)), new() { LargestPayload = 256 });
        var sweep =
            Kit.Sweep($"\"dwellMs\": {dwellMs}", loops: true, -30, 0, 20, 40) + """, "nulls": [{"angleDeg": -32}]""";

        // The second time, a board has all the beams in its slots.
        for (var time = 0; time < 2; time++)
        {
            rig.Apply(sweep);
            rig.Pass(1500);
            Assert.Equal(dwellMs < 100, rig.State.Activity.IsSweepOnBoard);
        }

        var beams = rig.Board.Latches.Select(latch => Panel.Weights(Design, 6, latch)).ToArray();
        var peaksDeg = beams
            .DistinctBy(weights => weights[0].Phase + weights[9].Phase * 9)
            .Select(weights =>
                Slow.Steps(-60, 60, 10)
                    .MaxBy(deg => Panel.Field(Design, weights, Direction.FromAngleDeg(deg)).Magnitude)
            );
        Assert.Equal([0, 20, 40], peaksDeg.Distinct().Order());
        Assert.All(beams, weights =>
            Assert.InRange(Panel.Field(Design, weights, Direction.FromAngleDeg(-32)).Magnitude, 0, 0.03)
        );
    }

    [Fact]
    public void Nulls_that_the_search_cannot_form_leave_the_beam_as_it_was()
    {
        using var rig = new LoopRig(
            new SteeringTables(ScratchProfiles.Uniform(ArrayLayout.Linear(16, 1), Slow.C), Panel.Bits(6))
        );
        rig.Steer(1, 5);

        rig.Steer(2, 30, """, "nulls": [{"angleDeg": -30}]""");
        rig.Steer(3, 30, $$""", "nulls": [{"angleDeg": -30}], "applyAt": {{rig.In(200)}}""");
        rig.Pass(300);

        Assert.Equal(
            ["cannot-null", "cannot-null"],
            new[] { rig.ResultOf(2).Error?.Code, rig.ResultOf(3).Error?.Code }
        );
        Assert.Single(rig.Latches);
    }

    [Fact]
    public void Live_words_of_the_users_own_come_back_after_a_reset_whatever_others_were_sent_since()
    {
        using var rig = new LoopRig(new SteeringTables(Panel.Taylor(4, 1), Panel.Bits(6, withGain: true)));
        rig.Send("""{"id": 1, "phaseWords": [1, 2, 3, 4]}""");
        rig.Send($$"""{"id": 2, "phaseWords": [5, 6, 7, 8], "applyAt": {{rig.In(60_000)}}}""");
        foreach (var id in Enumerable.Range(3, 9))
            rig.Send($$"""{"id": {{id}}, "phaseWords": [9, 9, 9]}""");

        rig.Device.Reset();
        rig.Pass(5000);
        Assert.Equal([1, 2, 3, 4], rig.Device.LiveWords().Phase.Numbers());
        rig.Pass(56_000);
        Assert.Equal([5, 6, 7, 8], rig.Device.LiveWords().Phase.Numbers());

        rig.Reload(Kit.AboveHorizon());
        rig.Pass(100);
        Assert.True(rig.IsMuted);
    }

    [Fact]
    public void A_reload_forms_the_null_anew_without_a_failed_element()
    {
        using var rig = new LoopRig(new SteeringTables(Design, Panel.Bits(6)));
        rig.Send($"{{{Nulled}}}");

        rig.Reload(tables: new SteeringTables(Design.WithFailed([27]), Panel.Bits(6)));
        rig.Pass(100);

        var weights = Panel.Weights(Design, 6, rig.Device.LiveWords());
        weights[27] = 0;
        Assert.InRange(
            Panel.LevelDb(Design, weights, Direction.FromAngleDeg(-30), Direction.FromAngleDeg(10)),
            -200,
            -60
        );
    }

    [Fact]
    public async Task A_mute_interrupts_a_search_whose_beam_is_then_never_sent()
    {
        // This element holds the search until the mute waits for the lock, and then counts the work that is still done.
        var element = new Stalling();
        var design = new ArrayDesign(Slow.C, new AntennaArray(Design.Layout, element), Design.Amplitudes);
        using var rig = new LoopRig(new SteeringTables(design, Panel.Bits(6, withGain: true)));
        var muting = Task.CompletedTask;
        element.OnFirstCall = () =>
        {
            muting = Task.Factory.StartNew(
                () => rig.Send("""{"id": 2, "mute": true}"""),
                TaskCreationOptions.LongRunning
            );
            Assert.True(SpinWait.SpinUntil(() => rig.Loop.IsMuteWaiting, TimeSpan.FromSeconds(60)));
        };

        rig.Send("""{"id": 1, "angleDeg": 10, "nulls": [{"angleDeg": -40, "widthDeg": 10}]}""");
        await muting;

        Assert.Equal(
            (CommandStatus.Superseded, CommandStatus.Applied),
            (rig.ResultOf(1).Status, rig.ResultOf(2).Status)
        );
        Assert.Single(rig.Latches);
        Assert.True(rig.IsMuted);
        Assert.InRange(element.Calls, 1, 10 * 64);
    }

    [Fact]
    public void A_long_search_leaves_the_thread_that_brought_it_free_to_bring_a_mute()
    {
        using var rig = new LoopRig(new SteeringTables(Panel.Taylor(32, 32), Panel.Bits(6, withGain: true)));
        const string Wide = """, "nulls": [{"angleDeg": -40, "widthDeg": 3}]""";

        rig.Steer(1, 10, Wide);
        rig.Send("""{"id": 2, "mute": true}""");
        Assert.Equal(CommandStatus.Superseded, rig.ResultOf(1).Status);

        // A flood that is quicker than the hand-over still has its turns.
        foreach (var id in Enumerable.Range(3, 10))
        {
            rig.Steer(id, 10, Wide);
            rig.Pass(0.2);
        }

        Assert.Contains(rig.Results, result => result is { Status: CommandStatus.Applied, NullDepthsDb: [< -50] });
    }

    [Theory]
    [InlineData(
        """
            "thetaDeg": 9, "phiDeg": 3, "nulls": [{"u": -0.6, "v": 0.1, "widthDeg": 3},
            {"azimuthDeg": 10, "elevationDeg": 40}]
            """
    )]
    [InlineData(""" "angleDeg": 9, "taper": "uniform", "difference": "x" """)]
    [InlineData(""" "angleDeg": 9, "taper": "uniform" """)]
    [InlineData(""" "weights": {"amplitudes": [LIST], "phasesDeg": [LIST]}, "direction": {"angleDeg": 0} """)]
    [InlineData(""" "phaseWords": [LIST], "gainWords": [LIST] """)]
    public void Nothing_is_allocated_per_command_even_at_new_frequencies(string members)
    {
        PortError[] errors =
        [
            .. Enumerable.Range(0, 64).Select(port => new PortError([port * port], [0], DelayPs: port)),
        ];
        var tables = new SteeringTables(
            Design,
            Panel.Bits(6, withGain: true),
            new Calibration("test", [], errors),
            Quantiser.Optimised
        );
        using var link = new SimulatorLink(new SimulatedFrontEnd(tables, 1024), TimeProvider.System);
        var loop = new SteeringLoop(
            new BeamPlanner(tables, new SteeringLimits()),
            link,
            new LoopOptions(),
            new Microsoft.Extensions.Time.Testing.FakeTimeProvider()
        );
        loop.Start();
        var sink = new Counter();
        members = members.Replace("LIST", string.Join(',', Enumerable.Range(0, 64)));
        byte[][] commands =
        [
            .. Enumerable
                .Range(0, 100)
                .Select(n => Encoding.UTF8.GetBytes($"{{{members}, \"frequencyHz\": {300_000_000 + n}}}")),
        ];

        long BytesOfBatch()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var command in commands)
                loop.Submit(command, new Envelope(sink));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The runtime allocates a little while it still compiles, so the best of some batches counts.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ => BytesOfBatch()));
        Assert.Equal(500, sink.Applied);
    }

    [Fact]
    public async Task Typed_commands_give_the_words_and_depths_of_their_JSON()
    {
        await using var controller = ArrayController.Start(
            Design,
            Tables.Profile,
            FrontEndConnection.Simulator(),
            new() { AckTimeout = TimeSpan.FromSeconds(30) }
        );
        var ramp = Enumerable.Range(0, 64).ToArray();
        var list = string.Join(',', ramp);
        (BeamCommand Typed, string Members)[] pairs =
        [
            (
                BeamCommand.AtAngle(10) with
                {
                    Nulls = [new(BeamCommand.AtBearing(270, 50), WidthDeg: 2)],
                    Taper = "uniform",
                    Difference = DifferenceAxis.Y,
                },
                "'angleDeg': 10, 'nulls': [{'azimuthDeg': 270, 'elevationDeg': 50, 'widthDeg': 2}], "
                    + "'taper': 'uniform', 'difference': 'y'"
            ),
            (
                BeamCommand.WithWeights(ramp.Select(n => (double)n), ramp.Select(n => (double)n)) with
                {
                    Direction = BeamCommand.AtAngle(3),
                },
                $"'weights': {{'amplitudes': [{list}], 'phasesDeg': [{list}]}}"
            ),
            (BeamCommand.WithWords(ramp.Select(n => (ushort)n)), $"'phaseWords': [{list}]"),
        ];

        var offline = new Offline(Tables);
        foreach (var (typed, members) in pairs)
        {
            var result = await controller.SubmitAsync(typed);
            Assert.True(LoopRig.Same(offline.Form(members), controller.ConfirmedWords()), result.Error?.Message);
            Assert.Equal(offline.Report.ListDepthsDb(), result.NullDepthsDb);
            Assert.Equal(offline.Report.DifferenceDepthDb, result.DifferenceDepthDb);
        }

        var moving = BeamCommand.AtAngle(0) with { Nulls = [new(BeamCommand.AtAngle(40, rateDegPerS: 1))] };
        Assert.Contains("does not go with a null", (await controller.SubmitAsync(moving)).Error.Message);
        Assert.NotEqual(moving, BeamCommand.AtAngle(0));
        Assert.Equal(moving, BeamCommand.AtAngle(0) with { Nulls = [new(BeamCommand.AtAngle(40, rateDegPerS: 1))] });
    }

    /// <summary>
    /// Returns a bearing as an array sees it whose platform heads north, with its east side rolled down.
    /// </summary>
    private static Direction Seen(double azimuthDeg, double elevationDeg, double rollDeg)
    {
        var (up, level) = Math.SinCos(Slow.Radians(elevationDeg));
        var (east, north) = Math.SinCos(Slow.Radians(azimuthDeg));
        var (sin, cos) = Math.SinCos(Slow.Radians(rollDeg));
        return Direction.Along(new(level * east * cos - up * sin, level * north, level * east * sin + up * cos));
    }

    private sealed class Counter : IResultSink
    {
        public int Applied { get; private set; }

        public void Deliver(in CommandResult result, object context) =>
            Applied += result.Status == CommandStatus.Applied ? 1 : 0;
    }

    private sealed class Stalling : ElementModel
    {
        public Action OnFirstCall { get; set; }

        public int Calls { get; private set; }

        public override bool IsSameForEveryElement => false;

        public override Complex Field(int port, Direction direction, double frequencyHz)
        {
            Calls++;
            if (Calls == 1)
                OnFirstCall();
            return 1;
        }
    }
}

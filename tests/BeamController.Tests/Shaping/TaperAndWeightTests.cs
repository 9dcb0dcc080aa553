using System.Numerics;
using BeamController.Tests.Additions;

namespace BeamController.Tests.Shaping;

public class TaperAndWeightTests
{
    private static readonly ArrayDesign Four = ScratchProfiles.Uniform(ArrayLayout.Linear(4, 0.5), Slow.C);

    [Theory]
    [InlineData(Quantiser.Nearest)]
    [InlineData(Quantiser.Optimised)]
    public void A_named_taper_gives_its_side_lobes_and_the_next_beam_the_designs_again(Quantiser quantiser)
    {
        using var scratch = new Scratch();
        var design = scratch.Array(
            """
            "layout": {"kind": "linear", "count": 12, "spacingWavelengths": 0.5},
            "taper": {"kind": "chebyshev", "sideLobeLevelDb": 20},
            "tapers": {"quiet": {"kind": "chebyshev", "sideLobeLevelDb": 30}}
            """
        );
        var offline = new Offline(
            new SteeringTables(
                design,
                Panel.Bits(10, withGain: true),
                null,
                quantiser,
                SynthesisControl.None,
                isHurried: true
            )
        );
        double SideLobeDb(string members)
        {
            var weights = Panel.Weights(design, 10, offline.Form($"'angleDeg': 10{members}"));
            return Slow.SideLobeDb([
                .. Slow.Steps(-90, 90, 0.2)
                    .Select(deg => Slow.Field(design.Layout.Positions, weights, 10e9, deg).Magnitude),
            ]);
        }

        Assert.Equal(-30, SideLobeDb(", 'taper': 'quiet'"), 2.0);
        Assert.Equal(-13.1, SideLobeDb(", 'taper': 'uniform'"), 0.3);
        Assert.Equal(-20, SideLobeDb(""), 1.0);
    }

    [Fact]
    public void Without_a_gain_control_only_the_designs_own_taper_can_be_had()
    {
        Assert.Null(new Offline(new SteeringTables(Four, Panel.Bits(6))).Try("'angleDeg': 5, 'taper': 'uniform'"));
        var error = new Offline(new SteeringTables(Panel.Taylor(8, 1), Panel.Bits(6))).Try(
            "'angleDeg': 5, 'taper': 'uniform'"
        );
        Assert.Contains("no gain control", error.Message);
    }

    [Fact]
    public void A_taper_that_wakes_a_port_gives_it_its_delay()
    {
        var design = new ArrayDesign(Slow.C, Four.Layout, [0, 1, 1, 1]);
        var profile = new HardwareProfile("test", DelayLines.Nominal(bits: 6, stepPs: 100))
        {
            Gain = new StepAttenuator(6, 0.5),
        };

        var words = new Offline(new SteeringTables(design, profile)).Form("'angleDeg': -30, 'taper': 'uniform'");

        // Half a metre at 30 degrees is 834 ps.
        Assert.Equal([25, 17, 8, 0], words.Phase.Numbers());
    }

    [Fact]
    public void A_saved_design_keeps_its_tapers()
    {
        using var scratch = new Scratch();
        var document = ArrayFile.Load("planar-8x8", new DesignOptions());

        document.Save(scratch.At("design.json"), DesignMetrics.Of(document.Design));

        Assert.Equal<double>(
            document.Design.Tapers["quiet"],
            ArrayFile.Read(scratch.At("design.json")).Tapers["quiet"]
        );
    }

    [Theory]
    [InlineData("x", 8, false, false)]
    [InlineData("y", 8, false, true)]
    [InlineData("x", 7, false, false)]
    [InlineData("y", 7, true, true)]
    public void A_difference_beam_has_its_null_on_the_target_and_leads_on_the_positive_side(
        string axis,
        int side,
        bool withGain,
        bool hasFailed
    )
    {
        var design = Panel.Taylor(side, side).WithFailed(hasFailed ? [10] : []);
        var offline = new Offline(new SteeringTables(design, Panel.Bits(5, withGain)));
        var target = Direction.FromUV(0.3, -0.2);
        Complex[] Working(string more) =>
            [
                .. Panel
                    .Weights(design, 5, offline.Form(Offline.Members(target) + more))
                    .Select((weight, port) => design.Array.IsOff(port) ? 0 : weight),
            ];
        var sum = Working("");
        var difference = Working($", 'difference': '{axis}'");

        Complex Ratio(double along, double across)
        {
            var at =
                axis == "x" ? Direction.FromUV(0.3 + along, across - 0.2) : Direction.FromUV(0.3 + across, along - 0.2);
            return Panel.Field(design, difference, at) / Panel.Field(design, sum, at);
        }

        Assert.InRange(Slow.Db(Ratio(0, 0).Magnitude), -400, -60);
        Assert.InRange(offline.Report.DifferenceDepthDb.Value, -200, -58);
        Assert.Equal(90, double.RadiansToDegrees(Ratio(0.05, 0).Phase), 8.0);
        Assert.Equal(-90, double.RadiansToDegrees(Ratio(-0.05, 0).Phase), 8.0);
        Assert.InRange(Ratio(0, 0.05).Magnitude, 0, Ratio(0.05, 0).Magnitude / 10);
    }

    [Theory]
    [InlineData("", 3)]
    [InlineData(", 'nulls': [{'angleDeg': -50}]", 35)]
    public void With_delay_lines_a_difference_beam_still_leads_on_the_positive_side(string nulls, double toleranceDeg)
    {
        var design = Panel.Taylor(12, 1);
        var offline = new Offline(
            new SteeringTables(design, new HardwareProfile("test", DelayLines.Nominal(bits: 8, stepPs: 60)))
        );
        Complex FieldBeside(string more)
        {
            var words = offline.Form($"'angleDeg': 10{more}").Phase.Numbers();
            Complex[] weights =
            [
                .. words.Select(
                    (word, n) => Complex.FromPolarCoordinates(design.Amplitudes[n], -Math.Tau * Slow.C * word * 60e-12)
                ),
            ];
            return Panel.Field(design, weights, Direction.FromAngleDeg(13));
        }

        var ratio = FieldBeside($", 'difference': 'x'{nulls}") / FieldBeside("");

        Assert.Equal(90, double.RadiansToDegrees(ratio.Phase), toleranceDeg);
    }

    [Fact]
    public void Weights_go_through_the_calibration_and_words_do_not()
    {
        PortError[] errors = [new([0], [0]), new([45], [0]), new([-90], [2]), new([0], [0])];
        var profile = Kit.Profile(
            $$"""
            "phase": {"kind": "binary", "bits": 3, "sense": "lag"}, {{Panel.Attenuator}},
            {{ScratchProfiles.Words}}
            """
        );
        var offline = new Offline(new SteeringTables(Four, profile, new Calibration("test", [], errors)));

        var weighted = offline.Form("'weights': {'amplitudes': [2, 4, 4, 1], 'phasesDeg': [45, 0, 0, -400]}");
        Assert.Equal([7, 1, 6, 1], weighted.Phase.Numbers());
        Assert.Equal([12, 0, 4, 24], weighted.Gain.Numbers());

        var given = offline.Form("'phaseWords': [1, 2, 3, 4], 'gainWords': [5, 6, 7, 63]");
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 63], [.. given.Phase.Numbers(), .. given.Gain.Numbers()]);
        Assert.Equal([0, 0, 4, 0], offline.Form("'phaseWords': [1, 2, 3, 4]").Gain.Numbers());
    }

    [Fact]
    public void Words_are_in_channel_order_and_what_is_ignored_is_said()
    {
        var profile = Panel.Bits(6) with { Wiring = [new Chip(0, 0, [2, null, 0, 3, 1])] };
        using var rig = new LoopRig(new SteeringTables(Four, profile));

        rig.Send("""{"id": 1, "phaseWords": [10, 0, 30, 40, 50]}""");
        Assert.Equal([30, 50, 10, 40], rig.Device.LiveWords().Phase.Numbers());
        rig.Send("""{"id": 2, "phaseWords": [10, 20, 30, 40, 50]}""");
        rig.Send("""{"id": 3, "weights": {"amplitudes": [3, 3, 3, 3], "phasesDeg": [0, 0, 0, 0]}}""");
        rig.Send("""{"id": 4, "weights": {"amplitudes": [3, 3, 3, 1], "phasesDeg": [0, 0, 0, 0]}}""");

        Assert.Equal(
            [null, "spare-channels-ignored", null, "amplitudes-ignored"],
            rig.Results.Select(result => result.Warning)
        );
    }

    [Theory]
    [InlineData("'phaseWords': [1, 2, 3]", "phaseWords has 3 values. Give 4")]
    [InlineData("'phaseWords': [1, 2, 3, 64]", "phaseWords[3] is 64")]
    [InlineData("'phaseWords': [1, 2.5, 3, 4]", "phaseWords[1] must be a whole number")]
    [InlineData("'phaseWords': [1, [2], 3, 4]", "phaseWords[1] must be")]
    [InlineData("'phaseWords': []", "not empty")]
    [InlineData("'phaseWords': [1, 2, 3, 4], 'gainWords': [0, 0, 64, 0]", "gainWords[2] is 64")]
    [InlineData("'phaseWords': [1, 2, 3, 4], 'nulls': [{'angleDeg': 9}]", "nulls does not go with phaseWords")]
    [InlineData("'gainWords': [1, 2, 3, 4]", "exactly one way")]
    [InlineData("'weights': {'amplitudes': [1, 1, 1, 1]}", "needs phasesDeg")]
    [InlineData("'weights': {'amplitudes': [0, -3, 0, 0], 'phasesDeg': [0, 0, 0, 0]}", "not in dB")]
    [InlineData("'weights': {'amplitudes': [0, 0, 0, 0], 'phasesDeg': [0, 0, 0, 0]}", "send a mute")]
    [InlineData("'weights': {'phasesDeg': [0, 0, 0, 0]}, 'angleDeg': 0", "exactly one way")]
    [InlineData("'weights': {'phasesDeg': [0, 0, 0, 0]}, 'direction': {'angleDeg': 70}", "scan limit")]
    [InlineData("'angleDeg': 0, 'direction': {'angleDeg': 0}", "direction does not go with angleDeg")]
    public void Weights_and_words_that_do_not_fit_are_rejected(string members, string reason)
    {
        var offline = new Offline(
            new SteeringTables(Four, Panel.Bits(6, withGain: true)),
            new SteeringLimits(MaxScanDeg: 60)
        );

        Assert.Contains(reason, offline.Try(members)?.Message);
    }

    [Theory]
    [InlineData("'phaseWords': [0, 0, 0, 0]")]
    [InlineData("'weights': {'phasesDeg': [0, 0, 0, 0]}")]
    public void With_keep_out_sectors_weights_and_words_must_say_where_they_point(string members)
    {
        var offline = new Offline(new SteeringTables(Four, Panel.Bits(6)), Kit.AboveHorizon());

        Assert.Contains("do not say where", offline.Try(members).Message);
        Assert.Contains("keep-out sector 'low'", offline.Try($"{members}, 'direction': {{'angleDeg': 70}}").Message);
        Assert.Null(offline.Try($"{members}, 'direction': {{'angleDeg': 10}}"));
    }

    [Fact]
    public void The_size_limit_grows_to_hold_a_large_arrays_weights()
    {
        var offline = new Offline(new SteeringTables(Panel.Taylor(64, 64), Panel.Bits(6, withGain: true)));
        var list = string.Join(",\n        ", Enumerable.Repeat("0.12345678901234567", 4096));

        Assert.Null(offline.Try($"'weights': {{'amplitudes': [{list}], 'phasesDeg': [{list}]}}"));
        Assert.Equal("too-large", offline.Try("'angleDeg': 0".PadRight(400_000)).Code);
        var points = string.Join(',', Enumerable.Repeat("{'angleDeg': 0}", 4097));
        Assert.Contains("at most 4096 points", offline.Try($"'sweep': {{'dwellMs': 1, 'points': [{points}]}}").Message);
    }
}

using System.Numerics;
using BeamController.Tests.Additions;
using MathNet.Numerics.Statistics;

namespace BeamController.Tests.Shaping;

public class NullTests
{
    [Theory]
    [InlineData(8, 200, -57, -50)]
    [InlineData(32, 40, -80, -75)]
    public void Three_nulls_in_4_bit_words_reach_their_depth_and_say_so(
        int side,
        int cases,
        double medianDb,
        double worstDb
    )
    {
        var design = Panel.Taylor(side, side);
        var offline = new Offline(new SteeringTables(design, Panel.Bits(4)));
        var random = new Random(side);
        var depthsDb = new List<double>();
        var lossesDb = new List<double>();
        for (var i = 0; i < cases; i++)
        {
            var target = random.Within(50);
            bool IsBesideBeam(Direction at) =>
                Math.Max(Math.Abs(at.U - target.U), Math.Abs(at.V - target.V)) > 2.8 / side;
            Direction[] nulls = [.. Enumerable.Range(0, 99).Select(_ => random.Within(70)).Where(IsBesideBeam).Take(3)];
            var rounded = Panel.Weights(design, 4, offline.Form(Offline.Members(target)));
            var weights = Panel.Weights(design, 4, offline.Form(Offline.WithNulls(target, nulls)));

            double[] levelsDb = [.. nulls.Select(spot => Panel.LevelDb(design, weights, spot, target))];
            Assert.Equal(levelsDb, offline.Report.ListDepthsDb(), (slow, told) => Math.Abs(slow - told) < 0.01);
            depthsDb.Add(levelsDb.Max());
            var signal = Panel.Field(design, weights, target);
            lossesDb.Add(Slow.Db(Panel.Field(design, rounded, target).Magnitude / signal.Magnitude));
            Assert.Equal(Slow.Db(design.Amplitudes.Sum() / signal.Magnitude), offline.Report.LossDb, 0.01);
            Assert.InRange(double.RadiansToDegrees(signal.Phase), -2.5, 2.5);
        }

        Assert.InRange(depthsDb.Median(), -120, medianDb);
        Assert.InRange(depthsDb.Max(), -120, worstDb);
        Assert.InRange(lossesDb.Percentile(98), 0, 0.3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Nulls_on_both_sides_of_a_symmetric_beam_are_formed(bool withGain)
    {
        var design = Panel.Taylor(32, 1);
        var offline = new Offline(new SteeringTables(design, Panel.Bits(6, withGain)));

        var words = offline.Form("'angleDeg': 0, 'nulls': [{'angleDeg': 12.6}, {'angleDeg': -12.6}]");

        var weights = Panel.Weights(design, 6, words);
        Assert.All([12.6, -12.6], deg =>
            Assert.InRange(Panel.LevelDb(design, weights, Direction.FromAngleDeg(deg), Direction.Boresight), -300, -55)
        );
        Assert.InRange(offline.Report.LossDb, 0, 0.8);
    }

    [Theory]
    [InlineData(32, 1, 8)]
    [InlineData(8, 8, 10)]
    [InlineData(16, 16, 8)]
    public void A_wide_null_is_as_deep_as_it_says_over_its_whole_cone(int columns, int rows, double widthDeg)
    {
        var design = Panel.Taylor(columns, rows);
        var offline = new Offline(new SteeringTables(design, Panel.Bits(6)));
        var target = Direction.FromAngleDeg(15);
        var middle = Direction.FromThetaPhiDeg(35, 170);

        var words = offline.Form(
            Invariant($"'angleDeg': 15, 'nulls': [{{'thetaDeg': 35, 'phiDeg': 170, 'widthDeg': {widthDeg}}}]")
        );

        var weights = Panel.Weights(design, 6, words);
        var cone =
            from thetaDeg in Slow.Steps(28, 42, 0.25)
            from phiDeg in Slow.Steps(155, 185, 0.5)
            let at = Direction.FromThetaPhiDeg(thetaDeg, phiDeg)
            where at.DegreesTo(middle) <= widthDeg / 2
            select Panel.LevelDb(design, weights, at, target);
        var highestDb = cone.Max();
        Assert.InRange(highestDb, -90, -48);
        Assert.Equal(highestDb, offline.Report.ListDepthsDb()[0], 1.5);
    }

    [Fact]
    public void Nulls_count_the_calibration_the_measured_states_the_sense_and_the_failed_elements()
    {
        const double FrequencyHz = 1.07 * Slow.C;
        var random = new Random(3);
        var design = Panel.Taylor(8, 6).WithFailed([9, 20]);
        var states = Enumerable
            .Range(0, 16)
            .Select(word => (LagDeg: 22.5 * word + random.Between(-6, 6), LossDb: random.Between(0, 1.5)))
            .ToArray();
        var rows = string.Join(
            ',',
            states.Select((state, word) => Invariant($"[{word}, {state.LagDeg}, {state.LossDb}]"))
        );
        var profile = Kit.Profile(
            $$"""
            "phase": {"kind": "table", "bits": 4, "sense": "lag", "states": [{{rows}}]},
            {{Panel.Attenuator}}, {{ScratchProfiles.Words}}
            """
        );
        PortError[] errors =
        [
            .. design.Amplitudes.Select(_ => new PortError([random.Between(-180, 180)], [random.Between(-1, 1)])),
        ];
        var offline = new Offline(new SteeringTables(design, profile, new Calibration("test", [], errors)));
        var target = Direction.FromThetaPhiDeg(25, 40);
        Direction[] nulls = [Direction.FromThetaPhiDeg(20, 220), Direction.FromThetaPhiDeg(50, 300)];

        var words = offline.Form(Invariant($"{Offline.WithNulls(target, nulls)}, 'frequencyHz': {FrequencyHz:R}"));

        Complex Weight(int word, int port)
        {
            var gainDb = errors[port].GainsDb[0] - states[word].LossDb - 0.5 * words.Gain[port];
            var phaseRad = Slow.Radians(errors[port].PhasesDeg[0] - states[word].LagDeg);
            return port is 9 or 20 ? 0 : Complex.FromPolarCoordinates(Math.Pow(10, gainDb / 20), phaseRad);
        }

        Complex[] weights = [.. words.Phase.Numbers().Select(Weight)];
        double[] levelsDb = [.. nulls.Select(spot => Panel.LevelDb(design, weights, spot, target, FrequencyHz))];
        Assert.Equal(levelsDb, offline.Report.ListDepthsDb(), (slow, told) => Math.Abs(slow - told) < 0.01);
        Assert.InRange(levelsDb.Max(), -150, -58);
        Assert.InRange(
            Panel.Field(design, weights, target, FrequencyHz).Magnitude / weights.Sum(weight => weight.Magnitude),
            0.95,
            1
        );
    }

    [Fact]
    public void Delay_lines_keep_their_bandwidth_with_a_null()
    {
        const double StepPs = 60;
        var design = Panel.Taylor(16, 1);
        var offline = new Offline(
            new SteeringTables(design, new HardwareProfile("test", DelayLines.Nominal(bits: 8, StepPs)))
        );

        var words = offline.Form("'angleDeg': 20, 'nulls': [{'angleDeg': -15}]").Phase.Numbers();

        Complex[] At(double frequencyHz) =>
            [
                .. words.Select(
                    (word, n) =>
                        Complex.FromPolarCoordinates(
                            design.Amplitudes[n],
                            -Math.Tau * frequencyHz * word * StepPs * 1e-12
                        )
                ),
            ];
        Assert.InRange(
            Panel.LevelDb(design, At(Slow.C), Direction.FromAngleDeg(-15), Direction.FromAngleDeg(20)),
            -200,
            -55
        );
        Assert.Equal(20, Slow.PeakDeg(design.Layout.Positions, At(0.6 * Slow.C), 0.6 * Slow.C), 0.5);
    }

    [Fact]
    public void Ports_with_patterns_of_their_own_are_nulled_by_those_patterns()
    {
        var layout = ArrayLayout.Linear(16, 0.5);
        var element = new Tilted();
        var design = new ArrayDesign(Slow.C, new AntennaArray(layout, element), Tapers.Uniform(layout));
        var offline = new Offline(new SteeringTables(design, Panel.Bits(6)));

        var weights = Panel.Weights(design, 6, offline.Form("'angleDeg': 10, 'nulls': [{'angleDeg': -30}]"));

        double Magnitude(Direction at) =>
            Panel
                .Field(design, [.. weights.Select((weight, port) => weight * element.Field(port, at, Slow.C))], at)
                .Magnitude;
        var levelDb = Slow.Db(Magnitude(Direction.FromAngleDeg(-30)) / Magnitude(Direction.FromAngleDeg(10)));
        Assert.InRange(levelDb, -200, -55);
        Assert.Equal(levelDb, offline.Report.ListDepthsDb()[0], 0.01);
    }

    [Theory]
    [InlineData(
        16,
        0.5,
        "'angleDeg': 0, 'nulls': [{'angleDeg': 30}, {'angleDeg': 5}]",
        "null-in-main-lobe",
        "nulls[1] lies in"
    )]
    [InlineData(16, 0.5, "'angleDeg': 0, 'nulls': [{'thetaDeg': 50, 'phiDeg': 90}]", "null-in-main-lobe", "fan")]
    [InlineData(
        16,
        0.5,
        "'angleDeg': 0, 'nulls': [{'angleDeg': 12, 'widthDeg': 16}]",
        "null-in-main-lobe",
        "reaches into"
    )]
    [InlineData(16, 1, "'angleDeg': 30, 'nulls': [{'angleDeg': -30}]", "cannot-null", "grating lobes")]
    [InlineData(2, 0.5, "'angleDeg': 0, 'nulls': [{'angleDeg': 80}, {'angleDeg': -80}]", "cannot-null", "fewer")]
    [InlineData(
        4,
        0.5,
        "'angleDeg': 0, 'nulls': [{'angleDeg': 45}, {'angleDeg': 70}, {'angleDeg': -40}]",
        "cannot-null",
        "fewer"
    )]
    [InlineData(200, 0.5, "'angleDeg': 0, 'nulls': [{'angleDeg': 45, 'widthDeg': 60}]", "cannot-null", "widthDeg")]
    [InlineData(
        16,
        0.5,
        "'angleDeg': 0, 'nulls': [{'target': {'latitudeDeg': 0, 'longitudeDeg': 0, 'altitudeM': 0}}]",
        "no-position",
        "position"
    )]
    [InlineData(16, 0.5, "'angleDeg': 0, 'nulls': [{'thetaDeg': 30}]", "bad-pointing", "nulls[0]: Give exactly one of")]
    [InlineData(
        16,
        0.5,
        "'angleDeg': 0, 'nulls': [{'angleDeg': 30, 'widthDeg': -1}]",
        "bad-value",
        "nulls[0]: widthDeg"
    )]
    [InlineData(16, 0.5, "'angleDeg': 0, 'nulls': [30]", "bad-value", "a list of directions")]
    [InlineData(16, 0.5, "'park': true, 'nulls': [{'angleDeg': 30}]", "bad-pointing", "nulls does not go with park")]
    [InlineData(
        16,
        0.5,
        "'sweep': {'trigger': true, 'points': [{'angleDeg': 1}]}, 'nulls': [{'azimuthDeg': 90, 'elevationDeg': 9}]",
        "bad-pointing",
        "triggered"
    )]
    [InlineData(16, 0.5, "'angleDeg': 0, 'difference': 'y'", "cannot-shape", "other axis")]
    [InlineData(16, 0.5, "'angleDeg': 0, 'difference': 'z'", "bad-value", "x, y")]
    [InlineData(16, 0.5, "'angleDeg': 0, 'taper': 'low'", "unknown-taper", "uniform")]
    public void What_cannot_be_formed_is_rejected_with_the_reason(
        int count,
        double spacing,
        string members,
        string code,
        string reason
    )
    {
        var design = ScratchProfiles.Uniform(ArrayLayout.Linear(count, spacing), Slow.C);

        var error = new Offline(new SteeringTables(design, Panel.Bits(6))).Try(members);

        Assert.Equal(code, error?.Code);
        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void Eight_nulls_are_formed_and_nine_are_rejected()
    {
        var design = Panel.Taylor(12, 12);
        var offline = new Offline(new SteeringTables(design, Panel.Bits(6)));
        Direction[] nulls = [.. Enumerable.Range(0, 9).Select(n => Direction.FromThetaPhiDeg(25 + 4 * n, 50 * n))];

        var weights = Panel.Weights(design, 6, offline.Form(Offline.WithNulls(Direction.Boresight, nulls[..8])));

        Assert.All(nulls[..8], spot =>
            Assert.InRange(Panel.LevelDb(design, weights, spot, Direction.Boresight), -200, -58)
        );
        Assert.Contains("at most 8", offline.Try(Offline.WithNulls(Direction.Boresight, nulls)).Message);
    }

    [Theory]
    [InlineData(8, 8, 4)]
    [InlineData(24, 1, 3)]
    [InlineData(32, 32, 3)]
    public void The_phase_toward_the_target_moves_by_at_most_6_degrees_as_nulls_come_and_go(
        int columns,
        int rows,
        int bits
    )
    {
        var design = Panel.Taylor(columns, rows, sideLobeDb: -35);
        var offline = new Offline(
            new SteeringTables(
                design,
                Panel.Bits(bits),
                null,
                Quantiser.Optimised,
                SynthesisControl.None,
                isHurried: true
            )
        );
        Direction[] nulls = [Direction.FromThetaPhiDeg(40, 170), Direction.FromThetaPhiDeg(60, 200)];
        Complex[] before = null;
        foreach (var (step, thetaDeg) in Slow.Steps(-1, 14, 0.05).Index())
        {
            var target = Direction.FromThetaPhiDeg(thetaDeg, 10);
            var members = step % 4 < 2 ? Offline.WithNulls(target, nulls) : Offline.Members(target);
            var after = Panel.Weights(design, bits, offline.Form(members));

            var jump = Panel.Field(design, after, target) / Panel.Field(design, before ?? after, target);
            Assert.InRange(double.RadiansToDegrees(jump.Phase), -6, 6);
            before = after;
        }
    }

    /// <summary>Gives each port a gain and a phase that lean their own way across the sky.</summary>
    private sealed class Tilted : ElementModel
    {
        public override bool IsSameForEveryElement => false;

        public override Complex Field(int port, Direction direction, double frequencyHz) =>
            Complex.FromPolarCoordinates(
                1 + 0.2 * Math.Sin(port) * direction.U,
                0.3 * Math.Cos(3 * port) * direction.U
            );
    }
}

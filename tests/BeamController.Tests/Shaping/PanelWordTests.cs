using System.Numerics;
using BeamController.Tests.Additions;

namespace BeamController.Tests.Shaping;

/// <summary>Holds the optimised quantiser to its figures on panels, and on lines off their design frequency.</summary>
public class PanelWordTests
{
    private const double FirstNull = 3.4 / 32;

    private static readonly ArrayDesign Design = Panel.Taylor(32, 32, sideLobeDb: -35);

    [Theory]
    [InlineData(false, 60, -28)]
    [InlineData(true, 4, -31)]
    public void Three_bit_words_give_a_panel_low_side_lobes(bool isSearched, int beams, double meanDb)
    {
        var tables = new SteeringTables(Design, Panel.Bits(3), quantiser: Quantiser.Optimised);
        var words = tables.CreateWords();
        var random = new Random(1);
        var levelsDb = new List<double>();
        for (var i = 0; i < beams; i++)
        {
            var target = random.Within(50);
            Assert.True(
                isSearched ? tables.SteerAndSearch(target, Slow.C, words) : tables.Steer(target, Slow.C, words)
            );

            var weights = Panel.Weights(Design, 3, words);
            var signal = Panel.Field(Design, weights, target);
            levelsDb.Add(Panel.SideLobeDb(32, weights, target, FirstNull));
            Assert.InRange(Slow.Db(Design.Amplitudes.Sum() / signal.Magnitude), 0, 0.6);
            Assert.InRange(double.RadiansToDegrees(signal.Phase), -2.5, 2.5);
        }

        Assert.InRange(levelsDb.Average(), -36, meanDb);
        Assert.InRange(levelsDb.Max(), -36, -25.5);
    }

    [Fact]
    public void A_stored_set_gets_the_deeper_search_unless_the_tables_are_made_in_a_hurry()
    {
        var target = Direction.FromThetaPhiDeg(17, 30);
        var design = Design with
        {
            Beams = [StoredBeam.FromWeights("kept", Slow.C, Design.SteeredWeights(target, Slow.C))],
        };
        SteeringTables Make(bool isHurried) =>
            new(design, Panel.Bits(3), null, Quantiser.Optimised, SynthesisControl.None, isHurried);

        var set = Make(isHurried: false).Sets[0];

        Assert.True(set.IsSearched);
        Assert.InRange(Panel.SideLobeDb(32, Panel.Weights(Design, 3, set.Words), target, FirstNull), -36, -30.5);
        Assert.True(Make(isHurried: true).IsProvisional);
    }

    [Fact]
    public void A_calibration_that_scatters_the_errors_gets_no_dither_but_one_that_is_a_ramp_does()
    {
        var random = new Random(2);
        bool IsDithered(Func<int, double> phaseDeg)
        {
            PortError[] errors = [.. Enumerable.Range(0, 256).Select(port => new PortError([phaseDeg(port)], [0]))];
            var tables = new SteeringTables(
                Panel.Taylor(16, 16),
                Panel.Bits(3),
                new("test", [], errors),
                Quantiser.Optimised
            );
            return tables.Rounding.Dither is not null;
        }

        Assert.False(IsDithered(_ => random.Between(-180, 180)));
        Assert.True(IsDithered(port => 13 * (port % 16)));
    }

    [Theory]
    [InlineData(PhaseSense.Lead, false)]
    [InlineData(PhaseSense.Lag, false)]
    [InlineData(PhaseSense.Lag, true)]
    public void A_board_steers_the_dithered_words_by_itself(PhaseSense sense, bool isFirmware)
    {
        var tables = new SteeringTables(
            Design,
            new HardwareProfile("test", new BinaryPhaseShifter(3, sense)),
            quantiser: Quantiser.Optimised
        );
        using var rig = new BoardRig(tables, new() { IsFirmware = isFirmware, LargestPayload = 1024 });
        rig.Pass(400);
        var random = new Random(3);

        foreach (var target in Enumerable.Range(0, 20).Select(_ => random.Within(50)))
        {
            var bytesBefore = rig.Line.Bytes;
            rig.Apply(Offline.Members(target));
            Assert.InRange(rig.Line.Bytes - bytesBefore, 1, 80);
            Assert.True(rig.AllHold(rig.WordsAt(Direction.FromUV(target.U, target.V))));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1667.82)]
    public void A_lines_table_holds_off_the_design_frequency_and_so_does_its_phase(double cablePs)
    {
        var design = Panel.Taylor(16, 1, sideLobeDb: -35);
        var calibration =
            cablePs == 0
                ? null
                : new Calibration("test", [], [.. design.Amplitudes.Select(_ => new PortError([0], [0], cablePs))]);
        var optimised = new SteeringTables(design, Panel.Bits(3), calibration, Quantiser.Optimised);
        var nearest = new SteeringTables(design, Panel.Bits(3), calibration);
        Complex[] Weights(SteeringTables tables, double angleDeg, double frequencyHz) =>
            Panel.Weights(design, 3, tables.Steered(angleDeg, frequencyHz));
        double MeanSideLobeDb(SteeringTables tables, double frequencyHz) =>
            Slow.Steps(-40, 40, 0.7)
                .Average(angleDeg =>
                {
                    var weights = Weights(tables, angleDeg, frequencyHz);
                    var firstNull = 3.8 / 16 * Slow.C / frequencyHz;
                    double Magnitude(double deg) =>
                        Slow.Field(design.Layout.Positions, weights, frequencyHz, deg).Magnitude;
                    bool IsBeside(double deg) =>
                        Math.Abs(double.SinPi(deg / 180) - double.SinPi(angleDeg / 180)) > firstNull;
                    return Slow.Db(Slow.Steps(-90, 90, 0.5).Where(IsBeside).Max(Magnitude) / Magnitude(angleDeg));
                });

        var atDesignDb = MeanSideLobeDb(optimised, Slow.C);
        foreach (var frequencyHz in new[] { 1.001 * Slow.C, 0.93 * Slow.C, 1.05 * Slow.C })
        {
            var levelDb = MeanSideLobeDb(optimised, frequencyHz);
            Assert.Equal(atDesignDb, levelDb, 0.5);
            Assert.InRange(MeanSideLobeDb(nearest, frequencyHz) - levelDb, 1, 10);
            foreach (var angleDeg in Slow.Steps(-89, 89, 0.2))
            {
                Complex Signal(double fromDeg) =>
                    Slow.Field(
                        design.Layout.Positions,
                        Weights(optimised, fromDeg, frequencyHz),
                        frequencyHz,
                        angleDeg
                    );
                Assert.InRange(double.RadiansToDegrees((Signal(angleDeg) / Signal(angleDeg - 0.2)).Phase), -6, 6);
            }
        }
    }

    [Theory]
    [InlineData(16, 1)]
    [InlineData(8, 8)]
    public void A_failed_element_does_not_move_the_phase_toward_the_target(int columns, int rows)
    {
        var design = Panel.Taylor(columns, rows);
        var target = Direction.FromAngleDeg(33);
        Complex Signal(ArrayDesign working)
        {
            var tables = new SteeringTables(
                working,
                Panel.Bits(6),
                null,
                Quantiser.Optimised,
                SynthesisControl.None,
                isHurried: true
            );
            return Panel.Field(working, Panel.Weights(working, 6, tables.Steered(33)), target);
        }

        foreach (var failed in new[] { 3, 12 })
        {
            Assert.InRange(
                double.RadiansToDegrees((Signal(design.WithFailed([failed, failed + 1])) / Signal(design)).Phase),
                -6,
                6
            );
        }
    }

    [Fact]
    public void Better_words_take_over_a_live_beam_but_wait_for_a_triggered_sweep()
    {
        var design = Panel.Taylor(8, 1);
        SteeringTables Make(bool isHurried) =>
            new(design, Panel.Bits(4), null, Quantiser.Optimised, SynthesisControl.None, isHurried);
        var searched = Make(isHurried: false);
        using var rig = new BoardRig(Make(isHurried: true), new() { LargestPayload = 256 });
        Assert.Equal("still-optimising", rig.Ask(Kit.Sweep("\"trigger\": true", loops: true, 0, 10)).Warning);

        rig.Loop.Improve(rig.Loop.Planner, searched);
        rig.Pass(500);
        Assert.Contains("still-optimising", rig.State.Warnings);
        Assert.Equal(0, rig.State.Activity.SweepRestarts);

        var angleDeg = Slow.Steps(1, 50, 1).First(deg => !LoopRig.Same(searched.Steered(deg), rig.WordsAt(deg)));
        rig.Apply($"\"angleDeg\": {angleDeg}");
        rig.Pass(500);
        Assert.Empty(rig.State.Warnings);
        Assert.True(rig.AllHold(searched.Steered(angleDeg)));
    }
}

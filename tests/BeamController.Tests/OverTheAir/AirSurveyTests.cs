using System.Numerics;
using BeamController.Analysis;
using MathNet.Numerics.Statistics;

namespace BeamController.Tests.OverTheAir;

public sealed class AirSurveyTests : IDisposable
{
    private const double FrequencyHz = 10e9;
    private const double HalfWaveM = Slow.C / FrequencyHz / 2;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(8, 1, 6, 40)]
    [InlineData(8, 1, 2, 40)]
    [InlineData(8, 8, 3, 4)]
    [InlineData(16, 16, 6, 1)]
    public void Ten_readings_a_channel_leave_under_a_degree_and_say_so(int columns, int rows, int bits, int boards)
    {
        var design = Panel(columns, rows);
        List<double> inErrors = [];
        for (var seed = 0; seed < boards; seed++)
        {
            var board = new HiddenBoard(design.Layout.Positions, seed) { Response = HiddenBoard.Binary(bits) };
            var survey = Calibrate(design, Binary(bits), board, [Far(12, 40)]);
            var (phasesDeg, gainsDb) = board.Left(survey.Calibration);

            Assert.InRange(board.Readings + 2, 0, 10 * columns * rows);
            Assert.InRange(phasesDeg.RootMeanSquare(), 0, 1);
            Assert.InRange(gainsDb.RootMeanSquare(), 0, 0.15);
            var stated = AirReport.Channels(survey).Rows;
            inErrors.AddRange(phasesDeg.Zip(stated, (deg, row) => deg / (double)row[4]));
            inErrors.AddRange(gainsDb.Zip(stated, (db, row) => db / (double)row[6]));
        }

        Assert.InRange(inErrors.RootMeanSquare(), 0.7, 1.15);
        Assert.InRange(inErrors.Count(error => Math.Abs(error) > 3), 0, 0.015 * inErrors.Count);
    }

    [Fact]
    public void With_a_taper_in_the_feed_the_side_lobes_come_back()
    {
        var layout = ArrayLayout.Linear(64, HalfWaveM);
        var design = new ArrayDesign(FrequencyHz, layout, Tapers.Taylor(layout, -25, nbar: 4));
        var profile = Binary(8);
        var board = new HiddenBoard(layout.Positions, seed: 1)
        {
            Feed = design.Amplitudes,
            Response = HiddenBoard.Binary(8),
        };

        // Without a gain control, only the phases can be put right.
        for (var port = 0; port < 64; port++)
            board.Errors[port] /= board.Errors[port].Magnitude;
        var calibration = Calibrate(design, profile, board, [Far(0, 0)]).Calibration;
        var weights = board.Weights(
            new SteeringTables(design, profile, calibration).Steered(25).Phase.Numbers(),
            FrequencyHz
        );
        var flawless = Slow.Weights(
            new SteeringTables(design, profile).Steered(25).Phase.Numbers(),
            8,
            design.Amplitudes
        );
        double SideLobeDb(Complex[] of) =>
            Slow.SideLobeDb([
                .. Slow.Steps(-90, 90, 0.05)
                    .Select(deg => Slow.Field(layout.Positions, of, FrequencyHz, deg).Magnitude),
            ]);

        Assert.Equal(SideLobeDb(flawless), SideLobeDb(weights), 1.0);
        Assert.InRange(board.Left(calibration).GainsDb.RootMeanSquare(), 0, 0.15);
    }

    [Fact]
    public void Uneven_states_a_near_source_drift_and_bursts_are_all_taken_out()
    {
        double[] phasesDeg = [0, 38, 85, 121, 170, 204, 251, 280];
        var states = phasesDeg.Select((deg, word) => $"[{word}, {deg}, {word % 3}]");
        var profile = _scratch.Profile(
            $$"""
            "phase": {"kind": "table", "bits": 3, "sense": "lag", "states": [{{string.Join(',', states)}}]},
            {{ScratchProfiles.Words}}
            """
        );
        var design = Panel(6, 6);
        var board = new HiddenBoard(design.Layout.Positions, seed: 2)
        {
            Response = word =>
                Complex.FromPolarCoordinates(Math.Pow(10, -(word % 3) / 20.0), -Slow.Radians(phasesDeg[word])),
            Meter = (reading, levelDb) => levelDb + 2 * Math.Sin(reading / 100.0) + (reading % 90 == 50 ? 6 : 0),
        };
        var survey = Calibrate(design, profile, board, [AirSource.At(new Vector3D(0.05, -0.02, 0.3))]);

        Assert.InRange(board.Left(survey.Calibration).PhasesDeg.RootMeanSquare(), 0, 1);
        Assert.InRange(board.Left(survey.Calibration).GainsDb.RootMeanSquare(), 0, 0.15);
        Assert.Equal(2.85, survey.Fits[0].Solution.DriftDb, 0.3);
        Assert.InRange(survey.Fits[0].Solution.Outliers, 2, 4);
    }

    [Fact]
    public void Several_frequencies_give_the_delays()
    {
        var design = Panel(12, 1);
        var board = new HiddenBoard(design.Layout.Positions, seed: 3);
        for (var port = 1; port < 12; port++)
            board.DelaysS[port] = 1e-12 * (port * 97 % 500 - 250);
        var calibration = Calibrate(design, Binary(6), board, [Far(20, 0)], [9e9, 9.5e9, 10e9, 11e9]).Calibration;

        Assert.All(Enumerable.Range(0, 12), port =>
            Assert.Equal(1e12 * board.DelaysS[port], calibration.Ports[port].DelayPs, 3.0)
        );
    }

    [Fact]
    public void A_dead_channel_is_named_and_gets_no_correction()
    {
        var design = _scratch.Array(""" "layout": {"kind": "linear", "count": 10, "spacingWavelengths": 0.5} """);
        var board = new HiddenBoard(design.Layout.Positions, seed: 4);
        board.Errors[0] = 0;
        var survey = Calibrate(design, Binary(6), board, [Far(0, 0), Far(8, 0)]);

        Assert.Contains("Controller:FailedElements=0.", Assert.Single(AirReport.Warnings(survey)));
        Assert.Equal(0, survey.Calibration.Ports[0].GainsDb[0]);
        Assert.True(survey.Wiring is { IsConclusive: true, NeedsCorrection: false });
    }

    [Theory]
    [InlineData(16, 1, false, 1)]
    [InlineData(13, 1, true, -1)]
    [InlineData(6, 6, true, 1)]
    [InlineData(8, 8, false, -1)]
    public void Further_sources_tell_the_wiring_and_the_sense(int columns, int rows, bool isScrambled, int sign)
    {
        // One element is out of step, so that no order of the ports can stand for the wrong sense.
        var even = Panel(columns, rows).Layout.Positions;
        var layout = new ArrayLayout(
            even.Select((at, n) => new Element(n == 0 ? at + new Vector3D(-0.6 * HalfWaveM, 0, 0) : at))
        );
        var design = ScratchProfiles.Uniform(layout, FrequencyHz);
        for (var seed = 0; seed < 3; seed++)
        {
            var board = new HiddenBoard(layout.Positions, seed) { Response = HiddenBoard.Binary(6, sign) };
            if (isScrambled)
                new Random(seed).Shuffle(board.TruePorts);
            else
                (board.TruePorts[3], board.TruePorts[4]) = (4, 3);

            var survey = Calibrate(
                design,
                Binary(6),
                board,
                rows == 1 ? [Far(0, 0), Far(6, 0)] : [Far(0, 0), Far(10, 0), Far(10, 90)]
            );
            Assert.Equal(board.TruePorts, survey.Wiring.TruePorts);
            Assert.Equal(sign < 0, survey.Wiring.IsSenseWrong);
            Assert.InRange(board.Left(survey.Calibration).PhasesDeg.RootMeanSquare(), 0, 1);
        }
    }

    [Fact]
    public void A_source_that_stands_a_little_off_is_no_wrong_wiring_and_widens_the_uncertainty()
    {
        var design = Panel(8, 1);
        var board = new HiddenBoard(design.Layout.Positions, seed: 5);
        var survey = Calibrate(design, Binary(6), board, [Far(0, 0), Far(12, 0)], thetaShare: 1.15);

        Assert.True(survey.Wiring is { IsConclusive: true, NeedsCorrection: false });
        Assert.Contains("uncertain by", Assert.Single(AirReport.Warnings(survey)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_source_that_was_not_moved_as_stated_settles_nothing_and_spoils_nothing(double thetaShare)
    {
        var design = Panel(8, 1);
        var board = new HiddenBoard(design.Layout.Positions, seed: 5);
        var survey = Calibrate(design, Binary(6), board, [Far(0, 0), Far(5, 0)], thetaShare: thetaShare);

        Assert.True(survey.Wiring is { IsConclusive: false, NeedsCorrection: false, IsSourceMisplaced: true });
        Assert.InRange(board.Left(survey.Calibration).PhasesDeg.RootMeanSquare(), 0, 1);
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(4, -1)]
    [InlineData(6, 1)]
    [InlineData(6, -1)]
    public void Overlapping_sources_tell_a_rings_sense_and_refuse_its_swapped_cables(int places, int sign)
    {
        var design = _scratch.Array(
            """
            "layout": {"kind": "circular", "count": 16, "radiusWavelengths": 1.3, "facing": "outward"},
            "element": {"kind": "cosine"}
            """
        );
        var positions = design.Layout.Positions;
        AirSource[] sources = [.. Enumerable.Range(0, places).Select(place => Far(90, 360.0 * place / places))];
        for (var seed = 0; seed < 4; seed++)
        {
            var board = new HiddenBoard(positions, seed)
            {
                Response = HiddenBoard.Binary(6, sign),
                Normals = [.. positions.Select(position => 1 / position.Length * position)],
            };

            var survey = Calibrate(design, Binary(6), board, sources);
            Assert.Equal(sign < 0, survey.Overlaps.IsSenseWrong);
            Assert.InRange(board.Left(survey.Calibration).PhasesDeg.RootMeanSquare(), 0, 1.5);

            // With sources at right angles, the elements that face one squarely are hidden from the others.
            var isThin = places == 4;
            Assert.Equal(isThin, AirReport.Warnings(survey).Any(warning => warning.Contains("only one source")));
            if (isThin)
                continue;

            (board.TruePorts[seed + 1], board.TruePorts[seed + 2]) = (seed + 2, seed + 1);
            var refusal = Assert.Throws<UnexplainedException>(() => Calibrate(design, Binary(6), board, sources));
            Assert.Contains("swapped cables", refusal.Message);
        }
    }

    [Fact]
    public void A_second_source_to_the_side_of_a_line_is_refused()
    {
        var plan = new AirPlan([Far(0, 0), Far(10, 90)], [FrequencyHz], AirPlan.UsualReadingsPerChannel);
        Assert.Throws<InputException>(() => AirSurvey.RequireAllSeen(new ProbeBoard(Panel(8, 1), Binary(6)), plan));
    }

    [Fact]
    public void Two_sources_do_not_pretend_to_settle_a_panel()
    {
        var design = Panel(4, 4);
        var board = new HiddenBoard(design.Layout.Positions, seed: 6);
        new Random(1).Shuffle(board.TruePorts);
        var survey = Calibrate(design, Binary(6), board, [Far(0, 0), Far(15, 0)]);

        Assert.True(survey.Wiring is { IsConclusive: false, NeedsCorrection: false });
    }

    [Theory]
    [InlineData("stuck", "stuck")]
    [InlineData("saturated", "saturated")]
    [InlineData("averaged noise", "source is off")]
    [InlineData("raw noise", "source is off")]
    [InlineData("reversed bits", "order of bits")]
    [InlineData("linear", "source is off")]
    public void Readings_that_explain_nothing_name_their_cause(string fault, string cause)
    {
        var design = Panel(8, 1);
        for (var seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            int Reversed(int word) => Enumerable.Range(0, 6).Sum(bit => (word >> bit & 1) << (5 - bit));
            var board = new HiddenBoard(design.Layout.Positions, seed)
            {
                Response = word => HiddenBoard.Binary(6)(fault == "reversed bits" ? Reversed(word) : word),
                Meter = (_, levelDb) =>
                    fault switch
                    {
                        "stuck" => -61.2,
                        "saturated" => Math.Min(levelDb, -36) + random.Between(-0.1, 0.1),
                        "averaged noise" => random.Between(-91, -90),
                        "raw noise" => 10 * Math.Log10(-Math.Log(random.NextDouble())),
                        "linear" => Math.Pow(10, levelDb / 20 + 1),
                        _ => levelDb,
                    },
            };
            Assert.Contains(
                cause,
                Assert.Throws<UnexplainedException>(() => Calibrate(design, Binary(6), board, [Far(0, 0)])).Message
            );
        }
    }

    private static AirSource Far(double thetaDeg, double phiDeg) => new(Direction.FromThetaPhiDeg(thetaDeg, phiDeg));

    private static ArrayDesign Panel(int columns, int rows) =>
        ScratchProfiles.Uniform(ArrayLayout.Rectangular(columns, rows, HalfWaveM, HalfWaveM), FrequencyHz);

    private static HardwareProfile Binary(int bits) => new("test", new BinaryPhaseShifter(bits, PhaseSense.Lead));

    /// <param name="thetaShare">The sources' true theta, as a share of the stated one.</param>
    private static AirSurvey Calibrate(
        ArrayDesign design,
        HardwareProfile profile,
        HiddenBoard hidden,
        AirSource[] sources,
        double[] frequenciesHz = null,
        double thetaShare = 1
    )
    {
        var board = new ProbeBoard(design, profile);
        var plan = new AirPlan(sources, frequenciesHz ?? [FrequencyHz], AirPlan.UsualReadingsPerChannel);
        var schedule = new ProbeSchedule(board, plan);
        StageFit Measure(int stage)
        {
            var source = plan.SourceOf(stage);
            List<AirReading> taken = [];
            while (taken.Count < schedule.ReadingsPerStage)
            {
                var next = schedule.Next(stage, run: 0, taken);
                var levelDb = hidden.ReadDb(
                    next.PhaseWords.AsSpan().Numbers(),
                    plan.FrequencyOf(stage),
                    thetaShare * source.Direction.ThetaDeg,
                    source.Direction.PhiDeg,
                    source.PositionM
                );
                taken.Add(next with { LevelDb = levelDb });
            }

            return StageFit.Of(board, plan, stage, taken);
        }

        return new AirSurvey(board, plan, [.. Enumerable.Range(0, plan.Stages).Select(Measure)], "test");
    }
}

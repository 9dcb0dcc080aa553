using System.Text.Json;
using BeamController.Analysis;

namespace BeamController.Tests.Synthesis;

public sealed class AdviceTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void The_reviews_example_gets_five_arrays_that_meet_it_with_fewer_elements()
    {
        var wanted = new Specification(BeamwidthDeg: 1, SideLobeLevelDb: -20, MaxAperture: 100);
        var advice = Consult(wanted);
        Assert.Equal(5, advice.Proposals.Count);
        Assert.All(advice.Proposals, proposal => Verify(proposal.Design, wanted));
        Assert.All(advice.Proposals, proposal => Assert.InRange(proposal.Design.Layout.Count, 50, 119));
    }

    [Theory]
    [InlineData(-43)]
    [InlineData(-43.2)]
    public void A_Chebyshev_line_fits_where_no_Gaussian_one_does(double levelDb)
    {
        var wanted = new Specification(BeamwidthDeg: 4.5, levelDb, MaxAperture: 15.5) { ScanDeg = 45 };
        var choice = Consult(wanted).Choice;
        Assert.Equal(AdviceNames.Of(Family.Chebyshev), choice.Family);
        Assert.InRange(choice.Design.Layout.Count, 2, 29);
        Verify(choice.Design, wanted);
    }

    [Fact]
    public async Task With_take_the_text_names_the_array_that_is_written()
    {
        var path = _scratch.At("array.json");
        string[] beam = ["--beamwidth", "15", "--side-lobes", "-20", "--max-aperture", "6", "--frequency", "10e9"];
        var run = await Child.RunAsync(["advise", .. beam, "--scan", "20", "--take", "density-tapered", "--out", path]);

        Assert.Contains("density-tapered", File.ReadAllText(path));
        Assert.DoesNotContain(run.Lines, line => line.Contains("Take the"));
        Assert.Contains(run.Lines, line => line.Contains("The density-tapered array is taken"));
    }

    [Fact]
    public void Random_specifications_are_met_or_each_relaxation_that_is_named_works()
    {
        var random = new Random(7);
        var met = 0;
        var relaxed = 0;
        for (var trial = 0; trial < 24; trial++)
        {
            var wanted = RandomSpecification(random);
            var advice = Consult(wanted);
            Assert.All(advice.Proposals, proposal => Verify(proposal.Design, wanted));
            met += advice.Proposals.Count;
            foreach (var (limit, value) in advice.Relaxations)
            {
                var eased = WithLimit(wanted, limit, value);
                var choice = Consult(eased).Choice;
                Assert.True(choice is not null, $"{limit} in {eased}");
                Verify(choice.Design, eased);
                relaxed++;
            }
        }

        Assert.True(met > 10 && relaxed > 10, $"{met} met, {relaxed} relaxed");
    }

    [Fact]
    public async Task The_written_file_holds_its_level_as_words_at_the_edge_of_the_scan()
    {
        const string Profile = "generic-6bit-attenuator";
        var path = _scratch.At("array.json");
        string[] beam = ["--beamwidth", "5", "--side-lobes", "-24", "--max-aperture", "20", "--scan", "50"];
        string[] hardware = ["--frequency", "10e9", "--profile", Profile];

        var advice = await Child.RunAsync(["advise", .. beam, .. hardware, "--out", path, "--json"]);
        Assert.Equal("chebyshev", (string)advice.Json["choice"]);

        var converter = Child.Beamctl("words", "--array", path, "--profile", Profile);
        var words = (await converter.FinishAsync("""{"angleDeg": 50}""")).Json;
        var attenuationsDb = words["gainWords"].Deserialize<int[]>().Select(word => word * 0.5);
        var amplitudes = attenuationsDb.Select(db => Math.Pow(10, -db / 20)).ToArray();
        var weights = Slow.Weights(words["phaseWords"].Deserialize<int[]>(), 6, amplitudes);

        var positions = ArrayFile.Read(path).Layout.Positions;
        var cut = Slow.Steps(-90, 90, 0.05).Select(angle => Slow.Field(positions, weights, 10e9, angle).Magnitude);
        Assert.Equal(50, Slow.PeakDeg(positions, weights, 10e9), 0.2);
        Assert.InRange(Slow.SideLobeDb([.. cut]), -40, -24);
    }

    [Fact]
    public async Task Too_short_an_aperture_exits_with_3_and_names_the_length_that_works()
    {
        string[] beam = ["--beamwidth", "10", "--side-lobes", "13", "--max-aperture", "3"];
        var run = await Child.RunAsync(["advise", .. beam, "--json"]);

        Assert.Equal(3, run.ExitCode);
        var relaxation = run.Json["relaxations"][0];
        Assert.Equal("--max-aperture", (string)relaxation["flag"]);

        // A uniform source is 50.8 degrees over its length wide, and its elements span a gap less.
        Assert.InRange((double)relaxation["nearest"], 50.8 / 10.5 - 1, 50.8 / 10.5);
    }

    public void Dispose() => _scratch.Dispose();

    private static Consultation Consult(Specification wanted) =>
        new(new LineSearch(wanted, 10e9, null, SynthesisControl.None), profile: null);

    private static Specification RandomSpecification(Random random)
    {
        var widthDeg = random.Between(4, 25);
        var sideLobeLevelDb = -random.Between(12, 38);
        var maxAperture = random.Between(45, 130) / widthDeg;
        return new Specification(widthDeg, sideLobeLevelDb, maxAperture)
        {
            ScanDeg = random.Between(0, 75),
            MaxDynamicRange = random.Between(1, 15),
            MinSpacing = random.Between(0.2, 0.6),
            TolerancePercent = random.Between(1, 10),
        };
    }

    private static Specification WithLimit(Specification wanted, Limit limit, double value) =>
        limit switch
        {
            Limit.Aperture => wanted with { MaxAperture = value },
            Limit.SideLobeLevel => wanted with { SideLobeLevelDb = value },
            Limit.Beamwidth => wanted with { BeamwidthDeg = value },
            Limit.DynamicRange => wanted with { MaxDynamicRange = value },
            Limit.Spacing => wanted with { MinSpacing = value },
            _ => wanted with { ScanDeg = value },
        };

    private static void Verify(ArrayDesign design, Specification wanted)
    {
        var line = new SlowLine(design);
        Assert.Equal(wanted.BeamwidthDeg, line.WidthDeg, wanted.BeamwidthDeg * (wanted.TolerancePercent + 0.1) / 100);
        Assert.InRange(line.SideLobeDb(wanted.ScanDeg), -400, wanted.SideLobeLevelDb + 1e-3);
        Assert.InRange(line.Aperture, 0, wanted.MaxAperture);
        Assert.InRange(line.LeastGap, wanted.MinSpacing, 100);
        Assert.InRange(line.DynamicRange, 1, wanted.MaxDynamicRange);
    }
}

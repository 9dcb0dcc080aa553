namespace BeamController.Tests.Synthesis;

public sealed class RefinementTests : IDisposable
{
    private const string SparsePositions =
        "0.61 1.96 3.52 5.11 6.18 7.93 9.61 11.09 12.39 13.61 15.28 17.17 18.07 19.72 21.64 22.8";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("aperiodic-7", 0.2782, -28)]
    [InlineData("aperiodic-27", 0.25, -25)]
    [InlineData("aperiodic-253", 0.5, -17)]
    public async Task The_papers_arrays_get_lower_lobes_within_their_limits(
        string name,
        double leastGap,
        double levelDb
    )
    {
        var path = _scratch.At("refined.json");
        var run = await Child.RunAsync("design", name, "--refine", "--out", path);
        Assert.Equal(0, run.ExitCode);
        Assert.Matches("first-null width went from .* deg. The directivity went from .* dBi", run.Errors);

        var start = ArrayFile.Read(Shipped.Arrays.Find(name));
        var refined = ArrayFile.Read(path);
        var before = new SlowLine(start);
        var after = new SlowLine(refined);
        Assert.InRange(after.SideLobeDb(90), -60, levelDb);
        Assert.Equal(start.Layout.Count, refined.Layout.Count);
        Assert.Equal(before.Aperture, after.Aperture, 1e-9);
        Assert.InRange(after.WidthDeg, 0, 1.15 * before.WidthDeg);
        Assert.InRange(after.LeastGap, leastGap - 1e-9, 10);
        Assert.InRange(after.DynamicRange, 1, before.DynamicRange + 1e-9);
    }

    [Fact]
    [Trait("Category", "Kernel")]
    public void Any_line_comes_out_no_worse_the_same_each_time_and_with_only_what_is_free_moved()
    {
        RefinementFreedom[] freedoms =
        [
            RefinementFreedom.Both,
            RefinementFreedom.Positions,
            RefinementFreedom.Amplitudes,
        ];
        var random = new Random(3);
        var improved = 0;
        for (var trial = 0; trial < 12; trial++)
        {
            var layout = RandomLine(random);
            var start = new ArrayDesign(10e9, layout, [.. layout.Positions.Select(_ => random.Between(0.4, 1))]);
            var options = new RefinementOptions(freedoms[trial % freedoms.Length], random.Between(0, 90));

            var result = Refiner.Refine(start, options);

            var before = new SlowLine(start);
            var after = new SlowLine(result.Design);
            Assert.Equal(after.SideLobeDb(options.ScanDeg), result.EndDb, 0.02);
            Assert.InRange(result.EndDb, -200, before.SideLobeDb(options.ScanDeg) + 0.02);
            Assert.InRange(after.LeastGap, before.LeastGap - 1e-9, 10);
            Assert.InRange(after.WidthDeg, 0, 1.151 * before.WidthDeg);

            var again = Refiner.Refine(start, options);
            Assert.Equal(result.Design.Layout.Positions.ToArray(), again.Design.Layout.Positions.ToArray());

            if (options.Freedom == RefinementFreedom.Amplitudes)
                Assert.Equal(layout.Positions.ToArray(), result.Design.Layout.Positions.ToArray());
            if (options.Freedom == RefinementFreedom.Positions)
                Assert.Equal(Tapers.Normalised(start.Amplitudes), Tapers.Normalised(result.Design.Amplitudes));

            if (result.EndDb < result.StartDb - 0.3)
                improved++;
        }

        Assert.InRange(improved, 9, 12);
    }

    [Fact]
    public void A_sparse_line_hides_no_lobe_in_its_main_lobes_skirt()
    {
        _scratch.Write("x.csv", "x\n" + SparsePositions.Replace(' ', '\n'));
        var start = _scratch.Array(
            """
            "layout": {"kind": "file", "path": "x.csv", "unit": "wavelengths"},
            "taper": {"kind": "gaussian", "sigmaRadPerWavelength": 0.125}
            """
        );

        var result = Refiner.Refine(start, new RefinementOptions(ScanDeg: 0));

        var before = new SlowLine(start);
        var after = new SlowLine(result.Design);
        Assert.InRange(after.HighestDb(fromU: 1.15 * before.FirstNullU, toU: 1), -200, result.EndDb + 0.3);
        Assert.InRange(result.EndDb, after.SideLobeDb(0) - 0.02, before.SideLobeDb(0) - 6);
    }

    [Theory]
    [InlineData("0.92 1.49 2.26 3.12 3.95 4.9 5.82 6.77 7.18 7.85 8.54 8.98 9.38 10.28 11.27 12.14", 5)]
    [InlineData("0.74 1.35 2.15 2.79 3.58 4.27 5.12 5.94 6.36 7.23 8.17 8.77 9.61 10.52 11.22 11.69", 7)]
    public void No_flank_flattens_above_the_reported_level_and_both_freedoms_beat_one(string positions, int widthDeg)
    {
        _scratch.Write("x.csv", "x\n" + positions.Replace(' ', '\n'));
        var start = _scratch.Array(
            $$"""
            "layout": {"kind": "file", "path": "x.csv", "unit": "wavelengths"},
            "taper": {"kind": "gaussian", "beamwidthDeg": {{widthDeg}} }
            """
        );

        var result = Refiner.Refine(start, new RefinementOptions(ScanDeg: 30));

        var weights = result.Design.Amplitudes.Select(amplitude => new System.Numerics.Complex(amplitude, 0)).ToArray();
        double LevelDb(double angleDeg) =>
            Slow.Db(Slow.Field(result.Design.Layout.Positions, weights, start.FrequencyHz, angleDeg).Magnitude);

        var flankDb = Slow.Steps(0, 30, 0.25)
            .Select(angle => LevelDb(angle) - LevelDb(0))
            .TakeWhile(db => db > result.EndDb + 3)
            .ToArray();
        var falls = flankDb.Zip(flankDb.Skip(1), (near, far) => near - far).ToArray();
        Assert.All(falls.Index(), fall => Assert.True(fall.Item >= 0.85 * falls[..(fall.Index + 1)].Max()));
        var byPositions = Refiner.Refine(start, new RefinementOptions(RefinementFreedom.Positions, ScanDeg: 30));
        Assert.InRange(result.EndDb, -60, byPositions.EndDb);
    }

    [Fact]
    public void An_array_that_is_not_flat_is_refused()
    {
        Vector3D[] corners = [new(0, 0, 0), new(0.015, 0, 0), new(0, 0.015, 0), new(0, 0, 0.015)];
        var layout = new ArrayLayout(corners.Select(corner => new Element(corner)));
        var design = new ArrayDesign(10e9, layout, Tapers.Uniform(layout));
        var refusal = Assert.Throws<InputException>(() => Refiner.Refine(design, new RefinementOptions()));
        Assert.Contains("flat", refusal.Message);
    }

    public void Dispose() => _scratch.Dispose();

    // The line is unsorted and asymmetric, and has one element off.
    private static ArrayLayout RandomLine(Random random)
    {
        const double WavelengthM = 0.03;
        var elements = new Element[random.Next(5, 16)];
        for (var n = 0; n < elements.Length; n++)
        {
            var x = WavelengthM * (0.45 * n + random.Between(0, 0.2));
            elements[n] = new Element(new Vector3D(x, 0, 0), IsOff: n == 3);
        }

        return new ArrayLayout(elements.OrderBy(_ => random.Next()));
    }
}

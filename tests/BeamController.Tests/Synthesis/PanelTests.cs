using System.Numerics;
using BeamController.Analysis;

namespace BeamController.Tests.Synthesis;

public sealed class PanelTests : IDisposable
{
    private const double WavelengthM = Slow.C / 10e9;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("triangular", 5, 7, 19, 6)]
    [InlineData("rectangular", 5, 5, 21, 4)]
    public void A_round_lattice_is_symmetric_and_has_its_neighbours_at_one_spacing(
        string kind,
        int columns,
        int rows,
        int count,
        int neighbours
    )
    {
        var positions = _scratch
            .Array(
                $$"""
                "layout": {"kind": "{{kind}}", "columns": {{columns}}, "rows": {{rows}}, "spacingM": 1,
                    "outline": "round"}
                """
            )
            .Layout.Positions;

        Assert.Equal(count, positions.Length);
        Assert.Equal(neighbours, positions.Count(position => Math.Abs(position.Length - 1) < 1e-12));
        Assert.All(positions, position => Assert.Contains(positions, other => (position + other).Length < 1e-12));
    }

    [Fact]
    public void A_sunflowers_density_follows_its_Gaussian()
    {
        var design = _scratch.Array(
            """
            "layout": {"kind": "sunflower", "count": 2000, "radiusWavelengths": 10,
                "sigmaRadPerWavelength": 0.2}
            """
        );
        double Within(double radius) => 1 - Math.Exp(-Math.Pow(0.2 * radius, 2) / 2);

        foreach (var radius in Slow.Steps(1, 10, 1.5))
        {
            Assert.Equal(
                2000 * Within(radius) / Within(10),
                design.Layout.Positions.Count(position => position.Length <= radius * WavelengthM * 1.000001),
                1.0
            );
        }

        Assert.All(design.Amplitudes, amplitude => Assert.Equal(1, amplitude));
    }

    [Theory]
    [InlineData("rectangular", 25)]
    [InlineData("triangular", 35)]
    public void A_circular_Taylor_taper_puts_the_nearest_lobes_near_its_level(string kind, int levelDb)
    {
        var design = _scratch.Array(
            $$"""
            "layout": {"kind": "{{kind}}", "columns": 41, "rows": 49, "spacingWavelengths": 0.25, "outline": "round"},
            "taper": {"kind": "circular-taylor", "sideLobeLevelDb": {{levelDb}}, "nbar": 6}
            """
        );
        Assert.InRange(SlowPanel.SideLobeDb(design, reach: 0.4, step: 0.008), -levelDb - 1, -levelDb + 1);
    }

    [Fact]
    public void The_refiners_slopes_are_those_of_its_cost()
    {
        var random = new Random(1);
        var layout = Sunflower.Layout(30, radiusM: 2, source: null, wavelengthM: 1);
        var (start, _) = TaperedPanel.Of(
            new ArrayDesign(Slow.C, layout, [.. layout.Positions.Select(_ => random.Between(0.5, 1))])
        );
        var room = new PanelRoom(start, minSpacing: null);
        var norm = new PanelNorm(
            new PanelBeam(start, maxWideningPercent: 0),
            room,
            reach: 1.5,
            samplesPerLobe: 4,
            squarings: 2
        );
        double Cost(TaperedPanel into) => norm.Evaluate(start, into) + room.Penalty(start, into);

        // Shrinking the panel brings the penalties on its width and its gaps into play.
        for (var n = 0; n < start.Count; n++)
            start.X[n] *= 0.8;
        var slopes = TaperedPanel.Zeros(start.Count);
        Cost(slopes);

        foreach (
            var (values, expected) in new[]
            {
                (start.X, slopes.X),
                (start.Y, slopes.Y),
                (start.Amplitudes, slopes.Amplitudes),
            }
        )
        {
            for (var n = 0; n < 30; n += 7)
            {
                values[n] += 1e-4;
                var above = Cost(TaperedPanel.Zeros(start.Count));
                values[n] -= 2e-4;
                var below = Cost(TaperedPanel.Zeros(start.Count));
                values[n] += 1e-4;
                Assert.Equal((above - below) / 2e-4, expected[n], 1e-3 * (1 + Math.Abs(expected[n])));
            }
        }
    }

    [Fact]
    public void Refining_a_sunflower_lowers_its_lobes_over_the_cone_within_its_limits()
    {
        var start = _scratch.Array(""" "layout": {"kind": "sunflower", "count": 40, "radiusWavelengths": 1.9} """);
        var refined = Refiner.Refine(start, new RefinementOptions(ScanDeg: 30) { MinSpacingWavelengths = 0.5 });
        var design = refined.Design;
        Assert.InRange(start.Layout.MinSpacingM().Value / WavelengthM, 0.4, 0.49);

        Assert.Equal(SlowPanel.SideLobeDb(start, 1.5, 0.01), refined.StartDb, 0.3);
        Assert.InRange(
            SlowPanel.SideLobeDb(design, 1.5, 0.01),
            -30,
            Math.Min(refined.StartDb - 3, refined.EndDb + 0.01)
        );
        Assert.InRange(design.Layout.MinSpacingM().Value / WavelengthM, 0.5, 2);
        Assert.InRange(design.Layout.ExtentM.X, 0, start.Layout.ExtentM.X + 1e-12);
        Assert.All(Slow.Steps(0, 150, 30), phi =>
            Assert.InRange(SlowPanel.WidthDeg(design, phi) / SlowPanel.WidthDeg(start, phi), 0, 1.152)
        );
    }

    [Fact]
    public void Refining_a_full_lattice_changes_its_amplitudes_within_their_range()
    {
        var start = _scratch.Array(
            """
            "layout": {"kind": "rectangular", "columns": 6, "rows": 6, "spacingWavelengths": 0.5},
                "taper": {"kind": "gaussian", "sigmaRadPerWavelength": 0.8}
            """
        );
        var design = Refiner.Refine(start, new RefinementOptions(ScanDeg: 20)).Design;

        Assert.Equal(start.Layout.Grid, design.Layout.Grid);
        Assert.InRange(design.Amplitudes.Min(), start.Amplitudes.Min() - 1e-12, 1);
        Assert.InRange(SlowPanel.SideLobeDb(design, 1.34, 0.02), -60, SlowPanel.SideLobeDb(start, 1.34, 0.02) - 1);
    }

    [Fact]
    public void Every_advised_panel_meets_its_specification_in_the_slow_sum()
    {
        var wanted = new Specification(BeamwidthDeg: 12, SideLobeLevelDb: -20, MaxAperture: 8) { ScanDeg = 45 };
        var advice = new Consultation(
            new PanelSearch(wanted, 10e9, profile: null, SynthesisControl.None),
            profile: null
        );

        Assert.Equal(["rectangular", "triangular", "sunflower"], advice.Proposals.Select(proposal => proposal.Family));
        foreach (var proposal in advice.Proposals)
        {
            var design = ArrayFile.Read(_scratch.Write("advised.json", proposal.ToFile()));
            Assert.InRange(SlowPanel.SideLobeDb(design, 1 + Math.Sqrt(0.5), 0.012), -40, -20);
            Assert.All(Slow.Steps(0, 135, 45), phi => Assert.InRange(SlowPanel.WidthDeg(design, phi), 11.39, 12.6));
            Assert.InRange(design.Layout.MinSpacingM().Value / WavelengthM, 0.25, 1);
        }
    }

    [Fact]
    public void Where_no_panel_fits_each_relaxation_is_enough()
    {
        var wanted = new Specification(BeamwidthDeg: 20, SideLobeLevelDb: -20, MaxAperture: 2) { ScanDeg = 30 };
        static PanelSearch Search(Specification specification) =>
            new(specification, 10e9, profile: null, SynthesisControl.None);
        var relaxations = Search(wanted).Relaxations().ToDictionary();

        Assert.Empty(Search(wanted).SmallestOfEach());
        Assert.NotEmpty(Search(wanted with { MaxAperture = relaxations[Limit.Aperture] }).SmallestOfEach());
        Assert.NotEmpty(Search(wanted with { BeamwidthDeg = relaxations[Limit.Beamwidth] }).SmallestOfEach());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_transform_gives_what_the_rows_of_a_mask_do(bool isCylinder)
    {
        var random = new Random(2);
        var whole = isCylinder ? Lattices.Cylindrical(37, 3, 3.1, 0.6) : ArrayLayout.Rectangular(13, 12, 0.5, 0.6);
        var layout = new ArrayLayout(whole.Positions.Select((position, n) => new Element(position, IsOff: n % 9 == 0)));
        var array = new AntennaArray(layout, new CosineElement(1));
        var pencil = new PencilMask(WidthDeg: 30, SideLobeLevelDb: -15);
        Mask mask = isCylinder
            ? pencil.OnCut(new Cut(Sweep.PhiDeg, 70), 20, (-180, 180), [])
            : pencil.AllAround(Direction.Boresight, true, []);
        var set = new MaskedSet("a", Slow.C, mask);
        var sheets = mask.Sheets(layout.ExtentM, fineness: 1);
        var fields = new PortFields(array, Slow.C);
        ISampleMap[] maps =
        [
            new DenseSampleMap(fields, new SampledGrid(fields, sheets.Take(1), default)),
            new GridSampleMap(GridSampleMap.GridFor(array, set)(), array, Slow.C, sheets[0]),
        ];
        var directions = sheets.SelectMany(sheet => sheet.Samples).Select(sample => sample.Point.Direction).ToList();
        Complex[] Noise(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new Complex(random.Between(-1, 1), random.Between(-1, 1)))];
        var weights = Noise(layout.Count);
        var pulls = Noise(directions.Count);

        (Complex[] Fields, Complex[] Adjoint, Complex[] Solved) Use(ISampleMap map)
        {
            directions.ForEach(map.Add);
            var atSamples = new Complex[directions.Count];
            map.Apply(SplitVector.From(weights), atSamples);
            var sum = new SplitVector(layout.Count);
            map.AddAdjoint(pulls, sum);
            var adjoint = sum.ToArray();
            map.Solve(sum);
            return (atSamples, adjoint, sum.ToArray());
        }

        static double Error(Complex[] exact, Complex[] quick) =>
            Math.Sqrt(
                exact.Zip(quick).Sum(pair => Math.Pow((pair.First - pair.Second).Magnitude, 2))
                    / exact.Sum(value => Math.Pow(value.Magnitude, 2))
            );

        var (dense, quick) = (Use(maps[0]), Use(maps[1]));
        Assert.InRange(Error(dense.Fields, quick.Fields), 0, 1e-7);
        Assert.InRange(Error(dense.Adjoint, quick.Adjoint), 0, 1e-7);
        Assert.InRange(Error(dense.Solved, quick.Solved), 0, 0.2);
    }

    [Fact]
    public void Minimax_over_a_panel_that_takes_the_transform_has_low_lobes_in_the_slow_sum()
    {
        var design = _scratch.Array(
            """
            "layout": {"kind": "rectangular", "columns": 12, "rows": 11, "spacingWavelengths": 0.5},
            "synthesis": {"method": "minimax", "regions": "visible", "scanAnglesDeg": [0],
                          "mainLobeHalfWidthDeg": 14, "minGainDbi": 20}
            """
        );
        var weights = design.Beams[0].Weights();
        double LevelDb(double thetaDeg) =>
            Slow.Db(Slow.Field(design.Layout.Positions, weights, 10e9, thetaDeg).Magnitude);
        Assert.InRange(Slow.Steps(14, 90, 0.5).Max(LevelDb) - LevelDb(0), -40, -20);
    }

    [Fact]
    public void A_large_panel_meets_its_mask_in_the_slow_sum_and_has_it_drawn()
    {
        var path = _scratch.ArrayPath(
            """
            "layout": {"kind": "rectangular", "columns": 24, "rows": 24, "spacingWavelengths": 0.5},
            "synthesis": {"method": "multi-frequency", "frequenciesHz": [9e9, 10e9],
                "beams": [{"name": "a", "thetaDeg": 20, "phiDeg": 0, "widthDeg": 18, "sideLobeLevelDb": -24}]}
            """
        );
        var document = ArrayFile.Load(path, new DesignOptions());
        var aim = Direction.FromThetaPhiDeg(20, 0);
        Assert.Empty(document.Shortfalls);
        foreach (var beam in document.Design.Beams)
        {
            var weights = beam.Weights();
            double LevelDb(double thetaDeg) =>
                Slow.Db(Slow.Field(document.Design.Layout.Positions, weights, beam.FrequencyHz, thetaDeg).Magnitude);
            Assert.InRange(LevelDb(20), 0, 0.5);
            Assert.InRange(Slow.Steps(-90, 90, 0.25).Where(deg => Math.Abs(deg - 20) >= 9).Max(LevelDb), -40, -24);
        }

        var plotted = PlottedBeam.Choose(document, tables: null, direction: null, name: "a", [10e9]);
        var outside = RegionOutlines
            .Of(plotted[0].Regions, peakDb: 0.5)
            .Single(line => line.Label == "Outside: at most -24.5 dB");
        Assert.All(outside.X.Zip(outside.Y, Direction.FromUV), point => Assert.Equal(9, point.DegreesTo(aim), 1e-6));
        Assert.InRange(Assert.Single(CutData.Of(plotted).UpperBounds).Y[0], -24.5, -24);
    }
}

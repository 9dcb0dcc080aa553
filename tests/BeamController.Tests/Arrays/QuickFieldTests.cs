using System.Numerics;

namespace BeamController.Tests.Arrays;

public sealed class QuickFieldTests
{
    private const double FrequencyHz = Slow.C;

    public static TheoryData<string> Kinds =>
        ["rectangular", "thinned", "triangular", "scattered", "line", "row and lattice"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_quickened_field_is_the_slow_sum_between_its_samples(string kind)
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            var layout = LayoutOf(kind, random);
            var weights = RandomWeights(layout.Count, random);
            var field = new FarField(layout, weights, FrequencyHz).Quickened();
            Assert.NotNull(field.Grid);

            for (var trial = 0; trial < 40; trial++)
            {
                var thetaDeg = trial < 4 ? 90 : random.Between(0, 180);
                var phiDeg = trial < 4 ? 90 * trial : random.Between(0, 360);
                var slow = Slow.Field(layout.Positions, weights, FrequencyHz, thetaDeg, phiDeg);
                var error = (field.At(Direction.FromThetaPhiDeg(thetaDeg, phiDeg)) - slow).Magnitude;
                Assert.InRange(error / weights.Sum(weight => weight.Magnitude), 0, 4e-8);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_radiated_power_is_the_sum_over_pairs(string kind)
    {
        var random = new Random(1);
        var layout = LayoutOf(kind, random);
        var weights = RandomWeights(layout.Count, random);
        double OverPairs(Func<double, double> coupling) =>
            Enumerable
                .Range(0, layout.Count)
                .Sum(m =>
                    Enumerable
                        .Range(0, layout.Count)
                        .Sum(n =>
                            (weights[m] * Complex.Conjugate(weights[n])).Real
                            * (m == n ? 1 : coupling(2 * Math.PI * (layout.Positions[m] - layout.Positions[n]).Length))
                        )
                );
        double Quick(ElementModel element) =>
            RadiatedPower.Total(new FarField(new AntennaArray(layout, element), weights, FrequencyHz).Quickened())
            / (4 * Math.PI);

        // Two cosine elements side by side couple as 3 j1(x) / x.
        Assert.Equal(1, Quick(ElementModel.Isotropic) / OverPairs(x => Math.Sin(x) / x), 1e-5);
        Assert.Equal(
            1,
            Quick(new CosineElement(1)) / OverPairs(x => 3 * (Math.Sin(x) - x * Math.Cos(x)) / Math.Pow(x, 3)),
            1e-5
        );
    }

    [Theory]
    [InlineData("thinned")]
    [InlineData("triangular")]
    [InlineData("scattered")]
    public void A_large_panels_figures_are_those_of_the_slow_sum(string kind)
    {
        var layout = LayoutOf(kind, new Random(3));
        var design = new ArrayDesign(
            FrequencyHz,
            layout,
            Tapers.Gaussian(layout, new GaussianSource(0.25), FrequencyHz)
        );
        var metrics = PatternMetrics.Measure(design.SteeredField(Direction.Boresight, FrequencyHz));

        Assert.Equal(SlowPanel.SideLobeDb(design, reach: 1, step: 0.008), metrics.SideLobeLevelDb.Value, 0.15);
        Assert.Equal(SlowPanel.WidthDeg(design, 0), metrics.HalfPowerWidthDeg.Value, 0.011);
        Assert.Equal(SlowPanel.WidthDeg(design, 90), metrics.CrossHalfPowerWidthDeg.Value, 0.011);
    }

    [Fact]
    public void A_narrow_first_side_lobe_is_found_wherever_the_samples_fall()
    {
        double Kaiser(int n) =>
            MathNet.Numerics.SpecialFunctions.BesselI0(6 * Math.Sqrt(1 - Math.Pow((n - 7.5) / 8, 2)));
        double[] row = [.. Enumerable.Range(0, 16).Select(Kaiser)];
        var design = new ArrayDesign(
            FrequencyHz,
            ArrayLayout.Rectangular(16, 16, 0.5, 0.5),
            [.. row.SelectMany(y => row.Select(x => x * y))]
        );
        Complex[] rowWeights = [.. row.Select(amplitude => (Complex)amplitude)];
        var line = ArrayLayout.Linear(16, 0.5).Positions;
        var slowDb = Slow.SideLobeDb([
            .. Slow.Steps(-90, 90, 0.02).Select(deg => Slow.Field(line, rowWeights, FrequencyHz, deg).Magnitude),
        ]);

        foreach (var cosine in Slow.Steps(0, 0.03, 0.003))
        {
            var aim = Direction.FromUV(cosine, cosine);
            Assert.Equal(
                slowDb,
                PatternMetrics.Measure(design.SteeredField(aim, FrequencyHz), aim).SideLobeLevelDb.Value,
                0.01
            );
        }
    }

    [Fact]
    public void A_panel_of_200_by_200_has_the_directivity_of_its_area()
    {
        var design = ScratchProfiles.Uniform(ArrayLayout.Rectangular(200, 200, 0.5, 0.5), FrequencyHz);
        var pattern = DesignMetrics.Of(design).Pattern;

        // Isotropic elements send half of their power backward.
        Assert.Equal(10 * Math.Log10(4 * Math.PI * 100 * 100 / 2), pattern.DirectivityDbi.Value, 0.02);
        Assert.Equal(-13.26, pattern.SideLobeLevelDb.Value, 0.01);
    }

    private static Complex[] RandomWeights(int count, Random random) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Complex.FromPolarCoordinates(random.NextDouble(), random.Between(0, 7))),
        ];

    private static ArrayLayout LayoutOf(string kind, Random random)
    {
        var columns = random.Next(15, 20);
        var rows = random.Next(15, 20);
        var spacing = random.Between(0.4, 0.7);
        var lattice = ArrayLayout.Rectangular(columns, rows, spacing, random.Between(0.4, 0.7)).Positions;
        var positions = kind switch
        {
            "rectangular" => lattice,
            "thinned" => lattice.Where(_ => random.NextDouble() < 0.75),
            "triangular" => Lattices
                .RoundTriangular(columns, 23, spacing, 0.866 * spacing, columns * spacing / 2)
                .Positions,
            "scattered" => lattice.Select(position =>
                position + new Vector3D(random.Between(0, 0.3), random.Between(0, 0.3), 0)
            ),
            "line" => Enumerable.Range(0, 150).Select(n => new Vector3D(0.3 * n + random.Between(0, 0.2), 0, 0)),
            _ => lattice.Select(position => position + new Vector3D(random.Between(0, 0.3), 0, 0)),
        };
        var origin = new Vector3D(random.Between(-9, 9), random.Between(-9, 9), random.Between(-9, 9));
        return new ArrayLayout(positions.Select(position => new Element(position + origin)));
    }
}

using System.Numerics;
using MathNet.Numerics.Statistics;
using static BeamController.Tests.Support.ScratchProfiles;

namespace BeamController.Tests.Hardware;

public class OptimisedQuantiserTests
{
    [Theory]
    [InlineData(32, 0.5, 4, 3, 1)]
    [InlineData(32, 0.5, 4, 4, 1)]
    [InlineData(36, 0.48, 3.7, 3, -1)]
    [InlineData(30, 0.5, 4.2, 4, -1)]
    public void Side_lobes_are_5_dB_under_roundings_with_true_pointing_at_any_angle(
        int count,
        double spacing,
        double beamwidthDeg,
        int bits,
        int sign
    )
    {
        var layout = ArrayLayout.Linear(count, spacing);
        var taper = Tapers.Gaussian(layout, GaussianSource.FromBeamwidth(beamwidthDeg), Slow.C);
        var design = new ArrayDesign(Slow.C, layout, taper);
        var sense = sign > 0 ? PhaseSense.Lead : PhaseSense.Lag;
        var profile = new HardwareProfile("test", new BinaryPhaseShifter(bits, sense));
        var nearest = new SteeringTables(design, profile);
        var optimised = new SteeringTables(design, profile, quantiser: Quantiser.Optimised);
        var nullSine = FirstNullSine(layout, Slow.Weights(new int[count], bits, design.Amplitudes));

        Figures FiguresAt(SteeringTables tables, double angleDeg)
        {
            var weights = Slow.Weights(tables.Steered(angleDeg).Phase.Numbers(), bits, design.Amplitudes, sign);
            return Measure(design, weights, angleDeg, nullSine);
        }

        var random = new Random(count);
        double[] evenAnglesDeg = [.. Slow.Steps(-50, 48.9, 2.3)];
        double[] randomAnglesDeg = [.. Enumerable.Range(0, 150).Select(_ => random.Between(-55, 55))];
        foreach (var anglesDeg in new[] { evenAnglesDeg, randomAnglesDeg })
        {
            var chosen = anglesDeg.Select(angleDeg => FiguresAt(optimised, angleDeg)).ToArray();
            var roundedSideLobeDb = anglesDeg.Average(angleDeg => FiguresAt(nearest, angleDeg).SideLobeDb);
            Assert.InRange(roundedSideLobeDb - chosen.Average(figures => figures.SideLobeDb), 5, 10);
            Assert.InRange(chosen.Max(figures => figures.PointingDeg), 0, 0.3);
            Assert.InRange(chosen.Max(figures => figures.LossDb), 0, 0.6);
        }
    }

    [Fact]
    public void The_table_is_never_worse_than_rounding_by_its_own_measure()
    {
        var design = Repo.Array("aperiodic-27");
        var profile = Repo.Profile("generic-3bit");
        var nearest = new SteeringTables(design, profile);
        var optimised = new SteeringTables(design, profile, quantiser: Quantiser.Optimised);
        Assert.True(optimised.HasAngleTable);

        var beam = LineBeam.Of(design, Vector3D.UnitX);
        var choices = nearest.Model.Choices(design.Amplitudes.AsSpan(), 28e9);
        var search = new LineWordSearch(beam, choices, seed: 0);
        double Cost(SteeringTables tables, double angleDeg)
        {
            var words = tables.Steered(angleDeg).Phase.ToArray();
            return search.CostOf([.. words.Select(word => Array.IndexOf(choices.Ring.Words, word))]);
        }

        var random = new Random(1);
        var anglesDeg = Enumerable.Range(0, 300).Select(_ => random.Between(-89, 89));
        Assert.All(anglesDeg, angleDeg =>
        {
            // A search of no moves only sets the measure up for the angle's cell.
            var cell = (int)Math.Round((Math.Sin(Slow.Radians(angleDeg)) + 1) / beam.CellWidth);
            search.Search(cell, 0, []);
            Assert.True(Cost(optimised, angleDeg) <= Cost(nearest, angleDeg) * (1 + 1e-9));
        });
    }

    [Fact]
    public void Elsewhere_the_common_offset_never_leaves_more_phase_error_than_rounding()
    {
        var design = Uniform(ArrayLayout.Circular(9, 1.1), Slow.C);
        var profile = Repo.Profile("generic-3bit");
        var nearest = new SteeringTables(design, profile);
        var optimised = new SteeringTables(design, profile, quantiser: Quantiser.Optimised);
        double Variance(SteeringTables tables, double angleDeg)
        {
            var realWeights = Slow.Weights(tables.Steered(angleDeg).Phase.Numbers(), 3);
            var wantedWeights = design.SteeredWeights(Direction.FromAngleDeg(angleDeg), Slow.C);
            var errors = realWeights.Zip(wantedWeights, (real, wanted) => real / wanted).ToArray();
            return errors.Select(error => (error / errors[0]).Phase).PopulationVariance();
        }

        var anglesDeg = Slow.Steps(1, 80, 0.37);
        var ratios = anglesDeg.Select(deg => Variance(optimised, deg) / Variance(nearest, deg)).ToArray();
        Assert.InRange(ratios.Max(), 0.5, 1.001);
        Assert.InRange(ratios.Average(), 0.1, 0.8);
    }

    [Fact]
    public async Task Design_reports_what_each_quantiser_costs()
    {
        var run = await Child.RunAsync("design", "periodic-32", "--profile", "generic-3bit", "--json");
        var rows = run.Json["metrics"]["quantisers"].AsArray();
        Assert.Equal(["ideal", "nearest", "optimised"], rows.Select(row => (string)row["quantiser"]));

        // These figures were recomputed in NumPy.
        Assert.Equal([-33.5, -17.3], rows.Take(2).Select(row => Math.Round((double)row["meanSideLobeLevelDb"], 1)));
        Assert.Equal(1.01, (double)rows[1]["worstPointingErrorDeg"], 0.01);
    }

    private static double Magnitude(ArrayLayout layout, Complex[] weights, double sine) =>
        Slow.Field(layout.Positions, weights, Slow.C, Math.Asin(sine) * 180 / Math.PI).Magnitude;

    private static double FirstNullSine(ArrayLayout layout, Complex[] weights)
    {
        const double Step = 1e-4;
        bool RisesAfter(double sine) => Magnitude(layout, weights, sine + Step) > Magnitude(layout, weights, sine);
        return Slow.Steps(0.02, 0.3, Step).First(RisesAfter);
    }

    private static Figures Measure(ArrayDesign design, Complex[] weights, double aimDeg, double nullSine)
    {
        double MagnitudeAt(double sine) => Magnitude(design.Layout, weights, sine);

        var aimSine = Math.Sin(Slow.Radians(aimDeg));
        var peakSine = Slow.Steps(aimSine - 0.02, aimSine + 0.02, 1e-4).MaxBy(MagnitudeAt);
        var peak = MagnitudeAt(peakSine);

        var beyondNulls = Slow.Steps(-1, 1, 0.002).Where(sine => Math.Abs(sine - aimSine) >= nullSine);
        var withNulls = beyondNulls.Concat([aimSine - nullSine, aimSine + nullSine]);
        var sideLobe = withNulls.Where(sine => Math.Abs(sine) <= 1).Max(MagnitudeAt);

        return new Figures(
            SideLobeDb: Slow.Db(sideLobe / peak),
            PointingDeg: Math.Abs(Math.Asin(peakSine) * 180 / Math.PI - aimDeg),
            LossDb: Slow.Db(design.Amplitudes.Sum() / peak)
        );
    }

    private sealed record Figures(double SideLobeDb, double PointingDeg, double LossDb);
}

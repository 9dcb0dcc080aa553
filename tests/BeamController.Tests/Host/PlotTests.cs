using System.Numerics;
using System.Xml.Linq;
using BeamController.Analysis;
using SkiaSharp;

namespace BeamController.Tests.Host;

public sealed class PlotTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_cut_of_an_asymmetric_array_is_the_slow_sum_at_every_frequency()
    {
        _scratch.Write("positions.csv", "x\n0\n11\n25\n34\n50\n63\n81");
        var path = _scratch.ArrayPath(""" "layout": {"kind": "file", "path": "positions.csv", "unit": "mm"} """);
        var document = Load(path);
        var positions = document.Design.Layout.Positions;
        var tables = new SteeringTables(document.Design, Repo.Profile("generic-3bit"));
        double[] frequenciesHz = [9e9, 10e9];
        var beams = PlottedBeam.Choose(document, tables, Direction.FromAngleDeg(30), name: null, frequenciesHz);
        var data = CutData.Of(beams);

        void AssertIsSlowSum(Series line, Complex[] weights, double hz)
        {
            foreach (var (deg, levelDb) in line.X.Zip(line.Y))
            {
                var shareOfPeak = Slow.Field(positions, weights, hz, deg).Magnitude / 7;
                Assert.Equal(shareOfPeak, Math.Pow(10, levelDb / 20), 1e-4);
            }
        }

        foreach (var (n, hz) in frequenciesHz.Index())
        {
            var turns = positions.Select(at => -hz / Slow.C * at.X * 0.5).ToArray();
            Complex[] ideal = [.. turns.Select(turn => Complex.FromPolarCoordinates(1, Math.Tau * turn))];
            var rounded = Slow.Weights(turns.Select(turn => (int)Math.Round(8 * turn)), 3);
            var idealLine = data.Ideal[n];
            var peakDeg = idealLine.X[Array.IndexOf(idealLine.Y, idealLine.Y.Max())];

            Assert.Equal(30, peakDeg, 0.05);
            AssertIsSlowSum(idealLine, ideal, hz);
            AssertIsSlowSum(data.Quantised[n], rounded, hz);
        }
    }

    [Fact]
    public void A_stored_beam_is_drawn_on_the_cut_and_the_scale_of_its_mask()
    {
        static double At(Series line, double deg) => line.Y[Array.FindIndex(line.X, x => x >= deg - 1e-9)];

        var document = Load(Repo.ArrayPath("multi-frequency-linear-40"));
        var beams = PlottedBeam.Choose(document, tables: null, direction: null, "coast", frequenciesHz: []);
        var data = CutData.Of(beams);
        Assert.Equal(3, data.Ideal.Length);
        Assert.Equal(2, data.Bounds.Length);

        var upper = data.Bounds[0];
        var lower = data.Bounds[1];
        Assert.Equal(-40, At(upper, 110));
        Assert.Equal(-20, At(upper, 70));
        Assert.Equal(0, Math.Round(At(lower, 40), 6));
        Assert.Equal(double.NaN, At(lower, 70));

        foreach (var (line, beam) in data.Ideal.Zip(document.Design.Beams))
        {
            var field = Slow.Field(document.Design.Layout.Positions, beam.Weights(), beam.FrequencyHz, 90, 40);
            Assert.Equal(Slow.Db(field.Magnitude), At(line, 40), 0.01);
        }
    }

    [Fact]
    public void The_curves_pass_through_the_reviews_example_and_show_grating_lobes()
    {
        var source = GaussianSource.FromBeamwidth(1);
        var periodic = DesignCurves.AgainstAperture(source, from: 60, to: 61).Periodic[0];
        Assert.Equal(1.12, periodic.Metrics.HalfPowerWidthDeg.Value, 0.01);
        Assert.Equal(-31.8, periodic.Metrics.SideLobeLevelDb.Value, 0.1);
        Assert.Equal(7.09, periodic.DynamicRange, 0.01);

        var densityTapered = DesignCurves.AgainstCount(source, aperture: 70, from: 120, to: 121).DensityTapered[0];
        Assert.Equal(-20.89, densityTapered.Metrics.SideLobeLevelDb.Value, 0.05);

        var sparse = DesignCurves.AgainstCount(source, aperture: 60, from: 30, to: 31).Periodic[0];
        Assert.Equal(0, sparse.Metrics.SideLobeLevelDb.Value, 0.01);
    }

    [Fact]
    public async Task The_drawn_map_is_neither_mirrored_nor_flipped()
    {
        const int ColourBarWidth = 130;
        static double Across(double at, IEnumerable<int> all) => 2 * (at - all.Min()) / (all.Max() - all.Min()) - 1;

        var path = _scratch.At("map.png");
        var run = await Child.RunAsync("plot", "map", "planar-64x64", "--theta", "40", "--phi", "30", "--out", path);
        Assert.Equal(0, run.ExitCode);

        // Left of the colour bar, only the unit disc's pixels are coloured, and only the beam's are yellow.
        using var picture = SKBitmap.Decode(path);
        var pixels =
            from x in Enumerable.Range(0, picture.Width - ColourBarWidth)
            from y in Enumerable.Range(0, picture.Height)
            select (X: x, Y: y, Colour: picture.GetPixel(x, y));
        var disc = pixels.Where(pixel => Math.Abs(pixel.Colour.Blue - pixel.Colour.Green) > 30).ToArray();
        var beam = disc.Where(pixel => pixel.Colour is { Red: > 200, Blue: < 100 }).ToArray();
        var drawnU = Across(beam.Average(pixel => pixel.X), disc.Select(pixel => pixel.X));
        var drawnV = -Across(beam.Average(pixel => pixel.Y), disc.Select(pixel => pixel.Y));

        var sine = Math.Sin(Slow.Radians(40));
        Assert.Equal(sine * Math.Cos(Slow.Radians(30)), drawnU, 0.01);
        Assert.Equal(sine * Math.Sin(Slow.Radians(30)), drawnV, 0.01);
    }

    [Theory]
    [InlineData("cut periodic-32 --angle 30 --frequency 9e9,10e9 --profile generic-3bit", "9 GHz, quantised")]
    [InlineData("layout mwa-tile", "Amplitude (share of the greatest)")]
    [InlineData("curves --beamwidth 5", "Aperture (wavelengths)")]
    public async Task An_svg_has_its_labels(string arguments, string label) =>
        Assert.Contains(label, await SvgTextsAsync(arguments.Split(' ')));

    [Fact]
    public async Task A_users_name_stays_text_in_an_svg()
    {
        var shipped = File.ReadAllText(Repo.ArrayPath("multi-frequency-linear-40"));
        var path = _scratch.Write("named.json", shipped.Replace("coast", "<b>R&D</b>"));
        Assert.Contains("named, beam '<b>R&D</b>'", await SvgTextsAsync("cut", path));
    }

    [Theory]
    [InlineData("cut periodic-32", "plot.jpg", "plot.jpg' must end in .png")]
    [InlineData("cut periodic-32 --theta 10", "plot.png", "--phi")]
    [InlineData("cut periodic-32 --beam north", "plot.png", "no stored beams")]
    [InlineData("cut periodic-32 --frequency 9", "plot.png", "did you mean 9 GHz?")]
    [InlineData("cut periodic-32 --from 20 --to 10", "plot.png", "--from")]
    [InlineData("cut periodic-32 --quantiser optimised", "plot.png", "--profile")]
    [InlineData("cut periodic-32 --font missing.ttf", "plot.png", "--font")]
    [InlineData("map periodic-32 --frequency 9e9,10e9", "plot.png", "at most 1")]
    [InlineData("curves", "plot.svg", "--beamwidth")]
    public async Task Bad_flags_are_named_and_nothing_is_written(string arguments, string file, string named)
    {
        var run = await Child.RunAsync(["plot", .. arguments.Split(' '), "--out", _scratch.At(file)]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(named, run.Errors);
        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }

    public void Dispose() => _scratch.Dispose();

    private static DesignDocument Load(string path) => ArrayFile.Load(path, new DesignOptions());

    private async Task<string[]> SvgTextsAsync(params string[] arguments)
    {
        var path = _scratch.At("plot.svg");
        var run = await Child.RunAsync(["plot", .. arguments, "--out", path]);
        Assert.True(run.ExitCode == 0, run.Errors);

        var texts = XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "text");
        return [.. texts.Select(text => text.Value.Trim())];
    }
}

using System.Numerics;
using System.Text.Json.Nodes;
using BeamController.Analysis;

namespace BeamController.Tests.Host;

/// <summary>
/// Reads what the real program exports as its users' programs would, and sums the fields apart from it.
/// </summary>
public sealed class ExportTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task A_C_header_compiles_and_its_words_point_where_its_rows_say()
    {
        var compiler = Repo.Peer("cc");
        await WriteAsync("2 book.h", "export", "periodic-32", "--profile", "generic-8bit", "--angles", "-25,40");
        var source = _scratch.Write(
            "main.c",
            """
            #include <stdio.h>
            #include "2 book.h"
            int main(void) {
                for (int n = 0; n < BOOK_2_BOOK_BEAMS; n++) {
                    printf("%g %g", book_2_book_beams[n].angle_deg, book_2_book_beams[n].phi_deg);
                    for (int channel = 0; channel < BOOK_2_BOOK_CHANNELS; channel++)
                        printf(" %d", book_2_book_phase_words[n][channel]);
                    puts("");
                }
            }
            """
        );

        string[] strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];
        using var built = await new Child(compiler, [.. strict, source, "-o", _scratch.At("main")]).FinishAsync();
        Assert.True(built.ExitCode == 0, built.Errors);
        using var run = await new Child(_scratch.At("main"), []).FinishAsync();

        var rows = run.Lines.Select(line => line.Split(' ').Select(Tables.Number).ToArray()).ToArray();
        var positions = Repo.Array("periodic-32").Layout.Positions;
        double PeakDeg(double[] row) =>
            Slow.PeakDeg(positions, Slow.Weights(row[2..].Select(word => (int)word), 8), 10e9);
        Assert.Equal([(-25, 180), (40, 0)], rows.Select(row => ((int)row[0], (int)row[1])));
        Assert.Equal(-25, PeakDeg(rows[0]), 0.05);
        Assert.Equal(40, PeakDeg(rows[1]), 0.05);
    }

    [Fact]
    public async Task Weights_over_a_grid_add_in_phase_toward_their_own_direction_and_frequency()
    {
        string[] grid = ["--u", "-0.4,0.9", "--v", "0.2,0.6", "--frequencies", "9.5GHz,10500MHz"];
        var path = await WriteAsync("book.json", ["export", "planar-8x8", "--weights", "--failed", "5", .. grid]);

        var beams = JsonNode.Parse(await File.ReadAllTextAsync(path))["beams"].AsArray();
        var positions = Repo.Array("planar-8x8").Layout.Positions;

        // The point (0.9, 0.6) is no direction.
        Assert.Equal([9.5e9, 9.5e9, 9.5e9, 10.5e9, 10.5e9, 10.5e9], beams.Select(beam => (double)beam["frequencyHz"]));
        Assert.All(beams, beam =>
        {
            var parts = beam["re"].AsArray().Zip(beam["im"].AsArray());
            var weights = parts.Select(part => new Complex((double)part.First, (double)part.Second)).ToArray();
            var field = Slow.Field(
                positions,
                weights,
                (double)beam["frequencyHz"],
                (double)beam["thetaDeg"],
                (double)beam["phiDeg"]
            );
            Assert.Equal(weights.Sum(weight => weight.Magnitude), field.Magnitude, 1e-6);
            Assert.Equal(Complex.Zero, weights[5]);
        });
    }

    [Fact]
    public async Task A_cuts_numbers_in_dBi_peak_at_the_count_of_the_working_half_wave_elements()
    {
        var array = _scratch.ArrayPath(
            """
            "layout": {"kind": "linear", "count": 12, "spacingWavelengths": 0.5}
            """
        );

        var path = await WriteAsync("cut.csv", "plot", "cut", array, "--angle", "20", "--dbi", "--failed", "0,11");

        var peak = Tables.Csv(path).MaxBy(row => Tables.Number(row["10 GHz ideal (dBi)"]));
        Assert.Equal(20, Tables.Number(peak["angleDeg"]), 0.1);
        Assert.Equal(10, Tables.Number(peak["10 GHz ideal (dBi)"]), 0.01);
    }

    [Fact]
    public async Task A_maps_numbers_peak_where_the_beam_was_steered()
    {
        var path = await WriteAsync("map.csv", "plot", "map", "planar-8x8", "--theta", "30", "--phi", "-60");

        var peak = Tables.Csv(path).MaxBy(row => Tables.Number(row["levelDb"]));
        Assert.Equal(0.25, Tables.Number(peak["u"]), 0.01);
        Assert.Equal(-0.433, Tables.Number(peak["v"]), 0.01);
    }

    [Fact]
    public async Task A_designs_table_has_its_amplitudes_and_serves_as_a_positions_file()
    {
        var rows = Tables.Csv(await WriteAsync("elements.csv", "design", "aperiodic-7"));

        var read = _scratch.Array(
            """
            "layout": {"kind": "file", "path": "elements.csv"}
            """
        );

        var design = Repo.Array("aperiodic-7");
        Assert.Equal(7, read.Layout.Positions.Length);
        Assert.All(Enumerable.Range(0, 7), n =>
        {
            Assert.Equal(design.Layout.Positions[n].X, read.Layout.Positions[n].X, 1e-8);
            Assert.Equal(design.Amplitudes[n], Tables.Number(rows[n]["amplitude"]), 1e-5);
        });
    }

    [Fact]
    public async Task A_sweeps_points_carry_the_directions_of_their_words()
    {
        using var run = await Child
            .Beamctl("words", "--array", "periodic-32", "--profile", "generic-8bit")
            .FinishAsync("""{"sweep": {"raster": {"angleDeg": [-30, 10, 40]}, "dwellMs": 10}}""");

        var points = run.Json["points"].AsArray();
        var positions = Repo.Array("periodic-32").Layout.Positions;
        Assert.Equal([-30, 10], points.Select(point => (double)point["direction"]["angleDeg"]));
        Assert.All(points, point =>
        {
            var weights = Slow.Weights(point["phaseWords"].AsArray().GetValues<int>(), 8);
            Assert.Equal((double)point["direction"]["angleDeg"], Slow.PeakDeg(positions, weights, 10e9), 0.05);
        });
    }

    [Fact]
    public void A_cylinder_is_unrolled_so_that_no_element_hides_another()
    {
        var elements =
            from height in Slow.Steps(0, 0.03, 0.015)
            from angle in Slow.Steps(0, 315, 45).Select(Slow.Radians)
            select new Element(new Vector3D(0.05 * Math.Cos(angle), 0.05 * Math.Sin(angle), height));
        var layout = new ArrayLayout(elements);
        var design = new ArrayDesign(10e9, layout, Tapers.Uniform(layout));

        var drawn = LayoutData.Of(design.FieldOf([.. design.Amplitudes.Select(amplitude => (Complex)amplitude)], 10e9));

        Assert.Equal(
            Enumerable.Range(0, 24).Select(n => (45.0 * (n % 8), 15.0 * Math.Floor(n / 8.0))),
            drawn.Points.Select(point => (point.Horizontal, Math.Round(point.Vertical)))
        );
    }

    public void Dispose() => _scratch.Dispose();

    private async Task<string> WriteAsync(string name, params string[] arguments)
    {
        using var run = await Child.RunAsync([.. arguments, "--out", _scratch.At(name)]);
        Assert.True(run.ExitCode == 0, run.Errors);
        return _scratch.At(name);
    }
}

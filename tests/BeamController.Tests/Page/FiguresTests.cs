using System.Text.Json.Nodes;
using BeamController.Http;

namespace BeamController.Tests.Page;

/// <summary>Checks the page's figures against the textbook's for uniform arrays.</summary>
public sealed class FiguresTests
{
    private const double FrequencyHz = 10e9;

    private static readonly double HalfWaveM = Units.WavelengthM(FrequencyHz) / 2;

    [Fact]
    public void A_uniform_line_has_the_known_width_and_side_lobes_and_no_loss()
    {
        var figures = FiguresOf(Uniform(ArrayLayout.Linear(16, HalfWaveM)));
        Assert.Equal(6.36, (double)figures["halfPowerWidthDeg"], 0.02);
        Assert.Equal(-13.15, (double)figures["sideLobeLevelDb"], 0.02);
        Assert.Equal(0, (double)figures["gainLossDb"]);
    }

    [Fact]
    public void Failed_elements_cost_their_share_of_the_gain()
    {
        var design = Uniform(ArrayLayout.Linear(16, HalfWaveM)).WithFailed([2, 3, 9, 12]);
        Assert.Equal(10 * Math.Log10(16.0 / 12), (double)FiguresOf(design)["gainLossDb"], 0.01);
    }

    [Fact]
    public void An_array_that_is_too_large_to_search_gets_only_its_loss()
    {
        var figures = FiguresOf(Uniform(ArrayLayout.Rectangular(40, 40, 100 * HalfWaveM, 100 * HalfWaveM)));
        Assert.Null(figures["sideLobeLevelDb"]);
        Assert.Equal(0, (double)figures["gainLossDb"]);
        Assert.Contains("too large", (string)figures["note"]);
    }

    private static ArrayDesign Uniform(ArrayLayout layout) => new(FrequencyHz, layout, Tapers.Uniform(layout));

    private static JsonNode FiguresOf(ArrayDesign design)
    {
        var beam = new Beam(Direction.Boresight, FrequencyHz);
        var field = design.SteeredField(Direction.Boresight, FrequencyHz);
        var report = JsonFile.Write(json =>
        {
            json.WriteStartObject();
            FiguresReport.Write(json, beam, field, design);
            json.WriteEndObject();
        });
        return JsonNode.Parse(report)["figures"];
    }
}

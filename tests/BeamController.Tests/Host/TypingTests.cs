namespace BeamController.Tests.Host;

/// <summary>Checks the answers to what people really type.</summary>
public sealed class TypingTests
{
    [Theory]
    [InlineData("28GHz", 28e9)]
    [InlineData("8.2 ghz", 8.2e9)]
    [InlineData("2450MHz", 2.45e9)]
    [InlineData("1.5e2M", 150e6)]
    [InlineData("500kHz", 5e5)]
    [InlineData("9e9", 9e9)]
    [InlineData("GHz", null)]
    [InlineData("2,4GHz", null)]
    [InlineData("1e28THz", null)]
    [InlineData("NaN", null)]
    public void A_frequency_is_read_exactly_with_or_without_its_unit(string text, double? hertz) =>
        Assert.Equal(hertz, FrequencyText.TryParse(text));

    [Theory]
    [InlineData("desing x", "Did you mean 'design'? See 'beamctl --help'.")]
    [InlineData("cut periodic-32", "Did you mean 'plot cut'? See 'beamctl --help'.")]
    [InlineData("plot cut periodic-32 --out a.png --polr", "Did you mean '--polar'? See 'beamctl plot cut --help'.")]
    [InlineData("steer --wibble 3", "There is no flag '--wibble' here. See 'beamctl steer --help'.")]
    [InlineData("steer --unmute", "Any steering, or --park, ends a mute.")]
    [InlineData("steer --angle 3 --frequency 28", "did you mean 28 GHz?")]
    public async Task A_slip_gets_one_line_and_only_a_near_suggestion(string line, string answer)
    {
        using var run = await Child.RunAsync(line.Split(' '));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(answer, Assert.Single(run.Errors.Split('\n')));
    }

    [Fact]
    public void A_table_in_place_of_an_array_file_is_told_where_it_goes()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("positions.csv", "name,x_mm,y_mm\nA,0,0\nB,15,0\n");

        Assert.Contains("\"kind\": \"file\"", Assert.Throws<InputException>(() => ArrayFile.Read(path)).Message);
    }

    [Fact]
    public async Task Check_says_that_an_upright_panel_on_a_platform_heading_east_faces_west()
    {
        string[] pose = ["--set", "Mount:PitchDeg=90", "--set", "Platform:HeadingDeg=90"];
        using var run = await Child.RunAsync(["check", "--set", "Controller:Array=planar-8x8", .. pose]);

        Assert.Contains("azimuth 270.0 deg, elevation 0.0 deg", run.Output);
    }

    [Fact]
    public async Task The_list_names_every_file_that_ships()
    {
        using var run = await Child.RunAsync("list", "--json");

        string[] Listed(string key) => [.. run.Json[key].AsArray().Select(item => (string)item["name"]).Order()];
        static string[] In(string folder) =>
            [.. Directory.GetFiles(Repo.At(folder), "*.json").Select(Path.GetFileNameWithoutExtension).Order()];
        Assert.Equal(In("config/arrays"), Listed("arrays"));
        Assert.Equal(In("hardware-profiles"), Listed("profiles"));
    }
}

namespace BeamController.Tests.Formats;

public sealed class ArrayFileTests : IDisposable
{
    private const string Line = """ "layout": {"kind": "linear", "count": 4, "spacingM": 0.015} """;

    private readonly Scratch _scratch = new();

    public static TheoryData<string> ShippedArrays => NamesIn("config/arrays");

    public static TheoryData<string> ShippedProfiles => NamesIn("hardware-profiles");

    [Theory]
    [MemberData(nameof(ShippedArrays))]
    public void Every_shipped_array_loads_and_its_saved_design_opens_unchanged(string name)
    {
        var document = ArrayFile.Load(Repo.ArrayPath(name), new DesignOptions()) with { Report = null };
        var design = document.Design;
        var metrics = new DesignMetrics(design.Layout.Count, 0, 1, 1, 1, 1, Pattern: null);
        var savedPath = _scratch.At("design.json");

        document.Save(savedPath, metrics);
        var reopened = ArrayFile.Load(savedPath, new DesignOptions());

        var opened = reopened.Design;
        Assert.Equal(design.Layout.Elements.ToArray(), opened.Layout.Elements.ToArray());
        Assert.Equal(design.Amplitudes.ToArray(), opened.Amplitudes.ToArray());
        Assert.Equal(DesignFile.ToJson(document, metrics, null), DesignFile.ToJson(reopened, metrics, null));
        Assert.Equal(design.Beams.SelectMany(beam => beam.Weights()), opened.Beams.SelectMany(beam => beam.Weights()));
    }

    [Theory]
    [MemberData(nameof(ShippedProfiles))]
    public void Every_shipped_profile_loads_under_its_own_name(string name) =>
        Assert.Equal(name, Repo.Profile(name).Name);

    [Theory]
    [InlineData(
        "\n\"layout\": {\"kind\": \"linear\",\n\"cuont\": 4}",
        "array.json, line 3: layout.cuont: unknown key. Did you mean 'count'?"
    )]
    [InlineData(""" "layout": {"kind": "linaer"} """, "Did you mean 'linear'?")]
    [InlineData(""" "layout": {"kind": "linear", "count": 4} """, "exactly one of spacingM, spacingWavelengths")]
    [InlineData(""" "layout": {"kind": "linear", "count": 4.5, "spacingM": 1} """, "whole number")]
    [InlineData(""" "layout": {"kind": "linear", "count": 1e9, "spacingM": 1} """, "between 1 and 65535")]
    [InlineData(""" "layout": {"kind": "linear", "count": 4, "spacingM": "1,5"} """, "must be a number")]
    [InlineData(""" "layout": {"kind": "rectangular", "columns": 9000, "rows": 9000, "spacingM": 1} """, "limit")]
    [InlineData(
        """ "layout": {"kind": "aperiodic", "apertureM": 1, "minSpacingM": 0.1,"""
            + """ "distribution": "power", "alpha": 2} """,
        "layout: alpha must"
    )]
    [InlineData(""" "layout": {"kind": "file", "path": "absent.csv"} """, "absent.csv: there is no such file")]
    [InlineData(
        """ "layout": {"kind": "circular", "count": 8, "radiusM": 1},"""
            + """ "taper": {"kind": "gaussian", "beamwidthDeg": 3} """,
        "taper: A Gaussian taper goes by radius"
    )]
    [InlineData(Line + """, "taper": {"kind": "list", "amplitudes": [1, 2]} """, "has 2 entries. Give exactly 4")]
    [InlineData(Line + """, "taper": {"kind": "list", "amplitudes": [1, 2, -1, 1]} """, "taper.amplitudes[2]")]
    [InlineData(Line + """, "frequencyHz": 1 """, "given twice")]
    [InlineData(Line + " x", "line 1: not valid JSON")]
    public void A_bad_array_file_names_the_place_and_the_remedy(string members, string words)
    {
        var refusal = Assert.Throws<InputException>(() => _scratch.Array(members));

        Assert.Contains(words, refusal.Message);
    }

    [Fact]
    public void Comments_trailing_commas_and_letter_case_are_taken()
    {
        var design = _scratch.Array(
            """
            /* four */ "Layout": {"KIND": "Linear", "count": 4, "spacingM": 0.015,},
            "taper": {"kind": "list", "amplitudes": [1, 2, 4, 1]},
            """
        );

        Assert.Equal([0.25, 0.5, 1, 0.25], design.Amplitudes.ToArray());
    }

    [Fact]
    public void A_newer_format_is_refused()
    {
        var path = _scratch.Write("a.json", """{"formatVersion": 2}""");

        var refusal = Assert.Throws<InputException>(() => ArrayFile.Read(path));

        Assert.Contains("Upgrade", refusal.Message);
    }

    [Fact]
    public void A_profile_gives_its_sense_attenuator_and_band()
    {
        const string Text = """
            {"formatVersion": 1, "name": "p", "wire": {"format": "words"},
             "phase": {"kind": "binary", "bits": 4, "sense": "lag"},
             "gain": {"kind": "attenuator", "bits": 5, "stepDb": 0.25},
             "band": {"minHz": 2e9, "maxHz": 3e9}}
            """;

        var profile = ProfileFile.Read(_scratch.Write("p.json", Text));

        var quarterTurnLag = profile.Phase.Response(4, 2e9);
        Assert.Equal(-1, quarterTurnLag.Imaginary, 1e-15);
        Assert.Equal(7.75, profile.Gain.RangeDb);
        Assert.Equal(new FrequencyBand(2e9, 3e9), profile.Band);
    }

    [Fact]
    public void A_failed_write_leaves_nothing_behind()
    {
        Directory.CreateDirectory(_scratch.At("folder"));
        Assert.Throws<InputException>(() => TextFile.WriteWhole(_scratch.At("folder"), "x"u8));
        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }

    public void Dispose() => _scratch.Dispose();

    private static TheoryData<string> NamesIn(string folder) =>
        [.. Directory.GetFiles(Repo.At(folder), "*.json").Select(Path.GetFileNameWithoutExtension)];
}

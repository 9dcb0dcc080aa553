using System.Text.Json.Nodes;
using PuppeteerSharp;

namespace BeamController.Tests.Page;

/// <summary>Works each control of the page in Chromium, against the real service.</summary>
public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private static readonly ViewPortOptions Desk = new() { Width = 1280, Height = 900 };
    private static readonly ViewPortOptions Phone = new()
    {
        Width = 360,
        Height = 700,
        HasTouch = true,
    };

    private readonly Bench _bench = new();
    private Operator _operator;
    private Tracker _tracker;

    private IPage Tab => _operator.Tab;

    [Fact]
    public async Task A_line_is_steered_and_nulled_to_the_side_that_is_asked_for()
    {
        var board = _bench.UseSerialBoard();
        await OpenAsync(Desk);
        await Tab.Keyboard.PressAsync("Tab");
        Assert.Equal("mute", await Tab.EvaluateExpressionAsync<string>("document.activeElement.id"));

        await _operator.EnterAsync("#steer input", "-30");
        await _operator.SeesAsync("#pointing", @"Commanded -30\.0.*sample: -(30|29)\.");
        Assert.Equal(-30, Bench.PointsAt(board.Phase), 0.2);
        await _operator.SeesAsync("#results tr", @"^\d\d:\d\d:\d\d\.\d+\s+page-\S+\s+applied\s+-30\.0°");

        // A third of the way from the right end of the cut lies 30°, and a quarter from the left end -45°.
        await _operator.ClickPatternAsync(right: 2.0 / 3, down: 0.5);
        await _operator.SeesAsync("#pointing", @"Commanded (30|29)\.");
        Assert.Equal(30, Bench.PointsAt(board.Phase), 0.6);
        await Tab.ClickAsync("#click-nulls");
        await _operator.ClickPatternAsync(right: 0.25, down: 0.5);
        await _operator.SeesAsync("#nulls", @"Null 1 at -4[45]\.\d°: -\d\d\.\d\sdB");
        Assert.Equal(30, Bench.PointsAt(board.Phase), 1.0);

        // The null goes along with the next beam.
        await _operator.PressAsync("#angle-slider", "Home");
        await _operator.SeesAsync("#pointing", @"Commanded -90\.0");
        await BeamIsAsync(beam => (double?)beam["angleDeg"] == -90 && beam["nulls"] is not null);
        await _operator.PressAsync("#nulls button", "Enter");
        await BeamIsAsync(beam => beam["nulls"] is null);

        // This profile cannot mute, which the page must say. The timed beams go all the same.
        await AssertMuteCancelsTimedBeamAsync();
        await _operator.SeesAsync("#answer", "Mute: rejected");

        const string Markup = "<img src=x onerror=alert(1)>";
        await _tracker.PublishAsync($$"""{"id": "{{Markup}}", "angleDeg": 40}""");
        await _operator.SeesAsync("#results", "<img src=x");
        Assert.Null(await Tab.QuerySelectorAsync("img"));
        Assert.Empty(_operator.Faults);

        _bench.Controller.Kill();
        await Tab.WaitForSelectorAsync("#lost", new() { Visible = true });
    }

    [Fact]
    public async Task A_panel_is_shaped_and_kept_out_and_only_steering_ends_its_mute()
    {
        UseArray(Repo.ArrayPath("planar-8x8"), "generic-6bit-attenuator");
        _bench.Settings["Platform__HeadingDeg"] = "90";
        _bench.Settings["Safety__KeepOut__0__Name"] = "<b>mast</b>";
        _bench.Settings["Safety__KeepOut__0__FromAzimuthDeg"] = "350";
        _bench.Settings["Safety__KeepOut__0__ToAzimuthDeg"] = "20";
        _bench.Settings["Safety__KeepOut__0__MaxElevationDeg"] = "50";
        await OpenAsync(Desk);
        await _operator.SeesAsync("#sectors", "<b>mast</b>: azimuth 350° to 20°");

        // With the bow to the east, north is toward -x, which is on the left.
        Assert.True(IsReddish(await _operator.PatternColourAsync(right: 0.06, down: 0.5)));
        Assert.False(IsReddish(await _operator.PatternColourAsync(right: 0.94, down: 0.5)));
        await _operator.ClickPatternAsync(right: 0.06, down: 0.5);
        await _operator.SeesAsync("#answer", "rejected.*mast");

        await _operator.ClickPatternAsync(right: 0.7, down: 0.35);
        await _operator.SeesAsync("#pointing", @"Commanded theta (29|30)\.\d°, phi 3[67]\.");
        await AssertBeamIsDrawnAtAsync(right: 0.7, down: 0.35);
        await _operator.SeesAsync("#figures", @"1\d\.\d° × 1\d\.\d°.*-2\d\.\d\sdB.*-?0\.\d\d\sdB");

        await Tab.SelectAsync("#taper", "quiet");
        await _operator.SeesAsync("#side-lobes", @"-3\d\.\d\sdB");
        await _operator.EnterAsync("#bearing input", "180", "60");
        await BeamIsAsync(beam => (double?)beam["azimuthDeg"] == 180 && (string)beam["taper"] == "quiet");
        Assert.Equal(0.5, (double)_tracker.State["beam"]["u"], 1e-6);

        await AssertMuteCancelsTimedBeamAsync();
        await _operator.SeesAsync("#mode", "Muted|Turned down");

        await Tab.SelectAsync("#add-null select", "world");
        await _operator.EnterAsync("#add-null input", "90", "45", "4");
        await _operator.SeesAsync("#answer", "kept for the next beam");
        await BeamIsAsync(beam => (bool)beam["muted"]);
        await _operator.EnterAsync("#gigahertz", "9.5");
        await _operator.EnterAsync("#steer input", "20", "0");
        await _operator.SeesAsync("#nulls", @"azimuth 90\.0°, elevation 45\.0°, 4\.0° wide: -\d\d\.\d\sdB");

        await Tab.ClickAsync("#park");
        await _operator.SeesAsync("#mode", "Parked");
        await BeamIsAsync(beam => (double?)beam["thetaDeg"] == 0 && (double)beam["frequencyHz"] == 9.5e9);
        Assert.Empty(_operator.Faults);
    }

    [Fact]
    public async Task Waiting_changes_neither_hide_nor_drop_the_nulls_of_another_source()
    {
        const string Track = """
            "azimuthDeg": 90, "elevationDeg": 70, "azimuthRateDegPerS": 0.01,
            "nulls": [{"azimuthDeg": 270, "elevationDeg": 40}, {"azimuthDeg": 0, "elevationDeg": 30}]
            """;
        UseArray(Repo.ArrayPath("planar-8x8"), "generic-6bit-attenuator");
        _bench.Settings["Platform__HeadingDeg"] = "0";
        await OpenAsync(Desk);
        await Tab.ClickAsync("#mute");
        await _operator.SeesAsync("#mode", "Muted|Turned down");
        await Tab.SelectAsync("#taper", "quiet");
        await _operator.SeesAsync("#shape-note", "The taper waits");

        await _tracker.ApplyAsync(Track);
        await _operator.SeesAsync("#nulls", @"-\d+\.\d\sdB \(now at azimuth 270\.0°, elevation 40\.0°\)");
        await _operator.PressAsync("#nulls li:nth-child(2) button", "Enter");
        await _operator.SeesAsync("#nulls li:nth-child(2)", @"-\d+\.\d\sdB.*to be removed");

        await _operator.EnterAsync("#gigahertz", "9e");
        await _operator.EnterAsync("#bearing input", "91", "70");
        await _operator.SeesAsync("#answer", "not sent");
        await _operator.EnterAsync("#gigahertz", "10");
        await _operator.EnterAsync("#bearing input", "91", "70");
        await BeamIsAsync(beam => (string)beam["taper"] == "quiet");
        Assert.Equal(50, (double)Assert.Single(_tracker.State["beam"]["nulls"].AsArray())["thetaDeg"], 0.01);
        await _operator.SeesAsync("#results", @"page-\S+\s+applied");
        await _operator.SeesAsync("#nulls", @"^Null 1[^N]*now at azimuth 270\.0°[^N]*$");

        // On the way to 64, the field held 6.
        await _operator.EnterAsync("#choose input", "64");
        await _operator.SeesAsync("#switch[aria-disabled=true]", "Choose 0 to 63");
        Assert.Empty(_operator.Faults);
    }

    [Fact]
    public async Task On_a_phone_a_cylinder_is_steered_below_the_horizon_and_an_element_is_switched()
    {
        const string Cylinder = """
            "layout": {
              "kind": "cylindrical", "columns": 16, "rows": 4, "radiusWavelengths": 1.3, "spacingWavelengths": 0.5
            },
            "element": {"kind": "cosine"}
            """;
        UseArray(_bench.Scratch.ArrayPath(Cylinder), "adar1000-rx");
        await OpenAsync(Phone);
        await Tab.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);

        await _operator.ClickPatternAsync(right: 0.25, down: 110.0 / 180);
        await _operator.SeesAsync("#pointing", @"Commanded theta 1(09|10)\.\d°, phi 2(69|70|71)\.");
        await AssertBeamIsDrawnAtAsync(right: 0.25, down: 110.0 / 180);
        await _operator.SeesAsync("output[for=theta-slider]", "1(09|10)");
        await _operator.PressAsync("#phi-slider", "Home");
        await BeamIsAsync(beam => (double?)beam["phiDeg"] == 0 && (double?)beam["thetaDeg"] > 100);
        await _operator.PressAsync("#theta-slider", "PageUp");
        await _operator.SeesAsync("#pointing", @"Commanded theta 12\d");

        var (x, y) = await _operator.FindPortAsync(17);
        await Tab.Touchscreen.TapAsync(x, y);
        await _operator.SeesAsync("#element", @"^Element\s+17\s.*Chip\s+4 \(select 1, address 0\), its channel 1");
        await Tab.TapAsync("#switch");
        await _operator.SeesAsync("#element", "switched off");
        await _operator.SeesAsync("#elements-off", @"Off: 17\.");
        await Tab.WaitForSelectorAsync("#switch[aria-disabled=false]");
        await _operator.PressAsync("#switch", "Enter");
        await _operator.SeesAsync("#elements-off", "No element");

        const string FitsAndKeepsMuteInView = """
            document.documentElement.scrollWidth <= 360 && scrollY > 0
              && document.getElementById('mute').getBoundingClientRect().top >= 0
              && getComputedStyle(document.documentElement).backgroundColor === 'rgb(15, 20, 26)'
            """;
        Assert.True(await Tab.EvaluateExpressionAsync<bool>(FitsAndKeepsMuteInView));
        Assert.Empty(_operator.Faults);
    }

    [Fact]
    public async Task Stored_beams_twin_ports_and_an_absent_part_are_told_apart()
    {
        const string Twins = """
            "layout": {"kind": "linear", "count": 4, "spacingM": 0.02},
            "element": {"kind": "dual-mode-patch", "radiiM": [0.0061, 0.01013]},
            "synthesis": {
              "method": "minimax", "scanAnglesDeg": [-15, 15], "mainLobeHalfWidthDeg": 30, "fieldOfViewDeg": 90,
              "stepDeg": 3, "form": "gain", "minGainDbi": [5, 5]
            }
            """;
        UseArray(_bench.Scratch.ArrayPath(Twins), "generic-6bit-attenuator");
        _bench.Settings["Controller__FailedElements__0"] = "3";
        _bench.Settings["FrontEnd__Link"] = "Mqtt";
        foreach (var (index, name) in new[] { "east", "west" }.Index())
        {
            _bench.Settings[$"FrontEnd__Parts__{index}__Name"] = name;
            _bench.Settings[$"FrontEnd__Parts__{index}__Channels"] = "4";
        }

        await OpenAsync(Desk, awaitsLink: false);
        await _operator.SeesAsync("#front-ends", "east.*No answer yet.*0 to 3.*west.*No answer yet.*4 to 7");
        _bench.Beamctl("simulate");
        await _operator.SeesAsync("#front-ends", "east.*Up.*keeps beams in slots.*west.*Up.*keeps beams in slots");

        await _operator.PressAsync("#pick select", "End");
        await Tab.ClickAsync("#pick button");
        await _operator.SeesAsync("#pointing", @"Commanded 15\.0°");

        var (x, y) = await _operator.FindPortAsync(5);
        await Tab.Mouse.MoveAsync(x, y);
        await _operator.SeesAsync("#tip", @"Element: 2\sPort: B, number 5.*1 on .*west.*phase \d+, gain \d+.*Gain: ");
        await _operator.PressAsync("#phases", "ArrowRight");
        await _operator.SeesAsync("#element", @"^Element\s+0\s+Port\s+B");
        await _operator.EnterAsync("#choose input", "3");
        await _operator.SeesAsync("#element", "off in the settings");
        Assert.NotNull(await Tab.QuerySelectorAsync("#switch[aria-disabled=true]"));
        Assert.Empty(_operator.Faults);
    }

    public async ValueTask DisposeAsync()
    {
        if (_operator is not null)
            await _operator.DisposeAsync();
        _bench.Dispose();
    }

    private static bool IsReddish(int[] colour) => colour[0] > colour[1] + 40;

    /// <summary>Returns whether a colour is the yellow of a map's highest levels.</summary>
    private static bool IsPeak(int[] colour) => colour[0] > 200 && colour[1] > 200 && colour[2] < 100;

    private void UseArray(string path, string profile)
    {
        _bench.Settings["Controller__Array"] = path;
        _bench.Settings["Controller__Profile"] = profile;
    }

    private async Task OpenAsync(ViewPortOptions screen, bool awaitsLink = true)
    {
        _operator = new Operator(await chromium.NewTabAsync());
        var port = Child.FreePort();
        _bench.Settings["Http__Port"] = $"{port}";
        _tracker = await _bench.StartAsync();
        if (awaitsLink)
            await _tracker.WaitForLinkAsync("up");
        await _operator.OpenAsync($"http://127.0.0.1:{port}/", screen);
    }

    private Task BeamIsAsync(Func<JsonNode, bool> isAsWanted) =>
        Wait.UntilAsync(() => _tracker.State["beam"] is { } beam && isAsWanted(beam), () => $"{_tracker.State}");

    private async Task AssertMuteCancelsTimedBeamAsync()
    {
        var tomorrow = DateTimeOffset.UtcNow.AddDays(1);
        await _tracker.PublishAsync($$"""{"id": "later", "angleDeg": 5, "applyAt": "{{tomorrow:O}}"}""");
        await _operator.SeesAsync("#notes", "1 timed command");
        await Tab.ClickAsync("#mute");
        Assert.Equal("cancelled", (string)(await _tracker.ResultAsync("later"))["error"]["code"]);
    }

    /// <summary>Checks that the map has its peak at a place, and not at either of its mirror images.</summary>
    private async Task AssertBeamIsDrawnAtAsync(double right, double down)
    {
        Assert.True(IsPeak(await _operator.PatternColourAsync(right, down)));
        Assert.False(IsPeak(await _operator.PatternColourAsync(1 - right, down)));
        Assert.False(IsPeak(await _operator.PatternColourAsync(right, 1 - down)));
    }
}

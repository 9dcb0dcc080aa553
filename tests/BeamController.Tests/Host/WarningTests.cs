using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeamController.Cli;

namespace BeamController.Tests.Host;

/// <summary>Checks that the command line and the page tell people what the results and the state warn of.</summary>
public sealed class WarningTests : IDisposable
{
    private readonly Bench _bench = new();
    private readonly string _address = $"http://127.0.0.1:{Child.FreePort()}";

    public WarningTests()
    {
        _bench.Settings["Controller__Profile"] = "generic-6bit-attenuator";
        _bench.Settings["Http__Port"] = $"{new Uri(_address).Port}";
    }

    [Fact]
    public async Task A_mute_warns_of_waiting_beams_and_can_cancel_them()
    {
        var tracker = await _bench.StartAsync();
        async Task QueueAsync(string id)
        {
            var applyAt = DateTimeOffset.UtcNow.AddHours(1);
            await tracker.PublishAsync($$"""{"id": "{{id}}", "angleDeg": 10, "applyAt": "{{applyAt:O}}"}""");
            await Wait.UntilAsync(() => (int?)tracker.State["timedWaiting"] == 1);
        }

        await QueueAsync("first");
        var mute = await RunAsync("steer", "--mute", "--json");
        Assert.Equal(1, (int)mute.Json["timedWaiting"]);
        Assert.Matches("1 timed command .* end the mute.*--cancel-all", mute.Errors);
        Assert.Contains("The array is not off", mute.Errors);

        var final = await RunAsync("steer", "--mute", "--cancel-all");
        Assert.DoesNotContain("--cancel-all", final.Errors);
        Assert.Equal("cancelled", (string)(await tracker.ResultAsync("first"))["error"]["code"]);
        await Wait.UntilAsync(() => (int)tracker.State["timedWaiting"] == 0);
        Assert.Equal("muted", (string)tracker.State["mode"]);

        await QueueAsync("second");
        await RunAsync("steer", "--cancel-all");
        Assert.Equal("cancelled", (string)(await tracker.ResultAsync("second"))["error"]["code"]);
    }

    [Fact]
    public async Task A_control_message_explains_each_warning_and_names_what_needs_a_restart()
    {
        var settings = _bench.Scratch.Write("site.json", """{"FrontEnd": {"Retries": 4}}""");
        await _bench.StartAsync("--config", settings);
        _bench.Scratch.Write("site.json", """{"FrontEnd": {"Retries": 5}}""");

        var control = await RunAsync("control", "--reload", "--failed", "3");
        Assert.Contains("those elements only get the lowest gain", control.Errors);
        Assert.Contains("does not know which words", control.Errors);
        Assert.Matches("restart.*FrontEnd:Retries", control.Errors);
    }

    [Fact]
    public void Every_warning_code_has_a_sentence()
    {
        var fields = typeof(WarningCodes).GetFields(BindingFlags.Public | BindingFlags.Static);
        foreach (var code in fields.Select(field => (string)field.GetValue(null)))
        {
            var sentence = Assert.Single(ResultWarnings.Explain(new JsonObject { ["warning"] = code }, message: []));
            Assert.DoesNotContain(code, sentence);
        }
    }

    [Fact]
    public async Task The_page_tells_the_warnings_and_follows_a_reload_made_while_the_link_was_down()
    {
        var chromium = Repo.Peer("chromium");
        var board = _bench.UseSerialBoard();
        _bench.Settings["FrontEnd__WaitMs"] = "1000";
        var tracker = await _bench.StartAsync();
        await using var browser = await Page.Chromium.LaunchAsync(chromium);
        var page = await browser.NewPageAsync();
        page.DefaultTimeout = 60_000;
        Task ShowsAsync(string text) =>
            page.WaitForFunctionAsync("text => document.body.innerText.includes(text)", text);

        await page.GoToAsync(_address);
        await ShowsAsync("does not know which words");
        await tracker.WaitForLinkAsync("up");
        await tracker.ApplyAsync(""" "angleDeg": 30 """);
        await ShowsAsync("Highest sample: 30.");

        // New tables change the words of the same beam, but the pattern must stay that of the words that the board had.
        board.Unplug();
        await tracker.WaitForLinkAsync("down");
        var reloading = tracker.SteerAsync(""" "failedElements": [3] """, message =>
            message.WithTopic("beam/array1/control")
        );
        await Wait.UntilAsync(() => tracker.State["elementsOff"].AsArray().Count == 1);
        Assert.Equal(board.Phase, (await GetPatternAsync())["phaseWords"].Deserialize<int[]>());
        await reloading;

        board.PlugIn(_bench.SerialPath);
        await Wait.UntilAsync(() => board.Latches.Count == 2);
        await page.WaitForFunctionAsync("async () => (await (await fetch('api/pattern')).json()).offPorts[0] === 3");
        Assert.Equal(board.Latches.Last().Gain, (await GetPatternAsync())["gainWords"].Deserialize<int[]>());
        await ShowsAsync("leaves out 1 port");
        await ShowsAsync("Highest sample: 30.");

        board.Unplug();
        await tracker.WaitForLinkAsync("down");
        await tracker.PublishAsync("""{"mute": true}""");
        await ShowsAsync("should be muted");

        board.PlugIn(_bench.SerialPath);
        await ShowsAsync("The array is not off");
        Assert.DoesNotContain("should be muted", await page.EvaluateExpressionAsync<string>("document.body.innerText"));

        // The other notes are shown for a state that is made up, since each would need a controller of its own.
        const string NotesOfState = """
            async () => (await import('./notes.js')).notesOf({
              warnings: ['in-keep-out', 'stale-pose', 'new-code'],
              mode: 'fixed', wantedMode: 'fixed', link: { confirmed: false },
            }).map(note => note.text).join(' ')
            """;
        var notes = await page.EvaluateFunctionAsync<string>(NotesOfState);
        Assert.Matches("into a keep-out sector.*pose is stale.*new-code.*does not confirm", notes);
    }

    public void Dispose() => _bench.Dispose();

    private async Task<JsonNode> GetPatternAsync()
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        return JsonNode.Parse(await client.GetStringAsync($"{_address}/api/pattern"));
    }

    private async Task<Child> RunAsync(params string[] arguments)
    {
        var run = await _bench.Beamctl([.. arguments, "--timeout", "60"]).FinishAsync();
        Assert.True(run.ExitCode == 0, run.Output + run.Errors);
        return run;
    }
}

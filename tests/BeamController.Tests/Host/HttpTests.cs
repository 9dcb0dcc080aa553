using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeamController.Service;
using BeamController.Settings;
using Microsoft.Extensions.Hosting.Systemd;
using NSubstitute;

namespace BeamController.Tests.Host;

public sealed class HttpTests : IDisposable
{
    private const string SwitchOff = """{"failedElements": [3]}""";

    private readonly Bench _bench = new();
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new($"http://127.0.0.1:{Child.FreePort()}"),
    };

    public HttpTests() => _bench.Settings["Http__Port"] = $"{_client.BaseAddress.Port}";

    [Fact]
    public async Task The_routes_steer_and_tell_the_truth_about_the_front_end()
    {
        var board = _bench.UseSerialBoard(pluggedIn: false);
        var tracker = await _bench.StartAsync();
        Assert.Equal(HttpStatusCode.OK, await GetStatusAsync("healthz"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await GetStatusAsync("readyz"));
        board.PlugIn(_bench.SerialPath);
        await tracker.WaitForLinkAsync("up");
        Assert.Equal("ok\n", await _client.GetStringAsync("readyz"));

        Assert.Equal(HttpStatusCode.OK, await SteerAsync("""{"angleDeg": -25}"""));
        Assert.Equal(HttpStatusCode.BadRequest, await SteerAsync("""{"angleDeg": 125}"""));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await SteerAsync(new string(' ', 20_000)));
        Assert.Equal(-25, Bench.PointsAt(board.Phase), 0.2);
        var state = await GetJsonAsync("api/state");
        Assert.Equal(-25, (double)state["beam"]["angleDeg"]);

        var pattern = await GetJsonAsync("api/pattern");
        var levelsDb = pattern["levelsDb"].Deserialize<double[]>();
        var expectedDb = SlowCutDb(board.Phase, levelsDb.Length);
        Assert.All(expectedDb.Zip(levelsDb), pair => Assert.Equal(pair.First, pair.Second, 0.01));

        var phasesText = pattern["phasesDeg"].ToJsonString();
        Assert.DoesNotMatch(@"\.\d\d", phasesText);

        var metrics = await _client.GetStringAsync("metrics");
        HashSet<string> expectedLines =
        [
            "beamctl_commands_total{status=\"applied\"} 1",
            "beamctl_commands_total{status=\"rejected\"} 1",
            "beamctl_command_latency_seconds_count 1",
            "beamctl_link_up 1",
        ];
        Assert.Superset(expectedLines, metrics.Split('\n').ToHashSet());
    }

    [Fact]
    public async Task Other_origins_foreign_hosts_and_forms_cannot_steer()
    {
        var board = _bench.UseSerialBoard();
        var tracker = await _bench.StartAsync();
        await tracker.WaitForLinkAsync("up");

        (string Path, string Body)[] writes = [("api/steer", """{"angleDeg": 10}"""), ("api/control", SwitchOff)];
        foreach (var (path, body) in writes)
        {
            foreach (var origin in new[] { "http://other.example", "null", "http://127.0.0.1:1" })
            {
                var fromElsewhere = await PostAsync(path, body, headers => headers.Add("Origin", origin));
                Assert.Equal(HttpStatusCode.Forbidden, fromElsewhere);
            }

            var underForeignName = await PostAsync(path, body, headers => headers.Host = "other.example");
            Assert.Equal(HttpStatusCode.Forbidden, underForeignName);
            var asPlainText = await _client.PostAsync(path, new StringContent(body));
            Assert.Equal(HttpStatusCode.UnsupportedMediaType, asPlainText.StatusCode);
            Assert.Equal(HttpStatusCode.MethodNotAllowed, await GetStatusAsync(path));
            Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await PostAsync(path, body.PadRight(20_000)));
        }

        Assert.Equal(HttpStatusCode.NotFound, await PostAsync("api/mute", "{}"));
        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync("api/control", """{"failedElements": [99]}"""));
        Assert.Empty((await GetJsonAsync("api/state"))["elementsOff"].AsArray());
        Assert.Empty(board.Latches);
    }

    [Fact]
    public async Task A_password_is_needed_beyond_loopback_and_then_checked_and_never_logged()
    {
        var open = new AppSettings { Http = { Host = "0.0.0.0" } };
        var refusal = Assert.Throws<InputException>(open.RequireRunnable);
        Assert.Contains("Http:Password", refusal.Message);

        var passwordFile = _bench.Scratch.Write("secret", "open sesame\n");
        await _bench.StartAsync("--set", $"Http:PasswordFile={passwordFile}");
        Assert.Equal(HttpStatusCode.Unauthorized, await SteerWithPasswordAsync("open"));
        Assert.Equal(HttpStatusCode.OK, await SteerWithPasswordAsync("open sesame"));
        Assert.Equal(HttpStatusCode.Unauthorized, await PostAsync("api/control", SwitchOff));
        Assert.Equal(HttpStatusCode.Unauthorized, await GetStatusAsync("api/array"));
        Assert.Equal(HttpStatusCode.Unauthorized, await GetStatusAsync("metrics"));
        Assert.Equal(HttpStatusCode.OK, await GetStatusAsync("healthz"));
        Assert.DoesNotContain("sesame", _bench.Controller.Errors);
    }

    [Fact]
    public async Task A_taken_port_costs_the_page_but_not_the_steering()
    {
        using var other = new TcpListener(IPAddress.Loopback, _client.BaseAddress.Port);
        other.Start();
        await _bench.StartAsync();
        var steer = await _bench.Beamctl("steer", "--angle", "5", "--timeout", "60").FinishAsync();
        Assert.Equal(0, steer.ExitCode);
        Assert.Contains("Set Http:Port", _bench.Controller.Errors);
    }

    [Fact]
    public async Task Systemd_hears_that_the_service_is_ready_and_that_it_advances()
    {
        Repo.RequireLinux();
        var socketPath = _bench.Scratch.At("notify");
        using var manager = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        manager.Bind(new UnixDomainSocketEndPoint(socketPath));
        _bench.Settings["NOTIFY_SOCKET"] = socketPath;
        await _bench.StartAsync();

        var buffer = new byte[100];
        foreach (var expected in new[] { "READY=1", "WATCHDOG=1" })
        {
            var length = await manager.ReceiveAsync(buffer).WaitAsync(TimeSpan.FromMinutes(1));
            Assert.Equal(expected, Encoding.ASCII.GetString(buffer, 0, length));
        }
    }

    [Fact]
    public void A_stuck_loop_starves_the_watchdog_and_fails_the_health_check()
    {
        var ticks = 1L;
        var systemd = Substitute.For<ISystemdNotifier>();
        var liveness = new Liveness(() => ticks, TimeProvider.System);
        for (var second = 0; second < 5; second++)
            liveness.Check(systemd);
        Assert.False(liveness.IsAlive);
        Assert.Single(systemd.ReceivedCalls());

        ticks++;
        liveness.Check(systemd);
        Assert.True(liveness.IsAlive);
        Assert.Equal(2, systemd.ReceivedCalls().Count());
    }

    [Fact]
    public void Counting_a_result_allocates_nothing()
    {
        var metrics = Prometheus.Metrics.WithCustomRegistry(Prometheus.Metrics.NewCustomRegistry());
        var tally = new ResultTally(new Nowhere(), metrics);
        var applied = new CommandResult { Status = CommandStatus.Applied };
        tally.Deliver(applied, null);

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 500; i++)
            tally.Deliver(applied, null);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    public void Dispose()
    {
        _client.Dispose();
        _bench.Dispose();
    }

    /// <summary>Sums the cut from -90° to 90° term by term, in decibels below its peak and down to -60.</summary>
    private static double[] SlowCutDb(int[] words, int samples)
    {
        var weights = Slow.Weights(words, 6);
        var anglesDeg = Enumerable.Range(0, samples).Select(i => 180.0 * i / (samples - 1) - 90);
        var field = anglesDeg.Select(angle => Slow.Field(Bench.Positions, weights, 10e9, angle).Magnitude).ToArray();
        var peak = field.Max();
        return [.. field.Select(magnitude => Math.Max(-60, Slow.Db(magnitude / peak)))];
    }

    private async Task<HttpStatusCode> GetStatusAsync(string path)
    {
        using var response = await _client.GetAsync(path);
        return response.StatusCode;
    }

    private async Task<JsonNode> GetJsonAsync(string path) => JsonNode.Parse(await _client.GetStringAsync(path));

    private Task<HttpStatusCode> SteerWithPasswordAsync(string password)
    {
        var credentials = Convert.ToBase64String(Encoding.UTF8.GetBytes($"beamctl:{password}"));
        return SteerAsync("""{"angleDeg": 1}""", headers => headers.Authorization = new("Basic", credentials));
    }

    private Task<HttpStatusCode> SteerAsync(string command, Action<HttpRequestHeaders> alter = null) =>
        PostAsync("api/steer", command, alter);

    private async Task<HttpStatusCode> PostAsync(string path, string body, Action<HttpRequestHeaders> alter = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = new StringContent(body, Encoding.UTF8, "application/json"),
        };
        alter?.Invoke(request.Headers);
        using var response = await _client.SendAsync(request);
        return response.StatusCode;
    }

    private sealed class Nowhere : IResultSink
    {
        public void Deliver(in CommandResult result, object context) { }
    }
}

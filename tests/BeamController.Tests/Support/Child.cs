using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace BeamController.Tests.Support;

/// <summary>A process that a test started, and ends.</summary>
internal sealed class Child : IDisposable
{
    // Each run of the tests takes ports from a block of its own, so that runs side by side seldom meet.
    private const int FirstPort = 10_000;
    private const int PortBlocks = 100;
    private const int PortsPerBlock = 200;

    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(3);
    private static int _lastPort = FirstPort + Environment.ProcessId % PortBlocks * PortsPerBlock;

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();

    public Child(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string> environment = null,
        string folder = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? AppContext.BaseDirectory,
        };

        // The tests start beamctl hundreds of times, and each start is mostly compiling, which these make cheaper.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        start.Environment["DOTNET_TC_CallCountThreshold"] = "0x400";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => Keep(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Keep(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public static string Dotnet { get; } = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static string BeamctlDll { get; } = Path.Combine(AppContext.BaseDirectory, "beamctl.dll");

    /// <summary>The lines of standard output so far.</summary>
    public string[] Lines => [.. _output];

    public string Output => string.Join('\n', _output);

    public string Errors => string.Join('\n', _errors);

    public JsonNode Json => JsonNode.Parse(Output);

    public int ExitCode => _process.ExitCode;

    public bool HasExited => _process.HasExited;

    public static Child Beamctl(params string[] arguments) => new(Dotnet, [BeamctlDll, .. arguments]);

    /// <summary>Runs beamctl to its end.</summary>
    public static Task<Child> RunAsync(params string[] arguments) => Beamctl(arguments).FinishAsync();

    /// <summary>
    /// Returns a port below the range that the system hands out, so that no outgoing connection takes it meanwhile.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _lastPort);
            using var probe = new TcpListener(IPAddress.Loopback, port);
            try
            {
                probe.Start();
                return port;
            }
            catch (SocketException)
            {
                // The port is taken, so the next one is tried.
            }
        }
    }

    /// <summary>Gives the process this standard input, and waits for its end.</summary>
    public async Task<Child> FinishAsync(string input = "")
    {
        try
        {
            await _process.StandardInput.WriteAsync(input);
            _process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It ended without reading.
        }

        await _process.WaitForExitAsync().WaitAsync(LongestRun);
        return this;
    }

    public Task WriteLineAsync(string line) => _process.StandardInput.WriteLineAsync(line);

    public async Task SignalAsync(string signal)
    {
        using var kill = await new Child("/bin/sh", ["-c", $"kill -{signal} {_process.Id}"]).FinishAsync();
    }

    /// <summary>Waits until the process has printed the text, on either stream.</summary>
    public Task WaitForAsync(string text) =>
        Wait.UntilAsync(
            () => Output.Contains(text) || Errors.Contains(text),
            () => $"'{text}' in:\n{Output}\n{Errors}"
        );

    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    public void Dispose() => Kill();

    private static void Keep(ConcurrentQueue<string> lines, string line)
    {
        if (line is not null)
            lines.Enqueue(line);
    }
}

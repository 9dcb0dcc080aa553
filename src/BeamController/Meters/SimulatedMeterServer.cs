using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;
using BeamController.Mqtt;
using BeamController.OverTheAir;
using BeamController.Settings;
using Microsoft.Extensions.Logging.Abstractions;

namespace BeamController.Meters;

/// <summary>Serves a <see cref="SimulatedMeter"/> as an instrument would, or as a program on the broker.</summary>
/// <param name="source">Where the source stands until a client says otherwise.</param>
internal sealed class SimulatedMeterServer(SimulatedMeter meter, AirSource source, double frequencyHz)
{
    // This is how SCPI says that there is no number.
    private const string NotANumber = "9.91E37";

    private AirSource _source = source;
    private double _frequencyHz = frequencyHz;

    /// <summary>Answers SCPI on the loopback address, one client at a time.</summary>
    /// <param name="ready">Is told the port.</param>
    public async Task ServeScpiAsync(int port, Action<string> ready, CancellationToken stopping)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            ready($"{listener.LocalEndpoint}");
            while (!stopping.IsCancellationRequested)
            {
                using var client = await listener.AcceptTcpClientAsync(stopping);
                await ServeClientAsync(client, stopping);
            }
        }
        catch (SocketException failure)
        {
            throw new IOException(
                $"The meter cannot listen on port {port}: {failure.Message}. Give another --meter-port.",
                failure
            );
        }
        catch (OperationCanceledException)
        {
            // The simulator is stopping.
        }
    }

    /// <summary>Answers requests, with the source and the frequency where each says that they are.</summary>
    public async Task ServeMqttAsync(
        MqttSettings settings,
        string topic,
        Action<string> ready,
        CancellationToken stopping
    )
    {
        await using var broker = new BrokerClient(
            settings,
            $"beamctl-meter-{Environment.ProcessId}",
            will: null,
            NullLogger.Instance
        );
        broker.Connected += () => ready(MqttMeter.RequestTopic(topic));
        broker.Subscribe(MqttMeter.RequestTopic(topic), message =>
        {
            if (message.TryParseObject() is { } request)
            {
                broker.SendAtOnce(
                    Messages.Create(MqttMeter.ReplyTopic(topic), JsonSerializer.SerializeToUtf8Bytes(Reply(request)))
                );
            }
        });
        await broker.StartAsync();
        await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private JsonObject Reply(JsonObject request)
    {
        string[] keys = request.ContainsKey("xM") ? ["xM", "yM", "zM"] : ["thetaDeg", "phiDeg"];
        _source = SourceOptions.TryParse(string.Join(',', keys.Select(key => request[key]?.ToString()))) ?? _source;
        _frequencyHz = ListFlags.ParseFinite($"{request["frequencyHz"]}") ?? _frequencyHz;
        var reply = new JsonObject { ["id"] = request["id"]?.DeepClone() };
        if (TryRead() is { } levelDb)
            reply["levelDb"] = levelDb;
        else
            reply["error"] = "There is no level at this source and frequency";
        return reply;
    }

    private async Task ServeClientAsync(TcpClient client, CancellationToken stopping)
    {
        client.NoDelay = true;
        try
        {
            using var lines = new StreamReader(client.GetStream());
            while (await lines.ReadLineAsync(stopping) is { } line)
            {
                string[] answers = [.. line.Split(';', StringSplitOptions.TrimEntries).Select(Obey).OfType<string>()];
                if (answers.Length > 0)
                {
                    await client
                        .GetStream()
                        .WriteAsync(Encoding.ASCII.GetBytes(string.Join(';', answers) + "\n"), stopping);
                }
            }
        }
        catch (IOException)
        {
            // The client has gone, and the next may come.
        }
    }

    /// <summary>Carries out one SCPI command, and returns its answer if it asks anything.</summary>
    private string? Obey(string command)
    {
        switch (command.TrimStart(':').ToUpperInvariant().Split(' ', 2, StringSplitOptions.TrimEntries))
        {
            case ["*IDN?"]:
                return "BeamController,simulated meter,0,1";
            case ["*OPC?"]:
                return "1";
            case ["READ?"]:
                return TryRead() is { } levelDb ? $"{levelDb:0.0000}" : NotANumber;
            case ["FREQ", var text] when ListFlags.ParseFinite(text) is { } hertz:
                _frequencyHz = hertz;
                return null;
            case ["SOURCE", var text] when SourceOptions.TryParse(text) is { } moved:
                _source = moved;
                return null;
            default:
                Terminal.Warn(
                    $"The meter does not know {Spelling.Quote(command)}. It knows READ?, FREQ HZ, "
                        + "SOURCE THETA,PHI and SOURCE X,Y,Z."
                );
                return command.Contains('?', StringComparison.Ordinal) ? NotANumber : null;
        }
    }

    private double? TryRead()
    {
        try
        {
            var levelDb = meter.ReadDb(_source, _frequencyHz);
            return double.IsFinite(levelDb) ? levelDb : null;
        }
        catch (InputException uncovered)
        {
            Terminal.Warn(uncovered.Message);
            return null;
        }
    }
}

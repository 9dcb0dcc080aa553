using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Meters;
using BeamController.OverTheAir;
using BeamController.Settings;

namespace BeamController.Cli;

/// <summary>The flags that make the simulator a power meter too.</summary>
internal static class SimulatedMeterOptions
{
    private const double UsualNoiseDb = 0.1;

    private static readonly NumberOption Port = new("--meter-port", least: 0, most: ushort.MaxValue)
    {
        Description = "Serve a power meter that speaks SCPI, on this port of the loopback address.",
    };

    private static readonly Option<string?> Topic = new("--meter-mqtt")
    {
        Description = "Serve a power meter that answers TOPIC/request.",
        HelpName = "TOPIC",
    };

    private static readonly NumberOption Noise = new("--meter-noise", least: 0, most: 20)
    {
        Description = $"The meter's noise, in dB rms; {UsualNoiseDb} by default.",
    };

    private static readonly NumberOption Drift = new("--meter-drift", least: -100, most: 100)
    {
        Description = "Its drift, in dB a minute.",
    };

    public static Option[] All => [Port, Topic, Noise, Drift, .. SourceOptions.OfOne];

    /// <summary>Returns the meter, or null if none is asked for.</summary>
    public static SimulatedMeter? CreateMeter(ParseResult parsed, SteeringTables tables, TrueBoard board, int seed)
    {
        if (parsed.IsGiven(Port) || parsed.IsGiven(Topic))
        {
            return new SimulatedMeter(tables, board, seed)
            {
                NoiseDb = parsed.GetValue(Noise) ?? UsualNoiseDb,
                DriftDbPerMinute = parsed.GetValue(Drift) ?? 0,
            };
        }

        return Array.Find(All, parsed.IsGiven) is { } stray
            ? throw new InputException($"{stray.Name} needs --meter-port or --meter-mqtt.")
            : null;
    }

    /// <summary>Starts serving the meter in each way that is asked for.</summary>
    public static List<Task> Serve(
        ParseResult parsed,
        SimulatedMeter meter,
        AppSettings settings,
        SimulatorReport report,
        CancellationToken stopping
    )
    {
        var source = SourceOptions.Read(parsed) switch
        {
            [] => new AirSource(Direction.Boresight),
            [var only] => only,
            _ => throw new InputException("The simulator has one source. Give --theta or one --source-position."),
        };
        var server = new SimulatedMeterServer(meter, source, report.FrequencyHz);
        List<Task> servings = [];
        if (parsed.GetValue(Topic) is { } topic)
        {
            servings.Add(
                server.ServeMqttAsync(
                    settings.Mqtt,
                    MqttMeter.Checked(Topic.Name, topic),
                    report.AnnounceMeter,
                    stopping
                )
            );
        }

        if (parsed.GetValue(Port) is { } port)
            servings.Add(server.ServeScpiAsync((int)port, report.AnnounceMeter, stopping));
        return servings;
    }
}

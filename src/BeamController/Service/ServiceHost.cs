using BeamController.Cli;
using BeamController.Hardware;
using BeamController.Mqtt;
using BeamController.Settings;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace BeamController.Service;

/// <summary>Chooses the broker and the link, and runs the controller under the .NET host.</summary>
internal static class ServiceHost
{
    private const string InlineCompletionsVariable = "DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS";

    // Together these keep stopping within two seconds.
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(1.8);
    private static readonly TimeSpan LogFlushTimeout = TimeSpan.FromMilliseconds(200);

    /// <summary>Runs the controller until it is stopped or fails, and returns the exit code.</summary>
    /// <param name="link">A link to use in place of the one that the settings name.</param>
    public static async Task<int> RunAsync(AppSettings settings, bool withDemo, IFrontEndLink? link = null)
    {
        PreferInlineSocketCompletions();
        var (installation, planner) = Installation.Load(settings, Terminal.Warn, isHurried: true);
        // A set-up that cannot run is bad input, and is refused before the host makes a fault of it.
        settings.FrontEnd.RangesIn(planner.Tables);
        link ??= settings.FrontEnd.CreateOnlyLink(planner.Tables);

        var builder = Host.CreateEmptyApplicationBuilder(null);
        AddLogging(builder.Logging, settings);
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = ShutdownTimeout);
        builder.Services.AddSingleton(CreateService);
        builder.Services.AddHostedService(services => services.GetRequiredService<ControllerService>());

        var host = builder.Build();
        var service = host.Services.GetRequiredService<ControllerService>();
        await host.StartAsync();
        await host.WaitForShutdownAsync();

        // Disposing flushes the log, and would wait for a console that nobody reads.
        await Task.WhenAny(Task.Run(host.Dispose), Task.Delay(LogFlushTimeout));
        return service.HasFailed ? ExitCodes.Failed : ExitCodes.Done;

        ControllerService CreateService(IServiceProvider services)
        {
            var log = services.GetRequiredService<ILoggerFactory>().CreateLogger("beamctl");
            if (settings.Mqtt.Warning is { } warning)
                log.Doubtful(warning);

            var names = settings.FrontEnd.MqttNames;
            var topics = new Topics(settings.Controller.Id) { FrontEndNames = names.Count > 0 ? names : [null] };
            var bus = CreateBus(settings.Mqtt, topics, log);
            var parts = link is null
                ? settings.FrontEnd.CreateParts(planner.Tables, name => new MqttLink(bus, topics, name))
                : [new FrontEndPart(link)];
            var lifetime = services.GetRequiredService<IHostApplicationLifetime>();
            return new(settings, installation, planner, bus, parts, log, lifetime) { WithDemo = withDemo };
        }
    }

    /// <summary>
    /// Has a command handled on the thread that saw it arrive, which saves waking another. The runtime offers this
    /// switch only as an environment variable, and reads it at the first socket. A user's own value stands.
    /// </summary>
    private static void PreferInlineSocketCompletions()
    {
        if (Environment.GetEnvironmentVariable(InlineCompletionsVariable) is null)
            Environment.SetEnvironmentVariable(InlineCompletionsVariable, "1");
    }

    private static MqttBus CreateBus(MqttSettings settings, Topics topics, ILogger log)
    {
        if (settings.Embedded)
            return new EmbeddedBroker(settings, topics, log);

        var will = StatePublisher.Status(topics, isOnline: false);
        return new BrokerClient(settings, topics.ClientId, will, log);
    }

    private static void AddLogging(ILoggingBuilder logging, AppSettings settings)
    {
        logging.AddFilter("Microsoft", LogLevel.Warning);
        logging.AddConfiguration(settings.Logging);
        logging.AddSimpleConsole(format =>
        {
            format.SingleLine = true;
            format.UseUtcTimestamp = true;
            format.TimestampFormat = "HH:mm:ss.fff ";
            format.ColorBehavior = Console.IsErrorRedirected
                ? LoggerColorBehavior.Disabled
                : LoggerColorBehavior.Enabled;
        });
        logging.AddConsole(console =>
        {
            console.LogToStandardErrorThreshold = LogLevel.Trace;

            // A terminal or journal that stops reading must not stop the controller.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        });
    }
}

using System.CommandLine;
using System.Text.Json.Nodes;
using BeamController.Arrays;
using BeamController.Mqtt;
using BeamController.Settings;

namespace BeamController.Cli;

/// <summary>Sends one message to a running controller, and prints its result.</summary>
internal static class ControllerClient
{
    private const string SlowRemedy = "If the broker is slow, raise --timeout.";

    private static readonly NumberOption Timeout = new("--timeout", least: 0.1, most: 86_400)
    {
        Description = "Seconds to wait for the result: by default 5 for steer, and 60 for control.",
    };

    /// <summary>Gets the options of every command that talks to a controller.</summary>
    public static Option[] Options => [Timeout, CommonOptions.Config, CommonOptions.Set, CommonOptions.Json];

    /// <summary>Sends the message, with an id of its own unless it has one, and returns the exit code.</summary>
    /// <param name="chooseTopic">Picks the topic to send on from among the controller's.</param>
    public static async Task<int> SendAsync(
        ParseResult parsed,
        Func<Topics, string> chooseTopic,
        JsonObject message,
        TimeSpan defaultTimeout
    )
    {
        var timeout = parsed.GetValue(Timeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : defaultTimeout;
        var settings = CommonOptions.LoadSettings(parsed);
        var result = await ExchangeAsync(settings, chooseTopic, message, timeout);

        if (parsed.GetValue(CommonOptions.Json))
            Console.WriteLine(result.ToJsonString());
        else
            Console.WriteLine(Spelling.Printable(Describe(result)));
        Terminal.WarnOfEach(ResultWarnings.Explain(result, message));

        return result["status"]?.ToString() switch
        {
            "applied" or "sent" => ExitCodes.Done,
            "rejected" => ExitCodes.BadInput,
            _ => ExitCodes.Failed,
        };
    }

    internal static string Describe(JsonObject result)
    {
        var status = result["status"]?.ToString();
        if (result["error"] is { } error)
            return $"{status}: {error["message"]} ({error["code"]})";

        // A shortened result may lack both times.
        var latency = result["latencyUs"] is { } latencyUs ? $" in {latencyUs} us" : "";
        var timing = result["lateUs"] is { } lateUs ? $" {lateUs} us late" : latency;
        var storedSet = result["beam"] is { } name ? $": the stored set {name}" : "";
        var depths = (result["nulls"] as JsonArray)?.Select(spot => spot?["depthDb"]);
        var nulls = depths is null ? "" : $", with nulls at {string.Join(", ", depths)} dB";
        var difference = result["differenceDepthDb"] is { } depthDb ? $", with {depthDb} dB on the axis" : "";
        return $"{status}{timing}{storedSet}{difference}{nulls}";
    }

    /// <summary>Connects to the broker, publishes the message, and waits for the result that has its id.</summary>
    private static async Task<JsonObject> ExchangeAsync(
        AppSettings settings,
        Func<Topics, string> chooseTopic,
        JsonObject message,
        TimeSpan timeout
    )
    {
        var topics = new Topics(settings.Controller.Id);
        await using var broker = new Requester(settings.Mqtt);
        broker.ExpectAnswersOn(topics.Result);
        try
        {
            using var limit = new CancellationTokenSource(timeout);
            await broker.ConnectAsync(limit.Token);
            return await broker.AskAsync(chooseTopic(topics), message, limit.Token);
        }
        catch (OperationCanceledException) when (!broker.HasConnected)
        {
            throw broker.Unreachable($"It did not answer within {timeout.TotalSeconds:0.#} s. {SlowRemedy}");
        }
        catch (OperationCanceledException) when (broker.FirstLoss is not null)
        {
            throw new IOException(
                $"No result came on {topics.Result}, so the message may or may not have been acted on. "
                    + $"The connection to {broker.Description} was lost meanwhile: {broker.FirstLoss}"
            );
        }
        catch (OperationCanceledException)
        {
            throw new IOException(
                $"No result came on {topics.Result} within {timeout.TotalSeconds:0.#} s. "
                    + $"Check that a controller with the id '{settings.Controller.Id}' "
                    + $"is running on {broker.Description}. {SlowRemedy}"
            );
        }
    }
}

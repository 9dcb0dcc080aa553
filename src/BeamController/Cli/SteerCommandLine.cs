using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Mqtt;
using BeamController.Settings;
using Microsoft.Extensions.Logging.Abstractions;

namespace BeamController.Cli;

/// <summary><c>beamctl steer</c>: one command to a running controller, and its result.</summary>
internal static class SteerCommandLine
{
    private static readonly (Option<double?> Option, string Field)[] Numbers =
    [
        (CommonOptions.Number("--angle", "Degrees from boresight in the x-z plane, positive toward +x."), "angleDeg"),
        (CommonOptions.Number("--theta", "Degrees from +z; with --phi."), "thetaDeg"),
        (CommonOptions.Number("--phi", "Degrees from +x toward +y."), "phiDeg"),
        (CommonOptions.Number("--u", "The direction cosine along x; with --v."), "u"),
        (CommonOptions.Number("--v", "The direction cosine along y."), "v"),
        (CommonOptions.Number("--frequency", "In hertz. Default: the design's."), "frequencyHz"),
    ];

    private static readonly (Option<string?> Option, string Field)[] Names =
    [
        (new("--beam") { Description = "The name of a stored set.", HelpName = "NAME" }, "beam"),
        (new("--view") { Description = "The field of view in which a direction is looked up.", HelpName = "NAME" }, "view"),
    ];

    private static readonly Option<double?> Timeout = CommonOptions.Number("--timeout", "Seconds to wait for the result. Default: 5.", 0.1, 86_400);

    public static Command Create()
    {
        var command = new Command("steer", "Command a running controller and print the result.");
        foreach (var option in Numbers.Select(entry => (Option)entry.Option).Concat(Names.Select(entry => entry.Option)).Concat([Timeout, CommonOptions.Config, CommonOptions.Set, CommonOptions.Json]))
            command.Add(option);
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var id = $"steer-{Guid.NewGuid():N}";
        var command = new JsonObject { ["id"] = id };
        foreach (var (option, field) in Numbers.Where(entry => parsed.GetValue(entry.Option) is not null))
            command[field] = parsed.GetValue(option);
        foreach (var (option, field) in Names.Where(entry => parsed.GetValue(entry.Option) is not null))
            command[field] = parsed.GetValue(option);

        var payload = JsonSerializer.SerializeToUtf8Bytes(command);
        if (CommandParser.Parse(payload, out _) is { } error)
            throw new InputException(error.Code == ErrorCodes.BadPointing ? "Give one way of pointing, such as --angle 30, or --theta 20 --phi 45. See 'beamctl steer --help'." : error.Message);

        var result = await ExchangeAsync(CommonOptions.LoadSettings(parsed), id, payload, TimeSpan.FromSeconds(parsed.GetValue(Timeout) ?? 5));
        var status = (string?)result["status"];
        Console.WriteLine(parsed.GetValue(CommonOptions.Json) ? result.ToJsonString()
            : Spelling.Printable(result["error"] is { } cause ? $"{status}: {cause["message"]} ({cause["code"]})" : $"{status} in {result["latencyUs"]} us{(result["beam"] is { } set ? $": the stored set {set}" : "")}"));
        return status switch { "applied" or "sent" => ExitCodes.Done, "rejected" => ExitCodes.BadInput, _ => ExitCodes.Failed };
    }

    private static async Task<JsonObject> ExchangeAsync(AppSettings settings, string id, byte[] payload, TimeSpan timeout)
    {
        var topics = new Topics(settings.Controller.Id);
        var connected = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var answered = new TaskCompletionSource<JsonObject>(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var broker = new BrokerClient(settings.Mqtt, id[..22], will: null, NullLogger.Instance);
        broker.Connected += () => connected.TrySetResult();
        broker.Disconnected += reason => connected.TrySetException(new IOException($"Cannot reach {broker.Description}: {reason} Is 'beamctl run' running?"));
        broker.Subscribe(topics.Result, message =>
        {
            if (message.TryParseObject() is { } result && result["id"]?.ToString() == id)
                answered.TrySetResult(result);
        });

        try
        {
            using var limit = new CancellationTokenSource(timeout);
            await broker.StartAsync();
            await connected.Task.WaitAsync(limit.Token);
            await broker.TryPublishAsync(Messages.Create(topics.Steer, payload, confirmed: true), limit.Token);
            return await answered.Task.WaitAsync(limit.Token);
        }
        catch (OperationCanceledException)
        {
            throw new IOException($"No result came on {topics.Result} within {timeout.TotalSeconds} s. Check that a controller with the id '{settings.Controller.Id}' is running on {broker.Description}.");
        }
    }
}

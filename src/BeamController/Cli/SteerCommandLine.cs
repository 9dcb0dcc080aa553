using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeamController.Arrays;
using BeamController.Control;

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

    public static Command Create()
    {
        var command = new Command("steer", "Command a running controller and print the result.");
        foreach (var option in Numbers.Select(entry => (Option)entry.Option).Concat(Names.Select(entry => entry.Option)).Concat(ControllerClient.Options))
            command.Add(option);
        command.SetAction((parsed, _) => ControllerClient.SendAsync(parsed, topics => topics.Steer, Compose(parsed), TimeSpan.FromSeconds(5)));
        return command;
    }

    private static JsonObject Compose(ParseResult parsed)
    {
        var command = new JsonObject();
        foreach (var (option, field) in Numbers.Where(entry => parsed.GetValue(entry.Option) is not null))
            command[field] = parsed.GetValue(option);
        foreach (var (option, field) in Names.Where(entry => parsed.GetValue(entry.Option) is not null))
            command[field] = parsed.GetValue(option);
        return CommandParser.Parse(JsonSerializer.SerializeToUtf8Bytes(command), out _) is { } error
            ? throw new InputException(error.Code == ErrorCodes.BadPointing ? "Give one way of pointing, such as --angle 30, or --theta 20 --phi 45. See 'beamctl steer --help'." : error.Message)
            : command;
    }
}

using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeamController.Arrays;
using BeamController.Control;

namespace BeamController.Cli;

/// <summary><c>beamctl steer</c> sends one command to a running controller, and prints its result.</summary>
internal static class SteerCommandLine
{
    private const double DefaultTimeoutSeconds = 5;

    // This keeps the wait for a far-off --apply-at within what a timer can hold.
    private const double LongestWaitSeconds = 1e6;

    private static readonly FieldFlag<double?>[] Numbers =
    [
        Number("--angle", "angleDeg", "Degrees from boresight in the x-z plane, positive toward +x."),
        Number("--theta", "thetaDeg", "Degrees from +z; with --phi."),
        Number("--phi", "phiDeg", "Degrees from +x toward +y."),
        Number("--u", "u", "The direction cosine along x; with --v."),
        Number("--v", "v", "The direction cosine along y."),
        Number("--azimuth", "azimuthDeg", "Degrees clockwise from true north; with --elevation."),
        Number("--elevation", "elevationDeg", "Degrees above the horizon."),
        Number(
            "--latitude",
            "target.latitudeDeg",
            "A target's, in degrees on WGS 84; with --longitude and --altitude."
        ),
        Number("--longitude", "target.longitudeDeg", "Degrees east."),
        Number("--altitude", "target.altitudeM", "Metres above the ellipsoid."),
        new(
            new FrequencyOption("--frequency") { Description = "The beam's frequency. Default: the design's." },
            "frequencyHz"
        ),
    ];

    private static readonly FieldFlag<string?>[] Texts =
    [
        Text("--beam", "NAME", "beam", "The name of a stored set."),
        Text("--view", "NAME", "view", "The field of view in which a direction is looked up."),
        Text("--apply-at", "TIME", "applyAt", "Latch at this time, in ISO 8601 with an offset, and wait for that."),
    ];

    private static readonly FieldFlag<bool>[] Switches =
    [
        Switch("--park", "park", "Go to the parking direction."),
        Switch("--mute", "mute", "Switch every channel off or, without an off word, turn it down."),
        Switch("--cancel-all", "cancelAll", "Withdraw every timed command that waits; alone, or with --mute."),
    ];

    public static Command Create()
    {
        var command = new Command("steer", "Command a running controller and print the result.")
        {
            Numbers.Select(flag => flag.Option),
            Texts.Select(flag => flag.Option),
            Switches.Select(flag => flag.Option),
            ShapeOptions.All,
            ControllerClient.Options,
        };
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static Task<int> RunAsync(ParseResult parsed)
    {
        var message = Compose(parsed);

        var onlyCancels = message["cancelAll"] is not null && message["mute"] is null;
        if (onlyCancels && message.Any(field => field.Key is not ("cancelAll" or "id")))
            throw new InputException("--cancel-all goes alone, or with --mute.");

        var pointsInWorld = message["azimuthDeg"] is not null || message["target"] is not null;
        if (pointsInWorld && ShapeOptions.HasArrayNull(parsed))
            Terminal.Warn("--null is in the array's own angles. For an azimuth and an elevation, give --null-bearing.");

        // The controller's own parser judges the command here, so that a bad one needs no connection.
        var error = CommandParser.Parse(
            JsonSerializer.SerializeToUtf8Bytes(message),
            out var command,
            CommandParser.MaxBytesOfAnyArray
        );
        if (error is not null)
            throw new InputException(InTermsOfFlags(error.Message));

        return ControllerClient.SendAsync(parsed, topics => topics.Steer, message, DefaultTimeout(command.ApplyAt));
    }

    /// <summary>Lays the flags over the fields of <c>--command</c>.</summary>
    private static JsonObject Compose(ParseResult parsed)
    {
        var message = ShapeOptions.Compose(parsed);
        foreach (var flag in Numbers)
        {
            if (parsed.GetValue(flag.Option) is { } number)
                SetField(message, flag.Field, number);
        }

        foreach (var flag in Switches)
        {
            if (parsed.GetValue(flag.Option))
                SetField(message, flag.Field, true);
        }

        foreach (var flag in Texts)
        {
            if (parsed.GetValue(flag.Option) is { } text)
                SetField(message, flag.Field, text);
        }

        return message;
    }

    private static void SetField(JsonObject message, string field, JsonNode value)
    {
        if (field.Split('.') is not [var outerName, var innerName])
        {
            message[field] = value;
            return;
        }

        if (message[outerName] is not JsonObject outer)
        {
            outer = [];
            message[outerName] = outer;
        }

        outer[innerName] = value;
    }

    // The parser's complaint about the way of pointing lists JSON fields, which the user has not typed.
    private static string InTermsOfFlags(string complaint) =>
        complaint.StartsWith(PointingRules.NotOneWay, StringComparison.Ordinal)
            ? "Give one way of pointing, such as --angle 30, or --theta 20 --phi 45, "
                + "or --azimuth 90 --elevation 45. See 'beamctl steer --help'."
            : complaint;

    /// <summary>Returns how long to wait for the result, which for a timed command comes after its latch.</summary>
    private static TimeSpan DefaultTimeout(DateTimeOffset? applyAt)
    {
        var untilLatchSeconds = applyAt is { } time ? (time - DateTimeOffset.UtcNow).TotalSeconds : 0;
        return TimeSpan.FromSeconds(DefaultTimeoutSeconds + Math.Clamp(untilLatchSeconds, 0, LongestWaitSeconds));
    }

    private static FieldFlag<double?> Number(string name, string field, string description) =>
        new(new NumberOption(name) { Description = description }, field);

    private static FieldFlag<string?> Text(string name, string helpName, string field, string description) =>
        new(new Option<string?>(name) { Description = description, HelpName = helpName }, field);

    private static FieldFlag<bool> Switch(string name, string field, string description) =>
        new(new Option<bool>(name) { Description = description }, field);

    /// <summary>A flag and the command's field that it sets. A dot leads into a nested object.</summary>
    private sealed record FieldFlag<T>(Option<T> Option, string Field);
}

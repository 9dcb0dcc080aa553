using System.Text.Json.Nodes;
using BeamController.Arrays;

namespace BeamController.OverTheAir;

/// <summary>Works out from a controller's state the command that gives it its beam back.</summary>
internal static class FoundBeam
{
    /// <summary>Returns the command, or null where the controller knows of no beam.</summary>
    /// <exception cref="InputException">
    /// The array is doing something that no single command would bring back.
    /// </exception>
    public static JsonObject? CommandOf(JsonObject state)
    {
        var mode = state["wantedMode"]?.ToString();
        if (mode is "track" or "sweep" || (int?)state["timedWaiting"] > 0 || IsGiven(state))
        {
            throw new InputException(
                "The array is tracking or sweeping, holds words of your own, or has timed beams waiting, "
                    + "and could not be left as it is found. "
                    + "Stop what steers it, cancel any timed beams, and run 'beamctl steer --park' or '--mute' first."
            );
        }

        if (mode == "muted")
            return new JsonObject { ["mute"] = true };
        if (state["beam"] is not JsonObject beam)
            return null;

        var command =
            mode == "parked" ? new JsonObject { ["park"] = true } : Pointing(beam, isInWorld: mode == "world");
        command["frequencyHz"] = beam["frequencyHz"]?.DeepClone();
        return command;
    }

    /// <summary>Returns whether the live beam is one of words or weights, as a probe is.</summary>
    public static bool IsGiven(JsonObject state) => (bool?)state["beam"]?["given"] ?? false;

    private static JsonObject Pointing(JsonObject beam, bool isInWorld)
    {
        if (beam["name"] is { } name && !isInWorld)
            return new JsonObject { ["beam"] = name.DeepClone() };

        var command = isInWorld
            ? Copy(beam, "azimuthDeg", "elevationDeg", "taper", "difference")
            : Copy(beam, "thetaDeg", "phiDeg", "taper", "difference");
        if (beam["nulls"] is JsonArray nulls)
            command["nulls"] = new JsonArray([.. nulls.Select(spot => NullOf(spot!.AsObject()))]);
        return command;
    }

    private static JsonObject NullOf(JsonObject spot)
    {
        var copy =
            (double?)spot["widthDeg"] > 0
                ? Copy(spot, "thetaDeg", "phiDeg", "widthDeg")
                : Copy(spot, "thetaDeg", "phiDeg");
        copy["optional"] = true;
        return copy;
    }

    private static JsonObject Copy(JsonObject from, params string[] names) =>
        new(
            names
                .Where(name => from[name] is not null)
                .Select(name => KeyValuePair.Create(name, from[name]?.DeepClone()))
        );
}

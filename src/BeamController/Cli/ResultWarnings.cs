using System.Text.Json.Nodes;
using BeamController.Control;

namespace BeamController.Cli;

/// <summary>Puts what a controller's result warns of into sentences, each with its remedy.</summary>
internal static class ResultWarnings
{
    /// <summary>Returns one explanation for each thing that a result warns of.</summary>
    /// <param name="message">The command or control message that the result answers.</param>
    public static IEnumerable<string> Explain(JsonObject result, JsonObject message)
    {
        // The field "warning" has only the first code, and an older controller sends no list.
        var codes = Texts(result["warnings"]).Prepend(result["warning"]?.ToString()).OfType<string>();
        foreach (var code in codes.Distinct())
            yield return Explain(code, result, message);

        if (result["timedWaiting"] is JsonValue field && field.TryGetValue<int>(out var waiting) && waiting > 0)
        {
            var subject = waiting == 1 ? "1 timed command is" : $"{waiting} timed commands are";
            yield return $"{subject} still waiting, and a timed beam will end the mute when it is due. "
                + "To withdraw all that wait, run 'beamctl steer --mute --cancel-all'.";
        }
    }

    /// <summary>Explains a warning that holds for a beam's words, with or without a controller.</summary>
    public static string ExplainOfBeam(string code) =>
        code switch
        {
            WarningCodes.NullDropped => "An optional null lies in the main lobe, so the beam goes without it.",
            WarningCodes.AmplitudesIgnored =>
                "The profile has no gain control, so only the phases were set. The amplitudes are the design's.",
            WarningCodes.SpareChannelsIgnored =>
                "Channels that no port is wired to keep their quiet words, and not the ones that were given.",
            WarningCodes.StillOptimising =>
                "The search for optimised words is still running, so this beam has rounded ones until it ends.",
            _ => code,
        };

    private static string Explain(string code, JsonObject result, JsonObject message) =>
        code switch
        {
            WarningCodes.StalePose =>
                "The platform's pose is stale, so the last one was used, and the beam may not point where it should. "
                    + "Check what publishes the pose.",
            WarningCodes.DesignFrequency =>
                "The park was formed at the design's frequency, and the beam before it at another, where it points "
                    + "elsewhere. If the transmitter is still on that one, park again with --frequency.",
            WarningCodes.WordsUnknown =>
                "The controller does not know which words the front end has, so it has sent nothing of this change. "
                    + "Steer or mute to put it into effect.",
            WarningCodes.NeedsRestart => "These settings have changed, but take effect only after a restart: "
                + $"{string.Join(", ", Texts(result["needsRestart"]))}.",
            WarningCodes.NotSwitchedOff =>
                "Nothing is switched off, since the profile has no gain control and no off word. "
                    + "Disconnect those elements in the hardware.",
            WarningCodes.OnlyTurnedDown when message["mute"] is not null =>
                "The array is not off. The profile has no off word, so it still radiates at its lowest gain, "
                    + "with phases that form no beam. For silence, switch the transmitter off.",
            WarningCodes.OnlyTurnedDown =>
                "The profile has no off word, so those elements only get the lowest gain setting, and still radiate.",
            _ => ExplainOfBeam(code),
        };

    private static IEnumerable<string?> Texts(JsonNode? list) =>
        (list as JsonArray)?.Select(item => item?.ToString()) ?? [];
}

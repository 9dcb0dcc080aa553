using System.CommandLine;
using System.Text.Json.Nodes;
using BeamController.Arrays;

namespace BeamController.Cli;

/// <summary><c>beamctl control</c> has a running controller reload its files, or switch elements off.</summary>
internal static class ControlCommand
{
    // A reload may have to synthesise a design.
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromMinutes(1);

    private static readonly Option<bool> Reload = new("--reload")
    {
        Description = "Read the design, the profile and the calibration again.",
    };

    private static readonly Option<string?> Failed = new("--failed")
    {
        Description = "Switch these elements off, such as 3,7; 'none' switches all back on.",
        HelpName = "LIST",
    };

    private static readonly Option<string?> Only = new("--only")
    {
        Description = "Switch all but these elements off, to find or measure them.",
        HelpName = "LIST",
    };

    public static Command Create()
    {
        var command = new Command("control", "Have a running controller reload its files, or switch elements off.")
        {
            Reload,
            Failed,
            Only,
            ControllerClient.Options,
        };
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static Task<int> RunAsync(ParseResult parsed)
    {
        var message = new JsonObject();
        if (parsed.GetValue(Reload))
            message["reload"] = true;
        if (parsed.GetValue(Failed) is { } failed)
            message["failedElements"] = ParseElements(Failed.Name, failed);
        if (parsed.GetValue(Only) is { } only)
            message["onlyElements"] = ParseElements(Only.Name, only);
        if (message.Count == 0)
            throw new InputException("Give --reload, --failed or --only.");

        return ControllerClient.SendAsync(parsed, topics => topics.Control, message, DefaultTimeout);
    }

    private static JsonArray ParseElements(string flag, string list)
    {
        var elements = new JsonArray();
        if (list == "none")
            return elements;

        foreach (var item in list.Split(','))
        {
            if (!int.TryParse(item, out var element))
            {
                throw new InputException(
                    $"{flag} takes element numbers separated by commas, such as 3,7, not {Spelling.Quote(list)}."
                );
            }

            elements.Add(JsonValue.Create(element));
        }

        return elements;
    }
}

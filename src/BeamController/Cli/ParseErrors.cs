using System.CommandLine;
using System.CommandLine.Parsing;
using BeamController.Arrays;

namespace BeamController.Cli;

/// <summary>
/// Words what is wrong with a command line. One slip often upsets all that follows, so only its cause is told.
/// </summary>
internal static class ParseErrors
{
    // These are natural guesses whose answer is not spelt like them. Each key is the command and the word after it.
    private static readonly Dictionary<string, string> AnswersToGuesses = new()
    {
        ["beamctl mute"] = "Did you mean 'steer --mute'?",
        ["beamctl park"] = "Did you mean 'steer --park'?",
        ["beamctl status"] = "The state is on the page, at its /api/state, and on the MQTT topic 'state'.",
        ["beamctl plot polar"] = "Did you mean 'plot cut --polar'?",
        ["beamctl steer --unmute"] = "Any steering, or --park, ends a mute.",
        ["beamctl steer --az"] = "Did you mean '--azimuth'?",
        ["beamctl steer --el"] = "Did you mean '--elevation'?",
        ["beamctl analyze --theta"] = "Give --angles, and --phi for their plane.",
        ["beamctl advise --elements"] = "It finds the count. For a given one, edit the array file that 'init' writes.",
    };

    /// <summary>Returns a line for each error. The last one names the help of the command that was meant.</summary>
    public static string[] Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var path = PathOf(parsed.CommandResult);
        var slip = UnknownCommand(parsed, command, path) ?? UnknownFlag(parsed, command, path);
        string[] lines = slip is null ? [.. parsed.Errors.Select(error => error.Message)] : [slip.TrimEnd()];
        lines[^1] += $" See '{path} --help'.";
        return lines;
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : "beamctl";

    private static string? UnknownCommand(ParseResult parsed, Command command, string path)
    {
        if (command.Subcommands.Count == 0 || parsed.UnmatchedTokens is not [var word, ..] || word.StartsWith('-'))
            return null;

        // "beamctl cut" most likely means "beamctl plot cut".
        var owner = command.Subcommands.FirstOrDefault(own => own.Subcommands.Any(below => below.Name == word));
        var offer = owner is null
            ? Spelling.Offer(word, command.Subcommands.Select(own => own.Name))
            : $"Did you mean '{owner.Name} {word}'?";
        return $"There is no command {Spelling.Quote(word)}. "
            + $"{AnswersToGuesses.GetValueOrDefault($"{path} {word}", offer)}";
    }

    private static string? UnknownFlag(ParseResult parsed, Command command, string path)
    {
        // A flag that is not known may have been taken for the array's name, or for a file's.
        var arguments = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value);
        if (
            arguments
                .Concat(parsed.UnmatchedTokens)
                .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal))
            is not { } given
        )
        {
            return null;
        }

        // The dashes that all flags share would make any two look alike.
        var flag = given.Split('=')[0];
        var names = command.Options.Select(option => option.Name.TrimStart('-'));
        var offer = Spelling.Offer(flag[2..], names, prefix: "--");
        var answer = AnswersToGuesses.GetValueOrDefault($"{path} {flag}", offer);
        return $"There is no flag {Spelling.Quote(flag)} here. {answer}";
    }
}

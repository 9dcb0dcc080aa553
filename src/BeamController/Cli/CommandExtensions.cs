using System.CommandLine;

namespace BeamController.Cli;

/// <summary>Lets a command's initialiser list a group of options among single ones.</summary>
internal static class CommandExtensions
{
    public static void Add(this Command command, IEnumerable<Option> options)
    {
        foreach (var option in options)
            command.Add(option);
    }

    /// <summary>Returns whether the user wrote an option, as against its having a default.</summary>
    public static bool IsGiven(this ParseResult parsed, Option option) =>
        parsed.GetResult(option) is { Implicit: false };
}

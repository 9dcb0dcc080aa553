using System.CommandLine;
using BeamController.Formats;

namespace BeamController.Cli;

/// <summary><c>beamctl list</c> shows the arrays, profiles and examples that ship with the program.</summary>
internal static class ListCommand
{
    public static Command Create()
    {
        var command = new Command("list", "Show the shipped arrays, profiles and examples, which work by name.")
        {
            CommonOptions.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var arrays = ShippedSummary.OfArrays();
        var profiles = ShippedSummary.OfProfiles();
        if (parsed.GetValue(CommonOptions.Json))
        {
            Terminal.Json(json =>
            {
                arrays.WriteTo(json, "arrays");
                profiles.WriteTo(json, "profiles");
                json.WriteStrings("examples", Starters.ExampleNames);
            });
            return;
        }

        Terminal.Table(arrays);
        Console.WriteLine();
        Terminal.Table(profiles);
        Console.WriteLine($"\nExamples for 'beamctl init --example': {string.Join(", ", Starters.ExampleNames)}.");
        Console.WriteLine("Give a name wherever an array or a profile is asked for. 'beamctl inspect NAME' says more.");
    }
}

using System.CommandLine;
using BeamController.Formats;

namespace BeamController.Cli;

/// <summary><c>beamctl inspect</c> says what a file holds.</summary>
internal static class InspectCommand
{
    private static readonly Argument<string> FileArgument = new("FILE")
    {
        Description =
            "A table, a pattern, a Touchstone file, an array file, a design, "
            + "a calibration or a profile; or a shipped name.",
    };

    public static Command Create()
    {
        var command = new Command("inspect", "Say what a file holds.") { FileArgument, CommonOptions.Json };
        TableOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var summary = FileSummary.Of(Find(parsed.GetRequiredValue(FileArgument)), TableOptions.Read(parsed));
        Terminal.WarnOfEach(summary.Notes);
        if (parsed.GetValue(CommonOptions.Json))
            PrintJson(summary);
        else
            PrintText(summary);
        return ExitCodes.Done;
    }

    /// <summary>Returns the user's own file, or else the shipped array or profile of that name.</summary>
    private static string Find(string given)
    {
        Shipped[] kinds = [Shipped.Arrays, Shipped.Profiles];
        var having = Array.FindAll(kinds, kind => kind.Names.Contains(given, StringComparer.OrdinalIgnoreCase));
        if (having.Length == 0 || File.Exists(given))
            return given;

        if (having.Length > 1)
            Terminal.Warn($"This is the array of that name. The profile is {Shipped.Profiles.Find(given)}.");
        return having[0].Find(given);
    }

    private static void PrintJson(FileSummary summary) =>
        Terminal.Json(json =>
        {
            json.WriteString("format", summary.Format);
            summary.Contents.WriteTo(json, "contents");
            summary.Columns?.WriteTo(json, "columns");
            json.WriteStrings("notes", summary.Notes);
        });

    private static void PrintText(FileSummary summary)
    {
        Console.WriteLine(summary.Format);
        foreach (var row in summary.Contents.Rows)
        {
            Console.WriteLine();
            Terminal.Facts(summary.Contents.Columns.Zip(row, ToFact));
        }

        if (summary.Columns is { } columns)
        {
            Console.WriteLine();
            Terminal.Table(columns);
        }
    }

    private static Fact ToFact(ReportColumn column, object? value) =>
        new(column.Title!, value is null ? null : Terminal.Cell(column, value));
}

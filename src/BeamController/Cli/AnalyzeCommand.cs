using System.CommandLine;

namespace BeamController.Cli;

internal static class AnalyzeCommand
{
    public static Command Create() => new("analyze");
}

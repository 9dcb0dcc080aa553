using System.CommandLine;

namespace BeamController.Cli;

internal static class AdviseCommand
{
    public static Command Create() => new("advise");
}

using System.CommandLine;

namespace BeamController.Cli;

internal static class PlotCommand
{
    public static Command Create() => new("plot");
}

using System.CommandLine;
using System.CommandLine.Invocation;
using BeamController.Arrays;
using BeamController.Cli;

var root = new RootCommand("BeamController: designs phased arrays, and steers them for commands that arrive over MQTT.")
{
    InitCommand.Create(),
    ListCommand.Create(),
    RunCommand.Create(),
    SteerCommandLine.Create(),
    ControlCommand.Create(),
    AdviseCommand.Create(),
    DesignCommand.Create(),
    AnalyzeCommand.Create(),
    PlotCommand.Create(),
    CalibrateCommand.Create(),
    WordsCommand.Create(),
    ExportCommand.Create(),
    SimulateCommand.Create(),
    CheckCommand.Create(),
    PortsCommand.Create(),
    InspectCommand.Create(),
};

// A leading @ is an ordinary character in a path or an id.
var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
var parsed = root.Parse(args.Length > 0 ? args : ["--help"], parsing);
if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
{
    foreach (var line in ParseErrors.Of(parsed))
        Terminal.Error(line);
    return ExitCodes.BadInput;
}

// Commands that run for long handle signals themselves.
var invocation = new InvocationConfiguration
{
    EnableDefaultExceptionHandler = false,
    ProcessTerminationTimeout = null,
};
try
{
    return await parsed.InvokeAsync(invocation);
}
catch (InputException bad)
{
    Terminal.Error(bad.Message);
    return ExitCodes.BadInput;
}
catch (IOException failure)
{
    Terminal.Error(failure.Message);
    return ExitCodes.Failed;
}
catch (Exception fault)
{
    Console.Error.WriteLine(
        $"error: a fault in beamctl itself. Please report it with the input that caused it.\n{fault}"
    );
    return ExitCodes.Failed;
}

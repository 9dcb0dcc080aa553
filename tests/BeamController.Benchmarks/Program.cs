using System.Globalization;
using BeamController.Benchmarks;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var suites = new Dictionary<string, Action>
{
    // In this process, so that a run does not build the solution again for every case.
    ["micro"] = () => BenchmarkRunner.Run<DirectionToWords>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))),
    ["multi-frequency"] = MultiFrequencySuite.Run,
    ["minimax"] = MinimaxSuite.Run,
    ["design"] = DesignSuite.Run,
    ["timed"] = TimedSuite.Run,
    ["soak"] = SoakSuite.Run,
};

if (args.Except(suites.Keys).Any())
{
    Console.Error.WriteLine($"Name any of: {string.Join(", ", suites.Keys)}. With no name, all but soak run.");
    return 2;
}

foreach (var name in args.Length > 0 ? args : [.. suites.Keys.Except(["soak"])])
    suites[name]();
return 0;

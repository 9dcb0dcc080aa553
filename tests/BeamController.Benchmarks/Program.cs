using System.Globalization;
using BeamController.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

var suites = new Dictionary<string, Action>
{
    ["words"] = WordsSuite.Run,
    ["shaping"] = ShapingSuite.Run,
    ["line"] = LineSuite.Run,
    ["board"] = BoardSuite.Run,
    ["latency"] = LatencySuite.Run,
    ["sustained"] = SustainedSuite.Run,
    ["far-field"] = FarFieldSuite.Run,
    ["panels"] = PanelSuite.Run,
    ["multi-frequency"] = MultiFrequencySuite.Run,
    ["minimax"] = MinimaxSuite.Run,
    ["design"] = DesignSuite.Run,
    ["calibration"] = CalibrationSuite.Run,
    ["timed"] = TimedSuite.Run,
    ["release"] = ReleaseSuite.Run,
    ["soak"] = SoakSuite.Run,
};

if (args.Except(suites.Keys).Any())
{
    Console.Error.WriteLine($"Name any of: {string.Join(", ", suites.Keys)}. With no name, all but soak run.");
    return 2;
}

var chosen = args.Length > 0 ? args : suites.Keys.Except(["soak"]);
foreach (var name in chosen)
    suites[name]();
return 0;

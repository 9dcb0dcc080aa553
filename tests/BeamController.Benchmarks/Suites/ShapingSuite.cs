using BeamController.Arrays;
using BeamController.Hardware;
using static BeamController.Benchmarks.Timing;

namespace BeamController.Benchmarks;

/// <summary>Measures nulls and a panel's optimised words, beside the same methods in NumPy.</summary>
internal static class ShapingSuite
{
    private const double WavelengthOfOneMetreHz = Units.SpeedOfLightMPerS;
    private const int NullsPerBeam = 3;

    public static void Run()
    {
        Heading(
            "Three nulls in 4-bit words",
            "Panel",
            "Rounded: median / worst",
            "Searched",
            "More loss: mean / worst",
            "beamctl",
            "NumPy",
            "Times as fast",
            "Allocated"
        );
        CompareNulls(side: 8, beams: 200);
        CompareNulls(side: 32, beams: 100);

        Heading(
            "32 by 32 with a 35 dB Taylor taper, in 3-bit words",
            "Words",
            "Side lobes: mean / worst",
            "Worst loss",
            "beamctl",
            "Over nearest",
            "NumPy"
        );
        ComparePanelWords();
    }

    private static void CompareNulls(int side, int beams)
    {
        var panel = new SquarePanel(side, bits: 4, sideLobeDb: -25, nbar: 4);
        var tables = panel.Tables(Quantiser.Nearest);
        var words = tables.CreateWords();
        var random = new Random(1);
        var cases = Enumerable.Range(0, beams).Select(_ => DrawCase(random, side)).ToArray();
        void FormAll()
        {
            foreach (var (target, _, shape) in cases)
                tables.Shaper.Write(target, WavelengthOfOneMetreHz, shape, words, SearchInterrupter.Never);
        }

        List<double> roundedDb = [];
        List<double> searchedDb = [];
        List<double> lossesDb = [];
        foreach (var (target, nulls, shape) in cases)
        {
            tables.Steer(target, WavelengthOfOneMetreHz, words);
            var roundedSignalDb = panel.LevelDb(words, target);
            roundedDb.Add(nulls.Max(at => panel.LevelDb(words, at)) - roundedSignalDb);
            tables.Shaper.Write(target, WavelengthOfOneMetreHz, shape, words, SearchInterrupter.Never);
            searchedDb.Add(nulls.Max(at => panel.LevelDb(words, at)) - panel.LevelDb(words, target));
            lossesDb.Add(roundedSignalDb - panel.LevelDb(words, target));
        }

        var directions = cases.SelectMany(drawn => drawn.Nulls.Prepend(drawn.Target));
        using var numpy = Baseline.Python("nulls.py", panel.WritePorts(), WriteDirections(directions));
        Warm(FormAll);
        var times = InTurns(rounds: 5, numpy.Seconds, () => Seconds(FormAll));
        numpy.RequireFigure(Median(searchedDb), tolerance: 0.05);
        Row(
            $"{side} × {side}",
            $"{Median(roundedDb):0.0} / {roundedDb.Max():0.0} dB",
            $"{Median(searchedDb):0.0} / {searchedDb.Max():0.0} dB",
            $"{lossesDb.Average():0.00} / {lossesDb.Max():0.00} dB",
            Show(times[1] / beams),
            Show(times[0] / beams),
            $"{times[0] / times[1]:0}",
            $"{BytesAllocated(FormAll)} B"
        );
    }

    /// <summary>Draws a target within 50 degrees, and nulls within 70 that lie beyond its first minima.</summary>
    private static (Direction Target, Direction[] Nulls, BeamShape Shape) DrawCase(Random random, int side)
    {
        var target = SquarePanel.Within(random, 50);
        var nulls = default(NullList<NullSpot>);
        while (nulls.Count < NullsPerBeam)
        {
            var at = SquarePanel.Within(random, 70);
            if (Math.Max(Math.Abs(at.U - target.U), Math.Abs(at.V - target.V)) > 2.8 / side)
                nulls.Add(new NullSpot(at, WidthDeg: 0));
        }

        return (target, [.. nulls.Items.ToArray().Select(spot => spot.Direction)], new BeamShape(null, null, nulls));
    }

    private static void ComparePanelWords()
    {
        const int Side = 32;
        const int SearchedBeams = 20;
        const int JudgedBeams = 200;
        var panel = new SquarePanel(Side, bits: 3, sideLobeDb: -35, nbar: 5);
        var nearest = panel.Tables(Quantiser.Nearest);
        var optimised = panel.Tables(Quantiser.Optimised);
        var words = nearest.CreateWords();
        var random = new Random(2);
        Direction[] targets = [.. Enumerable.Range(0, 5000).Select(_ => SquarePanel.Within(random, 50))];
        var ports = panel.WritePorts(optimised.Rounding.Dither!.Turns);

        double SecondsEach(Func<Direction, double, BeamWords, bool> steer, int beams) =>
            Seconds(() => Array.ForEach(targets[..beams], target => steer(target, WavelengthOfOneMetreHz, words)))
            / beams;
        double Report(string name, Func<Direction, double, BeamWords, bool> steer, int beams, params string[] times)
        {
            List<double> lobesDb = [];
            List<double> signalsDb = [];
            foreach (var target in targets[..beams])
            {
                steer(target, WavelengthOfOneMetreHz, words);
                signalsDb.Add(panel.LevelDb(words, target));
                lobesDb.Add(panel.HighestBesideDb(words, target, firstNull: 3.4 / Side) - signalsDb[^1]);
            }

            Row([name, $"{lobesDb.Average():0.0} / {lobesDb.Max():0.0} dB", $"{-signalsDb.Min():0.00} dB", .. times]);
            return lobesDb.Average();
        }

        using var dithering = Baseline.Python("panel.py", ports, WriteDirections(targets), "dither");
        Warm(() => SecondsEach(nearest.Steer, targets.Length));
        Warm(() => SecondsEach(optimised.Steer, targets.Length));
        var quick = InTurns(
            rounds: 11,
            dithering.Seconds,
            () => SecondsEach(nearest.Steer, targets.Length),
            () => SecondsEach(optimised.Steer, targets.Length)
        );
        dithering.RequireFigure(words.Phase.ToArray().Select((word, n) => (n + 1.0) * word).Sum(), tolerance: 0);
        Report("nearest", nearest.Steer, JudgedBeams, Show(quick[1]), "", "");
        Report(
            "optimised",
            optimised.Steer,
            JudgedBeams,
            Show(quick[2]),
            $"{quick[2] / quick[1]:0.0}",
            Show(quick[0] / targets.Length)
        );

        using var searching = Baseline.Python("panel.py", ports, WriteDirections(targets[..SearchedBeams]), "search");
        var slow = InTurns(rounds: 3, searching.Seconds, () => SecondsEach(optimised.SteerAndSearch, SearchedBeams));
        var meanDb = Report(
            "searched",
            optimised.SteerAndSearch,
            SearchedBeams,
            Show(slow[1]),
            "",
            Show(slow[0] / SearchedBeams)
        );
        searching.RequireFigure(meanDb, tolerance: 0.03);
    }

    private static string WriteDirections(IEnumerable<Direction> directions) =>
        Processes.Write("directions.txt", string.Concat(directions.Select(at => $"{at.U} {at.V}\n")));
}

using System.CommandLine;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using MathNet.Numerics.Distributions;

namespace BeamController.Cli;

/// <summary>The flags that give a simulated board faults which its files do not state.</summary>
internal static class HiddenFaultOptions
{
    private const double DeadGainDb = -120;

    private static readonly NumberOption PhaseError = new("--phase-error", least: 0, most: 180)
    {
        Description = "Each channel's hidden phase error, in degrees rms. With 180 it may be any.",
    };

    private static readonly NumberOption GainError = new("--gain-error", least: 0, most: 20)
    {
        Description = "Each channel's hidden gain error, in dB rms.",
    };

    private static readonly NumberOption DelayError = new("--delay-error", least: 0, most: 1e6)
    {
        Description = "Each channel's hidden delay, in picoseconds rms.",
    };

    private static readonly Option<string?> Dead = new("--dead")
    {
        Description = "Elements that radiate nothing, by number or name.",
        HelpName = "LIST",
    };

    private static readonly Option<string[]> Swap = new("--swap")
    {
        Description = "Two ports whose cables are swapped. May be repeated.",
        HelpName = "A,B",
    };

    private static readonly Option<bool> Scramble = new("--scramble")
    {
        Description = "Wire the ports in a random order.",
    };

    private static readonly Option<bool> WrongSense = new("--wrong-sense") { Description = "Swap lead and lag." };

    private static readonly Option<string?> Truth = new("--truth")
    {
        Description = "Save the hidden errors here, as a calibration.",
        HelpName = "FILE",
    };

    public static Option[] All => [PhaseError, GainError, DelayError, Dead, Swap, Scramble, WrongSense, Truth];

    /// <summary>Draws the faults, which are the same for the same seed, and saves them if asked to.</summary>
    public static TrueBoard Read(ParseResult parsed, ArrayDesign design, int seed)
    {
        var random = new Random(seed);
        var dead = ListFlags.Elements(Dead.Name, parsed.GetValue(Dead), design.Layout);
        double Draw(NumberOption rms) => (parsed.GetValue(rms) ?? 0) * Normal.Sample(random, mean: 0, stddev: 1);
        PortError ErrorOf(int port)
        {
            var phaseDeg = Math.IEEERemainder(Draw(PhaseError), 360);
            var gainDb = Draw(GainError);
            return new PortError(
                [phaseDeg],
                [dead.Contains(port / design.Array.Element.PortsPerElement) ? DeadGainDb : gainDb],
                Draw(DelayError)
            );
        }

        var errors = new Calibration(
            "hidden",
            [design.FrequencyHz],
            [.. Enumerable.Range(0, design.Array.PortCount).Select(ErrorOf)]
        );
        int[] truePorts = [.. Enumerable.Range(0, design.Array.PortCount)];
        if (parsed.GetValue(Scramble))
            random.Shuffle(truePorts);
        foreach (var pair in parsed.GetValue(Swap) ?? [])
        {
            if (ListFlags.Numbers(Swap.Name, pair, least: 0, most: truePorts.Length - 1) is not [var first, var second])
                throw new InputException("--swap takes two ports, such as 2,5.");
            (truePorts[(int)first], truePorts[(int)second]) = (truePorts[(int)second], truePorts[(int)first]);
        }

        if (parsed.GetValue(Truth) is { } path)
            CalibrationFile.Save(path, errors);
        return new TrueBoard(errors, truePorts, parsed.GetValue(WrongSense));
    }
}

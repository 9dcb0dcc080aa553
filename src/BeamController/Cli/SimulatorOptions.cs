using System.CommandLine;
using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Cli;

/// <summary>Holds the options that say what a simulated front end has, and how faulty its line is.</summary>
internal static class SimulatorOptions
{
    private static readonly NumberOption MaxPayload = new("--max-payload", least: 8, most: ushort.MaxValue)
    {
        Description = $"The largest payload taken, in bytes. Default: {SimulatedFrontEnd.DefaultLargestPayload}.",
    };

    private static readonly Option<bool> Plain = new("--plain")
    {
        Description = "Be a front end without the additions, which takes only whole beams.",
    };

    private static readonly NumberOption Memory = new("--memory", least: 0, most: 1 << 28)
    {
        Description = $"The room for slots and steering tables, in bytes. Default: {SimulatedRoom.DefaultMemoryBytes}.",
    };

    private static readonly NumberOption Window = new("--window", least: 1, most: byte.MaxValue)
    {
        Description = $"How many frames it takes before it answers the first. Default: {SimulatedRoom.DefaultWindow}.",
    };

    private static readonly NumberOption TriggerRate = new("--trigger-hz", least: 0.01, most: 1000)
    {
        Description = "Give it a trigger input, with pulses at about this rate.",
    };

    private static readonly NumberOption Drop = new("--drop", least: 0, most: 1)
    {
        Description = "The share of frames, or of their answers, that is lost.",
    };

    private static readonly NumberOption Damage = new("--damage", least: 0, most: 1)
    {
        Description = "The share that is damaged.",
    };

    private static readonly NumberOption Reset = new("--reset", least: 0, most: 1)
    {
        Description = "The share of frames that meets a reset.",
    };

    private static readonly NumberOption Delay = new("--delay-ms", least: 0, most: 60_000)
    {
        Description = "How long each frame is held up.",
    };

    public static readonly Option<int> Seed = new("--seed")
    {
        Description = "Makes the faults repeatable.",
        HelpName = "N",
    };

    public static IEnumerable<Option> All =>
        [MaxPayload, Plain, Memory, Window, TriggerRate, Drop, Damage, Reset, Delay, Seed];

    /// <param name="part">Its channels, if it is one of several.</param>
    public static SimulatedFrontEnd CreateDevice(ParseResult parsed, SteeringTables tables, ChannelRange? part)
    {
        var isPlain = parsed.GetValue(Plain);
        NumberOption[] ofAdditions = [Memory, Window, TriggerRate];
        if (isPlain && Array.Find(ofAdditions, option => parsed.GetValue(option) is not null) is { } misplaced)
            throw new InputException($"{misplaced.Name} does not go with --plain. Remove one of them.");

        var room = new SimulatedRoom(TimeProvider.System)
        {
            MemoryBytes = (int)(parsed.GetValue(Memory) ?? SimulatedRoom.DefaultMemoryBytes),
            Window = (int)(parsed.GetValue(Window) ?? SimulatedRoom.DefaultWindow),
            HasTrigger = parsed.GetValue(TriggerRate) is not null,
        };
        var largestPayload = (ushort)(parsed.GetValue(MaxPayload) ?? SimulatedFrontEnd.DefaultLargestPayload);
        return new SimulatedFrontEnd(tables, largestPayload, isPlain ? null : room, part);
    }

    /// <param name="number">The part's number, which gives it faults of its own.</param>
    public static SimulatorLink CreateFaultyLink(ParseResult parsed, SimulatedFrontEnd device, int number)
    {
        var rates = new FaultRates(
            parsed.GetValue(Drop) ?? 0,
            parsed.GetValue(Damage) ?? 0,
            parsed.GetValue(Reset) ?? 0
        );
        return new SimulatorLink(device, TimeProvider.System)
        {
            NextFault = rates.Draw(parsed.GetValue(Seed) + number),
            Delay = TimeSpan.FromMilliseconds(parsed.GetValue(Delay) ?? 0),
        };
    }

    /// <summary>Starts the pulses at the device's trigger input, or returns null if it has none.</summary>
    public static Timer? StartTrigger(ParseResult parsed, SimulatedFrontEnd device)
    {
        if (parsed.GetValue(TriggerRate) is not { } rateHz)
            return null;

        var period = TimeSpan.FromSeconds(1 / rateHz);
        return new Timer(_ => device.Trigger(), state: null, period, period);
    }
}

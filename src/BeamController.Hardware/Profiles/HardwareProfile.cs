namespace BeamController.Hardware;

/// <summary>Describes what a front end's words mean, and how they reach it.</summary>
public sealed record HardwareProfile(string Name, PhaseShifter Phase)
{
    /// <summary>Gets the gain control, or null where the taper is built into the feed network.</summary>
    public GainControl? Gain { get; init; }

    /// <summary>Gets the band in which the hardware works, or null where the profile sets no limit.</summary>
    public FrequencyBand? Band { get; init; }

    /// <summary>Gets the rate of the board's serial line, or null where the profile does not say.</summary>
    public int? BaudRate { get; init; }

    /// <summary>Gets notes on what the profile's sources leave open.</summary>
    public IReadOnlyList<string> Unconfirmed { get; init; } = [];

    /// <summary>Gets what was ignored, assumed or found doubtful in the profile's tables.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Gets whether the hardware has a gain control or an off word to mute with.</summary>
    internal bool CanMute => Gain is not null || Phase.OffWord is not null;

    internal WireFormat Wire { get; init; } = new WordsWire();

    /// <summary>Gets the chips with their ports, or null where the ports fill the chips in order.</summary>
    internal IReadOnlyList<Chip>? Wiring { get; init; }

    /// <summary>Gets how a Linux IIO driver takes the words, or null where the profile does not say.</summary>
    internal IioProfile? Iio { get; init; }
}

namespace BeamController.Hardware;

/// <summary>What a front end's words mean.</summary>
public sealed record HardwareProfile(string Name, PhaseShifter Phase)
{
    /// <summary>Null where the taper is built into the feed network.</summary>
    public GainControl? Gain { get; init; }

    public FrequencyBand? Band { get; init; }
}

public readonly record struct FrequencyBand(double MinHz, double MaxHz)
{
    public bool Contains(double frequencyHz) => frequencyHz >= MinHz && frequencyHz <= MaxHz;

    public FrequencyBand Within(FrequencyBand other) => new(Math.Max(MinHz, other.MinHz), Math.Min(MaxHz, other.MaxHz));

    public override string ToString() => $"{Arrays.Units.FormatFrequency(MinHz)} to {Arrays.Units.FormatFrequency(MaxHz)}";
}

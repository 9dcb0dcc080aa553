using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>Sets a channel's amplitude. Amplitudes are relative to the highest setting.</summary>
public abstract record GainControl
{
    private protected GainControl(int bits)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bits, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bits, PhaseShifter.MaxBits);
        Bits = bits;
    }

    public int Bits { get; }

    /// <summary>From the highest setting down to the lowest.</summary>
    public abstract double RangeDb { get; }

    /// <summary>Differs wherever the amplitudes on offer do. It is stored in designs, so its wording must never change.</summary>
    internal abstract string Fingerprint { get; }

    public abstract double Amplitude(ushort word);

    /// <summary>The setting that is nearest in dB; the lowest one for anything below the range.</summary>
    public abstract ushort NearestWord(double amplitude);
}

/// <summary>Word 0 is no attenuation, and each count adds one step.</summary>
public sealed record StepAttenuator : GainControl
{
    public StepAttenuator(int bits, double stepDb)
        : base(bits)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stepDb);
        StepDb = stepDb;
    }

    public double StepDb { get; }

    public override double RangeDb => MaxSteps * StepDb;

    internal override string Fingerprint => Invariant($"{MaxSteps} steps of {StepDb} dB");

    private int MaxSteps => (1 << Bits) - 1;

    public override double Amplitude(ushort word) => Units.DbToAmplitude(-word * StepDb);

    public override ushort NearestWord(double amplitude) =>
        (ushort)Math.Clamp(Math.Round(-20 * Math.Log10(amplitude) / StepDb), 0, MaxSteps);
}

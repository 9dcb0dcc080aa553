using System.Numerics;

namespace BeamController.Hardware;

public enum PhaseSense
{
    /// <summary>A greater word advances the phase: exp(+j phase).</summary>
    Lead,

    /// <summary>A greater word delays it: exp(-j phase).</summary>
    Lag,
}

public abstract record PhaseShifter
{
    public const int MaxBits = 16;

    private protected PhaseShifter(int bits)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bits, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bits, MaxBits);
        Bits = bits;
    }

    public int Bits { get; }

    /// <summary>Differs wherever a word would mean something else. It is stored in designs, so its wording must never change.</summary>
    internal abstract string Fingerprint { get; }

    /// <summary>The complex weight that a word puts on the signal.</summary>
    public abstract Complex Response(ushort word, double frequencyHz);
}

/// <summary>Equal steps around the whole turn, the same at every frequency.</summary>
public sealed record BinaryPhaseShifter : PhaseShifter
{
    public BinaryPhaseShifter(int bits, PhaseSense sense)
        : base(bits) => Sense = sense;

    public PhaseSense Sense { get; }

    internal override string Fingerprint => Invariant($"{Bits}-bit {(Sense == PhaseSense.Lead ? "lead" : "lag")}");

    /// <summary>Negative for lag.</summary>
    internal double WordsPerTurn => Sense == PhaseSense.Lead ? 1 << Bits : -(1 << Bits);

    public override Complex Response(ushort word, double frequencyHz) => Complex.FromPolarCoordinates(1, Math.Tau * word / WordsPerTurn);
}

using System.Collections.Immutable;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Holds all of closed-form steering that depends on the frequency and the taper, but not on the direction. Tuning it
/// again allocates nothing.
/// </summary>
internal abstract class FrequencyPlan(ChannelModel model)
{
    /// <summary>Gets the frequency that the plan is tuned to, which is zero until it is first tuned.</summary>
    public double FrequencyHz { get; private set; }

    /// <summary>Gets the taper that the plan is tuned to.</summary>
    public ImmutableArray<double> Amplitudes { get; private set; }

    /// <summary>Gets the gain words for the taper. There are none without a gain control.</summary>
    public ushort[] GainWords { get; } = new ushort[model.Profile.Gain is null ? 0 : model.Ports];

    protected ChannelModel Model => model;

    /// <summary>Creates an untuned plan of the kind that the profile's phase shifters need.</summary>
    public static FrequencyPlan For(ChannelModel model, Rounding rounding)
    {
        if (model.Profile.Phase is DelayLines lines)
            return new DelayPlan(model, lines, rounding.Quantiser);
        return new PhasePlan(model, rounding);
    }

    /// <summary>Works the plan out for a frequency and a taper.</summary>
    public virtual void Tune(double frequencyHz, ImmutableArray<double> amplitudes)
    {
        FrequencyHz = frequencyHz;
        Amplitudes = amplitudes;
        model.FillGainWords(amplitudes.AsSpan(), frequencyHz, GainWords);
    }

    /// <summary>Fills the phase words for a direction.</summary>
    /// <param name="frequencyHz">The beam's frequency. It may be any where the hardware is the same at all.</param>
    /// <returns>False where the direction is out of the hardware's reach.</returns>
    public abstract bool Quantise(Direction direction, double frequencyHz, BeamWords words);

    /// <summary>Fills in the phase that each shifter would have for a direction, if it had every phase.</summary>
    /// <param name="marginTurns">The room that delay lines are to leave under the least delay, if they have it.</param>
    public abstract void FillWantedTurns(
        Direction direction,
        double frequencyHz,
        double marginTurns,
        Span<double> turns
    );
}

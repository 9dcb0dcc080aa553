using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Hardware;

/// <summary>Holds what a quantiser settles once for an array, and the plans of all frequencies share.</summary>
internal sealed class Rounding
{
    // With more even steps than this, nothing is left to gain and the bins are too coarse to find it.
    private const int MostStatesToImprove = 256;

    /// <param name="isHurried">Whether a line's table, whose search takes seconds, is left out.</param>
    public Rounding(ChannelModel model, Quantiser quantiser, SynthesisControl control, bool isHurried)
    {
        var design = model.Design;
        var shifter = model.Profile.Phase;
        Quantiser = quantiser;
        Positions = design.Array.PortPositions;
        // Which elements of a curved array radiate changes from beam to beam, and no search here knows of that.
        if (quantiser != Quantiser.Optimised || shifter is DelayLines || design.Layout.Facing is not null)
            return;

        HoldsPhase = SignalPhase.CanBeHeld(model.Ports, model.RingAt(design.FrequencyHz));
        if (HoldsPhase)
            Positions = SignalPhase.CentredPositions(design);
        ImprovesOnNearest = shifter is not BinaryPhaseShifter { StateCount: > MostStatesToImprove };
        if (design.DirectionToleranceDeg is not null)
            return;

        if (AngleTable.SearchableBeam(design) is { } line)
        {
            LacksTable = isHurried;
            Table = isHurried ? null : AngleTable.Build(model, line, control);
        }
        else if (ImprovesOnNearest)
        {
            Dither = Dither.Choose(design, model.Choices(design.Amplitudes.AsSpan(), design.FrequencyHz), Positions);
        }

        var scattersEvenSteps = Dither is { SpansWholeStep: true } && shifter is BinaryPhaseShifter;
        var tapers = design.Tapers.Values.Append(design.Amplitudes);
        PhaseHoldsByItself =
            scattersEvenSteps && tapers.All(amplitudes => SignalPhase.HoldsByItself(amplitudes, shifter.StateCount));
    }

    public Quantiser Quantiser { get; }

    /// <summary>Gets the ports' positions, from the point at which a beam's phase is zero.</summary>
    public IReadOnlyList<Vector3D> Positions { get; }

    /// <summary>Gets whether the words are coarse enough for anything but the nearest to be worth choosing.</summary>
    public bool ImprovesOnNearest { get; }

    /// <summary>Gets whether words keep the <see cref="SignalPhase"/>.</summary>
    public bool HoldsPhase { get; }

    /// <summary>Gets whether they keep it without being checked.</summary>
    public bool PhaseHoldsByItself { get; }

    public AngleTable? Table { get; }

    /// <summary>Gets whether there would be a table, but for the hurry.</summary>
    public bool LacksTable { get; }

    public Dither? Dither { get; }
}

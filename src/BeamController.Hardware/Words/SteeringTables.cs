using System.Collections.Immutable;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Hardware;

/// <summary>
/// Prepares a design and its hardware once, so that a direction becomes words without allocating. One thread steers at
/// a time.
/// </summary>
public sealed class SteeringTables
{
    // This many frequencies and tapers can alternate before a plan has to be worked out again.
    private const int PlansKept = 8;

    private readonly FrequencyPlan[] _plans;

    // Only delay lines can fall short of a direction, so only they need words to try it with.
    private readonly BeamWords? _trialWords;
    private readonly bool _dependsOnFrequency;
    private BeamWords? _muteWords;
    private BeamShaper? _shaper;
    private int _oldestPlan;
    private double? _implausibleFrequencyHz;

    /// <summary>Prepares the tables, which can take some seconds with the optimised quantiser.</summary>
    /// <param name="control">Cancels the optimised quantiser's search, and hears of its progress.</param>
    /// <exception cref="InputException">The design, the profile and the calibration do not fit together.</exception>
    public SteeringTables(
        ArrayDesign design,
        HardwareProfile profile,
        Calibration? calibration = null,
        Quantiser quantiser = Quantiser.Nearest,
        SynthesisControl? control = null
    )
        : this(design, profile, calibration, quantiser, control ?? SynthesisControl.None, isHurried: false) { }

    /// <param name="isHurried">
    /// Whether the searches that take seconds are left out. See <see cref="IsProvisional"/>.
    /// </param>
    internal SteeringTables(
        ArrayDesign design,
        HardwareProfile profile,
        Calibration? calibration,
        Quantiser quantiser,
        SynthesisControl control,
        bool isHurried
    )
    {
        if (profile.Gain is null)
            RequireOneTaper(design, profile);

        Model = new ChannelModel(design, profile, calibration);
        Quantiser = quantiser;
        Wiring = new ChannelMap(profile, Ports);
        WeightQuantiser = new WeightQuantiser(Model);
        _trialWords = profile.Phase is DelayLines ? CreateWords() : null;

        _dependsOnFrequency = Model.DependsOnFrequency;
        Tapers = Taper.AllOf(design, hasGain: profile.Gain is not null);
        Rounding = new Rounding(Model, quantiser, control, isHurried);
        _plans = new FrequencyPlan[_dependsOnFrequency ? PlansKept : Math.Min(PlansKept, 1 + Tapers.Count)];
        for (var i = 0; i < _plans.Length; i++)
            _plans[i] = FrequencyPlan.For(Model, Rounding);

        // The design's frequency takes the plan that is the last to be reused.
        _plans[^1].Tune(design.FrequencyHz, design.Amplitudes);

        Sets = [.. design.Beams.Select(Prepare)];
        var searchesSets = quantiser == Quantiser.Optimised && Sets.Any(set => !set.IsSearched);
        if (searchesSets && !isHurried)
            Sets = [.. Sets.Select(set => DeepSearch.Improved(set, Model, control))];
        IsProvisional = Rounding.LacksTable || (searchesSets && isHurried);
    }

    public ArrayDesign Design => Model.Design;

    public HardwareProfile Profile => Model.Profile;

    public Calibration? Calibration => Model.Calibration;

    public Quantiser Quantiser { get; }

    public int Ports => Model.Ports;

    /// <summary>Gets the design's stored beams, in their order, each with its words for this hardware.</summary>
    public IReadOnlyList<StoredSet> Sets { get; }

    /// <summary>Gets whether the optimised quantiser looks a line's words up in a searched table.</summary>
    public bool HasAngleTable => Rounding.Table is not null;

    /// <summary>Gets whether the hardware has a gain control or an off word for <see cref="Mute"/> to use.</summary>
    public bool CanMute => Profile.CanMute;

    /// <summary>Gets whether a mute switches the channels off. Without an off word it only turns them down.</summary>
    internal bool CanSwitchOff => (Profile.Gain?.OffWord ?? Profile.Phase.OffWord) is not null;

    /// <summary>
    /// Gets whether these tables were made in a hurry, and ones made without would have better words.
    /// </summary>
    internal bool IsProvisional { get; }

    internal ChannelModel Model { get; }

    internal Rounding Rounding { get; }

    /// <summary>Gets the tapers that a command can name.</summary>
    internal IReadOnlyList<Taper> Tapers { get; }

    /// <summary>
    /// Gets the way to nulls, difference beams and a user's own weights. It is made at its first use.
    /// </summary>
    internal BeamShaper Shaper => _shaper ??= new BeamShaper(this);

    internal ChannelMap Wiring { get; }

    /// <summary>Gets the general way from weights to words, for any beam that is not a plain pencil.</summary>
    internal WeightQuantiser WeightQuantiser { get; }

    /// <summary>Creates the room for one beam's words, in port order.</summary>
    public BeamWords CreateWords() => Model.CreateWords();

    /// <summary>
    /// Fills <paramref name="words"/> for a pencil beam, which has the design's amplitudes and the phases -k r.u.
    /// </summary>
    /// <remarks>
    /// This is the quick way through aim → weights → words. A pencil's gain words do not depend on its direction, and
    /// its phases are linear in it, so a kernel goes straight to the words and never forms the weights.
    /// </remarks>
    /// <returns>
    /// False where the words are of no use: every element faces away, delay lines are too short for this direction, or
    /// the frequency is hundreds of times from the design's, as one in the wrong unit is. <see cref="Warnings"/> then
    /// names the likely unit.
    /// </returns>
    public bool Steer(Direction direction, double frequencyHz, BeamWords words) =>
        Steer(direction, frequencyHz, Design.Amplitudes, words);

    /// <summary>
    /// Does what <see cref="Steer(Direction, double, BeamWords)"/> does, and then searches for words with lower side
    /// lobes, for a beam that is to be kept. That allocates, and takes about a tenth of a second for a thousand ports.
    /// </summary>
    /// <remarks>With the nearest quantiser, delay lines, or a line's table, there is no further search.</remarks>
    /// <inheritdoc cref="Steer(Direction, double, BeamWords)" path="/returns"/>
    public bool SteerAndSearch(Direction direction, double frequencyHz, BeamWords words)
    {
        var isInReach = Steer(direction, frequencyHz, words);
        var isRounded = words.Origin.Pencil is not null;
        if (isInReach && isRounded && Quantiser == Quantiser.Optimised)
            DeepSearch.ImprovePencil(this, direction, frequencyHz, words);
        return isInReach;
    }

    /// <summary>Fills the words of a pencil with any taper.</summary>
    internal bool Steer(Direction direction, double frequencyHz, ImmutableArray<double> amplitudes, BeamWords words)
    {
        var plan = PlanFor(frequencyHz, amplitudes);
        words.Origin = default;
        var isInReach = plan.Quantise(direction, frequencyHz, words);
        plan.GainWords.CopyTo(words.Gain);
        WeightQuantiser.SwitchOffFailedPorts(words);
        WeightQuantiser.SwitchOffPortsFacingAway(direction, words);
        return CheckFrequency(frequencyHz) && isInReach && Design.Faces(direction, amplitudes);
    }

    /// <summary>
    /// Fills <paramref name="words"/> so that every channel is off. Without an off word, every channel gets its lowest
    /// gain and a phase such that together they form no beam.
    /// </summary>
    /// <remarks>The first call searches for those phases, which can take some tenths of a second.</remarks>
    public void Mute(BeamWords words) => PrepareMute().CopyTo(words);

    /// <summary>Works a mute's words out, if that has not been done, so that <see cref="Mute"/> only copies.</summary>
    internal BeamWords PrepareMute()
    {
        if (_muteWords is null)
        {
            var words = MuteWords.For(Model, Wiring);
            words.Origin = new BeamOrigin { IsMute = true };
            _muteWords = words;
        }

        return _muteWords;
    }

    /// <summary>
    /// Returns the plan for a frequency, until the next is asked for. Delay lines have none of this kind.
    /// </summary>
    internal PhasePlan? PhasePlanFor(double frequencyHz) => PlanFor(frequencyHz, Design.Amplitudes) as PhasePlan;

    /// <summary>Returns whether <see cref="Steer(Direction, double, BeamWords)"/> would succeed.</summary>
    public bool CanReach(Direction direction, double frequencyHz) =>
        CanReach(direction, frequencyHz, Design.Amplitudes);

    internal bool CanReach(Direction direction, double frequencyHz, ImmutableArray<double> amplitudes) =>
        _trialWords is null
            ? CheckFrequency(frequencyHz) && Design.Faces(direction, amplitudes)
            : Steer(direction, frequencyHz, amplitudes, _trialWords);

    /// <summary>Returns a copy of the words in the front end's own order, with its unused channels.</summary>
    public BeamWords InChannelOrder(BeamWords words)
    {
        var channels = Wiring.CreateWords();
        Wiring.ToChannels(words, channels);
        return channels;
    }

    /// <summary>Returns the field that a front end radiates with these words live.</summary>
    public FarField FieldOf(BeamWords words, double frequencyHz)
    {
        var weights = Model.Weights(words, Design.Amplitudes.AsSpan(), frequencyHz);
        return Design.FieldOf(weights, frequencyHz);
    }

    /// <summary>Returns a message for each thing that the design asks and the hardware cannot do.</summary>
    /// <remarks>Lengths and frequencies that seem to be in the wrong unit are among them.</remarks>
    public IEnumerable<string> Warnings()
    {
        var warnings = HardwareWarnings.Of(Model);
        if (
            Quantiser == Quantiser.Optimised
            && Design.Layout.Facing is not null
            && Design.DirectionToleranceDeg is null
        )
        {
            warnings = warnings.Append(
                "The elements face their own ways, so the optimised quantiser takes the nearest words."
            );
        }

        if (_implausibleFrequencyHz is { } frequencyHz)
            return warnings.Append(UnitSlips.OfFrequency(frequencyHz, Design.FrequencyHz));
        return warnings;
    }

    /// <summary>Refuses stored beams with tapers of their own, since a feed network makes only one.</summary>
    private static void RequireOneTaper(ArrayDesign design, HardwareProfile profile)
    {
        var other = design.Beams.FirstOrDefault(beam => !Taper.IsDesigns(beam.Amplitudes.AsSpan(), design));
        if (other is null)
            return;

        throw new InputException(
            $"This design's amplitudes change from beam to beam ({Spelling.Quote(other.Name)} has its own), "
                + $"but the profile {Spelling.Quote(profile.Name)} has no gain control. "
                + "Use a profile with a \"gain\" section, or a phase-only synthesis."
        );
    }

    /// <summary>Returns whether a frequency can be meant, and keeps one that cannot for the warnings.</summary>
    private bool CheckFrequency(double frequencyHz)
    {
        if (UnitSlips.IsPlausible(frequencyHz, Design.FrequencyHz))
            return true;

        _implausibleFrequencyHz = frequencyHz;
        return false;
    }

    /// <summary>Returns the plan for a frequency and a taper, until the next is asked for.</summary>
    internal FrequencyPlan PlanFor(double frequencyHz, ImmutableArray<double> amplitudes)
    {
        var tunedHz = _dependsOnFrequency ? frequencyHz : Design.FrequencyHz;
        foreach (var plan in _plans)
        {
            if (plan.FrequencyHz == tunedHz && plan.Amplitudes == amplitudes)
                return plan;
        }

        var reused = _plans[_oldestPlan];
        _oldestPlan = (_oldestPlan + 1) % _plans.Length;
        reused.Tune(tunedHz, amplitudes);
        return reused;
    }

    private StoredSet Prepare(StoredBeam beam)
    {
        var words = CreateWords();
        words.Origin = new BeamOrigin { Recurs = true };
        var amplitudes = beam.Amplitudes.AsSpan();
        var isForThisHardware = Design.WordsSearchedFor?.Fingerprint == Model.Identity.Fingerprint;
        if (!isForThisHardware || beam.PhaseWords is not { } searchedWords)
        {
            WeightQuantiser.Quantise(amplitudes, beam.PhasesDeg.AsSpan(), beam.FrequencyHz, words);
            return new StoredSet(beam, words, IsSearched: false);
        }

        if (searchedWords.Any(word => Profile.Phase.StateOf(word) == PhaseShifter.NoState))
        {
            throw new InputException(
                $"A stored word of {Spelling.Quote(beam.Name)} is none of the phase shifter's. Make the design again."
            );
        }

        WeightQuantiser.QuantiseWithPhaseWords(amplitudes, searchedWords.AsSpan(), beam.FrequencyHz, words);
        return new StoredSet(beam, words, IsSearched: true);
    }
}

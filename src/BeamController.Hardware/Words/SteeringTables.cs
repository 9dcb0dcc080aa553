using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>A design and a profile, prepared once so that a direction becomes words without allocating.</summary>
public sealed class SteeringTables
{
    private readonly ChannelModel _model;
    private readonly PhaseKernel _kernel;
    private readonly BinaryPhaseShifter _shifter;
    private readonly ushort[] _taperWords;

    public SteeringTables(ArrayDesign design, HardwareProfile profile)
    {
        (Design, Profile, _model) = (design, profile, new ChannelModel(design.Array, profile));
        if (profile.Gain is null && design.Beams.FirstOrDefault(beam => !HaveOneShape(beam.Amplitudes, design.Amplitudes)) is { } other)
        {
            throw new InputException($"This design's amplitudes change from beam to beam ({Spelling.Quote(other.Name)} has its own), but the profile {Spelling.Quote(profile.Name)} "
                + "has no gain control. Use a profile with a \"gain\" section, or a phase-only synthesis.");
        }

        var positions = design.Array.PortPositions;
        Vector3D[] axes = [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ];
        var axesUsed = positions.Any(r => r.Z != 0) ? 3 : positions.Any(r => r.Y != 0) ? 2 : 1;
        _kernel = new PhaseKernel(positions.Length, axesUsed);
        for (var n = 0; n < positions.Length * axesUsed; n++)
            _kernel.SetTerm(n % axesUsed, n / axesUsed, positions[n / axesUsed].Dot(axes[n % axesUsed]));
        _shifter = (BinaryPhaseShifter)profile.Phase;
        _taperWords = _model.GainWords(design.Amplitudes);
        Sets = [.. design.Beams.Select(Prepare)];
    }

    public ArrayDesign Design { get; }

    public HardwareProfile Profile { get; }

    public int Channels => Design.Array.PortCount;

    public IReadOnlyList<StoredSet> Sets { get; }

    private bool AreStoredWordsOurs => Design.WordsSearchedFor?.Fingerprint == _model.Identity.Fingerprint;

    public BeamWords CreateWords() => _model.CreateWords();

    /// <summary>Fills <paramref name="words"/> with the nearest words to the phases -k r.u.</summary>
    public void Steer(Direction direction, double frequencyHz, BeamWords words)
    {
        var gradient = -_shifter.WordsPerTurn / Units.WavelengthM(frequencyHz) * direction.Unit;
        _kernel.Round([gradient.X, gradient.Y, gradient.Z], _shifter.Bits, words.PaddedPhase);
        _taperWords.CopyTo(words.Gain);
    }

    /// <summary>The field that a front end radiates with these words live.</summary>
    public FarField FieldOf(BeamWords words, double frequencyHz) => Design.FieldOf(_model.Weights(words, Design.Amplitudes, frequencyHz), frequencyHz);

    /// <summary>Where the hardware cannot do what the design asks.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Design.WordsSearchedFor is { } searchedFor && !AreStoredWordsOurs)
        {
            yield return $"The stored words were searched for {Spelling.Quote(searchedFor.Profile)} ({searchedFor.Fingerprint}), not for {Spelling.Quote(Profile.Name)} ({_model.Identity.Fingerprint}). "
                + "They are not used: the stored phases are rounded instead, which can break the masks. Run 'beamctl design' again with this --profile.";
        }

        var off = Design.Layout.Elements.Count(element => element.IsOff);
        if (off > 0)
        {
            yield return Profile.Gain is null
                ? Invariant($"{off} elements are off, but the profile has no gain control: they must be disconnected in the hardware.")
                : Invariant($"{off} elements are off and get the lowest gain setting, {Profile.Gain.RangeDb:0.##} dB down.");
        }

        if (Profile.Gain is { } gain)
        {
            int Below(IReadOnlyList<double> amplitudes) =>
                amplitudes.Max() * Units.DbToAmplitude(-gain.RangeDb) is var floor ? amplitudes.Where((amplitude, n) => amplitude < floor && !Design.Array.IsOff(n)).Count() : 0;
            var tapers = Design.DirectionToleranceDeg is null ? [(Name: "the taper", Count: Below(Design.Amplitudes))] : Design.Beams.Select(beam => (Name: Spelling.Quote(beam.Name), Count: Below(beam.Amplitudes)));
            if (tapers.Where(taper => taper.Count > 0).ToArray() is { Length: > 0 } affected)
            {
                yield return Invariant($"{affected.Sum(taper => taper.Count)} amplitudes lie below the gain control's range of {gain.RangeDb:0.##} dB and get its lowest setting, which raises the side lobes: ")
                    + string.Join(", ", affected.Take(10).Select(taper => Invariant($"{taper.Count} in {taper.Name}"))) + (affected.Length > 10 ? ", and more." : ".");
            }
        }
    }

    private static bool HaveOneShape(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        (First: first.Max(), Second: second.Max()) is var peak && first.Zip(second).All(pair => Math.Abs(pair.First / peak.First - pair.Second / peak.Second) < 1e-6);

    private StoredSet Prepare(StoredBeam beam)
    {
        var words = CreateWords();
        _model.GainWords(beam.Amplitudes).CopyTo(words.Gain);
        if (beam.PhaseWords is { } searched && AreStoredWordsOurs)
        {
            if (searched.Any(word => word >> Profile.Phase.Bits != 0))
                throw new InputException(Invariant($"A stored word of {Spelling.Quote(beam.Name)} has more than {Profile.Phase.Bits} bits. Make the design again."));
            searched.CopyTo(words.Phase);
            return new StoredSet(beam, words, IsSearched: true);
        }

        var choices = _model.Choices(beam.Amplitudes, beam.FrequencyHz);
        choices.Words(choices.Nearest(beam.Weights(), 0)).CopyTo(words.Phase);
        return new StoredSet(beam, words, IsSearched: false);
    }
}

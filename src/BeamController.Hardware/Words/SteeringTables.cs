using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>A design and a profile, prepared once so that a direction becomes words without allocating.</summary>
public sealed class SteeringTables
{
    private readonly PhaseKernel _kernel;
    private readonly BinaryPhaseShifter _shifter;
    private readonly ushort[] _taperWords;

    public SteeringTables(ArrayDesign design, HardwareProfile profile)
    {
        Design = design;
        Profile = profile;
        var positions = design.Layout.Positions;
        Vector3D[] axes = [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ];
        var axesUsed = positions.Any(r => r.Z != 0) ? 3 : positions.Any(r => r.Y != 0) ? 2 : 1;
        _kernel = new PhaseKernel(positions.Length, axesUsed);
        for (var n = 0; n < positions.Length * axesUsed; n++)
            _kernel.SetTerm(n % axesUsed, n / axesUsed, positions[n / axesUsed].Dot(axes[n % axesUsed]));
        _shifter = (BinaryPhaseShifter)profile.Phase;
        var largest = design.Amplitudes.Max();
        _taperWords = profile.Gain is { } gain ? [.. design.Amplitudes.Select(amplitude => gain.NearestWord(amplitude / largest))] : [];
    }

    public ArrayDesign Design { get; }

    public HardwareProfile Profile { get; }

    public int Channels => Design.Layout.Count;

    public BeamWords CreateWords() => new(Channels, Profile.Gain is not null);

    /// <summary>Fills <paramref name="words"/> with the nearest words to the phases -k r.u.</summary>
    public void Steer(Direction direction, double frequencyHz, BeamWords words)
    {
        var gradient = -_shifter.WordsPerTurn / Units.WavelengthM(frequencyHz) * direction.Unit;
        _kernel.Round([gradient.X, gradient.Y, gradient.Z], _shifter.Bits, words.PaddedPhase);
        _taperWords.CopyTo(words.Gain);
    }

    /// <summary>The field that a front end radiates with these words live.</summary>
    public FarField FieldOf(BeamWords words, double frequencyHz)
    {
        var largest = Design.Amplitudes.Max();
        var weights = new Complex[Channels];
        for (var n = 0; n < Channels; n++)
        {
            var amplitude = Profile.Gain is null || Design.Layout.Elements[n].IsOff
                ? Design.Amplitudes[n]
                : largest * Profile.Gain.Amplitude(words.Gain[n]);
            weights[n] = amplitude * Profile.Phase.Response(words.Phase[n], frequencyHz);
        }

        return Design.FieldOf(weights, frequencyHz);
    }

    /// <summary>Where the hardware cannot do what the design asks.</summary>
    public IEnumerable<string> Warnings()
    {
        var off = Design.Layout.Elements.Count(element => element.IsOff);
        if (off > 0)
        {
            yield return Profile.Gain is null
                ? Invariant($"{off} elements are off, but the profile has no gain control: they must be disconnected in the hardware.")
                : Invariant($"{off} elements are off and get the lowest gain setting, {Profile.Gain.RangeDb:0.##} dB down.");
        }

        if (Profile.Gain is { } gain)
        {
            var floor = Design.Amplitudes.Max() * Units.DbToAmplitude(-gain.RangeDb);
            var below = Design.Amplitudes.Where((amplitude, n) => amplitude < floor && !Design.Layout.Elements[n].IsOff).Count();
            if (below > 0)
                yield return Invariant($"{below} amplitudes lie below the gain control's range of {gain.RangeDb:0.##} dB and get its lowest setting, which raises the side lobes.");
        }
    }
}

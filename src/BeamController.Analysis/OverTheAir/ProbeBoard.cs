using System.Numerics;
using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>
/// Knows an array and its hardware as the files describe them, and how they are driven while they are probed.
/// </summary>
/// <remarks>
/// Every working channel has its highest gain and a random phase. No calibration plays a part, so what is measured is
/// the whole error. Elements that are off stay as quiet as the hardware can make them.
/// </remarks>
internal sealed class ProbeBoard
{
    /// <summary>The most ports. The fit's memory goes as their square, and is then about 1.5 GB.</summary>
    public const int MostPorts = 2048;

    // Two states give real sums, which cannot tell a phase from its negative.
    private const int LeastStates = 3;

    private readonly ushort[] _gainWords;

    public ProbeBoard(ArrayDesign design, HardwareProfile profile)
    {
        Model = new ChannelModel(design, profile, calibration: null);
        Wiring = new ChannelMap(profile, Ports);
        RequireProbeable();
        _gainWords = profile.Gain is { } gain
            ? [.. Enumerable.Range(0, Ports).Select(port => gain.NearestWord(Array.IsOff(port) ? 0 : 1))]
            : [];
        ProbedPorts = [.. Enumerable.Range(0, Ports).Where(port => !IsSilenced(port))];
    }

    /// <summary>Gets the hardware without any calibration.</summary>
    public ChannelModel Model { get; }

    public ChannelMap Wiring { get; }

    public AntennaArray Array => Model.Design.Array;

    public bool CanMute => Model.Profile.CanMute;

    public int Ports => Model.Ports;

    /// <summary>
    /// Gets the ports whose words change from probe to probe, which are all but those that have an off word.
    /// </summary>
    public int[] ProbedPorts { get; }

    /// <summary>Gets a text that differs between two boards whose readings cannot stand for each other.</summary>
    public string Fingerprint
    {
        get
        {
            var wiring = Enumerable.Range(0, Wiring.Channels).Select(channel => Wiring.PortOf(channel) ?? -1.0);
            return Invariant(
                $"{Ports} ports; {Model.Profile.Phase.StateCount} states; wiring {MeasurementDigest.Of(wiring)}"
            );
        }
    }

    /// <summary>Returns random phase words, which are the same for the same seed.</summary>
    public ushort[] RandomWords(double frequencyHz, int seed)
    {
        // Neighbouring seeds start alike in this generator, so they are spread first.
        var random = new Random(unchecked(seed * -1640531535 ^ (seed * seed * 40503)));
        var ring = Model.RingAt(frequencyHz);
        ushort WordOf(int port)
        {
            var word = ring.Words[ring.Nearest(Math.Tau * random.NextDouble())];
            return Array.IsOff(port) ? Model.Profile.Phase.OffWord ?? word : word;
        }

        return [.. Enumerable.Range(0, Ports).Select(WordOf)];
    }

    /// <summary>Returns a probe's words in port order, with its gains.</summary>
    public BeamWords WordsOf(ushort[] phaseWords)
    {
        var words = Model.CreateWords();
        phaseWords.CopyTo(words.Phase);
        _gainWords.CopyTo(words.Gain);
        return words;
    }

    /// <summary>
    /// Returns the readings as the fit takes them. There is a factor for each probed port, and a last one of 1 for what
    /// reaches the meter past the phase shifters.
    /// </summary>
    public PowerReading[] ToPowerReadings(IEnumerable<AirReading> readings, double frequencyHz)
    {
        var ring = Model.RingAt(frequencyHz);
        var responses = ring.Words.Zip(ring.Responses).ToDictionary();
        PowerReading Convert(AirReading reading)
        {
            var factors = new SplitVector(ProbedPorts.Length + 1);
            for (var i = 0; i < ProbedPorts.Length; i++)
                factors[i] = responses.GetValueOrDefault(reading.PhaseWords[ProbedPorts[i]]);
            factors[ProbedPorts.Length] = 1;
            return new PowerReading(factors, reading.LevelDb, reading.Role, reading.Run);
        }

        return [.. readings.Select(Convert)];
    }

    /// <summary>
    /// Returns what a port without errors gives at the source while it is probed, but for its phase shifter.
    /// </summary>
    public Complex[] Expected(AirSource source, double frequencyHz)
    {
        Complex Of(int port)
        {
            var drive = Model.DriveAmplitude(port, Model.Design.Amplitudes.AsSpan(), _gainWords, fullScale: 1);
            return Model.Factor(port, drive, frequencyHz, blend: default) * source.PathTo(Array, port, frequencyHz);
        }

        return [.. Enumerable.Range(0, Ports).Select(Of)];
    }

    private bool IsSilenced(int port) =>
        Array.IsOff(port) && (Model.Profile.Gain?.OffWord ?? Model.Profile.Phase.OffWord) is not null;

    private void RequireProbeable()
    {
        if (Model.Profile.Phase.StateCount < LeastStates)
        {
            throw new InputException(
                "With two phase states, power cannot tell a phase from its negative. "
                    + "Calibrate this board with a network analyser."
            );
        }

        if (Model.Design.Layout.Elements.Count(element => !element.IsOff) < 2)
        {
            throw new InputException(
                "A single working element has no other to be compared with. There is nothing to calibrate."
            );
        }

        if (Ports > MostPorts)
        {
            throw new InputException(
                Invariant($"The array has {Ports} channels, and at most {MostPorts} can be calibrated over the ")
                    + "air at once. Use a network analyser."
            );
        }
    }
}

using System.Collections.Concurrent;
using System.Numerics;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Hardware;

/// <summary>What words do to the signal in each channel: the way from weights to words and back, where speed does not matter.</summary>
internal sealed class ChannelModel(AntennaArray array, HardwareProfile profile)
{
    private readonly ConcurrentDictionary<double, StateRing> _rings = new();

    public HardwareIdentity Identity => new(profile.Name, Invariant($"{profile.Phase.Fingerprint}; {profile.Gain?.Fingerprint ?? "no gain control"}"));

    public BeamWords CreateWords() => new(array.PortCount, profile.Gain is not null);

    /// <summary>The strongest channel gets the highest setting. Empty without a gain control.</summary>
    public ushort[] GainWords(IReadOnlyList<double> amplitudes)
    {
        var largest = amplitudes.Max();
        return profile.Gain is { } gain ? [.. amplitudes.Select(amplitude => gain.NearestWord(amplitude / largest))] : [];
    }

    public WordChoices Choices(IReadOnlyList<double> amplitudes, double frequencyHz) => new(Ring(frequencyHz), Factors(amplitudes, GainWords(amplitudes)));

    /// <param name="amplitudes">Those that were asked for. They give the scale, and the taper where the feed network makes it.</param>
    public Complex[] Weights(BeamWords words, IReadOnlyList<double> amplitudes, double frequencyHz) =>
        [.. Factors(amplitudes, words.Gain.ToArray()).Select((factor, n) => factor * profile.Phase.Response(words.Phase[n], frequencyHz))];

    private Complex[] Factors(IReadOnlyList<double> amplitudes, ushort[] gainWords)
    {
        var largest = amplitudes.Max();
        return [.. amplitudes.Select((amplitude, n) => (Complex)(array.IsOff(n) ? 0 : profile.Gain is { } gain ? largest * gain.Amplitude(gainWords[n]) : amplitude))];
    }

    private StateRing Ring(double frequencyHz) => _rings.GetOrAdd(0, _ =>
        new StateRing(Enumerable.Range(0, 1 << profile.Phase.Bits).Select(word => ((ushort)word, profile.Phase.Response((ushort)word, frequencyHz)))));
}

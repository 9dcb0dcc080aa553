namespace BeamController.Hardware;

/// <summary>
/// Checks a user's own weights or words against the hardware, and writes their words without allocating.
/// </summary>
internal sealed class GivenBeamWriter(SteeringTables tables, TunedChannels channels)
{
    // Weights have phases and no delays, so delay lines count as phase states here.
    private readonly StateLadder _states =
        tables.Profile.Phase is DelayLines ? new StateLadder(tables.Profile.Phase, wraps: true) : channels.States;

    private readonly BeamWords _spareWords = tables.Wiring.CreateWords();

    /// <summary>Returns what keeps the hardware from taking the beam, or null if nothing does.</summary>
    public string? FindMisfit(GivenBeam beam) => beam.IsWords ? FindMisfitOfWords(beam) : FindMisfitOfWeights(beam);

    /// <summary>Returns whether the weights have amplitudes that the hardware has no gain control to make.</summary>
    public bool IgnoresAmplitudes(GivenBeam beam)
    {
        if (tables.Profile.Gain is not null || beam.Amplitudes.Count == 0)
            return false;
        return !Taper.IsDesigns(beam.AmplitudesOr(tables.Design), tables.Design);
    }

    /// <summary>Returns whether a channel that no port is wired to was given other words than its quiet ones.</summary>
    public bool IgnoresSpareChannels(GivenBeam beam)
    {
        for (var channel = 0; channel < beam.PhaseWords.Count; channel++)
        {
            var hasOwnGain = beam.GainWords.Count > 0 && beam.GainWords[channel] != _spareWords.Gain[channel];
            var isQuiet = beam.PhaseWords[channel] == _spareWords.Phase[channel] && !hasOwnGain;
            if (!isQuiet && tables.Wiring.PortOf(channel) is null)
                return true;
        }

        return false;
    }

    /// <summary>Fills in the words of a beam that fits.</summary>
    public void Write(GivenBeam beam, double frequencyHz, BeamWords words)
    {
        words.Origin = default;
        if (beam.IsWords)
            CopyWords(beam, frequencyHz, words);
        else
            Quantise(beam, frequencyHz, words);
    }

    private static string? FindMiscount(string field, List<double> given, int count, string unit) =>
        given.Count == 0 || given.Count == count
            ? null
            : Invariant($"{field} has {given.Count} values. Give {count}, one for each {unit}.");

    private string? FindMisfitOfWeights(GivenBeam beam)
    {
        var miscount = FindMiscount("phasesDeg", beam.PhasesDeg, tables.Ports, "port")
            ?? FindMiscount("amplitudes", beam.Amplitudes, tables.Ports, "port");
        if (miscount is not null)
            return miscount;

        var amplitudes = beam.AmplitudesOr(tables.Design);
        for (var port = 0; port < amplitudes.Length; port++)
        {
            if (amplitudes[port] > 0 && !tables.Design.Array.IsOff(port))
                return null;
        }

        return "No working port has an amplitude above zero. For silence, send a mute.";
    }

    private string? FindMisfitOfWords(GivenBeam beam)
    {
        var shifter = tables.Profile.Phase;
        var gain = tables.Profile.Gain;
        if (gain is null && beam.GainWords.Count > 0)
            return "The profile has no gain control. Remove gainWords.";

        var miscount = FindMiscount("phaseWords", beam.PhaseWords, tables.Wiring.Channels, "channel")
            ?? FindMiscount("gainWords", beam.GainWords, tables.Wiring.Channels, "channel");
        if (miscount is not null)
            return miscount;

        for (var channel = 0; channel < beam.PhaseWords.Count; channel++)
        {
            var word = (ushort)beam.PhaseWords[channel];
            if (word != shifter.OffWord && shifter.StateOf(word) == PhaseShifter.NoState)
                return Invariant($"phaseWords[{channel}] is {word}, which is no word of the profile's phase shifter.");
        }

        for (var channel = 0; channel < beam.GainWords.Count; channel++)
        {
            var word = (ushort)beam.GainWords[channel];
            if (word != gain!.OffWord && !gain.IsSetting(word))
                return Invariant($"gainWords[{channel}] is {word}, which is no word of the profile's gain control.");
        }

        return null;
    }

    private void CopyWords(GivenBeam beam, double frequencyHz, BeamWords words)
    {
        tables.PlanFor(frequencyHz, tables.Design.Amplitudes).GainWords.CopyTo(words.Gain);
        for (var channel = 0; channel < beam.PhaseWords.Count; channel++)
        {
            if (tables.Wiring.PortOf(channel) is not { } port)
                continue;

            words.Phase[port] = (ushort)beam.PhaseWords[channel];
            if (beam.GainWords.Count > 0)
                words.Gain[port] = (ushort)beam.GainWords[channel];
        }
    }

    private void Quantise(GivenBeam beam, double frequencyHz, BeamWords words)
    {
        channels.Tune(frequencyHz);
        _states.Tune(frequencyHz);
        var amplitudes = beam.AmplitudesOr(tables.Design);
        tables.Model.FillGainWords(amplitudes, frequencyHz, words.Gain);
        for (var port = 0; port < amplitudes.Length; port++)
        {
            var nearest = _states.WordAt(_states.Nearest(beam.PhasesDeg[port] / 360 - channels.ErrorTurns[port]));
            words.Phase[port] = amplitudes[port] > 0 ? nearest : tables.Profile.Phase.OffWord ?? nearest;
        }

        tables.WeightQuantiser.SwitchOffFailedPorts(words);
    }
}

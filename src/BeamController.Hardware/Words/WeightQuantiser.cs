using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Turns any weights into words, which is the second step of aim → weights → words. It makes up for the calibration
/// and the feed, takes the nearest gain settings and phase states, and switches failed elements off.
/// </summary>
/// <remarks>
/// A pencil beam has a quicker way, that of <see cref="SteeringTables"/>, which never forms its weights. Here delay
/// lines count as phase states like any others, so their words hold only at the frequency that they were made for.
/// </remarks>
internal sealed class WeightQuantiser
{
    private readonly ChannelModel _model;
    private readonly int[] _portsToSwitchOff = [];
    private readonly ushort _offWord;

    public WeightQuantiser(ChannelModel model)
    {
        _model = model;
        if (model.Profile.Phase.OffWord is { } offWord)
        {
            _offWord = offWord;
            _portsToSwitchOff = [.. Enumerable.Range(0, model.Ports).Where(model.Design.Array.IsOff)];
        }
    }

    /// <summary>
    /// Fills <paramref name="words"/> with the nearest that the hardware has to one weight for each port. A port that
    /// is failed or has no amplitude has no phase to match, so its phase word is arbitrary unless it is the off word.
    /// </summary>
    /// <param name="amplitudes">
    /// The amplitudes, on any scale. Without a gain control, the feed network is taken to make them.
    /// </param>
    public void Quantise(
        ReadOnlySpan<double> amplitudes,
        ReadOnlySpan<double> phasesDeg,
        double frequencyHz,
        BeamWords words
    )
    {
        var fullScale = _model.FillGainWords(amplitudes, frequencyHz, words.Gain);

        var blend = _model.BlendAt(frequencyHz);
        var states = _model.RingAt(frequencyHz);
        for (var port = 0; port < _model.Ports; port++)
        {
            // The phase shifter has to add what the gain setting, the calibrated error and the feed leave wanting.
            var wanted = Complex.FromPolarCoordinates(amplitudes[port], double.DegreesToRadians(phasesDeg[port]));
            var driveAmplitude = _model.DriveAmplitude(port, amplitudes, words.Gain, fullScale);
            var factor = _model.Factor(port, driveAmplitude, frequencyHz, blend);
            var nearest = states.Nearest(wanted.Phase - factor.Phase);
            words.Phase[port] = states.Words[nearest];
        }

        SwitchOffFailedPorts(words);
    }

    /// <summary>
    /// Fills <paramref name="words"/> as <see cref="Quantise"/> does, but with phase words that a search has chosen.
    /// </summary>
    public void QuantiseWithPhaseWords(
        ReadOnlySpan<double> amplitudes,
        ReadOnlySpan<ushort> phaseWords,
        double frequencyHz,
        BeamWords words
    )
    {
        _model.FillGainWords(amplitudes, frequencyHz, words.Gain);
        phaseWords.CopyTo(words.Phase);
        SwitchOffFailedPorts(words);
    }

    /// <summary>Gives failed ports the phase shifter's off word, where it has one.</summary>
    public void SwitchOffFailedPorts(BeamWords words)
    {
        foreach (var port in _portsToSwitchOff)
            words.Phase[port] = _offWord;
    }

    /// <summary>
    /// Switches off the ports that face away from a beam, or turns them down where the hardware has no off word.
    /// </summary>
    public void SwitchOffPortsFacingAway(Direction direction, BeamWords words)
    {
        var array = _model.Design.Array;
        if (array.Layout.Facing is null)
            return;

        // A front end that steers by itself knows nothing of the normals.
        words.Origin = default;
        var lowestGain = _model.Profile.Gain?.NearestWord(0);
        for (var port = 0; port < _model.Ports; port++)
        {
            if (!array.FacesAway(port, direction))
                continue;

            if (lowestGain is { } gainWord)
                words.Gain[port] = gainWord;
            if (_model.Profile.Phase.OffWord is { } offWord)
                words.Phase[port] = offWord;
        }
    }
}

using System.Numerics;

namespace BeamController.Hardware;

/// <summary>Holds how a board differs from what its files say, as it is simulated or has been measured.</summary>
/// <param name="Errors">Each port's true error.</param>
/// <param name="TruePorts">For each port of the profile's wiring, the port that is really on its channel.</param>
/// <param name="IsSenseWrong">
/// Whether the phase shifters lag where the profile says that they lead, or the reverse.
/// </param>
internal sealed record TrueBoard(Calibration Errors, int[] TruePorts, bool IsSenseWrong)
{
    /// <summary>
    /// Returns the weights that the ports really have, for words in the order of the profile's wiring.
    /// </summary>
    public Complex[] Weights(ChannelModel stated, BeamWords words, double frequencyHz)
    {
        var model = new ChannelModel(stated.Design, stated.Profile, Errors);
        var blend = model.BlendAt(frequencyHz);
        var weights = new Complex[model.Ports];
        foreach (var (statedPort, port) in TruePorts.Index())
        {
            var response = model.Profile.Phase.Response(words.Phase[statedPort], frequencyHz);
            var drive = model.Profile.Gain?.Amplitude(words.Gain[statedPort]) ?? model.Design.Amplitudes[port];
            var factor = model.Factor(port, model.Design.Array.IsOff(port) ? 0 : drive, frequencyHz, blend);
            weights[port] = factor * (IsSenseWrong ? Complex.Conjugate(response) : response);
        }

        return weights;
    }
}

namespace BeamController.Hardware;

/// <summary>
/// Holds the ports' errors and the hardware's settings at one frequency. Tuning it again allocates nothing.
/// </summary>
internal sealed class TunedChannels(ChannelModel model)
{
    private double _tunedHz;

    public StateLadder States { get; } = new(model.Profile.Phase, wraps: model.Profile.Phase is not DelayLines);

    public GainLadder? Gains { get; } = model.Profile.Gain is { } gain ? new GainLadder(gain) : null;

    public double[] ErrorTurns { get; } = new double[model.Ports];

    /// <summary>Gets the size of each port's error, which is zero for a failed port.</summary>
    public double[] ErrorAmplitudes { get; } = new double[model.Ports];

    public void Tune(double frequencyHz)
    {
        if (frequencyHz == _tunedHz)
            return;

        _tunedHz = frequencyHz;
        States.Tune(frequencyHz);
        var blend = model.BlendAt(frequencyHz);
        for (var port = 0; port < model.Ports; port++)
        {
            ErrorTurns[port] = model.ErrorTurns(port, frequencyHz, blend);
            ErrorAmplitudes[port] = model.Design.Array.IsOff(port) ? 0 : model.ErrorAmplitude(port, blend);
        }
    }

    /// <summary>Returns the size of a port's weight, but for its phase shifter's loss.</summary>
    /// <param name="taper">The amplitudes that the feed network makes, if there is no gain control.</param>
    public double AmplitudeOf(int port, ReadOnlySpan<double> taper, BeamWords words) =>
        ErrorAmplitudes[port] * (Gains?.AmplitudeOf(words.Gain[port]) ?? taper[port]);
}

namespace BeamController.Synthesis;

/// <summary>
/// Turns a panel into the variables of a descent and back: first x and y if they are free, and then the amplitudes. An
/// amplitude is the sine of its variable, stretched over the start's range, so it cannot leave that.
/// </summary>
internal sealed class PanelVariables
{
    // At the very end of its range an amplitude would have no slope, and could never leave.
    private const double FurthestStartSine = 0.98;

    private readonly TaperedPanel _start;
    private readonly int _firstAmplitude;
    private readonly double _middle;
    private readonly double _halfRange;

    public PanelVariables(TaperedPanel start, bool movesPositions, bool movesAmplitudes)
    {
        var driven = start.Amplitudes.Where(amplitude => amplitude > 0).ToArray();
        _start = start;
        _middle = (driven.Max() + driven.Min()) / 2;
        _halfRange = (driven.Max() - driven.Min()) / 2;
        _firstAmplitude = movesPositions ? 2 * start.Count : 0;
        MovesPositions = movesPositions;
        MovesAmplitudes = movesAmplitudes && _halfRange > 0;
    }

    public bool MovesPositions { get; }

    public bool MovesAmplitudes { get; }

    public double[] Start()
    {
        double Variable(double amplitude) =>
            Math.Asin(Math.Clamp((amplitude - _middle) / _halfRange, -FurthestStartSine, FurthestStartSine));
        return Join(_start.X, _start.Y, _start.Amplitudes.Select(Variable));
    }

    public TaperedPanel Panel(double[] variables)
    {
        double Amplitude(double atStart, int n) =>
            atStart > 0 ? _middle + _halfRange * Math.Sin(variables[_firstAmplitude + n]) : 0;

        return new TaperedPanel(
            MovesPositions ? variables[.._start.Count] : _start.X,
            MovesPositions ? variables[_start.Count.._firstAmplitude] : _start.Y,
            MovesAmplitudes ? [.. _start.Amplitudes.Select(Amplitude)] : _start.Amplitudes
        );
    }

    /// <summary>Turns a cost's slopes by the panel's numbers into those by the variables.</summary>
    public double[] Gradient(double[] variables, TaperedPanel slopes)
    {
        double ByVariable(double slope, int n) =>
            _start.Amplitudes[n] > 0 ? slope * _halfRange * Math.Cos(variables[_firstAmplitude + n]) : 0;
        return Join(slopes.X, slopes.Y, slopes.Amplitudes.Select(ByVariable));
    }

    private double[] Join(double[] x, double[] y, IEnumerable<double> ofAmplitudes)
    {
        double[] ofPositions = MovesPositions ? [.. x, .. y] : [];
        return MovesAmplitudes ? [.. ofPositions, .. ofAmplitudes] : ofPositions;
    }
}

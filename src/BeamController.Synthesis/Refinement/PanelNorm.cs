using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Gives the logarithm of a norm of a panel's side lobes, with a penalty on a beam that is too wide, and its slopes.
/// One transform gives the pattern, and three adjoint ones the slopes.
/// </summary>
internal sealed class PanelNorm
{
    // The penalty on width is soft, so it sets in a little short of the limit.
    private const double PenaltyOnsetShare = 0.99;
    private const double WidthPenalty = 200;

    private readonly PanelBeam _beam;
    private readonly PanelRoom _room;
    private readonly double _reach;
    private readonly double _samplesPerLobe;
    private readonly int _squarings;
    private readonly (int Index, double U, double V)[] _samples;
    private readonly Complex[] _fields;
    private readonly Complex[][] _pulls;

    /// <param name="squarings">The norm's order is two to this power.</param>
    public PanelNorm(PanelBeam beam, PanelRoom room, double reach, double samplesPerLobe, int squarings)
    {
        _beam = beam;
        _room = room;
        _reach = reach;
        _samplesPerLobe = samplesPerLobe;
        _squarings = squarings;

        // Half of the plane mirrors the other. A step past the reach takes in the flank of a lobe on its rim.
        var (alongU, alongV) = AxesFor(TaperedPanel.Zeros(1));
        var rim = reach + Math.Max(alongU.Step, alongV.Step) / 2;
        var samples =
            from column in Enumerable.Range(0, alongU.Samples)
            from row in Enumerable.Range(0, alongV.Samples)
            let u = alongU.CosineAt(column)
            let v = alongV.CosineAt(row)
            let radius = double.Hypot(u, v)
            where u >= 0 && radius <= rim && radius >= beam.EndAt(Math.Atan2(v, u))
            select (column * alongV.Samples + row, u, v);
        _samples = [.. samples];
        _fields = new Complex[alongU.Samples * alongV.Samples];
        _pulls = [new Complex[_fields.Length], new Complex[_fields.Length], new Complex[_fields.Length]];
    }

    /// <summary>Gets whether any side lobes are in view.</summary>
    public bool HasSamples => _samples.Length > 0;

    /// <summary>Returns the cost, and adds its slopes to those given.</summary>
    public double Evaluate(TaperedPanel panel, TaperedPanel slopes) =>
        LobeCost(panel, slopes) + WidthCost(panel, slopes);

    private (TransformAxis U, TransformAxis V) AxesFor(TaperedPanel panel)
    {
        TransformAxis Along(double[] positions, double halfRoom) =>
            new(
                Array.ConvertAll(positions, position => Math.Clamp(position, -halfRoom, halfRoom)),
                _samplesPerLobe,
                _reach,
                halfRoom: halfRoom
            );

        return (
            Along(panel.X, _room.HalfWidth + PanelRoom.Overshoot),
            Along(panel.Y, _room.HalfHeight + PanelRoom.Overshoot)
        );
    }

    private double LobeCost(TaperedPanel panel, TaperedPanel slopes)
    {
        var (alongU, alongV) = AxesFor(panel);
        var transform = new PlanarTransform(alongU, alongV);
        transform.Forward(Array.ConvertAll(panel.Amplitudes, amplitude => (Complex)amplitude), _fields);
        var logNorm = FillPulls();

        // The three sums are the slopes of the norm by a weight, and by its phase gradient along x and along y.
        var sums = Array.ConvertAll(_pulls, _ => new Complex[panel.Count]);
        Work.ForEach(sums.Length, isLarge: true, i =>
            (i == 0 ? transform : transform.WithOwnBuffers()).Adjoint(_pulls[i], sums[i])
        );

        var total = panel.Amplitudes.Sum();
        for (var n = 0; n < panel.Count; n++)
        {
            slopes.Amplitudes[n] += 2 * sums[0][n].Real - 2 / total;
            slopes.X[n] += 2 * Math.Tau * panel.Amplitudes[n] * sums[1][n].Imaginary;
            slopes.Y[n] += 2 * Math.Tau * panel.Amplitudes[n] * sums[2][n].Imaginary;
        }

        return logNorm - 2 * Math.Log(total);
    }

    /// <summary>Sets the pull of each sample on the weights, and returns the logarithm of the powers' norm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FillPulls()
    {
        static double PowerOf(Complex field) =>
            field.Real * field.Real + field.Imaginary * field.Imaginary + double.Epsilon;

        // Shares of the highest power cannot overflow, however high the order is.
        var highest = 0.0;
        foreach (var sample in _samples)
            highest = Math.Max(highest, PowerOf(_fields[sample.Index]));

        var sum = 0.0;
        foreach (var sample in _samples)
            sum += Raised(PowerOf(_fields[sample.Index]) / highest);

        foreach (var (index, u, v) in _samples)
        {
            var field = _fields[index];
            var scale = Raised(PowerOf(field) / highest) / sum / PowerOf(field);
            _pulls[0][index] = new Complex(scale * field.Real, scale * field.Imaginary);
            _pulls[1][index] = new Complex(u * scale * field.Real, u * scale * field.Imaginary);
            _pulls[2][index] = new Complex(v * scale * field.Real, v * scale * field.Imaginary);
        }

        return Math.Log(highest) + Math.ScaleB(Math.Log(sum), -_squarings);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Raised(double share)
    {
        // Smaller shares count for nothing, and their squares would be slow subnormal numbers.
        const double Negligible = 1e-100;

        for (var i = 0; i < _squarings; i++)
            share = share < Negligible ? 0 : share * share;
        return share;
    }

    /// <summary>Penalises more than half of the peak's power at the widest half-power point of each spoke.</summary>
    private double WidthCost(TaperedPanel panel, TaperedPanel slopes)
    {
        var total = panel.Amplitudes.Sum();
        var cost = 0.0;
        var phasors = new Complex[panel.Count];
        for (var spoke = 0; spoke < PanelBeam.Spokes; spoke++)
        {
            var turns = Complex.FromPolarCoordinates(
                Math.Tau * PenaltyOnsetShare * _beam.WidestHalfPowers[spoke],
                PanelBeam.AngleRad(spoke)
            );
            var field = Complex.Zero;
            for (var n = 0; n < panel.Count; n++)
            {
                phasors[n] = Complex.FromPolarCoordinates(
                    1 / total,
                    turns.Real * panel.X[n] + turns.Imaginary * panel.Y[n]
                );
                field += panel.Amplitudes[n] * phasors[n];
            }

            var power = Math.Pow(field.Magnitude, 2);
            var excess = power - 0.5;
            if (excess <= 0)
                continue;

            cost += WidthPenalty * excess * excess;
            var byPower = 2 * WidthPenalty * excess;
            for (var n = 0; n < panel.Count; n++)
            {
                var product = Complex.Conjugate(field) * phasors[n];
                slopes.Amplitudes[n] += 2 * byPower * (product.Real - power / total);
                slopes.X[n] -= 2 * byPower * panel.Amplitudes[n] * turns.Real * product.Imaginary;
                slopes.Y[n] -= 2 * byPower * panel.Amplitudes[n] * turns.Imaginary * product.Imaginary;
            }
        }

        return cost;
    }
}

using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Chooses a fixed phase for each port, which is added before rounding. On a lattice the errors of plain rounding are
/// periodic, and add up to lobes near -6 dB a bit however large the array is. Offsets of up to half a step scatter
/// them.
/// </summary>
/// <remarks>
/// The offsets start as a wrapped parabola, whose spectrum is flatter than that of random ones. Several are tried on a
/// few beams, and so is none at all: a calibration or a feed scatters the errors already, and offsets only add to them.
/// </remarks>
/// <param name="Turns">Each port's offset.</param>
/// <param name="SpansWholeStep">Whether the offsets fill a whole step, so that no error is left to add up.</param>
internal sealed record Dither(double[] Turns, bool SpansWholeStep)
{
    private const int LeastPorts = 16;
    private const double SamplesPerLobe = 2;

    // Offsets must do better than none by this much.
    private const double WorthwhileDb = 0.5;

    // Small arrays do best with less than a whole step, since their scattered errors are nearly as high as the lobes.
    private const double ShareOfStepWhenSmall = 0.7;
    private const int MostPortsWhenSmall = 400;

    private const double PartsOfTurn = 1 << 16;

    private static readonly Vector3D[] Axes = [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ];

    // These say how fast a parabola's phase turns at the far end of the array, in turns a wavelength.
    private static readonly double[] EdgeRates = [2, 2.6, 3.3, 4.1];

    /// <summary>Returns the best offsets for a design, or null where rounding does better without any.</summary>
    public static Dither? Choose(ArrayDesign design, WordChoices choices, IReadOnlyList<Vector3D> positions)
    {
        if (positions.Count < LeastPorts)
            return null;
        if (PatternTransforms.OverVisible(design.Array, design.FrequencyHz, SamplesPerLobe) is not { } transform)
            return null;

        var trial = new DitherTrial(design, choices, positions, transform);
        double[] shares = positions.Count > MostPortsWhenSmall ? [1] : [1, ShareOfStepWhenSmall];
        var states = choices.Ring.Count;
        List<Dither> candidates =
        [
            .. from share in shares
            from rate in EdgeRates
            select new Dither(
                WithoutTrends(Parabola(design, rate, share / states), design),
                SpansWholeStep: share == 1
            ),
        ];
        var parabola = candidates.MinBy(dither => trial.CostDb(dither.Turns))!;
        var flattened = new DitherFlattening(design.Amplitudes, states, transform).Improve(parabola.Turns);
        Dither[] finalists = [parabola, parabola with { Turns = WithoutTrends(flattened, design) }];

        var best = finalists
            .Select(dither => (Dither: dither, Db: trial.CostDb(dither.Turns)))
            .MinBy(tried => tried.Db);
        return best.Db < trial.CostDb(new double[positions.Count]) - WorthwhileDb ? best.Dither : null;
    }

    /// <summary>Returns a parabola about a corner of the array, wrapped into a span of turns.</summary>
    private static double[] Parabola(ArrayDesign design, double edgeRate, double spanTurns)
    {
        var positions = design.Array.PortPositions;
        var wavelengthM = Units.WavelengthM(design.FrequencyHz);
        var turns = new double[positions.Length];
        foreach (var axis in Axes)
        {
            var start = positions.Min(axis.Dot);
            var extent = Math.Max(1, design.Layout.ExtentM.Dot(axis) / wavelengthM);
            for (var port = 0; port < turns.Length; port++)
                turns[port] += edgeRate / (2 * extent) * Math.Pow((positions[port].Dot(axis) - start) / wavelengthM, 2);
        }

        return Array.ConvertAll(turns, whole => spanTurns * (whole % 1));
    }

    /// <summary>
    /// Takes out the mean, which would turn the signal's phase, and the slopes, which would turn the beam.
    /// </summary>
    private static double[] WithoutTrends(double[] turns, ArrayDesign design)
    {
        var positions = design.Array.PortPositions;
        double[] level = [.. positions.Select(_ => 1.0)];
        RemoveTrend(turns, design.Amplitudes, level);
        foreach (
            var axis in Axes.Where(axis => design.Layout.ExtentM.Dot(axis) > Units.WavelengthM(design.FrequencyHz))
        )
        {
            double[] coordinates = [.. positions.Select(axis.Dot)];
            RemoveTrend(coordinates, design.Amplitudes, level);
            RemoveTrend(turns, design.Amplitudes, coordinates);
        }

        // A whole number of fine parts is the same on every processor, whatever the last bits of the search were.
        return Array.ConvertAll(turns, exact => Math.Round(exact * PartsOfTurn) / PartsOfTurn);
    }

    /// <summary>Takes away the multiple of a trend that fits the values best.</summary>
    private static void RemoveTrend(double[] values, IReadOnlyList<double> weights, double[] trend)
    {
        var norm = trend.Select((part, n) => weights[n] * part * part).Sum();
        if (norm == 0)
            return;

        var multiple = trend.Select((part, n) => weights[n] * part * values[n]).Sum() / norm;
        for (var n = 0; n < values.Length; n++)
            values[n] -= multiple * trend[n];
    }
}

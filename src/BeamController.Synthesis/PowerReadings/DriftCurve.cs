using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Holds how the level drifts from reading to reading, in nepers of amplitude. It is straight between knots, and each
/// run has knots of its own.
/// </summary>
internal sealed class DriftCurve
{
    // Every knot is one more unknown of the fit.
    private const int MostKnotsPerRun = 64;

    private readonly (int Knot, double ShareOfNext)[] _places;

    /// <summary>Starts from the levels of the references. A run has about as many knots as it has references.</summary>
    public DriftCurve(IReadOnlyList<PowerReading> readings)
    {
        _places = new (int, double)[readings.Count];
        var references = readings.Index().Where(reading => reading.Item.Role == ReadingRole.Reference).ToArray();
        var meanDb = references.Select(reference => reference.Item.LevelDb).DefaultIfEmpty().Average();
        List<double> knots = [];
        foreach (var run in readings.Index().GroupBy(reading => reading.Item.Run, reading => reading.Index))
        {
            int[] indices = [.. run];
            var own = references.Where(reference => reference.Item.Run == run.Key).ToArray();
            var count = Math.Clamp(own.Length, 1, MostKnotsPerRun);
            foreach (var (order, index) in indices.Index())
            {
                var place = (count - 1.0) * order / indices.Length;
                _places[index] = (knots.Count + (int)place, place - (int)place);
            }

            for (var knot = 0; knot < count; knot++)
            {
                var at = indices[(indices.Length - 1) * knot / Math.Max(1, count - 1)];
                var levelDb =
                    own.Length == 0 ? meanDb : own.MinBy(reference => Math.Abs(reference.Index - at)).Item.LevelDb;
                knots.Add(Math.Log(Units.DbToAmplitude(levelDb - meanDb)));
            }
        }

        Knots = [.. knots];
    }

    /// <summary>Gets the drift at each knot, which the fit changes.</summary>
    public double[] Knots { get; }

    /// <summary>Gets how far the level drifts, from its lowest to its highest.</summary>
    public double SpanDb => Units.AmplitudeToDb(Math.Exp(Knots.Max() - Knots.Min()));

    /// <summary>Returns the factor by which the drift has changed a reading's amplitude.</summary>
    public double FactorAt(int reading)
    {
        var (knot, share) = _places[reading];
        return Math.Exp(share == 0 ? Knots[knot] : double.Lerp(Knots[knot], Knots[knot + 1], share));
    }

    /// <summary>Writes how a reading's amplitude changes with each knot, into a row that is zero.</summary>
    public void WriteSlopes(int reading, double amplitude, Span<double> slopes)
    {
        var (knot, share) = _places[reading];
        slopes[knot] = amplitude * (1 - share);
        if (share > 0)
            slopes[knot + 1] = amplitude * share;
    }
}

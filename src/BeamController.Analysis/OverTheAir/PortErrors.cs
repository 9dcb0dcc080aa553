using System.Numerics;
using MathNet.Numerics.Statistics;

namespace BeamController.Analysis;

/// <summary>Works out each port's error at one frequency, from all the sources that see it.</summary>
internal static class PortErrors
{
    // A port this far under a sound one is dead, and would have all others turned down to match it.
    private const double DeadShare = 0.1;

    // A port within this many standard errors of nothing is not told from nothing.
    private const double ClearErrors = 3;

    // Where even a port of this share of a sound one would be lost in the noise, nothing can be said.
    private const double WeakestTellingShare = 0.5;

    /// <summary>Returns the errors in true port order, on a scale on which a sound port has about 1.</summary>
    public static Measured?[] Of(ProbeBoard board, StageFit[] fits, WiringFinding wiring)
    {
        var seen = Array.ConvertAll(fits, fit => SeenBy(board, fit, wiring));
        var merged = seen[0];
        for (var source = 1; source < seen.Length; source++)
        {
            seen[source] = AlignedTo(merged, seen[source]);
            merged =
            [
                .. Enumerable
                    .Range(0, board.Ports)
                    .Select(port => Mean(seen.Take(source + 1).Select(errors => errors[port]))),
            ];
        }

        var widening = Disagreement(seen, merged);
        var scale =
            1
            / merged.OfType<Measured>().Select(error => error.Value.Magnitude).Where(size => size > 0).UpperQuartile();
        Measured Finished(Measured error) =>
            new Measured(error.Value, widening * error.AlongError, widening * error.AcrossError).Times(scale);
        return Array.ConvertAll(merged, error => error is null ? null : (Measured?)Finished(error.Value));
    }

    public static PortCondition ConditionOf(Measured? error)
    {
        if (error is not { } measured)
            return PortCondition.Off;

        var noise = ClearErrors * measured.Error;
        if (measured.Value.Magnitude > Math.Max(noise, DeadShare))
            return PortCondition.Working;
        return noise > WeakestTellingShare ? PortCondition.TooWeak : PortCondition.Dead;
    }

    /// <summary>Returns the errors that one source finds, in true port order and on a scale of its own.</summary>
    public static Measured?[] SeenBy(ProbeBoard board, StageFit fit, WiringFinding wiring)
    {
        var expected = board.Expected(fit.Source, fit.FrequencyHz);
        var errors = new Measured?[board.Ports];
        foreach (var stated in board.ProbedPorts.Where(port => !board.Array.IsOff(port)))
        {
            var port = wiring.TruePorts[stated];
            var measured = fit.Ports[stated];

            // With the wrong sense every response is the conjugate of the profile's, and so the fit found conjugates.
            if (wiring.IsSenseWrong)
                measured = measured with { Value = Complex.Conjugate(measured.Value) };
            if (expected[port] != 0)
                errors[port] = measured.Times(1 / expected[port]);
        }

        return errors;
    }

    /// <summary>Gives one source's errors the common factor of the others', by the ports that both see.</summary>
    private static Measured?[] AlignedTo(Measured?[] earlier, Measured?[] errors)
    {
        var product = Complex.Zero;
        var logSize = 0.0;
        var totalWeight = 0.0;
        foreach (var pair in earlier.Zip(errors))
        {
            if (pair is not ({ } known, { } own))
                continue;

            var weight =
                1 / (Math.Pow(known.Error / known.Value.Magnitude, 2) + Math.Pow(own.Error / own.Value.Magnitude, 2));
            var ratio = known.Value / own.Value;
            product += weight * ratio / ratio.Magnitude;
            logSize += weight * Math.Log(ratio.Magnitude);
            totalWeight += weight;
        }

        var factor = Complex.FromPolarCoordinates(Math.Exp(logSize / totalWeight), product.Phase);
        return Array.ConvertAll(errors, error => error?.Times(factor));
    }

    private static Measured? Mean(IEnumerable<Measured?> errors)
    {
        Measured[] known = [.. errors.OfType<Measured>()];
        if (known.Length == 0)
            return null;

        double Joined(Func<Measured, double> error) => 1 / Math.Sqrt(known.Sum(one => Math.Pow(error(one), -2)));
        var sum = known.Aggregate(Complex.Zero, (total, one) => total + one.Value / Math.Pow(one.Error, 2));
        return new Measured(
            sum * Math.Pow(Joined(one => one.Error), 2),
            Joined(one => one.AlongError),
            Joined(one => one.AcrossError)
        );
    }

    /// <summary>
    /// Returns how many times further apart the sources' results lie than their noise explains, and at least 1.
    /// </summary>
    private static double Disagreement(Measured?[][] seen, Measured?[] merged)
    {
        var squares = 0.0;
        var freedom = -2 * merged.Count(error => error is not null);
        foreach (
            var (error, mean) in seen.SelectMany(errors => errors.Zip(merged)).Where(pair => pair.First is not null)
        )
        {
            squares += Math.Pow((error!.Value.Value - mean!.Value.Value).Magnitude / error.Value.Error, 2);
            freedom += 2;
        }

        return freedom > 0 ? Math.Sqrt(Math.Max(1, squares / freedom)) : 1;
    }
}

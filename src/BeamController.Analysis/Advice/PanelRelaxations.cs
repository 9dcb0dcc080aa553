using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Finds how little each limit of a specification could give, by itself, for a panel to fit.</summary>
internal static class PanelRelaxations
{
    private const int Bisections = 6;

    // A limit is eased in these steps, as factors, until something fits.
    private static readonly double[] Eases = [1.25, 2, 4, 16];

    /// <summary>
    /// Returns a value that works for each limit that has one. It is rounded, and tried as it is rounded.
    /// </summary>
    public static IReadOnlyList<(Limit Limit, double Value)> Of(
        Specification wanted,
        SynthesisControl control,
        Func<Specification, bool> fits
    )
    {
        var limits = Enum.GetValues<Limit>();
        var values = new double?[limits.Length];
        Work.ForEach(limits.Length, isLarge: true, index =>
        {
            var limit = limits[index];
            control.Progress?.Invoke(() => $"nothing fits; relaxing the {AdviceNames.Of(limit)}");
            var ease = LeastEase(ease => fits(With(wanted, limit, Eased(wanted, limit, ease))));
            values[index] = ease is null ? null : Eased(wanted, limit, ease.Value);
        });
        return
        [
            .. limits
                .Zip(values)
                .Where(pair => pair.Second is not null)
                .Select(pair => (pair.First, pair.Second!.Value)),
        ];
    }

    private static double? LeastEase(Func<double, bool> works)
    {
        var step = Array.FindIndex(Eases, ease => works(ease));
        if (step < 0)
            return null;

        var tooLittle = step == 0 ? 1 : Eases[step - 1];
        var enough = Eases[step];
        for (var i = 0; i < Bisections; i++)
        {
            var middle = Math.Sqrt(tooLittle * enough);
            if (works(middle))
                enough = middle;
            else
                tooLittle = middle;
        }

        return enough;
    }

    /// <summary>Returns a limit's value when it is eased by a factor, within what its flag takes.</summary>
    private static double Eased(Specification wanted, Limit limit, double ease)
    {
        const double WidestBeamDeg = 90;
        const double Largest = 1e6;
        const double LeastSpacing = 0.001;
        static double RoundDown(double value) => value > 0 ? -Advisor.RoundUp(-value) : 0;

        return limit switch
        {
            Limit.Aperture => Math.Min(Largest, Advisor.RoundUp(wanted.MaxAperture * ease)),
            Limit.SideLobeLevel => -RoundDown(-wanted.SideLobeLevelDb / ease),
            Limit.Beamwidth => Math.Min(WidestBeamDeg, Advisor.RoundUp(wanted.BeamwidthDeg * ease)),
            Limit.DynamicRange => Math.Min(Largest, Advisor.RoundUp(wanted.MaxDynamicRange * ease)),
            Limit.Spacing => Math.Max(LeastSpacing, RoundDown(wanted.MinSpacing / ease)),
            _ => RoundDown(wanted.ScanDeg / ease),
        };
    }

    private static Specification With(Specification wanted, Limit limit, double value) =>
        limit switch
        {
            Limit.Aperture => wanted with { MaxAperture = value },
            Limit.SideLobeLevel => wanted with { SideLobeLevelDb = value },
            Limit.Beamwidth => wanted with { BeamwidthDeg = value },
            Limit.DynamicRange => wanted with { MaxDynamicRange = value },
            Limit.Spacing => wanted with { MinSpacing = value },
            _ => wanted with { ScanDeg = value },
        };
}

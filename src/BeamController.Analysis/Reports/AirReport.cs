using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Analysis;

/// <summary>Says what a calibration over the air has found, and how far to trust it.</summary>
internal static class AirReport
{
    private const int MostNamed = 20;
    private const double NotableUncertaintyDeg = 3;
    private const double NotableDriftDb = 6;

    // Beyond this between two frequencies, a channel's phase may have gone the other way round.
    private const double MostSureStepDeg = 120;

    /// <summary>Returns a row for each port at the middle frequency. Uncertainties are one standard error.</summary>
    public static ReportTable Channels(AirSurvey survey)
    {
        var middle = survey.Errors.Length / 2;
        var ports = survey.Calibration.Ports;
        double? IfWorking(int port, Func<Measured, double> figure) =>
            survey.Conditions[port] == PortCondition.Working ? figure(survey.Errors[middle][port]!.Value) : null;

        return ReportTable.Of(
            Enumerable.Range(0, ports.Count),
            (new("channel", "Port"), port => port),
            (new("name", "Name"), port => NameOf(survey, port)),
            (new("frequencyHz", survey.Errors.Length > 1 ? "At" : null), _ => survey.Calibration.FrequenciesHz[middle]),
            (new("phaseDeg", "Phase (deg)"), port => IfWorking(port, _ => ports[port].PhasesDeg[middle])),
            (new("phaseUncertaintyDeg", "+/-"), port =>
                IfWorking(port, error => double.RadiansToDegrees(error.PhaseErrorRad))
            ),
            (new("gainDb", "Gain (dB)"), port => IfWorking(port, _ => ports[port].GainsDb[middle])),
            (new("gainUncertaintyDb", "+/-"), port =>
                IfWorking(port, error => Units.AmplitudeToDb(1 + error.AlongError / error.Value.Magnitude))
            ),
            (new("delayPs", "Delay (ps)", Decimals: 1), port =>
                survey.Errors.Length > 1 ? IfWorking(port, _ => ports[port].DelayPs) : null
            ),
            (new("condition", "Condition"), port => AdviceNames.Of(survey.Conditions[port]))
        );
    }

    /// <summary>Returns a row for each source at each frequency.</summary>
    public static ReportTable Stages(AirSurvey survey) =>
        ReportTable.Of(
            survey.Fits,
            (new("source", "Source"), fit => fit.Source.ToString()),
            (new("frequencyHz", "Frequency"), fit => fit.FrequencyHz),
            (new("readings", "Readings"), fit => fit.Readings),
            (new("noiseDb", "Noise (dB)"), fit => fit.Solution.NoiseDb),
            (new("checkMissDb", "Check (dB)"), fit => fit.Solution.CheckMissDb),
            (new("driftDb", "Drift (dB)"), fit => fit.Solution.DriftDb),
            (new("leakageDb", "Leakage (dB)", Decimals: 0), fit => fit.LeakageDb),
            (new("outliers", "Outliers"), fit => fit.Solution.Outliers)
        );

    /// <summary>Says in a sentence or two what is known of the wiring and the sense.</summary>
    public static string DescribeWiring(AirSurvey survey)
    {
        if (survey.Overlaps is { } overlaps)
            return DescribeOverlaps(overlaps);

        if (survey.Wiring is not { } wiring)
        {
            return "The wiring and the sense are not checked. That takes a second source, and a third for a panel.";
        }

        const string Remedy = "Take sources that are 5 to 20 degrees apart, with a third to the side for a panel.";
        if (!wiring.IsConclusive)
        {
            var unsure =
                wiring.UnsurePorts > 0 ? Invariant($"{wiring.UnsurePorts} ports cannot be told from others. ") : "";
            var misfit = wiring.IsSourceMisplaced
                ? "A source does not seem to have stood where it was said to. "
                : Invariant($"Their phases are left {wiring.MisfitDeg:0.#} degrees rms apart. ");
            return "The sources do not settle the wiring. "
                + misfit
                + unsure
                + "The calibration is that of the first source alone. "
                + $"Check that the source was moved, where it stood, and the spacing in the array file. {Remedy}";
        }

        var moved = wiring
            .TruePorts.Index()
            .Where(port => port.Item != port.Index)
            .Select(port => Invariant($"port {port.Item} is where the profile has {port.Index}"));
        var ofWiring =
            wiring.MovedPorts == 0 ? "The wiring agrees with the readings." : $"The wiring is wrong: {Listed(moved)}.";
        var ofSense = DescribeSense(wiring.IsSenseWrong);
        var doubt =
            wiring.UnsurePorts == 0
                ? ""
                : Invariant($" But {wiring.UnsurePorts} ports could be swapped with others unseen. {Remedy}");
        return $"{ofWiring} {ofSense}{doubt}";
    }

    /// <summary>Returns what the user has to act on.</summary>
    public static IEnumerable<string> Warnings(AirSurvey survey)
    {
        int[] PortsThatAre(PortCondition condition) =>
            [.. Enumerable.Range(0, survey.Board.Ports).Where(port => survey.Conditions[port] == condition)];
        string Named(int[] ports) =>
            Listed(
                ports.Select(port =>
                    NameOf(survey, port) is { } name ? Invariant($"port {port} ({name})") : Invariant($"port {port}")
                )
            );

        if (PortsThatAre(PortCondition.Dead) is { Length: > 0 } dead)
        {
            var elements = dead.Select(port => port / survey.Board.Array.Element.PortsPerElement).Distinct();
            yield return $"Dead, or not following its phase words: {Named(dead)}. Repair that, or "
                + $"set Controller:FailedElements={string.Join(',', elements)}.";
        }

        if (PortsThatAre(PortCondition.TooWeak) is { Length: > 0 } weak)
        {
            yield return $"Too weak to be measured, and so not corrected: {Named(weak)}. Raise "
                + "--average or --readings-per-channel.";
        }

        var uncertaintiesRad = PortsThatAre(PortCondition.Working)
            .SelectMany(port => survey.Errors.Select(errors => errors[port]!.Value.PhaseErrorRad));
        var uncertaintyDeg = double.RadiansToDegrees(Math.Sqrt(uncertaintiesRad.Average(error => error * error)));
        var ofSources =
            survey.Fits.DistinctBy(fit => fit.Source).Count() > 1
                ? "If the noise is low, the sources disagree: check where they stood, and the cables. Else raise"
                : "Raise";
        if (uncertaintyDeg > NotableUncertaintyDeg)
        {
            yield return Invariant($"The phases are uncertain by {uncertaintyDeg:0.#} degrees rms. ")
                + $"{ofSources} the source's level, --average or --readings-per-channel.";
        }

        var driftDb = survey.Fits.Max(fit => fit.Solution.DriftDb);
        if (driftDb > NotableDriftDb)
        {
            yield return Invariant($"The level changed by {driftDb:0} dB during the readings, which is taken out. ")
                + "Check that the source is still on.";
        }

        var stepsDeg = survey.Calibration.Ports.SelectMany(port =>
            port.PhasesDeg.Zip(port.PhasesDeg.Skip(1), (first, second) => Math.IEEERemainder(second - first, 360))
        );
        if (stepsDeg.Any(stepDeg => Math.Abs(stepDeg) > MostSureStepDeg))
        {
            yield return Invariant(
                $"A channel's phase moves by over {MostSureStepDeg} degrees between two frequencies, "
            ) + "so its delay may be wrong. Measure frequencies between.";
        }

        if (survey.Wiring is { IsConclusive: false })
        {
            yield return "The wiring and the sense could not be settled, so the calibration may "
                + "hold only toward the first source.";
        }

        if (survey.Wiring is { IsConclusive: true, UnsurePorts: > 0 })
            yield return "The wiring is only partly checked, since these sources cannot tell all ports apart.";
        if (survey.Overlaps is { PortsSeenOnce: > 0 } thin)
        {
            yield return Invariant(
                $"{thin.PortsSeenOnce} ports are measured by only one source, so swapped cables may go unseen "
            ) + "and spoil the calibration. A ring needs about six sources to show them.";
        }

        if (survey.Overlaps is { IsSenseWrong: null })
        {
            yield return "The sense could not be settled, and a wrong one spoils every beam. Add a "
                + "source between two others.";
        }

        if (survey.TrueWiring.NeedsCorrection)
            yield return "The calibration is for the corrected profile. Correct the profile before you load it.";
    }

    private static string DescribeOverlaps(OverlapFinding overlaps) =>
        Invariant(
            $"Where two sources see the same elements, their phases lie {overlaps.MisfitDeg:0.#} degrees rms apart. "
        )
        + $"{DescribeSense(overlaps.IsSenseWrong)} The wiring is not checked port by port, "
        + "since a source does not see every element.";

    private static string DescribeSense(bool? isWrong) =>
        isWrong switch
        {
            true => "The sense is wrong: lead and lag are swapped.",
            false => "The sense is right.",
            null => "The sense is not settled.",
        };

    private static string? NameOf(AirSurvey survey, int port) =>
        survey.Board.Array.Layout.Elements[port / survey.Board.Array.Element.PortsPerElement].Name;

    private static string Listed(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(MostNamed))
            + (all.Length > MostNamed ? Invariant($" and {all.Length - MostNamed} more") : "");
    }
}

using System.Numerics;
using System.Text;
using BeamController.Arrays;
using BeamController.Hardware;
using MathNet.Numerics;

namespace BeamController.Formats;

/// <summary>Turns measurements into a calibration, or into a profile's table of states.</summary>
internal static class Calibrator
{
    // A channel this far from the mean is more likely dead than weak.
    private const double SuspectGainDb = 12;

    // A step of more than this comes near the half turn at which its direction is lost.
    private const double MaxSureStepDeg = 120;
    private const int MaxSavedFrequencies = 201;
    private const int PhaseDecimals = 4;
    private const int LevelDecimals = 4;
    private const int DelayDecimals = 3;

    /// <summary>
    /// Makes a calibration from a measured path for each channel. Its phases refer to the first channel, and its gains
    /// to the channels' mean.
    /// </summary>
    public static Calibration FromPaths(string name, Transmissions measured, Action<string> warn)
    {
        var meanLevelsDb = new double[measured.FrequenciesHz.Length];
        for (var point = 0; point < meanLevelsDb.Length; point++)
            meanLevelsDb[point] = measured.Paths.Average(path => path.LevelDb(point));

        var ports = new List<PortError>();
        foreach (var path in measured.Paths)
        {
            var gainsDb = meanLevelsDb
                .Select((meanDb, point) => Rounded(path.LevelDb(point) - meanDb, LevelDecimals))
                .ToArray();
            WarnIfSuspect(path, gainsDb.Average(), warn);

            var phasesDeg = measured.RelativePhasesDeg(path);
            var delayPs = FitDelayPs(measured.FrequenciesHz, phasesDeg);
            var savedPhasesDeg = Array.ConvertAll(Thinned(phasesDeg), Wrapped);
            ports.Add(new PortError(savedPhasesDeg, Thinned(gainsDb), delayPs));
        }

        return new Calibration(name, Thinned(measured.FrequenciesHz), ports);
    }

    /// <summary>
    /// Makes a calibration from each channel's complex gain at each frequency. Its phases refer to the first channel
    /// that has any, and its gains to the mean. A channel that has none gets no correction.
    /// </summary>
    public static Calibration FromResponses(string name, double[] frequenciesHz, IReadOnlyList<Complex[]?> responses)
    {
        var known = responses.OfType<Complex[]>().ToArray();
        double[] meanLevelsDb =
        [
            .. frequenciesHz.Select((_, point) => known.Average(path => Units.AmplitudeToDb(path[point].Magnitude))),
        ];

        PortError ErrorOf(Complex[]? path)
        {
            if (path is null)
                return new PortError(new double[frequenciesHz.Length], new double[frequenciesHz.Length]);

            double[] phasesDeg = [.. path.Zip(known[0], (own, first) => double.RadiansToDegrees((own / first).Phase))];
            for (var point = 1; point < phasesDeg.Length; point++)
            {
                phasesDeg[point] =
                    phasesDeg[point - 1] + Math.IEEERemainder(phasesDeg[point] - phasesDeg[point - 1], 360);
            }

            double[] gainsDb =
            [
                .. path.Zip(meanLevelsDb, (own, meanDb) =>
                    Rounded(Units.AmplitudeToDb(own.Magnitude) - meanDb, LevelDecimals)
                ),
            ];
            return new PortError(Array.ConvertAll(phasesDeg, Wrapped), gainsDb, FitDelayPs(frequenciesHz, phasesDeg));
        }

        return new Calibration(name, frequenciesHz, [.. responses.Select(ErrorOf)]);
    }

    /// <summary>Makes a calibration from a CSV of errors. Delays that it lacks are fitted to its phases.</summary>
    public static Calibration FromCsv(string name, string path, Action<string> warn, TableChoice? choice = null)
    {
        var table = new CalibrationTable(path, choice ?? TableChoice.None, warn);
        var runs = new PhaseRuns(table.Ports.Select(port => port.PhasesDeg));

        PortError WithFittedDelay(PortError port, int index)
        {
            var channel = Invariant($"channel {table.FirstChannel + index}");
            var unwrappedDeg = runs.OverFrequency(channel, table.FrequenciesHz, port.PhasesDeg);
            return port with { DelayPs = FitDelayPs(table.FrequenciesHz, unwrappedDeg) };
        }

        var ports = table.HasDelays ? table.Ports : [.. table.Ports.Select(WithFittedDelay)];
        var calibration = new Calibration(name, table.FrequenciesHz, ports);
        var doubt = runs.Doubt ?? calibration.Doubt;
        if (doubt is not null)
            warn(doubt);
        return calibration;
    }

    /// <summary>Returns the CSV that a profile's phase table reads, with phases against the first state's.</summary>
    /// <param name="words">The word of each measured path.</param>
    public static byte[] StateTableCsv(Transmissions measured, IReadOnlyList<int> words)
    {
        var savedPoints = Thinned([.. Enumerable.Range(0, measured.FrequenciesHz.Length)]);
        var csv = new StringBuilder("word,frequencyHz,phaseDeg,lossDb\n");
        foreach (var (word, path) in words.Zip(measured.Paths))
        {
            var phasesDeg = measured.RelativePhasesDeg(path);
            foreach (var point in savedPoints)
            {
                var frequencyHz = measured.FrequenciesHz[point];
                var phaseDeg = Wrapped(phasesDeg[point]);
                var lossDb = Rounded(-path.LevelDb(point), LevelDecimals);
                csv.Append(Invariant($"{word},{frequencyHz:0.###},{phaseDeg},{lossDb}\n"));
            }
        }

        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    /// <summary>
    /// Returns the CSV that a profile's analog phase reads. Its phases refer to the first voltage's and are unwrapped
    /// along the voltage.
    /// </summary>
    /// <param name="volts">The voltage of each measured path, in rising order.</param>
    public static byte[] AnalogCurveCsv(Transmissions measured, IReadOnlyList<double> volts, Action<string> warn)
    {
        var savedPoints = Thinned([.. Enumerable.Range(0, measured.FrequenciesHz.Length)]);
        var curvesDeg = Array.ConvertAll(savedPoints, measured.PhasesAlongPathsDeg);
        WarnOfWideSteps(Thinned(measured.FrequenciesHz), volts, curvesDeg, warn);

        var csv = new StringBuilder("volts,frequencyHz,phaseDeg,lossDb\n");
        foreach (var (index, path) in measured.Paths.Index())
        {
            foreach (var (point, curveDeg) in savedPoints.Zip(curvesDeg))
            {
                var frequencyHz = measured.FrequenciesHz[point];
                var phaseDeg = Rounded(curveDeg[index], PhaseDecimals);
                var lossDb = Rounded(-path.LevelDb(point), LevelDecimals);
                csv.Append(Invariant($"{volts[index]},{frequencyHz:0.###},{phaseDeg},{lossDb}\n"));
            }
        }

        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    private static void WarnOfWideSteps(
        double[] frequenciesHz,
        IReadOnlyList<double> volts,
        double[][] curvesDeg,
        Action<string> warn
    )
    {
        var wideSteps = (
            from point in Enumerable.Range(0, frequenciesHz.Length)
            from step in Enumerable.Range(0, volts.Count - 1)
            where Math.Abs(curvesDeg[point][step + 1] - curvesDeg[point][step]) > MaxSureStepDeg
            select (Hertz: frequenciesHz[point], FromV: volts[step], ToV: volts[step + 1])
        ).ToArray();
        if (wideSteps.Length == 0)
            return;

        var first = wideSteps[0];
        var band = new FrequencyBand(first.Hertz, wideSteps[^1].Hertz);
        warn(
            Invariant(
                $"The phase moves by over {MaxSureStepDeg} degrees between two voltages at frequencies from {band}, "
            )
                + Invariant($"first from {first.FromV} V to {first.ToV} V. It is taken the short way round. ")
                + "Measure voltages between, or cut the sweep with --min-frequency and --max-frequency."
        );
    }

    private static void WarnIfSuspect(Transmission path, double meanGainDb, Action<string> warn)
    {
        if (Math.Abs(meanGainDb) > SuspectGainDb)
        {
            warn(
                Invariant($"{path.Source} is {meanGainDb:+0;-0} dB from the mean. If that channel is dead, ")
                    + "list it in Controller:FailedElements, or the others are turned down to match it."
            );
        }
    }

    /// <summary>Returns the delay of the straight line that best fits unwrapped phases over frequency.</summary>
    private static double FitDelayPs(double[] frequenciesHz, double[] phasesDeg)
    {
        if (frequenciesHz.Length < 2)
            return 0;

        var (_, degreesPerHertz) = Fit.Line(frequenciesHz, phasesDeg);
        return Rounded(-degreesPerHertz / CalibrationTable.DegreesPerHertzPicosecond, DelayDecimals);
    }

    /// <summary>Returns as many of a sweep's values as are saved, evenly spread and with both ends.</summary>
    private static T[] Thinned<T>(T[] values)
    {
        if (values.Length <= MaxSavedFrequencies)
            return values;

        var thinned = new T[MaxSavedFrequencies];
        for (var i = 0; i < thinned.Length; i++)
        {
            var point = (values.Length - 1.0) * i / (MaxSavedFrequencies - 1);
            thinned[i] = values[(int)Math.Round(point)];
        }

        return thinned;
    }

    private static double Wrapped(double phaseDeg) => Rounded(Math.IEEERemainder(phaseDeg, 360), PhaseDecimals);

    private static double Rounded(double value, int decimals) =>
        JsonWriting.WithoutNegativeZero(Math.Round(value, decimals));
}

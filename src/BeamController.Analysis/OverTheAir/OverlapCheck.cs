using System.Numerics;

namespace BeamController.Analysis;

/// <summary>
/// Compares sources that each see only a part of a curved array. Two that see the same ports must find the same errors
/// on them, but for a common phase. That tells the sense, and shows wrong wiring without telling what is wrong in it.
/// </summary>
internal static class OverlapCheck
{
    // Elements whose own phase patterns differ from the model's leave less than this.
    private const double MostMisfitDeg = 25;

    // A misfit within this many times the noise may be chance.
    private const double ClearOfNoise = 3;

    // One sense is taken for the true one if the other leaves this many times its misfit.
    private const double TellingRatio = 2;

    /// <param name="fits">One fit for each source, at one frequency.</param>
    /// <exception cref="UnexplainedException">The sources contradict each other in either sense.</exception>
    public static OverlapFinding Run(ProbeBoard board, StageFit[] fits)
    {
        Measured?[][] SeenWith(WiringFinding wiring) =>
            Array.ConvertAll(fits, fit => PortErrors.SeenBy(board, fit, wiring));

        var asStated = WiringFinding.AsStated(board.Ports);
        var seen = SeenWith(asStated);
        var stated = MisfitOf(seen);
        var swapped = MisfitOf(SeenWith(asStated with { IsSenseWrong = true }));
        bool? isSenseWrong = null;
        if (stated.IsClearlyOver(swapped))
            isSenseWrong = true;
        else if (swapped.IsClearlyOver(stated))
            isSenseWrong = false;

        var left = isSenseWrong == true ? swapped : stated;
        if (left.IsClearOfNoise && left.RmsDeg > MostMisfitDeg)
        {
            throw new UnexplainedException(
                Invariant($"Sources that see the same elements disagree on their phases by {left.RmsDeg:0} degrees ")
                    + "rms, which neither noise nor the sense explains. Check for swapped cables, that the source was "
                    + "moved and where it stood, and the positions in the array file."
            );
        }

        return new OverlapFinding(isSenseWrong, left.RmsDeg, PortsSeenOnce(seen, board.Ports));
    }

    private static int PortsSeenOnce(Measured?[][] seen, int ports)
    {
        int SourcesOf(int port) => seen.Count(errors => errors[port]?.PhaseErrorRad < Measured.MostUsefulErrorRad);
        return Enumerable.Range(0, ports).Count(port => SourcesOf(port) == 1);
    }

    /// <param name="seen">Each source's errors, by port.</param>
    private static Misfit MisfitOf(Measured?[][] seen)
    {
        var overlaps = seen.SelectMany((one, source) => seen.Take(source).Select(other => Differences(one, other)));

        // A single shared port only gives the common phase.
        var residuals = overlaps.Where(overlap => overlap.Length > 1).SelectMany(WithoutCommonPhase).ToArray();
        if (residuals.Length == 0)
            return new Misfit(RmsDeg: 0, NoiseDeg: 0);

        var totalWeight = residuals.Sum(residual => residual.Weight);
        var squares = residuals.Sum(residual => residual.Weight * residual.PhaseRad * residual.PhaseRad);
        return new Misfit(
            double.RadiansToDegrees(Math.Sqrt(squares / totalWeight)),
            double.RadiansToDegrees(Math.Sqrt(residuals.Length / totalWeight))
        );
    }

    private static Difference[] Differences(Measured?[] one, Measured?[] other)
    {
        List<Difference> differences = [];
        foreach (var pair in one.Zip(other))
        {
            if (pair is not ({ } first, { } second))
                continue;

            var errorRad = double.Hypot(first.PhaseErrorRad, second.PhaseErrorRad);
            if (errorRad < Measured.MostUsefulErrorRad)
                differences.Add(new Difference((first.Value / second.Value).Phase, Math.Pow(errorRad, -2)));
        }

        return [.. differences];
    }

    private static IEnumerable<Difference> WithoutCommonPhase(Difference[] overlap)
    {
        var common = overlap.Aggregate(Complex.Zero, (sum, port) =>
            sum + Complex.FromPolarCoordinates(port.Weight, port.PhaseRad)
        );
        return overlap.Select(port =>
            port with
            {
                PhaseRad = Math.IEEERemainder(port.PhaseRad - common.Phase, Math.Tau),
            }
        );
    }

    /// <param name="Weight">The reciprocal of the phase's variance.</param>
    private readonly record struct Difference(double PhaseRad, double Weight);

    /// <param name="NoiseDeg">The misfit that the readings' noise alone would leave.</param>
    private readonly record struct Misfit(double RmsDeg, double NoiseDeg)
    {
        public bool IsClearOfNoise => RmsDeg > ClearOfNoise * NoiseDeg;

        public bool IsClearlyOver(Misfit other) => IsClearOfNoise && RmsDeg > TellingRatio * other.RmsDeg;
    }
}

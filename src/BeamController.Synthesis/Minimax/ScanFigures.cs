using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Tells how a set of weights does on a minimax problem, in dBi at unit power.</summary>
/// <param name="GainDbi">The gain toward the scan angle.</param>
/// <param name="PeakGainDbi">The highest gain in the field of view, which is widened to hold the scan angle.</param>
/// <param name="PeakDeg">The angle of that peak, which is theta in a problem over regions.</param>
/// <param name="GridLobeDbi">The highest level on the problem's grid, outside the main lobe.</param>
/// <param name="HighestLobeDbi">The highest level outside the main lobe, between the grid's points too.</param>
/// <param name="HighestLobeDeg">The angle of that lobe, which is theta in a problem over regions.</param>
public sealed record ScanFigures(
    double GainDbi,
    double PeakGainDbi,
    double PeakDeg,
    double GridLobeDbi,
    double HighestLobeDbi,
    double HighestLobeDeg
)
{
    /// <summary>Gets the peak's phi in a problem over regions, and null along a cut.</summary>
    public double? PeakPhiDeg { get; init; }

    /// <summary>Gets the highest lobe's phi in a problem over regions, and null along a cut.</summary>
    public double? HighestLobePhiDeg { get; init; }

    /// <summary>Measures the pattern of one weight for each port.</summary>
    /// <exception cref="InputException">The field of view holds nothing but the main lobe.</exception>
    public static ScanFigures Of(MinimaxProblem problem, IReadOnlyList<Complex> weights)
    {
        if (problem.IsOverRegions)
            return new RegionSearch(problem, weights).Figures();

        var field = new FarField(problem.Array, weights, problem.FrequencyHz);
        double GainDbiAt(double deg) => field.GainDbi(problem.Cut.At(deg));
        double HighestDeg(double fromDeg, double toDeg) =>
            CutSearch.HighestDeg(field, problem.Cut.At, fromDeg, toDeg, problem.ScanDeg);

        var runs = problem.SideLobeRunsDeg();
        if (runs.Length == 0)
        {
            throw new InputException(
                Invariant($"At {problem.ScanDeg} degrees the field of view lies wholly inside the main lobe, ")
                    + "so there is no side lobe to judge. Widen fieldOfViewDeg, or narrow mainLobeHalfWidthDeg."
            );
        }

        var lobeDeg = runs.Select(run => HighestDeg(run[0], run[^1])).MaxBy(GainDbiAt);

        var view = problem.FieldOfViewDeg;
        var peakDeg = HighestDeg(Math.Min(view.From, problem.ScanDeg), Math.Max(view.To, problem.ScanDeg));

        return new ScanFigures(
            GainDbi: GainDbiAt(problem.ScanDeg),
            PeakGainDbi: GainDbiAt(peakDeg),
            PeakDeg: peakDeg,
            GridLobeDbi: runs.SelectMany(run => run).Max(GainDbiAt),
            HighestLobeDbi: GainDbiAt(lobeDeg),
            HighestLobeDeg: lobeDeg
        );
    }

    /// <summary>
    /// Measures a reference pattern, in which only each element's first port is driven, with these amplitudes and a
    /// plain phase ramp.
    /// </summary>
    public static ScanFigures OfTaper(MinimaxProblem problem, IReadOnlyList<double> amplitudes)
    {
        var design = new ArrayDesign(problem.FrequencyHz, problem.Array, problem.Array.OnFirstPorts(amplitudes));
        var weights = design.SteeredWeights(problem.ScanDirection, problem.FrequencyHz);
        return Of(problem, weights);
    }

    /// <summary>Returns a trough's level in dBi, from its level relative to the beam or to the ceiling.</summary>
    internal double LevelDbi(double levelDb, bool isRelativeToBeam) =>
        levelDb + (isRelativeToBeam ? GainDbi : GridLobeDbi);
}

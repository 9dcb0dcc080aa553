using System.Collections.Immutable;
using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Knows what a taper's beams have in common: the reach of their main lobe, and the aperture's two halves.
/// </summary>
internal sealed class TaperedAperture
{
    // The main lobe ends at its first minimum, or where it has fallen to this share of its peak, which is -20 dB.
    private const double EdgeOfMainLobe = 0.1;

    // The lobe is followed in steps of this much rms phase across the aperture. None reaches beyond the second figure.
    private const double StepRad = 0.15;
    private const double WidestLobeRad = 6;

    // A main lobe knows nothing of detail, so the ports are gathered into cells, with this many along a side.
    private const int CellsPerSide = 16;

    // Elements whose coordinates agree to this many wavelengths stand in one column, and stay on one side.
    private const double SameColumnWavelengths = 0.01;

    private readonly ArrayFactor _factor;
    private readonly double _total;
    private readonly sbyte[]?[] _sides;

    // These are the rows of the covariance of the ports' positions, in wavelengths.
    private readonly Vector3D _spreadX;
    private readonly Vector3D _spreadY;
    private readonly Vector3D _spreadZ;

    public TaperedAperture(ArrayDesign design, ImmutableArray<double> amplitudes)
    {
        var wavelengthM = Units.WavelengthM(design.FrequencyHz);
        Vector3D[] positions = [.. design.Array.PortPositions.Select(position => 1 / wavelengthM * position)];
        _factor = CoarseFactor(positions, amplitudes, 1 / wavelengthM * design.Layout.ExtentM);
        _total = amplitudes.Sum();
        WorkingPorts = amplitudes.Count(amplitude => amplitude > 0);

        Vector3D centre = default;
        for (var port = 0; port < positions.Length; port++)
            centre += amplitudes[port] / _total * positions[port];
        for (var port = 0; port < positions.Length; port++)
        {
            var offset = positions[port] - centre;
            var weighted = amplitudes[port] / _total * offset;
            _spreadX += offset.X * weighted;
            _spreadY += offset.Y * weighted;
            _spreadZ += offset.Z * weighted;
        }

        var isOneRow = design.Layout.LongAxis is not null;
        var splitsX = !isOneRow || Math.Abs(design.Layout.LongAxis!.Value.X) > 0.1;
        var splitsY = !isOneRow || Math.Abs(design.Layout.LongAxis!.Value.Y) > 0.1;
        _sides =
        [
            splitsX ? Split([.. positions.Select(position => position.X)], amplitudes) : null,
            splitsY ? Split([.. positions.Select(position => position.Y)], amplitudes) : null,
        ];
    }

    public int WorkingPorts { get; }

    /// <summary>
    /// Returns each port's side for a difference beam: 1, -1, or 0 on the dividing line. It is null where the array
    /// does not extend along the axis.
    /// </summary>
    public sbyte[]? SidesAcross(DifferenceAxis axis) => _sides[(int)axis];

    /// <summary>
    /// Returns whether the pattern only falls from a beam's axis to a direction, and is still high there.
    /// </summary>
    /// <param name="offset">The direction's unit vector less the beam's, times the frequency over the design's.</param>
    public bool IsInMainLobe(Vector3D offset)
    {
        var spread = new Vector3D(_spreadX.Dot(offset), _spreadY.Dot(offset), _spreadZ.Dot(offset));
        var rmsPhaseRad = Math.Tau * Math.Sqrt(Math.Max(0, spread.Dot(offset)));
        if (rmsPhaseRad > WidestLobeRad || LevelAt(offset) < EdgeOfMainLobe)
            return false;

        var steps = (int)Math.Ceiling(rmsPhaseRad / StepRad);
        var previous = double.MaxValue;
        for (var step = 1; step <= steps; step++)
        {
            var level = LevelAt((double)step / steps * offset);
            if (level > previous || level < EdgeOfMainLobe)
                return false;
            previous = level;
        }

        return true;
    }

    /// <summary>Returns an array factor that has the same main lobe, and takes no longer for a larger array.</summary>
    private static ArrayFactor CoarseFactor(Vector3D[] positions, ImmutableArray<double> amplitudes, Vector3D extent)
    {
        static double CellOf(double coordinate, double side) =>
            Math.Floor(coordinate / Math.Max(side / CellsPerSide, 0.2));
        var cells = Enumerable
            .Range(0, positions.Length)
            .Where(port => amplitudes[port] > 0)
            .GroupBy(port =>
                (
                    CellOf(positions[port].X, extent.X),
                    CellOf(positions[port].Y, extent.Y),
                    CellOf(positions[port].Z, extent.Z)
                )
            );

        List<Vector3D> centres = [];
        List<Complex> sums = [];
        foreach (var cell in cells)
        {
            var sum = cell.Sum(port => amplitudes[port]);
            centres.Add(
                cell.Aggregate(default(Vector3D), (centre, port) => centre + amplitudes[port] / sum * positions[port])
            );
            sums.Add(sum);
        }

        return new ArrayFactor(centres, sums, wavelengthM: 1);
    }

    /// <summary>Divides the ports where the amplitudes on both sides are most nearly equal.</summary>
    private static sbyte[]? Split(double[] coordinates, ImmutableArray<double> amplitudes)
    {
        var columns = new List<List<int>>();
        foreach (var port in Enumerable.Range(0, coordinates.Length).OrderBy(port => coordinates[port]))
        {
            if (columns.Count == 0 || coordinates[port] - coordinates[columns[^1][0]] > SameColumnWavelengths)
                columns.Add([]);
            columns[^1].Add(port);
        }

        // A division at a whole number runs through that column, and one at a half runs between two.
        double? division = null;
        var leastImbalance = double.MaxValue;
        var total = amplitudes.Sum();
        var below = 0.0;
        void Consider(double place, double lower, double upper)
        {
            if (Math.Min(lower, upper) > 1e-9 * total && Math.Abs(upper - lower) < leastImbalance - 1e-9 * total)
            {
                division = place;
                leastImbalance = Math.Abs(upper - lower);
            }
        }

        foreach (var (index, column) in columns.Index())
        {
            var own = column.Sum(port => amplitudes[port]);
            Consider(index, below, total - below - own);
            below += own;
            Consider(index + 0.5, below, total - below);
        }

        if (division is null)
            return null;

        var sides = new sbyte[coordinates.Length];
        foreach (var (index, column) in columns.Index())
            column.ForEach(port => sides[port] = (sbyte)Math.Sign(index - division.Value));
        return sides;
    }

    private double LevelAt(Vector3D offset) => _factor.At(offset).Magnitude / _total;
}

using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Places the driven ports of like elements on a rectangular lattice in one x-y plane.</summary>
/// <remarks>Cells may be empty, so a thinned or a triangular lattice is one too.</remarks>
internal sealed record PortLattice(LatticeAxis X, LatticeAxis Y)
{
    // With fewer ports than this, or with more cells for each of them, the dense matrix is as quick.
    private const int FewestPorts = 48;
    private const int MostCellsPerPort = 16;

    /// <summary>Returns the ports' lattice, or null where a transform does not serve.</summary>
    public static PortLattice? Fit(AntennaArray array, double frequencyHz, int[] drivenPorts)
    {
        // The transform needs the field to be a pattern for each of an element's ports, times an array factor.
        if (!array.HasLikePatterns)
            return null;
        if (drivenPorts.Length < FewestPorts)
            return null;

        var wavelengthM = Units.WavelengthM(frequencyHz);
        var mostCells = MostCellsPerPort * drivenPorts.Length;
        double[] Along(Func<Vector3D, double> coordinate) =>
            Array.ConvertAll(drivenPorts, port => coordinate(array.PortPositions[port]) / wavelengthM);

        var isInOnePlane = LatticeAxis.Fit(Along(position => position.Z), mostCells: 1) is not null;
        if (!isInOnePlane || LatticeAxis.Fit(Along(position => position.X), mostCells) is not { } x)
            return null;

        var y = LatticeAxis.Fit(Along(position => position.Y), mostCells / x.Count);
        return y is null ? null : new PortLattice(x, y);
    }
}

using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Refuses a problem over regions that would take more than a few minutes, or about a gigabyte.</summary>
internal static class RegionLimits
{
    private const int MostPorts = 2500;
    private const int MostPoints = 400_000;

    // Without a lattice, the memory goes as the points times the ports, and the time as that times the ports again.
    private const double MostDenseEntries = 3e7;
    private const double MostDenseProducts = 1e10;

    public static void CheckPorts(int ports)
    {
        if (ports > MostPorts)
        {
            throw new InputException(
                Invariant($"Minimax over regions takes at most {MostPorts} driven ports, and this array has {ports}. ")
                    + "Use a taper, or design a smaller array."
            );
        }
    }

    /// <summary>Returns the most grid points that so many ports may have.</summary>
    public static int MostPointsFor(int ports, bool isOnLattice)
    {
        var mostDense = Math.Min(MostDenseEntries, MostDenseProducts / ports) / ports;
        return isOnLattice ? MostPoints : (int)Math.Min(MostPoints, mostDense);
    }

    public static InputException TooManyPoints(int ports, bool isOnLattice)
    {
        var kind = isOnLattice ? "ports" : "ports that are not those of like elements on a lattice";
        return new InputException(
            Invariant($"The regions hold more than {MostPointsFor(ports, isOnLattice)} grid points, ")
                + Invariant($"which is the limit for {ports} {kind}. Use a longer stepDeg, or smaller regions.")
        );
    }
}

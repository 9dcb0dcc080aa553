using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Searches the families of lines, or those of panels, for arrays that meet one specification.</summary>
internal interface IArraySearch
{
    /// <summary>Gets the names of the families.</summary>
    IReadOnlyList<string> Families { get; }

    /// <summary>Gets the family whose amplitudes are always equal.</summary>
    string UntaperedFamily { get; }

    /// <summary>
    /// Gets the lowest side-lobe level of the words of any array so far that failed on its words alone.
    /// </summary>
    double? NearestOnHardwareDb { get; }

    /// <summary>Returns the array with the fewest elements of each family that has one which fits.</summary>
    IReadOnlyList<IProposal> SmallestOfEach();

    /// <summary>Returns, for each limit that is enough to relax by itself, the nearest value that works.</summary>
    IReadOnlyList<(Limit Limit, double Value)> Relaxations();
}

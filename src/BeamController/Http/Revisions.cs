using System.Runtime.CompilerServices;
using BeamController.Control;

namespace BeamController.Http;

/// <summary>
/// Names the versions of the large reports, so that a page fetches one only when it has changed. No name comes back
/// after a restart.
/// </summary>
internal static class Revisions
{
    private static readonly ConditionalWeakTable<object, string> Names = [];

    /// <summary>Returns a name that changes with every reload, and whenever elements are switched.</summary>
    public static string OfArray(BeamPlanner planner) => NameOf(planner);

    /// <summary>Returns a name that changes with the confirmed words, or null while there are none.</summary>
    public static string? OfPattern(ControllerState state)
    {
        if (state is not { Beam: { } beam, TablesOfWords: { } tables })
            return null;
        return Invariant($"{NameOf(tables)}-{beam.Number}");
    }

    private static string NameOf(object version) => Names.GetValue(version, _ => Guid.NewGuid().ToString("N"));
}

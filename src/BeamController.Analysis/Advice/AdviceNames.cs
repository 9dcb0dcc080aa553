using System.Text.Json;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Spells the advice as files and reports do.</summary>
internal static class AdviceNames
{
    /// <summary>Returns the name of a family, a distribution or a taper, such as "density-tapered".</summary>
    public static string Of(Enum member) => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    /// <summary>Returns the sentence with which an array file says what it was made for.</summary>
    public static string Describe(Specification wanted) =>
        Invariant($"For a {wanted.BeamwidthDeg} degree beam with side lobes at {wanted.SideLobeLevelDb} dB, ")
        + Invariant($"scanned up to {wanted.ScanDeg} degrees.");
}

using System.Diagnostics.CodeAnalysis;

namespace BeamController.Analysis;

/// <summary>Says that readings explain nothing, and names the likely cause.</summary>
[SuppressMessage("Design", "S3871", Justification = "No public member lets it out.")]
[SuppressMessage("Design", "CA1064", Justification = "No public member lets it out.")]
internal sealed class UnexplainedException(string cause) : Exception(cause);

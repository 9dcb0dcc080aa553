namespace BeamController.Cli;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>Finished, and the best result is written, but the specification is not met.</summary>
    public const int NotMet = 3;
}

namespace BeamController.Synthesis;

/// <summary>Lets a caller follow and stop a long run.</summary>
/// <param name="Progress">
/// Is called often, perhaps from several threads. It gets a function that returns a line of text, so that unwanted
/// text costs nothing.
/// </param>
/// <param name="Cancellation">Asks the run to stop early.</param>
public sealed record SynthesisControl(Action<Func<string>>? Progress = null, CancellationToken Cancellation = default)
{
    /// <summary>Gets a control that reports nothing and never stops a run.</summary>
    public static SynthesisControl None { get; } = new();

    internal bool IsCancelled => Cancellation.IsCancellationRequested;

    /// <summary>
    /// Gets whether a search for words leaves the other cores alone, as it must beside a running controller.
    /// </summary>
    internal bool KeepsToOneCore { get; init; }
}

namespace BeamController.Synthesis;

public enum SynthesisStatus
{
    Met,

    /// <summary>The method came to rest short of the specification.</summary>
    NotMet,

    /// <summary>It is proved that nothing meets the specification.</summary>
    Infeasible,

    OutOfBudget,

    /// <summary>Stopped on request, with the best result so far.</summary>
    Cancelled,
}

/// <summary>How a caller follows and stops a long run.</summary>
/// <param name="Progress">Called often, perhaps from several threads. It gets a function, so that unwanted text costs nothing.</param>
public sealed record SynthesisControl(Action<Func<string>>? Progress = null, CancellationToken Cancellation = default)
{
    public static SynthesisControl None { get; } = new();

    internal bool IsCancelled => Cancellation.IsCancellationRequested;
}

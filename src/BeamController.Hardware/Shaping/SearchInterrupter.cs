namespace BeamController.Hardware;

/// <summary>Lets any thread ask a search to give way at once, for as long as it waits.</summary>
internal sealed class SearchInterrupter
{
    private int _waiting;

    /// <summary>Gets an interrupter for searches that must run to their end. Nobody may raise it.</summary>
    public static SearchInterrupter Never { get; } = new();

    public bool IsRaised => Volatile.Read(ref _waiting) > 0;

    public void Raise() => Interlocked.Increment(ref _waiting);

    public void Lower() => Interlocked.Decrement(ref _waiting);
}

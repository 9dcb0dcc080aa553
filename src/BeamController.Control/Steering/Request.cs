namespace BeamController.Control;

/// <summary>What a transport knows of a command besides its payload.</summary>
/// <param name="Context">Handed back with the result.</param>
/// <param name="Lifetime">How long the transport says that the message stays valid.</param>
internal readonly record struct Envelope(IResultSink Sink, object? Context = null, bool IsRetained = false, TimeSpan? Lifetime = null);

/// <summary>An accepted command that is still owed its result. Times are on the loop's clock.</summary>
internal readonly record struct Request(SteerCommand Command, Beam Beam, Envelope Envelope, TimeSpan Arrival, TimeSpan Expiry);

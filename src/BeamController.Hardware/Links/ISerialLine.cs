namespace BeamController.Hardware;

/// <summary>An open line of bytes. One thread reads while others write.</summary>
internal interface ISerialLine : IDisposable
{
    /// <summary>Takes all of the bytes or, while earlier ones are still waiting, none. Never waits.</summary>
    void Write(ReadOnlySpan<byte> bytes);

    /// <summary>Waits a fraction of a second at most, and returns 0 where nothing came.</summary>
    /// <exception cref="IOException">The line is gone.</exception>
    int Read(Span<byte> buffer);

    void DiscardUnsent();
}

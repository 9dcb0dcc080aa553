using System.Runtime.InteropServices;

namespace BeamController.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation. A second one ends the process.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration _interrupt;
    private readonly PosixSignalRegistration _terminate;
    private readonly PosixSignalRegistration? _hangUp;

    /// <param name="includesHangUp">
    /// Whether a terminal that closes stops the work too, and does not end the process.
    /// </param>
    public StopSignal(bool includesHangUp = false)
    {
        _hangUp = includesHangUp ? PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop) : null;
        _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
    }

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        _interrupt.Dispose();
        _terminate.Dispose();
        _hangUp?.Dispose();
        _source.Dispose();
    }

    private void Stop(PosixSignalContext context)
    {
        // Cancelling a signal keeps it from ending the process.
        var isFirstSignal = !_source.IsCancellationRequested;
        context.Cancel = isFirstSignal;
        _ = _source.CancelAsync();
    }
}

using System.Diagnostics;
using System.Threading.Channels;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Hardware;
using BeamController.Settings;
using BeamController.Synthesis;
using Microsoft.Extensions.Logging;

namespace BeamController.Service;

/// <summary>
/// Obeys the control topic: reloads the files and switches elements off. New tables are built beside the running
/// ones, and take their place only once they are whole.
/// </summary>
internal sealed class Reconfigurer(
    AppSettings settings,
    Installation installation,
    ArrayController controller,
    IReadOnlyList<FrontEndPart> frontEnds,
    ILogger log
)
{
    private const int MostWaiting = 8;
    private const int ConfirmationPollMs = 5;

    // The front end gets this long to confirm its new words, on top of the time that a command waits for the link.
    private const int ConfirmationMarginMs = 1000;

    private static readonly CommandError QueueFull = new(
        ErrorCodes.QueueFull,
        $"{MostWaiting} control messages are waiting already."
    );
    private static readonly CommandError StoppedFirst = new(ErrorCodes.Stopping, "The controller stopped first.");
    private static readonly CommandError NotConfirmed = new(
        ErrorCodes.LinkDown,
        "The change is in force, but the front end has not confirmed its new words. It gets them once it answers."
    );

    private readonly Channel<Order> _orders = Channel.CreateBounded<Order>(MostWaiting);
    private Installation _installation = installation;

    // These are off besides the failed elements in the settings, and they stay off through a reload.
    private int[]? _switchedOffByMessage;

    /// <summary>Gets the elements that messages have switched off, which are those that one can switch on.</summary>
    public IReadOnlyList<int> SwitchedOffByMessage => Volatile.Read(ref _switchedOffByMessage) ?? [];

    /// <summary>Queues a message. It only parses, so it is quick enough for the thread that brings commands.</summary>
    public void Submit(ReadOnlySpan<byte> payload, in Envelope envelope)
    {
        var sender = new Sender(envelope, Stopwatch.GetTimestamp());
        ControlMessage message;
        try
        {
            var root = ControlMessage.Parse(payload);
            sender = sender with { Id = ControlMessage.ReadId(root) };
            message = ControlMessage.Read(root);
        }
        catch (InputException bad)
        {
            sender.Answer(CommandStatus.Rejected, new CommandError(ErrorCodes.Malformed, bad.Message));
            return;
        }

        if (envelope.IsRetained)
        {
            sender.Answer(CommandStatus.Rejected, CommandErrors.Retained);
            return;
        }

        var isQueued = _orders.Writer.TryWrite(new Order(message, sender));
        if (!isQueued)
            sender.Answer(CommandStatus.Rejected, QueueFull);
    }

    /// <summary>Obeys the messages one at a time. When it ends, it fails all that are still owed a result.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        try
        {
            await foreach (var order in _orders.Reader.ReadAllAsync(stopping))
                await ObeyOrFailAsync(order, stopping);
        }
        finally
        {
            _orders.Writer.TryComplete();
            while (_orders.Reader.TryRead(out var waiting))
                waiting.Sender.Answer(CommandStatus.Failed, StoppedFirst);
        }
    }

    private async Task ObeyOrFailAsync(Order order, CancellationToken stopping)
    {
        try
        {
            await ObeyAsync(order, stopping);
        }
        catch
        {
            // Either the controller is stopping already, or this fault will stop it.
            order.Sender.Answer(CommandStatus.Failed, StoppedFirst);
            throw;
        }
    }

    private async Task ObeyAsync(Order order, CancellationToken stopping)
    {
        var (message, sender) = order;
        Configuration next;
        try
        {
            next = await BuildOnOwnThreadAsync(message, stopping);
            Adopt(next);
        }
        catch (InputException bad)
        {
            log.ReloadRefused(Spelling.Printable(bad.Message));
            var refusal = new CommandError(ErrorCodes.BadConfiguration, $"{bad.Message} Nothing has changed.");
            sender.Answer(CommandStatus.Rejected, refusal);
            return;
        }

        var needsRestart = message.Reloads ? LogSettingsThatNeedRestart(next.Installation) : null;
        var isConfirmed = await WaitForConfirmationAsync(next.Planner, stopping);
        string[] warnings = [.. WarningsFor(message, needsRestart)];
        var details = new CommandResult
        {
            Warning = warnings.FirstOrDefault(),
            Warnings = warnings.Length > 1 ? warnings : null,
            NeedsRestart = needsRestart,
        };
        if (!isConfirmed)
        {
            sender.Answer(CommandStatus.Failed, NotConfirmed, details);
            return;
        }

        var status = controller.State.FrontEndConfirms ? CommandStatus.Applied : CommandStatus.Sent;
        sender.Answer(status, error: null, details);
    }

    /// <summary>Builds away from the pool whose threads bring commands. Stopping does not wait for it.</summary>
    private Task<Configuration> BuildOnOwnThreadAsync(ControlMessage message, CancellationToken stopping) =>
        OwnThread.Run(() => Build(message, stopping), stopping).WaitAsync(stopping);

    private Configuration Build(ControlMessage message, CancellationToken stopping)
    {
        var control = new SynthesisControl(Cancellation: stopping);
        var next = message.Reloads ? Installation.Read(settings.ReadAgain(), Warn, control) : _installation;
        var switchedOff = message.ElementsToSwitchOff(next.Document.Design) ?? _switchedOffByMessage;
        int[] failedElements = [.. next.Settings.Controller.FailedElements, .. switchedOff ?? []];
        var planner = next.CreatePlanner(failedElements, Warn, control, isHurried: true);
        frontEnds.RequireFit(planner.Tables);
        return new Configuration(next, switchedOff, planner);
    }

    private void Warn(string message) => log.Doubtful(Spelling.Printable(message));

    /// <exception cref="InputException">The array is muted, and the new profile would end that.</exception>
    private void Adopt(Configuration next)
    {
        var tables = next.Planner.Tables;
        var policy = next.Installation.Settings.LoopOptions().Safety;
        var isTaken = controller.Loop.TryReconfigure(next.Planner, policy, () => ReplaceSimulatedDevice(tables));
        if (!isTaken)
        {
            throw new InputException(
                "A mute stands or waits, and the new profile cannot mute. Steer or park, and cancel timed mutes, first."
            );
        }

        _installation = next.Installation;
        _switchedOffByMessage = next.SwitchedOffByMessage;

        var calibrationName = tables.Calibration?.Name ?? "none";
        log.Reloaded(next.Planner.ArrayName, Spelling.Quote(tables.Profile.Name), Spelling.Quote(calibrationName));
    }

    private void ReplaceSimulatedDevice(SteeringTables tables)
    {
        if (frontEnds[0].Link is not SimulatorLink simulator)
            return;

        (simulator.Device as IDisposable)?.Dispose();
        simulator.Device = SimulatedFrontEnd.WithAdditions(tables);
    }

    /// <returns>Their keys, or null if there are none.</returns>
    private string[]? LogSettingsThatNeedRestart(Installation reloaded)
    {
        var keys = SettingsChanges.ThatNeedRestart(settings, reloaded.Settings);
        var baudRate = reloaded.Settings.FrontEnd.BaudRateWith(reloaded.Profile);
        if (frontEnds.Any(part => part.Link is SerialLink serial && serial.BaudRate != baudRate))
            keys = [.. keys.Union(["FrontEnd:BaudRate"])];
        if (keys.Length == 0)
            return null;

        log.NeedsRestart(string.Join(", ", keys));
        return keys;
    }

    /// <summary>Returns true once the loop has the new planner and the front end has the beam, if any.</summary>
    private async Task<bool> WaitForConfirmationAsync(BeamPlanner planner, CancellationToken stopping)
    {
        var waited = Stopwatch.StartNew();
        while (waited.ElapsedMilliseconds < settings.FrontEnd.WaitMs + ConfirmationMarginMs)
        {
            var state = controller.State;
            var isSettled = state.Beam is null || state.IsLive;
            // A planner with better words may have followed already, and that has the very same limits.
            if (ReferenceEquals(state.Planner.Limits, planner.Limits) && isSettled && !controller.Loop.IsSafetyOwed)
                return true;
            await Task.Delay(ConfirmationPollMs, stopping);
        }

        return false;
    }

    /// <summary>Returns the codes of what the message asked for and did not get.</summary>
    private IEnumerable<string> WarningsFor(ControlMessage message, string[]? needsRestart)
    {
        var tables = controller.Planner.Tables;
        var switchesOff = message.NamesElements && _switchedOffByMessage is not [];
        if (switchesOff && !tables.CanSwitchOff)
            yield return tables.CanMute ? WarningCodes.OnlyTurnedDown : WarningCodes.NotSwitchedOff;

        // Without a known beam no words are sent, so the front end has got nothing of the change.
        if ((switchesOff || message.Reloads) && controller.State.Beam is null)
            yield return WarningCodes.WordsUnknown;
        if (needsRestart is not null)
            yield return WarningCodes.NeedsRestart;
    }

    /// <summary>Holds everything that a control message replaces.</summary>
    private sealed record Configuration(Installation Installation, int[]? SwitchedOffByMessage, BeamPlanner Planner);

    /// <summary>Pairs a waiting message with whoever is owed its result.</summary>
    private sealed record Order(ControlMessage Message, Sender Sender);

    /// <summary>Holds what is needed to give a message its result.</summary>
    private sealed record Sender(Envelope Envelope, long ArrivalTimestamp, ShortText Id = default)
    {
        public void Answer(CommandStatus status, CommandError? error, CommandResult details = default)
        {
            var latency = Stopwatch.GetElapsedTime(ArrivalTimestamp);
            var result = details with
            {
                JsonId = Id,
                Status = status,
                Error = error,
                Latency = latency,
                IsOfControl = true,
            };
            Envelope.Sink.Deliver(result, Envelope.Context);
        }
    }
}

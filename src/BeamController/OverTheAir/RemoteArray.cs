using System.Text.Json.Nodes;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;
using BeamController.Control;
using BeamController.Hardware;
using BeamController.Mqtt;

namespace BeamController.OverTheAir;

/// <summary>Drives a running controller through words, and notices if anyone else steers it meanwhile.</summary>
internal sealed class RemoteArray
{
    private const int DirectionsTried = 64;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan GreetingTimeout = TimeSpan.FromSeconds(10);

    private readonly Requester _requester;
    private readonly Topics _topics;
    private readonly TaskCompletionSource<JsonObject> _state = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<JsonObject> _info = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _online = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Direction? _statedDirection;
    private volatile bool _isSteeredByAnother;
    private volatile bool _isReconfigured;
    private volatile bool _holdsOwnWords;

    /// <param name="requester">A connection that has not been started.</param>
    public RemoteArray(Requester requester, string controllerId)
    {
        _requester = requester;
        _topics = new Topics(controllerId);
        requester.ExpectAnswersOn(_topics.Result, Hear);
        requester.Watch(_topics.State, message => Keep(_state, message.TryParseObject()));
        requester.Watch(_topics.Info, message => Keep(_info, message.TryParseObject()));
        requester.Watch(_topics.Status, message =>
        {
            if (message.Bytes().SequenceEqual("online"u8))
                _online.TrySetResult();
        });
    }

    /// <summary>Gets whether the user has said that no keep-out sector can be harmed.</summary>
    public bool MayIgnoreSectors { get; init; }

    /// <summary>Gets whether any words of this calibration may have reached the array.</summary>
    public bool IsDisturbed { get; private set; }

    /// <summary>Gets whether another client has sent a command, which may have been a mute.</summary>
    public bool IsSteeredByAnother => _isSteeredByAnother;

    /// <summary>Gets whether the last beam to be latched was one of this client's.</summary>
    public bool HoldsOwnWords => _holdsOwnWords;

    /// <summary>Gets whether some words were only sent, by a link that cannot confirm them.</summary>
    public bool LacksConfirmation { get; private set; }

    /// <summary>Connects, and returns what the controller last published of its state and its files.</summary>
    public async Task<(JsonObject State, JsonObject Info)> ConnectAsync()
    {
        using var limit = new CancellationTokenSource(GreetingTimeout);
        try
        {
            await _requester.ConnectAsync(limit.Token);
            await _online.Task.WaitAsync(limit.Token);
            return (await _state.Task.WaitAsync(limit.Token), await _info.Task.WaitAsync(limit.Token));
        }
        catch (OperationCanceledException)
        {
            throw new IOException(
                $"No controller with the id '{_topics.Id}' is online on {_requester.Description}. "
                    + "Start 'beamctl run' with the same settings."
            );
        }
    }

    /// <summary>Sends words in port order, and returns when the front end has confirmed them.</summary>
    public async Task LatchAsync(ProbeBoard board, BeamWords words, double frequencyHz)
    {
        RequireUndisturbed();
        var channels = board.Wiring.CreateWords();
        board.Wiring.ToChannels(words, channels);

        var result = await SendAsync(CommandOf(channels, frequencyHz, _statedDirection));
        if (CodeOf(result) == ErrorCodes.KeepOut)
            result = await SendPastSectorsAsync(board, channels, frequencyHz);

        RequireUndisturbed();
        if (result["status"]?.ToString() == "rejected")
            throw new InputException($"The controller refused a probe: {ControllerClient.Describe(result)}");
        if (!IsLatched(result))
            throw new IOException($"A probe was not latched: {ControllerClient.Describe(result)}.");
        LacksConfirmation |= result["status"]?.ToString() == "sent";
    }

    /// <summary>Throws if another client has steered, since a reading would then not be that of its probe.</summary>
    public void RequireUndisturbed()
    {
        if (_isSteeredByAnother)
            throw new IOException("Another client has steered the array. Stop that client first.");
        if (_isReconfigured)
        {
            throw new IOException(
                "The controller was reloaded, or had elements switched, so its files may have changed."
            );
        }
    }

    /// <summary>Sends a command, and returns what went wrong, or null if it was latched.</summary>
    public async Task<string?> TryAsync(JsonObject command)
    {
        var result = await SendAsync(command);
        return IsLatched(result) ? null : ControllerClient.Describe(result);
    }

    private static void Keep(TaskCompletionSource<JsonObject> first, JsonObject? message)
    {
        if (message is not null)
            first.TrySetResult(message);
    }

    private static bool IsLatched(JsonObject result) => result["status"]?.ToString() is "applied" or "sent";

    private static string? CodeOf(JsonObject result) => result["error"]?["code"]?.ToString();

    private static JsonObject CommandOf(BeamWords channels, double frequencyHz, Direction? direction)
    {
        static JsonArray ListOf(ReadOnlySpan<ushort> words) =>
            new([.. words.ToArray().Select(word => JsonValue.Create((int)word))]);

        var command = new JsonObject { ["phaseWords"] = ListOf(channels.Phase), ["frequencyHz"] = frequencyHz };
        if (!channels.Gain.IsEmpty)
            command["gainWords"] = ListOf(channels.Gain);
        if (direction is { } stated)
            command["direction"] = new JsonObject { ["thetaDeg"] = stated.ThetaDeg, ["phiDeg"] = stated.PhiDeg };
        return command;
    }

    /// <summary>
    /// A probe points nowhere. The controller asks for a direction all the same, so one that it allows is found.
    /// </summary>
    private async Task<JsonObject> SendPastSectorsAsync(ProbeBoard board, BeamWords channels, double frequencyHz)
    {
        if (!MayIgnoreSectors)
        {
            throw new InputException(
                "The controller has keep-out sectors, and probes radiate in every direction. "
                    + "Add --not-transmitting if the array only receives, or --in-chamber if it stands in one."
            );
        }

        static Direction OnSpiral(int index) =>
            Direction.FromThetaPhiDeg(90.0 * index / DirectionsTried, 360 * GoldenRatio.Share(index));
        JsonObject result = [];
        foreach (
            var direction in Enumerable.Range(0, DirectionsTried).Select(OnSpiral).Prepend(board.Array.Layout.Broadside)
        )
        {
            _statedDirection = direction;
            result = await SendAsync(CommandOf(channels, frequencyHz, direction));
            if (CodeOf(result) is not (ErrorCodes.KeepOut or ErrorCodes.PastScanLimit or ErrorCodes.BehindArray))
                break;
        }

        return result;
    }

    private void Hear(JsonObject result, bool isOwn)
    {
        var status = result["status"]?.ToString();
        if (status is "rejected" or "expired")
            return;

        if (result.ContainsKey("control"))
        {
            _isReconfigured = true;
            return;
        }

        _isSteeredByAnother |= !isOwn;
        if (IsLatched(result))
            _holdsOwnWords = isOwn;
    }

    private async Task<JsonObject> SendAsync(JsonObject command)
    {
        var wasDisturbed = IsDisturbed;
        IsDisturbed = true;
        using var limit = new CancellationTokenSource(Timeout);
        try
        {
            var result = await _requester.AskAsync(_topics.Steer, command, limit.Token);
            IsDisturbed = wasDisturbed || result["status"]?.ToString() != "rejected";
            return result;
        }
        catch (OperationCanceledException)
        {
            throw new IOException(
                $"No result came on {_topics.Result} within {Timeout.TotalSeconds} s. "
                    + "Check the controller and the broker."
            );
        }
    }
}
